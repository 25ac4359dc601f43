import subprocess

import pytest

from fst_tagger import ArtifactError, load
from fst_tagger.artifact.header import FORMAT_VERSION, HEADER_BYTES
from fst_tagger.artifact.image import from_bytes, to_bytes
from fst_tagger.cli.main import main
from fst_tagger.pipeline.tagger import open_image
from tests.support import CHAPMAN, CHAPMAN_FST, COMMAND, ROOT, run, write_folder

SOUND = CHAPMAN_FST.read_bytes()


def flipped(at):
    return SOUND[:at] + bytes([SOUND[at] ^ 1]) + SOUND[at + 1 :]


def resealed(**arrays):
    image = from_bytes(SOUND)
    return to_bytes(image._replace(general=image.general._replace(**arrays)))


NEWER = FORMAT_VERSION + 1
DAMAGE = {
    "the file is empty": b"",
    "truncated at 5 bytes": SOUND[:5],
    f"truncated at 1,000 of {len(SOUND):,} bytes": SOUND[:1000],
    "altered or damaged: its checksum does not match": flipped(len(SOUND) // 2),
    "altered or damaged: its header": flipped(20),
    "its header does not fit its contents": SOUND + b"\n",
    f"format version {NEWER}, which is newer": SOUND[:8] + bytes([NEWER]) + SOUND[9:],
    "this is an OpenFst file": bytes.fromhex("d6fdb27e06000000") + b"vector",
    "an index or a size in its kinds is out of range": resealed(listed_tags=[999]),
    "a name in it is not UTF-8": resealed(
        tag_text=b"\xff" * len(from_bytes(SOUND).general.tag_text)
    ),
}


@pytest.mark.parametrize("runtime", ["c", "python"])
@pytest.mark.parametrize("message", DAMAGE)
def test_damage_is_named(tmp_path, monkeypatch, capsys, runtime, message):
    monkeypatch.setenv("FST_TAGGER_RUNTIME", runtime)
    for path in (tmp_path / "model.fst", tmp_path / "model"):
        path.write_bytes(DAMAGE[message])
        with pytest.raises(ArtifactError, match=message):
            load(path)
        for command in (["tag", "-m"], ["info"], ["verify", str(CHAPMAN)]):
            assert main([*command, str(path)]) == 2
            output, errors = capsys.readouterr()
            assert not output and errors.startswith(f"fst-tagger: {path}: ") and message in errors


@pytest.mark.parametrize("runtime", ["c", "python"])
def test_no_change_of_a_bit_and_no_cut_goes_unnoticed(runtime):
    for at in (*range(2 * HEADER_BYTES), *range(0, len(SOUND), 997), len(SOUND) - 1):
        with pytest.raises(ArtifactError):
            open_image(flipped(at), runtime=runtime)
        with pytest.raises(ArtifactError, match="truncated" if at else "empty"):
            open_image(SOUND[:at], runtime=runtime)


@pytest.mark.parametrize("about", [b"", b"[]", b"\xff", b'{"stage_rules": [1e999]}', b"[" * 9999])
def test_info_refuses_a_malformed_description(tmp_path, capsys, about):
    (tmp_path / "x.fst").write_bytes(resealed(about=about))
    assert main(["info", str(tmp_path / "x.fst")]) == 2
    assert "x.fst: the artifact is altered or damaged: its description" in capsys.readouterr().err


def test_a_rule_file_that_starts_with_openfsts_first_byte_is_still_one(tmp_path):
    (tmp_path / "rules").write_text("\u0587 -> B", encoding="utf-8")
    assert load(tmp_path / "rules").retag([("w", "\u0587")]) == [("w", "B")]


def test_replacing_a_model_harms_no_process_that_has_it_open(tmp_path):
    model = tmp_path / "x.fst"
    model.write_bytes(SOUND)
    command = [*COMMAND, "tag", "-m", model, "--input", "tokens"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "bufsize": 0}
    with subprocess.Popen(command, cwd=ROOT, **pipes) as tagging, open(model, "rb") as half_read:

        def answer():
            tagging.stdin.write(b"killed by\n")
            return tagging.stdout.readline()

        assert answer() == b"killed/vbn by/by\n"
        run("compile", write_folder(tmp_path / "g", "", "by NEW"), "-o", model)
        assert load(model).tags(["by"]) == ["NEW"]
        assert half_read.read() == SOUND
        assert answer() == b"killed/vbn by/by\n"
        model.write_bytes(b"")  # as `cp` does, in place
        assert answer() == b"killed/vbn by/by\n"
    assert tagging.returncode == 0
