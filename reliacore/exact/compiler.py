"""From a system to its diagram, through the cache."""

from collections.abc import Callable
from dataclasses import dataclass

from reliacore.budget import node_budget
from reliacore.cache import Value, structure_cache
from reliacore.errors import TooLargeError
from reliacore.exact.building.circuits import compile_circuit
from reliacore.exact.building.networks import compile_network
from reliacore.exact.diagram import Diagram
from reliacore.exact.expansion import expanded
from reliacore.exact.reduction import exact_reduction
from reliacore.model.logic import CircuitLogic, GraphLogic, Logic


@dataclass(frozen=True)
class _Refusal:
    problem: str
    advice: str
    nbytes: int = 0


def once_per_structure(logic: Logic, what: str, build: Callable[[], Value]) -> Value:
    """Build it once. A refusal is remembered too, for as long as the budget is the same."""
    refusal_key = (logic.digest, what, node_budget())

    def attempt() -> Value:
        if not (refusal := structure_cache.peek(refusal_key)):
            try:
                return build()
            except TooLargeError as error:
                refusal = _Refusal(error.problem, error.advice)
            structure_cache.get(refusal_key, lambda: refusal)
        # Raised afresh, so that no traceback keeps the half-built arrays alive.
        raise TooLargeError(refusal.problem, advice=refusal.advice)

    return structure_cache.get((logic.digest, what), attempt)


def diagram_of(logic: Logic) -> Diagram:
    if isinstance(logic, GraphLogic):
        return once_per_structure(logic, "diagram", lambda: compile_network(logic))
    return once_per_structure(logic, "diagram", lambda: _through_reduction(logic))


def _through_reduction(logic: CircuitLogic) -> Diagram:
    reduction = exact_reduction(logic)
    if reduction.logic is logic:
        return compile_circuit(logic)
    diagram = diagram_of(reduction.logic)
    return expanded(diagram, reduction) if len(reduction.merges) else diagram
