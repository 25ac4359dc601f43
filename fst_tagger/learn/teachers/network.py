"""What the two neural teachers share: a training loop that resumes, and labelling in batches."""

from __future__ import annotations

import io
import pickle
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import torch
from torch import Tensor, nn

from fst_tagger.learn.teachers.examples import Columns, Example, count_tokens
from fst_tagger.learn.teachers.work import Work, damaged
from fst_tagger.progress import Progress

_SECONDS_BETWEEN_REPORTS, _SECONDS_BETWEEN_CHECKPOINTS = 30, 180
_WARM_UP_STEPS, _LABELLING_TOKENS = 60, 2000

# What cross_entropy leaves out by default.
_NO_TAG = -100


class Network(nn.Module):
    """A tagger with one output layer for each column of tags."""

    def __init__(self, tagsets: list[list[str]], width: int) -> None:
        super().__init__()
        self.tagsets = tagsets
        self.heads = nn.ModuleList(nn.Linear(width, len(tags)) for tags in tagsets)

    def prepare(self, words: list[str]) -> None:
        """Work out once what the network needs to know of these distinct words."""
        raise NotImplementedError

    def windows(self, words: list[str]) -> list[slice]:
        """Cut a sentence that is too long to read at once. Its words have been prepared."""
        raise NotImplementedError

    def batches(self, sentences: Sequence[list[str]], tokens: int) -> list[list[int]]:
        """Group the sentences' numbers into batches of about so many tokens."""
        raise NotImplementedError

    def read(self, sentences: list[list[str]]) -> Tensor:
        """One row for each word of the batch, in order."""
        raise NotImplementedError

    def optimizers(self) -> list[torch.optim.Optimizer]:
        raise NotImplementedError

    def label(self, sentences: list[list[str]]) -> list[Columns]:
        self.eval()
        with torch.inference_mode():
            self.prepare(distinct_words(sentences))
            parts = [
                (n, words[w]) for n, words in enumerate(sentences) for w in self.windows(words)
            ]
            answers = self._label_windows([words for _, words in parts])
        found: list[Columns] = [[[] for _ in self.tagsets] for _ in sentences]
        for (n, _), columns in zip(parts, answers, strict=True):
            for whole, tags in zip(found[n], columns, strict=True):
                whole += tags
        return found

    def _label_windows(self, windows: list[list[str]]) -> list[Columns]:
        found: list[Columns] = [[] for _ in windows]
        for members in self.batches(windows, _LABELLING_TOKENS):
            states = self.read([windows[n] for n in members])
            for head, tags in zip(self.heads, self.tagsets, strict=True):
                best = iter(head(states).argmax(-1).tolist())
                for n in members:
                    found[n].append([tags[next(best)] for _ in windows[n]])
        return found

    def loss(self, batch: list[Example]) -> Tensor:
        states = self.read([example.words for example in batch])
        total = states.new_zeros(())
        for column, (head, tags) in enumerate(zip(self.heads, self.tagsets, strict=True)):
            number = {tag: n for n, tag in enumerate(tags)} | {"": _NO_TAG}
            right = [number[tag] for example in batch for tag in example.columns[column]]
            wanted = torch.tensor(right, device=states.device)
            total = total + nn.functional.cross_entropy(head(states), wanted, reduction="sum")
        return total


def distinct_words(sentences: Iterable[list[str]]) -> list[str]:
    return list(dict.fromkeys(word for words in sentences for word in words))


@contextmanager
def seeded() -> Iterator[None]:
    """Make training repeatable, and leave the caller's random numbers as they were."""
    with torch.random.fork_rng([]):
        torch.manual_seed(0)
        yield


def restore(network: Network, work: Work, name: str) -> bool:
    """Give the network the weights that `fit` kept under this name, if it came to its end."""
    if saved := _saved(work, name + ".pt"):
        network.load_state_dict(saved["weights"])
    return bool(saved)


def fit(
    network: Network, plan: list[list[Example]], work: Work, name: str, progress: Progress
) -> None:
    """Take one step for each batch of the plan, going on from the last checkpoint.

    The learning rate rises over the first steps, and then falls in a line to nothing.
    """
    activity = "training the " + name.partition("-")[0]
    optimizers = network.optimizers()
    rates = [[group["lr"] for group in optimizer.param_groups] for optimizer in optimizers]
    first = _resume(network, optimizers, _saved(work, name + ".checkpoint"))
    progress(f"{activity}: {'resuming at ' if first else ''}step {first + 1:,} of {len(plan):,}")
    usual_tokens = sum(map(count_tokens, plan)) / len(plan)
    warm_up = min(_WARM_UP_STEPS, len(plan) // 10 + 1)
    network.train()
    started = reported = kept = time.monotonic()
    for step in range(first, len(plan)):
        network.zero_grad()
        (network.loss(plan[step]) / usual_tokens).backward()
        nn.utils.clip_grad_norm_(filter(_has_dense_gradient, network.parameters()), 1.0)
        for optimizer, peaks in zip(optimizers, rates, strict=True):
            for group, peak in zip(optimizer.param_groups, peaks, strict=True):
                group["lr"] = peak * min((step + 1) / warm_up, 1 - step / len(plan))
            optimizer.step()

        now, done = time.monotonic(), step + 1
        if now - kept >= _SECONDS_BETWEEN_CHECKPOINTS:
            states = [optimizer.state_dict() for optimizer in optimizers]
            extra = {"step": done, "optimizers": states, "random": torch.get_rng_state()}
            _save(network, work, name + ".checkpoint", extra)
            kept = time.monotonic()
        if now - reported >= _SECONDS_BETWEEN_REPORTS:
            minutes = (now - started) / (done - first) * (len(plan) - done) / 60
            progress(f"{activity}: step {done:,} of {len(plan):,}, about {minutes:.0f} min left")
            reported = now
    network.zero_grad()
    _save(network, work, name + ".pt", {})
    if checkpoint := work.find(name + ".checkpoint"):
        checkpoint.unlink()


def _has_dense_gradient(parameter: nn.Parameter) -> bool:
    return parameter.grad is not None and not parameter.grad.is_sparse


def _resume(network: Network, optimizers: list[torch.optim.Optimizer], saved: Any) -> int:
    if not saved:
        return 0
    network.load_state_dict(saved["weights"])
    for optimizer, state in zip(optimizers, saved["optimizers"], strict=True):
        optimizer.load_state_dict(state)
    torch.set_rng_state(saved["random"])
    return int(saved["step"])


def _save(network: Network, work: Work, name: str, extra: dict[str, object]) -> None:
    if work.folder is not None:
        data = io.BytesIO()
        torch.save({"weights": network.state_dict(), **extra}, data)
        work.keep(name, data.getvalue())


def _saved(work: Work, name: str) -> Any:
    if not (path := work.find(name)):
        return None
    try:
        return torch.load(path, map_location="cpu", weights_only=True)
    except (OSError, RuntimeError, EOFError, pickle.UnpicklingError):
        raise damaged(path) from None
