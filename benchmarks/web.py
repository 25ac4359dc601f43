"""The npm package: its size, and its speed in Node beside wink-nlp's. It needs npm.

Usage: python -m benchmarks.web
"""

import json
import lzma
import shutil
import subprocess
import tarfile
import tempfile
from pathlib import Path
from statistics import median

from benchmarks.pages import publish, table
from recipes import data
from web.build import build

PEERS = "wink-nlp@2.4.0", "wink-eng-lite-web-model@1.8.1"
SOURCES = "fiction-lewis", "forum-stackexchange-meta", "news-wikinews"
BYTES = 10_000_000  # a megabyte for each round of web.mjs


def text():
    paths = (data.DATA / "text" / f"{name}.txt.xz" for name in SOURCES)
    each = (lzma.decompress(path.read_bytes()) for path in paths)
    return b"".join(each)[:BYTES].rpartition(b"\n")[0]


def speeds(package, folder):
    subprocess.run(["npm", "install", "--silent", "--prefix", folder, package, *PEERS], check=True)
    script = shutil.copy(Path(__file__).with_suffix(".mjs"), folder)
    (folder / "text.txt").write_bytes(text())
    rounds = json.loads(subprocess.check_output(["node", script, folder / "text.txt"]))
    rows = []
    for call, each in rounds.items():
        ours, theirs = median(each["tagText"]), median(each["wink-nlp"])
        rows.append([call, f"{ours / 1e6:.1f}", f"{theirs / 1e6:.2f}", f"{ours / theirs:.0f}"])
    return table(["Text in one call", "`tagText`", "`wink-nlp`", "Times as fast"], rows)


def sizes(package):
    with tarfile.open(package) as archive:
        installed = sum(each.size for each in archive)
    packed = package.stat().st_size
    return f"The package is {packed / 1e3:.0f} KB, and {installed / 1e3:.0f} KB once installed."


def main():
    with tempfile.TemporaryDirectory() as name:
        package, _ = build(folder := Path(name))
        node = subprocess.check_output(["node", "--version"], text=True).strip()
        results = f"Million tokens a second of CPU time, in Node {node}:", speeds(package, folder)
        publish("docs/using/web.md", "web", "\n\n".join([*results, sizes(package)]))


if __name__ == "__main__":
    main()
