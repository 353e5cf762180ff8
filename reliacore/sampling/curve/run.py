"""Estimate a whole curve, at once or a chunk at a time."""

from collections import Counter
from collections.abc import Iterable
from concurrent.futures import Executor
from functools import partial
from typing import TYPE_CHECKING

from reliacore.kernels.declare import Array
from reliacore.lazy import cached_property
from reliacore.measures.signatures import UNTYPED
from reliacore.model.system import System, logic_of
from reliacore.sampling.curve.choice import Criterion, best_sampling_point, checked_criterion
from reliacore.sampling.curve.coefficients import Coefficients
from reliacore.sampling.curve.largest_weight import log_largest_weights
from reliacore.sampling.curve.marks import true_ratio_range
from reliacore.sampling.curve.points import (
    Point,
    Points,
    Reweighting,
    checked_points,
    sampling_vector,
)
from reliacore.sampling.curve.result import CurveEstimate
from reliacore.sampling.curve.sampler import CurveSampler
from reliacore.sampling.curve.table import curve_columns, uses_b
from reliacore.sampling.engine.chunks import Chunks, Seed, checked_confidence, checked_samples
from reliacore.sampling.engine.evidence import Evidence
from reliacore.sampling.structure.chosen import Family, chosen_sets
from reliacore.sampling.structure.disjoint import disjoint_sets_of

if TYPE_CHECKING:
    import pandas as pd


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
    paths: Family | None = None,
    cuts: Family | None = None,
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
    paths, cuts : lists of sets of names, or text, optional
        Your own disjoint paths and cuts, as for ``disjoint_sets``.

    Examples
    --------
    >>> import reliacore as rc
    >>> curve = rc.estimate_curve(rc.load_sample("bridge"), [0.8, 0.9], rng=1)
    >>> curve.sampling_point, curve.table.unreliability.round(3).tolist()
    (0.8, [0.089, 0.022])
    """
    run = CurveRun(
        system,
        points,
        sampling_point,
        samples,
        rng,
        confidence,
        criterion=criterion,
        paths=paths,
        cuts=cuts,
    )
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
        paths: Family | None = None,
        cuts: Family | None = None,
    ) -> None:
        self._system, self._points = system, checked_points(system, points)
        self._confidence, samples = checked_confidence(confidence), checked_samples(samples)
        criterion, sets = checked_criterion(criterion), chosen_sets(system, paths, cuts)
        if sampling_point is None:
            sampling_point = best_sampling_point(system, sets, self._points, criterion)
        self._sampling_point = sampling_point
        vector = sampling_vector(system, self._points, sampling_point)
        self._evidence = Evidence.about(system, *vector)
        self._sampler = CurveSampler(system, sets, self._points, *vector)
        self._sides = self._sides_of(self._points, self._sampler.listed)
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
        table = self._table(chunks.tally, chunks.samples, self._points, sampler.listed, self._sides)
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
            _band_at=partial(self._band_at, chunks.tally, chunks.samples),
            _counts=partial(self._counts, chunks.tally, chunks.samples),
        )

    def _sides_of(self, points: Points, weights: Reweighting) -> tuple[Array, Array]:
        """By point: whether it uses b, and ln of the largest weight that its estimator can meet.
        The searched sets make the choice, since the caller's own may say too little."""
        sampler, searched = self._sampler, disjoint_sets_of(logic_of(self._system))
        by_b = uses_b(searched.bounds(points.p, points.q))
        return by_b, log_largest_weights(sampler.flat, sampler.sets, weights, by_b)

    def _weighed(self, points: Iterable[Point]) -> tuple[Points, Reweighting]:
        checked, plan = checked_points(self._system, points), self._sampler.plan
        return checked, Reweighting(self._sampler.sets, checked, plan.p, plan.q)

    def _table_at(self, tally: Array, samples: int, points: Iterable[Point]) -> "pd.DataFrame":
        checked, weights = self._weighed(points)
        return self._table(tally, samples, checked, weights, self._sides_of(checked, weights))

    def _table(
        self,
        tally: Array,
        samples: int,
        points: Points,
        weights: Reweighting,
        sides: tuple[Array, Array],
    ) -> "pd.DataFrame":
        import pandas as pd

        sums, (by_b, largest) = self._sampler.log_sums(tally, weights), sides
        true_ratios = true_ratio_range(self._evidence, points, weights)
        columns = curve_columns(
            weights, by_b, sums, largest, true_ratios, samples, self._confidence
        )
        return pd.DataFrame({"point": points.given, **columns})

    @cached_property
    def _coefficients(self) -> Coefficients:
        sampler = self._sampler
        return Coefficients(sampler.sets, sampler.groups, sampler.plan.p, sampler.plan.q)

    def _band_at(self, tally: Array, samples: int, points: Iterable[Point]) -> "pd.DataFrame":
        import pandas as pd

        counts, (checked, weights) = self._sampler.counts_by_working(tally), self._weighed(points)
        self._sampler.check_can_weigh(weights)
        columns = self._coefficients.band(counts, samples, self._confidence, checked)
        return pd.DataFrame({"point": checked.given, **columns})

    def _counts(self, tally: Array, samples: int) -> "pd.DataFrame":
        import pandas as pd

        counts, groups = self._sampler.counts_by_working(tally), self._sampler.groups
        index = pd.MultiIndex.from_product(
            [range(len(group) + 1) for group in groups or [[]]],
            names=_group_names(self._system, groups) or ["{}"],
        )
        return pd.DataFrame(self._coefficients.columns(counts, samples, self._confidence), index)


def _group_names(system: System, groups: list[list[int]]) -> list[str]:
    """A whole type goes by its name, as in the survival signature, and a part by its members."""
    components = list(system.components.values())
    sizes = Counter(each.type or UNTYPED for each in components)
    names: list[str] = []
    for group in groups:
        name = components[group[0]].type or UNTYPED
        if len(group) < sizes[name]:
            more = f" and {len(group) - 3:,} more" * (len(group) > 3)
            name = "{" + ", ".join(components[member].name for member in group[:3]) + more + "}"
        while name in names:
            name += "'"
        names.append(name)
    return names
