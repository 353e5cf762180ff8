"""Proved bounds on Q and on the Birnbaum measures, also past the exact budget."""

import math
from contextlib import suppress
from dataclasses import dataclass, field
from numbers import Integral
from typing import TYPE_CHECKING

import numpy as np

from reliacore.arguments import checked_positive
from reliacore.budget import OutOfTime, time_limit
from reliacore.clocks import wall_time
from reliacore.errors import InvalidSystemError, shown
from reliacore.exact.sweep.partial_diagram import NOTHING_KNOWN, Bounds, PartialDiagram
from reliacore.exact.sweep.plans import Planner
from reliacore.exact.sweep.widening import MOST_NODES, solved_within, widened
from reliacore.kernels.declare import Array
from reliacore.lazy import cached_property
from reliacore.measures.importance import by_component, by_measure, measures_between
from reliacore.model.logic import Logic
from reliacore.model.system import System, logic_of, probabilities_of
from reliacore.sampling.structure.disjoint import SetsProof, disjoint_sets_of

if TYPE_CHECKING:
    import pandas as pd

_USUAL_NANOSECONDS = 1.5e9
_QUICK_SHARE, _ORDER_SHARE, _GUIDED_SHARE = 0.02, 0.35, 0.2
_EXACT_SHARE = 0.3
_LEAST_SECONDS = 0.02
_TIGHT = 1e-9  # A bracket this close has no use for a better lower bound.
_LOOSE = 2  # One that spans this factor may gain from the disjoint paths and cuts.
_SETS_EFFORT = 20_000_000


@dataclass(frozen=True, eq=False)
class Bracket:
    """The result of ``bracket``.

    Attributes
    ----------
    low, high : float
        ``low <= Q <= high`` is proved, with rounding allowed for.
    is_exact : bool
        Nothing was given up on, so the two differ by that allowance alone.
    birnbaum : DataFrame
        For each component, the ``low`` and the ``high`` bound on its Birnbaum measure.
    h_low, h_high : float
        The bounds on h, with all their digits where Q is near 1.
    importance : DataFrame
        Like ``birnbaum``, under each of "birnbaum", "improvement", "criticality", "raw", "rrw" and
        "fussell_vesely".
    """

    low: float
    high: float
    is_exact: bool
    _system: System = field(repr=False)
    _proof: "Proof" = field(repr=False)
    h_low: float = field(repr=False)
    h_high: float = field(repr=False)

    @cached_property
    def birnbaum(self) -> "pd.DataFrame":
        p, q = probabilities_of(self._system)
        # q I is what a perfect component takes from Q, and p I what a failed one takes from h.
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            high = np.fmin(np.fmin(self.high / q, (1 - self.low) / p) * (1 + 1e-15), 1)
        low = np.zeros(len(p))
        for diagram in self._proof.diagrams:
            own = diagram.birnbaum(p, q)
            low, high = np.maximum(low, own[0]), np.minimum(high, own[1])
        return by_component(self._system, low=low, high=high)

    @cached_property
    def importance(self) -> "pd.DataFrame":
        p, q = probabilities_of(self._system)
        ends = measures_between(
            (self.low, self.high), (self.h_low, self.h_high), self.birnbaum.to_numpy().T, p, q
        )
        return by_measure(self._system, ("low", "high"), ends)

    def at(self, system: System) -> "Bracket":
        """The bracket for other probabilities, in one pass over what was kept. It holds for any,
        and is tightest near those that it was made for."""
        if logic_of(system).digest != logic_of(self._system).digest:
            raise InvalidSystemError(
                "This bracket was made for another structure. Pass the same system with other "
                "probabilities, or make a new bracket."
            )
        return self._proof.bracket(system, self._proof.bounds(*probabilities_of(system)))


@dataclass(frozen=True)
class Proof:
    diagrams: tuple[PartialDiagram, ...] = ()
    sets: SetsProof | None = None

    def bounds(self, p: Array, q: Array) -> Bounds:
        bounds = self.sets.bounds(p, q) if self.sets else NOTHING_KNOWN
        for diagram in self.diagrams:
            bounds = bounds.within(diagram.bounds(p, q))
        return bounds

    def bracket(self, system: System, bounds: Bounds) -> Bracket:
        low, high, h_low, h_high, is_exact = bounds
        return Bracket(low, high, is_exact, system, self, h_low, h_high)


