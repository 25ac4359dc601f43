"""Put results into the docs, between the marks `<!-- NAME -->` and `<!-- end -->`."""

import re

from recipes.data import ROOT


def table(header, rows):
    lines = header, ["---"] * len(header), *rows
    return "\n".join("| " + " | ".join(map(str, cells)) + " |" for cells in lines)


def publish(page, name, text):
    print(f"\n{text}", flush=True)
    path = ROOT / page
    marks = re.compile(f"(<!-- {name} -->\n).*?(<!-- end -->)", re.DOTALL)
    before = path.read_text(encoding="utf-8")
    changed, count = marks.subn(lambda m: f"{m[1]}\n{text}\n\n{m[2]}", before)
    if count != 1:
        raise SystemExit(f"{page} has no place for `{name}`")
    path.write_text(changed, encoding="utf-8")
