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


def by_measure(system: System, parts: tuple[str, str], pairs: dict[str, Array]) -> "pd.DataFrame":
    """Two columns under each measure."""
    import pandas as pd

    index = pd.Index(list(system.components), name="component")
    columns = pd.MultiIndex.from_product([list(pairs), parts])
    return pd.DataFrame(np.concatenate([*pairs.values()]).T, index, columns)


@np.errstate(divide="ignore", invalid="ignore", over="ignore")
def measures_between(
    unreliability: tuple[float, float], h: tuple[float, float], birnbaum: Array, p: Array, q: Array
) -> dict[str, Array]:
    """From a lower and an upper bound on Q, h and Birnbaum's measure, two rows for each measure.

    Fussell-Vesely's event is that i has failed and that A holds: the rest of some minimal cut that
    holds i has failed. A and "the system fails even with i working" are associated, so
    I <= P(A) h(1). And A implies that the system fails without i, so P(A) <= Q(0).
    """
    outwards = np.array([[1 - 1e-14], [1 + 1e-14]])
    against = np.array(unreliability)[::-1, None]

    def over_q(values: Array) -> Array:
        ratios = np.where(values > 0, values / against, 0) * outwards
        return ratios if unreliability[1] else np.where(values[1] > 0, ratios, np.nan)

    criticality = np.minimum(over_q(q * birnbaum), 1)
    raw = (1 + over_q(p * birnbaum)) * outwards
    if_working = np.minimum(h[1] + q * birnbaum[0], 1)  # I / h(1) grows with I.
    least = np.where(if_working > 0, criticality[0] / if_working, 0) * outwards[0]
    return {
        "birnbaum": birnbaum,
        "improvement": q * birnbaum * outwards,
        "criticality": criticality,
        "raw": np.maximum(raw, 1),
        "rrw": np.maximum(outwards / np.maximum(1 - criticality, 0), 1),
        "fussell_vesely": np.minimum([least, np.where(q > 0, q * raw[1], least)], 1),
    }


def _structural(logic: Logic) -> Array:
    half = np.full(logic.component_count, 0.5)
    return pivots_of(logic, half, half).birnbaum[0].copy()
