"""The structure function, written out."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from reliacore.derivation.latex import (
    MOST_TERMS,
    Typeset,
    equation,
    shortened,
    signed_terms,
    symbol,
)
from reliacore.errors import InvalidSystemError, shown
from reliacore.exact.compiler import diagram_of
from reliacore.exact.minimal_sets import minimal_cuts, minimal_paths
from reliacore.model.system import System, logic_of

Terms = dict[int, int]  # From a product, as a bit for each component, to its coefficient.

_EFFORT = 300_000
_PHI = r"\varphi(\mathbf{X})"


@dataclass(frozen=True)
class _Form:
    inner: str
    outer: str
    if_none: str
    if_empty: str


_FORMS = {"paths": _Form(" ", r"\amalg ", "0", "1"), "cuts": _Form(r" \amalg ", "", "1", "0")}


def structure_function(
    system: System, form: Literal["paths", "cuts", "expanded"] = "expanded"
) -> Typeset:
    r"""The structure function as a parallel of paths, as a series of cuts, or multiplied out.

    Examples
    --------
    >>> import reliacore as rc
    >>> print(rc.structure_function(rc.load_sample("two_out_of_three")).latex)
    \varphi(\mathbf{X}) = X_{1}X_{2} + X_{1}X_{3} + X_{2}X_{3} - 2X_{1}X_{2}X_{3}
    """
    if form == "expanded":
        return _expanded(system)
    if form not in _FORMS:
        raise InvalidSystemError(f'form must be "paths", "cuts" or "expanded", not {shown(form)}.')
    style, sets = _FORMS[form], (minimal_paths if form == "paths" else minimal_cuts)(system)
    pieces: list[str] = []
    for members in sets.table(MOST_TERMS).components:
        joined = style.inner.join(symbol("X", name) for name in members) or style.if_empty
        pieces.append(style.outer * bool(pieces) + (f"({joined})" if len(members) > 1 else joined))
    ellipsis = style.outer + r"\cdots"
    return shortened(_PHI, pieces or [style.if_none], sets.count, f"minimal {form}", ellipsis)


def _expanded(system: System) -> Typeset:
    terms = multilinear_terms(system)
    if terms is not None:
        return typeset_terms(_PHI, terms, "X", list(system.components))
    # Every minimal path is a term with coefficient 1, and no term is of lower order than they are.
    paths = [each for each in minimal_paths(system).table(6).components if len(each) <= MOST_TERMS]
    products = ((1, "".join(symbol("X", name) for name in path)) for path in paths)
    pieces = [*signed_terms(products), r"+ \cdots"] if paths else [r"\cdots"]
    note = "Cut short: there are too many terms to work out. It starts with the shortest paths."
    return Typeset(equation(_PHI, pieces), note)


def multilinear_terms(system: System) -> Terms | None:
    """Each node is low + X (high - low). None if there are too many terms."""
    diagram = diagram_of(logic_of(system))
    outcomes: list[Terms] = [{}, {0: 1}]
    below, effort = outcomes, diagram.size
    for level in reversed(range(len(diagram.variables))):
        if effort > _EFFORT:
            return None
        bit, here = 1 << int(diagram.variables[level]), list(outcomes)
        for low, high in diagram.level(level).tolist():
            effort += (len(below[low]) + len(below[high])) * (1 + len(system.components) // 500)
            if effort > _EFFORT:
                return None
            terms = defaultdict(int, below[low])
            for sign, side in ((1, high), (-1, low)):
                for product, coefficient in below[side].items():
                    terms[product | bit] += sign * coefficient
            here.append({product: value for product, value in terms.items() if value})
        below = here
    return below[diagram.root]


def members_of(bits: int) -> list[int]:
    return [at for at, digit in enumerate(bin(bits)[:1:-1]) if digit == "1"]


def typeset_terms(left: str, terms: Terms, letter: str, names: Sequence[str]) -> Typeset:
    orders = sorted(product.bit_count() for product in terms)[:MOST_TERMS]
    lowest = (product for product in terms if product.bit_count() <= orders[-1])
    first = sorted(lowest, key=lambda product: (product.bit_count(), members_of(product)))
    pieces = signed_terms(
        (terms[product], "".join(symbol(letter, names[each]) for each in members_of(product)))
        for product in first[:MOST_TERMS]
    )
    return shortened(left, pieces, len(terms), "terms", r"+ \cdots")
