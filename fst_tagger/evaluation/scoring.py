"""Score a tagger against a corpus with the right tags."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import repeat, tee
from typing import Any, Literal, overload

from fst_tagger.errors import TaggerError
from fst_tagger.evaluation.annotations import AnnotationScores
from fst_tagger.evaluation.chunks import ChunkCounts
from fst_tagger.evaluation.from_text import TextEvaluation, evaluate_from_text
from fst_tagger.evaluation.own_rules import RuleEffect, RuleEffects
from fst_tagger.extras import needing_extras
from fst_tagger.formats.files.decoding import warn
from fst_tagger.formats.iob import chunks_of
from fst_tagger.formats.readers.chunked import Chunked, stream_chunked
from fst_tagger.formats.readers.tagged import Corpus, Path, stream_tagged
from fst_tagger.formats.sentence import Sentence
from fst_tagger.grammar.model import Grammar
from fst_tagger.models.grammars import own_rules_of
from fst_tagger.models.loading import DEFAULT_MODEL, load
from fst_tagger.models.reference_engine import reference_tagger
from fst_tagger.pipeline import steps
from fst_tagger.pipeline.tagger import Tagger, core_of
from fst_tagger.runtime.core import Core
from fst_tagger.views.markup import counted, view
from fst_tagger.views.reports import folded, preformatted, section

_CONFUSIONS = 10
_OVERALL = "tokens", "unknown tokens", "accuracy", "  known", "  unknown", "tags a word"
# A corpus may well have a few rare tags that a model lacks.
_MOST_STRANGE = 0.05


@dataclass(frozen=True, repr=False)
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

    def __repr__(self) -> str:
        shares = ", ".join(f"{name} {share:.2%}" for name, share in self._headline().items())
        return f"<{type(self).__name__} of {counted(self.tokens, 'token')}: {shares}>"

    def _headline(self) -> dict[str, float]:
        return {"accuracy": self.accuracy}

    def _repr_html_(self) -> str:
        confused = [(x["gold"], x["given"], f"{x['count']:,}") for x in self.confusions]
        by_tag = [
            (tag, f"{row['count']:,}", _percent(row["precision"]), _percent(row["recall"]))
            for tag, row in self.tags.items()
        ]
        sections = self._sections()
        if confused:
            sections += [section("Commonest confusions", ("right", "given", "tokens"), confused, 2)]
        each_tag = section("", ("tag", "tokens", "precision", "recall"), by_tag, 1)
        return view(*sections, folded("Precision and recall of each tag", each_tag))

    def _sections(self) -> list[str]:
        return [section("Tags", (), list(zip(_OVERALL, _overall(self), strict=True)))]


@dataclass(frozen=True, repr=False)
class AnnotatedEvaluation(Evaluation):
    """`columns` has the accuracy of `lemma`, `feats` and any second tag, as UD's scorer counts."""

    columns: dict[str, float]

    def __str__(self) -> str:
        overall, _, by_tag = super().__str__().partition("\n\n")
        rows = (f"{name:14}{_percent(share):>10}" for name, share in self.columns.items())
        return "\n".join([overall, *rows, "", by_tag])

    def _headline(self) -> dict[str, float]:
        return super()._headline() | self.columns

    def _sections(self) -> list[str]:
        rows = [(name, _percent(share)) for name, share in self.columns.items()]
        return (
            [*super()._sections(), section("Other columns", (), rows)]
            if rows
            else super()._sections()
        )


@dataclass(frozen=True, repr=False)
class OwnRulesEvaluation(AnnotatedEvaluation):
    """For a model with own rules. `own_rules` says what each did to the best tags."""

    accuracy_without_own_rules: float
    own_rules: list[RuleEffect]

    def __str__(self) -> str:
        return f"{super().__str__()}\n\n{self.of_own_rules()}"

    def of_own_rules(self) -> str:
        mended = sum(each.mended for each in self.own_rules)
        broke = sum(each.broke for each in self.own_rules)
        total = f"In all, your rules mended {mended:,} and broke {broke:,}. Without them, "
        total += f"{self.accuracy_without_own_rules:.2%} of the best tags are right."
        return "\n\n".join([*map(str, self.own_rules), total])

    def _headline(self) -> dict[str, float]:
        return super()._headline() | {"without own rules": self.accuracy_without_own_rules}

    def _sections(self) -> list[str]:
        return [preformatted(self.of_own_rules()), *super()._sections()]


