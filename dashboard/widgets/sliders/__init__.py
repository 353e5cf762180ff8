"""A slider for each component, each type and all, reporting while it is dragged."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import Any

import reliacore as rc
from dashboard.answers import at_stops, is_large
from dashboard.answers.answer import Answer
from dashboard.answers.search import STOPS
from dashboard.answers.values import Outcome
from dashboard.drawing.labels import labels_of
from dashboard.widgets.base.mount import Message, mount, packed
from dashboard.widgets.diagram import Mark

_MOST_TYPES = 100


def sliders(
    system: rc.System,
    listed: list[str],
    answer: Answer | None,
    baseline: Outcome | None,
    marks: Mapping[str, Mark] | None,
    on_message: Callable[[Message], None],
) -> None:
    """With ``marks``, each row also shows its importance.

    A move has ``names`` or a ``group`` (a type, or "" for all), their ``p`` or ``q``, and
    ``isFinal`` once the thumb is let go. Other messages ask to ``find`` some text or to ``pick`` a
    component, where not all are listed.
    """
    components = [system.components[name] for name in listed]
    data = {
        "names": listed,
        "labels": labels_of(system).of(listed),
        "types": [each.type for each in components],
        "p": [each.p for each in components],
        "q": [each.q for each in components],
        "marks": None if marks is None else [marks.get(name, {}) for name in listed],
        "groups": _groups(system),
        "count": len(system.components),
        "stops": STOPS,
        "atStops": _at_stops(system),
        "isLarge": answer is not None and is_large(),
        "outcome": answer and answer.outcome.for_browser(),
        "baseline": baseline and baseline.for_browser(),
    }
    mount("sliders", "sliders", data | (_slopes(answer, listed) if answer else {}), on_message)


def _at_stops(system: rc.System) -> Any:
    """With these the browser follows the slider for all, where Python would lag behind."""
    if not (known := at_stops()):
        return None
    return packed(
        "stops",
        system.structure_key,
        lambda: [each and each.for_browser() for each in known],
        is_large=True,
    )


def _slopes(answer: Answer, listed: list[str]) -> dict[str, Any]:
    if answer.pivots is not None:
        return {"pivots": answer.pivots.loc[listed].to_dict("list")}
    birnbaum = answer.measure("birnbaum")
    if birnbaum is None:
        return {}
    if answer.outcome.kind == "estimated":
        return {"slopes": birnbaum.ends(listed)}
    return {"slopes": list(zip(birnbaum.low[listed], birnbaum.high[listed], strict=True))}


def _groups(system: rc.System) -> list[dict[str, Any]]:
    by_type: defaultdict[str, list[rc.Component]] = defaultdict(list)
    by_type[""] = list(system.components.values())
    for each in system.components.values():
        if each.type:
            by_type[each.type].append(each)
    return [
        {
            "type": kind,
            "count": len(members),
            "mean": sum(each.p for each in members) / len(members),
            "value": None if others else {"p": p, "q": q},
        }
        for kind, members in list(by_type.items())[: 1 + _MOST_TYPES]
        if len(members) > 1
        for (p, q), *others in [{(each.p, each.q) for each in members}]
    ]
