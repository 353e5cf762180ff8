"""What the experiments of the Variance lab share."""

from collections.abc import Generator
from dataclasses import dataclass, replace
from typing import Any

import reliacore as rc
from dashboard.ui.results import run_record

EXACT_NODES = 3_000_000  # Reference lines are extras: they get a moment, not the whole budget.
# On a large network, these take so long a sample that they could hold up the others for hours.
_SECONDS = {"zero_variance_rvr": 30, "frontier": 15}
_NO_HURRY = 300
_TIMED_SECONDS = 0.008  # In a shorter run, the time goes mostly into starting each chunk.
_TEXTBOOK_SIZE = 60
# These race under names of their own. To the library each is a method with an option.
_VARIANTS = {"one_step_rvr": ("rvr", {"steps": 1})}


def is_textbook(system: rc.System) -> bool:
    return len(system.components) <= _TEXTBOOK_SIZE


def holds(estimate: rc.Estimate, ends: tuple[float, float] | None) -> bool | None:
    """Whether the interval holds a Q that lies between these ends; None if they cannot tell."""
    if ends is None:
        return None
    # An exact method and the exact engine round differently.
    low, high = estimate.interval[0] * (1 - 1e-11), estimate.interval[1] * (1 + 1e-11)
    if high < ends[0] or ends[1] < low:
        return False
    return True if low <= ends[0] and ends[1] <= high else None


def _in_the_library(method: str) -> tuple[str, dict[str, Any]]:
    return _VARIANTS.get(method, (method, {}))


class _Entry(rc.Run):
    """A run whose results carry the lab's name for its method."""

    def __init__(self, system: rc.System, method: str, **settings: Any) -> None:
        super().__init__(system, _in_the_library(method)[0], **settings)
        self._name_in_the_lab = method

    def result(self) -> rc.Estimate:
        return replace(super().result(), method=self._name_in_the_lab)


@dataclass(frozen=True)
class Contest:
    system: rc.System
    methods: tuple[str, ...]
    seed: int
    cut_rule: str | None

    def run(self, method: str, samples: int | None, seed_offset: int = 0) -> rc.Run:
        """Without ``samples``, it goes on for as long as it is advanced."""
        options = self.options_for(method)
        options |= {"samples": samples} if samples else {"seconds": _NO_HURRY}
        return _Entry(self.system, method, rng=self.seed + seed_offset, **options)

    def options_for(self, method: str) -> dict[str, Any]:
        options = {"cut_rule": self.rule_for(method), "seconds": _SECONDS.get(method)}
        options |= _in_the_library(method)[1]
        return {name: value for name, value in options.items() if value}

    def call(self, method: str, samples: int, seed: object, system: str = "system") -> str:
        """The Python that repeats a run."""
        options = "".join(f", {name}={value!r}" for name, value in self.options_for(method).items())
        method = _in_the_library(method)[0]
        return f"rc.estimate({system}, {method!r}, samples={samples:_}, rng={seed}{options})"

    def record(self, estimate: rc.Estimate) -> dict[str, Any]:
        """A row for a CSV file, in the library's terms."""
        method, options = _in_the_library(estimate.method)
        record = run_record(self.system, replace(estimate, method=method), self.rule_for(method))
        return record | ({"steps": options.get("steps")} if "one_step_rvr" in self.methods else {})

    def rule_for(self, method: str) -> str | None:
        return self.cut_rule if _in_the_library(method)[0] == "rvr" else None

    @staticmethod
    def finish(run: rc.Run) -> Generator[float, None, rc.Estimate]:
        while not run.is_done:
            run.advance()
            yield 0
        return run.result()

    def speed(self, estimate: rc.Estimate) -> Generator[float, None, float]:
        """Samples a second. Where the run was too short to tell, a longer one is timed."""
        is_steady = estimate.method != "frontier"  # Its samples differ with the length of a run.
        if is_steady and estimate.seconds < _TIMED_SECONDS and estimate.standard_error:
            run = self.run(estimate.method, None)
            while (estimate := run.result()).seconds < _TIMED_SECONDS and not run.is_done:
                run.advance()
                yield 0
        return estimate.samples_per_second

    def theory(self, method: str) -> rc.ExactVariance | None:
        method, options = _in_the_library(method)
        try:
            with rc.budget(EXACT_NODES):
                rule = self.rule_for(method)
                return rc.exact_variance(self.system, method, cut_rule=rule, **options)
        except rc.TooLargeError:
            return None


class Pace:
    """A million samples take milliseconds. Resting as they grow lets a class watch them arrive."""

    _GROWTH, _REST_SECONDS = 1.3, 0.13

    def __init__(self) -> None:
        self._rested_at = 0.0

    def rest_at(self, progress: float) -> float:
        if progress <= self._GROWTH * self._rested_at:
            return 0.0
        self._rested_at = progress
        return self._REST_SECONDS