@dataclass(frozen=True, repr=False)
class ChunkEvaluation(Evaluation):
    """A chunker's scores over whole chunks. The inherited ones are over its labels, word by word.

    `types` has the count, precision, recall and F1 of each type of chunk.
    """

    precision: float
    recall: float
    f1: float
    f1_by_type: dict[str, float]
    types: dict[str, dict[str, float]]

    def __str__(self) -> str:
        width = max([7, *map(len, self.types)])
        lines = [f"{self.tokens:,} tokens, {self.accuracy:.2%} with the right label", ""]
        lines.append(f"{'type':{width}}    chunks  precision     recall         F1")
        for type, count, *shares in self._by_type():
            lines.append(f"{type:{width}} {count:>9}{''.join(x.rjust(11) for x in shares)}")
        return "\n".join(lines)

    def _by_type(self) -> list[tuple[str, ...]]:
        overall = vars(self) | {"count": sum(row["count"] for row in self.types.values())}
        return [
            (type, f"{row['count']:,}", *(_percent(row[x]) for x in ("precision", "recall", "f1")))
            for type, row in [("all", overall), *self.types.items()]
        ]

    def _headline(self) -> dict[str, float]:
        return {"precision": self.precision, "recall": self.recall, "F1": self.f1}

    def _sections(self) -> list[str]:
        chunks = section("Chunks", ("type", "chunks", "precision", "recall", "F1"), self._by_type())
        rows = [("tokens", f"{self.tokens:,}"), ("accuracy", _percent(self.accuracy))]
        return [chunks, section("Labels", (), rows)]


@overload
def evaluate(
    gold: Corpus,
    model: Tagger | Grammar | Path = ...,
    *,
    column: str | None = ...,
    k_best: bool = ...,
    encoding: str | None = ...,
    input: str | None = ...,
    from_text: Literal[False] = ...,
) -> Evaluation: ...


@overload
def evaluate(
    gold: Corpus,
    model: Tagger | Grammar | Path = ...,
    *,
    column: str | None = ...,
    k_best: bool = ...,
    encoding: str | None = ...,
    input: str | None = ...,
    from_text: Literal[True],
) -> TextEvaluation: ...


def evaluate(
    gold: Corpus,
    model: Tagger | Grammar | Path = DEFAULT_MODEL,
    *,
    column: str | None = None,
    k_best: bool = False,
    encoding: str | None = None,
    input: str | None = None,
    from_text: bool = False,
) -> Evaluation | TextEvaluation:
    """Score a model on files, or on sentences of (word, tag) pairs.

    In CoNLL-U, the right tags come from the model's own column unless `column` names one.
    `input` names the files' format, if their content does not tell it. A word whose tag is `_` is
    not scored. A chunker is scored on whole chunks, and in memory takes (word, tag, label) triples.

    With `from_text`, the model splits CoNLL-U's raw text itself, and every column is scored.

    >>> fst_tagger.evaluate([[("It", "PRP"), ("works", "VBZ")]], "en-ptb")
    <Evaluation of 2 tokens: accuracy 100.00%>
    """
    if isinstance(model, Grammar):
        model = reference_tagger(model)
    tagger = model if isinstance(model, Tagger) else load(model)
    core = core_of(tagger)
    if from_text and (column or k_best):
        cause = "--from-text scores the best answer in every column"
        raise TaggerError(f"{cause}; leave out --column and --k-best")
    if from_text and core.column == "chunk":
        raise TaggerError("a chunker reads words that are split already; leave out --from-text")
    if core.column == "chunk":
        if column not in (None, "chunk") or k_best:
            raise TaggerError("a chunker gives one label a word; leave out --column and --k-best")
        return _evaluate_chunker(stream_chunked(gold, encoding, input), core)
    if core.bare:
        raise TaggerError("a bare rule list cannot tag words by itself; evaluate a whole grammar")
    if from_text:
        return evaluate_from_text(stream_tagged(gold, tagger.column, encoding, input), tagger)
    more = AnnotationScores(core)
    corpus = map(more.add, stream_tagged(gold, column or tagger.column, encoding, input))
    is_other = column in steps.annotation_names(core)
    own = own_rules_of(tagger)
    if own and is_other:
        warn(
            f"own rules change the {core.column} tags; to see what each did, leave out --column",
            None,
        )
    effects = RuleEffects(core, own) if own and not is_other else None
    sentences, to_tag, to_look_up = tee(effects.add_all(corpus) if effects else corpus, 3)
    name = column if column and is_other else "k_best" if k_best else "tag"
    wanted = steps.ADD_TAGS | steps.ADD_K_BEST * k_best | steps.ADD_ANNOTATIONS * is_other
    values = (x for each in to_tag for x in steps.add_columns(core, [each.words], wanted)[0][name])
    choices = values if name == "k_best" else ([tag or "_"] for tag in values)
    kinds = (kind for each in to_look_up for kind in core.engine.kinds(each.words))
    result = score(sentences, choices, map(core.engine.is_listed, kinds))
    if not is_other:
        _check_tag_set(result, core.engine.all_tag_names)
    columns = more.accuracies()
    if effects:
        before = {"accuracy_without_own_rules": effects.accuracy_before()}
        fields: dict[str, Any] = vars(result) | before
        return OwnRulesEvaluation(**fields, columns=columns, own_rules=effects.of_rules)
    return AnnotatedEvaluation(**vars(result), columns=columns) if columns else result


