"""How reliable is the system, and which component matters?"""

from dataclasses import dataclass

import streamlit as st

import reliacore as rc
from dashboard import answers
from dashboard.pages.what_if import comparison, details, importance, improving
from dashboard.pages.what_if.listing import Listing
from dashboard.session import edits
from dashboard.session.scenarios import keep_scenario, scenarios
from dashboard.session.state import kept, shape_of, workspace
from dashboard.session.view import held
from dashboard.ui import guard, text
from dashboard.ui.parts import fragment
from dashboard.widgets.base.mount import Message
from dashboard.widgets.what_if import Screen, what_if

TITLE = "What if"
QUESTION = (
    "Drag a component's reliability p, watch h and what matters most, and find what to improve."
)
_THEORY = r"""
The system works with probability $h$ and fails with $Q = 1 - h$; component $i$ works with $p_i$ and
fails with $q_i$. Write $h(1_i)$ for $h$ given that $i$ works, and $h(0_i)$ given that it has
failed. Then $h = p_i\,h(1_i) + q_i\,h(0_i)$: a straight line in each $p_i$, whose slope is
Birnbaum's measure.

| Measure | Definition |
|---|---|
| Birnbaum | $I_i = h(1_i) - h(0_i)$ |
| Structural | $I_i$ with every $p = 1/2$ |
| Improvement potential | $q_i I_i$ |
| Criticality | $q_i I_i / Q$ |
| Risk achievement worth (RAW) | $Q(0_i) / Q$ |
| Risk reduction worth (RRW) | $Q / Q(1_i)$ |
| Fussell–Vesely | $P(\text{a minimal cut that holds } i \text{ has failed}) / Q$ |

On a large system a number may not be exact. A **proved** number shows only the digits on which a
lower and an upper bound agree, or else both bounds. An **estimate** comes from a simulation, and
has its standard error after a ±.
"""


@dataclass
class _View:
    is_comparing: bool = False
    needs_whole_page: bool = False  # A message has changed what lies outside the fragment.


def show() -> None:
    if not workspace().system.components:
        text.note("Nothing in this system can fail, so there is nothing to vary.")
        guard.link("build", "Add components in Build")
        return
    _view().needs_whole_page = False
    if improving.is_on_show():
        improving.show()
        return
    _screen()
    with guard.section(offer_way_out=False):
        details.show(answers.current("the details"), _measure())
    text.theory(_THEORY)


def _view() -> _View:
    return st.session_state.setdefault("what if view", _View())


def _measure() -> str:
    return held().get("measure", "birnbaum")


def _listing(system: rc.System) -> Listing:
    return kept("listing", shape_of(system), Listing)


def _receive(message: Message) -> None:
    space, view, named = workspace(), _view(), scenarios()
    listing, settings = _listing(space.system), held()
    match message:
        case {"isFinal": is_final}:
            view.needs_whole_page = is_final
            listing.note_move(is_settled_group=is_final and "group" in message)
            drag = (message["sender"], message.get("group"), *message["names"])
            space.change(edits.with_message(space.system, message), gesture=drag)
            if is_final:
                space.end_gesture()
        case {"measure": key} if key in importance.MEASURES:
            settings["measure"], view.needs_whole_page = key, True
        case {"isComparing": is_comparing}:
            view.is_comparing = is_comparing
        case {"command": "pin" | "unpin" as command}:
            space.baseline = space.system if command == "pin" else None
        case {"command": "go back"} if space.baseline:
            view.needs_whole_page = True
            space.change(space.baseline)
        case {"command": "improve"}:
            view.needs_whole_page = True
            improving.turn_to(improving.SPARES)
        case {"command": "sort"}:
            listing.sort_again()
        case {"keep": name}:
            view.needs_whole_page = True
            keep_scenario(named, name, space.system)
        case {"open": name} if name in named:
            view.needs_whole_page = True
            system = named[name].system
            space.change(system, refit=system.structure != space.system.structure)
        case {"delete": name}:
            view.needs_whole_page = True
            named.pop(name, None)
        case _:
            listing.ask(message)


@fragment()
def _screen() -> None:
    """Only this part is run again during a drag that the browser cannot follow by itself."""
    view, system, pinned = _view(), workspace().system, workspace().baseline
    if view.needs_whole_page:
        st.rerun()
    measure = _measure()
    screen = Screen(system, importance.MEASURES, measure, is_pinned=pinned is not None)
    # Progress bars and notes come and go in a box of their own, or the widget would be made anew.
    with st.container(), guard.section(offer_way_out=False):
        screen.answer = answer = importance.answer_with_slopes()
        with guard.section(offer_way_out=False):
            screen.curve = answers.at_stops()
        with guard.section(offer_way_out=False):
            baseline = comparison.known("the baseline's h", pinned, answer) if pinned else None
            screen.baseline = baseline.outcome if baseline else None
            screen.shown = importance.shown(measure, answer, baseline)
            screen.instead_of_bars = "" if screen.shown else importance.NEEDS_EXACT
        if view.is_comparing:
            with guard.section(offer_way_out=False):
                screen.comparison = comparison.of_scenarios(answer, measure)
    listing = _listing(system)
    screen.listed = listing.names(system, screen.shown)
    screen.is_ranked, screen.is_outdated = listing.is_ranked(system), listing.is_outdated
    screen.is_comparing = view.is_comparing
    with guard.section(offer_way_out=False):
        what_if(screen, _receive)
