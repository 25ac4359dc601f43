"""The plain tagger that defines the right answer: one rule at a time, as the definition reads.

It shares no matching code with the compiler or the runtime.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Mapping, Sequence

from fst_tagger.formats.analyses import is_absence, items_of, tag_of, with_features
from fst_tagger.grammar.attributes import Last, TokenFacts
from fst_tagger.grammar.model import Grammar
from fst_tagger.grammar.rules import EDGE, NOT_YET, Condition, GuesserRule, Rule, ScanRule, WordTest
from fst_tagger.text.characters import PART_SEPARATORS


def tag(grammar: Grammar, words: Sequence[str], given: Sequence[str] | None = None) -> list[str]:
    """The tags of one sentence. A bare rule list starts from the `given` tags."""
    tokens = look_up_all(grammar, words, given)
    return apply_own_rules(grammar, words, tokens, apply_rules(grammar, tokens))


def look_up_all(
    grammar: Grammar,
    words: Sequence[str],
    given: Sequence[str] | None,
    own_words: Mapping[str, str] | None = None,
    fixed: Sequence[str] = (),
) -> list[TokenFacts]:
    """The tokens of one sentence.

    `own_words` has the tags of the user's words, in normal form. `fixed` has a tag for each token
    that the user marked with one, and "" for the others.
    """
    tokens = []
    for i, word in enumerate(words):
        own = fixed[i] if fixed else ""
        if own_words and not own:
            own = own_words.get(normal_form(grammar, word), "")
        if own:
            tokens.append(look_up_own(grammar, word, own))
        else:
            tokens.append(look_up(grammar, word, given[i] if given else ""))
    return scan(grammar, tokens)


def normal_form(grammar: Grammar, word: str) -> str:
    return grammar.settings.characters.normalize(word) if grammar.settings.normalized else word


def look_up(grammar: Grammar, word: str, given: str = "") -> TokenFacts:
    settings, lexicon, word = grammar.settings, grammar.lexicon, normal_form(grammar, word)
    shape, lower = settings.characters.shape(word), settings.characters.lowercase(word)
    if lexicon is None:
        return TokenFacts(word, given, frozenset(), True, "input", shape)
    if word not in lexicon and lower not in grammar.headwords:
        return TokenFacts(word, guess(grammar, word)[-1].new, frozenset(), True, "guesser", shape)

    usual = lexicon[grammar.spellings[lower]]
    if word in lexicon:
        source, entry, more_tags = "lexicon", lexicon[word], frozenset[str]()
    elif settings.borrows_entry:
        source, entry, more_tags = "case", usual, frozenset(settings.case_tags)
    else:
        return TokenFacts(
            word, usual.tags[0], frozenset(), True, "case", shape, lower, usual.tags[0]
        )
    allowed = more_tags.union(entry.tags)
    token = TokenFacts(word, entry.tags[0], allowed, entry.open, source, shape, lower)
    return token._replace(usual=usual.tags[0], shares=entry.shares)


def look_up_own(grammar: Grammar, word: str, tag: str) -> TokenFacts:
    """A word to which the user gives a tag, whatever the grammar says of it."""
    word = normal_form(grammar, word)
    shape = grammar.settings.characters.shape(word)
    return TokenFacts(word, tag, frozenset([tag]), False, "lexicon", shape, usual=tag, own=True)


def scan(grammar: Grammar, tokens: Sequence[TokenFacts]) -> list[TokenFacts]:
    """Tell each token of a sentence what the scans have seen before it."""
    if not grammar.scans:
        return list(tokens)
    last = tuple({rule.scan: NOT_YET for rule in grammar.scans}.items())
    scanned = []
    for token in tokens:
        scanned.append(token._replace(last=last))
        last = scan_past(grammar, last, token)
    return scanned


def scan_past(grammar: Grammar, last: Last, token: TokenFacts) -> Last:
    """The scans' values after one more token."""
    changed = {rule.scan: rule.new for rule in scan_lines(grammar, last, token)}
    return tuple((dict(last) | changed).items())


def scan_lines(grammar: Grammar, last: Last, token: TokenFacts) -> list[ScanRule]:
    """The lines that a token sets off. Of a scan's lines, the first that applies counts."""
    before, applied = dict(last), dict[str, ScanRule]()
    for rule in grammar.scans:
        if rule.scan not in applied and rule.old in (None, before[rule.scan]):
            if all(holds(condition, token, "") for condition in rule.conditions):
                applied[rule.scan] = rule
    return list(applied.values())


def guess(grammar: Grammar, word: str) -> list[GuesserRule]:
    """The guesser rules that change an unknown word's tag, in order."""
    fired = [grammar.guesser[0]]
    for rule in grammar.guesser[1:]:
        current = fired[-1].new
        if rule.old in (None, current) and rule.new != current:
            if all(any(passes(grammar, test, x, word) for x in test.values) for test in rule.tests):
                fired.append(rule)
    return fired


