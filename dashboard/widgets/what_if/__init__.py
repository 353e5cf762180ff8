"""What if's one screen: sliders, the drawing, importance bars, the curve, and scenarios."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import reliacore as rc
from dashboard.answers import is_large
from dashboard.answers.answer import Answer
from dashboard.answers.values import Outcome
from dashboard.drawing.gates import gate_decisions
from dashboard.drawing.labels import labels_of
from dashboard.session.scenarios import scenarios
from dashboard.session.state import kept, shape_of
from dashboard.widgets.base.mount import Message, mount, packed
from dashboard.widgets.diagram import diagram_data, shown_form
from dashboard.widgets.diagram.forms import switching
from dashboard.widgets.diagram.trees import as_tree, chances_for
from dashboard.widgets.sliders import slider_data
from dashboard.widgets.what_if.ranking import Shown

_MOST_NODES = 20_000  # Of a decision diagram that the browser evaluates at every frame.
_INLINE_NODES = 300


@dataclass
class Screen:
    """What could not be computed stays None, and the sliders work all the same."""

    system: rc.System
    measures: Mapping[str, tuple[str, str]]  # By key: its name and its meaning.
    measure: str
    is_pinned: bool
    listed: list[str] = field(default_factory=list)
    is_ranked: bool = False  # The sliders come by importance, and show it.
    is_outdated: bool = False  # Their order is no longer that of importance.
    answer: Answer | None = None
    curve: list[Outcome] | None = None  # With every p at each of the sliders' stops.
    baseline: Outcome | None = None
    shown: Shown | None = None
    instead_of_bars: str = ""
    is_comparing: bool = False
    comparison: dict[str, Any] | None = None


def what_if(screen: Screen, on_message: Callable[[Message], None]) -> None:
    """Beside those of the sliders, a message may choose a ``measure``, set ``isComparing``, give a
    ``command``, or name a scenario to ``keep``, ``open`` or ``delete``."""
    system, answer, shown, listed = screen.system, screen.answer, screen.shown, screen.listed
    picture = diagram_data(system, height="100%", dim_rest=shown is not None) or {}
    is_small = answer is not None and len(listed) == len(system.components) and not is_large()
    is_tree = shown_form(system) == "tree"
    gates = _gate_decisions(system) if is_tree and is_small else None
    if is_tree and not gates:
        picture |= chances_for(system)
    data = {
        "measures": [(key, *words) for key, words in screen.measures.items()],
        "measure": screen.measure,
        "isPinned": screen.is_pinned,
        "isRanked": screen.is_ranked,
        "isOutdated": screen.is_outdated,
        "hasCauses": bool(system.common_causes),
        "drawing": picture.pop("drawing", None),  # Only at the top are parcels opened.
        "picture": picture,
        "decisions": _decisions(system) if is_small else None,
        "gateDecisions": gates,
        "outcome": answer and answer.outcome.for_browser(),
        "baseline": screen.baseline and screen.baseline.for_browser(),
        "curve": [(*each.h_ends, *each.q_ends) for each in screen.curve or ()] or None,
        "isLarge": answer is not None and is_large(),
        "ranking": shown and shown.for_browser(listed, labels_of(system)),
        "insteadOfBars": screen.instead_of_bars,
        "scenarioCount": len(scenarios()),
        "isComparing": screen.is_comparing,
        "comparison": screen.comparison,
    }
    slopes = _slopes(answer, listed) if answer else {}
    mount("what_if", "what_if", data | slider_data(system, listed) | slopes, switching(on_message))


def _decisions(system: rc.System) -> Any:
    """The decision diagram, if it is small enough for the browser."""

    def export() -> Any:
        with suppress(rc.TooLargeError), rc.budget(_MOST_NODES):
            diagram = rc.decision_diagram(system) | {"names": list(system.components)}
            nodes = sum(map(len, diagram["levels"])) // 2
            if nodes <= _MOST_NODES:  # The budget does not hold for one that was built before.
                return packed("decisions", shape, lambda: diagram, is_large=nodes > _INLINE_NODES)
        return None

    shape = shape_of(system)
    return kept("decisions", shape, export)


def _gate_decisions(system: rc.System) -> Any:
    def export() -> Any:
        if not (found := gate_decisions(as_tree(system))):
            return None
        nodes = sum(len(level) for _, diagram in found for level in diagram["levels"]) // 2
        return packed("gate decisions", shape, lambda: found, is_large=nodes > _INLINE_NODES)

    shape = (system.structure, shape_of(system))  # The gates go by name.
    return kept("gate decisions", shape, export)


def _slopes(answer: Answer, listed: list[str]) -> dict[str, Any]:
    """For the straight line of h against each listed component's p."""
    if (birnbaum := answer.measure("birnbaum")) is None:
        return {}
    texts = {"slopeTexts": birnbaum.texts(listed, 4)}
    if answer.pivots is not None:
        return texts | {"pivots": answer.pivots.loc[listed].to_dict("list")}
    if answer.outcome.kind == "estimated":
        return texts | {"slopes": birnbaum.ends(listed)}
    return texts | {"slopes": list(zip(birnbaum.low[listed], birnbaum.high[listed], strict=True))}
