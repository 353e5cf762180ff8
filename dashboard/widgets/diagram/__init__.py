"""The system as a picture."""

from collections.abc import Callable, Collection, Mapping
from typing import Any, Literal, TypedDict, Unpack

import reliacore as rc
from dashboard.drawing import TOO_LARGE, Form, drawing_of, has_both_forms, own_form
from dashboard.drawing.labels import Labels, labels_of
from dashboard.ui import text
from dashboard.widgets.base.mount import mount, packed
from dashboard.widgets.diagram.forms import form_of, switching
from dashboard.widgets.diagram.trees import as_tree, chances_for, why_no_tree

MOST_SENT = 150  # Edges or components. More go as a parcel.


class Mark(TypedDict, total=False):
    state: Literal["lit", "cut", "critical", "failed", "down"]
    colour: str
    weight: float  # The thickness, from 0 to 1.
    note: str
    rank: int  # On a map, the first are named first.


class Legend(TypedDict):
    title: str
    colours: list[str]
    ends: tuple[str, str]


class Looks(TypedDict, total=False):
    height: int | str  # In pixels of a 1280 × 720 window, or any CSS length.
    dim_rest: bool
    cut_off: Collection[str]
    terminals: Collection[str] | None  # In place of the system's own.
    legend: Legend | None
    by_ends: bool  # Turn it off beside formulas, which use the stored names.
    # What the gates of a fault tree tell: nothing, which of them occur (as usual), or also their
    # probabilities. Where a student is to predict, either may give the answer away.
    gates: Literal["plain", "states", "chances"]
    may_switch: bool  # Without it, always the system's own form. A network's tree lists its cuts.


def shown_form(system: rc.System) -> Form:
    """The one that the visitor chose, if the system can be drawn so."""
    form = form_of(system)
    return own_form(system) if form == "tree" and why_no_tree(system) else form


def switch_for(system: rc.System) -> dict[str, Any]:
    """For a widget's data: where the switch stands, if there is one, and why it did not move."""
    form = shown_form(system)
    why = form != form_of(system) and why_no_tree(system)
    return {"form": form if has_both_forms(system) else None, "remark": why or ""}


def drawing_for(system: rc.System, *, by_ends: bool = True, form: Form | None = None) -> Any:
    """For a widget's data. None, with a note on the page, if there is no drawing."""
    form = form or shown_form(system)
    labels = labels_of(system) if by_ends else Labels()
    system = as_tree(system) if form == "tree" else system
    structure, words, size = system.structure, tuple(system.components), 0
    if isinstance(structure, rc.Network):
        size = len(structure.edges)
    elif isinstance(structure, rc.FaultTree) and form == "tree":
        words += (*labels.values(), *(each.label for each in system.components.values()))
        # Beside formulas a page has several small systems, and only one parcel is kept.
        size = sum(len(gate.inputs) for gate in structure.gates.values()) if by_ends else 0
    drawing = packed(
        "drawing",
        (structure, words, tuple(system.common_causes.items()), by_ends, form),
        lambda: drawing_of(system, labels, form),
        is_large=size > MOST_SENT,
    )
    if drawing is None:
        text.note(TOO_LARGE)
    return drawing


def diagram(
    key: str,
    system: rc.System,
    marks: Mapping[str, Mark] | None = None,
    *,
    on_click: Callable[[str], None] | None = None,
    on_node: Callable[[str], None] | None = None,
    **looks: Unpack[Looks],
) -> None:
    """``on_click`` gets a component, and ``on_node`` a node."""
    if not isinstance(system.structure, rc.Network):
        on_node = None
    elif on_node:
        looks["may_switch"] = False
    if data := diagram_data(system, marks, **looks):
        data["clicks"] = "node" if on_node else "component" if on_click else None
        receive = on_node or on_click
        mount("diagram", key, data, switching(receive and (lambda sent: receive(sent["name"]))))


def diagram_data(
    system: rc.System, marks: Mapping[str, Mark] | None = None, **looks: Unpack[Looks]
) -> dict[str, Any] | None:
    """What diagram.js draws, alone or inside another widget."""
    may_switch, gates = looks.get("may_switch", True), looks.get("gates", "states")
    form = shown_form(system) if may_switch else own_form(system)
    if (drawing := drawing_for(system, by_ends=looks.get("by_ends", True), form=form)) is None:
        return None
    terminals, height = looks.get("terminals"), looks.get("height", 320)
    rest = {"dimRest": looks.get("dim_rest", False), "cutOff": sorted(looks.get("cut_off", ()))}
    return {
        "drawing": drawing,
        "marks": {"components": marks or {}, "isQuiet": gates == "plain"} | rest,
        "terminals": None if terminals is None else list(terminals),
        "legend": looks.get("legend"),
        "height": height if isinstance(height, str) else f"{height / 16}rem",
        **(switch_for(system) if may_switch else {}),
        **(chances_for(system) if form == "tree" and gates == "chances" else {}),
    }
