"""One run of Fishman's method for a whole curve."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal, TypedDict

import pandas as pd

import reliacore as rc
from dashboard.experiments.contest import EXACT_NODES, Pace

Point = float | Mapping[str, float]


class OwnSets(TypedDict, total=False):
    paths: str
    cuts: str


@dataclass(frozen=True)
class CurveSettings:
    system: rc.System
    varied_type: str | None  # None varies all components.
    values: tuple[float, ...]
    sampling_value: float | None  # None leaves it to the criterion.
    criterion: Literal["absolute", "relative"]
    samples: int
    seed: int
    paths: str | None = None  # As typed. None leaves them to the search.
    cuts: str | None = None

    @property
    def sets(self) -> OwnSets:
        """As keywords for the library."""
        own = OwnSets()
        if self.paths:
            own["paths"] = self.paths
        if self.cuts:
            own["cuts"] = self.cuts
        return own

    def point(self, value: float) -> Point:
        if self.varied_type is None:
            return value
        # A component's name would win over a type of the same name, so names are spelt out then.
        if self.varied_type not in self.system.components:
            return {self.varied_type: value}
        return {n: value for n, c in self.system.components.items() if c.type == self.varied_type}

    def value(self, point: Point) -> float:
        return next(iter(point.values())) if isinstance(point, Mapping) else point

    @property
    def points(self) -> list[Point]:
        return [self.point(value) for value in self.values]

    def surroundings(self) -> tuple[float, float, int]:
        """A somewhat wider range, and how many decimals it needs."""
        low, high = self.values[0], self.values[-1]
        width = high - low or 0.19
        places = 2 - math.floor(math.log10(width))
        ends = max(low - 0.8 * width, 0), min(high + width / 2, 1)
        return round(ends[0], places), round(ends[1], places), places


class CurveExperiment:
    def __init__(self, settings: CurveSettings) -> None:
        self.settings = settings
        self.estimate: rc.CurveEstimate | None = None
        self.exact: pd.DataFrame | None = None
        self.proved: pd.DataFrame | None = None
        self.progress, self.status = 0.0, "getting ready"

    def steps(self) -> Iterator[float]:
        given, pace = self.settings, Pace()
        chosen = None if given.sampling_value is None else given.point(given.sampling_value)
        run = rc.CurveRun(
            given.system,
            given.points,
            chosen,
            given.samples,
            given.seed,
            criterion=given.criterion,
            **given.sets,
        )
        with suppress(rc.TooLargeError), rc.budget(EXACT_NODES):
            self.exact = rc.exact_curve(
                given.system, given.points, run.sampling_point, **given.sets
            )
        if self.exact is None:
            self.proved = rc.bracket_curve(given.system, given.points)
        while True:
            self.estimate = estimate = run.result()
            self.progress = estimate.samples / given.samples
            self.status = f"{estimate.samples:,} of {given.samples:,} samples"
            if run.is_done:
                return
            yield pace.rest_at(self.progress)
            run.advance()
