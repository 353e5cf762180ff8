"""ln of the product of 1 - P(set) over all minimal paths or cuts: what L2 and U2 are made of."""

from collections.abc import Sequence
from itertools import takewhile

import numpy as np

from reliacore.budget import report_progress
from reliacore.errors import TooLargeError
from reliacore.exact.diagram import Diagram
from reliacore.exact.minimal_sets import Kind, cheapest_first, count_sets, surprise
from reliacore.exact.probability import sum_of_products
from reliacore.kernels.declare import Array
from reliacore.logarithms import log_of, log_of_complement
from reliacore.model.logic import Needs

MAX_LISTED = 20_000
MAX_CAUSES_A_CUT = 12
_FEW = 200
_UNDERFLOW = 750


def log_product(family: Diagram, kind: Kind, needs: Sequence[Needs], p: Array, q: Array) -> Array:
    """By row of probabilities, under the joint law that ``needs`` and independence give."""
    count = count_sets(family)
    if count > _FEW and all(len(each) == 1 for each in needs):
        pairs = zip(p, q, strict=True) if kind == "paths" else zip(q, p, strict=True)
        return np.array([_by_series(family, *pair) for pair in pairs])
    if count > MAX_LISTED:
        raise TooLargeError(
            f"With common causes it needs every minimal {kind[:-1]}, and there are more than "
            f"{MAX_LISTED:,}."
        )
    log_p, total = log_of(p, q), np.zeros(len(p))
    for number, members in enumerate(cheapest_first(family, np.ones(len(needs)))):
        if number % 100 == 99:
            report_progress(number / count)
        if kind == "paths":
            everything = list({each for member in members for each in needs[member]})
            total += log_of_complement(log_p[:, everything].sum(axis=1))
        else:
            total += _log_cut_holds([needs[member] for member in members], p, q)
    return total


def _log_cut_holds(members: list[Needs], p: Array, q: Array) -> Array:
    """Given the causes, the members are independent. So sum over the states of the causes."""
    causes = sorted({cause for needs in members for cause in needs[1:]})
    if len(causes) > MAX_CAUSES_A_CUT:
        raise TooLargeError(f"One cut has more than {MAX_CAUSES_A_CUT} common causes.")
    states = np.arange(2 ** len(causes))[:, None] >> np.arange(len(causes)) & 1 == 1
    chances = np.where(states, p[:, None, causes], q[:, None, causes]).prod(axis=2)
    own = [needs[0] for needs in members]
    log_q = log_of(q[:, own], p[:, own])
    log_q[:, [each in causes for each in own]] = -np.inf  # A cause that works has not failed.
    is_needed = np.array([[cause in needs for cause in causes] for needs in members], bool)
    is_spared = ~(~states @ is_needed.reshape(len(members), len(causes)).T)
    # A matrix product needs no array of rows by states by members, but 0 times ln 0 must be 0.
    log_all_fail = np.maximum(log_q, -2.0 * _UNDERFLOW) @ is_spared.T
    holds, fails = (-chances * np.expm1(log_all_fail)), chances * np.exp(log_all_fail)
    return log_of(holds.sum(axis=1), np.minimum(fails.sum(axis=1), 1))


def _by_series(family: Diagram, chance: Array, complement: Array) -> float:
    """ln(1 - x) = -(x + x²/2 + ...), and each power is summed over all sets in one pass of their
    diagram. Only the sets likelier than one half, where that converges slowly, are listed."""
    if not sum_of_products(family, chance) < _UNDERFLOW:
        return -np.inf
    logs = log_of(chance, complement)
    each = (logs[members].sum() for members in cheapest_first(family, surprise(chance)))
    likely = np.array(list(takewhile(lambda log: log > -np.log(2), each)))
    total = float(log_of_complement(likely).sum())
    for power in range(1, 60):
        report_progress(power / 60)
        term = (sum_of_products(family, chance**power) - np.exp(power * likely).sum()) / power
        total -= max(term, 0)
        if term <= 1e-15 * -total:
            break
    return total
