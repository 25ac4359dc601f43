"""The strong, slow teacher: a pretrained encoder, fine-tuned on the corpus."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, chain, pairwise
from math import ceil

import torch
from torch import Tensor, nn

from fst_tagger.learn.teachers.architectures import drop_top_layers, fewest_pieces
from fst_tagger.learn.teachers.examples import Example, Teacher, count_tokens, tagsets_of
from fst_tagger.learn.teachers.lessons import plan_lessons
from fst_tagger.learn.teachers.network import Network, fit, restore, seeded
from fst_tagger.learn.teachers.pretrained import Pretrained
from fst_tagger.learn.teachers.work import Work, digest
from fst_tagger.progress import Progress

_TRAINING_TOKENS, _FEWEST_PASSES, _MOST_PASSES = 400_000, 2, 10
_BATCH_PIECES, _FEWEST_BATCHES = 512, 20
# Raise this when the same inputs come to give another teacher.
_VERSION = 1


def train_encoder(corpus: Sequence[Example], name: str, work: Work, progress: Progress) -> Teacher:
    progress(f"opening: {name}")
    with seeded():
        pretrained = Pretrained(name)
        key = "encoder-" + digest([_VERSION, pretrained.fingerprint], corpus)
        encoder = Encoder(tagsets_of(corpus), pretrained)
        if not restore(encoder, work, key):
            # A small corpus is seen more often and in smaller batches, to make enough steps.
            tokens = count_tokens(corpus)
            passes = min(max(_FEWEST_PASSES, round(_TRAINING_TOKENS / tokens)), _MOST_PASSES)
            size = min(_BATCH_PIECES, tokens // _FEWEST_BATCHES)
            fit(encoder, plan_lessons(encoder, [corpus] * passes, size), work, key, progress)
    return Teacher(key, encoder.label)


class Encoder(Network):
    """A word's tag is read from the encoder's states at its first piece and at its last."""

    def __init__(self, tagsets: list[list[str]], pretrained: Pretrained) -> None:
        super().__init__(tagsets, 2 * pretrained.model.config.hidden_size)
        self._pieces = pretrained.pieces
        self.model = pretrained.model
        # Pieces that the corpus lacks must stay comparable with those that it has.
        self.model.get_input_embeddings().requires_grad_(False)
        drop_top_layers(self.model)
        self.to("cuda" if torch.cuda.is_available() else "cpu")

    def prepare(self, words: list[str]) -> None:
        self._pieces_of = dict(zip(words, self._pieces.cut(words), strict=True))

    def windows(self, words: list[str]) -> list[slice]:
        sizes = [len(self._pieces_of[word]) for word in words]
        # Windows of about one size, so that the last is not left with a word or two.
        aim = sum(sizes) / ceil(sum(sizes) / self._pieces.most)
        starts, used = [0], 0
        for place, size in enumerate(sizes):
            if used >= aim or used + size > self._pieces.most:
                starts.append(place)
                used = 0
            used += size
        return [slice(*each) for each in pairwise([*starts, len(words)])]

    def batches(self, sentences: Sequence[list[str]], tokens: int) -> list[list[int]]:
        """Sentences of like length go together, and their padding counts."""
        sizes = [sum(len(self._pieces_of[word]) for word in words) + 2 for words in sentences]
        found: list[list[int]] = []
        for n in sorted(range(len(sentences)), key=sizes.__getitem__):
            if not found or (len(found[-1]) + 1) * sizes[n] > tokens:
                found.append([])
            found[-1].append(n)
        return found

    def read(self, sentences: list[list[str]]) -> Tensor:
        before, after = self._pieces.before, self._pieces.after
        rows, places = [], []
        for row, words in enumerate(sentences):
            pieces = [self._pieces_of[word] for word in words]
            rows.append(torch.tensor([*before, *chain.from_iterable(pieces), *after]))
            bounds = accumulate(map(len, pieces), initial=len(before))
            places += [(row, start, end - 1) for start, end in pairwise(bounds)]
        ids = nn.utils.rnn.pad_sequence(rows, True, self._pieces.padding).to(self.model.device)
        mask = nn.utils.rnn.pad_sequence(list(map(torch.ones_like, rows)), True).to(ids.device)
        if (lacking := fewest_pieces(self.model) - ids.shape[1]) > 0:
            ids = nn.functional.pad(ids, (0, lacking), value=self._pieces.padding)
            mask = nn.functional.pad(mask, (0, lacking))
        states = self.model(input_ids=ids, attention_mask=mask).last_hidden_state
        sentence, first, last = torch.tensor(places, device=ids.device).T
        return torch.cat([states[sentence, first], states[sentence, last]], 1)

    def optimizers(self) -> list[torch.optim.Optimizer]:
        # Encoders wider than the "base" size diverge at the higher rate.
        rate = 1e-4 if self.model.config.hidden_size <= 768 else 3e-5
        groups = [
            {"params": [each for each in self.model.parameters() if each.requires_grad]},
            {"params": list(self.heads.parameters()), "lr": 1e-3},
        ]
        return [torch.optim.AdamW(groups, rate, fused=True)]
