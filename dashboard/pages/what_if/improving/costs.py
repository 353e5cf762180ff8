"""What a spare costs. The costs go by name, and belong to the view, not to the system."""

import math

import streamlit as st

import reliacore as rc
from dashboard.drawing.labels import labels_of
from dashboard.session.entries import parse_number
from dashboard.session.state import workspace
from dashboard.session.view import held
from dashboard.ui import numbers, text
from dashboard.widgets.table import table

_ROWS = 100
_NEVER = ("∞", "none", "never", "no")


def _rows(system: rc.System) -> dict[str, str]:
    """By type or name, what the row is called."""
    types = dict.fromkeys(each.type for each in system.components.values() if each.type)
    labels = labels_of(system)
    return {each: f"Type {each}" for each in types if each not in system.components} | {
        name: labels[name] for name in system.components
    }


def of(system: rc.System) -> dict[str, float]:
    _follow(system)
    known = _rows(system)
    return {name: cost for name, cost in held().get("costs", {}).items() if name in known}


def _follow(system: rc.System) -> None:
    """Costs go with a component that is renamed, and not on to another system."""
    settings, state, view = held(), st.session_state, workspace().view
    seen, last_view, last = state.get("costs seen", (None, view, system))
    if (costs := settings.get("costs", {})) is seen:  # Or else they have just been set.
        settings["costs"] = _renamed(costs, last, system) if view == last_view else {}
    state["costs seen"] = settings.get("costs"), view, system


def _renamed(costs: dict[str, float], old: rc.System, new: rc.System) -> dict[str, float]:
    """A component keeps its place in the list when its name changes."""
    if old.structure_key != new.structure_key:
        return costs
    pairs = zip(old.components, new.components, strict=True)
    names = {was: now for was, now in pairs if was not in new.components}
    return {names.get(name, name): cost for name, cost in costs.items()}


def hand_on(old: rc.System, new: rc.System) -> dict[str, float]:
    """The costs, and for each new spare that of its component, which it follows in the list."""
    costs, original = dict(held().get("costs", {})), ""
    for name in new.components:
        if name in old.components:
            original = name
        elif original in costs:
            costs[name] = costs[original]
    return costs


def with_entry(costs: dict[str, float], name: str, label: str, entry: str) -> dict[str, float]:
    """An empty entry goes back to the usual cost."""
    others, entry = {key: cost for key, cost in costs.items() if key != name}, entry.strip()
    if not entry:
        return others
    place = f'The cost for "{text.shortened(label)}"'
    cost = math.inf if entry.lower() in _NEVER else parse_number(entry.replace("−", "-"), place)
    if not cost > 0:
        raise rc.InvalidSystemError(f'{place} must be a number above 0, not "{entry}".')
    return others | {name: cost}


def menu(system: rc.System) -> None:
    costs = of(system)
    # Its title stays the same, since another would shut it.
    popover = st.popover("Costs", icon=":material/sell:", key="costs menu", on_change="rerun")
    own = f"{numbers.counted(len(costs), 'cost')} set. Any other" if costs else "Each"
    text.small(f"{own} spare costs 1.")
    refusal: list[str] = st.session_state.setdefault("cost refusal", [])
    if not popover.open:
        refusal.clear()
        return
    settings, rows = held(), _rows(system)

    def edit(name: str, _column: str, entry: str) -> None:
        try:
            settings["costs"] = with_entry(settings.get("costs", {}), name, rows[name], entry)
            refusal.clear()
        except rc.InvalidSystemError as error:
            refusal[:] = [f"{error.problem} It stays as it was."]

    def cost_text(name: str) -> str:
        kind = system.components[name].type if name in system.components else None
        cost = costs.get(name, costs.get(kind or "", 1))
        return "none" if cost == math.inf else f"{cost:.12g}"

    with popover, st.container(width=340):
        with st.container():
            if refusal:
                text.note(refusal[0], "error")
            else:
                text.small('The cost of one spare. Type "none" where there is none to be had.')
        listed = _found(rows) if len(rows) > _ROWS else list(rows)
        if listed:
            table(
                "costs",
                "Costs",
                [{"Spare for": rows[name], "Cost": cost_text(name)} for name in listed],
                editable=["Cost"],
                keys=listed,
                on_edit=edit,
                lights=[[name] for name in listed],
                height=280,
            )
        st.button("Set all to 1", on_click=settings.pop, args=("costs", None), disabled=not costs)


def _found(rows: dict[str, str]) -> list[str]:
    wanted = text.folded(st.text_input("Find a component", key="find cost").strip())
    names = [name for name, label in rows.items() if wanted in text.folded(f"{label}\n{name}")]
    text.small(f"Showing {min(len(names), _ROWS)} of {len(names):,}.")
    return names[:_ROWS]
