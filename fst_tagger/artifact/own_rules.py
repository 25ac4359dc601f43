"""Add own rules to a finished artifact, or take them out. Its fingerprint stays the model's."""

from __future__ import annotations

from fst_tagger.artifact.directory import Stored, write_sections
from fst_tagger.artifact.header import FINGERPRINT, damaged
from fst_tagger.artifact.image import OwnRules
from fst_tagger.artifact.parts import stored_sections


def replacing_own_rules(data: bytes | memoryview, own: OwnRules | None, path: str | None) -> bytes:
    try:
        sections = {
            name: section.checked()  # or a new checksum would hide damage
            for name, section in stored_sections(data, path).items()
            if not name.startswith("own_rules.")
        }
    except ValueError as error:
        raise damaged(str(error), path) from None
    for name, values in own._asdict().items() if own else ():
        sections[f"own_rules.{name}"] = Stored(bytes(values), 1)
    return write_sections(sections, bytes(data[FINGERPRINT]))
