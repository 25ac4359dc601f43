"""Compare an artifact's learned splitter with the reference's: its table, and whole texts."""

from __future__ import annotations

import io
import json
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from random import Random

from fst_tagger import reference
from fst_tagger.artifact.image import from_bytes, to_bytes
from fst_tagger.grammar.model import Grammar
from fst_tagger.grammar.write import fingerprint
from fst_tagger.models.loading import customized
from fst_tagger.models.reference_engine import reference_tagger
from fst_tagger.pipeline.objects import split_text
from fst_tagger.pipeline.tagger import Tagger, core_of, open_image
from fst_tagger.reference_morphology import in_lower_case
from fst_tagger.reference_splitter import splitter_of, words_of
from fst_tagger.runtime.pure import read_words
from fst_tagger.runtime.pure_splitter import Multiwords
from fst_tagger.verification.samples import is_readable
from fst_tagger.verification.testing.comparison import Difference

_TEXTS, _PARTS_IN_A_TEXT = 4, 250
# Something of each kind of piece, and what only a text can show.
_PIECES = (
    *"a ab abcde A Ab Abcde AB é Ёжик e\u0301 1 12 123 1234".split(),
    *("a@b.org", "http://a.b/c", "example.com"),
    *"....,,--''!?:()\"«»’…/",
)
_GAPS = (*[""] * 8, *" " * 12, "\n", "\r\n", "\n\n", "  ", "\xa0", "\t")
_SPACE_AT_A_MARK = re.compile(r" (?=[-.,;:!?)])|(?<=[-(']) ")
_Way = Callable[[Tagger, str], object]


def without_splitter(grammar: Grammar, tagger: Tagger) -> tuple[Grammar, Tagger]:
    """Both, as they would be if they split raw text as English."""
    core, rest = core_of(tagger), replace(grammar, splitter=None)
    image = from_bytes(core.artifact(), core.path)
    if image.fingerprint == fingerprint(replace(grammar, own_rules=None)):
        image = image._replace(fingerprint=fingerprint(replace(rest, own_rules=None)))
    image = image._replace(splitter=None, multiword_tokens=None, multiword_endings=None)
    return rest, open_image(to_bytes(image), core.path, core.runtime)


def in_table(grammar: Grammar, tagger: Tagger) -> Difference | None:
    """Each token and ending that either side lists: alone and after a stem, and in three cases."""
    core, table = core_of(tagger), splitter_of(grammar).multiwords
    keys = [read_words(core.part(name)) for name in ("multiword_tokens", "multiword_endings")]
    stored = Multiwords(core.part("splitter"), *keys)
    for key in sorted({*table.tokens, *table.endings, *keys[0], *keys[1]}):
        for token in (x for y in (key, "zq" + key) for x in (y, y.upper(), y.capitalize())):
            found = stored.words(
                reference.normal_form(grammar, token), in_lower_case(grammar, token)
            )
            if found != (wanted := words_of(grammar, token)[0]):
                return _difference(token, "the table of multiword tokens", wanted, found)
    return None


def generated_texts(grammar: Grammar) -> Iterator[str]:
    """Of the pieces that the rules name, the table's tokens, and pieces of every kind."""
    splitter, chance = splitter_of(grammar), Random(0)
    tests = (*splitter.token_rules.conditions, *splitter.sentence_rules.conditions)
    named = {x for y in tests if y.attribute in ("word", "suffix") for x in y.values}
    listed = (*splitter.multiwords.tokens, *("zq" + each for each in splitter.multiwords.endings))
    groups = [
        sorted(x for x in y if isinstance(x, str) and is_readable(x)) for y in (named, listed)
    ]
    groups = [*filter(None, groups), list(_PIECES)]
    for _ in range(_TEXTS):
        parts = (chance.choice(chance.choice(groups)) for _ in range(_PARTS_IN_A_TEXT))
        yield "".join(chance.choice((x, x, x.capitalize())) + chance.choice(_GAPS) for x in parts)


def text_of(sentences: Iterable[Sequence[str]]) -> str:
    """A corpus's words, with no space beside the marks that usually have none."""
    return _SPACE_AT_A_MARK.sub("", " ".join(x for y in sentences for x in y if is_readable(x)))


def in_words(grammar: Grammar, tagger: Tagger, text: str) -> Difference | None:
    return _in_ways(reference_tagger(grammar), [tagger], text, {"the splitter": _words})


def in_every_way(grammar: Grammar, tagger: Tagger, text: str) -> Difference | None:
    """Through each call that has code of its own, in both runtimes, and with a user's options."""
    core, chunks = core_of(tagger), text.split()
    terms = (" ".join(chunks[at : at + 1 + at % 2]) for at in range(0, len(chunks), 15))
    own = dict.fromkeys(filter(str.isprintable, terms), core.engine.tag_names[-1])
    for words, note in (None, ""), (own, ", with own words and --keep-hyphens"):
        runtimes = dict.fromkeys([core.runtime, "python"])
        taggers = (
            reference_tagger(grammar),
            *(open_image(core.artifact(), None, x) for x in runtimes),
        )
        right, *others = (customized(each, words, bool(words)) for each in taggers)
        ways: dict[str, _Way] = {
            "the splitter": _words,
            "--lines": partial(_words, lines=True),
            "tag_text()": Tagger.tag_text,
            "--output conllu": _conllu,
            "--output jsonl": _json_lines,
        }
        if found := _in_ways(right, others, text, {x + note: ways[x] for x in ways}):
            return found
    return None


def _in_ways(
    right: Tagger, others: Sequence[Tagger], text: str, ways: dict[str, _Way]
) -> Difference | None:
    for name, way in ways.items():
        wanted = way(right, text)
        for other in (each for each in others if way(each, text) != wanted):
            short = _cut_down(text, lambda x, y=other, z=way: z(right, x) != z(y, x))  # type: ignore[misc]
            where = f"{name}, in the {other.runtime} runtime"
            return _difference(short, where, way(right, short), way(other, short))
    return None


def _cut_down(text: str, differs: Callable[[str], bool]) -> str:
    """Takes off as much of each end as can go."""
    width = len(text) // 2
    while width:
        shorter = next((x for x in (text[width:], text[:-width]) if x and differs(x)), None)
        text, width = (shorter, min(width, len(shorter) // 2)) if shorter else (text, width // 2)
    return text


def _difference(text: str, where: str, wanted: object, found: object) -> Difference:
    rows = f"text:      {text!r}", f"reference: {wanted!r}", f"artifact:  {found!r}"
    return Difference((text,), None, (), (), (), "\n".join([*rows, "", f"It shows with {where}."]))


def _words(tagger: Tagger, text: str, lines: bool = False) -> object:
    return [[(x.text, x.start, x.end) for x in y] for y in split_text(core_of(tagger), text, lines)]


def _written(tagger: Tagger, text: str, output: str) -> list[str]:
    source, target = io.BytesIO(text.encode()), io.BytesIO()
    tagger.tag_file(source, target, input="text", output=output, encoding="utf-8")
    return target.getvalue().decode(errors="replace").split("\n")[:-1]


def _conllu(tagger: Tagger, text: str) -> object:
    """The comments, ID, FORM and MISC."""
    rows = (line.split("\t") for line in _written(tagger, text, "conllu"))
    return [row[:2] + row[9:] for row in rows]


def _json_lines(tagger: Tagger, text: str) -> object:
    records = map(json.loads, _written(tagger, text, "jsonl"))
    return [(each["tokens"], each["tags"], each["offsets"]) for each in records]