def passes(grammar: Grammar, test: WordTest, x: str, word: str) -> bool:
    def listed(stem: str, start_tag: str | None = None) -> bool:
        entry = (grammar.lexicon or {}).get(stem)
        return entry is not None and start_tag in (None, entry.tags[0])

    match test.name:
        case "prefix":
            return word.startswith(x)
        case "suffix":
            return word.endswith(x)
        case "contains":
            return x in word
        case "without-prefix":
            return word.startswith(x) and listed(word[len(x) :], test.stem_tag)
        case "without-suffix":
            return word.endswith(x) and listed(word[: -len(x)], test.stem_tag)
        case "with-prefix":
            return listed(x + word)
        case "with-suffix":
            return listed(word + x)
        case "after":
            return (x, word) in grammar.bigrams
        case "before":
            return (word, x) in grammar.bigrams
        case "first-part" | "last-part":
            parts = re.split(f"[{re.escape(PART_SEPARATORS)}]", word)
            return len(parts) > 1 and listed(parts[0 if test.name == "first-part" else -1], x)
        case "shape":
            return grammar.settings.characters.shape(word) == x
        case "min-length":
            return len(word) >= int(x)
        case _:
            return re.match(x, word) is not None


def apply_rules(
    grammar: Grammar,
    tokens: Sequence[TokenFacts],
    on_change: Callable[[int, int], object] | None = None,
) -> list[str]:
    """Pass each rule over the sentence. `on_change` gets a rule's index and the token's."""
    tags = [token.start for token in tokens]
    for index, rule in enumerate(grammar.rules):
        changes = rule.changes
        if rule.old is not None and changes.keys().isdisjoint(tags):
            continue
        seen = tags if grammar.settings.immediate else list(tags)
        for i in range(len(tokens)):
            if (rule.old is None or seen[i] in changes) and _applies(
                grammar, rule, tokens, seen, i
            ):
                new = changed(rule, seen[i])
                if on_change and (rule.old is not None or tags[i] != new):
                    on_change(index, i)
                tags[i] = new
    return tags


def changed(rule: Rule, tag: str) -> str:
    """What a tag becomes where the rule fires."""
    return with_features(tag, rule.sets) if rule.sets else rule.new_for(tag)


def apply_own_rules(
    grammar: Grammar,
    words: Sequence[str],
    tokens: Sequence[TokenFacts],
    tags: list[str],
    on_change: Callable[[int, int], object] | None = None,
) -> list[str]:
    """What the own rules give as a bare list over `tags`, except that an own word keeps its tag."""
    if (own := grammar.own_rules) is None:
        return tags
    corrected = apply_rules(own, look_up_all(own, words, tags), on_change)
    return [old if x.own else new for x, old, new in zip(tokens, tags, corrected, strict=True)]


def known_tags(known: Collection[str], before: Sequence[str], after: Sequence[str]) -> list[str]:
    """What k-best rules, lemmas, features and chunks see. A new tag hides nothing from them."""
    return [new if new in known else old for old, new in zip(before, after, strict=True)]


def add_tags(
    grammar: Grammar,
    tokens: Sequence[TokenFacts],
    best: Sequence[str],
    on_change: Callable[[int, int], object] | None = None,
) -> list[list[str]]:
    """Each token's best tag, then those that the k-best rules add."""
    choices = [[tag] for tag in best]
    for index, rule in enumerate(grammar.k_best):
        if rule.old not in best:
            continue
        for i, tags in enumerate(choices):
            if tags[0] == rule.old and rule.new not in tags:
                if _applies(grammar, rule, tokens, best, i):
                    tags.append(rule.new)
                    if on_change:
                        on_change(index, i)
    return choices


def _applies(
    grammar: Grammar, rule: Rule, tokens: Sequence[TokenFacts], tags: Sequence[str], i: int
) -> bool:
    if tokens[i].own:
        return False
    if grammar.settings.restricted and not tokens[i].open and rule.new not in tokens[i].allowed:
        return False
    return all(holds_at(grammar, condition, tokens, tags, i) for condition in rule.conditions)


def holds_at(
    grammar: Grammar, test: Condition, tokens: Sequence[TokenFacts], tags: Sequence[str], i: int
) -> bool:
    """Whether a rule's test holds for the token at `i`."""
    return any(
        holds(test, tokens[i + offset], tags[i + offset])
        if 0 <= i + offset < len(tokens)
        else grammar.settings.visible_edge and EDGE in test.values
        for offset in test.offsets
    )


def holds(condition: Condition, token: TokenFacts, current_tag: str) -> bool:
    """Whether one token passes a condition's test."""
    match condition.attribute:
        case "tag":
            return current_tag in condition.values
        case "word":
            return not token.own and token.word in condition.values
        case "has" | "had":
            analysis = current_tag if condition.attribute == "has" else token.start
            return any(x and all(_has(analysis, part) for part in x) for x in condition.values)
        case "can":
            return any(value in token.allowed for value in condition.values)
        case "share":
            asked = (x[:-1].rpartition(" ") for x in condition.values if isinstance(x, str))
            return any(dict(token.shares).get(tag, 0) >= int(least) for tag, _, least in asked)
        case "suffix":
            return any(isinstance(x, str) and token.word.endswith(x) for x in condition.values)
        case attribute if attribute.startswith("last["):
            return dict(token.last)[attribute[len("last[") : -1]] in condition.values
        case attribute:
            value = getattr(token, attribute)
            return value is not None and value in condition.values


def _has(analysis: str, part: str) -> bool:
    if is_absence(part):
        return not any(item.startswith(part) for item in items_of(analysis))
    return part == tag_of(analysis) or part in items_of(analysis)