def bracket(system: System, width: int | None = None, seconds: float | None = None) -> Bracket:
    """Bounds on the unreliability Q that are proved, not sampled. No system is too large.

    The components are decided one at a time, and only the likeliest states are followed. The
    bounds are tight where failures are rare or the network is narrow, and can be wide elsewhere.

    Parameters
    ----------
    system : System
    width : int, optional
        The most states to follow at once. Fewer are followed if they would need over 1 GB.
    seconds : float, optional
        Stop after about this long. With neither limit, it works for a second or two.

    Returns
    -------
    Bracket

    Examples
    --------
    >>> import reliacore as rc
    >>> dodecahedron = rc.load_sample("dodecahedron")
    >>> found = rc.bracket(dodecahedron, width=20)
    >>> found.low < rc.unreliability(dodecahedron) < found.high, found.is_exact
    (True, False)
    >>> found = rc.bracket(dodecahedron)
    >>> round(found.low, 9), round(found.high, 9), found.is_exact
    (0.002879601, 0.002879601, True)
    """
    began = wall_time()
    if width is not None and (not isinstance(width, Integral) or width < 1):
        raise InvalidSystemError(f"width must be a whole number from 1 up, not {shown(width)}.")
    seconds = math.inf if seconds is None else checked_positive(seconds, "seconds")
    width = width and min(int(width), 2**40)
    proof, bounds = proved(logic_of(system), *probabilities_of(system), width, began + seconds)
    return proof.bracket(system, bounds)


def proved(
    logic: Logic, p: Array, q: Array, width: int | None, deadline: float = math.inf
) -> tuple[Proof, Bounds]:
    search = _Search(logic, p, q, width, deadline)
    with suppress(OutOfTime):
        search.run()
    bounds, sets = search.bounds, None
    if bounds.high > _LOOSE * bounds.low and not bounds.is_exact:
        sets = SetsProof(disjoint_sets_of(logic, _SETS_EFFORT))
        bounds = bounds.within(sets.bounds(p, q))
    return Proof(tuple(search.diagrams), sets), bounds


class _Search:
    """A quick sweep first, which is all that a small system needs. Then a guided one, for the
    lower bound, and a plain one, which gives up the least and so has the best upper bound."""

    def __init__(
        self, logic: Logic, p: Array, q: Array, width: int | None, deadline: float
    ) -> None:
        self._logic, self._chances = logic, (p, q)
        self._width, self._deadline = width, deadline
        self.diagrams: list[PartialDiagram] = []
        self.bounds = NOTHING_KNOWN

    def run(self) -> None:
        planner = Planner(self._logic, *self._chances)
        if self._deadline < math.inf:
            # However long the reduction took, what it left may need only a moment.
            self._deadline = max(self._deadline, wall_time() + _LEAST_SECONDS)
            effort = 1e9 * (self._deadline - wall_time())
        elif self._width:
            effort = min(3e5 * self._width + 2e7, _USUAL_NANOSECONDS)
        else:
            effort = _USUAL_NANOSECONDS
        ordering = _ORDER_SHARE * effort
        quick = min(_QUICK_SHARE * effort, 3e7)
        if self._solve(_EXACT_SHARE * effort) or self._sweep(planner, 0, quick, is_guided=True):
            return
        if self.bounds.high > (1 + _TIGHT) * self.bounds.low:
            share = _GUIDED_SHARE * effort
            if self._sweep(planner, share / 2, min(share / 2, 1e9), is_guided=True):
                return
        self._sweep(planner, min(ordering, 1e10), None, is_guided=False, usual=effort - ordering)

    def _solve(self, nanoseconds: float) -> bool:
        """Where gates are shared, the exact engine is often far quicker than any sweep."""
        deadline = wall_time() + _EXACT_SHARE * (self._deadline - wall_time())
        with suppress(OutOfTime), time_limit(deadline):
            diagram = solved_within(self._logic, nanoseconds)
            if diagram and diagram.sizes.max() <= (self._width or math.inf):
                self.diagrams, self.bounds = [diagram], diagram.bounds(*self._chances)
        return bool(self.diagrams)

    def _sweep(
        self,
        planner: Planner,
        ordering: float,
        nanoseconds: float | None,
        *,
        is_guided: bool,
        usual: float = 0.0,
    ) -> bool:
        """Returns whether the answer is exact. Without ``nanoseconds``, it goes to the limits."""
        with time_limit(self._deadline):
            plan = planner.best(ordering, is_guided=is_guided)
        if plan is None:
            return False
        if nanoseconds is None and self._deadline == math.inf and not self._width:
            nanoseconds = usual
        nodes = MOST_NODES if nanoseconds is None else nanoseconds / plan.nanoseconds * len(plan.p)
        # The time left over is for the pass that adds up the bounds.
        deadline = 0.88 * self._deadline + 0.12 * wall_time()
        diagram = widened(
            planner.reduction,
            plan,
            is_guided=is_guided,
            width=self._width,
            nodes=nodes,
            deadline=deadline,
        )
        bounds = diagram.bounds(*self._chances)
        self.diagrams = [diagram] if diagram.is_whole else [*self.diagrams, diagram]
        self.bounds = bounds if diagram.is_whole else self.bounds.within(bounds)
        return diagram.is_whole
