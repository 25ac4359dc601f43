"""Label the English text that the bundled models learn from: `python -m recipes.label_english`.

A fine-tuned encoder labels a random two million tokens, unless the data folder has such labels.
The relay learns from those and from EWT, and labels the rest. Each source gets four files of
word/TAG, whose sentences are in random order:

    SOURCE.strong.xpos.txt  SOURCE.strong.upos.txt    the encoder's labels
    SOURCE.xpos.txt         SOURCE.upos.txt           the relay's

A run that is interrupted goes on where it stopped.
"""

from __future__ import annotations

import sys
from collections.abc import Iterator
from pathlib import Path
from random import Random

from fst_tagger.formats.readers.corpus import read_corpus, stream_corpus
from fst_tagger.learn.teachers.batches import QUICK_BATCH_TOKENS, label_sentences
from fst_tagger.learn.teachers.examples import Example, Teacher, count_tokens
from fst_tagger.learn.teachers.raw_text import read_raw
from fst_tagger.learn.teachers.work import Work
from recipes.data import DATA, ewt
from recipes.held_out import HELD_OUT, case_sentences, letters_of
from recipes.label_files import COLUMNS, output_folder, write_labels

# The second one's pieces ignore letter case, which helps with chat and headlines.
PIECE_ENCODERS = ("FacebookAI/roberta-base", "intfloat/e5-small-v2")

Sources = dict[str, list[list[str]]]


def main() -> None:
    folder = output_folder("Label the English text with both teachers.")
    work, corpus = Work(folder / "work"), read_ewt("train")
    sources = read_sources()
    strong = strong_labels(corpus, sources, work)
    rest = write_strong_labels(folder, sources, strong)

    from fst_tagger.learn.teachers.relay import train_relay

    relay = train_relay(corpus, strong, PIECE_ENCODERS, work, report)
    report(f"scoring the relay: {accuracy(relay, read_ewt('dev'))} on EWT dev")
    for source, sentences in rest.items():
        report(f"labelling: {source}")
        labels = label_sentences(sentences, relay, QUICK_BATCH_TOKENS, work, report)
        write_labels(folder, source, list(labels))


def report(line: str) -> None:
    print(line, file=sys.stderr, flush=True)


def read_ewt(part: str) -> list[Example]:
    columns = [read_corpus(ewt(part), column) for column in COLUMNS]
    return [
        Example(same[0].words, [each.tags or [] for each in same])
        for same in zip(*columns, strict=True)
    ]


def read_sources() -> Sources:
    """A sentence that occurs again, in any source, is dropped."""
    sources: Sources = {}
    seen: set[str] = set()
    cases = case_sentences()
    for path in sorted((DATA / "text").glob("*.txt.xz")):
        source = path.name.removesuffix(".txt.xz")
        if source in HELD_OUT:
            continue
        distinct = {"".join(words): words for words in read_raw(path, lines=True)}
        sources[source] = [
            words
            for text, words in distinct.items()
            if text not in seen and letters_of(words) not in cases
        ]
        seen.update(distinct)
        Random(0).shuffle(sources[source])
    return sources


def strong_labels(corpus: list[Example], sources: Sources, work: Work) -> list[Example]:
    paths = [DATA / "labels" / f"roberta.{column}.txt.xz" for column in COLUMNS]
    if all(path.exists() for path in paths):
        return list(read_labels(paths))
    from fst_tagger.learn.teachers.labelling import DEFAULT_ENCODER, label_sample

    sentences = [words for each in sources.values() for words in each]
    return list(label_sample(corpus, sentences, DEFAULT_ENCODER, work, report).values())


def read_labels(paths: list[Path]) -> Iterator[Example]:
    columns = [stream_corpus(*each, format="tagged") for each in zip(paths, COLUMNS, strict=True)]
    for same in zip(*columns, strict=True):
        tags = [list(map(sys.intern, each.tags or [])) for each in same]
        yield Example(list(map(sys.intern, same[0].words)), tags)


def write_strong_labels(folder: Path, sources: Sources, strong: list[Example]) -> Sources:
    """Give each source its own of these labels, and return the sentences that have none.

    Sentences are matched without their spaces, since the labels may come from another splitter.
    """
    by_text = {"".join(example.words): example for example in strong}
    rest: Sources = {}
    for source, sentences in sources.items():
        found = [by_text.get("".join(words)) for words in sentences]
        write_labels(folder, f"{source}.strong", list(filter(None, found)))
        rest[source] = [words for words, each in zip(sentences, found, strict=True) if not each]
    return rest


def accuracy(teacher: Teacher, gold: list[Example]) -> str:
    answers = teacher.label([example.words for example in gold])
    scores = []
    for n, column in enumerate(COLUMNS):
        right = sum(
            given == wanted
            for answer, example in zip(answers, gold, strict=True)
            for given, wanted in zip(answer[n], example.columns[n], strict=True)
        )
        scores.append(f"{right / count_tokens(gold):.2%} {column}")
    return ", ".join(scores)


if __name__ == "__main__":
    main()
