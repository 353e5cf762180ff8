"""Signatures: what the structure alone says about lifetimes, as exact fractions."""

import math
from fractions import Fraction
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from reliacore.errors import TooLargeError
from reliacore.exact.by_count import working_states_by_count
from reliacore.exact.compiler import diagram_of
from reliacore.model.system import System, checked_system, logic_of

if TYPE_CHECKING:
    import pandas as pd

UNTYPED = "(no type)"
MAX_ROWS = 100_000


def signature(system: System) -> tuple[Fraction, ...]:
    """Entry k - 1 is the probability that the k-th failure ends the system, when all orders of
    failure are equally likely. All are 0 for a system that never works or never fails.

    Examples
    --------
    >>> import reliacore as rc
    >>> [str(entry) for entry in rc.signature(rc.load_sample("bridge"))]
    ['0', '1/5', '3/5', '1/5', '0']
    """
    n = len(checked_system(system).components)
    counts = working_states_by_count(diagram_of(logic_of(system)), [0] * n).ravel()
    survives = [Fraction(counts[working], math.comb(n, working)) for working in range(n, -1, -1)]
    return tuple(before - after for before, after in pairwise(survives))


def survival_signature(system: System) -> "pd.Series":
    """The probability that the system works, given how many components of each type work.

    The index has a level for each type; components without one form a type of their own.

    Examples
    --------
    >>> import reliacore as rc
    >>> rc.survival_signature(rc.load_sample("bridge")).astype(str).tolist()
    ['0', '0', '1/5', '4/5', '1', '1']
    """
    import pandas as pd

    types = [each.type or UNTYPED for each in checked_system(system).components.values()] or [
        UNTYPED
    ]
    number = {kind: index for index, kind in enumerate(dict.fromkeys(types))}
    groups = [number[kind] for kind in types[: len(system.components)]]
    sizes = np.bincount(np.array(groups, np.int64), minlength=1).tolist()
    if math.prod(size + 1 for size in sizes) > MAX_ROWS:
        raise TooLargeError(
            f"The survival signature would have more than {MAX_ROWS:,} rows. Use fewer types."
        )
    counts = working_states_by_count(diagram_of(logic_of(system)), groups).ravel()
    index = pd.MultiIndex.from_product([range(size + 1) for size in sizes], names=list(number))
    states = (math.prod(map(math.comb, sizes, working)) for working in index)
    return pd.Series(map(Fraction, counts, states), index, name="survival_signature")
