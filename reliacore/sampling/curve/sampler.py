"""The run behind a curve.

A weight depends only on how many components of each kind have failed. So the trials are counted by
those numbers, and any point can be weighed afterwards (section 6 of the paper). Where that needs
too many counters, the weights of the listed points are summed instead.
"""

import math

import numpy as np

from reliacore.errors import InvalidSystemError, TooLargeError, shown
from reliacore.kernels.declare import Array, kernel
from reliacore.model.system import System, logic_of
from reliacore.sampling.curve.points import Points, Reweighting
from reliacore.sampling.engine.estimator import Sampler
from reliacore.sampling.engine.streams import BATCH, LANES
from reliacore.sampling.structure.between_bounds import DrawPlan, draw_between_bounds, plan_draws
from reliacore.sampling.structure.disjoint import DisjointSets
from reliacore.sampling.structure.flat import Flat, batch_rows, find_failures, flat_of

MAX_COUNTERS = 100_000
POWERS = (1, 2, 4)


class CurveSampler(Sampler[Array]):
    def __init__(
        self, system: System, sets: DisjointSets, points: Points, p0: Array, q0: Array
    ) -> None:
        self.flat, self.sets = flat_of(logic_of(system)), sets
        self.plan, self.listed = (
            plan_draws(self.sets, p0, q0),
            Reweighting(self.sets, points, p0, q0),
        )
        self._names = list(system.components)
        if not self.listed.sampled_gap and self.listed.bounds.gap.any():
            raise InvalidSystemError(
                "At this sampling point Q_min equals Q_max, so there is nothing between them to "
                "sample. Choose one nearer to the points."
            )
        kinds: dict[object, list[int]] = {}
        for number, component in enumerate(system.components.values()):
            kind = (component.type, p0[number], q0[number], points.q[:, number].tobytes())
            kinds.setdefault((*kind, points.p[:, number].tobytes()), []).append(number)
        self.groups = list(kinds.values())
        if _counters(self.groups) > MAX_COUNTERS:
            varies = ((points.p != p0) | (points.q != q0)).any(axis=0)
            self.groups = [group for group in self.groups if varies[group[0]]]
        self.keeps_counts = _counters(self.groups) <= MAX_COUNTERS
        extra = 0 if self.keeps_counts else 30 * len(points.given) + self.flat.size
        self.nanoseconds = 0.4 * self.flat.extent + extra

    def draw(self, stream: Array, start: int, count: int) -> Array:
        count = count if self.listed.sampled_gap else 0
        if not self.keeps_counts:
            return self._sum_weights(stream, count)
        strides, stride = np.zeros(self.flat.size, np.int64), 1
        for group in reversed(self.groups):
            strides[group], stride = stride, stride * (len(group) + 1)
        counts = np.zeros((2, stride), np.int64)
        _count_trials(self.flat, self.plan, strides, stream, count, counts)
        return counts

    def merge(self, tally: Array, other: Array) -> Array:
        return tally + other if self.keeps_counts else np.logaddexp(tally, other)

    def log_sums(self, tally: Array, weights: Reweighting) -> Array:
        """ln of the sum of R to each of the POWERS: by working or failed, by power, by point."""
        if not self.keeps_counts and weights is self.listed:
            return tally
        self.check_can_weigh(weights)
        sizes = np.array([len(group) for group in self.groups], np.int64)
        leaders = [group[0] for group in self.groups]
        sums = []
        for counts in tally:
            seen = np.flatnonzero(counts)
            failed = np.reshape(
                np.unravel_index(seen, (*(sizes + 1), 1))[:-1], (len(sizes), len(seen))
            )
            log_r = weights.log_if_works[:, leaders] @ (sizes[:, None] - failed)
            sums.append(_log_sums(log_r + weights.log_if_fails[:, leaders] @ failed, counts[seen]))
        return np.array(sums)

    def counts_by_working(self, tally: Array) -> Array:
        self._check_keeps_counts()
        return tally[:, ::-1]

    def _check_keeps_counts(self) -> None:
        if not self.keeps_counts:
            raise TooLargeError(
                f"Counting the trials by the failures of each kind would take more than "
                f"{MAX_COUNTERS:,} counters, so only the listed points were kept. Give the "
                "components a few types, with one reliability each."
            )

    def check_can_weigh(self, weights: Reweighting) -> None:
        self._check_keeps_counts()
        for logs, sampled in (
            (weights.log_if_works, self.plan.p),
            (weights.log_if_fails, self.plan.q),
        ):
            expected = np.zeros_like(logs)
            for group in self.groups:
                expected[:, group] = logs[:, group[:1]]
            differs = np.where(sampled > 0, np.abs(logs - expected) > 1e-9, logs > 0).any(axis=0)
            if differs.any():
                raise InvalidSystemError(
                    f"This run cannot vary component {shown(self._names[differs.argmax()])} like "
                    "that: it was held fixed, or counted together with others. List such a point "
                    "and run again."
                )

    def _sum_weights(self, stream: Array, count: int) -> Array:
        rows, failed = batch_rows(self.flat), np.empty(LANES, np.int64)
        sums = np.full((2, len(POWERS), len(self.listed.scale)), -np.inf)
        for done in range(0, count, BATCH):
            draw_between_bounds(self.plan, stream, rows)
            find_failures(self.flat, rows, count - done, failed)
            works = _bits(rows[: self.flat.size])[:, : count - done]
            has_failed = _bits(failed)[: count - done].astype(bool)
            log_r = self.listed.log_if_works @ works + self.listed.log_if_fails @ (1 - works)
            new = [_log_sums(log_r[:, which], 1) for which in (~has_failed, has_failed)]
            sums = np.logaddexp(sums, new)
        return sums


def _counters(groups: list[list[int]]) -> int:
    return math.prod(len(group) + 1 for group in groups[:20])


def _bits(words: Array) -> Array:
    return np.unpackbits(words.astype("<i8").view(np.uint8), axis=-1, bitorder="little")


def _log_sums(log_r: Array, counts: Array | int) -> Array:
    top = log_r.max(axis=1, initial=-1e18)
    scaled = np.exp(log_r - top[:, None])
    with np.errstate(divide="ignore"):
        return np.array(
            [power * top + np.log((scaled**power * counts).sum(axis=1)) for power in POWERS]
        )


@kernel
def _count_trials(
    flat: Flat, plan: DrawPlan, strides: Array, stream: Array, count: int, counts: Array
) -> None:
    rows, failed, counters = batch_rows(flat), np.empty(LANES, np.int64), np.empty(64, np.int64)
    for done in range(0, count, BATCH):
        draw_between_bounds(plan, stream, rows)
        find_failures(flat, rows, count - done, failed)
        for lane in range(min(LANES, (count - done + 63) // 64)):
            for bit in range(64):
                counters[bit] = 0
            for component in range(flat.size):
                down, stride = ~rows[component, lane], strides[component]
                for bit in range(64):
                    counters[bit] += stride & -((down >> bit) & 1)
            for bit in range(min(64, count - done - 64 * lane)):
                counts[(failed[lane] >> bit) & 1, counters[bit]] += 1
