"""Adaptive Gauss-Legendre integration of many functions at once.

SciPy's vector routines refine where the largest function errs, a point or a panel at a time. Here
each function gets its own relative tolerance, and a whole round is one call.
"""

from collections.abc import Callable, Iterable

import numpy as np

from reliacore.errors import TooLargeError
from reliacore.kernels.declare import Array

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(10)
_TOLERANCE = 1e-9
_MOST_PANELS = 20_000


def panel_edges(landmarks: Iterable[Array]) -> Array:
    """All landmarks, less those that lie closer to another than their own spacing asks for."""
    spaced: list[tuple[float, float]] = []
    for marks in landmarks:
        gaps = np.diff(marks)
        spaced += zip(
            marks, np.minimum(np.append(gaps, np.inf), np.append(np.inf, gaps)), strict=True
        )
    spaced.sort()
    edges = [spaced[0][0]]
    for mark, spacing in spaced[1:-1]:
        if mark - edges[-1] > spacing / 2:
            edges.append(mark)
    return np.array([*edges, spaced[-1][0]])


def integrate(
    function: Callable[[Array], Array], edges: Array, floors: Callable[[Array], Array]
) -> Array:
    """``function`` gives a row for each point. ``floors`` gives, from the integrals so far, the
    error in each that is too small to care about."""

    def areas(starts: Array, ends: Array) -> Array:
        half = (ends - starts)[:, None] / 2
        values = function((starts[:, None] + half * (1 + _NODES)).ravel())
        return half * np.einsum("pnf,n->pf", values.reshape(len(half), len(_NODES), -1), _WEIGHTS)

    starts, ends = edges[:-1], edges[1:]
    rough = areas(starts, ends)
    settled, panels = np.zeros(rough.shape[1]), 0
    while len(starts):
        panels += len(starts)
        if panels > _MOST_PANELS:
            raise TooLargeError(
                f"The integrals over time did not settle within {_MOST_PANELS:,} steps. "
                "Check the lifetimes for an extreme shape."
            )
        middles = (starts + ends) / 2
        left, right = areas(starts, middles), areas(middles, ends)
        total = settled + (left + right).sum(axis=0)
        is_open = (np.abs(left + right - rough) > _TOLERANCE * total + floors(total)).any(axis=1)
        settled += (left + right)[~is_open].sum(axis=0)
        starts = np.append(starts[is_open], middles[is_open])
        ends = np.append(middles[is_open], ends[is_open])
        rough = np.concatenate([left[is_open], right[is_open]])
    return settled
