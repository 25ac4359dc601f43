"""The npm package in Node, with the Python package as its oracle."""

import json
import os
import shlex
import shutil
import subprocess
import sys
import tarfile
from dataclasses import replace
from itertools import accumulate
from random import Random

import pytest

from fst_tagger import info, load
from fst_tagger.artifact.directory import Stored, write_sections
from fst_tagger.artifact.image import from_bytes, to_bytes
from fst_tagger.artifact.parts import stored_sections
from fst_tagger.compiler.build import build_image
from fst_tagger.formats.readers.corpus import read_corpus
from tests.manual import examples
from tests.random_splitters import random_raw_text, random_splitting
from tests.random_texts import random_text
from tests.runtime.test_annotations import GUESSER, LEXICON, PARTS, TEXT, annotating
from tests.support import CHAPMAN_FST, DATA, ROOT, grammar_of, needs_data
from web.build import MODEL

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("web")]

START = """
import { readFileSync } from "node:fs";
import { load } from "fst-tagger";
const given = JSON.parse(readFileSync(0, "utf8"));
const failure = async (job) => { try { await job(); } catch (error) { return String(error); } };
"""
ODD = "\ud800\udfff\ufeff\ufeff\0\ufffd\U0010ffff"
EDGES = ["", " ", "\ufeff", "\ufeffa\ufeffb\ufeff \ufeffc\ufeff", "ab \ufeffab a\ufeffb", "a a\0"]
EDGES += ["é\ufeffé", "😀\ufeff😀 x", "\ude00\ud83d", "abc\ud83d", "a " * 5000, "x" * 10_000]
FROZEN = [path for path in sorted(ROOT.glob("tests/frozen/format-*/*.fst")) if path.stem != "bare"]
MODELS = [MODEL, MODEL.with_stem("en-upos"), CHAPMAN_FST, *FROZEN]


def node(project, script, given=None, flags=()):
    command = "node", *flags, "--input-type=module", "-e", script
    done = subprocess.run(
        command, cwd=project, input=json.dumps(given), capture_output=True, encoding="utf-8"
    )
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def answer(project, body, given=None, flags=()):
    script = f"{START}console.log(JSON.stringify(await (async () => {{ {body} }})()));"
    return json.loads(node(project, script, given, flags))


def units(text):
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


def tag_text_in_utf16(tagger, text):
    sentences, point, unit = [], 0, 0
    for sentence in tagger.tag_text(text):
        sentences.append([])
        for word, tag, start, end in sentence:
            first = unit + units(text[point:start])
            point, unit = end, first + units(word)
            sentences[-1].append({"text": word, "tag": tag, "start": first, "end": unit})
    return sentences


def check_against_python(project, model, texts, sentences, prelude=""):
    # JSON joins a pair of surrogates, as JavaScript does.
    given = json.loads(json.dumps({"model": str(model), "texts": texts, "sentences": sentences}))
    body = f"""{prelude}
        const {{ tags, tagText, tagset, credit }} = await load(readFileSync(given.model));
        return [given.texts.map(tagText), given.sentences.map(tags), [...tagset], credit];"""
    tokens, tags, tagset, credit = answer(project, body, given)
    tagger = load(model)
    for text, found in zip(given["texts"], tokens, strict=True):
        assert found == tag_text_in_utf16(tagger, text), ascii(text[:200])
    assert tags == [tagger.tags(words) for words in given["sentences"]]
    assert (dict(tagset), credit) == (tagger.tagset, info(tagger)["credit"])


@needs_data
def test_ewt_gets_pythons_tags(project):
    path = DATA / "ewt" / "en_ewt-ud-test.conllu"
    lines = path.read_text(encoding="utf-8").splitlines()
    texts = [line.removeprefix("# text = ") for line in lines if line.startswith("# text = ")]
    sentences = [list(each.words) for each in read_corpus(path, "xpos")]
    assert len(texts) == len(sentences) > 2000
    check_against_python(project, MODEL, [*texts, " ".join(texts)], sentences)


