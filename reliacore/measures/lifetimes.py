"""How long a system lasts, and which component ends it."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from reliacore.arguments import checked_list
from reliacore.budget import report_progress
from reliacore.errors import InvalidSystemError, TooLargeError, listed, shown
from reliacore.exact.pivots import pivots_of
from reliacore.exact.probability import H, Q, outcomes_of
from reliacore.kernels.declare import Array
from reliacore.logarithms import log_of
from reliacore.measures.importance import by_component
from reliacore.measures.laws import Values, landmarks, log_scale_of, values_at
from reliacore.measures.quadrature import integrate, panel_edges
from reliacore.model.lifetime import Lifetime
from reliacore.model.numbers import as_number
from reliacore.model.system import System, checked_system, logic_of

if TYPE_CHECKING:
    import pandas as pd

_CELLS_AT_ONCE = 500_000
_NEGLIGIBLE = 1e-16  # Of the sum over the components.
_CERTAIN = 1e-12
_UNDERFLOW = 1e-305


def mttf(system: System) -> float:
    """The mean time to failure, in the lifetimes' own unit.

    Examples
    --------
    >>> import reliacore as rc
    >>> pair = rc.with_exponential_lifetimes(rc.from_formula("parallel(a, b)", p=1 / math.e))
    >>> round(rc.mttf(pair), 9)
    1.5
    """
    model = _Ageing(system)
    if not model.can_work:
        return 0.0

    def survival(log_times: Array) -> Array:
        return _times(model.survival(log_times)[:, H : H + 1], log_times)

    area = integrate(survival, model.edges, np.zeros_like) + survival(model.edges[:1])[0]
    return float(_finite(area)[0])


def lifetime_importance(system: System, *, scale_natvig: bool = True) -> "pd.DataFrame":
    """``barlow_proschan``, the probability that a component's failure is the one that ends the
    system, and ``natvig``, its share of the lifetime that minimal repairs would gain.

    With ``scale_natvig=False``, ``natvig`` is E[Z], the measure before it is normalised: the mean
    life that one minimal repair of the component gains, in the lifetimes' own unit.

    Examples
    --------
    >>> import reliacore as rc
    >>> system = rc.with_exponential_lifetimes(rc.load_sample("bridge"))
    >>> rc.lifetime_importance(system).loc["3"].round(4).tolist()
    [0.0667, 0.0639]
    >>> rc.lifetime_importance(system, scale_natvig=False).natvig.round(3).tolist()
    [1.814, 1.814, 0.496, 1.814, 1.814]
    """
    barlow_proschan, gains = _Ageing(system, must_work=True).importance()
    natvig = gains / gains.sum() if scale_natvig else gains
    return by_component(system, barlow_proschan=barlow_proschan, natvig=natvig)


@dataclass(frozen=True, eq=False)
class LifetimeCurves:
    """The result of ``lifetime_curves``. Each is indexed by time.

    Attributes
    ----------
    system : DataFrame
        Its ``survival`` and ``hazard``. The hazard is NaN where the survival is below 1e-305.
    birnbaum, barlow_proschan, natvig : DataFrame
        A column for each component. The last two are the integrands: the area under a component's
        curve is its measure.
    """

    system: "pd.DataFrame"
    birnbaum: "pd.DataFrame"
    barlow_proschan: "pd.DataFrame"
    natvig: "pd.DataFrame"


def lifetime_curves(
    system: System,
    times: Iterable[float] | None = None,
    *,
    log_spaced: bool = False,
    scale_natvig: bool = True,
) -> LifetimeCurves:
    """Survival, hazard and importance at these times; by default 160 that span its life.

    At t = 0 the hazard is its limit, which is infinite where early failures pile up.

    With ``scale_natvig=False``, the area under a component's ``natvig`` curve is the life that its
    repair gains, and not its share. That spares an integral, which is most of the work.

    Examples
    --------
    >>> import reliacore as rc
    >>> system = rc.with_exponential_lifetimes(rc.load_sample("bridge"))
    >>> rc.lifetime_curves(system, [1]).system.survival.round(5).tolist()
    [0.97848]
    """
    import pandas as pd

    model = _Ageing(system, must_work=True)
    t = checked_times(model.span(log_spaced) if times is None else times)
    with np.errstate(divide="ignore"):
        h, birnbaum, ending, gaining = model.integrands(np.log(t))
    if scale_natvig:
        gaining = gaining / model.importance()[1].sum()
    with np.errstate(all="ignore"):
        # Where h underflows, too few of its digits are left to divide by.
        hazard = np.where(h > _UNDERFLOW, ending.sum(axis=1) / h / t, np.nan)
        ending = ending / t[:, None]
    if not t.all():
        ending[t == 0] = at_start = model.ending_at_start()
        hazard[t == 0] = at_start.sum()
    index, names = pd.Index(t, name="time"), list(system.components)
    whole = pd.DataFrame({"survival": h, "hazard": hazard}, index)
    return LifetimeCurves(
        whole, *(pd.DataFrame(v, index, names) for v in (birnbaum, ending, gaining))
    )


def checked_times(times: Iterable[float]) -> Array:
    t = np.array([as_number(each) for each in checked_list(times, "times")])
    if not len(t) or not (t >= 0).all():
        raise InvalidSystemError("times must be one or more numbers from 0 up.")
    return t


def with_exponential_lifetimes(system: System, time: float = 1) -> System:
    """Give each component without a lifetime the exponential one that has its p at this time.

    No rate gives a p of exactly 0 or 1, so those are taken as 1e-12 away.
    """
    if not as_number(time) > 0:
        raise InvalidSystemError(f"time must be a number above 0, not {shown(time)}.")

    def lifetime(p: float, q: float) -> Lifetime:
        hazard = -math.log1p(-(q or _CERTAIN)) if q < 0.5 else -math.log(p or _CERTAIN)
        return Lifetime("exponential", rate=hazard / time)

    components = checked_system(system).components.values()
    return system.replace(
        components=[c if c.lifetime else c.replace(lifetime=lifetime(c.p, c.q)) for c in components]
    )


class Laws:
    """The components' lifetimes. ``edges`` are values of ln t that span them all."""

    def __init__(self, system: System) -> None:
        self._by_law: defaultdict[Lifetime, list[int]] = defaultdict(list)
        for number, component in enumerate(checked_system(system).components.values()):
            if component.lifetime:
                self._by_law[component.lifetime].append(number)
        if lacking := [name for name, each in system.components.items() if not each.lifetime]:
            raise InvalidSystemError(
                f"These components have no lifetime: {listed(lacking, 20)}. Give each one."
            )
        self._logic = logic_of(system)
        self.edges = panel_edges(map(landmarks, self._by_law)) if self._by_law else np.zeros(2)

    @property
    def can_work(self) -> bool:
        return bool(self._logic.works([1] * self._logic.component_count))

    def check_that_it_ends(self, must_work: bool) -> None:
        if self._logic.works([0] * self._logic.component_count):
            raise InvalidSystemError("The system never fails, so its lifetime is infinite.")
        if must_work and not self.can_work:
            raise InvalidSystemError("The system never works, so no failure ends it.")

    def batches(self, log_times: Array) -> Iterable[Values]:
        count = self._logic.component_count
        size = 1 + _CELLS_AT_ONCE // count
        for start in range(0, len(log_times), size):
            report_progress(start / len(log_times))
            part = log_times[start : start + size]
            values = np.empty((3, len(part), count))
            for law, components in self._by_law.items():
                values[:, :, components] = np.array(values_at(law, part))[:, :, None]
            yield Values(*values)


