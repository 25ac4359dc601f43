"""Make commands, questions and headlines with their tags: `python -m recipes.generated`.

Raw text has few of these, and teachers often mislabel them. Here the tags are right by
construction. `patterns.txt` says how a sentence may go, and `words.txt` fills its slots from one
topic. Both were written by a language model, so the result counts as model-labelled.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from random import Random
from typing import NamedTuple

from fst_tagger.learn.teachers.examples import Example
from recipes.harvest import harvest_words
from recipes.held_out import case_sentences, letters_of
from recipes.inflection import inflect
from recipes.label_files import label_names, output_folder, read_labels, write_labels

TOKENS = 300_000
# The share of each kind of sentence. The last are near misses, which keep rules from overreaching.
KINDS = {"COMMAND": 24, "QUESTION": 30, "HEADLINE": 10, "STATEMENT": 36}
_UNIVERSAL = {
    tag: universal
    for universal, tags in {
        "ADJ": "JJ JJR JJS",
        "ADP": "IN RP",
        "ADV": "RB RBR WRB",
        "AUX": "MD",
        "CCONJ": "CC",
        "DET": "DT PDT WDT",
        "INTJ": "UH",
        "NOUN": "NN NNS",
        "NUM": "CD",
        "PART": "TO POS",
        "PRON": "PRP PRP$ WP WP$ EX",
        "PROPN": "NNP",
        "PUNCT": ". , : HYPH",
        "VERB": "VB VBD VBG VBN VBP VBZ",
    }.items()
    for tag in tags.split()
}

Definitions = dict[str, list[str]]


class TaggedWord(NamedTuple):
    word: str
    xpos: str
    upos: str


def main() -> None:
    folder = output_folder("Generate tagged English sentences.")
    strong = (x for name in label_names(folder, "*.strong") for x in read_labels(folder, name))
    write_labels(folder, "generated", generate(any_topic=harvest_words(strong)))


def generate(
    tokens: int = TOKENS, seed: int = 0, any_topic: Definitions | None = None
) -> list[Example]:
    """Half of the sentences take their words from `any_topic`, where that has a list."""
    chance = Random(seed)
    patterns = read_definitions("patterns.txt", "|")[""]
    topics = read_definitions("words.txt", None)
    common = patterns | topics.pop("")
    choices = [common | topic for topic in topics.values()]
    seen, examples = case_sentences(), []
    while tokens > 0:
        [kind] = chance.choices(list(KINDS), list(KINDS.values()))
        definitions = chance.choice(choices)
        if any_topic and chance.random() < 0.5:
            definitions = definitions | any_topic
        sentence = list(expand(kind, definitions, chance))
        words, xpos, upos = map(list, zip(*as_typed(sentence, kind, chance), strict=True))
        content = [token.word for token in sentence if token.upos in ("NOUN", "VERB", "ADJ")]
        if letters_of(words) not in seen and len(set(content)) == len(content):
            seen.add(letters_of(words))
            examples.append(Example(words, [xpos, upos]))
            tokens -= len(words)
    return examples


def read_definitions(name: str, separator: str | None) -> dict[str, Definitions]:
    """Each [section]'s lines of `name = choices`. An indented line goes on with the one above."""
    text = (Path(__file__).parent / name).read_text(encoding="utf-8")
    sections: dict[str, Definitions] = {"": {}}
    section = sections[""]
    for line in re.sub(r"\n +", " ", text).splitlines():
        if line.startswith("["):
            section = sections[line.strip("[]")] = {}
        elif line and not line.startswith("#"):
            key, choices = line.split(" = ")
            section[key] = [choice.strip() for choice in choices.split(separator)]
    return sections


def expand(pattern: str, definitions: Definitions, chance: Random) -> Iterator[TaggedWord]:
    for part in pattern.split():
        if "/" in part:
            word, tag, *universal = part.split("/")
            yield TaggedWord(word, tag, universal[0] if universal else _UNIVERSAL[tag])
        elif "." in part:
            slot, tag = part.split(".")
            yield TaggedWord(inflect(chance.choice(definitions[slot]), tag), tag, _UNIVERSAL[tag])
        elif not part.endswith("?") or chance.random() < 0.3:
            yield from expand(chance.choice(definitions[part.rstrip("?")]), definitions, chance)


def as_typed(sentence: list[TaggedWord], kind: str, chance: Random) -> list[TaggedWord]:
    """Choose between "a" and "an", and give the sentence its letter case."""
    words = [token.word for token in sentence]
    for n, following in enumerate(words[1:]):
        if words[n] == "a" and re.match("(?!us|uni|one)[aeiou]|hour", following):
            words[n] = "an"
    if kind == "HEADLINE":
        small = chance.choice([(), ("ADP", "DET", "CCONJ", "PART")])
        capitals = [n == 0 or token.upos not in small for n, token in enumerate(sentence)]
    elif chance.random() < 0.2:
        # As in a search box or a chat.
        words = [word.lower() for word in words]
        if sentence[-1].xpos == "." and chance.random() < 0.7:
            words.pop()
        capitals = [False] * len(words)
    else:
        capitals = [n == 0 for n in range(len(words))]
    return [
        token._replace(word=word[0].upper() + word[1:] if capital and word != "n't" else word)
        for token, word, capital in zip(sentence, words, capitals, strict=False)
    ]


if __name__ == "__main__":
    main()
