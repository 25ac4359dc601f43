"""Score a model on a treebank's raw text, which it must split by itself, as UD's scorer does."""

from __future__ import annotations

import io
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from fst_tagger.errors import TaggerError
from fst_tagger.evaluation.alignment import Placed, aligned
from fst_tagger.evaluation.annotations import agree
from fst_tagger.formats.files.decoding import warn
from fst_tagger.formats.readers.conllu import column_of, read_conllu
from fst_tagger.formats.sentence import Sentence
from fst_tagger.learn.splitter.gold import Written, text_comment, tokens_in, written_tokens
from fst_tagger.pipeline.steps import annotation_names
from fst_tagger.pipeline.tagger import Tagger, core_of
from fst_tagger.views.markup import view
from fst_tagger.views.reports import section

# In the order of UD's scorer, and under its names.
_COLUMNS = {"upos": "UPOS", "xpos": "XPOS", "feats": "UFeats", "lemma": "Lemmas"}
_SHARES = "precision", "recall", "f1"
_HEADINGS = "", "count", "precision", "recall", "F1"


@dataclass(frozen=True, repr=False)
class TextEvaluation:
    """Scores from raw text, by the names that UD's scorer has for them. Its text is a table.

    `scores` has `Tokens`, `Sentences` and `Words`; then `UPOS`, `XPOS`, `UFeats` and `Lemmas` where
    both the model and the corpus have them. Each has the corpus's `count`, and the fractions
    `precision`, `recall` and `f1`.
    """

    scores: dict[str, dict[str, float]]

    def __str__(self) -> str:
        rows = _HEADINGS, *self._rows()
        return "\n".join(f"{name:10}" + "".join(x.rjust(11) for x in rest) for name, *rest in rows)

    def __repr__(self) -> str:
        shares = ", ".join(f"{name} {row['f1']:.2%}" for name, row in self.scores.items())
        return f"<TextEvaluation, by F1: {shares}>"

    def _repr_html_(self) -> str:
        return view(section("From raw text", _HEADINGS, self._rows()))

    def _rows(self) -> list[tuple[str, ...]]:
        return [
            (name, f"{row['count']:,}", *(f"{row[x]:.2%}" for x in _SHARES))
            for name, row in self.scores.items()
        ]


def evaluate_from_text(corpus: Iterable[Sentence], tagger: Tagger) -> TextEvaluation:
    sentences = list(corpus)
    text, output = raw_text(sentences), io.StringIO()
    tagger.tag_file(io.StringIO(text), output, input="text", output="conllu")
    lines = enumerate(output.getvalue().split("\n"), 1)
    gold = _Splitting(sentences)
    given = _Splitting(read_conllu(lines, "the model's output", None))
    pairs = list(aligned(gold.words, given.words))
    scores = {
        name: _score(len(a & b), len(a), len(b))
        for name, a, b in (
            ("Tokens", gold.tokens, given.tokens),
            ("Sentences", gold.sentences, given.sentences),
        )
    }
    totals = len(gold.words), len(given.words)
    scores["Words"] = _score(len(pairs), *totals)
    filled = tagger.column, *annotation_names(core_of(tagger))
    for column, name in _COLUMNS.items():
        right, found = gold.columns[column], given.columns[column]
        if column in filled and set(right) != {"_"}:
            scores[name] = _score(sum(agree(column, right[i], found[j]) for i, j in pairs), *totals)
    return TextEvaluation(scores)


def raw_text(sentences: Sequence[Sentence]) -> str:
    """The sentences joined by spaces. Each is its `# text`, or else spaced by `SpaceAfter`."""
    if any(each.rows is None for each in sentences):
        cause = "--from-text needs the corpus's raw text, which only CoNLL-U keeps"
        raise TaggerError(f"{cause}; name such files, or score the tokens as they are")
    texts, misspelt, has_spacing = [], [], False
    for each in sentences:
        spaced, comment = written_tokens(each), text_comment(each)
        tokens = spaced or tokens_in(each)
        text = "".join(token.form + " " * token.is_spaced for token in tokens)
        if comment is not None and _unspaced(comment) == _unspaced(text):
            text, has_spacing = comment, True
        elif comment is not None:
            misspelt.append(each.line)
        has_spacing |= bool(spaced)
        texts.append(text.strip())
    if not has_spacing:
        cause = "the corpus has no `# text` that fits and no `SpaceAfter=No`, so no raw text"
        raise TaggerError(f"{cause}; leave out --from-text")
    if misspelt:
        cause = f"in {len(misspelt):,} of the sentences, `# text` differs from the tokens"
        warn(f"{cause}, which were used instead; the first is at line {misspelt[0]}", None)
    return " ".join(texts)


class _Splitting:
    """Spans count the characters that are not white space, which all splittings share."""

    def __init__(self, sentences: Iterable[Sentence]) -> None:
        self.tokens: set[tuple[int, int]] = set()
        self.sentences: set[tuple[int, int]] = set()
        self.words: list[Placed] = []
        self.columns: dict[str, list[str]] = defaultdict(list)
        self._end = 0
        for sentence in sentences:
            start = self._end
            for token in tokens_in(sentence):
                self._add(token)
            self.sentences.add((start, self._end))
            # A word that is only white space is in no token.
            kept = [at for at, word in enumerate(sentence.words) if word.strip()]
            for name in _COLUMNS:
                values = column_of(sentence, name.upper())
                self.columns[name] += (values[at] if values else "_" for at in kept)
            if len(self.words) != len(self.columns["upos"]):
                cause = f"the sentence at line {sentence.line} has a range with no words"
                raise TaggerError(f"{cause}; list them below it, or take it out")

    def _add(self, token: Written) -> None:
        form = _unspaced(token.form)
        start, self._end = self._end, self._end + len(form)
        self.tokens.add((start, self._end))
        for word in token.words or (form,):
            self.words.append(Placed(start, self._end, word.lower(), bool(token.words)))


def _unspaced(text: str) -> str:
    return "".join(text.split())


def _score(right: int, count: int, given: int) -> dict[str, float]:
    shares = right / (given or 1), right / (count or 1), 2 * right / (count + given or 1)
    return {"count": count, **dict(zip(_SHARES, shares, strict=True))}
