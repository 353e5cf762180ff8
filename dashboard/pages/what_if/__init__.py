"""How reliable is the system, and which component matters?"""

from dataclasses import dataclass

import streamlit as st

import reliacore as rc
from dashboard import answers
from dashboard.answers.answer import Answer
from dashboard.pages.what_if import details, importance
from dashboard.pages.what_if.listing import Listing
from dashboard.server.scheduler import scheduler
from dashboard.session import edits
from dashboard.session.state import kept, shape_of, workspace
from dashboard.ui import guard, text
from dashboard.widgets.base.mount import Message
from dashboard.widgets.sliders import sliders

TITLE = "What if"
QUESTION = "Drag a component's reliability p, and watch h and what matters most."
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
class _Pinned:
    answer: Answer | None = None

    def pin(self, answer: Answer | None) -> None:
        self.answer = answer


def show() -> None:
    if not workspace().system.components:
        text.note("Nothing in this system can fail, so there is nothing to vary.")
        guard.link("build", "Add components in Build")
        return
    st.session_state["drag has ended"] = False
    _follow_sliders()
    with guard.section(offer_way_out=False):
        details.show(answers.current("the details"))
    text.theory(_THEORY)


def _listing(system: rc.System) -> Listing:
    return kept("listing", shape_of(system), Listing)


def _receive(message: Message) -> None:
    space = workspace()
    listing = _listing(space.system)
    if "isFinal" not in message:
        listing.ask(message)
        return
    st.session_state["drag has ended"] = message["isFinal"]
    listing.note_move(is_settled_group=message["isFinal"] and "group" in message)
    drag = (message["sender"], message.get("group"), *message["names"])
    space.change(edits.with_message(space.system, message), gesture=drag)
    if message["isFinal"]:
        space.end_gesture()


@st.fragment
@scheduler.page()
def _follow_sliders() -> None:
    """Only this part is run again during a drag."""
    if st.session_state["drag has ended"]:
        st.rerun()
    system = workspace().system
    pinned, listing = kept("baseline", workspace().view, _Pinned), _listing(system)
    controls, pictures = st.columns([2, 3])
    answer, shown = None, None
    with pictures, guard.section(offer_way_out=False):
        answer = importance.answer_with_slopes()
        with guard.section(offer_way_out=False):
            shown = importance.show(answer, pinned.answer)
    with controls, guard.section(offer_way_out=False):
        old, listed = pinned.answer, listing.names(system, shown)
        marks = shown.marks_of(listed) if shown and listing.is_ranked(system) else None
        sliders(system, listed, answer, old.outcome if old else None, marks, _receive)
        with st.container(horizontal=True, gap="xsmall"):
            st.button("Pin as baseline", on_click=pinned.pin, args=(answer,), disabled=not answer)
            if old:
                st.button("Unpin", on_click=pinned.pin, args=(None,))
                if st.button("Go back to it"):
                    workspace().change(old.system)
                    st.rerun()
            if listing.is_outdated:
                st.button("Sort again", on_click=listing.sort_again)
