"""Named sections: the table against the C loader and the manual, and files from later releases."""

import re
import shutil
import subprocess
import unicodedata
from typing import Annotated, NamedTuple

import pytest

from fst_tagger import ArtifactError, compile_grammar, info
from fst_tagger.artifact.directory import LARGE_BYTES, Stored, write_sections
from fst_tagger.artifact.image import U16, Image, Patterns, WordTable, from_bytes, to_bytes
from fst_tagger.artifact.parts import OPTIONAL, Reader, parts_of, sections_of, stored_sections
from fst_tagger.models.describing import unicode_mismatch
from fst_tagger.pipeline import _native
from fst_tagger.pipeline.tagger import core_of, open_image
from tests.artifact.test_frozen_formats import FROZEN, each_runtime
from tests.support import C_SOURCES, CHAPMAN, ROOT, run

MANUAL = ROOT / "docs" / "internals" / "artifact-format.md"
SOUND = (FROZEN / "format-2" / "stages.fst").read_bytes()
SECTIONS = stored_sections(SOUND)


def changed(**sections):
    """Each name has `__` for its full stops. None removes a section."""
    merged = {**SECTIONS, **{name.replace("__", "."): each for name, each in sections.items()}}
    return write_sections({name: each for name, each in merged.items() if each}, bytes(32))


class Extras(NamedTuple):
    numbers: Annotated[U16, "Made up"]


class LaterImage(NamedTuple):
    extras: Annotated[Extras | None, OPTIONAL]


def with_extras(count):
    return changed(**dict(sections_of(LaterImage(Extras([7] * count)))))


def with_damaged_extras(count):
    return with_extras(count).replace(b"\7\0" * count, b"\7\0" * (count - 1) + b"\6\0")


def test_the_c_loader_takes_each_required_section_at_its_width():
    """It opens the file, so it knows no fewer sections than the table. Here it needs them all."""
    assert _native.Engine(SOUND).tags(["to", "run"]) == ["T", "V"]
    for part in parts_of(Image).values():
        for section in () if part.optional else part.sections:
            name = f"{part.name}.{'0.' * part.repeated}{section.name}"
            other_width = Stored(bytes(16), 2 if 1 in section.widths else 1)
            for wrong in [other_width] if part.may_be_absent else [other_width, None]:
                data = changed(**{name: wrong})
                with pytest.raises(ValueError, match="missing, or has the wrong width"):
                    _native.Engine(data)
                with pytest.raises(ArtifactError, match="missing, or has the wrong width"):
                    from_bytes(data)


def test_the_manual_lists_each_section_as_the_table_has_it():
    listed = re.findall(
        r"^\| `[\w.]+\.\w+`.* \| \d[\d or]* \| .*$", MANUAL.read_text("utf-8"), re.M
    )
    rows = [
        f"| `{part.name}.{'N.' * part.repeated}{section.name}`{' (optional)' * part.optional} "
        f"| {' or '.join(str(8 * width) for width in section.widths)} | {section.meaning} |"
        for part in parts_of(Image).values()
        for section in part.sections
        if part.name == "words" or part.arrays is not WordTable  # the others have its sections
    ]
    assert sorted(listed) == sorted(rows)


@each_runtime
@pytest.mark.parametrize("name", ["aaa.first", "general.later", "stages.0.later", "zzz.last"])
def test_an_unknown_section_is_skipped_if_optional_and_else_named(runtime, name):
    tagger = open_image(changed(**{name: Stored(b"abc", 3, required=False)}), runtime=runtime)
    assert tagger.tags(["to", "run"]) == ["T", "V"] and info(tagger)["machines"] == 2
    # It may stand in for a section that this release would miss.
    for missing in {}, {"words.slots": None}, {"general.counts": None}:
        data = changed(**{name: Stored(b"abc", 1)}, **missing)
        with pytest.raises(ArtifactError, match=f"x.fst: .*'{name}'.*upgrade"):
            open_image(data, "x.fst", runtime)
        with pytest.raises(ValueError, match="does not know; upgrade"):
            _native.Engine(data)


def test_a_new_part_needs_only_its_entry_in_the_table():
    assert list(Reader(LaterImage, only_extras(with_extras(3)), None).read("extras")[0]) == [7] * 3
    assert Reader(LaterImage, only_extras(SOUND), None).read("extras") is None


def only_extras(data):
    found = stored_sections(data)
    return write_sections({name: found[name] for name in found if "extras" in name}, bytes(32))


@each_runtime
def test_damage_to_a_small_optional_section_is_found_on_opening(runtime):
    with pytest.raises(ArtifactError, match="checksum"):
        open_image(with_damaged_extras(LARGE_BYTES // 2 - 1), runtime=runtime)


@each_runtime
def test_damage_to_a_large_optional_section_is_found_before_its_use(runtime):
    large = Stored(b"\7" * LARGE_BYTES, 1, required=False)
    data = changed(patterns__unicode_version=large).replace(b"\7" * 99, b"\6" * 99, 1)
    tagger = open_image(data, "x.fst", runtime)
    assert tagger.tags(["to", "run"]) == ["T", "V"]
    for use in info, lambda tagger: core_of(tagger).part("patterns"):
        with pytest.raises(ArtifactError, match="x.fst: .*checksum"):
            use(tagger)


TAKE_EXTRAS = r"""
#include <stdio.h>
#include "model.h"
int main(void) {
    static u64 image[1 << 15];
    size_t size = fread(image, 1, sizeof image, stdin);
    fst_model *model = fst_open(image, size, NULL);
    if (!model) return puts(fst_unknown_section(image, size)), 0;
    Directory directory = model->directory;
    Part part = fst_part(&directory, "extras", NOT_REPEATED);
    U16s numbers = {0, 0};
    if (fst_has_part(&part)) TAKE(part, "numbers", numbers);
    printf("%d %s\n", (int)numbers.size, directory.error ? directory.error : "sound");
    return 0;
}
"""


@pytest.mark.skipif(not shutil.which("cc"), reason="there is no C compiler")
def test_c_takes_an_optional_part_later_and_names_an_unknown_section(tmp_path):
    sources = ROOT / "fst_tagger" / "runtime" / "csrc"
    (tmp_path / "main.c").write_text(TAKE_EXTRAS)
    subprocess.run(
        ["cc", "-I", sources, "main.c", *C_SOURCES, "-o", "run"], cwd=tmp_path, check=True
    )
    for data, answer in (
        (SOUND, "0 sound"),
        ((FROZEN / "format-1" / "stages.fst").read_bytes(), "0 sound"),
        (with_extras(40_000), "40000 sound"),
        (with_damaged_extras(40_000), "0 its checksum does not match"),
        (changed(later__feature=Stored(b"", 1)), "later.feature"),
    ):
        assert subprocess.check_output(tmp_path / "run", input=data).decode().strip() == answer


def test_the_unicode_of_patterns_is_recorded_and_compared(tmp_path):
    ours = unicodedata.unidata_version
    fresh = compile_grammar(FROZEN / "format-1" / "grammar")
    assert info(fresh)["patterns_unicode"] == ours and unicode_mismatch(fresh) is None
    plain = compile_grammar(CHAPMAN)
    assert info(plain)["patterns_unicode"] is None and unicode_mismatch(plain) is None
    older = open_image(to_bytes(from_bytes(SOUND)._replace(patterns=Patterns([9, 0, 0]))))
    assert unicode_mismatch(older).endswith(f"with Unicode 9.0.0, and this Python has {ours}")
    older.save(tmp_path / "older.fst")
    assert re.search("patterns unicode +9.0.0", run("info", tmp_path / "older.fst").stdout)
