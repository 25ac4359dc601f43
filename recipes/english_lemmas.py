"""The lemmas of `en`: those of the treebank, and those of every form of WordNet's words.

`train`'s own learner gets both, so its endings and their choices fit the whole dictionary.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache

from fst_tagger.formats.readers.conllu import column_of
from fst_tagger.formats.sentence import Sentence
from fst_tagger.grammar.model import Entry, Grammar, Settings
from fst_tagger.grammar.morphology import Key, Table
from fst_tagger.learn.characters import CHARACTERS
from fst_tagger.learn.lemmas import Token, learn_lemmas, without_idle_choices
from fst_tagger.learn.morphology import word_classes
from fst_tagger.reference_morphology import lemma, longest_ending
from recipes import wordnet
from recipes.data import ROOT
from recipes.inflection import PAST, compare, inflect

Lexicon = Mapping[str, Entry]
_PAST_TAGS = "VBD", "VBN"
# For each of WordNet's classes, the tag of its lemmas and those of their other forms.
_TAGS = {
    "noun": ("NN", "NNS"),
    "verb": ("VB", *_PAST_TAGS, "VBG", "VBZ"),
    "adj": ("JJ", "JJR", "JJS", "RBR", "RBS"),
}
_CLASSES = {tag: name for name, tags in _TAGS.items() for tag in tags}
_PLURALS = ("o", "oes"), ("sis", "ses"), ("man", "men")  # besides the regular one
_PREFIXES = "co de fore inter mis off out over pre re un under up".split()
# One or two syllables, and no suffix that takes "more".
_CAN_BE_COMPARED = re.compile(
    "(?!.{3,}(ed|ing|al|ic|ous|ful|less|ish|ive|ate|ine|oid|like|an|ar|ose)$)"
    "(un)?([^aeiouy]*[aeiouy]+){1,2}[^aeiouy]*e?"
)
_MARKS = {("Lemma=have", tag): "have" for tag in ("MD", "VBZ")}  # features-last.rules sets them


def english_lemmas(corpus: Sequence[Sentence], lexicon: Lexicon) -> Table:
    forms = _dictionary(lexicon)
    tokens = list(_trusted(corpus, forms))
    seen = {(word, tag) for word, tag, _ in tokens}
    tokens += [(*key, stem) for key, stem in forms.items() if key not in seen]
    short_verbs = (key for key in forms if _CLASSES[key[1]] == "verb" and len(key[0]) < 8)
    last_parts = [("-" + word, tag, forms[word, tag]) for word, tag in short_verbs]
    learned = learn_lemmas(tokens, lexicon, word_classes(corpus) | _CLASSES, last_parts)
    # Under other tags, the treebank's misspellings would pass for inflections.
    choices = {key: x for key, x in learned.other_choices.items() if key[1] in _CLASSES}
    table = _without_idle_stems(replace(learned, other_choices=choices), tokens)
    stems = table.stems | _possible_verbs(table, forms, lexicon)
    table = replace(table, stems=stems, endings={**_drawn_out(), **table.endings}, marks=_MARKS)

    wanted = _uninflected(table, lexicon) | _under_prefixes() | _mistagged(forms)
    wanted |= _names(lexicon) | _with_capitals(lexicon)
    # A new stem must not take a known form from its lemma, as the noun "stole" would.
    wanted |= forms
    wanted |= {(word, tag): stem for word, tag, stem in written("abbreviations.txt")}
    by_learned, by_table = _lemmatizer(learned), _lemmatizer(table)
    wanted |= {key: by_learned(*key) for key in seen}
    wanted |= {(word.lower(), "JJ"): word for word in sorted(_proper_adjectives())}
    wanted |= {(word, "JJ"): word for word in _proper_adjectives() if (word, "JJ") in table.words}
    wanted |= {(word, tag): stem for word, tag, stem in written("irregular.txt")}
    added = {key: stem for key, stem in wanted.items() if by_table(*key) != stem}
    return without_idle_choices(replace(table, words={**table.words, **added}))


def written(name: str) -> Iterator[Token]:
    """A line has tags, and then lemmas, each with its forms or else its own form."""
    with open(ROOT / "recipes" / name, encoding="utf-8") as stream:
        for line in (line for line in stream if not line.startswith("#")):
            tags, _, groups = line.partition(":")
            for stem, *forms in map(str.split, groups.split(",")):
                yield from ((x, tag, stem) for x in forms or [stem] for tag in tags.split())


def _lemmatizer(table: Table) -> Callable[[str, str], str]:
    grammar = Grammar(Settings(unicode=CHARACTERS.version), lemmas=table)
    return lambda word, tag: lemma(grammar, word, tag)[0]


def _dictionary(lexicon: Lexicon) -> dict[Key, str]:
    """The lemma of each form. Where several words have a form in common, the last one wins."""
    forms: dict[Key, str] = {}
    for name, (own_tag, *tags) in _TAGS.items():
        uses = wordnet.uses(name)
        stems = sorted(filter(str.islower, wordnet.words(name)))
        stems.sort(key=lambda x: (uses[x], x in lexicon and own_tag in lexicon[x].tags))
        irregular = defaultdict(list)
        for form, stem in wordnet.irregular_forms(name):
            irregular[stem].append(form)
        new = _new_verbs(lexicon, stems) if name == "verb" else _new_words(lexicon, own_tag)
        if name == "noun":  # "scabies" is its own lemma, for want of a "scaby"
            forms |= {(x, "NNS"): x for x in stems if x.endswith("s")}
            new = {x for x in new if not uses[x + "s"]}  # or "lens" would be a plural
        for stem in [*sorted(new), *stems]:
            forms |= {(x, tag): stem for tag in tags for x in _forms(stem, tag, irregular[stem])}
            forms[stem, own_tag] = stem
    forms |= {(x, tag): verb for verb, past in PAST.items() for x in past for tag in _PAST_TAGS}
    return forms | {(x, tag): stem for x, tag, stem in written("irregular.txt") if tag in _CLASSES}


def _new_words(lexicon: Lexicon, tag: str) -> set[str]:
    """Such as "hoodie", which WordNet is too old for."""
    return {x for x, entry in lexicon.items() if entry.tags[0] == tag and _is_bare(x)}


def _new_verbs(lexicon: Lexicon, old: Sequence[str]) -> set[str]:
    """Such as "scope", a noun that explains the lexicon's "scoped" as no old verb does."""
    tags = "VBN", "VBG"
    explained = {inflect(verb, tag) for verb in old for tag in tags}
    explained.update(form for form, _ in wordnet.irregular_forms("verb"))
    listed = {x for x, entry in lexicon.items() if {*tags, "VBD"} & {*entry.tags}} - explained
    nouns = filter(_is_bare, wordnet.words("noun") | _new_words(lexicon, "NN"))
    verbs = {noun for noun in nouns if any(inflect(noun, tag) in listed for tag in tags)}
    return verbs | _new_words(lexicon, "VB")


