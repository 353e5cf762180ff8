"""The exact curve, and the true variance ratios of its estimators."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from reliacore.exact.compiler import diagram_of
from reliacore.exact.probability import outcomes
from reliacore.model.system import System, logic_of
from reliacore.sampling.curve.points import Point, Reweighting, checked_points, sampling_vector
from reliacore.sampling.curve.table import best_mix, ratio_columns
from reliacore.sampling.disjoint import disjoint_sets_of

if TYPE_CHECKING:
    import pandas as pd


def exact_curve(system: System, points: Iterable[Point], sampling_point: Point) -> "pd.DataFrame":
    """The true values of ``unreliability``, ``theta`` and the ratios in ``estimate_curve``'s table.

    Examples
    --------
    >>> import reliacore as rc
    >>> rc.exact_curve(rc.load_sample("dodecahedron"), [0.9], 0.8).ratio_b.round(1).tolist()
    [47.4]
    """
    import pandas as pd

    logic, checked = logic_of(system), checked_points(system, points)
    diagram, vector = diagram_of(logic), sampling_vector(system, checked, sampling_point)
    weights = Reweighting(disjoint_sets_of(logic), checked, *vector)
    h, unreliability = outcomes(diagram, checked.p, checked.q).T
    above, below = weights.bounds.distances(h, unreliability)
    star = weights.star.distances(*outcomes(diagram, weights.star_p, weights.star_q).T)
    with np.errstate(all="ignore"):
        var_a, var_b = weights.scale * star[0] - above**2, weights.scale * star[1] - below**2
        theta, var_mix = best_mix(var_a, var_b, above * below)
    ratios = ratio_columns(h * unreliability, a=var_a, b=var_b, mix=var_mix, point=above * below)
    return pd.DataFrame(
        {"point": checked.given, "unreliability": unreliability, "theta": theta, **ratios}
    )
