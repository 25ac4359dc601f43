"""Learn the table of tokens that are several words: endings first, then what they get wrong."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from os.path import commonprefix

from fst_tagger.grammar.multiwords import Multiwords, is_fit_word
from fst_tagger.learn.characters import CHARACTERS
from fst_tagger.learn.splitter.gold import GoldText
from fst_tagger.limits import MAX_TOKEN_WORDS

Words = tuple[str, ...]
# A token that is mostly one word is listed too if it is this often several, for rules to decide.
_OFTEN = 5
_SHORTEST_STEM, _MOST_CONTEXT, _LONGEST_ENDING = 2, 4, 12
# An ending needs this many different tokens, and this many for each that it gets wrong.
_LEAST_TOKENS, _PER_MISTAKE = 2, 3


def learn_multiwords(gold: GoldText) -> Multiwords:
    uses: dict[str, Counter[Words]] = defaultdict(Counter)
    for token in gold.tokens:
        form = CHARACTERS.normalize(token.written.form)
        words = tuple(map(CHARACTERS.normalize, token.written.words))
        if all(map(is_fit_word, (form, *words))) and len(words) <= MAX_TOKEN_WORDS:
            uses[form][words] += 1
    caseless: dict[str, Counter[Words]] = defaultdict(Counter)
    for form, counts in uses.items():
        for words, count in counts.items():
            caseless[CHARACTERS.lowercase(form)][_lowered(words)] += count
    usual = {form: _usual(counts) for form, counts in caseless.items()}
    endings = _endings(usual)
    tokens = {x: y or (x,) for x, y in usual.items() if _by_ending(endings, x) != y}
    tokens |= dict(_capitalized(tokens, uses))
    return Multiwords(_in_normal_form(tokens), _in_normal_form(endings))


def _in_normal_form(lines: Mapping[str, Words]) -> dict[str, Words]:
    """A slice of a normal form, or that in another case, may not be one."""
    return {key: words for key, words in lines.items() if CHARACTERS.normalize(key) == key}


def _lowered(words: Words) -> Words:
    return tuple(map(CHARACTERS.lowercase, words))


def _usual(counts: Counter[Words]) -> Words:
    words = next((words for words, _ in counts.most_common() if words), ())
    return words if counts[words] >= min(counts[()], _OFTEN) else ()


def _lines_for(form: str, words: Words) -> Iterator[tuple[str, Words]]:
    """The endings that would give a token its words, each with the right side of its line."""
    stem = len(commonprefix([form, words[0]]))
    for cut in range(min(stem, len(form) - 1), max(_SHORTEST_STEM, stem - _MOST_CONTEXT) - 1, -1):
        if len(form) - cut <= _LONGEST_ENDING:
            yield form[cut:], (words[0][cut:], *words[1:])


def _endings(usual: Mapping[str, Words]) -> dict[str, Words]:
    """Shorter endings come first, and a longer one must mend what those leave wrong."""
    fitting: dict[tuple[str, Words], list[str]] = defaultdict(list)
    for form, words in usual.items():
        for line in _lines_for(form, words) if words else ():
            fitting[line].append(form)
    wanted = {ending for ending, _ in fitting}
    having: dict[str, list[str]] = defaultdict(list)
    for form in usual:
        for start in range(max(1, len(form) - _LONGEST_ENDING), len(form)):
            if form[start:] in wanted:
                having[form[start:]].append(form)
    endings: dict[str, Words] = {}
    for line in sorted(fitting, key=lambda x: (len(x[0]), -len(fitting[x]), x)):
        ending, forms = line[0], fitting[line]
        mended = sum(_by_ending(endings, form) != usual[form] for form in forms)
        wrong = len(having[ending]) - len(forms)
        least = _LEAST_TOKENS if ending[0].isalnum() else 1  # `-se` shows itself to be a word
        if ending not in endings and mended >= max(least, _PER_MISTAKE * wrong):
            endings[ending] = line[1]
    return endings


def _by_ending(endings: Mapping[str, Words], form: str) -> Words:
    for start in range(max(1, len(form) - _LONGEST_ENDING), len(form)):
        if line := endings.get(form[start:]):
            return form[:start] + line[0], *line[1:]
    return ()


def _capitalized(
    tokens: Mapping[str, Words], uses: Mapping[str, Counter[Words]]
) -> Iterator[tuple[str, Words]]:
    """`Im -> In dem`, if the corpus passes a token's capital on to its first word."""
    votes = Counter(
        words[0][0].isupper() for x in uses if x[0].isupper() for words in uses[x] if words
    )
    for form, words in tokens.items() if votes[True] >= votes[False] else ():
        capital = form[0].title() + form[1:]
        if words[1:] and capital != form and CHARACTERS.lowercase(capital) == form:
            yield capital, (words[0][0].title() + words[0][1:], *words[1:])
