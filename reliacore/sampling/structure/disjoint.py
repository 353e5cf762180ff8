"""Minimal paths that share no component, and likewise cuts: the bounds of Fishman's method."""

from dataclasses import dataclass

import numpy as np

from reliacore.budget import report_progress
from reliacore.cache import structure_cache
from reliacore.exact.sweep.partial_diagram import Bounds
from reliacore.kernels.declare import Array
from reliacore.logarithms import log_of, log_of_complement
from reliacore.model.logic import Logic
from reliacore.sampling.structure.kinds import Search, Structure, structure_of
from reliacore.sampling.structure.partial import (
    DOWN,
    UP,
    minimise,
)

# The search for more sets stops after this much work. Fewer sets only loosen the bounds.
_EFFORT = 400_000_000
_ROUNDING = 1e-13


@dataclass(frozen=True)
class DisjointSets:
    paths: tuple[Array, ...]
    cuts: tuple[Array, ...]

    @property
    def nbytes(self) -> int:
        return sum(100 + members.nbytes for members in self.paths + self.cuts)

    def bounds(self, p: Array, q: Array) -> "SetBounds":
        """The bounds for one vector of probabilities, or for each row of a matrix."""
        log_no_path = log_none_complete(self.paths, p, q)
        log_no_cut = log_none_complete(self.cuts, q, p)
        return SetBounds(
            q_min=0.0 - np.expm1(log_no_cut),
            q_max=np.exp(log_no_path),
            h_min=0.0 - np.expm1(log_no_path),
            h_max=np.exp(log_no_cut),
        )


@dataclass(frozen=True)
class SetsProof:
    """The bounds of the sets, widened by more than their logarithms can have lost in rounding."""

    sets: DisjointSets

    @property
    def nbytes(self) -> int:
        return self.sets.nbytes

    def bounds(self, p: Array, q: Array) -> Bounds:
        found, margin = self.sets.bounds(p, q), 1e-12 * (len(p) + 1)
        pairs = ((found.q_min, found.q_max), (found.h_min, found.h_max))
        (low, high), (h_low, h_high) = (
            (
                max(float(low) * (1 - margin) - 1e-305, 0),
                min(float(high) * (1 + margin) + 1e-305, 1),
            )
            for low, high in pairs
        )
        return Bounds(float(low), float(high), float(h_low), float(h_high), is_exact=False)


@dataclass(frozen=True)
class SetBounds:
    q_min: Array
    q_max: Array
    h_min: Array
    h_max: Array

    def __getitem__(self, rows: slice) -> "SetBounds":
        return SetBounds(self.q_min[rows], self.q_max[rows], self.h_min[rows], self.h_max[rows])

    @property
    def gap(self) -> Array:
        """Q_max - Q_min, from the pair that is smaller. Rounding noise counts as 0."""
        scale = np.minimum(self.q_max, self.h_max)
        gap = np.where(self.q_max <= self.h_max, self.q_max - self.q_min, self.h_max - self.h_min)
        return np.where(gap > _ROUNDING * scale, gap, 0.0)

    @property
    def least_ratio(self) -> Array:
        """Crude's variance over Fishman's, at the Q where that is lowest (equation 8); NaN where
        there is no gap. The paper's difference of two roots is Δ over their sum."""
        roots = np.sqrt(self.q_max * self.h_max) + np.sqrt(self.q_min * self.h_min)
        with np.errstate(over="ignore"):
            return (roots / np.where(self.gap > 0, self.gap, np.nan)) ** 2

    def distances(self, h: Array | float, q: Array | float) -> tuple[Array, Array]:
        """Q_max - Q and Q - Q_min, given the exact h and Q. Rounding noise counts as 0."""
        above = np.where(q <= h, self.q_max - q, h - self.h_min)
        below = np.where(q <= h, q - self.q_min, self.h_max - h)
        noise = _ROUNDING * np.minimum(h, q)
        return np.where(above > noise, above, 0.0), np.where(below > noise, below, 0.0)


def log_none_complete(sets: tuple[Array, ...], chance: Array, complement: Array) -> Array:
    """ln P(no set has all its members), where each member comes with its own chance."""
    logs = log_of(chance, complement)
    each = np.array([logs[..., members].sum(axis=-1) for members in sets])
    return log_of_complement(each).sum(axis=0) + np.zeros(chance.shape[:-1])


def disjoint_sets_of(logic: Logic, effort: int = _EFFORT) -> DisjointSets:
    def build() -> DisjointSets:
        structure = structure_of(logic)
        return DisjointSets(_greedy(structure, True, effort), _greedy(structure, False, effort))

    return structure_cache.get((logic.digest, "disjoint sets", effort), build)


def _greedy(structure: Structure, is_path: bool, effort: int) -> tuple[Array, ...]:
    """Find a set, make it minimal, take its members out of play, and look again."""
    flat, found, spent = structure.flat, [], 0
    search, is_minimal = Search(flat, effort), structure.finds_minimal(is_path=is_path)
    for count in structure.paths(search) if is_path else structure.cuts(search):
        report_progress(spent / effort)
        if not is_minimal and count * flat.extent < effort:
            spent += count * flat.extent
            count = minimise(flat, search.states, search.members, count, is_path, search.scratch)
        found.append(np.sort(search.members[:count]))
        search.states[found[-1]] = DOWN if is_path else UP
        spent += 4 * flat.extent
        if count == 0 or spent > effort:
            break
    return tuple(found)
