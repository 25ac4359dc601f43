"""Import the files that pattern and TextBlob ship, which have Brill's syntax.

Two of pattern's steps look at a word's place, which our lexicon and guesser cannot. They become
the first contextual rules, and an unknown word has a temporary tag such as `NN~` until then.

    NN~ -> VB~ if word[-1] = to                 was the morphology rule `NN to fgoodright VB x`
    * -> DT if can[0] = DT and tag[-1] = EDGE   a first word is looked up in lower case
    NN~ -> NN

For the second, a listed `such DT` gains the entry `Such NNP DT`: what the word is elsewhere, then
what it is at the start of a sentence.
"""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from fst_tagger import reference
from fst_tagger.formats.files.decoding import read_lines
from fst_tagger.grammar.checks import check_grammar, tag_set
from fst_tagger.grammar.importers import brill_syntax
from fst_tagger.grammar.importers.brill import default_tags, warn_of_default_tags
from fst_tagger.grammar.importers.brill_syntax import LEXICAL_TESTS, TEMPLATES, LexicalRule
from fst_tagger.grammar.importers.temporary_tags import unused_mark
from fst_tagger.grammar.model import Entry, Grammar, Settings
from fst_tagger.grammar.rules import EDGE, Condition, GuesserRule, Origin, Rule, WordTest

# The tags of an unknown noun, name and number.
_DEFAULT_TAGS = {"de": ("NN", "NE", "CARDNUM"), "es": ("NCS", "NP", "Z")}
_ENGLISH_TAGS = "NN", "NNP", "CD"
_NEVER_FIRE = ("PREV2WD", "NEXT2WD", "PREV1OR2OR3WD", "NEXT1OR2OR3WD", "WDAND2BFR")
_NEIGHBOURS = {"goodright": -1, "goodleft": 1}
_NUMBER = WordTest("pattern", (r"[-0-9,.:/%$]+$",))
_ALPHABETS = range(0x530)  # Latin, Greek and Cyrillic


def import_pattern(
    contextual: str | os.PathLike[str],
    *,
    lexicon: str | os.PathLike[str],
    lexical: str | os.PathLike[str] | None = None,
    default: Sequence[str] | None = None,
    language: str | None = None,
    encoding: str | None = None,
) -> Grammar:
    """The grammar of a language's context, lexicon and morphology files.

    It applies one rule at a time, as Brill does, where pattern goes one token at a time.
    `default` has the tags of an unknown noun, name and number. `language` gives those where they
    are left out, and is read from a name such as `de-lexicon.txt` where it is left out itself.

    >>> grammar = fst_tagger.import_pattern("CONTEXTUALRULEFILE", lexicon="LEXICON", language="en")
    """
    language = language or os.path.basename(lexicon).partition("-")[0]
    tags = _DEFAULT_TAGS.get(language, _ENGLISH_TAGS) if default is None else default
    noun, name, number = default_tags(tags, "NOUN NAME NUMBER")
    is_german = language == "de" or (noun, name, number) == _DEFAULT_TAGS["de"]
    entries = {
        word: Entry((tag,)) for word, tag, *_ in brill_syntax.read_entries(lexicon, encoding)
    }
    warn_of_default_tags(tags, entries, "NOUN NAME NUMBER", Origin(os.fspath(lexicon)))
    morphology = list(brill_syntax.read_lexical_rules(lexical, encoding)) if lexical else []
    rules = brill_syntax.with_any_tag(_read_context(contextual, encoding))
    grammar = Grammar(Settings(immediate=True, normalized=False), rules, entries)

    guessed = sorted({noun, *(rule.new for rule in morphology)})
    mark = unused_mark({*tag_set(grammar), *guessed, name, number})
    marked = [
        rule._replace(old=rule.old and rule.old + mark, new=rule.new + mark)
        for rule in morphology
        if rule.old is None or rule.old in guessed
    ]
    guesser = (
        GuesserRule(None, noun + mark),
        *(_guesser_rule(rule) for rule in marked if rule.kind not in _NEIGHBOURS),
        GuesserRule(None, number, (_NUMBER,), Origin(comment="a number")),
    )
    if not is_german:
        guesser += (GuesserRule(None, name, (_title_case(),), Origin(comment="title case")),)
    grammar = replace(grammar, guesser=guesser)
    check_grammar(grammar, os.fspath(contextual))
    capitalized = dict(_capitalized(grammar, None if is_german else name))
    unknown = Condition("tag", (0,), tuple(tag + mark for tag in guessed))
    first_rules = (
        *(_neighbour_rule(rule, unknown) for rule in marked if rule.kind in _NEIGHBOURS),
        *_first_word_rules(capitalized.values(), name),
        *(Rule(tag + mark, tag) for tag in guessed),
    )
    return replace(grammar, lexicon=entries | capitalized, rules=first_rules + rules)


