"""Pickle all that the public functions return, each object beside what it does.

Run this file with a release on the path, and the name of the file to write. It uses only public
names, and leaves out what that release lacks.
"""

import contextlib
import dataclasses
import inspect
import lzma
import os
import pickle
import shutil
import sys
import tempfile
import warnings
from pathlib import Path

import fst_tagger as ft

FORMAT_1 = Path(__file__).resolve().parent.parent / "frozen" / "format-1"
WORDS, TEXT = ["to", "run", "the", "walks", "zorp"], "The x-walk walks to zorp. Rome hopes."
GOLD = [[("to", "T"), ("run", "V")], [("the", "D"), ("walk", "V"), ("Rome", "NAME")]]
CHUNKED = [[("the", "D", "B-NP"), ("run", "N", "I-NP"), ("walks", "V", "O")]] * 5
TREEBANK = "1\tthe\tthe\tD\t_\t_\t_\t_\t_\t_\n2\truns\trun\tN\tNNS\tNumber=Plur\t_\t_\t_\t_\n\n"
LATER_PARTS = {
    "lemmas": 'hopes V -> hope\nsuffix s N -> ""\nshape capital D -> lower',
    "features": 'suffix "" N -> NN|Number=Sing\nsuffix s N -> NNS|Number=Plur',
    "feature-rules": "N/NN|Number=Sing -> N/NNS|Number=Plur if word[0] = run",
    "chunker": "D -> B-NP\nN -> I-NP if start[-1] = D\nN -> B-NP\nNAME -> B-NP\nV -> O\nT -> O",
}
METHODS = {
    "tags": WORDS,
    "tag": WORDS,
    "tag_sents": [WORDS],
    "k_best": WORDS,
    "retag": [("w", "A"), ("w", "A"), ("x", "A")],
    "tag_text": TEXT,
    "annotate": TEXT,
    "noun_phrases": TEXT,
}
IS_FIRST_RELEASE = not hasattr(ft, "Word")


def behaviour(value):
    """What a user can see of an object, as plain values by name."""
    repr(value), str(value)
    if inspect.isclass(value) or inspect.isfunction(value):
        return {"is public": value.__name__ in ft.__all__}
    if isinstance(value, ft.Tagger):
        methods = (name for name in METHODS if hasattr(value, name))
        return {name: _called(getattr(value, name)) for name in methods} | {"in": value.column}
    if isinstance(value, ft.Grammar):
        with tempfile.TemporaryDirectory() as folder:
            ft.write_grammar(value, f"{folder}/grammar")
            both = ft.load(f"{folder}/grammar"), ft.compile_grammar(value)
        return {"repr": repr(value)} | {each.runtime: _called(each.retag) for each in both}
    if isinstance(value, BaseException):
        classes = [each.__name__ for each in type(value).__mro__ if each.__name__ in ft.__all__]
        return {"str": str(value), "classes": classes, "line": getattr(value, "line", None)}
    if dataclasses.is_dataclass(value):
        fields = {each.name: getattr(value, each.name) for each in dataclasses.fields(value)}
        shown = {name: str(each) for name, each in fields.items() if name != "difference"}
        return shown | {"str": str(value), "bool": bool(value)}
    if hasattr(value, "__self__"):
        return {"called": _called(value)}
    if hasattr(value, "accuracy"):  # NLTK's interface
        return {"tag": value.tag(WORDS), "accuracy": value.accuracy(GOLD)}
    if hasattr(value, "from_disk"):  # spaCy's
        import spacy

        doc = value(spacy.tokens.Doc(spacy.vocab.Vocab(), WORDS))
        return {"tokens": [(x.tag_, x.pos_, x.lemma_, str(x.morph)) for x in doc]}
    return {"repr": repr(value)}


def _called(method):
    try:
        return repr(method(METHODS[method.__name__]))
    except ft.TaggerError:
        return "refused"


def _raised(function, *arguments, **options):
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error", ft.GrammarWarning)
            function(*arguments, **options)
    except (ft.TaggerError, ft.GrammarWarning) as error:
        return error
    raise AssertionError(f"{function} raised nothing")


def _taggers(name, grammar, path, **options):
    ft.compile_grammar(ft.read_grammar(grammar)).save(path)
    for runtime in "c", "python", "reference":
        model = {"model": grammar} if runtime == "reference" else {"model": path}
        tagger = ft.load(**model, runtime=None if runtime == "reference" else runtime, **options)
        behaviour(tagger)  # use fills caches, which may be pickled too
        yield f"{name}, {runtime}", tagger
        for method in filter(lambda each: hasattr(tagger, each), METHODS):
            yield f"{name}, {runtime}: {method}", getattr(tagger, method)