@pytest.mark.parametrize("model", MODELS, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_awkward_text_gets_pythons_tokens(project, model):
    random = Random(1)
    texts = [random_text(random, 40, ODD) for _ in range(1000 if model == MODEL else 100)] + EDGES
    long = " ".join(texts) + " a a\0 abcdefgh abcdefghi a\ufeffb ab" * 1000  # tokens share strings
    texts += [long.replace("\ufeff", ""), long, long.replace("\ufeff", " ")]
    sentences = [text.split(" ") for text in texts] + [[], ["\ud83d", "\ude00"]]
    check_against_python(project, model, texts, sentences)


def test_own_rules_run_and_may_bring_a_tag(project, tmp_path):
    (tmp_path / "own").write_text("np -> name if word[0] = John\nvbd -> vbn if tag[1] = name")
    load(CHAPMAN_FST, rules=tmp_path / "own").save(model := tmp_path / "own.fst")
    text = "Chapman killed John"
    assert load(model).tags(text.split()) == ["np", "vbn", "name"]
    check_against_python(project, model, [text], [text.split()])


def test_strings_cross_without_nodes_buffer(project):
    random = Random(2)
    texts = [random_text(random, 200, ODD) for _ in range(50)]
    check_against_python(project, MODEL, texts, [texts], "globalThis.Buffer = undefined;")


def check_annotations(project, model, texts, method):
    """Compares by way of JSON, which joins a pair of surrogates as JavaScript does."""
    texts, tagger = json.loads(json.dumps(texts)), load(model)
    body = f"return given.texts.map((await load(readFileSync(given.model))).{method});"
    results = answer(project, body, {"model": str(model), "texts": texts})
    assert any(results)
    for text, found in zip(texts, results, strict=True):
        offsets = [0, *accumulate(1 + (each > "\uffff") for each in text)]

        def plain(item, offsets=offsets):
            return item._asdict() | {"start": offsets[item.start], "end": offsets[item.end]}

        if method == "annotate":
            expected = [list(map(plain, sentence)) for sentence in tagger.annotate(text)]
        else:
            expected = [
                plain(each) | {"words": list(map(plain, each.words)), "head": plain(each.head)}
                for each in tagger.noun_phrases(text)
            ]
        assert found == json.loads(json.dumps(expected)), ascii(text[:200])


def awkward_texts(count):
    random = Random(3)
    texts = [random_text(random, 40, ODD) for _ in range(count)] + EDGES
    texts += [TEXT, "the Ide\u0301es saw CA\ufeffTS, 😀s and \ud83dies", "Ab" * 70_000 + "s"]
    long = " ".join(texts) + " the cities you saw" * 3000  # one sentence is more than a batch
    return [*texts, long.replace("\ufeff", ""), long]


@pytest.fixture(scope="module")
def en(project):
    """Saved as the manual says."""
    (command,) = [x for x in examples("using/web.md", "sh") if "en.fst" in x]
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    subprocess.run(
        [sys.executable, *shlex.split(command)[1:]], cwd=project, env=environment, check=True
    )
    return project / "en.fst"


@pytest.mark.parametrize("method", ["annotate", "nounPhrases"])
def test_en_gives_pythons_words_and_phrases(project, en, method):
    check_annotations(project, en, awkward_texts(300), method)


@pytest.mark.parametrize("seed", range(4))
def test_a_learned_splitter_gives_pythons_tokens_and_words(project, tmp_path, seed):
    chance, model = Random(seed), tmp_path / "learned.fst"
    chunker = grammar_of("ADP -> B-NP\nDET -> B-NP\nNOUN -> I-NP", settings="column = chunk")
    model.write_bytes(build_image(replace(random_splitting(seed)[0], chunker=chunker)))
    texts = [random_raw_text(chance, 60) for _ in range(200)] + EDGES
    texts += [" ".join(texts), " ".join(texts).replace("\ufeff", "")]
    check_against_python(project, model, texts, [])
    for method in "annotate", "nounPhrases":
        check_annotations(project, model, texts, method)


EVERY_LABEL = "D -> B-NP\nP -> S-NP\nM -> L-NP\nV -> E-NP\nS -> U-NP\nN -> I-NP"


@pytest.mark.parametrize(
    ("parts", "settings", "methods"),
    [
        (PARTS, "", "annotate nounPhrases"),
        (PARTS, "column = upos", "annotate nounPhrases"),
        ({"lemmas": PARTS["lemmas"].replace("mark ", "# mark ")}, "", "annotate"),
        ({"features": PARTS["features"]}, "", "annotate"),
        ({"chunker": EVERY_LABEL}, "", "nounPhrases"),
    ],
)
def test_a_small_model_gives_what_it_has_and_refuses_the_rest(
    project, tmp_path, parts, settings, methods
):
    model, random = tmp_path / "small.fst", Random(4)
    model.write_bytes(build_image(grammar_of("", LEXICON, GUESSER, settings, **parts)))
    words = " ".join(random.choices("the you saw Paris cats .".split(), k=500))
    for method, part in {"annotate": "lemmas or features", "nounPhrases": "chunker"}.items():
        if method in methods:
            check_annotations(project, model, [*awkward_texts(20), words], method)
        else:
            body = f"return failure(async () => (await load(readFileSync(given))).{method}(''));"
            message = answer(project, body, str(model))
            assert message.startswith(f"TaggerError: this model has no {part}; ")


def test_damaged_lemmas_are_refused_and_tagging_goes_on(project, tmp_path):
    image, model = from_bytes(build_image(annotating())), tmp_path / "damaged.fst"
    wrong = image.annotations._replace(edits=[999] * 6)
    model.write_bytes(to_bytes(image._replace(annotations=wrong)))
    body = """
        const { annotate, tags } = await load(readFileSync(given)), call = () => annotate("you");
        return [await failure(call), await failure(call), tags(["you"])];"""
    first, second, tags = answer(project, body, str(model))
    assert first.startswith("TaggerError: the artifact is altered or damaged: an index")
    assert (second, tags) == (first, ["P"])


def test_a_model_is_any_kind_of_bytes_and_is_copied(project):
    body = """
        const file = readFileSync(given), shifted = new Uint8Array(file.length + 3);
        shifted.set(file, 3);
        const forms = [file, shifted.buffer.slice(3), new DataView(shifted.buffer, 3)];
        const loading = forms.map(load);
        file.fill(0), shifted.fill(0);
        return (await Promise.all(loading)).map((each) => each.tags(new Set(["John", "killed"])));
    """
    assert answer(project, body, str(CHAPMAN_FST)) == [["np", "vbd"]] * 3


def test_bad_arguments_are_named_and_harm_nothing(project):
    calls = {
        "tags('a b')": "TypeError: expected an array of tokens, not String; tagText() takes raw",
        "tags()": "TypeError: expected an array of tokens, not Undefined",
        "tags(['a', null])": "TypeError: token 1 must be a string, not Null",
        "tags(['a', , 'b'])": "TypeError: token 1 must be a string, not Undefined",
        "tagText(['a'])": "TypeError: expected a string, not Array; tags() takes tokens",
        "tagText(Buffer.from('a'))": "TypeError: expected a string, not Uint8Array; decode it",
        "annotate(null)": "TypeError: expected a string, not Null",
        "nounPhrases(['a'])": "TypeError: expected a string, not Array",
        "tagText('a'.repeat(5e7 + 1))": "RangeError: the text is longer than 50,000,000",
        "tags(['a'.repeat(5e7 + 1)])": "RangeError: the sentence is longer than 50,000,000",
        "load('en.fst')": "TypeError: expected the bytes of a .fst file, not String; pass what",
        "load(null)": "TypeError: expected the bytes of a .fst file, not Null",
    }
    failures = ", ".join(f"await failure(() => {call})" for call in calls)
    body = f"""
        const {{ tags, tagText, annotate, nounPhrases }} = await load();
        return [{failures}, tags(['the'])];"""
    *messages, afterwards = answer(project, body)
    assert [x[: len(y)] for x, y in zip(messages, calls.values(), strict=True)] == [*calls.values()]
    assert afterwards == ["DT"]


def test_bad_files_are_refused_with_a_cause(project, tmp_path):
    image = CHAPMAN_FST.read_bytes()
    later = {**stored_sections(image), "later.part": Stored(bytes(16), 1)}
    files = {
        "is empty": b"",
        "not a fst-tagger artifact; make one": b"<!doctype html>",
        "truncated": image[:-16],
        "checksum does not match": image[:-100] + bytes([image[-100] ^ 1]) + image[-99:],
        "upgrade fst-tagger": image[:8] + b"\x63" + image[9:],
        "section `later.part`": write_sections(later, bytes(32)),
        "bare rule list": build_image(grammar_of("A -> B if tag[-1] = A")),
    }
    for i, content in enumerate(files.values()):
        (tmp_path / str(i)).write_bytes(content)
    body = "return Promise.all(given.map((path) => failure(() => load(readFileSync(path)))));"
    messages = answer(project, body, [str(tmp_path / str(i)) for i in range(len(files))])
    for cause, message in zip(files, messages, strict=True):
        assert message.startswith("TaggerError: ") and cause in message


def test_memory_is_reused_and_then_collected(project):
    body = """
        const memories = [], { instantiate } = WebAssembly;
        WebAssembly.instantiate = async (module) => {
            const instance = await instantiate(module);
            memories.push(new WeakRef(instance.exports.memory));
            return instance;
        };
        let tagger = await load();
        const sizes = [10, 300].map((calls) => {
            while (calls--) tagger.tags(tagger.tagText(given)[0].map((token) => token.text));
            return memories[0].deref().buffer.byteLength;
        });
        tagger = null;
        for (let i = 0; i < 3; i++) await new Promise((done) => setTimeout(done, 20)), gc();
        return [sizes[1] - sizes[0], memories[0].deref() === undefined];
    """
    assert answer(project, body, "Zoë’s cat, " * 300, ["--expose-gc"]) == [0, True]


def test_the_package_is_small_and_alone(built):
    with tarfile.open(built[0]) as archive:
        assert sum(each.size for each in archive) < 1_000_000
        manifest = json.load(archive.extractfile("package/package.json"))
    assert [key for key in manifest if "ependencies" in key or key == "scripts"] == []


@pytest.fixture(scope="module")
def tool(project):
    tools = "typescript@5", "esbuild@0", "webpack@5", "webpack-cli@6"
    subprocess.run(["npm", "install", "--prefix", project, *tools], check=True)
    return lambda name, arguments: subprocess.run(
        [project / "node_modules/.bin" / name, *arguments.split()], cwd=project, check=True
    )


USE = """load().then(
    (tagger) => console.log(tagger.tags(["the"])[0]),
    (error) => console.log(error instanceof TaggerError, error.message));"""
SOURCES = {
    "imports.mjs": f'import {{ load, TaggerError }} from "fst-tagger"; {USE}',
    "requires.cjs": f'const {{ load, TaggerError }} = require("fst-tagger"); {USE}',
}


def printed(*arguments):
    return subprocess.check_output(["node", *arguments], cwd="/", text=True)


@pytest.mark.parametrize("source", SOURCES)
@pytest.mark.parametrize("bundle", ["cjs.cjs", "iife.cjs", "esm.mjs"])
def test_esbuilds_bundle_finds_the_model_or_says_where_to_put_it(
    project, tool, tmp_path, source, bundle
):
    (project / source).write_text(SOURCES[source])
    options = f"--bundle --platform=node --format={bundle[:-4]} --outfile=out/{bundle}"
    tool("esbuild", f"{source} {options}")
    assert printed(project / "out" / bundle) == "DT\n"
    moved = shutil.copy(project / "out" / bundle, tmp_path)
    assert printed(moved).startswith(f"true cannot read {tmp_path.as_uri()}/en-small.fst: ")
    shutil.copy(MODEL, tmp_path)
    assert printed(moved) == "DT\n"


@pytest.mark.parametrize("source", SOURCES)
def test_webpacks_bundle_takes_the_model_along(project, tool, tmp_path, source):
    (project / source).write_text(SOURCES[source])
    tool("webpack", f"./{source} --target node --mode production --output-path {tmp_path}")
    assert printed(tmp_path / "main.js") == "DT\n"


def test_a_node_that_cannot_require_a_module_has_the_same_interface(project):
    (project / "old.cjs").write_text("""
        const { load, TaggerError } = require("./node_modules/fst-tagger/index.cjs");
        const bytes = require("fs").readFileSync(require.resolve("fst-tagger/en-small.fst"));
        const loading = [load(), load(bytes), load(bytes.fill(0)).catch((error) => error)];
        Promise.all(loading).then(([a, b, c]) => {
            console.log(a.tags(["the"])[0], b.tags(["the"])[0], c instanceof TaggerError);
            try { a.annotate(""); } catch (error) { console.log(error instanceof TaggerError); }
        });
    """)
    assert printed(project / "old.cjs") == "DT DT true\ntrue\n"


def test_typescript_compiles_to_commonjs(project, tool):
    typed = 'const head = (x: import("fst-tagger").Span): string | null => x.head.lemma;'
    (project / "common.cts").write_text(SOURCES["imports.mjs"] + typed)
    tool("tsc", "--strict --module node16 --target es2022 common.cts")
    assert printed(project / "common.cjs") == "DT\n"


def test_the_types_accept_right_calls_only(project, tool):
    (project / "use.mts").write_text("""
        import { load, TaggerError, type Span, type Token, type Word } from "fst-tagger";
        const tagger = await load(new Uint8Array(0));
        const tokens: Token[][] = tagger.tagText(tagger.tags(["a"])[0] + new TaggerError().message);
        const phrases: Span[] = tagger.nounPhrases("a");
        const words: Word[][] = [...tagger.annotate("a"), phrases[0].words, [phrases[0].head]];
        // @ts-expect-error
        words[0][0].lemma.length;
        // @ts-expect-error
        tagger.tags("a string");
        // @ts-expect-error
        await load("a path");
    """)
    tool("tsc", "--strict --noEmit --module nodenext --target es2022 --lib es2022 use.mts")


@pytest.mark.parametrize("number", [0, 1])
def test_the_manuals_example_prints_what_it_shows(project, en, number):
    script, output = (examples("using/web.md", kind)[number] for kind in ("js", "text"))
    assert node(project, script) == output
