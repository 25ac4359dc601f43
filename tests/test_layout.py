"""Imports and includes point one way, and no file reaches into another's private names."""

import ast
import graphlib
import itertools
import os
import re

import fst_tagger
from tests.support import ROOT

PACKAGE = ROOT / "fst_tagger"
# Each may use only itself and those before it.
ORDER = """errors limits progress extras old_names csrc text formats grammar reference
reference_morphology reference_splitter artifact runtime views pipeline models
automata compiler loading learn explanation verification evaluation exporters adapters
__init__ cli __main__""".split()
NEVER = {
    "runtime": {"grammar", "reference", "reference_morphology", "reference_splitter"},
    "artifact": {"grammar", "reference"},
    "automata": {"text", "formats", "grammar", "reference", "artifact", "runtime", "models"},
}
PYTHON = sorted(PACKAGE.rglob("*.py"))


def layer(path):
    return path.relative_to(PACKAGE).parts[0].removesuffix(".py")


def find(module):
    path = ROOT.joinpath(*module.split("."))
    options = path.with_suffix(".py"), path.with_suffix(".pyi"), path / "__init__.py"
    return next((option for option in options if option.exists()), None)


def imported(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (find(each.name) for each in node.names if "fst_tagger" in each.name)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path} has a relative import"
            for each in node.names if node.module.startswith("fst_tagger") else ():
                if each.name != "__version__":
                    yield find(f"{node.module}.{each.name}") or find(node.module)


def included(path):
    for name in re.findall(r'^\s*#\s*include "(.*)"', path.read_text(encoding="utf-8"), re.M):
        yield type(path)(os.path.normpath(path.parent / name))


USES = {path: set(imported(path)) for path in PYTHON}
USES |= {path: set(included(path)) for path in PACKAGE.rglob("*.[ch]")}


def test_folders_use_only_those_before_them():
    pairs = {(path, used) for path in USES for used in USES[path]}
    assert {path.suffix for path, _ in pairs} == {".py", ".c", ".h"}
    assert [
        f"{path} uses {used}"
        for path, used in pairs
        if ORDER.index(layer(used)) > ORDER.index(layer(path))
        or layer(used) in NEVER.get(layer(path), ())
    ] == []


def test_no_files_use_each_other_in_a_circle():
    assert len(list(graphlib.TopologicalSorter(USES).static_order())) >= len(USES)


def test_testing_and_proving_stand_apart():
    order = ["abstraction", "testing", "proving"]
    folders = {(path.parent.name, used.parent.name) for path in USES for used in USES[path]}
    assert {(a, b) for a, b in folders if a != b and a in order and b in order} == {
        ("testing", "abstraction"),
        ("proving", "abstraction"),
    }


def test_the_package_then_recipes_then_benchmarks_use_only_those_before_them():
    order = ["fst_tagger", "recipes", "benchmarks"]
    pairs = {
        (folder, used)
        for folder in order
        for path in (ROOT / folder).rglob("*.py")
        for used in re.findall(r"^\s*(?:from|import) (\w+)", path.read_text(encoding="utf-8"), re.M)
        if used in order and used != folder
    }
    assert pairs == {(later, earlier) for earlier, later in itertools.combinations(order, 2)}


def test_no_c_files_call_each_other_in_a_circle():
    texts = {path: path.read_text(encoding="utf-8") for path in USES if path.suffix == ".c"}
    definition = re.compile(r"^(?!static)\w[^(=;]*\b(fst_\w+)\([^;{]*\{", re.M)
    homes = {name: path for path, text in texts.items() for name in definition.findall(text)}
    calls = {
        path: {homes.get(name, path) for name in re.findall(r"\bfst_\w+(?=\()", text)} - {path}
        for path, text in texts.items()
    }
    assert calls[homes["fst_look_up"]] == {homes["fst_remember"]}
    assert len(list(graphlib.TopologicalSorter(calls).static_order())) == len(calls)


def test_no_module_hides_a_public_name():
    assert {layer(path) for path in PYTHON}.isdisjoint(fst_tagger.__all__)


def test_private_names_stay_in_their_file():
    owned, used = {}, []
    for path in PYTHON:
        own = owned[path] = set()
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.FunctionDef | ast.ClassDef):
                own.add(node.name)
            elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
                own.add(node.id)
            elif isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store):
                own.add(node.attr)
            elif isinstance(node, ast.Attribute):
                used.append((path, node.attr))
            elif isinstance(node, ast.ImportFrom) and node.module.startswith("fst_tagger"):
                used += [(path, each.name) for each in node.names]
    private = {name for names in owned.values() for name in names if re.match("_[^_]", name)}
    assert [(path, name) for path, name in used if name in private - owned[path]] == []
