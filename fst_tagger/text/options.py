"""What a user may ask of the splitter. SplitOptions in csrc/splitter.h is the twin."""

from __future__ import annotations

from collections.abc import Callable, Collection

from fst_tagger.text.terms import Terms


class SplitOptions:
    """`keep_hyphens` leaves hyphenated words whole. So are `words`, which match in normal form."""

    terms: Terms | None = None

    def __init__(
        self,
        keep_hyphens: bool = False,
        words: Collection[str] = (),
        normal_form: Callable[[str], str] = str,
    ) -> None:
        self.keep_hyphens, self.words = keep_hyphens, frozenset(words)
        if words:
            self.terms = Terms(words, normal_form)
