"""h and Q in one pass up the diagram. Each is a sum of products of its own, never 1 minus the
other, so both keep their digits however small they are."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from reliacore.budget import report_progress
from reliacore.exact.compiler import diagram_of
from reliacore.exact.diagram import FAILS, FIRST, WORKS, Diagram
from reliacore.exact.reduction import exact_reduction
from reliacore.kernels.declare import Array, inlined, kernel
from reliacore.model.common_p import common_p_rows
from reliacore.model.logic import Logic
from reliacore.model.system import System, logic_of, probabilities_of

if TYPE_CHECKING:
    import pandas as pd

H, Q = 0, 1
_NODES_BETWEEN_REPORTS = 20_000_000


def reliability(system: System) -> float:
    """The exact probability h that the system works.

    Raises
    ------
    TooLargeError
        If the decision diagram would outgrow the ``budget``.

    Examples
    --------
    >>> import reliacore as rc
    >>> round(rc.reliability(rc.load_sample("bridge")), 12)
    0.97848
    """
    return float(outcomes_of(logic_of(system), *probabilities_of(system))[H])


def unreliability(system: System) -> float:
    """The exact probability Q that the system fails, right also where 1 - h would round to 0.

    Examples
    --------
    >>> import reliacore as rc
    >>> system = rc.load_sample("dodecahedron").with_probabilities(q=1e-6)
    >>> f"{rc.unreliability(system):.6e}"
    '2.000006e-18'
    """
    return float(outcomes_of(logic_of(system), *probabilities_of(system))[Q])


def reliability_curve(
    system: System, points: Iterable[float], *, keep_causes: bool = False
) -> "pd.DataFrame":
    """The exact ``reliability`` and ``unreliability`` at each common p.

    A common cause counts as a component and gets that p too, as in ``with_probabilities(p=...)``.
    With ``keep_causes=True`` it keeps its own, as in ``bounds_curve``.

    Examples
    --------
    >>> import reliacore as rc
    >>> rc.reliability_curve(rc.load_sample("bridge"), [0, 0.5, 1]).reliability.tolist()
    [0.0, 0.5, 1.0]
    """
    import pandas as pd

    values, p, q = common_p_rows(system, points, keep_causes=keep_causes)
    table = outcomes_of(logic_of(system), p, q)
    return pd.DataFrame(table, pd.Index(values, name="p"), ["reliability", "unreliability"])


def outcomes_of(logic: Logic, p: Array, q: Array) -> Array:
    """``outcomes``, from the diagram of the reduced system."""
    reduction = exact_reduction(logic)
    return outcomes(diagram_of(reduction.logic), *reduction.chances(p, q))


def outcomes(diagram: Diagram, p: Array, q: Array) -> Array:
    """(h, Q) for one vector of probabilities, or a row of them for each row of a matrix."""
    p_rows, q_rows = by_level(diagram, p), by_level(diagram, q)
    result = np.empty((len(p_rows), 2))
    for part in batches(diagram, len(result)):
        arrays = (diagram.children, diagram.starts, diagram.width, diagram.root)
        _evaluate(*arrays, p_rows[part], q_rows[part], result[part])
    return np.minimum(result if p.ndim == 2 else result[0], 1.0)


def sum_of_products(family: Diagram, weights: Array) -> float:
    """Over a family of sets: the sum of the product of each set's weights."""
    rows, result = by_level(family, weights), np.empty((1, 2))
    arrays = (family.children, family.starts, family.width, family.root)
    _evaluate(*arrays, rows, np.ones_like(rows), result)
    return float(result[0, H])


def by_level(diagram: Diagram, values: Array) -> Array:
    return np.ascontiguousarray(np.atleast_2d(values)[:, diagram.variables], np.float64)


def batches(diagram: Diagram, rows: int) -> Iterable[slice]:
    """Slices of the rows, with a report of progress between them."""
    size = 1 + _NODES_BETWEEN_REPORTS // (1 + diagram.size)
    for start in range(0, rows, size):
        if start:
            report_progress(start / rows)
        yield slice(start, start + size)


@inlined
def outcome_values(width: int) -> Array:
    """Room for (h, Q) at each node of a level, with the two outcomes filled in."""
    values = np.empty((width, 2))
    values[FAILS, H], values[FAILS, Q] = 0.0, 1.0
    values[WORKS, H], values[WORKS, Q] = 1.0, 0.0
    return values


@kernel
def _evaluate(
    children: Array, starts: Array, width: int, root: int, p: Array, q: Array, result: Array
) -> None:
    below, here = outcome_values(width), outcome_values(width)
    for case in range(len(result)):
        for level in range(len(starts) - 2, -1, -1):
            rows = children[starts[level] : starts[level + 1]]
            works, fails = p[case, level], q[case, level]
            for row in range(len(rows)):
                low, high = np.uint32(rows[row, 0]), np.uint32(rows[row, 1])
                here[FIRST + row, H] = fails * below[low, H] + works * below[high, H]
                here[FIRST + row, Q] = fails * below[low, Q] + works * below[high, Q]
            below, here = here, below
        result[case, H], result[case, Q] = below[root, H], below[root, Q]
