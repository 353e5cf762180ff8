"""What a curve's run returns."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from reliacore.errors import InvalidSystemError
from reliacore.lazy import cached_property
from reliacore.sampling.curve.points import Point
from reliacore.sampling.engine.estimator import Estimate

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class CurveEstimate:
    """The result of ``estimate_curve``. Equations are those of Fishman's report.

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
        ``ratio_bound`` is the least that the true ``ratio_point`` can be, from ``q_min`` and
        ``q_max`` alone (equation 8). ``ratio_best`` is λ of equation 21: the own estimator's
        ratio, or the other's where that is higher and not doubtful.
    keeps_counts : bool
        Whether ``at``, ``counts`` and ``band`` can be used. If not, they raise ``TooLargeError``.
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
    _band_at: Callable[[Iterable[Point]], "pd.DataFrame"] = field(repr=False)
    _counts: Callable[[], "pd.DataFrame"] = field(repr=False)

    @property
    def interval_is_sound(self) -> bool:
        return bool(self.table.interval_is_sound.all())

    @property
    def ratio_is_sound(self) -> bool:
        return bool(self.table.ratio_is_sound.all())

    def at(self, points: Iterable[Point]) -> "pd.DataFrame":
        """The table for other points, from the kept counts and with no new sample."""
        return self._table_at(points)

    @cached_property
    def counts(self) -> "pd.DataFrame":
        """The counts and coefficients of section 6, by how many of each group of components work.

        A group holds the components of one type that have the same p at every point. ``works`` and
        ``fails`` count the samples (K_a and K_b). The coefficient u is the chance that the system
        works, given those numbers: the ``survival_signature``, if each type is one group. The
        disjoint sets prove that it lies from ``u_min`` to ``u_max``. ``u_a`` and ``u_b`` are
        unbiased estimates of u - ``u_min`` and ``u_max`` - u, and very rough where the counts are
        small. ``low`` and ``high`` hold u in all rows at once, at the run's confidence.

        Examples
        --------
        >>> import reliacore as rc
        >>> row = rc.estimate_curve(rc.load_sample("bridge"), [0.8], rng=1).counts.loc[3]
        >>> row[["u_min", "low", "high", "u_max"]].round(2).values.ravel().tolist()
        [0.6, 0.8, 0.8, 0.8]
        """
        return self._counts()

    def band(self, points: Iterable[Point] | None = None) -> "pd.DataFrame":
        """Limits on Q that hold at every point at once, however many are asked for.

        They come from the intervals of the coefficients in ``counts``. ``low_a`` and ``high_a``
        use the working samples (equation 52), ``low_b`` and ``high_b`` the failed ones (equation
        53), and ``low`` and ``high`` both. Each pair holds at the run's confidence, and lies
        between ``q_min`` and ``q_max``. By default the points are those of the run.

        Examples
        --------
        >>> import reliacore as rc
        >>> curve = rc.estimate_curve(rc.load_sample("dodecahedron"), [0.8], rng=1)
        >>> band = curve.band([0.9]).iloc[0]
        >>> bool(0.0027 < band.low < 0.00288 < band.high < 0.0031)
        True
        """
        return self._band_at(self.table.point if points is None else points)

    @property
    def total_ratio(self) -> float | None:
        """How many crude samples, over all points, one of these is worth (equation 22).

        It is the sum of ``ratio_best``, without the points that have none; None if none has. As
        more components vary, it falls to the ratio at the sampling point alone (equation 23).
        """
        ratios = self.table.ratio_best.dropna()
        return float(ratios.sum()) if len(ratios) else None

    def efficiency(self, crude: Estimate | Iterable[Estimate]) -> float | None:
        """How many times longer crude runs take to be as accurate at every point.

        That is equation 24 with set-up left out on both sides, and so equation 25 with measured
        times. ``crude`` gives crude's speed: one run for all the points, or one for each.
        """
        count = len(self.table)
        runs = list(crude) if isinstance(crude, Iterable) else [crude] * count
        if len(runs) != count or not all(
            isinstance(run, Estimate) and run.method == "crude" for run in runs
        ):
            raise InvalidSystemError(
                'crude must be a result of estimate(system, "crude"), or a list with one for each '
                f"of the {count:,} points."
            )
        if self.total_ratio is None:
            return None
        speeds = np.array([run.samples_per_second for run in runs])
        return float((self.table.ratio_best / speeds).sum()) * self.samples / self.seconds
