"""The table of an artifact's sections, which is also the artifact as Python arrays.

Each class is a part, and each of its fields a section, with its item width and its meaning. The
writer and the readers go by these annotations. docs/internals/artifact-format.md explains the
arrays, and shows how to add a part.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Annotated, Any, NamedTuple, TypeAlias

from fst_tagger.artifact.directory import write_sections
from fst_tagger.artifact.header import FINGERPRINT
from fst_tagger.artifact.parts import OPTIONAL, Reader, parts_of, sections_of

U8: TypeAlias = Annotated[Sequence[int], "B"]
U16: TypeAlias = Annotated[Sequence[int], "H"]
U32: TypeAlias = Annotated[Sequence[int], "I"]
U16_OR_32: TypeAlias = Annotated[Sequence[int], "HI"]  # the narrower, if that holds every item
U64: TypeAlias = Annotated[Sequence[int], "Q"]

WITHOUT_PREFIX, WITHOUT_SUFFIX, FIRST_PART, LAST_PART = range(4)
ON_TAGS, MATCHES_EDGE = 1, 2
INLINE_KEY_BYTES = 13
LONG_KEY, NO_KEY = 255, 254
PAGE_ARCS, PAGES, COLUMN_PLACES = 256, 1024, 64


class General(NamedTuple):
    counts: Annotated[U32, "Flags; the counts of automata, stages, forms and suffix classes"]
    about: Annotated[U8, "JSON for `info`, with `words`, `stage_rules` and `credit`"]
    tag_starts: Annotated[U32, "Where each tag's name starts, and where the last one ends"]
    tag_text: Annotated[U8, "The tags' names"]
    kind_table: Annotated[U16, "The kind of an unlisted word, at `base * forms + form`"]
    listed_tags: Annotated[U16, "For each kind, its start tag if it is in the lexicon, else 0"]


class Unicode(NamedTuple):
    range_starts: Annotated[U32, "The first code point of each range of like characters"]
    properties: Annotated[U16, "For each range, `combining class << 8`, plus its category"]
    lowercase: Annotated[U32, "Sorted pairs of a code point and its lower case"]
    quotes: Annotated[U32, "Sorted pairs of a curly quote and its plain one"]
    decompositions: Annotated[U32, "A code point, then four that it decomposes to, or zeros"]
    compositions: Annotated[U32, "Two code points, then their composite"]


class WordTable(NamedTuple):
    seed: Annotated[U64, "One item, which varies the hash"]
    pilots: Annotated[U16, "For each bucket, the number that sends its keys to free slots"]
    slots: Annotated[U64, "Two items a slot: 13 bytes of key, its length, and a 16-bit value"]
    long_keys: Annotated[U8, "Each longer key, after its 32-bit length"]


class GuesserTables(NamedTuple):
    class_starts: Annotated[U32, "The first code point of each range that rules treat alike"]
    classes: Annotated[U16, "The character class of each range"]
    suffix_next: Annotated[U16, "An automaton that reads a word backwards, for its form"]
    suffix_classes: Annotated[U16, "The suffix class of each state of that automaton"]
    shape_masks: Annotated[U64, "A mask for each shape; then the rules that spelling decides"]
    character_masks: Annotated[U64, "A mask for each character class"]
    tag_masks: Annotated[U64, "For each tag, a mask of the rules that would change it"]
    new_tags: Annotated[U16, "Each rule's new tag"]
    probe_starts: Annotated[U32, "Each rule's first probe, and the end of the last rule's"]
    probes: Annotated[U32, "Triples: the cut, the affix's length, and the tag wanted or 0"]


class Automaton(NamedTuple):
    next: Annotated[U16, "The next state, at `state * classes + class`"]
    masks: Annotated[U64, "A mask for each state"]


class Stage(NamedTuple):
    counts: Annotated[U32, "The counts of symbols, states and columns"]
    groups: Annotated[U16, "For each kind, its symbol in the first stage, or else its group"]
    symbols: Annotated[U16, "In a later stage, the symbol at `group * tags + current tag`"]
    places: Annotated[
        U32, "For each symbol, `column << 16`, `page << 6` and its place in that column"
    ]
    segments: Annotated[U16_OR_32, "Arc numbers, counted from a page: each distinct segment, once"]
    arcs: Annotated[U32, "For each arc: `own`, `leader`, `patches`, and `draft` with `prototype`"]
    slots: Annotated[U32, "Rows with gaps, overlaid: `segment << 8`, plus an offset's low byte"]
    prototypes: Annotated[U32, "Whole rows of `segment << 8`"]
    patches: Annotated[U32, "Lists of `distance << 16`, plus a tag; each ends with 0"]


class KBest(NamedTuple):
    rule_starts: Annotated[U32, "For each best tag, its first rule; then the end of the last"]
    rules: Annotated[U32, "Triples: the tag to add, and the start and end of its conditions"]
    conditions: Annotated[U32, "Triples: a bit for each offset, flags, and the start of a set"]
    sets: Annotated[U8, "Bit sets of tags or of kinds"]


class Scans(NamedTuple):
    counts: Annotated[U32, "One item: the count of the register's states"]
    kinds: Annotated[U32, "For each kind, its first variant; then `choice << 16`, plus its move"]
    next: Annotated[U16, "The register's next state, at `move * states + state`"]
    choices: Annotated[U16, "What to add to a first variant, at `choice * states + state`"]


class Patterns(NamedTuple):
    unicode_version: Annotated[U8, "Three numbers: the Unicode that `pattern` rules went by"]


class OwnKinds(NamedTuple):
    table: Annotated[U16, "The kind of a user's own word, at `(tag - 1) * forms + form`"]


class Annotations(NamedTuple):
    counts: Annotated[U32, "One item: flags for lemmas, features, and the other column's tags"]
    starts: Annotated[U32, "Where each string starts, and where the last one ends"]
    text: Annotated[U8, "The strings"]
    edits: Annotated[U32, "Pairs that make a lemma: how many bytes to cut, and a string to add"]
    lowered: Annotated[U16, "For each tag, a bit for each shape whose lemma is in lower case"]
    analyses: Annotated[U32, "Triples of strings: a name, the other column's tag, and features"]
    rules: Annotated[U8, "The artifact of the feature rules, or nothing"]
    of_rule_tags: Annotated[U16, "The analysis that each tag of that artifact stands for"]


class LemmaChoices(NamedTuple):
    starts: Annotated[U32, "For the first edits, where their other choices start; then the end"]
    others: Annotated[U16, "The edits to try if an edit leaves no stem"]
    tag_sets: Annotated[U8, "Bit sets of the tags that a stem is for"]
    marked: Annotated[U32, "For each analysis, 1 plus the string of its mark's lemma, or 0"]


class Chunker(NamedTuple):
    artifact: Annotated[U8, "The artifact of a bare list that labels tagged words"]


class OwnRules(NamedTuple):
    artifact: Annotated[U8, "The artifact of a bare list that corrects the tags"]
    source: Annotated[U8, "JSON: the `name` of the list's file, and its numbered `lines`"]


class Splitter(NamedTuple):
    token_rules: Annotated[U8, "The artifact of a bare list that joins pieces into tokens"]
    sentence_rules: Annotated[U8, "The artifact of a bare list that starts sentences"]
    starts: Annotated[U32, "Where each line of multiword tokens starts, and where the last ends"]
    text: Annotated[U8, "Each line's words, with a space between them. Line 0 is for one word"]
    cuts: Annotated[U8, "For each line, the characters of its ending, or 0 for a whole token"]


class WideKinds(NamedTuple):
    high: Annotated[U16, "The upper 16 bits of each kind of `kind_table`"]


class Fallback(NamedTuple):
    bases: Annotated[U16, "For each kind, the base of its words that `bases` lacks, or 0"]


class Image(NamedTuple):
    """A part that may be None is required if it is there, unless it is marked OPTIONAL."""

    fingerprint: bytes
    general: General
    unicode: Unicode
    words: WordTable
    bases: WordTable
    guesser: GuesserTables
    k_best: KBest
    automata: Sequence[Automaton]
    stages: Sequence[Stage]
    patterns: Annotated[Patterns | None, OPTIONAL] = None
    scans: Scans | None = None
    own_kinds: Annotated[OwnKinds | None, OPTIONAL] = None
    annotations: Annotated[Annotations | None, OPTIONAL] = None
    annotation_keys: Annotated[WordTable | None, OPTIONAL] = None
    chunker: Annotated[Chunker | None, OPTIONAL] = None
    wide_kinds: WideKinds | None = None
    fallback: Fallback | None = None
    own_rules: OwnRules | None = None
    lemma_choices: LemmaChoices | None = None
    splitter: Splitter | None = None
    multiword_tokens: WordTable | None = None
    multiword_endings: WordTable | None = None


def to_bytes(image: Image) -> bytes:
    return write_sections(dict(sections_of(image)), image.fingerprint)


def from_bytes(data: bytes | memoryview, path: str | None = None, optional: bool = True) -> Image:
    """Read a file of either format. Without `optional`, those parts are left unread, as None."""
    reader = Reader(Image, data, path)
    wanted = (name for name, part in parts_of(Image).items() if optional or not part.optional)
    return Image(bytes(data[FINGERPRINT]), **{name: reader.read(name) for name in wanted})


def read_part(data: bytes | memoryview, name: str, path: str | None = None) -> Any:
    """One field of `Image`, such as an optional part that is needed at last."""
    return Reader(Image, data, path).read(name)


def tag_names(image: Image) -> list[str]:
    text, starts = bytes(image.general.tag_text), image.general.tag_starts
    return [decode(text[start:end]) for start, end in zip(starts, starts[1:], strict=False)]


def split_place(place: Any) -> tuple[Any, Any, Any]:
    """A symbol's column, the first arc of its page, and its place in the column. Or arrays."""
    return place >> 16, place // COLUMN_PLACES % PAGES * PAGE_ARCS, place % COLUMN_PLACES


def kind_table(image: Image) -> Sequence[int]:
    """With both halves of each kind."""
    low = image.general.kind_table
    if image.wide_kinds is None or not image.wide_kinds.high:
        return low
    return [high << 16 | each for high, each in zip(image.wide_kinds.high, low, strict=True)]


def encode(word: str) -> bytes:
    """Lone surrogates are encoded like any other character, in both runtimes."""
    return word.encode("utf-8", "surrogatepass")


def decode(key: bytes) -> str:
    return key.decode("utf-8", "surrogatepass")
