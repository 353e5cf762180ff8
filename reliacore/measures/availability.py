"""A system whose components fail and are repaired, each on its own.

In the long run component i is up for a share A_i = MTTF_i / (MTTF_i + MTTR_i) of the time, whatever
its laws, and fails once in every MTTF_i + MTTR_i. The system is up for a share h(A_1 ... A_n). A
failure of i stops it when i is critical, which has Birnbaum's probability I_i. So one evaluation of
the decision diagram gives everything.
"""

import math
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from reliacore.budget import budget, node_budget
from reliacore.errors import InvalidSystemError, TooLargeError, listed
from reliacore.exact.pivots import pivots_of
from reliacore.exact.probability import H, Q, outcomes_of
from reliacore.kernels.declare import Array
from reliacore.measures.importance import by_component
from reliacore.measures.lifetimes import checked_times
from reliacore.model.lifetime import under_repair
from reliacore.model.system import System, checked_system, logic_of, needs_of, probabilities_of
from reliacore.time_units import SECONDS_IN

if TYPE_CHECKING:
    import pandas as pd

_UNDERFLOW = 1e-305
_MOST_HALVES = 1000  # Their product is still above 0.
_QUICK_NODES = 200_000
_CELLS_AT_ONCE = 500_000
_SCOUTS, _TIMES = 24, 100
_SETTLED = 0.998  # Of the unavailability in the long run.


@dataclass(frozen=True, eq=False)
class Availability:
    """The result of ``availability``. Times are in the system's ``time_unit``.

    Attributes
    ----------
    availability, unavailability : float
        The shares of time up and down, each with all its digits.
    failure_frequency : float
        The mean number of outages in a unit of time.
    mean_up_time, mean_down_time : float
        The mean length of a spell up, and of an outage. A system that never changes has one that
        is infinite and one that is 0.
    downtime_per_year : float or None
        In a year of 365 days. None if the system states no unit.
    shares : DataFrame
        By component. ``outages`` is the share of the outages that its failure starts, and sums
        to 1. ``downtime`` is the share of the downtime that would go if it never failed. That need
        not sum to 1, since either of two parallel components could prevent an outage. Each is NaN
        where there is nothing to share.
    """

    availability: float
    unavailability: float
    failure_frequency: float
    mean_up_time: float
    mean_down_time: float
    downtime_per_year: float | None
    shares: "pd.DataFrame" = field(repr=False)
    _cycles: "_Cycles" = field(repr=False)

    def over_time(
        self, times: Iterable[float] | None = None, *, log_spaced: bool = False
    ) -> "pd.DataFrame":
        """``availability`` and ``unavailability`` at these times, after a start with all new.

        The lifetimes must be exponential, and the times to repair are taken to be so too. By
        default there are 100 times, up to where the long run is all but reached.
        """
        import pandas as pd

        self._cycles.check_that_exponential()
        t = checked_times(self._span(log_spaced) if times is None else times)
        columns = ["availability", "unavailability"]
        return pd.DataFrame(self._cycles.outcomes_at(t), pd.Index(t, name="time"), columns)

    def _span(self, log_spaced: bool) -> Array:
        memories = self._cycles.memories[self._cycles.memories > 0]
        first, last = (memories.min() / 100, memories.max() * 30) if len(memories) else (0.01, 1)
        if self.failure_frequency:
            scouts = np.geomspace(first, last, _SCOUTS)
            down = self._cycles.outcomes_at(scouts)[:, Q]
            last = scouts[max(int(np.argmax(down >= _SETTLED * down[-1])), 1)]
        return np.geomspace(first, last, _TIMES) if log_spaced else np.linspace(0, last, _TIMES)


