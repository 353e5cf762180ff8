"""The system as a picture."""

from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from typing import Any, Literal, TypedDict, Unpack

import reliacore as rc
from dashboard.drawing import TOO_LARGE, Form, drawing_of, has_both_forms, own_form
from dashboard.drawing.gates import chances_of
from dashboard.drawing.labels import Labels, labels_of
from dashboard.session.state import kept, shape_of, workspace
from dashboard.ui import text
from dashboard.widgets.base.mount import mount, packed
from dashboard.widgets.diagram.forms import form_of, switching

MOST_SENT = 150  # Edges or components. More go as a parcel.
TREE_NODES = 200_000  # For the minimal cuts of a small network.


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
    return own_form(system) if form == "tree" and _why_no_tree(system) else form


def _why_no_tree(system: rc.System) -> str | None:
    def attempt() -> str | None:
        try:
            with rc.budget(TREE_NODES):
                rc.fault_tree(system)
        except rc.TooLargeError as error:
            return error.problem
        return None

    is_network = isinstance(system.structure, rc.Network)
    return kept("no tree", shape_of(system), attempt) if is_network else None


def switch_for(system: rc.System) -> dict[str, Any]:
    """For a widget's data: where the switch stands, if there is one, and why it did not move."""
    form = shown_form(system)
    why = form != form_of(system) and _why_no_tree(system)
    return {"form": form if has_both_forms(system) else None, "remark": why or ""}


def drawing_for(system: rc.System, *, by_ends: bool = True, form: Form | None = None) -> Any:
    """For a widget's data. None, with a note on the page, if there is no drawing."""
    form = form or shown_form(system)
    structure, labels = system.structure, labels_of(system) if by_ends else Labels()
    words, size = tuple(system.components), 0
    if isinstance(structure, rc.Network):
        size = len(structure.edges)
    if form == "tree":
        words += tuple(each.label for each in system.components.values())
        size = _tree_size(system)
    drawing = packed(
        "drawing",
        (structure, words, tuple(system.common_causes.items()), by_ends, form),
        lambda: drawing_of(system, labels, form),
        is_large=size > MOST_SENT,
    )
    if drawing is None:
        text.note(TOO_LARGE)
    return drawing


def _tree_size(system: rc.System) -> int:
    def count() -> int:
        tree = rc.fault_tree(system).structure
        assert isinstance(tree, rc.FaultTree)
        return sum(len(gate.inputs) for gate in tree.gates.values())

    return kept("tree size", shape_of(system), count)


class _Compiling(Exception):
    pass


def _do_not_wait() -> None:
    raise _Compiling


def chances_for(system: rc.System) -> dict[str, Any]:
    """For a widget's data: the probabilities in a tree, or why there are none."""
    slow = kept("slow gates", shape_of(system), list[bool])
    if not slow and workspace().is_in_gesture:
        return {}  # A drag must not wait for them at each step.
    with suppress(_Compiling), rc.budget(on_compile=_do_not_wait):
        if not slow and (chances := kept("chances", system, lambda: chances_of(system))):
            return {"chances": chances}
        slow.append(True)  # New probabilities would make it no quicker.
        return {"remark": "This tree is too large for the probability of each gate."}
    return {"remark": "The gates get their probabilities once the first launch has compiled."}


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
