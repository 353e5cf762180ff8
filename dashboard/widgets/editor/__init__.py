"""The network editor."""

import reliacore as rc
from dashboard.drawing import TOO_LARGE, arranged, drawing_of
from dashboard.session import edits
from dashboard.session.state import workspace
from dashboard.ui import text
from dashboard.widgets.base.mount import Message, mount


def editor(system: rc.System, height: str) -> None:
    drawing = drawing_of(system)
    if drawing is None:
        text.note(TOO_LARGE)
        return
    new = rc.Component("new", p=edits.NEW_P)
    data = {
        "drawing": drawing,
        "reliabilities": [(each.name, each.p, each.q) for each in system.components.values()],
        "newReliability": {"p": new.p, "q": new.q},
        "view": workspace().view,
        "height": height,
    }
    mount("editor", "editor", data, _receive)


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
            space.change(edits.with_message(space.system, message))
