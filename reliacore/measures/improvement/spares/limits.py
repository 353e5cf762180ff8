"""Two lower bounds on the Q that a sum of money can reach, from Q and its slopes I at one point.

Let the spares take part i from p to p' = u p, and from q to q'.

*By differences.* Improve the parts one after another. No state's probability grows by more than the
product of the u so far, and so no slope does. Hence Q - Q' <= sum of I (q - q') × the earlier u.
This is exact for parts in series, and close where few cuts are hit twice.

*By ratios.* Let f be the probability that a part has failed, given that the system has. By Jensen's
inequality, ln Q - ln Q' <= sum of f ln(q/q') - (1 - f) ln u. This is exact for parts in parallel,
and still says something when Q falls many times over.

The largest right-hand side that the money allows is a knapsack problem. It is solved with the costs
rounded down to whole cells, which can only weaken the bound.
"""

import math

import numpy as np

from reliacore.kernels.declare import Array, inlined_in_place, kernel

MOST_CELLS = 100
_ROUNDING = 1e-12  # Of Q, and far more than two passes over a diagram lose.


@kernel
def tighten(
    menu: tuple[Array, Array, Array],
    unit: float,
    branches: tuple[Array, Array, Array, Array],
    points: tuple[Array, Array, Array, Array],
    order: Array,
    by_ratios: bool,
    to_beat: float,
) -> None:
    """Raise each branch's bound, and strike off the dearest offers that cannot beat ``to_beat``.

    A branch's point is that of its first offers. Its ``order`` lists the parts by rising p I, which
    gives the best bound.
    """
    cost, new_p, new_q = menu
    first, last, left, bounds = branches
    p, q, values, slopes = points
    gains, growths = np.empty(cost.shape), np.ones(cost.shape)
    cells, best = np.empty(cost.shape, np.int64), np.empty(MOST_CELLS + 1)
    for row in range(len(left)):
        value, step = values[row], max(unit, left[row] / MOST_CELLS)
        room = int(left[row] / step + 1e-5)
        for cell in range(room + 1):
            best[cell] = 0.0
        for part in order[row]:
            start, end, slope = first[row, part], last[row, part], slopes[row, part]
            own_p, own_q = p[row, part], q[row, part]
            share = min(own_q * (value + own_p * slope) / value, 1.0) if value > 0 else 0.0
            for offer in range(start + 1, end + 1):
                cells[part, offer] = min(
                    int((cost[part, offer] - cost[part, start]) / step + 1e-9), room
                )
                growth = max(new_p[part, offer] / own_p, 1.0)
                if by_ratios:
                    fall = math.log(own_q / new_q[part, offer]) if new_q[part, offer] > 0 else 1e300
                    gains[part, offer] = max(
                        (share + _ROUNDING) * fall - (1 - share) * math.log(growth), 0.0
                    )
                else:
                    gains[part, offer] = slope * max(own_q - new_q[part, offer], 0.0)
                    growths[part, offer] = growth
            _pack(best, room, cells[part], gains[part], growths[part], start, end)
        bounds[row] = max(bounds[row], _after(value, best[room], by_ratios))
        for part in range(len(cost)):
            offer = last[row, part]
            while offer > first[row, part]:
                gain = gains[part, offer] + growths[part, offer] * best[room - cells[part, offer]]
                if not _after(value, gain, by_ratios) >= to_beat:
                    break
                offer -= 1
            last[row, part] = offer


@inlined_in_place
def _pack(
    best: Array, room: int, cells: Array, gains: Array, growths: Array, start: int, end: int
) -> None:
    """Put one more part in front of those whose largest gain for so many cells is ``best``."""
    for cell in range(room if end > start else -1, -1, -1):
        most = best[cell]
        for offer in range(start + 1, end + 1):
            if cells[offer] > cell:
                break
            most = max(most, gains[offer] + growths[offer] * best[cell - cells[offer]])
        best[cell] = most


@inlined_in_place
def _after(value: float, gain: float, by_ratios: bool) -> float:
    if by_ratios:
        return value * math.exp(-gain) * (1 - _ROUNDING)
    return value * (1 - _ROUNDING) - gain
