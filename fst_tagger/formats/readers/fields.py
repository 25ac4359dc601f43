"""Find the field that a user names, and name the ones that we add."""

from __future__ import annotations

from fst_tagger.errors import TaggerError
from fst_tagger.formats.files.decoding import warn

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Collection, Container


def find_field(field: str, names: Collection[str]) -> str | None:
    """If no name is the field, letter case and the spaces around a name do not count."""
    if field in names:
        return field
    return next((name for name in names if name.strip().lower() == field.strip().lower()), None)


def no_such_field(field: str, names: Collection[str], path: str) -> TaggerError:
    listed = ", ".join(name[:40] for name in list(names)[:20])
    return TaggerError(f"there is no field `{field}`; choose one of: {listed}", path)


def free_name(wanted: str, taken: Container[str], field: str, path: str) -> str:
    """The user's fields keep their names, and ours give way."""
    name = wanted
    while name in taken:
        name = f"{field}_{name}"
    if name != wanted:
        warn(f"the field `{wanted}` stays as it is, and the new one is `{name}`", path)
    return name
