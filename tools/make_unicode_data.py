"""Write the package's Unicode data: the tables of each version, and the splitter's stand-ins.

Usage: pip install unicodedata2==18.0.0 regex==2026.12.10; python -m tools.make_unicode_data

Grammars pin a version, so a released version's tables never change. Add another version instead.
"""

import textwrap
import unicodedata
from pathlib import Path

import regex
import unicodedata2

from fst_tagger.text import characters as c
from fst_tagger.text import outline as o
from fst_tagger.text.shared_data import shared_path
from fst_tagger.text.unicode_data import COMBINING_SHIFT, UnicodeTables, tables_path

ALL = "".join(map(chr, range(0x110000)))
NOTICE = (
    "Written by tools/make_unicode_data.py from Unicode {}, (c) Unicode, Inc., Unicode License v3."
)
CATEGORIES = {
    **{"Ll": c.LOWER, "Lu": c.UPPER, "Lt": c.UPPER, "Lm": c.CASELESS, "Lo": c.CASELESS},
    **{"Nd": c.DIGIT, "Mn": c.MARK, "Mc": c.MARK, "Me": c.MARK},
    **{"Zs": c.SPACE, "Zl": c.SPACE, "Zp": c.SPACE},
}
CONTROL_SPACES = "\t\n\v\f\r\x85"
QUOTES = {**dict.fromkeys("‘’‚‛ʼ", "'"), **dict.fromkeys("“”„‟«»", '"')}


def having(expression):
    return set(regex.findall(expression, ALL))


class Oldest:
    """Unicode 3.2, which every Python carries unchanged."""

    version, database, quotes = c.OLDEST, unicodedata.ucd_3_2_0, QUOTES
    SYMBOL_BLOCKS = ((0x2000, 0x2BFF), (0x2E00, 0x2E7F), (0x1F000, 0x1FFFF))
    characters = ALL[:0x30001]  # the last stands for all that follow

    def category(self, character):
        name, code = self.database.category(character), ord(character)
        if character in CONTROL_SPACES + "\ufeff":
            return c.SPACE
        if name == "Cn" and code < 0x30000:
            # Later versions added symbols and emoji in these blocks, and mostly letters elsewhere.
            is_symbol = any(low <= code <= high for low, high in self.SYMBOL_BLOCKS)
            return c.SYMBOL if is_symbol else c.CASELESS
        return CATEGORIES.get(name, c.SYMBOL)

    def small(self, capital):
        return capital.lower()[0]

    def parts(self, character):
        return self.database.normalize("NFD", character)


class Newest:
    version, database, quotes, characters = c.NEWEST, unicodedata2, {}, ALL
    FOLDS = {
        **QUOTES,
        **dict.fromkeys("´′‹›", "'"),
        **dict.fromkeys("\u2010\u2011\u2043\u2212", "-"),
        **{"″": '"', "…": "...", "\u2024": ".", "。": ".", "、": ","},
    }
    # Other compatibility forms, such as ² and ½, mean more than their plain characters do.
    MERE_FORMS = {"<wide>", "<narrow>", "<small>", "<font>", "<noBreak>"}
    LETTER_FORMS = {"<compat>", "<initial>", "<medial>", "<final>", "<isolated>"}
    JAMO = range(0x3131, 0x318F)  # written alone, and folded they would join into syllables

    def __init__(self):
        assert self.database.unidata_version.startswith(self.version)
        unassigned = {each for each in ALL if self.database.category(each) == "Cn"}
        assert having(r"\p{Cn}") == unassigned, "regex has another version of Unicode"
        self.invisible = having(r"\p{Default_Ignorable_Code_Point}") - unassigned
        self.pictographs = having(r"[\p{Extended_Pictographic}\p{Emoji_Modifier}\p{RI}]")
        self.pictographs -= set("©®™")
        self.small_letters = "".join(sorted(having(r"\p{Ll}")))

    def category(self, character):
        name = self.database.category(character)
        if character in self.pictographs:
            return c.PICTOGRAPH
        if character in self.invisible:
            return c.MARK
        if character in CONTROL_SPACES:
            return c.SPACE
        if name == "Sc":
            return c.CURRENCY
        return {"`": c.GRAVE, "\u20e3": c.KEYCAP}.get(character, CATEGORIES.get(name, c.SYMBOL))

    def small(self, capital):
        """unicodedata2 has no case mappings, and Python lacks those of the newest letters."""
        if capital.lower() != capital:
            return capital.lower()[0]
        match = regex.search(f"(?i){capital}", self.small_letters)
        return match[0] if match else capital

    def parts(self, character):
        return "".join(map(self.folded, self.database.normalize("NFD", character)))

    def folded(self, character):
        if character in self.invisible:
            return ""
        if character in self.FOLDS:
            return self.FOLDS[character]
        form, *codes = self.database.decomposition(character).split() or [""]
        if not codes or character in self.pictographs or ord(character) in self.JAMO:
            return character
        name = self.database.category(character)
        is_letter = name in ("Ll", "Lu", "Lt", "Lo", "Nl") and "0020" not in codes
        if form in self.MERE_FORMS or (form in self.LETTER_FORMS and is_letter):
            parts = "".join(self.parts(chr(int(code, 16))) for code in codes)
            return parts if len(parts) <= 4 else character
        return character


