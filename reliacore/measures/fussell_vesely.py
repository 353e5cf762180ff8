"""Fussell-Vesely importance, exactly: one more diagram for each component."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from reliacore.budget import budget, node_budget, over_budget, report_progress
from reliacore.errors import TooLargeError
from reliacore.exact.compiler import diagram_of, once_per_structure
from reliacore.exact.diagram import Diagram
from reliacore.exact.minimal_sets import EMPTY_SET, NO_SET, family_of
from reliacore.exact.probability import H, Q, outcomes
from reliacore.exact.reduction import Reduction, exact_reduction
from reliacore.exact.store import Store
from reliacore.kernels.declare import Array
from reliacore.measures.importance import by_component
from reliacore.model.system import System, logic_of, probabilities_of

if TYPE_CHECKING:
    import pandas as pd

_STEPS_PER_BUDGET_NODE = 10
_STEPS_PER_LEVEL = 100  # What the Python around each level costs, in steps of the store.
_LARGEST_SHARE = 12


@dataclass(frozen=True)
class _Events:
    """By component: "some minimal cut that holds it has failed", with failure as the high side."""

    diagrams: dict[int, Diagram]

    @property
    def nbytes(self) -> int:
        return sum(diagram.nbytes for diagram in self.diagrams.values())


def fussell_vesely(system: System) -> "pd.Series":
    """For each component, P(some minimal cut that holds it has failed) / Q; NaN where Q = 0.

    This is far dearer than ``importance``, and may raise TooLargeError where that does not.
    ``fussell_vesely_bounds`` is always quick.

    Examples
    --------
    >>> import reliacore as rc
    >>> rc.fussell_vesely(rc.from_formula("series(a, b)", p=0.9)).round(4).tolist()
    [0.5263, 0.5263]
    """
    reduction = exact_reduction(logic_of(system))
    logic, (p, q) = reduction.logic, reduction.chances(*probabilities_of(system))
    unreliability = outcomes(diagram_of(logic), p, q)[Q]
    events = once_per_structure(logic, "fussell-vesely", lambda: _events(family_of(logic, "cuts")))
    chances = np.zeros(len(p))
    for part, diagram in events.diagrams.items():
        chances[part] = given_failed(diagram, part, p, q)
    shares = shares_of(reduction, chances, q, unreliability)
    return by_component(system, fussell_vesely=shares)["fussell_vesely"]


def given_failed(event: Diagram, part: int, p: Array, q: Array) -> float:
    p, q = p.copy(), q.copy()
    p[part], q[part] = 0, 1
    return float(outcomes(event, q, p)[H])


@np.errstate(invalid="ignore")
def shares_of(reduction: Reduction, chances: Array, q: Array, unreliability: float) -> Array:
    """From each part's chance that the rest of a cut has failed. Within a part, that rest also
    holds whatever is in parallel, and nothing that is in series."""
    own = reduction.spread(chances, np.ones(len(q)), q)
    return np.minimum(q[: len(own)] * own / unreliability, 1)


def _events(cuts: Diagram) -> _Events:
    levels = len(cuts.variables)
    diagrams: dict[int, Diagram] = {}
    steps_left = _STEPS_PER_BUDGET_NODE * node_budget()
    # Each may take a few times its share, so that a hopeless system is refused at the first.
    share = min(node_budget(), 1 + _LARGEST_SHARE * node_budget() // max(levels, 1))
    try:
        for done, level in enumerate(sorted(range(levels), key=lambda at: abs(2 * at - levels))):
            report_progress(done / levels)
            with budget(share):
                store = Store(levels)
                event = store.diagram(some_cut_failed(store, cuts, level), cuts.variables)
            diagrams[int(cuts.variables[level])] = event
            steps_left -= store.steps + event.size + _STEPS_PER_LEVEL * levels
            if steps_left < _STEPS_PER_LEVEL * levels * (levels - done - 1):
                over_budget()
    except TooLargeError:
        over_budget("The exact Fussell-Vesely measure of this system")
    return _Events(diagrams)


def some_cut_failed(store: Store, cuts: Diagram, required: int) -> int:
    """The function "all of some cut that holds the required level has failed"."""
    ends = below = np.array([NO_SET, EMPTY_SET], np.int32)
    for level in reversed(range(len(cuts.variables))):
        without, holding = below[cuts.level(level).T]
        if level == required:
            without, ends = np.zeros_like(without), np.zeros_like(ends)
        below = np.append(ends, store.decision(level, without, store.either(without, holding)))
    return int(below[cuts.root])
