"""Bounds on h from the minimal paths and cuts. They hold for associated components."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice
from typing import TYPE_CHECKING

import numpy as np

from reliacore.budget import report_progress
from reliacore.errors import TooLargeError
from reliacore.exact.minimal_sets import Kind, cheapest_first, family_of
from reliacore.exact.probability import outcomes_of
from reliacore.kernels.declare import Array
from reliacore.logarithms import log_of
from reliacore.measures.likeliest import cheapest_sets, costs_of
from reliacore.measures.marginals import marginals, without_causes
from reliacore.measures.set_products import log_product
from reliacore.model.common_p import common_p_rows
from reliacore.model.logic import Logic
from reliacore.model.system import System, logic_of, needs_of, probabilities_of

if TYPE_CHECKING:
    import pandas as pd

NAMES = ("l1", "u1", "l2", "u2", "lower", "upper")


@dataclass(frozen=True)
class Bounds:
    """Bounds on h. One that cannot be had is None, and ``notes`` says why.

    Attributes
    ----------
    l1, u1 : float or None
        From the best single path, and from the worst single cut.
    l2, u2 : float or None
        As if all cuts, or all paths, were independent of each other.
    lower, upper : float or None
        The best of those.
    complements : dict
        1 minus each of the six, by name, with all its digits: these are the bounds on Q.
    notes : tuple of str
    """

    l1: float | None
    u1: float | None
    l2: float | None
    u2: float | None
    lower: float | None
    upper: float | None
    complements: dict[str, float | None]
    notes: tuple[str, ...]


def bounds(system: System) -> Bounds:
    """L1, U1, L2, U2 and the best pair. With common causes, L2 and U2 use the joint law.

    Examples
    --------
    >>> import reliacore as rc
    >>> found = rc.bounds(rc.load_sample("bridge"))
    >>> round(found.lower, 6), round(found.upper, 6)
    (0.978141, 0.99)
    """
    p, q = probabilities_of(system)
    pairs, notes = _bound_pairs(system, p[None], q[None])
    on_h, on_q = (
        {
            name: None if np.isnan(pair[side, 0]) else float(pair[side, 0])
            for name, pair in pairs.items()
        }
        for side in range(2)
    )
    return Bounds(**on_h, complements=on_q, notes=notes)


def bounds_curve(
    system: System, points: Iterable[float], *, keep_causes: bool = True
) -> "pd.DataFrame":
    """The six bounds and the exact ``reliability``, or NaN, at each common p.

    Common causes keep their own p, so that the dependence is the same all along the curve. With
    ``keep_causes=False`` they get the common p too, as in ``reliability_curve``.

    Examples
    --------
    >>> import reliacore as rc
    >>> rc.bounds_curve(rc.load_sample("bridge"), [0.5]).l1.tolist()
    [0.25]
    """
    values, p, q = common_p_rows(system, points, keep_causes=keep_causes)
    return bounds_table(system, p, q).set_axis(values).rename_axis("p")


def bounds_table(system: System, p: Array, q: Array) -> "pd.DataFrame":
    import pandas as pd

    pairs, _ = _bound_pairs(system, p, q)
    try:
        exact = outcomes_of(logic_of(system), p, q)[:, 0]
    except TooLargeError:
        exact = np.full(len(p), np.nan)
    return pd.DataFrame({"reliability": exact} | {name: pair[0] for name, pair in pairs.items()})


def _bound_pairs(system: System, p: Array, q: Array) -> tuple[dict[str, Array], tuple[str, ...]]:
    """For each bound, a row of its values and a row of their complements."""
    logic, needs = logic_of(without_causes(system)), list(needs_of(system).values())
    works, fails = marginals(system, p, q)
    logs = {  # Of the bound on h for the lower ones, and of the bound on Q for the upper ones.
        "l1": lambda: _log_likeliest(logic, "paths", works, fails),
        "u1": lambda: _log_likeliest(logic, "cuts", fails, works),
        "l2": lambda: log_product(family_of(logic, "cuts"), "cuts", needs, p, q),
        "u2": lambda: log_product(family_of(logic, "paths"), "paths", needs, p, q),
    }
    found, notes = {}, []
    for name, compute in logs.items():
        try:
            found[name] = compute()
        except TooLargeError as error:
            found[name] = np.full(len(p), np.nan)
            reason = error.problem
            notes.append(f"{name.upper()} cannot be had. {reason}")
    found["lower"], found["upper"] = (np.fmax(found[f"{end}1"], found[f"{end}2"]) for end in "lu")
    pairs = {name: np.array([np.exp(log), 0.0 - np.expm1(log)]) for name, log in found.items()}
    return {name: pairs[name][:: 1 if name[0] == "l" else -1] for name in NAMES}, tuple(notes)


def _log_likeliest(logic: Logic, kind: Kind, chances: Array, complements: Array) -> Array:
    """Any set gives a true bound, so where the best is only guessed, the bound is just weaker."""
    best: dict[bytes, list[list[int]]] = {}

    def log_for(row: int) -> float:
        report_progress(row / len(chances))
        costs = costs_of(chances[row], complements[row])
        # Along a common p, the same set is the best at every point.
        costs = costs / costs.max() if costs.any() else np.ones_like(costs)
        if (key := costs.tobytes()) not in best:
            try:
                best[key] = [*islice(cheapest_first(family_of(logic, kind), costs), 1)]
            except TooLargeError:
                best[key] = cheapest_sets(logic, kind, costs, 1).sets
        logs = log_of(chances[row], complements[row])
        return max((logs[members].sum() for members in best[key]), default=-np.inf)

    return np.array([log_for(row) for row in range(len(chances))])
