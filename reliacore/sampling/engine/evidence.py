"""What is known of Q from outside a run, to check its result against.

It is worked out when first asked for and then kept. Its effort is counted in guessed nanoseconds
and grows in a few steps with the run's, so a seed gives the same marks on any machine.
"""

import hashlib
import math
from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from reliacore.cache import Value, structure_cache
from reliacore.exact.reduction import reduction_of
from reliacore.exact.sweep.partial_diagram import NOTHING_KNOWN, Bounds, PartialDiagram
from reliacore.exact.sweep.passes import Plan
from reliacore.exact.sweep.plans import Planner
from reliacore.exact.sweep.widening import solved_within, widened
from reliacore.kernels.declare import Array
from reliacore.model.fault_tree import FaultTree
from reliacore.model.logic import Logic
from reliacore.model.system import System, logic_of
from reliacore.sampling.structure.disjoint import SetsProof, disjoint_sets_of

# For the bounds; an estimator's own audit may take as much again. All steps together cost less
# than the run, since each is four times the last and at most an eighth of the run.
_EFFORTS = (1.5e8, 6e8, 2.4e9)
_RUN_SHARE = 1 / 8
_ORDER_SHARE = 0.4
_SETS_EFFORT = 5_000_000


class _Kept(NamedTuple):
    bounds: Bounds
    nbytes: int = 0


@dataclass(frozen=True, eq=False)
class Evidence:
    logic: Logic
    p: Array
    q: Array
    key: bytes
    is_tree: bool
    nanoseconds: float = _EFFORTS[0]

    @staticmethod
    def about(system: System, p: Array, q: Array) -> "Evidence":
        is_tree = isinstance(system.structure, FaultTree)
        return Evidence(logic_of(system), p, q, _digest(p, q) + bytes([is_tree]), is_tree)

    def after(self, run_nanoseconds: float) -> "Evidence":
        """With the effort that so long a run has earned."""
        earned = [each for each in _EFFORTS if each <= _RUN_SHARE * run_nanoseconds]
        return replace(self, nanoseconds=max([self.nanoseconds, *earned]))

    def kept(self, what: Hashable, build: Callable[[], Value]) -> Value:
        return structure_cache.get((self.logic.digest, what, self.key, self.nanoseconds), build)

    def bounds(self) -> Bounds:
        return self.kept("bounds", lambda: _Kept(self._proof().bounds(self.p, self.q))).bounds

    def bounds_along(self, plan: Plan, name: Hashable, width: int | None = None) -> Bounds:
        """The same for an estimator that has a plan already. All of the effort goes to width."""

        def build() -> _Kept:
            return _Kept(self._sweep(plan, 0.7 * self.nanoseconds, width).bounds(self.p, self.q))

        return self.kept(("bounds", name, width), build).bounds

    def bounds_at(self, p: Array, q: Array) -> Array:
        """A row of Bounds for each row of probabilities, from one sweep at the evidence's own."""

        def build() -> Array:
            proof, found = self.kept("proof", self._proof), np.tile(NOTHING_KNOWN, (len(p), 1))
            each = 200_000 + 50 * len(self.p) + proof.nbytes / 2
            for row in range(min(math.ceil(self.nanoseconds / each), len(p))):
                found[row] = proof.bounds(p[row], q[row])
            return found

        return self.kept(("bounds", _digest(p, q)), build)

    def _proof(self) -> PartialDiagram | SetsProof:
        left, plan = self.nanoseconds - Planner.least_nanoseconds(self.logic), None
        # Sweeps are slow and loose on a fault tree, where the exact engine is often quick.
        if left > 0 and self.is_tree and (whole := solved_within(self.logic, left, afresh=True)):
            return whole
        if left > 0:
            plan = Planner(self.logic, self.p, self.q).best(_ORDER_SHARE * left, is_guided=True)
        if plan is None or plan.nanoseconds > left:
            return SetsProof(disjoint_sets_of(self.logic, _SETS_EFFORT))
        return self._sweep(plan, (1 - _ORDER_SHARE) * left)

    def _sweep(self, plan: Plan, nanoseconds: float, width: int | None = None) -> PartialDiagram:
        nodes = nanoseconds / plan.nanoseconds * len(plan.p)
        return widened(reduction_of(self.logic), plan, is_guided=True, width=width, nodes=nodes)


def _digest(p: Array, q: Array) -> bytes:
    return hashlib.blake2b(p.tobytes() + q.tobytes()).digest()
