"""What the experiments of the Variance lab share."""

from collections.abc import Generator
from dataclasses import dataclass
from typing import Any

import reliacore as rc

EXACT_NODES = 3_000_000  # Reference lines are extras: they get a moment, not the whole budget.
# On a large network, these take so long a sample that they could hold up the others for hours.
_SECONDS = {"zero_variance_rvr": 30, "frontier": 15}
_NO_HURRY = 300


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
        return rc.Run(self.system, method, rng=self.seed + seed_offset, **options)

    def options_for(self, method: str) -> dict[str, Any]:
        options = {"cut_rule": self.rule_for(method), "seconds": _SECONDS.get(method)}
        return {name: value for name, value in options.items() if value}

    def call(self, method: str, samples: int, seed: object, system: str = "system") -> str:
        """The Python that repeats a run."""
        options = "".join(f", {name}={value!r}" for name, value in self.options_for(method).items())
        return f"rc.estimate({system}, {method!r}, samples={samples:_}, rng={seed}{options})"

    def rule_for(self, method: str) -> str | None:
        return self.cut_rule if method == "rvr" else None

    @staticmethod
    def finish(run: rc.Run) -> Generator[float, None, rc.Estimate]:
        while not run.is_done:
            run.advance()
            yield 0
        return run.result()

    def theory(self, method: str) -> rc.ExactVariance | None:
        try:
            with rc.budget(EXACT_NODES):
                return rc.exact_variance(self.system, method, cut_rule=self.rule_for(method))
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
