"""Whether a system is drawn as blocks or as a fault tree. The choice holds on every page."""

from collections.abc import Callable

import reliacore as rc
from dashboard.drawing import FORMS, Form, has_both_forms, own_form
from dashboard.session.state import workspace
from dashboard.session.view import held
from dashboard.widgets.base.mount import Message


class _Clicked(str):
    """The visitor's choice for the system on show. The next one opens in its own form again.
    A link or a lesson writes plain text, which stays."""

    view: int


def form_of(system: rc.System) -> Form:
    chosen = held().get("drawing")
    if isinstance(chosen, _Clicked) and chosen.view != workspace().view:
        del held()["drawing"]
    elif chosen in FORMS and has_both_forms(system):
        return FORMS[FORMS.index(chosen)]
    return own_form(system)


def choose(form: str) -> None:
    settings, space = held(), workspace()
    if form in FORMS:
        settings["drawing"] = chosen = _Clicked(form)
        chosen.view = space.view


def switching(on_message: Callable[[Message], None] | None = None) -> Callable[[Message], None]:
    """For a widget that holds the switch: its messages are taken out, and the rest passed on."""

    def receive(message: Message) -> None:
        if "form" in message:
            choose(message["form"])
        elif on_message:
            on_message(message)

    return receive
