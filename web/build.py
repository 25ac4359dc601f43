"""Build the npm package and the playground. It needs the Python package `ziglang`, but not Node.

Usage: python -m web.build [FOLDER]    (by default build/web)
"""

import gzip
import hashlib
import html
import io
import json
import re
import subprocess
import sys
import tarfile
import tempfile
from base64 import b64encode
from importlib.util import find_spec
from pathlib import Path
from string import Template

from fst_tagger import __version__, export, info, load
from fst_tagger.models.loading import bundled_image
from fst_tagger.runtime.tagsets import read_tagsets

WEB = Path(__file__).parent
ROOT = WEB.parent
MODEL = ROOT / "compiled" / "en-small.fst"
SOURCES = "grammars/README.md"  # the model's credit points at it
# A reactor is a library. WASI lends it malloc and memcpy, and it imports nothing.
LINKING = "-mexec-model=reactor", "-s", "-Wl,-z,stack-size=1048576"


def compile_runtime() -> bytes:
    if not find_spec("ziglang"):
        raise SystemExit("the WebAssembly compiler is missing; run `pip install ziglang`")
    with tempfile.TemporaryDirectory() as folder:
        export(ROOT / "compiled" / "chapman.fst", folder, format="c")  # the model goes unused
        code, output = Path(folder, "runtime.o"), Path(folder, "runtime.wasm")
        zig = sys.executable, "-m", "ziglang", "cc", "-target", "wasm32-wasi", "-Os"
        compiling = "-c", "-g0", "-msimd128", "-I", folder, WEB / "binding.c"
        subprocess.run([*zig, *compiling, "-o", code], check=True)
        subprocess.run([*zig, *LINKING, code, "-o", output], check=True)
        return output.read_bytes()


def package_files(runtime: bytes) -> dict[str, bytes]:
    """The runtime is a string in a module, so that no bundler needs to be told of WebAssembly."""
    files = {path.name: path.read_bytes() for path in (WEB / "package").iterdir()}
    tagsets = [
        [[tag, each["meaning"]] for tag, each in tagset.items()]
        for tagset in read_tagsets().values()
    ]
    constants = {"RUNTIME": b64encode(runtime).decode(), "TAGSETS": tagsets}
    built = "".join(f"export const {name} = {json.dumps(x)};\n" for name, x in constants.items())
    manifest = json.loads(files["package.json"]) | {"version": __version__}
    return files | {
        "package.json": json.dumps(manifest, indent=2).encode() + b"\n",
        "built.js": built.encode(),
        "index.d.cts": files["index.d.ts"],
        "en-small.fst": MODEL.read_bytes(),
        "README.md": files["README.md"] + f"> {info(load(MODEL))['credit']}\n".encode(),
        **{name: (ROOT / name).read_bytes() for name in ("LICENSE", SOURCES)},
    }


def tarball(files: dict[str, bytes]) -> bytes:
    """What `npm pack` makes. It holds no dates, so the same files give the same bytes."""
    stream = io.BytesIO()
    with tarfile.open(fileobj=stream, mode="w") as archive:
        for name, content in sorted(files.items()):
            entry = tarfile.TarInfo(f"package/{name}")
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return gzip.compress(stream.getvalue(), mtime=0)


def playground(files: dict[str, bytes]) -> str:
    """One file that holds the package and `en`, as a page opened from disk may load no other."""
    page, style, program = (
        (WEB / "playground" / name).read_text(encoding="utf-8")
        for name in ("page.html", "page.css", "page.js")
    )
    modules = f"{files['built.js'].decode()}{files['index.js'].decode()}{{\n{program}}}\n"
    script = re.sub(r"^import .*\n", "", modules, flags=re.MULTILINE)
    return Template(page).substitute(
        style=style,
        script=script,
        style_hash=_policy_hash(style),
        script_hash=_policy_hash(script),
        sources=html.escape(files[SOURCES].decode()),
        small_model=_packed(files["en-small.fst"]),
        full_model=_packed(bytes(bundled_image("en"))),
    )


def _packed(model: bytes) -> str:
    return b64encode(gzip.compress(model, 6, mtime=0)).decode()


def _policy_hash(text: str) -> str:
    return "sha256-" + b64encode(hashlib.sha256(text.encode()).digest()).decode()


def build(folder: Path) -> tuple[Path, Path]:
    """Returns the paths of the package and the playground."""
    files = package_files(compile_runtime())
    folder.mkdir(parents=True, exist_ok=True)
    for earlier in folder.glob("fst-tagger-*.tgz"):
        earlier.unlink()
    package, page = folder / f"fst-tagger-{__version__}.tgz", folder / "index.html"
    package.write_bytes(tarball(files))
    page.write_bytes(playground(files).encode())
    return package, page


if __name__ == "__main__":
    for path in build(Path(sys.argv[1]) if sys.argv[1:] else ROOT / "build" / "web"):
        print(f"{path}: {path.stat().st_size:,} bytes")
