"""Recursive variance reduction, as in Canale, Cancela, Robledo and Romero (2014).

A cut fails with a probability that is known, so that part of Q needs no sampling. Otherwise one of
its members is the first to work: draw which, and do the same in the smaller system that is left.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from random import Random

import numpy as np

from reliacore.errors import InvalidSystemError, shown
from reliacore.kernels.declare import Array
from reliacore.model.system import System, logic_of, probabilities_of
from reliacore.sampling.engine.estimator import Estimator, Summary, Truth
from reliacore.sampling.engine.evidence import Evidence
from reliacore.sampling.engine.moments import Moments
from reliacore.sampling.estimators.walks import Walker
from reliacore.sampling.estimators.walks.audit import Audit, audit
from reliacore.sampling.estimators.walks.rules import (
    LIKELIEST,
    ORDERED,
    SOURCE,
    Rules,
    empty_node,
    expand,
)
from reliacore.sampling.estimators.walks.source import SourceWalker
from reliacore.sampling.estimators.walks.tree import TreeWalker
from reliacore.sampling.estimators.walks.variance import rvr_variance
from reliacore.sampling.estimators.walks.verdict import verdict
from reliacore.sampling.structure.cuts import both_weightings, cut_weights
from reliacore.sampling.structure.kinds import structure_of
from reliacore.sampling.structure.partial import open_where_uncertain, scratch_for

Known = Mapping[int, bool]  # The components decided so far, and whether each works.


def plain_sample(
    find_cut: Callable[[Known], Sequence[int] | None], q: Sequence[float], G: Known, random: Random
) -> float:
    """F(G) of the report's equation 10, with its two base cases put the right way round."""
    C = find_cut(G)
    if C is None:  # G surely works.
        return 0.0
    if not C:  # G has surely failed.
        return 1.0
    Q_C = math.prod(q[member] for member in C)
    # B_i: the members before the i-th have failed, and it works.
    P_B = [math.prod(q[member] for member in C[:i]) * (1 - q[C[i]]) for i in range(len(C))]
    [i] = random.choices(range(len(C)), weights=P_B)
    G_i = {**G, **dict.fromkeys(C[:i], False), C[i]: True}
    return Q_C + (1 - Q_C) * plain_sample(find_cut, q, G_i, random)


CUT_RULES = {"source": SOURCE, "likeliest": LIKELIEST, "ordered": ORDERED}
_ROUNDING = 1e-13


class Rvr(Estimator[Moments]):
    options: tuple[str, ...] = ("cut_rule", "steps")  # With steps, OneStepRvr takes its place.
    is_guided = False

    def __init__(self, system: System, cut_rule: str | None = None) -> None:
        structure, (p, q) = structure_of(logic_of(system)), probabilities_of(system)
        self.structure, flat = structure, structure.flat
        self.flat = flat
        rule = _checked_rule(cut_rule, structure.cut_rules)
        weights = both_weightings(flat, cut_weights(q))
        self.rules = Rules(p, q, weights, open_where_uncertain(flat, p, q), rule, self.is_guided)
        self._walker_kind: type[SourceWalker | TreeWalker] = TreeWalker
        if rule == SOURCE and not self.is_guided:
            self._walker_kind = SourceWalker
        self.nanoseconds = self._walker_kind.nanoseconds(flat, self.rules)
        self._idle_walkers: list[Walker] = []

    def __getstate__(self) -> dict[str, object]:
        return self.__dict__ | {"_idle_walkers": []}

    def walker(self, **room: int) -> Walker:
        return self._walker_kind(self.flat, self.rules, **room)

    def draw(self, stream: Array, start: int, count: int) -> Moments:
        try:
            walker = self._idle_walkers.pop()
        except IndexError:
            walker = self.walker()
        values = walker.walk(stream, count)
        self._idle_walkers.append(walker)
        return Moments.of(values)

    def merge(self, tally: Moments, other: Moments) -> Moments:
        return tally.merged(other)

    def summarise(
        self, tally: Moments, samples: int, confidence: float, evidence: Evidence
    ) -> Summary:
        def walk_elsewhere() -> Audit:
            return audit(self.structure, self.rules, self.walker(room=0), evidence.nanoseconds)

        extra_walks = evidence.kept(("audit", self.rules.cut_rule, self.is_guided), walk_elsewhere)
        return verdict(tally, extra_walks, evidence.bounds(), confidence)

    def true_variance(self, truth: Truth) -> float | None:
        variance = rvr_variance(self.flat, self.rules)
        is_noise = variance is not None and np.sqrt(variance) < _ROUNDING * min(truth.h, truth.q)
        return 0.0 if is_noise else variance

    def first_cut(self) -> tuple[Array, float]:
        """Its members and Q_C. It has none if the system surely works or surely fails."""
        node, scratch = empty_node(self.flat), scratch_for(self.flat)
        length, all_fail = expand(self.flat, self.rules, self.rules.start.copy(), node, scratch)
        return node.cut[:length], all_fail

    def split(self) -> tuple[float, float]:
        cut, all_fail = self.first_cut()
        return all_fail, 1 - all_fail if len(cut) else 0.0

    def least_ratio(self, truth: Truth) -> float | None:
        """Q / (Q - Q_C) for the first cut, from the bound on the variance in equation 9."""
        rest = truth.q - self.split()[0]
        return truth.q / rest if rest > _ROUNDING * truth.q else None


def _checked_rule(name: str | None, offered: tuple[str, ...]) -> int:
    name = offered[0] if name is None else name
    if not isinstance(name, str) or name not in CUT_RULES:
        raise InvalidSystemError(
            f"cut_rule must be one of {', '.join(CUT_RULES)}, not {shown(name)}."
        )
    if name not in offered:
        raise InvalidSystemError('Only a network has a source. Use "likeliest" or "ordered".')
    return CUT_RULES[name]
