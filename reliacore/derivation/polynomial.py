"""Exact arithmetic: the polynomial for a common p, and h as a fraction."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from reliacore.derivation.latex import Typeset, shortened, signed_terms
from reliacore.errors import TooLargeError
from reliacore.exact.by_count import working_states_by_count
from reliacore.exact.compiler import diagram_of
from reliacore.model.system import System, logic_of

MAX_FRACTION_COMPONENTS = 40
_MAX_FRACTION_NODES = 20_000


@dataclass(frozen=True)
class Polynomial:
    """A polynomial in a common p.

    Attributes
    ----------
    counts : tuple of int
        Entry k: how many of the states in question have k components working.
    coefficients : tuple of int
        Entry k belongs to p**k.
    by_counts, by_powers : Typeset
        The sum of counts[k] p**k (1 - p)**(n - k), and the same multiplied out.
    """

    counts: tuple[int, ...]
    coefficients: tuple[int, ...]
    by_counts: Typeset
    by_powers: Typeset


def reliability_polynomial(system: System) -> Polynomial:
    """h when all components have the same p. Its ``counts`` are the path sets by size.

    Examples
    --------
    >>> import reliacore as rc
    >>> rc.reliability_polynomial(rc.load_sample("bridge")).by_powers.latex
    'h(p) = 2p^{2} + 2p^{3} - 5p^{4} + 2p^{5}'
    """
    counts = working_states_by_count(diagram_of(logic_of(system)), [0] * len(system.components))
    return polynomial_from("h(p)", counts.ravel().tolist())


def polynomial_from(left: str, counts: Sequence[int]) -> Polynomial:
    coefficients: list[int] = []
    for count in counts:  # Horner's rule: times (1 - p), plus the next count times p**k.
        coefficients = [
            a - b for a, b in zip([*coefficients, count], [0, *coefficients], strict=True)
        ]
    n = len(counts) - 1
    forms = (
        [(count, _power("p", k) + _power("(1-p)", n - k)) for k, count in enumerate(counts)],
        [(coefficient, _power("p", k)) for k, coefficient in enumerate(coefficients)],
    )
    by_counts, by_powers = (
        shortened(left, pieces, len(pieces), "terms", r"+ \cdots")
        for pieces in map(signed_terms, forms)
    )
    return Polynomial(tuple(counts), tuple(coefficients), by_counts, by_powers)


def _power(base: str, exponent: int) -> str:
    return base * exponent if exponent < 2 else f"{base}^{{{exponent}}}"


def reliability_fraction(system: System) -> Fraction:
    """h in rational arithmetic, taking each probability as the decimal that was typed.

    Examples
    --------
    >>> import reliacore as rc
    >>> rc.reliability_fraction(rc.load_sample("bridge"))
    Fraction(12231, 12500)
    """
    diagram = diagram_of(logic_of(system))
    if len(diagram.variables) > MAX_FRACTION_COMPONENTS or diagram.size > _MAX_FRACTION_NODES:
        raise TooLargeError(
            f"Exact fractions are for small systems: up to {MAX_FRACTION_COMPONENTS} components "
            f"and {_MAX_FRACTION_NODES:,} diagram nodes. Use the decimal value."
        )
    components = list(system.components.values())
    below, denominator = [0, 1], 1
    for level in reversed(range(len(diagram.variables))):
        each = components[diagram.variables[level]]
        p = Fraction(repr(each.p)) if each.given == "p" else 1 - Fraction(repr(each.q))
        works, fails = p.numerator, p.denominator - p.numerator
        denominator *= p.denominator
        nodes = [
            fails * below[low] + works * below[high] for low, high in diagram.level(level).tolist()
        ]
        below = [0, denominator, *nodes]
    return Fraction(below[diagram.root], denominator)