def _evaluate_chunker(corpus: Iterable[Chunked], core: Core) -> ChunkEvaluation:
    counts, given = ChunkCounts(), Counter[str]()

    def labelled(each: Chunked) -> tuple[Sentence, list[list[str]]]:
        (columns,) = steps.add_columns(core, [each.words], steps.ADD_TAGS, [each.tags])
        choices = [[label] for label in columns["tag"]]
        counts.add(each.chunks, chunks_of(columns["tag"]))
        given.update(each.tags)
        return Sentence(each.words, each.labels()), choices

    wanted, found = tee(map(labelled, corpus))
    choices = (labels for _, sentence in found for labels in sentence)
    by_word = score((sentence for sentence, _ in wanted), choices, None)
    strange = sum(count for tag, count in given.items() if tag not in core.engine.tag_names)
    if core.bare and 2 * strange > by_word.tokens:
        warn("no rule names most of the corpus's tags; give the chunker its own tag set", None)
    types = {type: {"count": counts.wanted[type], **counts.scores(type)} for type in counts.types()}
    f1_by_type = {type: row["f1"] for type, row in types.items()}
    overall: dict[str, Any] = vars(by_word) | counts.scores()
    return ChunkEvaluation(**overall, f1_by_type=f1_by_type, types=types)


def _check_tag_set(result: Evaluation, names: Collection[str]) -> None:
    known = set(names)
    strange = {tag: row["count"] or 0 for tag, row in result.tags.items() if tag not in known}
    if (share := sum(strange.values()) / result.tokens) > _MOST_STRANGE:
        examples = list(strange)[:3]
        cause = f"{share:.0%} of the corpus's tags are not the model's, such as "
        remedy = "choose another model with -m, or another --column"
        if {tag.lower() for tag in examples} <= set(map(str.lower, known)):
            remedy = "they differ in letter case, so write them as the model does"
        warn(f"{cause}{', '.join(tag[:40] for tag in examples)}; {remedy}", None)


def evaluate_baseline(
    gold: Corpus,
    name: str,
    corpus: Corpus,
    *,
    column: str = "upos",
    encoding: str | None = None,
    input: str | None = None,
) -> Evaluation:
    """Train one of the stochastic taggers on `corpus`, and score it.

    >>> scores = fst_tagger.evaluate_baseline("test.txt", "trigram", "tagged.txt")
    """
    with needing_extras("a baseline"):
        from fst_tagger.evaluation.baselines.train import train_baseline
    tagger = train_baseline(name, stream_tagged(corpus, column, encoding, input))
    sentences, to_tag, to_look_up = tee(stream_tagged(gold, column, encoding, input), 3)
    choices = ([tag] for each in to_tag for tag in tagger.tags(each.words))
    return score(sentences, choices, (tagger.knows(w) for each in to_look_up for w in each.words))


def score(
    sentences: Iterable[Sentence], choices: Iterable[Sequence[str]], known: Iterable[bool] | None
) -> Evaluation:
    """`choices` and any `known` have an item a token. A token with no right tag is left out."""
    gold = (tag for sentence in sentences for tag in sentence.tags or ())
    wanted: Counter[str] = Counter()
    given: Counter[str] = Counter()
    right: Counter[str] = Counter()
    confused: Counter[tuple[str, str]] = Counter()
    outcomes: Counter[tuple[bool, bool]] = Counter()
    pairs = zip(gold, map(tuple, choices), strict=True)
    cases = Counter(zip(pairs, repeat(True) if known is None else known, strict=known is not None))
    for ((tag, tags), is_known), times in cases.items():
        if not tag:
            continue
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
    labels = "", *_OVERALL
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
