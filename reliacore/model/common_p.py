"""One reliability for all components, as the curves over p use it."""

from collections.abc import Iterable

import numpy as np

from reliacore.arguments import checked_list
from reliacore.kernels.declare import Array
from reliacore.model.numbers import checked_probability, complement
from reliacore.model.system import System, probabilities_of


def common_p_rows(
    system: System, points: Iterable[float], *, keep_causes: bool
) -> tuple[Array, Array, Array]:
    """The points, and a row of p and of q for each."""
    p, q = probabilities_of(system)
    points = checked_list(points, "points")
    values = np.array([checked_probability(point, "A point") for point in points], np.float64)
    complements = np.array([complement(value) for value in values], np.float64)
    causes = system.common_causes if keep_causes else {}
    is_kept = np.array([bool(causes.get(name)) for name in system.components], bool)
    return values, np.where(is_kept, p, values[:, None]), np.where(is_kept, q, complements[:, None])
