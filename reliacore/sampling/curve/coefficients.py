"""The coefficients of the reliability polynomial, and the band that they give (sections 6 and 9).

Let z be the number of working components in each group, and f(z; p) its binomial probability. Then
h(p) = Σ f(z; p) u(z), where u(z) is the share of those states that work (equation 33). The
disjoint sets give u_L ≤ u ≤ u_U, and a run estimates u_a = u - u_L and u_b = u_U - u: a sample
works and has z with the probability f(z; p0) u_a(z) / Δ(p0), and likewise for failing and u_b. The
paper leaves that factor out of its expectations below equation 38.

Intervals that hold for all z at once give a band that holds at every p (equations 52 and 53).
Here each is Clopper and Pearson's, which lies inside the paper's, and is cut off at u_U - u_L.
Without that cut, the counts that cannot occur would swamp the band far from p0.
"""

from functools import reduce

import numpy as np

from reliacore.budget import report_progress
from reliacore.kernels.declare import Array
from reliacore.logarithms import log_of
from reliacore.sampling.curve.points import Points
from reliacore.sampling.structure.disjoint import DisjointSets, SetBounds

Groups = list[list[int]]


class Coefficients:
    """Arrays run over z, with the last group's number changing fastest. A component that is in no
    group keeps its own probability, and is averaged over."""

    def __init__(self, sets: DisjointSets, groups: Groups, p0: Array, q0: Array) -> None:
        from scipy.special import gammaln

        self._sets, self._leaders = sets, [group[0] for group in groups]
        self._working = [np.arange(len(group) + 1) for group in groups]
        self._log_ways = [
            gammaln(len(z)) - gammaln(z + 1) - gammaln(len(z) - z) for z in self._working
        ]
        q_max, h_min = _none_and_some_complete(sets.paths, groups, p0, q0)
        # Counted by the failures, so every axis runs backwards.
        h_max, q_min = _none_and_some_complete(sets.cuts, groups, q0, p0)[:, ::-1]
        self.bounds = SetBounds(q_min, q_max, h_min, h_max)
        self._gap, log_law = self.bounds.gap, self._log_law(p0, q0)
        with np.errstate(divide="ignore", invalid="ignore"):
            self._log_scale = np.log(sets.bounds(p0, q0).gap) - log_law
        self._is_open = (self._gap > 0) & np.isfinite(self._log_scale)  # A sample can land there.

    def columns(self, counts: Array, samples: int, confidence: float) -> dict[str, Array]:
        """``counts`` has a row for the working samples and one for the failed."""
        u_a, u_b = np.where(self._gap > 0, self._scaled(counts / samples, np.nan), 0)
        fewest, most = self._limits_of_u_b(counts, samples, confidence)[""]
        u_min, u_max = self.bounds.h_min, self.bounds.h_max
        low = np.where(most > 0, np.minimum(u_min + (self._gap - most), u_max), u_max)
        return {
            "works": counts[0],
            "fails": counts[1],
            "u_min": u_min,
            "u_max": u_max,
            "u_a": u_a,
            "u_b": u_b,
            "low": low,
            "high": np.maximum(u_max - fewest, low),
        }

    def band(
        self, counts: Array, samples: int, confidence: float, points: Points
    ) -> dict[str, Array]:
        limits = self._limits_of_u_b(counts, samples, confidence)
        stacked = np.concatenate(list(limits.values()))
        sums = np.empty((len(stacked), len(points.p)))
        for at, (p, q) in enumerate(zip(points.p, points.q, strict=True)):
            report_progress(at / len(points.p))
            sums[:, at] = stacked @ np.exp(self._log_law(p, q))
        bounds = self._sets.bounds(points.p, points.q)
        ends = bounds.q_min + np.minimum(sums, bounds.gap)
        titles = [end + suffix for suffix in limits for end in ("low", "high")]
        return dict(zip(titles, ends, strict=True)) | {"q_min": bounds.q_min, "q_max": bounds.q_max}

    def _limits_of_u_b(self, counts: Array, samples: int, confidence: float) -> dict[str, Array]:
        """From both rows of counts, which then share the risk; from a's alone; and from b's."""

        def limits(risk: float) -> tuple[Array, Array]:
            low, high = _binomial_limits(counts, samples, risk / 2 / max(self._is_open.sum(), 1))
            ends = np.minimum([self._scaled(low, 0), self._scaled(high, np.inf)], self._gap)
            return self._gap - ends[::-1, 0], ends[:, 1]

        by_a, by_b = limits((1 - confidence) / 2)
        # Where the two do not meet one of them has missed, and the space between them stands in.
        both = np.sort([np.maximum(by_a[0], by_b[0]), np.minimum(by_a[1], by_b[1])], axis=0)
        return dict(zip(("", "_a", "_b"), (both, *limits(1 - confidence)), strict=True))

    def _scaled(self, shares: Array, out_of_reach: float) -> Array:
        """From shares of the samples to coefficients. Far out, the factor alone would overflow."""
        with np.errstate(all="ignore"):
            return np.where(self._is_open, np.exp(np.log(shares) + self._log_scale), out_of_reach)

    def _log_law(self, p: Array, q: Array) -> Array:
        p, q = p[self._leaders], q[self._leaders]
        with np.errstate(invalid="ignore"):
            each = [
                ways + np.where(z, z * log_p, 0) + np.where(z[::-1], z[::-1] * log_q, 0)
                for ways, z, log_p, log_q in zip(
                    self._log_ways, self._working, log_of(p, q), log_of(q, p), strict=True
                )
            ]
        return reduce(np.add.outer, each, np.zeros(1)).ravel()


