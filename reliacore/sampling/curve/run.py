"""Estimate a whole curve, at once or a chunk at a time."""

from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING

from reliacore.kernels.declare import Array
from reliacore.model.system import System, logic_of
from reliacore.sampling.curve.choice import Criterion, best_sampling_point, checked_criterion
from reliacore.sampling.curve.largest_weight import log_largest_weights
from reliacore.sampling.curve.marks import true_ratio_range
from reliacore.sampling.curve.points import (
    Point,
    Points,
    Reweighting,
    checked_points,
    sampling_vector,
)
from reliacore.sampling.curve.sampler import CurveSampler
from reliacore.sampling.curve.table import curve_columns, uses_b
from reliacore.sampling.engine.chunks import Chunks, Seed, checked_confidence, checked_samples
from reliacore.sampling.engine.evidence import Evidence

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class CurveEstimate:
    """The result of ``estimate_curve``.

    Attributes
    ----------
    sampling_point : float or mapping
    table : DataFrame
        A row for each ``point``. ``unreliability`` and its ``standard_error`` come from the
        ``estimator`` "a" or "b". ``low`` and ``high`` hold at any sample size, one point at a time;
        ``simultaneous_low`` and ``simultaneous_high`` hold for all points at once. Then come
        ``q_min``, ``q_max``, the estimates ``a`` and ``b``, and their slightly biased best ``mix``
        with its share ``theta`` of a. ``ratio_a``, ``ratio_b``, ``ratio_mix`` and ``ratio_point``
        are variance ratios against crude, the last for sampling at that very point. ``doubtful``,
        ``doubtful_a`` and ``doubtful_b`` mark a variance that rests on too few weights, or that
        proved bounds contradict. ``interval_is_sound`` and ``ratio_is_sound`` are as in an
        ``Estimate``, for the point's own estimator; the latter is the opposite of ``doubtful``.
    keeps_counts : bool
        Whether ``at`` can be used.
    samples, seconds, warnings, seed, interval_is_sound, ratio_is_sound
        As in an ``Estimate``. The last two speak for all the points.
    """

    sampling_point: Point
    table: "pd.DataFrame"
    keeps_counts: bool
    samples: int
    seconds: float
    warnings: tuple[str, ...]
    seed: int
    _table_at: Callable[[Iterable[Point]], "pd.DataFrame"] = field(repr=False)

    @property
    def interval_is_sound(self) -> bool:
        return bool(self.table.interval_is_sound.all())

    @property
    def ratio_is_sound(self) -> bool:
        return bool(self.table.ratio_is_sound.all())

    def at(self, points: Iterable[Point]) -> "pd.DataFrame":
        """The table for other points, from the kept counts and with no new sample."""
        return self._table_at(points)


def estimate_curve(
    system: System,
    points: Iterable[Point],
    sampling_point: Point | None = None,
    samples: int = 2**20,
    rng: Seed = None,
    confidence: float = 0.99,
    *,
    criterion: Criterion = "absolute",
    executor: Executor | None = None,
) -> CurveEstimate:
    """Estimate Q at many points from one run of Fishman's method.

    Parameters
    ----------
    system : System
    points : iterable
        Each is one p for all components, common causes too, or a mapping by type or name that
        leaves the others as they are.
    sampling_point : float or mapping, optional
        By default, the one among the points with the lowest ``worst_case_bounds``.
    samples, rng, confidence, executor
        As for ``estimate``.
    criterion : {"absolute", "relative"}
        Which error the default sampling point is to keep small.

    Examples
    --------
    >>> import reliacore as rc
    >>> curve = rc.estimate_curve(rc.load_sample("bridge"), [0.8, 0.9], rng=1)
    >>> curve.sampling_point, curve.table.unreliability.round(3).tolist()
    (0.8, [0.089, 0.022])
    """
    run = CurveRun(system, points, sampling_point, samples, rng, confidence, criterion=criterion)
    run._chunks.finish(executor)
    return run.result()


class CurveRun:
    """The same as ``estimate_curve``, a chunk at a time. See ``Run``."""

    def __init__(
        self,
        system: System,
        points: Iterable[Point],
        sampling_point: Point | None = None,
        samples: int = 2**20,
        rng: Seed = None,
        confidence: float = 0.99,
        *,
        criterion: Criterion = "absolute",
    ) -> None:
        self._system, self._points = system, checked_points(system, points)
        self._confidence, samples = checked_confidence(confidence), checked_samples(samples)
        criterion = checked_criterion(criterion)
        if sampling_point is None:
            sampling_point = best_sampling_point(system, self._points, criterion)
        self._sampling_point = sampling_point
        vector = sampling_vector(system, self._points, sampling_point)
        self._evidence = Evidence.about(logic_of(system), *vector)
        self._sampler = CurveSampler(system, self._points, *vector)
        self._largest = self._largest_weights(self._sampler.listed)
        self._chunks = Chunks(self._sampler, samples, rng, "fishman")

    @property
    def sampling_point(self) -> Point:
        return self._sampling_point

    @property
    def is_done(self) -> bool:
        return self._chunks.is_done

    def advance(self) -> None:
        self._chunks.advance()

    def result(self) -> CurveEstimate:
        chunks, sampler = self._chunks, self._sampler
        while chunks.samples < 2:
            self.advance()
        table = self._table(
            chunks.tally, chunks.samples, self._points, sampler.listed, self._largest
        )
        warning = (
            f"At {table.doubtful.sum()} of the {len(table)} points, too few samples carry the "
            "weight, so the standard error and the variance ratio are not to be trusted there. The "
            "intervals still hold. Take more samples, or a sampling point nearer to them."
        )
        return CurveEstimate(
            sampling_point=self._sampling_point,
            table=table,
            keeps_counts=sampler.keeps_counts,
            samples=chunks.samples,
            seconds=chunks.seconds,
            warnings=(warning,) if table.doubtful.any() else (),
            seed=chunks.seed,
            _table_at=partial(self._table_at, chunks.tally, chunks.samples),
        )

    def _largest_weights(self, weights: Reweighting) -> Array:
        sampler = self._sampler
        return log_largest_weights(sampler.flat, sampler.sets, weights, uses_b(weights.bounds))

    def _table_at(self, tally: Array, samples: int, points: Iterable[Point]) -> "pd.DataFrame":
        checked, plan = checked_points(self._system, points), self._sampler.plan
        weights = Reweighting(self._sampler.sets, checked, plan.p, plan.q)
        return self._table(tally, samples, checked, weights, self._largest_weights(weights))

    def _table(
        self, tally: Array, samples: int, points: Points, weights: Reweighting, largest: Array
    ) -> "pd.DataFrame":
        import pandas as pd

        sums = self._sampler.log_sums(tally, weights)
        true_ratios = true_ratio_range(self._evidence, points, weights)
        columns = curve_columns(weights, sums, largest, true_ratios, samples, self._confidence)
        return pd.DataFrame({"point": points.given, **columns})
