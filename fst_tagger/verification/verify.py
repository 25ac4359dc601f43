"""Compare an artifact with the reference tagger: on a corpus, on generated text, or by proof."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, islice

from fst_tagger.artifact.header import FINGERPRINT
from fst_tagger.artifact.own_rules import replacing_own_rules
from fst_tagger.compiler.compiling import as_grammar
from fst_tagger.extras import needing_extras
from fst_tagger.formats.readers.corpus import stream_corpus
from fst_tagger.grammar.annotations import has_annotations
from fst_tagger.grammar.checks import tag_set
from fst_tagger.grammar.model import Grammar
from fst_tagger.grammar.own_rules import OwnRulesSource, followed_by
from fst_tagger.grammar.whole_analyses import whole_feature_rules
from fst_tagger.grammar.write import fingerprint
from fst_tagger.models.describing import unicode_mismatch
from fst_tagger.models.grammars import own_rules_of
from fst_tagger.models.loading import load
from fst_tagger.pipeline.tagger import Tagger, core_of, open_image
from fst_tagger.progress import Progress, silent
from fst_tagger.runtime.core import Core
from fst_tagger.verification.samples import Sample, Sentence, unseen_tag, words_of
from fst_tagger.verification.testing import splitting
from fst_tagger.verification.testing.annotations import in_corpus, in_tables, some_sentences
from fst_tagger.verification.testing.comparison import Comparison, Difference
from fst_tagger.verification.testing.own_rules import sentences_for_own_rules
from fst_tagger.views.markup import view
from fst_tagger.views.reports import preformatted

_SENTENCES_PER_BATCH = 5000
_UNDECIDED = """\
The tests found no difference. The proof needs machines that follow the grammar's rules in order.
If this artifact was compiled from another grammar, compile this one and prove that artifact.
If it was compiled from this grammar, compile with a lower --max-states where a machine was too
large. Any other cause is a fault in fst-tagger: please report it, with the grammar."""
_OWN_WORDS_DIFFER = """\
Warning: this holds only without a user's own words. Compile this grammar before you add any."""
_PROVED = """\
Proved: on every sentence, the artifact's machines and k-best tables give the tags of the rules.
Checked one by one: every word that the grammar or the artifact lists.
Only tested: the guess, shape, suffix and normal form of other words, and the runtime's code."""


@dataclass(frozen=True)
class Verdict:
    """What `verify` found. It is true if `equal` is, and its text is the command's report.

    `equal` is false if there is a `difference`, or if a proof was asked for and not found.
    """

    equal: bool
    proved: bool
    difference: Difference | None
    _report: str = field(repr=False)

    def __bool__(self) -> bool:
        return self.equal

    def __str__(self) -> str:
        return self._report

    def _repr_html_(self) -> str:
        return view(preformatted(self._report))


def verify(
    grammar: Grammar | str | os.PathLike[str],
    artifact: Tagger | str | os.PathLike[str],
    *,
    corpus: str | os.PathLike[str] | None = None,
    prove: bool = False,
    encoding: str | None = None,
    progress: Progress = silent,
    input: str | None = None,
    rules: OwnRulesSource | None = None,
) -> Verdict:
    """Check that an artifact tags as its grammar does, on generated sentences or on a `corpus`.

    With `prove`, also show that its machines equal the rules on all sentences. Its own rules are
    compared with the file `rules`, or else with the text of them that it holds.

    >>> fst_tagger.verify("my.rules", fst_tagger.compile_grammar("my.rules"), prove=True)
    Verdict(equal=True, proved=True, difference=None)
    """
    source = followed_by(as_grammar(grammar), rules)
    tagger = artifact if isinstance(artifact, Tagger) else load(artifact)
    core, image = core_of(tagger), core_of(tagger).artifact()
    if core.own_words or core.keeps_hyphens:  # these are no part of the artifact
        tagger = open_image(image, core.path, core.runtime)
    sentences = None if corpus is None else _read(source, corpus, encoding, input)
    check = _verify_with_splitter if source.splitter or core.has_part("splitter") else _verify_rest
    return check(source, tagger, sentences, prove, progress)