def _is_bare(word: str) -> bool:
    return bool(re.fullmatch("[a-z]{3,}(?<!ed)(?<!ing)(?<![^aisu]s)", word))


def _forms(stem: str, tag: str, irregular: Sequence[str]) -> list[str]:
    if tag == "NNS":
        others = (stem.removesuffix(old) + new for old, new in _PLURALS if stem.endswith(old))
        return [*irregular, inflect(stem, tag), *others]
    ending = {"VBG": "ing", "VBZ": "s", "JJR": "er", "RBR": "er", "JJS": "st", "RBS": "st"}.get(tag)
    if ending:
        found = [form for form in irregular if form.endswith(ending)]
    else:
        found = [form for form in irregular if not form.endswith(("ing", "s"))]
    if _CLASSES[tag] == "adj":
        return found or [compare(stem, tag)] * bool(_CAN_BE_COMPARED.fullmatch(stem))
    # WordNet has "travelled" and "dreamt", and leaves "traveled" and "dreamed" to its rules.
    return [*found, inflect(stem, tag)]


def _trusted(corpus: Sequence[Sentence], forms: Mapping[Key, str]) -> Iterator[Token]:
    """The dictionary beats a slip: "staring" typed for *starring*, or a lemma that is no word."""
    stems = {(stem, _CLASSES[tag]) for (_, tag), stem in forms.items()}
    tokens: Counter[Token] = Counter()
    for each in corpus:
        words = map(CHARACTERS.normalize, each.words)
        columns = each.tags or (), column_of(each, "LEMMA"), column_of(each, "FEATS")
        for word, tag, stem, features in zip(words, *columns, strict=True):
            right = forms.get((word.lower(), tag))
            is_word = right is not None and right in wordnet.words(_CLASSES[tag])
            if stem != "_" and not (is_word and "Typo=Yes" in features):
                tokens[word, tag, stem] += 1
    for (word, tag, stem), count in tokens.items():
        right = forms.get((word.lower(), tag), stem)
        is_sound = stem.lower() in (right, word.lower()) or (stem, _CLASSES.get(tag)) in stems
        yield from [(word, tag, stem if is_sound or count > 1 else right)] * count