def _of_every_release():
    import nltk
    import spacy

    import fst_tagger.adapters.spacy_component  # noqa: F401 (a checkout may lack the entry point)

    yield from _taggers("tagger", "grammar", "model.fst")
    yield from _taggers("bare list", "bare.rules", "bare.fst")
    grammar, tagger = ft.read_grammar("grammar"), ft.load("model.fst")
    Path("other.rules").write_text("A -> C if tag[-1] = A\n")
    Path("brill.txt").write_text("A B PREVTAG A\n")
    Path(shutil.copytree("grammar", "slip"), "contextual.rules").write_text("N -> V if tag[1] = X")
    Path("bad.rules").write_text("A -> B if\n")
    Path("bad.fst").write_bytes(Path("model.fst").read_bytes()[:200])
    wrong = ft.verify("other.rules", "bare.fst")
    config = {"model": "model.fst", "attribute": "tag"}
    rule = nltk.tbl.Rule("0", "N", "V", [(nltk.tag.brill.Pos([-1]), "T")])
    brill = nltk.BrillTagger(nltk.UnigramTagger(model={"to": "T", "run": "N"}), [rule])
    yield from {
        "verdict": ft.verify(grammar, tagger),
        "verdict of a proof": ft.verify("bare.rules", "bare.fst", prove=True),
        "verdict with a counterexample": wrong,
        "counterexample": wrong.difference,
        "grammar": grammar,
        "bare grammar": ft.read_grammar("bare.rules"),
        "trained grammar": ft.train(GOLD * 10),
        "imported grammar": ft.import_brill("brill.txt"),
        "evaluation": ft.evaluate(GOLD, tagger),
        "evaluation of a baseline": ft.evaluate_baseline(GOLD, "trigram", GOLD * 3),
        "explanations": ft.explain(WORDS, "grammar", k_best=True),
        "explanation": ft.explain(WORDS, "grammar")[1],
        "export": ft.export(tagger, "exported", format="c"),
        "info": ft.info(tagger),
        "tokens": tagger.tag_text(TEXT),
        "to NLTK": ft.to_nltk(tagger),
        "from NLTK": ft.from_nltk(brill),
        "from NLTK: tag": ft.from_nltk(brill).tag,
        "spaCy": spacy.blank("en").add_pipe("fst_tagger", config=config),
        "error": _raised(ft.load, "nowhere"),
        "error in a grammar": _raised(ft.read_grammar, "bad.rules"),
        "error in an artifact": _raised(ft.load, "bad.fst"),
        "error of budget": _raised(ft.compile_grammar, grammar, max_states=2, single=True),
        "error of language": _raised(ft.pos_tag, WORDS, lang="rus"),
        "error without a grammar": _raised(ft.explain, WORDS, tagger, grammar="other.rules"),
        "warning": _raised(ft.load, "slip"),
    }.items()
    yield from ((f"fst_tagger.{name}", getattr(ft, name)) for name in ft.__all__)


def _of_later_releases():
    import spacy

    from fst_tagger.compiler.alphabet import TooManySymbols

    full = Path(shutil.copytree("grammar", "full"))
    for part, text in LATER_PARTS.items():
        (full / f"{part}.txt").write_text(text)
        with open(full / "settings.txt", "a") as settings:
            settings.write(f"{part} = {part}.txt\n")
    with open(full / "contextual.rules", "a") as rules:
        rules.write("scan seen: * -> yes if word[0] = the\n")
        rules.write("N -> A if last[seen] = yes and word[0] = zorp\n")
    Path("words.txt").write_text("zorp V\n")
    Path("gold.conllu").write_text(TREEBANK)
    Path("plain.txt").write_text("No tags here\n")
    Path("lone").mkdir()
    shutil.copy("model.fst", "lone")
    yield from _taggers("annotator", "full", "full.fst")
    yield from _taggers("own words", "full", "full.fst", words="words.txt", keep_hyphens=True)
    tagger, chunker = ft.load("full.fst"), ft.train(CHUNKED, column="chunk")
    config = {"model": "full.fst", "attribute": "tag", "words": {"zorp": "V"}}
    yield from {
        "full grammar": ft.read_grammar("full"),
        "chunker": chunker,
        "words": tagger.annotate(TEXT),
        "spans": tagger.noun_phrases(TEXT),
        "evaluation of lemmas": ft.evaluate("gold.conllu", tagger),
        "evaluation of chunks": ft.evaluate(CHUNKED, chunker),
        "explanations of lemmas": ft.explain(TEXT, "full"),
        "verdict on lemmas": ft.verify("full", "model.fst"),
        "spaCy with own words": spacy.blank("en").add_pipe("fst_tagger", config=config),
        "error of no tags": _raised(ft.train, "plain.txt"),
        "error of no grammar": _raised(ft.explain, WORDS, "lone/model.fst"),
        "error of symbols": TooManySymbols("it takes a large grammar to raise this"),
    }.items()


def freeze(target):
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        shutil.copytree(FORMAT_1 / "grammar", "grammar")
        shutil.copy(FORMAT_1 / "bare.rules", ".")
        objects = [*_of_every_release(), *(() if IS_FIRST_RELEASE else _of_later_releases())]
        frozen = {name: (pickle.dumps(each), behaviour(each)) for name, each in objects}
    Path(target).write_bytes(lzma.compress(pickle.dumps(frozen)))


if __name__ == "__main__":
    freeze(os.path.abspath(sys.argv[1]))