def _verify_with_splitter(
    source: Grammar,
    tagger: Tagger,
    sentences: Iterator[Sentence] | None,
    prove: bool,
    progress: Progress,
) -> Verdict:
    """The model and the two lists are each verified alone. Then all are tested on raw text."""
    core, own = core_of(tagger), source.own_rules or own_rules_of(tagger)
    if source.splitter is None or (part := core.part("splitter")) is None:
        has, lacks = ("grammar", "artifact") if source.splitter else ("artifact", "grammar")
        note = f"The {has} has a learned splitter, and the {lacks} has none."
        return Verdict(False, False, Difference((), None, (), (), (), note), note)
    whole, in_corpus_text = replace(source, own_rules=own), list[Difference]()

    def also_as_text(corpus: Iterator[Sentence]) -> Iterator[Sentence]:
        while not in_corpus_text and (batch := list(islice(corpus, _SENTENCES_PER_BATCH))):
            text = splitting.text_of(words_of(batch))
            in_corpus_text.extend(filter(None, [splitting.in_words(whole, tagger, text)]))
            yield from batch

    rest = splitting.without_splitter(source, tagger)
    if not (verdict := _verify_rest(*rest, sentences and also_as_text(sentences), prove, progress)):
        return verdict
    reports = [str(verdict)]
    for name in ("token_rules", "sentence_rules") if sentences is None or prove else ():
        bare, stored = getattr(source.splitter, name), getattr(part, name)
        if not (
            of_list := _verify_list(name.replace("_", " "), bare, stored, core, prove, progress)
        ):
            return of_list
        reports.append(str(of_list))
    progress("verifying: raw text")
    in_texts = (splitting.in_every_way(whole, tagger, x) for x in splitting.generated_texts(whole))
    found = chain(in_corpus_text, [splitting.in_table(whole, tagger)], in_texts)
    if difference := next(filter(None, found), None):
        report = f"The artifact splits text otherwise than the grammar.\n\n{difference.note}"
        return Verdict(False, False, difference, report)
    reports.append("The splitter: no difference in any line of its table, or in raw text.")
    return replace(verdict, _report="\n".join(reports))


def _verify_rest(
    source: Grammar,
    tagger: Tagger,
    sentences: Iterator[Sentence] | None,
    prove: bool,
    progress: Progress,
) -> Verdict:
    has_own = source.own_rules or core_of(tagger).has_part("own_rules")
    check = _verify_with_own_rules if has_own else _verify_model
    return check(source, tagger, sentences, prove, progress)


def _verify_with_own_rules(
    source: Grammar,
    tagger: Tagger,
    sentences: Iterator[Sentence] | None,
    prove: bool,
    progress: Progress,
) -> Verdict:
    """The model and the list are each verified alone. Then the two are tested together."""
    core, own = core_of(tagger), source.own_rules or own_rules_of(tagger)
    if own is None or (part := core.part("own_rules")) is None:
        missing = Difference((), None, (), (), (), "The artifact has no own rules.")
        return Verdict(False, False, missing, missing.note)
    verdict, reports = Verdict(True, False, None, ""), []
    if sentences is None or prove:
        inner = open_image(bytes(part.artifact), core.path, core.runtime)
        if not (of_list := _verify_tags(Comparison(own, inner), None, prove, progress)):
            return replace(of_list, _report=f"In the own rules:\n{of_list}")
        alone = replacing_own_rules(core.artifact(), None, core.path)
        model = replace(source, own_rules=None), open_image(alone, core.path, core.runtime)
        if not (verdict := _verify_model(*model, None, prove, progress)):
            return verdict
        whose = "" if source.own_rules else ", as the artifact has their text"
        first_line = str(of_list).splitlines()[0]
        reports = [str(verdict), f"The own rules{whose}: {'proved. ' * prove}{first_line}"]
    together = Comparison(replace(source, own_rules=own), tagger)
    sentences = sentences or iter(sentences_for_own_rules(source, own))
    if not (of_both := _verify_tags(together, sentences, False, progress)):
        return of_both
    return replace(verdict, _report="\n".join([*reports, f"With the own rules: {of_both}"]))


def _verify_model(
    source: Grammar,
    tagger: Tagger,
    sentences: Iterator[Sentence] | None,
    prove: bool,
    progress: Progress,
) -> Verdict:
    comparison = Comparison(source, tagger)
    verdict = _verify_tags(comparison, sentences, prove, progress)
    if verdict and has_annotations(source) and (sentences is None or prove):
        return _verify_annotations(comparison, verdict, prove, progress)
    return verdict


def _verify_annotations(
    comparison: Comparison, of_tags: Verdict, prove: bool, progress: Progress
) -> Verdict:
    """The feature rules and the chunker are artifacts of their own, and are verified as such."""
    source, tagger = comparison.grammar, comparison.tagger
    core, reports = core_of(tagger), [str(of_tags)]
    if source.lemmas or source.features:
        progress("verifying: lemmas and features")
        if difference := in_tables(source, core):
            return _different(difference, tagger)
        reports.append("Lemmas and features: no difference in any line of their tables.")
    part, chunker = core.part("annotations"), core.part("chunker")
    for name, bare, stored in (
        ("feature rules", whole_feature_rules(source), part and part.rules),
        ("chunker", source.chunker, chunker and chunker.artifact),
    ):
        if bare is None and not (stored and name == "feature rules" and source.features):
            continue
        if not stored:
            missing = Difference((), None, (), (), (), f"The artifact has no {name}.")
            return Verdict(False, False, missing, missing.note)
        if not (verdict := _verify_list(name, bare or Grammar(), stored, core, prove, progress)):
            return verdict
        reports.append(str(verdict))
    if difference := comparison.in_columns(some_sentences(source)):
        return _different(difference, tagger)
    return replace(of_tags, _report="\n".join(reports))


