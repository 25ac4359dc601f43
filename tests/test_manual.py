import doctest
import inspect
import re

import pytest

import fst_tagger
from fst_tagger.cli.commands import COMMANDS
from tests.manual import as_clone, examples, shell
from tests.support import ROOT, run

PAGES = [ROOT / "README.md", ROOT / "grammars" / "README.md", *sorted(ROOT.glob("docs/*/*.md"))]


def pages_with(sign):
    """Found by their content, so that a new page's examples are run without being listed."""
    return [str(page.relative_to(ROOT)) for page in PAGES if sign in page.read_text("utf-8")]


@pytest.mark.parametrize("page", pages_with("```console\n"))
def test_commands_print_what_the_page_shows(page, tmp_path):
    as_clone(tmp_path)
    for block in examples(f"../{page}", "console"):
        lines = block.splitlines(keepends=True)
        script = "".join(line[2:] for line in lines if line.startswith("$ "))
        assert shell(script, tmp_path) == "".join(line for line in lines if line[:2] != "$ ")


@pytest.mark.parametrize("page", pages_with("\n>>> "))
def test_python_prints_what_the_page_shows(page, tmp_path, monkeypatch):
    monkeypatch.chdir(as_clone(tmp_path))
    result = doctest.testfile(str(ROOT / page), module_relative=False, encoding="utf-8")
    assert result.attempted and not result.failed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    for target in re.findall(r"\]\((?!http)([^)]+)\)", page.read_text(encoding="utf-8")):
        name, _, anchor = target.partition("#")
        path = page.parent / name if name else page
        assert path.exists(), target
        if anchor:
            titles = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", t).lower().replace(" ", "-") for t in titles]


def test_every_page_and_public_name_is_listed():
    readme, python = (
        (ROOT / "README.md").read_text(),
        (ROOT / "docs" / "reference/python.md").read_text(),
    )
    assert [page.name for page in PAGES[2:] if str(page.relative_to(ROOT)) not in readme] == []
    assert [name for name in fst_tagger.__all__ if f"`{name}" not in python] == []
    assert all(getattr(fst_tagger, name).__doc__ for name in fst_tagger.__all__)


def test_the_python_page_names_every_method_and_argument():
    page = (ROOT / "docs/reference/python.md").read_text(encoding="utf-8")
    named = set(re.findall(r"\w+", " ".join(re.findall(r"(?<!`)`([^`\n]+)`", page))))
    members = {name: each for name, each in vars(fst_tagger.Tagger).items() if name[0] != "_"}
    public = [*members.values(), *(getattr(fst_tagger, name) for name in fst_tagger.__all__)]
    functions = filter(inspect.isfunction, public)
    arguments = {name for each in functions for name in inspect.signature(each).parameters}
    assert {*members, *arguments} - named == {"self"}


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help_with_an_example(command):
    assert f"fst-tagger {command}" in run(command, "--help").stdout.partition("example:")[2]