def _without_idle_stems(table: Table, tokens: Sequence[Token]) -> Table:
    """Most words get their lemma by an ending's first choice, and need no stem.

    Those of verbs stay, for the spellings that the dictionary lacks, such as "focussed".
    """
    contests = []
    for word, tag in {(x, its) for form, its, _ in tokens for x in (form, form.lower())}:
        if (word, tag) not in table.words and (end := longest_ending(table, word, tag)) is not None:
            stems = [(word.removesuffix(end) + new, tag) for new in table.choices(end, tag)]
            if stems[1:] and not table.stems.isdisjoint(stems):
                contests.append((next(x for x in stems if x in table.stems), stems))
    kept = {winner for winner, stems in contests if winner != stems[0]}
    kept |= {(stem, tag) for stem, tag in table.stems if _CLASSES.get(tag) == "verb"}
    while more := {winner for winner, stems in contests if not kept.isdisjoint(stems)} - kept:
        kept |= more
    return replace(table, stems=frozenset(kept))


def _possible_verbs(table: Table, forms: Mapping[Key, str], lexicon: Lexicon) -> set[Key]:
    """Stems for forms that no dictionary has: "refiled" has a prefix, and "aliased" is a noun's."""
    by_table, stems = _lemmatizer(table), set()
    common = (x for x in wordnet.words("verb") if x in lexicon or wordnet.uses("verb")[x])
    verbs = {prefix + verb for verb in common for prefix in ("de", "pre", "re", "un")}
    others = (wordnet.words("noun") | wordnet.words("adj")) & lexicon.keys()
    for stem in filter(_is_bare, verbs | others):
        bases = stem.removesuffix("e"), stem + stem[-1]
        if not any(
            (base + "ed", "VBN") in forms or (base + "ing", "VBG") in forms for base in bases
        ):
            wrong = (x for x in (*_PAST_TAGS, "VBG") if by_table(inflect(stem, x), x) != stem)
            stems.update((stem, tag) for tag in wrong)
    return stems


def _uninflected(table: Table, lexicon: Lexicon) -> dict[Key, str]:
    """A word is its own lemma if its ending would leave no word, as "lightning" would as a verb."""
    by_table = _lemmatizer(table)
    words = frozenset().union(*map(wordnet.words, _TAGS))
    keys = [(x, "NNS") for x in wordnet.words("noun") if x.endswith(("a", "i")) and x in lexicon]
    for tags, ending in (_PAST_TAGS, "ed"), (("VBG",), "ing"), (("JJR",), "er"), (("JJS",), "est"):
        keys += [(x, tag) for x in words & lexicon.keys() if x.endswith(ending) for tag in tags]
    lemmas = {key: by_table(*key) for key in keys if key[0].islower()}
    return {key: key[0] for key, x in lemmas.items() if x not in words and x not in lexicon}


def _mistagged(forms: Mapping[Key, str]) -> dict[Key, str]:
    """The tagger may take a rare past tense, such as "forsook", for a present one."""
    past = {x: stem for (x, tag), stem in forms.items() if tag == "VBD" and not x.endswith("ed")}
    return {(x, tag): past[x] for x in past if (x, "VB") not in forms for tag in ("VB", "VBP")}


def _under_prefixes() -> dict[Key, str]:
    """Endings cover "retook", but "refed" looks regular."""
    past = {x: verb for verb, each in PAST.items() for x in each}
    return {
        (prefix + form, tag): prefix + verb
        for form, verb in past.items()
        for prefix in _PREFIXES
        for tag in _PAST_TAGS
    }


def _names(lexicon: Lexicon) -> dict[Key, str]:
    """The lemma of "chicago" is Chicago, and so is that of "CHICAGO"."""
    names = (word for word, entry in lexicon.items() if entry.tags[0] == "NNP")
    titles = [x for x in names if x.istitle() and x.isalpha() and len(x) > 2]
    shouted = (x for x in titles if len(x) > 4 and x in wordnet.words("noun"))
    return {(x.lower(), "NNP"): x for x in titles} | {(x.upper(), "NNP"): x for x in shouted}


def _with_capitals(lexicon: Lexicon) -> dict[Key, str]:
    """A "Kenyan" keeps the capital as a noun too, and "Gothic" although "gothic" is a word."""
    found = {}
    for word, entry in lexicon.items():
        if not word.istitle():
            continue
        if word in wordnet.words("adj") and entry.tags[0] == "JJ":
            found[word, "JJ"] = word
        for stem, tag in (word, "NN"), (word.removesuffix("s"), "NNS"):
            if stem in _proper_adjectives() and stem.lower() not in wordnet.words("noun"):
                found[word, tag] = stem
    return found


def _drawn_out() -> dict[Key, str]:
    """The endings of "sooo" and "wayyyy"."""
    runs = (letter * count for letter in "aeosyz" for count in range(3, 9))
    return {(run, tag): run[0] for run in runs for tag in ("JJ", "RB", "UH")}


@cache
def _proper_adjectives() -> frozenset[str]:
    adjectives = wordnet.words("adj")
    return frozenset(word for word in adjectives if word.lower() not in adjectives)
