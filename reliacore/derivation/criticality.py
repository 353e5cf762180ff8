"""When one component is critical: its Birnbaum measure as a formula, and its critical path sets."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice

from reliacore.derivation.expansion import members_of, multilinear_terms, typeset_terms
from reliacore.derivation.latex import Typeset, subscript
from reliacore.derivation.polynomial import Polynomial, polynomial_from, reliability_fraction
from reliacore.errors import InvalidSystemError, TooLargeError, did_you_mean, shown
from reliacore.exact.by_count import working_states_by_count
from reliacore.exact.compiler import diagram_of
from reliacore.exact.diagram import FIRST, Diagram
from reliacore.model.system import System, checked_system, logic_of

_LISTED = 64


@dataclass(frozen=True)
class CriticalPathSets:
    """The states in which a component works and its failure would fail the system.

    Attributes
    ----------
    count : int
    sets : tuple of tuples of names
        What works in each of them, the component included; 64 of them at the most.
    structural : Fraction
        The count over 2**(n - 1).
    birnbaum : Fraction or None
        Their probability, in a system small enough for fractions.
    formula : Typeset
        The Birnbaum measure in the other components' reliabilities.
    common_p : Polynomial
        The same when they all have one p.
    """

    count: int
    sets: tuple[tuple[str, ...], ...]
    structural: Fraction
    birnbaum: Fraction | None
    formula: Typeset
    common_p: Polynomial


def critical_path_sets(system: System, component: str) -> CriticalPathSets:
    """Where a component's Birnbaum and structural importance come from.

    Examples
    --------
    >>> import reliacore as rc
    >>> rc.critical_path_sets(rc.load_sample("six_blocks"), "3").structural
    Fraction(7, 32)
    """
    names = list(checked_system(system).components)
    if component not in names:
        hint = did_you_mean(str(component), names)
        raise InvalidSystemError(f"There is no component {shown(component)}.{hint}")
    own, diagram = names.index(component), diagram_of(logic_of(system))
    groups = [int(each != own) for each in range(len(names))]
    failed, working = working_states_by_count(diagram, groups).reshape(2, -1)
    counts, left = (working - failed).tolist(), f"I_{{{subscript(component)}}}"

    terms, bit = multilinear_terms(system), 1 << own
    if terms is None:
        at = subscript(component)
        note = "Cut short: it has too many terms to write out."
        formula = Typeset(f"{left} = h(1_{{{at}}}) - h(0_{{{at}}})", note)
    else:
        slope = {product ^ bit: value for product, value in terms.items() if product & bit}
        formula = typeset_terms(left, slope, "p", names)
    birnbaum = None
    with suppress(TooLargeError):
        ends = [reliability_fraction(system.with_probabilities(p={component: p})) for p in (0, 1)]
        birnbaum = ends[1] - ends[0]
    states = (
        members_of(state) for state in islice(_critical_states(diagram, own, len(names)), _LISTED)
    )
    sets = sorted(states, key=lambda members: (len(members), members))
    return CriticalPathSets(
        count=sum(counts),
        sets=tuple(tuple(names[each] for each in members) for members in sets),
        structural=Fraction(sum(counts), 2 ** (len(names) - 1)),
        birnbaum=birnbaum,
        formula=formula,
        common_p=polynomial_from(f"{left}(p)", counts),
    )


def _critical_states(diagram: Diagram, own: int, count: int) -> Iterator[int]:
    """Depth first, following the component's failed and working sides at once."""
    order = diagram.variables.tolist()
    if own not in order:
        return
    split, relevant = order.index(own), len(order)
    order += sorted(set(range(count)) - set(order))

    def child(level: int, node: int, side: int) -> int:
        return node if node < FIRST else int(diagram.level(level)[node - FIRST, side])

    waiting = [(0, diagram.root, diagram.root, 0)]
    leads_to_some = _leading_to_a_split(diagram, split)
    while waiting:
        level, low, high, state = waiting.pop()
        if low == high and (level > split or not leads_to_some[level][low]):
            continue
        if level == count:
            yield state
            continue
        for side in (1,) if level == split else (1, 0):
            pair = (low, high)
            if level < relevant:
                pair = child(level, low, 0 if level == split else side), child(level, high, side)
            waiting.append((level + 1, *pair, state | side << order[level]))


def _leading_to_a_split(diagram: Diagram, split: int) -> list[list[bool]]:
    """By level and node: from here, the component at level ``split`` can still matter."""
    rows = diagram.level(split)
    leads = [[False] * FIRST + (rows[:, 0] != rows[:, 1]).tolist()]
    for level in reversed(range(split)):
        below = leads[-1]
        leads.append(
            [False] * FIRST + [below[a] or below[b] for a, b in diagram.level(level).tolist()]
        )
    return leads[::-1]