def _read_context(path: str | os.PathLike[str], encoding: str | None) -> Iterator[Rule]:
    for origin, fields in brill_syntax.records(read_lines(path, encoding), os.fspath(path)):
        if fields[0].startswith(brill_syntax.COMMENT):
            continue
        fields[2:3] = map(str.upper, fields[2:3])
        if brill_syntax.is_rule(fields):
            del fields[3 + len(TEMPLATES[fields[2]]) :]  # pattern ignores further arguments
        rule = brill_syntax.parse_rule(fields, origin)
        if fields[2] in _NEVER_FIRE:
            brill_syntax.warn(f"left out, because {fields[2]} never fires in pattern", origin)
        else:
            yield rule


def _guesser_rule(rule: LexicalRule) -> GuesserRule:
    test = WordTest(LEXICAL_TESTS[rule.kind], (rule.value,))
    if rule.kind == "char" and len(rule.value) > 1:
        test = WordTest("pattern", (f"(?s).*{re.escape(rule.value)}",))
    return GuesserRule(rule.old, rule.new, (test,), rule.origin)


def _neighbour_rule(rule: LexicalRule, unknown: Condition) -> Rule:
    neighbour = Condition("word", (_NEIGHBOURS[rule.kind],), (rule.value,))
    return Rule(rule.old, rule.new, (neighbour,) if rule.old else (unknown, neighbour), rule.origin)


def _title_case() -> WordTest:
    """As `str.istitle`: each run of cased letters is a capital, then small ones."""
    upper, lower = _characters(str.istitle), _characters(str.islower)
    run, other = f"[{upper}][{lower}]*", f"[^{upper}{lower}]"
    return WordTest("pattern", (rf"{other}*{run}(?:{other}+{run})*{other}*\Z",))


def _characters(holds: Callable[[str], bool]) -> str:
    runs = (list(run) for passes, run in groupby(map(chr, _ALPHABETS), holds) if passes)
    return "".join(f"{run[0]}-{run[-1]}" if run[1:] else run[0] for run in runs)


def _capitalized(grammar: Grammar, name: str | None) -> Iterator[tuple[str, Entry]]:
    """The unlisted words that are listed in lower case, if that gives them another tag."""
    lexicon = grammar.lexicon or {}
    for word, entry in lexicon.items():
        capitalized = word[0].upper() + word[1:]
        if capitalized not in lexicon and capitalized.lower() == word:
            if name and capitalized.istitle():
                guess = name  # as the guesser would find, but much sooner
            else:
                guess = reference.guess(grammar, capitalized)[-1].new
            if guess != entry.tags[0]:
                yield capitalized, Entry((guess, *entry.tags))


def _first_word_rules(entries: Iterable[Entry], name: str) -> Iterator[Rule]:
    """An entry's first tag passes `can` too. It is temporary or `name`, whose rule comes first."""
    origin = Origin(comment="a first word is looked up in lower case")
    for tag in sorted({entry.tags[1] for entry in entries}, key=lambda tag: (tag != name, tag)):
        tests = Condition("can", (0,), (tag,)), Condition("tag", (-1,), (EDGE,))
        yield Rule(None, tag, tests, origin)
