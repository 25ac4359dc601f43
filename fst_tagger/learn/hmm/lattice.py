"""All the ways to tag a text, with the Viterbi and forward-backward algorithms over them.

Both cost one step for each *arc*, which joins a possible tag of one token to one of the next. A
token with one possible tag cuts the lattice, since every path goes through it. So the stretches
between such tokens are independent, and numpy takes a step in all of them at once:

    the   can     will    rust    .       A token's depth is its distance from the last cut.
    AT    MD NN   MD NN   NN VB   .       Layer d has the arcs that leave the tokens of depth d,
    0     1       2       3       0       so a million words need only a dozen layers.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import chain, pairwise
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Ints: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]


class Choices(NamedTuple):
    """The possible tags of each *observation*: a word, or a class of words. 0 is the edge.

    Observation `i` has `sizes[i]` cells, each for one of its tags, after those of the one before.
    """

    sizes: Ints
    tags: Ints

    @classmethod
    def of(cls, tag_lists: Iterable[Sequence[int]]) -> Choices:
        """From the tags of observations 1 and on."""
        lists = [(0,), *tag_lists]
        return cls(np.array(list(map(len, lists))), np.array([*chain.from_iterable(lists)]))

    @property
    def owners(self) -> Ints:
        """Each cell's observation."""
        return np.repeat(np.arange(len(self.sizes)), self.sizes)

    def cells(self, observations: Ints) -> Ints:
        """All the cells of each of these in turn."""
        return _ranges(starts_of(self.sizes)[observations], self.sizes[observations])


class Hmm(NamedTuple):
    """P(tag | tag before) as a square table, and P(observation | tag) for each cell."""

    transitions: Floats
    emissions: Floats


class _Layer(NamedTuple):
    """A *node* is a possible tag of a token. The arcs into one node stand together."""

    widths: Ints  # for each token that the layer reaches, how many nodes it has
    nodes: Ints  # those nodes
    fans: Ints  # for each node, how many arcs lead to it
    sources: Ints  # for each arc, the node that it leaves
    pairs: Ints  # and its place in the table of transitions


class Lattice:
    def __init__(self, observations: Ints, sentence: Ints, choices: Choices, tags: int) -> None:
        """Both arrays have an item for each token. `tags` counts the edge too."""
        path, self._places = between_edges(observations, sentence)
        sizes = choices.sizes[path]
        self._cells = choices.cells(path)
        self._tags, self._firsts = choices.tags[self._cells], starts_of(sizes)
        self._is_cut = np.repeat(sizes == 1, sizes)
        places = np.arange(len(path) - 1)
        depths = places - np.maximum.accumulate(np.where(sizes[:-1] == 1, places, 0))
        by_depth = np.argsort(depths, kind="stable")
        self._layers = []
        for start, end in pairwise([0, *np.cumsum(np.bincount(depths))]):
            left = by_depth[start:end]
            widths = sizes[left + 1]
            nodes, fans = _ranges(self._firsts[left + 1], widths), np.repeat(sizes[left], widths)
            sources = _ranges(np.repeat(self._firsts[left], widths), fans)
            pairs = self._tags[sources] * tags + np.repeat(self._tags[nodes], fans)
            self._layers.append(_Layer(widths, nodes, fans, sources, pairs))

    def viterbi(self, hmm: Hmm) -> Ints:
        """Each token's tag on the likeliest path."""
        steps, emitted = np.log(hmm.transitions).ravel(), np.log(hmm.emissions)[self._cells]
        best, back = np.zeros(len(self._cells)), np.zeros(len(self._cells), np.int64)
        for _, nodes, fans, sources, pairs in self._layers:
            scores = best[sources] + steps[pairs]
            winners = first_maxima(scores, fans)
            back[nodes] = sources[winners]
            best[nodes] = np.where(self._is_cut[nodes], 0, scores[winners] + emitted[nodes])
        on_path = self._is_cut.copy()
        for layer in reversed(self._layers):
            on_path[back[layer.nodes[on_path[layer.nodes]]]] = True
        tags: Ints = self._tags[on_path][self._places]
        return tags

    def expected_counts(self, hmm: Hmm) -> tuple[Floats, Floats]:
        """How often each transition and each cell is used, on average over all paths."""
        steps, emitted = hmm.transitions.ravel(), hmm.emissions[self._cells]
        forward = np.ones(len(self._cells))
        shares = []  # of each arc, in what reaches its node
        for widths, nodes, fans, sources, pairs in self._layers:
            flows = forward[sources] * steps[pairs]
            reaching = np.add.reduceat(flows, starts_of(fans))
            shares.append(flows / np.repeat(reaching, fans))
            forward[nodes] = _normalized(reaching * emitted[nodes], widths)
        # Going back, a node's probability is divided among its arcs by those shares.
        of_nodes, of_pairs = self._is_cut.astype(float), np.zeros(len(steps))
        for layer in reversed(self._layers):
            of_arcs = shares.pop() * np.repeat(of_nodes[layer.nodes], layer.fans)
            np.add.at(of_pairs, layer.pairs, of_arcs)
            if layer is not self._layers[0]:
                np.add.at(of_nodes, layer.sources, of_arcs)
        of_cells = np.zeros(len(hmm.emissions))
        np.add.at(of_cells, self._cells, of_nodes)
        return of_pairs.reshape(hmm.transitions.shape), of_cells


def estimate(pair_counts: Floats, cell_counts: Floats, choices: Choices) -> Hmm:
    """Relative frequencies. A little is added to every count, so that no path is impossible."""
    cells = cell_counts + 1e-6
    return Hmm(transitions(pair_counts), cells / np.bincount(choices.tags, cells)[choices.tags])


def transitions(pair_counts: Floats) -> Floats:
    pairs = pair_counts + 1e-3
    pairs /= pairs.sum(axis=1, keepdims=True)
    return pairs


def between_edges(values: Ints, sentence: Ints) -> tuple[Ints, Ints]:
    """The tokens' values with a 0 around each sentence, and the place of each token among them."""
    places = np.arange(len(values)) + sentence + 1
    path = np.zeros(places[-1] + 2, np.int64)
    path[places] = values
    return path, places


def _normalized(values: Floats, sizes: Ints) -> Floats:
    """Scale each run of values to a sum of 1."""
    sums: Floats = np.add.reduceat(values, starts_of(sizes))
    return values / sums.repeat(sizes)


def first_maxima(values: Floats, sizes: Ints) -> Ints:
    """The place of the greatest value in each run."""
    starts = starts_of(sizes)
    greatest = np.flatnonzero(values == np.repeat(np.maximum.reduceat(values, starts), sizes))
    return greatest[greatest.searchsorted(starts)]


def starts_of(sizes: Ints) -> Ints:
    return np.cumsum(sizes) - sizes


def _ranges(starts: Ints, sizes: Ints) -> Ints:
    return np.arange(sizes.sum()) + np.repeat(starts - starts_of(sizes), sizes)
