"""A look inside the estimators, for teaching."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from reliacore.budget import report_progress
from reliacore.kernels.declare import Array
from reliacore.model.system import System, checked_system
from reliacore.sampling.engine.chunks import Seed, checked_seed, purpose_of
from reliacore.sampling.engine.streams import stream
from reliacore.sampling.estimators.rvr import Rvr
from reliacore.sampling.estimators.walks.rules import empty_node, expand
from reliacore.sampling.structure.chosen import Family, chosen_sets
from reliacore.sampling.structure.partial import DOWN, UP, scratch_for


class _SetWhenRead:
    """A field that holds any collection. A set for each of 10,000 steps would take gigabytes."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._key = f"_{name}"

    def __set__(self, step: object, names: Iterable[str]) -> None:
        vars(step)[self._key] = names

    def __get__(self, step: object, owner: type) -> frozenset[str]:
        if step is None:
            raise AttributeError  # Tells the dataclass that there is no default.
        return frozenset(vars(step)[self._key])


@dataclass(frozen=True)
class RvrStep:
    """One step of an RVR sample.

    Attributes
    ----------
    working, failed : frozenset of names
        What is settled before this step.
    cut : tuple of names
        Empty in the last step, where the system surely works or has surely failed.
    cut_probability : float
        That all of the cut fails. In the last step, 0 if the system works and 1 if not.
    weight : float
        The product of 1 - cut_probability over the steps before.
    total : float
        The running sum of weight * cut_probability. The last one is the sample.
    chances : tuple of float
        For each member of the cut, the chance that it is the first to work, given that one does.
    drawn : str or None
        The member that was drawn as the first to work.
    """

    if TYPE_CHECKING:
        working: frozenset[str]
        failed: frozenset[str]
    else:
        working: frozenset[str] = _SetWhenRead()
        failed: frozenset[str] = _SetWhenRead()
    cut: tuple[str, ...]
    cut_probability: float
    weight: float
    total: float
    chances: tuple[float, ...]
    drawn: str | None


def rvr_steps(system: System, rng: Seed = None, *, cut_rule: str | None = None) -> list[RvrStep]:
    """The steps of the first sample that ``estimate(system, "rvr")`` draws with this seed.

    Examples
    --------
    >>> import reliacore as rc
    >>> first = rc.rvr_steps(rc.load_sample("bridge"), rng=1)[0]
    >>> first.cut, round(first.cut_probability, 6)
    (('1', '2'), 0.01)
    """
    estimator, source = Rvr(system, cut_rule), stream(checked_seed(rng), purpose_of("rvr"), 0)
    return list(walk_steps(estimator, list(system.components), source))


def walk_steps(estimator: Rvr, names: list[str], source: Array) -> Iterator[RvrStep]:
    flat, rules = estimator.flat, estimator.rules
    states, node, scratch = rules.start.copy(), empty_node(flat), scratch_for(flat)
    walker = estimator.walker(room=0)
    walker.walk(source, 1)
    total, weight = 0.0, 1.0
    # In the order in which they are settled, so that each step needs only a view of the start.
    settled: dict[int, Any] = {state: np.empty(len(names), object) for state in (UP, DOWN)}
    counts = dict.fromkeys(settled, 0)

    def settle(members: Iterable[int], state: int) -> None:
        for member in members:
            states[member], settled[state][counts[state]] = state, names[member]
            counts[state] += 1

    for state in settled:
        settle(np.flatnonzero(states[:-2] == state), state)
    while True:
        length, probability = expand(flat, rules, states, node, scratch)
        members, (chances, factors) = node.cut[:length], node.branches[:length].T
        total += weight * probability
        turn = int(np.argmax(walker.states[members] == UP)) if length else 0
        working, failed = (settled[state][: counts[state]] for state in (UP, DOWN))
        cut = tuple(names[member] for member in members)
        drawn = cut[turn] if cut else None
        yield RvrStep(
            working, failed, cut, probability, weight, total, tuple(chances.tolist()), drawn
        )
        if not cut:
            return
        report_progress((len(working) + len(failed)) / len(names))
        weight *= float(factors[turn])
        settle(members[:turn], DOWN)
        settle([members[turn]], UP)


def disjoint_sets(
    system: System, *, paths: Family | None = None, cuts: Family | None = None
) -> tuple[list[tuple[str, ...]], list[tuple[str, ...]]]:
    """The paths that share no component, and the cuts, on which Fishman's method rests.

    Parameters
    ----------
    system : System
    paths, cuts : lists of sets of names, or text such as "{1, 4}, {2, 5}", optional
        Your own, which are checked and returned in place of those that the search finds. They
        need not be minimal, and an empty list leaves that bound at 0 or 1. A common cause counts
        as a component.

    Raises
    ------
    InvalidSystemError
        If a set names an unknown component, shares one with another, or is no path or no cut.

    Examples
    --------
    >>> import reliacore as rc
    >>> rc.disjoint_sets(rc.load_sample("bridge"))
    ([('1', '4'), ('2', '5')], [('1', '2'), ('4', '5')])
    >>> rc.disjoint_sets(rc.load_sample("bridge"), paths="{1, 3, 5}", cuts=[])
    ([('1', '3', '5')], [])
    """
    names, sets = list(checked_system(system).components), chosen_sets(system, paths, cuts)
    named_paths, named_cuts = (
        [tuple(names[member] for member in members) for members in family]
        for family in (sets.paths, sets.cuts)
    )
    return named_paths, named_cuts
