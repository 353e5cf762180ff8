"""What is known about one system: h, Q and the importance measures."""

from dataclasses import dataclass, field, replace

import pandas as pd

import reliacore as rc
from dashboard.answers.values import Measure, Outcome
from dashboard.server.lazy import cached_property

WIDE = 0.01  # Bounds further apart than this share are worth an estimate.
_SAMPLE_NANOSECONDS = 0.5  # For each component.


def samples_in(seconds: float, system: rc.System) -> int:
    return min(int(1e9 * seconds / _SAMPLE_NANOSECONDS / (len(system.components) + 50)), 10**8) + 2


class ExactAnswer:
    def __init__(self, system: rc.System) -> None:
        self.system = system
        self.outcome = Outcome.exact(rc.reliability(system), rc.unreliability(system))

    @cached_property
    def table(self) -> pd.DataFrame:
        return rc.importance(self.system)

    @cached_property
    def pivots(self) -> pd.DataFrame:
        return rc.pivotal_decomposition(self.system)

    def measure(self, key: str) -> Measure | None:
        return Measure(self.table[key]) if key in self.table else None


@dataclass(frozen=True)
class RoughAnswer:
    """From brackets, and from simulations where those stay wide."""

    system: rc.System
    proved: Outcome
    bracket: rc.Bracket | None  # Until its measures are asked for, which costs more passes.
    earlier_bounds: pd.DataFrame | None = None
    estimate: rc.Estimate | None = None
    simulation: tuple[str, int] | None = None  # The method and samples for the measures.
    pivots: None = field(default=None, init=False)

    @staticmethod
    def at_once(system: rc.System, bracket: rc.Bracket, seconds: float = 0.02) -> "RoughAnswer":
        answer = RoughAnswer(system, Outcome.within(bracket), bracket)
        if answer.proved.gap < WIDE:
            return answer
        samples = max(samples_in(seconds, system), 8192)
        estimate = rc.estimate(system, "crude", samples, 0)
        return replace(answer, estimate=estimate, simulation=("crude", samples))

    @property
    def outcome(self) -> Outcome:
        return self.proved.or_estimate(self.estimate)

    @cached_property
    def bounds(self) -> pd.DataFrame:
        tables = [self.bracket.importance] if self.bracket else []
        first, *others = tables + [self.earlier_bounds] * (self.earlier_bounds is not None)
        for other in others:
            is_low = first.columns.get_level_values(1) == "low"
            first = first.mask(((other > first) & is_low) | ((other < first) & ~is_low), other)
        return first

    @cached_property
    def estimates(self) -> pd.DataFrame | None:
        return self.simulation and rc.estimate_importance(self.system, *self.simulation, rng=0)

    def within(self, bracket: rc.Bracket) -> "RoughAnswer":
        """Tighter by this bracket, whose diagrams may be too large to keep."""
        proved = Outcome.within(bracket, self.proved)
        bounds = replace(self, bracket=bracket, earlier_bounds=self.bounds).bounds
        tighter = replace(self, proved=proved, bracket=None, earlier_bounds=bounds)
        if "estimates" in vars(self):
            vars(tighter)["estimates"] = self.estimates
        return tighter

    def measure(self, key: str) -> Measure | None:
        if key not in self.bounds:
            return None
        own, estimates = self.bounds[key], self.estimates
        return Measure(own.low, own.high, None if estimates is None else estimates.get(key))


Answer = ExactAnswer | RoughAnswer
