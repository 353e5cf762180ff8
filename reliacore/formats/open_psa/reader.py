"""An Open-PSA model as a system with a fault tree."""

from collections.abc import Sequence
from xml.etree.ElementTree import Element

from reliacore.errors import InvalidSystemError, did_you_mean, listed, shown
from reliacore.formats.open_psa.definitions import BASIC, GATE, Model
from reliacore.formats.open_psa.document import Document, FaultAt, label_of
from reliacore.formats.open_psa.events import BasicEvents
from reliacore.formats.open_psa.expressions import DEFAULT_MISSION_TIME, IN_HOURS, Expressions
from reliacore.formats.open_psa.extras import Extras, entry_of, true_label, true_name
from reliacore.formats.open_psa.formulas import Gates
from reliacore.formats.preview import OPEN_PSA, Preview
from reliacore.model.fault_tree import FaultTree
from reliacore.model.system import System, check_component_count


def read_open_psa(
    texts: Sequence[str], stem: str, p: float, top: str | None, mission_time: float | None
) -> Preview:
    """``p`` is for the basic events that have no probability."""
    document = Document(texts)
    try:
        return _read(document.roots, stem, p, top, mission_time)
    except FaultAt as fault:
        raise document.error(fault) from None


def _read(
    roots: list[Element], stem: str, p: float, top: str | None, mission_time: float | None
) -> Preview:
    model = Model(roots)
    extras = Extras(model)
    gates = Gates(model)
    tops = tuple(gates.tops)
    if top is None and len(tops) != 1:
        return _asking(gates)
    tree = gates.tree(tops[0] if top is None else _gate_called(top, model, gates))
    container = gates.defined[tree.top].tree
    own = entry_of(container)
    basic = {each.name: each for each in model.events if each.kind == BASIC}
    # A whole system that Reliacore wrote keeps its irrelevant components.
    used = basic if own and tops == (tree.top,) else set(tree.names())
    check_component_count(len(used))
    hours = mission_time or DEFAULT_MISSION_TIME
    expressions = Expressions(model.parameters, hours)
    kept = [each for name, each in basic.items() if name in used]
    events = BasicEvents(kept, expressions, lambda name: gates.namer.fresh(name))
    time_unit = own.get("time_unit", "")
    if time_unit in (None, *System.TIME_UNITS):
        expressions.remarks.pop(IN_HOURS, None)
    else:
        time_unit = events.time_unit
    described = [each for each in (container, roots[0]) if each is not None]
    name = next(filter(None, (each.get("name", "").strip() for each in described)), stem)
    system = System(
        tree,
        events.components(time_unit, p),
        common_causes=events.causes,
        name=true_name(own, name),
        description=true_label(own, next(filter(None, map(label_of, described)), "")),
        time_unit=time_unit,
    )
    notes = [
        *_time_notes(expressions.uses_mission_time, mission_time),
        *(text.format(listed(names, 3)) for text, names in expressions.remarks.items()),
        *_tree_notes(tree, model, gates, [name for name in basic if name not in used]),
    ]
    system = extras.restored(system, notes)
    return Preview(
        OPEN_PSA,
        system,
        lacking=events.lacking,
        notes=tuple(notes),
        tops=tops,
        mission_time=hours if expressions.uses_mission_time else None,
    )


def _asking(gates: Gates) -> Preview:
    if not any(each.kind == GATE for each in gates.defined.values()):
        raise InvalidSystemError(
            "This Open-PSA file defines no gate, and so has no fault tree. If it holds the data "
            "for a tree in another file, open both."
        )
    gates.check_for_cycles()
    problem = f"The file has {len(gates.tops):,} top gates: {listed(gates.tops, 20)}."
    question = f"{problem} Choose one, as in top={shown(gates.tops[0])}."
    return Preview(OPEN_PSA, None, question, problem=problem, tops=tuple(gates.tops))


def _gate_called(top: str, model: Model, gates: Gates) -> str:
    found = gates.defined.get(top) or model.events.get(top, "", GATE)
    if found is None:
        hint = did_you_mean(top, gates.defined)
        hint = hint or f" Its top gates: {listed(gates.tops, 20)}." * bool(gates.tops)
        raise InvalidSystemError(f"The file has no gate {shown(top)}.{hint}")
    return found.name


def _time_notes(is_used: bool, mission_time: float | None) -> list[str]:
    notes = []
    if is_used and mission_time is None:
        notes.append(
            "The file leaves the mission time open. It was taken as 8,760 hours, which is one year "
            "and SCRAM's default."
        )
    if mission_time is not None and not is_used:
        notes.append("The mission time that was given has no effect: this tree does not use it.")
    return notes


def _tree_notes(tree: FaultTree, model: Model, gates: Gates, unused: list[str]) -> list[str]:
    inside = tree.gates
    left_out = [name for name in gates.defined if name not in inside] + unused
    repeating = [name for name in gates.repeating if name in inside]
    notes = {
        f"An input that is repeated counts each time, in {listed(repeating, 3)}.": repeating,
        f"What does not lead to {shown(tree.top)} is left out: {listed(left_out, 3)}.": left_out,
        f"Ignored: {', '.join(model.ignored)}.": model.ignored,
    }
    return [note for note, applies in notes.items() if applies]
