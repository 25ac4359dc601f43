"""The relay: a small, quick teacher that learns from a slow one's labels, and labels the rest.

It is a two-layer BiLSTM. A word comes in as the frozen vectors of its pieces, which carry what a
pretrained encoder knows of rare words, and as learned vectors for hashed bits of its spelling.
"""

from __future__ import annotations

import zlib
from collections.abc import Sequence
from itertools import accumulate, chain, groupby

import torch
from torch import Tensor, nn

from fst_tagger.learn.teachers.examples import Example, Teacher, count_tokens, tagsets_of
from fst_tagger.learn.teachers.lessons import plan_lessons
from fst_tagger.learn.teachers.network import Network, fit, restore, seeded
from fst_tagger.learn.teachers.pretrained import Pretrained
from fst_tagger.learn.teachers.work import Work, digest
from fst_tagger.progress import Progress

_PIECE_WIDTH, _LAST_PIECE_WIDTH, _SPELLING_WIDTH = 192, 48, 64
_WORD_WIDTH, _STATE_WIDTH = 192, 128
_BUCKETS = 1 << 17
_PASSES, _CORPUS_COPIES, _BATCH_TOKENS = 2, 2, 600
# Raise this when the same inputs come to give another relay.
_VERSION = 1


def train_relay(
    corpus: Sequence[Example],
    labelled: Sequence[Example],
    encoders: Sequence[str],
    work: Work,
    progress: Progress,
) -> Teacher:
    """Learn from a corpus and from a better teacher's labels, over these encoders' pieces."""
    progress("training the relay: reading the word pieces")
    with seeded():
        tables = [PieceTable(Pretrained(encoder)) for encoder in encoders]
        name = "relay-" + digest([_VERSION], (t.fingerprint for t in tables), corpus, labelled)
        relay = Relay(tagsets_of([*corpus, *labelled]), tables)
        if not restore(relay, work, name):
            # The corpus has the last word, when the learning rate is low.
            closing = labelled[:: max(1, count_tokens(labelled) // count_tokens(corpus))]
            passes = [[*labelled, *list(corpus) * _CORPUS_COPIES]] * _PASSES
            passes.append([*closing, *list(corpus) * _CORPUS_COPIES])
            fit(relay, plan_lessons(relay, passes, _BATCH_TOKENS), work, name, progress)
    return Teacher(name, relay.label)


class PieceTable:
    """An encoder's vectors for word pieces, cut down to their principal components."""

    def __init__(self, encoder: Pretrained) -> None:
        self._pieces, self.fingerprint = encoder.pieces, encoder.fingerprint
        table = encoder.model.get_input_embeddings().weight.detach()
        table = table - table.mean(0)
        axes = torch.linalg.eigh(table.T @ table).eigenvectors.flip(1)[:, :_PIECE_WIDTH]
        # An axis may come out with either sign, and saved weights need the same one every time.
        table = table @ (axes * axes.sum(0).sign())
        self._table: Tensor = table / table.std()
        self.width = table.shape[1] + min(table.shape[1], _LAST_PIECE_WIDTH)

    def vectors(self, words: list[str]) -> Tensor:
        """The mean of each word's pieces, beside its last piece, which holds its ending."""
        pieces = self._pieces.cut(words)
        bounds = torch.tensor([0, *accumulate(map(len, pieces))])
        flat = torch.tensor(list(chain.from_iterable(pieces)))
        means = nn.functional.embedding_bag(flat, self._table, bounds[:-1])
        return torch.cat([means, self._table[flat[bounds[1:] - 1], :_LAST_PIECE_WIDTH]], 1)


class Relay(Network):
    def __init__(self, tagsets: list[list[str]], tables: list[PieceTable]) -> None:
        super().__init__(tagsets, 2 * _STATE_WIDTH + _WORD_WIDTH)
        self._tables = tables
        self.spelling = nn.EmbeddingBag(_BUCKETS, _SPELLING_WIDTH, mode="sum", sparse=True)
        nn.init.normal_(self.spelling.weight, std=0.01)
        inputs = sum(table.width for table in self._tables) + _SPELLING_WIDTH
        self.blend = nn.Linear(inputs, _WORD_WIDTH)
        self.context = nn.LSTM(_WORD_WIDTH, _STATE_WIDTH, 2, batch_first=True, bidirectional=True)

    def prepare(self, words: list[str]) -> None:
        self._rows = {word: row for row, word in enumerate(words)}
        self._vectors = torch.cat([table.vectors(words) for table in self._tables], 1)
        self._buckets = torch.tensor([_spelling_buckets(word) for word in words])

    def windows(self, words: list[str]) -> list[slice]:
        return [slice(n, n + _BATCH_TOKENS) for n in range(0, len(words), _BATCH_TOKENS)]

    def batches(self, sentences: Sequence[list[str]], tokens: int) -> list[list[int]]:
        """A batch's sentences are equally long, so that none needs padding."""
        found = []
        by_length = sorted(range(len(sentences)), key=lambda n: len(sentences[n]))
        for length, run in groupby(by_length, key=lambda n: len(sentences[n])):
            members, size = list(run), max(1, tokens // max(length, 6))
            found += [members[start : start + size] for start in range(0, len(members), size)]
        return found

    def read(self, sentences: list[list[str]]) -> Tensor:
        rows = torch.tensor([[self._rows[word] for word in words] for words in sentences])
        # Half the tokens of a batch repeat a word, whose vector is worked out once.
        distinct, places = rows.unique(return_inverse=True)
        buckets = self._buckets[distinct]
        present = self._dropped(torch.ones(buckets.shape), 0.25)
        spelling = self.spelling(buckets, per_sample_weights=present)
        inputs = torch.cat([self._dropped(self._vectors[distinct], 0.1), spelling], 1)
        words = nn.functional.embedding(places, self.blend(inputs).relu())
        words = self._dropped(words, 0.1)
        return torch.cat([self._dropped(self.context(words)[0], 0.1), words], 2).flatten(0, 1)

    def optimizers(self) -> list[torch.optim.Optimizer]:
        dense = [each for each in self.parameters() if each is not self.spelling.weight]
        return [
            torch.optim.AdamW(dense, 3e-3, weight_decay=0.02, fused=True),
            torch.optim.SparseAdam(self.spelling.parameters(), 8e-3),
        ]

    def _dropped(self, values: Tensor, share: float) -> Tensor:
        return nn.functional.dropout(values, share, self.training)


def _spelling_buckets(word: str) -> list[int]:
    """For "Re-run": the word, its shape "Xx-x", its first letters and its last."""
    letters = (
        "X" if c.isupper() else "x" if c.isalpha() else "9" if c.isdigit() else c for c in word
    )
    shape, lower = "".join(letter for letter, _ in groupby(letters)), word.lower()
    parts = [lower, shape, shape[:1] + lower[-2:]]
    parts += [lower[:size] for size in (1, 2, 3)] + [lower[-size:] for size in (1, 2, 3, 4, 5)]
    return [zlib.crc32(f"{n} {part}".encode()) % _BUCKETS for n, part in enumerate(parts)]
