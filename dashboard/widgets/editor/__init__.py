"""The editors of networks and of fault trees."""

import reliacore as rc
from dashboard.drawing import arranged, own_form
from dashboard.session import edits, tree_edits
from dashboard.session.state import workspace
from dashboard.widgets.base.mount import Message, mount, packed
from dashboard.widgets.diagram import MOST_SENT, drawing_for, switch_for
from dashboard.widgets.diagram.forms import switching
from dashboard.widgets.diagram.trees import chances_for


def editor(system: rc.System, height: str) -> None:
    components = system.components.values()
    reliabilities = packed(
        "reliabilities",
        system,
        lambda: [(each.name, each.p, each.q) for each in components],
        is_large=len(components) > MOST_SENT,
    )
    new = rc.Component("new", p=edits.NEW_P)
    data = {
        "drawing": drawing_for(system, form=own_form(system)),
        "reliabilities": reliabilities,
        "newReliability": {"p": new.p, "q": new.q},
        "view": workspace().view,
        "height": height,
    }
    key = "editor"
    if isinstance(system.structure, rc.FaultTree):
        key, data = "tree editor", data | chances_for(system)
    mount("editor", key, switch_for(system) | data, switching(_receive))


def _receive(message: Message) -> None:
    space = workspace()
    match message.get("command"):
        case "undo":
            space.undo()
        case "redo":
            space.redo()
        case "arrange":
            space.change(arranged(space.system), refit=True)
        case _:
            space.change(tree_edits.with_message(space.system, message))
