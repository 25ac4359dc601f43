"""Score a tagger against a corpus with the right tags."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from fst_tagger.errors import TaggerError
from fst_tagger.extras import needing_extras
from fst_tagger.formats.sentence import Sentence
from fst_tagger.formats.tagged import Corpus, Path, tagged_sentences
from fst_tagger.grammar.model import Grammar
from fst_tagger.models.loading import DEFAULT_MODEL, load
from fst_tagger.models.reference_engine import reference_tagger
from fst_tagger.runtime.tagger import Tagger, core_of

_CONFUSIONS = 10


@dataclass(frozen=True)
class Evaluation:
    """Accuracies are fractions, or None where there is no such token. Its text is a table.

    A word is known if the lexicon has it as it is spelt. With k-best tags, a token is right if
    any of its tags is. `tags` has each tag's count, precision and recall.
    """

    tokens: int
    unknown_tokens: int
    accuracy: float
    known_accuracy: float | None
    unknown_accuracy: float | None
    tags_per_word: float
    tags: dict[str, dict[str, float | None]]
    confusions: list[dict[str, str | int]]

    def __str__(self) -> str:
        width = max(7, *map(len, self.tags))
        lines = [side_by_side({"": self}), "", f"{'tag':{width}}    tokens  precision    recall"]
        for tag, row in self.tags.items():
            precision, recall = _percent(row["precision"]), _percent(row["recall"])
            lines.append(f"{tag:{width}} {row['count']:9,} {precision:>10} {recall:>9}")
        if self.confusions:
            lines += "", f"{'right':{width}} {'given':{width}}    tokens"
        for each in self.confusions:
            lines.append(f"{each['gold']:{width}} {each['given']:{width}} {each['count']:9,}")
        return "\n".join(lines)


def evaluate(
    gold: Corpus,
    model: Tagger | Grammar | Path = DEFAULT_MODEL,
    *,
    column: str | None = None,
    k_best: bool = False,
    encoding: str | None = None,
) -> Evaluation:
    """Score a model on files, or on sentences of (word, tag) pairs.

    In CoNLL-U, the right tags come from the model's own column unless `column` names one.
    """
    if isinstance(model, Grammar):
        model = reference_tagger(model)
    tagger = model if isinstance(model, Tagger) else load(model)
    if core_of(tagger).bare:
        raise TaggerError("a bare rule list cannot tag words by itself; evaluate a whole grammar")
    sentences = tagged_sentences(gold, column or tagger.column, encoding)
    engine = core_of(tagger).engine
    choices = (
        tags for each in sentences for tags in core_of(tagger).choices(each.words, None, k_best)
    )
    known = (engine.is_listed(kind) for each in sentences for kind in engine.kinds(each.words))
    return score(sentences, choices, known)


def evaluate_baseline(
    gold: Corpus, name: str, corpus: Corpus, *, column: str = "upos", encoding: str | None = None
) -> Evaluation:
    """Train one of the stochastic taggers on `corpus`, and score it."""
    with needing_extras("a baseline"):
        from fst_tagger.evaluation.baselines.train import train_baseline
    sentences = tagged_sentences(gold, column, encoding)
    tagger = train_baseline(name, tagged_sentences(corpus, column, encoding))
    choices = ([tag] for each in sentences for tag in tagger.tags(each.words))
    return score(sentences, choices, (tagger.knows(w) for each in sentences for w in each.words))


def score(
    sentences: Sequence[Sentence], choices: Iterable[Sequence[str]], known: Iterable[bool]
) -> Evaluation:
    """`choices` and `known` have an item for each token."""
    gold = (tag for sentence in sentences for tag in sentence.tags or ())
    wanted: Counter[str] = Counter()
    given: Counter[str] = Counter()
    right: Counter[str] = Counter()
    confused: Counter[tuple[str, str]] = Counter()
    outcomes: Counter[tuple[bool, bool]] = Counter()
    cases = Counter(zip(gold, map(tuple, choices), known, strict=True))
    for (tag, tags, is_known), times in cases.items():
        wanted[tag] += times
        given.update(dict.fromkeys(tags, times))
        outcomes[is_known, tag in tags] += times
        if tag in tags:
            right[tag] += times
        else:
            confused[tag, tags[0]] += times
    tokens, unknown = wanted.total(), outcomes[False, True] + outcomes[False, False]
    return Evaluation(
        tokens,
        unknown,
        right.total() / tokens,
        _share(outcomes[True, True], tokens - unknown),
        _share(outcomes[False, True], unknown),
        given.total() / tokens,
        {
            tag: {
                "count": wanted[tag],
                "precision": _share(right[tag], given[tag]),
                "recall": _share(right[tag], wanted[tag]),
            }
            for tag in sorted(wanted | given, key=lambda tag: (-wanted[tag], tag))
        },
        [{"gold": a, "given": b, "count": n} for (a, b), n in confused.most_common(_CONFUSIONS)],
    )


def side_by_side(evaluations: dict[str, Evaluation]) -> str:
    """The overall figures, with a column for each tagger."""
    labels = "", "tokens", "unknown tokens", "accuracy", "  known", "  unknown", "tags a word"
    columns = [(name, *_overall(each)) for name, each in evaluations.items()]
    rows = (
        f"{label:14}" + "".join(cells[i].rjust(max(10, len(cells[0]) + 2)) for cells in columns)
        for i, label in enumerate(labels)
    )
    return "\n".join(row for row in rows if row.strip())


def _overall(result: Evaluation) -> Iterator[str]:
    yield from (f"{result.tokens:,}", f"{result.unknown_tokens:,}")
    yield from map(_percent, (result.accuracy, result.known_accuracy, result.unknown_accuracy))
    yield f"{result.tags_per_word:.2f}"


def _share(part: int, whole: int) -> float | None:
    return part / whole if whole else None


def _percent(fraction: float | None) -> str:
    return "-" if fraction is None else f"{fraction:.2%}"
