"""Which component matters, and by how much."""

from typing import TYPE_CHECKING

import numpy as np

from reliacore.exact.compiler import once_per_structure
from reliacore.exact.pivots import pivots_of
from reliacore.kernels.declare import Array
from reliacore.model.logic import Logic
from reliacore.model.system import System, logic_of, probabilities_of

if TYPE_CHECKING:
    import pandas as pd


def importance(system: System) -> "pd.DataFrame":
    """Importance measures, a row for each component.

    With I = h(1) - h(0), the difference between the component working and failed:

    ===========  ==================================================================
    birnbaum     I, the probability that the component is critical
    structural   I with every p at one half
    improvement  q I, the gain in h from making it perfect
    criticality  q I / Q; NaN where Q = 0
    raw          risk achievement worth Q(0) / Q; NaN where both are 0
    rrw          risk reduction worth Q / Q(1); infinite where only Q(1) is 0,
                 and NaN where both are
    ===========  ==================================================================

    Examples
    --------
    >>> import reliacore as rc
    >>> rc.importance(rc.load_sample("bridge")).birnbaum.round(4).tolist()
    [0.1062, 0.1062, 0.0162, 0.1062, 0.1062]
    """
    logic, (p, q) = logic_of(system), probabilities_of(system)
    pivots = pivots_of(logic, p, q)
    birnbaum, unreliability, if_working = pivots.birnbaum[0], pivots.q[0], pivots.q_working[0]
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        return by_component(
            system,
            birnbaum=birnbaum,
            structural=once_per_structure(logic, "structural", lambda: _structural(logic)),
            improvement=q * birnbaum,
            criticality=np.minimum(q * birnbaum / unreliability, 1),
            raw=pivots.q_failed[0] / unreliability,
            rrw=unreliability / if_working,
        )


def pivotal_decomposition(system: System) -> "pd.DataFrame":
    """h and Q given that each component works or has failed.

    The columns are ``h_working``, ``h_failed``, ``q_working`` and ``q_failed``. For any reliability
    p of that one component, h = p h_working + (1 - p) h_failed, and likewise Q.

    Examples
    --------
    >>> import reliacore as rc
    >>> rc.pivotal_decomposition(rc.load_sample("bridge")).loc["3"].round(4).tolist()
    [0.9801, 0.9639, 0.0199, 0.0361]
    """
    pivots = pivots_of(logic_of(system), *probabilities_of(system))
    columns = ("h_working", "h_failed", "q_working", "q_failed")
    return by_component(system, **{name: getattr(pivots, name)[0] for name in columns})


def by_component(system: System, **columns: Array) -> "pd.DataFrame":
    import pandas as pd

    return pd.DataFrame(columns, index=pd.Index(list(system.components), name="component"))


def _structural(logic: Logic) -> Array:
    half = np.full(logic.component_count, 0.5)
    return pivots_of(logic, half, half).birnbaum[0].copy()