def _binomial_limits(counts: Array, samples: int, tail: float) -> Array:
    from scipy.special import betainccinv, betaincinv

    distinct, places = np.unique(counts.ravel(), return_inverse=True)
    low = np.where(distinct > 0, betaincinv(distinct, samples - distinct + 1, tail), 0)
    high = np.where(distinct < samples, betainccinv(distinct + 1, samples - distinct, tail), 1)
    return np.array([low, high])[:, places].reshape(2, *counts.shape)


def _none_and_some_complete(
    sets: tuple[Array, ...], groups: Groups, chance: Array, complement: Array
) -> Array:
    """Given how many of each group come, the chances that no set, and that some set, has all its
    members (equation 34). Components join one at a time, and small chances keep their digits."""
    axes = {member: axis for axis, group in enumerate(groups, start=1) for member in group}
    # No set is complete, nor will the present one be; it has all its members so far; one is.
    state = np.reshape([1.0, 0, 0], (3, *[1] * len(groups)))
    joined = 0

    def join(member: int, if_it_comes: Array, if_not: Array) -> Array:
        nonlocal joined
        report_progress((joined := joined + 1) / (len(chance) + 1))
        if member not in axes:
            return chance[member] * if_it_comes + complement[member] * if_not
        # If z of m have come, the newest is among them with the chance z / m.
        comes, stays_out = (np.swapaxes(each, axes[member], -1) for each in (if_it_comes, if_not))
        size = comes.shape[-1]
        shares = np.arange(1, size + 1) / size
        grown = np.zeros((*comes.shape[:-1], size + 1))
        np.multiply(comes, shares, out=grown[..., 1:])
        grown[..., :-1] += stays_out * shares[::-1]
        return np.swapaxes(grown, axes[member], -1)

    nothing = np.zeros_like
    for members in sets:
        state = np.array([nothing(state[0]), state[0], state[2]])
        for member in members.tolist():
            state = join(
                member, state, np.array([state[0] + state[1], nothing(state[0]), state[2]])
            )
        state = np.array([state[0], nothing(state[0]), state[1] + state[2]])
    state = state[::2]
    for member in sorted(axes.keys() - {each for members in sets for each in members.tolist()}):
        state = join(member, state, state)
    pair = state.reshape(2, -1)
    return np.where(pair > pair[::-1], 1 - pair[::-1], pair)  # So that a certainty is exactly 1.