def _verify_list(
    name: str, bare: Grammar, stored: Sequence[int], core: Core, prove: bool, progress: Progress
) -> Verdict:
    """A bare list within the artifact. If it is equal, the report is one line."""
    inner = open_image(bytes(stored), core.path, core.runtime)
    if not (verdict := _verify_tags(Comparison(bare, inner), None, prove, progress)):
        return replace(verdict, _report=f"In the {name}:\n{verdict}")
    first_line = str(verdict).splitlines()[0]
    return replace(verdict, _report=f"The {name}: {'proved. ' * prove}{first_line}")


def _verify_tags(
    comparison: Comparison, sentences: Iterator[Sentence] | None, prove: bool, progress: Progress
) -> Verdict:
    """On a corpus, this compares lemmas, features and chunks too, so as to read it only once."""
    source, tagger = comparison.grammar, comparison.tagger
    if sentences is not None:
        while batch := list(islice(sentences, _SENTENCES_PER_BATCH)):
            progress(f"verifying: {comparison.sentences:,} sentences")
            comparison.count(len(batch), sum(map(len, batch)))
            if difference := (
                comparison.in_every_way(batch, {})
                or (None if source.own_rules else in_corpus(source, core_of(tagger), batch))
                or comparison.in_columns(batch)
            ):
                return _different(difference, tagger)
        if not prove:
            return Verdict(True, False, None, _tested(comparison))
    if core_of(tagger).bare != (source.lexicon is None):
        # Only a bare list keeps a tag that it has never heard of.
        strange = unseen_tag({*tag_set(source), *core_of(tagger).engine.tag_names})
        if difference := comparison.alone([Sample("word", strange)]):
            return _different(difference, tagger)

    difference, obstacles, coverage = _examine(comparison, prove, progress, own_words=True)
    is_its_grammar = core_of(tagger).artifact()[FINGERPRINT] == fingerprint(source)
    warning = []
    undecided = prove and obstacles and comparison.own_words and not is_its_grammar
    if difference.own_words if difference else undecided:
        # Most users have no own words, so a verdict that needs none is of more use.
        own_difference, comparison = difference, Comparison(source, tagger)
        difference, obstacles, coverage = _examine(comparison, prove, progress, own_words=False)
        difference = difference or (own_difference if is_its_grammar else None)
        warning = ["", _OWN_WORDS_DIFFER, *(["", str(own_difference)] if own_difference else [])]
    if difference:
        return _different(difference, tagger)
    lines = [_tested(comparison), *coverage, *warning]
    if prove and obstacles:
        lines += "", "Neither proved nor refuted:", *(f"  {each}" for each in obstacles)
        lines += "", _UNDECIDED
        return Verdict(False, False, None, "\n".join(lines))
    return Verdict(True, prove, None, "\n".join([*lines, "", _PROVED] if prove else lines))


def _examine(
    comparison: Comparison, prove: bool, progress: Progress, own_words: bool
) -> tuple[Difference | None, list[str], Iterator[str]]:
    """Test on generated sentences, and then prove. Obstacles and coverage come second and third."""
    with needing_extras("proving" if prove else "verifying without a corpus"):
        from fst_tagger.verification.proving.proof import Proof
        from fst_tagger.verification.testing.examination import Examination
    tests = Examination(comparison, progress, own_words)
    if (found := tests.run()) and len(found.words) <= 2:
        return found, [], iter(())  # none is shorter, as every class has been tried alone
    # Tests can miss a rule that only the artifact has, and comparing machines cannot. The
    # fingerprint says only whether that is worth the time of a compilation.
    if not (prove or found) and tests.classes.artifact.fingerprint == fingerprint(
        comparison.grammar
    ):
        return None, [], tests.coverage(prove)
    proof = Proof(tests.classes, tests.maker, prove and not found, progress)
    both = filter(None, (tests.first_difference(proof.sentences()), found))
    tests.dead |= proof.dead
    shortest = min(both, key=lambda each: len(each.words), default=None)
    return shortest, proof.obstacles, tests.coverage(prove)


def _different(difference: Difference, tagger: Tagger) -> Verdict:
    report = f"The artifact differs from the grammar.\n\n{difference}"
    if mismatch := unicode_mismatch(tagger):
        report += (
            f"\n\nThe cause may be that {mismatch}.\n"
            "Verify it under the Python that compiled it, or compile it again."
        )
    return Verdict(False, False, difference, report)


def _tested(comparison: Comparison) -> str:
    return f"No difference in {comparison.sentences:,} sentences of {comparison.tokens:,} tokens."


def _read(
    grammar: Grammar, corpus: str | os.PathLike[str], encoding: str | None, format: str | None
) -> Iterator[Sentence]:
    column = grammar.settings.column if grammar.lexicon is None else None
    for sentence in stream_corpus(corpus, column, encoding, format):
        given = (
            [tag or "_" for tag in sentence.tags or ()] if column else [""] * len(sentence.words)
        )
        yield tuple(map(Sample, sentence.words, given))
