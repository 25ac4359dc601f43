"""Normal form, case and shape, under each version of Unicode."""

import subprocess
import sys
import unicodedata
import zlib
from random import Random

import pytest

from fst_tagger.text.characters import NEWEST, OLDEST, VERSIONS, Characters, characters_of
from tests.support import ROOT

OLD, NEW = characters_of(OLDEST), characters_of(NEWEST)


@pytest.mark.parametrize(
    "word, normal",
    [
        *[("n´t", "n't"), ("n`t", "n't"), ("`s", "'s"), ("´s", "'s"), ("dogs`", "dogs'")],
        *[("`", "`"), ("``", "``"), ("``So", "``So"), ("｀ｓ", "'s")],
        *[("de\xadcided", "decided"), ("\u200ea\u200bb\u2060", "ab"), ("❤\ufe0f", "❤")],
        *[("\xad", "\xad"), ("\u200d\ufe0f", "\u200d\ufe0f"), ("e\xad\u0301", "é")],
        *[("ﬁnd", "find"), ("eﬄux", "efflux"), ("Ｂ５２！", "B52!"), ("𝐛𝐨𝐥𝐝", "bold"), ("￥", "¥")],
        *[("e\u2011mail", "e-mail"), ("−1", "-1"), ("…", "..."), ("x²½™", "x²½™")],
    ],
)
def test_only_the_newest_version_folds(word, normal):
    assert NEW.normalize(word) == normal
    assert OLD.normalize(word) == word


@pytest.mark.parametrize(
    "words, new, old",
    [
        ("$ € ₹ ¥ $$ ＄", "currency", "symbol"),
        ("🎉 👍🏽 👩\u200d🔬 🇬🇧 ❤\ufe0f 😀😀 #\ufe0f\u20e3", "emoji", "symbol"),
        ("1\ufe0f\u20e3", "emoji", "number"),
        ("$5", "number", "number"),
        ("$! 🎉! © ` \u200d", "symbol", "symbol"),
        ("ẞ", "upper", "lower"),
    ],
)
def test_shapes(words, new, old):
    assert {(NEW.shape(word), OLD.shape(word)) for word in words.split()} == {(new, old)}


def test_case_follows_the_version():
    assert (NEW.lowercase("ÉẞİΣ\ua7cb"), OLD.lowercase("ÉẞİΣ\ua7cb")) == ("éßiσɤ", "éẞiσ\ua7cb")


@pytest.mark.parametrize("version, checksum", [("3.2", 0xA20AB716), ("18.0", 0xDEE63CC9)])
def test_a_released_versions_tables_never_change(version, checksum):
    assert zlib.crc32(repr(list(characters_of(version).tables)).encode()) == checksum


@pytest.mark.parametrize("characters, database", [(OLD, unicodedata.ucd_3_2_0), (NEW, unicodedata)])
def test_the_normal_form_is_pythons_nfc_where_nothing_is_folded(characters, database):
    codes = {*characters.tables.compositions, *range(0x300, 0x34F), *range(0x1100, 0x1200, 7)}
    pool = [chr(code) for code in sorted(codes | {0xAC00, 0xAC01})]
    pool = [x for x in pool if database.category(x) != "Cn" and characters.normalize(x) == x]
    marks, random = [x for x in pool if database.combining(x)], Random(0)
    for _ in range(5000):
        word = "".join(random.choice(random.choice((pool, marks))) for _ in range(4))
        expected = database.normalize("NFC", word)
        assert characters.normalize(database.normalize("NFD", word)) == expected, ascii(word)


@pytest.mark.parametrize("version", VERSIONS)
def test_a_normal_word_is_its_own_normal_form(version):
    characters = characters_of(version)
    for changed in map(chr, characters.tables.decompositions[::5]):
        for normal in map(characters.normalize, (changed, f"a{changed}\u0301", f"`{changed}s")):
            assert characters.normalize(normal) == normal


@pytest.mark.parametrize("version", VERSIONS)
def test_what_is_known_of_ascii_is_what_the_tables_say(version):
    pinned = characters_of(version)
    plain = Characters(version, pinned.shapes, lambda: pinned.tables, {})
    assert all(plain.category(chr(code)) == pinned.category(chr(code)) for code in range(128))


def test_ascii_needs_no_tables():
    code = """if True:
        import sys
        from fst_tagger.text.characters import NEWEST, characters_of
        sys.addaudithook(lambda event, details: event == "open" and print("opened"))
        new = characters_of(NEWEST)
        print(new.normalize("n`t"), new.shape("$"), new.lowercase("A"))
        new.shape("\\xe9")
    """
    output = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True)
    assert output.split()[:4] == ["n't", "currency", "a", "opened"]