class _Ageing(Laws):
    def __init__(self, system: System, must_work: bool = False) -> None:
        super().__init__(system)
        self.check_that_it_ends(must_work)

    def survival(self, log_times: Array) -> Array:
        batches = self.batches(log_times)
        return np.concatenate([outcomes_of(self._logic, *values[:2]) for values in batches])

    def integrands(self, log_times: Array) -> list[Array]:
        """h; and by component I, I t f(t), and I times -F̄ ln F̄."""
        parts = []
        for survival, failure, density in self.batches(log_times):
            pivots = pivots_of(self._logic, survival, failure)
            weight = survival * np.minimum(-log_of(survival, failure), 800)
            parts.append(
                (pivots.h, pivots.birnbaum, pivots.birnbaum * density, pivots.birnbaum * weight)
            )
        return [np.concatenate(each) for each in zip(*parts, strict=True)]

    def ending_at_start(self) -> Array:
        """The limit of I f(t) at t = 0, where I may be 0 and f infinite. So early, the product is
        a power of t, and two times tell whether it vanishes, stays or grows without bound."""
        log_times = min(map(log_scale_of, self._by_law)) - np.array([300.0, 320.0])
        with np.errstate(all="ignore"):
            later, earlier = np.log(self.integrands(log_times)[2]) - log_times[:, None]
            return np.select(
                [earlier > later + 1e-6, earlier > later - 1e-6], [np.inf, np.exp(earlier)]
            )

    def importance(self) -> Array:
        """Barlow-Proschan, and the expected gains that Natvig's measure shares out."""

        def both(log_times: Array) -> Array:
            _, _, ending, gaining = self.integrands(log_times)
            return np.hstack([ending, _times(gaining, log_times)])

        def floors(totals: Array) -> Array:
            return _NEGLIGIBLE * totals.reshape(2, -1).sum(axis=1).repeat(len(totals) // 2)

        found = _finite(integrate(both, self.edges, floors)).reshape(2, -1)
        if not abs(found[0].sum() - 1) < 1e-6:  # Some failure surely ends the system.
            raise TooLargeError(
                "A lifetime is too nearly a fixed time for the integrals to resolve it. Check the "
                "lifetimes for a very large shape or a very small sigma."
            )
        return found

    def span(self, log_spaced: bool) -> Array:
        """Times from where the system has hardly begun to fail until it almost surely has."""
        grid = np.interp(np.arange(8 * len(self.edges) - 7) / 8, range(len(self.edges)), self.edges)
        outcome = self.survival(grid)
        first = grid[max(int(np.argmax(outcome[:, Q] > 1e-3)) - 1, 0)]
        last = grid[np.argmax(outcome[:, H] < 2e-3)]
        first, last = np.exp(np.clip([first, last], -690, 690))
        return np.geomspace(first, last, 160) if log_spaced else np.linspace(last / 800, last, 160)


@np.errstate(divide="ignore", over="ignore")
def _times(values: Array, log_times: Array) -> Array:
    """Times t, since dt = t du; t itself may overflow where the values are 0."""
    return _finite(np.exp(np.log(values) + log_times[:, None]))


def _finite(values: Array) -> Array:
    if not np.isfinite(values).all():
        raise InvalidSystemError(
            "The mean lifetime is too large for a floating-point number. Check the lifetimes for "
            "a very small shape or a very large sigma."
        )
    return values