def tables_of(source):
    tables = UnicodeTables([], [], [], [], [], [])
    database, compositions = source.database, []
    for code, character in enumerate(source.characters):
        category = source.category(character)
        both = category | database.combining(character) << COMBINING_SHIFT
        if tables.properties[-1:] != [both]:
            tables.range_starts.append(code)
            tables.properties.append(both)
        if category == c.UPPER and source.category(small := source.small(character)) == c.LOWER:
            tables.lowercase.extend((code, ord(small)))
        if character in source.quotes:
            tables.quotes.extend((code, ord(source.quotes[character])))
        if not 0xAC00 <= code < 0xD7A4 and (parts := source.parts(character)) != character:
            tables.decompositions.extend((code, *map(ord, parts.ljust(4, "\0"))))
            pair = database.decomposition(character).split()
            if len(pair) == 2 and pair[0][0] != "<":
                if database.normalize("NFC", character) == character:
                    compositions.append((int(pair[0], 16), int(pair[1], 16), code))
    tables.compositions.extend(code for record in sorted(compositions) for code in record)
    return tables


def write_tables(source):
    parts = [f"# {NOTICE.format(source.version)}"]
    for name, numbers in tables_of(source)._asdict().items():
        parts += f"[{name}]", *textwrap.wrap(" ".join(f"{n:x}" for n in numbers), 100)
    Path(tables_path(source.version)).write_text("\n".join(parts) + "\n", newline="\n")


STAND_INS = {
    **dict.fromkeys("«‹“„‟", o.OPEN),
    **dict.fromkeys("»›”", o.CLOSE),
    **dict.fromkeys("‘‚‛", "`"),
    **dict.fromkeys("‒–—―", o.DASH),
    **dict.fromkeys("•‣", "*"),
    **dict.fromkeys("。｡", "!"),  # a period would join the words on its two sides
    **dict.fromkeys(map(chr, range(0x1F1E6, 0x1F200)), o.FLAG),
    **dict.fromkeys(map(chr, range(0x1F3FB, 0x1F400)), o.TONE),
    **{"…": o.DOTS, "\u200b": o.ZERO_WIDTH, "\u200d": o.JOINER, "\ufeff": " "},
}
STAND_INS_BY_CATEGORY = {
    **{c.LOWER: o.LETTER, c.CASELESS: o.LETTER, c.UPPER: o.CAPITAL, c.DIGIT: "1"},
    **{c.MARK: o.MARK, c.KEYCAP: o.KEYCAP, c.SPACE: " "},
}


def stand_in(source, character):
    if character in STAND_INS:
        return STAND_INS[character]
    parts = source.parts(character) or character
    if len(parts) == 1 and parts.isascii():
        return parts
    shown = parts[0] if parts.isalpha() else character
    return STAND_INS_BY_CATEGORY.get(source.category(shown), o.OTHER)


def write_stand_ins(source):
    entries, last = [], None
    for code in range(0x80, len(ALL)):
        if (shown := stand_in(source, ALL[code])) != last:
            entries.append(f"0x{code:X}{ord(shown):02X},")
            last = shown
    comment = (
        f"/* {NOTICE.format(source.version)}\n"
        " * The first code point of each range, then a byte that stands for it in an outline. */"
    )
    lines = [comment, *textwrap.wrap(" ".join(entries), 100)]
    Path(shared_path("stand_ins.h")).write_text("\n".join(lines) + "\n", newline="\n")


if __name__ == "__main__":
    newest = Newest()
    write_tables(Oldest())
    write_tables(newest)
    write_stand_ins(newest)
