"""From a system to its diagram, through the cache."""

from collections.abc import Callable
from dataclasses import dataclass

from reliacore.budget import node_budget
from reliacore.cache import Value, structure_cache
from reliacore.errors import TooLargeError
from reliacore.exact.building.circuits import compile_circuit
from reliacore.exact.building.networks import compile_network
from reliacore.exact.diagram import Diagram
from reliacore.model.logic import GraphLogic, Logic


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
    return once_per_structure(logic, "diagram", lambda: compile_circuit(logic))