def availability(system: System) -> Availability:
    """How much of the time a repaired system is up, how often it fails, and for how long.

    Each component needs a ``lifetime`` and an ``mttr``, and a p beside them is not used. One that
    is irrelevant needs neither. Nor does one with no lifetime and a p of 1 or 0: it is always up,
    or always down. A common cause is a component like any other. Each has its own repair crew, and
    goes on ageing while the system is down.

    Raises
    ------
    InvalidSystemError
        If a component lacks its times.
    TooLargeError
        If the decision diagram would outgrow the ``budget``.

    Examples
    --------
    >>> import reliacore as rc
    >>> found = rc.availability(rc.load_sample("web_shop"))
    >>> round(found.availability, 6), round(found.downtime_per_year, 1)
    (0.997754, 19.7)
    >>> found.shares.idxmax().to_dict()
    {'outages': 'uplink', 'downtime': 'database'}
    """
    cycles = _Cycles(checked_system(system))
    pivots = pivots_of(logic_of(system), cycles.up, cycles.down)
    up, down, birnbaum = float(pivots.h[0]), float(pivots.q[0]), pivots.birnbaum[0]
    outages = birnbaum * cycles.frequencies
    frequency = math.fsum(outages)
    if frequency > _UNDERFLOW:
        spells = [share / frequency if share > _UNDERFLOW else math.nan for share in (up, down)]
    else:  # The shorter spell is 0 / 0 where outages do happen, but too seldom for a float.
        shorter = math.nan if cycles.can_change else 0.0
        spells = [math.inf, shorter] if up > down else [shorter, math.inf]
    with np.errstate(invalid="ignore", divide="ignore"):
        downtime = np.minimum(cycles.down * birnbaum / down, 1)
        shares = by_component(system, outages=outages / frequency, downtime=downtime)
    unit = system.time_unit
    yearly = down * (SECONDS_IN["year"] / SECONDS_IN[unit]) if unit else None
    return Availability(up, down, frequency, spells[0], spells[1], yearly, shares, cycles)


class _Cycles:
    """By component: its shares of time ``up`` and ``down``, and the ``frequencies`` of its
    failures. With rates λ and μ it forgets its start on the scale of its memory, 1 / (λ + μ)."""

    def __init__(self, system: System) -> None:
        self._system = system
        self.up, self.down = probabilities_of(system)
        self.frequencies, self.memories = np.zeros((2, len(self.up)))
        lacking = []
        for number, each in enumerate(system.components.values()):
            if each.lifetime and each.mttr:
                self.up[number], self.down[number] = under_repair(each.lifetime, each.mttr)
                self.frequencies[number] = 1 / (each.lifetime.mean + each.mttr)
                self.memories[number] = self.up[number] * each.mttr
            elif each.lifetime or (each.p and each.q):
                lacking.append(each.name)
        if lacking := _relevant(system, lacking):
            raise InvalidSystemError(
                "Availability needs a lifetime and a mean time to repair (mttr) for each "
                f"component. One or both are missing for {listed(lacking, 20)}."
            )

    @property
    def can_change(self) -> bool:
        works = logic_of(self._system).works
        return works((self.up > 0).tolist()) != works((self.down == 0).tolist())

    def check_that_exponential(self) -> None:
        others = [
            name
            for name, each in self._system.components.items()
            if each.lifetime and each.lifetime.distribution != "exponential"
        ]
        if others := _relevant(self._system, others):
            raise InvalidSystemError(
                "Availability against time needs exponential lifetimes. These components have "
                f"others: {listed(others, 20)}."
            )

    def outcomes_at(self, times: Array) -> Array:
        logic, changes = logic_of(self._system), self.memories > 0
        rows = []
        for part in np.array_split(times, 1 + len(times) * len(self.up) // _CELLS_AT_ONCE):
            ages = np.full((len(part), len(self.up)), np.inf)
            with np.errstate(over="ignore"):
                ages[:, changes] = part[:, None] / self.memories[changes]
            up, down = self.up + self.down * np.exp(-ages), self.down * (0.0 - np.expm1(-ages))
            rows.append(outcomes_of(logic, np.minimum(up, 1), down)[:, [H, Q]])
        return np.concatenate(rows)


def _relevant(system: System, names: list[str]) -> list[str]:
    """Less those that never matter. In a large system, only those that it does not use."""
    if not names:
        return names
    logic, needs = logic_of(system), needs_of(system)
    matters = np.zeros(len(needs), bool)
    matters[[number for name in system.structure.names() for number in needs[name]]] = True
    if len(needs) <= _MOST_HALVES:
        with suppress(TooLargeError), budget(min(_QUICK_NODES, node_budget())):
            half = np.full(len(needs), 0.5)
            matters = pivots_of(logic, half, half).birnbaum[0] > 0
    return [name for name in names if matters[needs[name][0]]]
