"""What stands in for the exact Q of a system that is past the budget."""

from reliacore.errors import TooLargeError
from reliacore.measures.bracket import Bracket, bracket
from reliacore.model.system import System

_WIDEST = 2  # The upper bound over the lower.


def close_bracket(system: System) -> Bracket:
    found = bracket(system)
    if found.high > _WIDEST * found.low:
        raise TooLargeError(
            "This system has no exact Q within the budget of decision-diagram nodes, and the "
            "bounds on its Q are too far apart to tell one improvement from another.",
            advice="reliacore.estimate_importance can still rank its components.",
        )
    return found
