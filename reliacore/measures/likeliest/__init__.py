"""The likeliest minimal cuts and paths, found without a decision diagram."""

import math
from collections.abc import Iterable
from contextlib import suppress
from itertools import islice
from numbers import Integral

import numpy as np

from reliacore.errors import InvalidSystemError, TooLargeError, shown
from reliacore.exact.minimal_sets import Kind, cheapest_first, family_of, surprise
from reliacore.kernels.declare import Array
from reliacore.logarithms import log_of
from reliacore.measures.likeliest.routes import cheap_trees, cheapest_routes
from reliacore.measures.likeliest.splitting import Found, by_splitting
from reliacore.model.logic import Logic
from reliacore.model.system import System, logic_of, probabilities_of
from reliacore.sampling.structure.flat import flat_of


class LikeliestSets(list[frozenset[str]]):
    """Minimal sets of names, the most probable first.

    Attributes
    ----------
    is_exact : bool
        No set that is left out is more probable than the last one. Otherwise the list is only a
        good guess.
    probabilities : list of float
        That all of each cut has failed, or that all of each path works.
    """

    def __init__(
        self, sets: Iterable[frozenset[str]], probabilities: list[float], is_exact: bool
    ) -> None:
        super().__init__(sets)
        self.probabilities, self.is_exact = probabilities, is_exact

    def __repr__(self) -> str:
        return super().__repr__() + ("" if self.is_exact else " (a good guess)")


def likeliest_cuts(system: System, count: int = 20) -> LikeliestSets:
    """The ``count`` most probable minimal cuts, or all if there are fewer. No system is too large.

    They are exact for a network with any number of terminals. With many common causes or repeated
    components they may be a guess: read ``is_exact``.

    Examples
    --------
    >>> import reliacore as rc
    >>> system = rc.load_sample("bridge").with_probabilities(p={"4": 0.5})
    >>> [sorted(cut) for cut in rc.likeliest_cuts(system, 3)]
    [['4', '5'], ['1', '2'], ['2', '3', '4']]
    """
    return _likeliest(system, "cuts", count)


def likeliest_paths(system: System, count: int = 20) -> LikeliestSets:
    """The ``count`` most probable minimal paths, or all if there are fewer.

    They are exact between two terminals. For a large network with more, or with repeated
    components, they may be a guess: read ``is_exact``.

    Examples
    --------
    >>> import reliacore as rc
    >>> system = rc.load_sample("bridge").with_probabilities(p={"4": 0.5})
    >>> [sorted(path) for path in rc.likeliest_paths(system, 2)]
    [['2', '5'], ['1', '3', '5']]
    """
    return _likeliest(system, "paths", count)


def _likeliest(system: System, kind: Kind, count: int) -> LikeliestSets:
    logic, (p, q) = logic_of(system), probabilities_of(system)
    if not isinstance(count, Integral) or count < 0:
        raise InvalidSystemError(f"count must be a whole number from 0 up, not {shown(count)}.")
    chances, others = (p, q) if kind == "paths" else (q, p)
    costs = costs_of(chances, others)
    sets, is_exact = cheapest_sets(logic, kind, costs, int(count))
    sets.sort(key=lambda members: (math.fsum(costs[members]), len(members), sorted(members)))
    names = list(system.components)
    return LikeliestSets(
        (frozenset(names[each] for each in members) for members in sets[:count]),
        [math.prod(sorted(chances[members].tolist())) for members in sets[:count]],
        is_exact,
    )


def costs_of(chances: Array, complements: Array) -> Array:
    """-ln of each chance, with all its digits also near 1."""
    return np.where(chances > 0.5, -log_of(chances, complements), surprise(chances))


def cheapest_sets(logic: Logic, kind: Kind, costs: Array, count: int) -> Found:
    flat = flat_of(logic)
    if not count:
        return Found([], True)
    if kind == "cuts" or not flat.is_graph:
        found = by_splitting(flat, costs, count, is_path=kind == "paths")
    else:
        found = (cheap_trees if len(flat.targets) > 1 else cheapest_routes)(flat, costs, count)
    if not found.is_exact:
        with suppress(TooLargeError):
            return Found([*islice(cheapest_first(family_of(logic, kind), costs), count)], True)
    return found
