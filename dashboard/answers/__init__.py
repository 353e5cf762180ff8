"""h, Q and importance for a system of any size, with no long wait.

A system whose exact diagram is quick to build is solved in the page. Any other gets proved bounds
at once, and a ``Search`` then improves on them: with an estimate, the exact answer, or wider
brackets. Each improvement runs the page again.
"""

from collections import deque
from contextlib import suppress
from dataclasses import dataclass
from weakref import WeakSet

import streamlit as st

import reliacore as rc
from dashboard.answers.answer import Answer, ExactAnswer, RoughAnswer
from dashboard.answers.search import STOPS, Search, quick_bracket
from dashboard.answers.values import Outcome
from dashboard.session.state import kept, shape_of, workspace
from dashboard.ui import guard, text, work
from dashboard.ui.parts import fragment

QUICK_NODES = 2_000_000
# A tree's diagram is far larger while it is built than when it is done, and its bounds are poor.
_QUICK_TREE_NODES = 8_000_000
_LOOK_SECONDS = 0.4

_searches: WeakSet[Search] = WeakSet()
# Once the background has built their diagrams, the library would no longer refuse these.
_large_structures: deque[str] = deque(maxlen=200)


@dataclass
class _Own:
    exact: ExactAnswer | None = None
    search: Search | None = None
    shown: Answer | None = None
    lacks_curve: bool = False  # The page has asked for one that is still being sought.


def _own() -> _Own:
    return st.session_state.setdefault("answers", _Own())


def current(what: str = "h and Q") -> Answer:
    """The best that is known now about the system on show. ``what`` is as in ``work.compute``."""
    system, own = workspace().system, _own()
    answer = work.compute(what, lambda: _answer(system, own), same_work_as="h")
    own.shown = own.shown or answer
    return answer


def outcome_unless_cancelled(what: str) -> Outcome | None:
    with suppress(guard.Cancelled):
        return current(what).outcome
    return None


def is_large() -> bool:
    """Whether the exact diagram of the system on show is slow to build, or out of reach.
    Ask for the ``current`` answer first."""
    return workspace().system.structure_key in _large_structures


def at_stops() -> list[Outcome] | None:
    """The outcome with every p at each of a slider's stops. For a large system it is None until the
    search has found it. Ask for the ``current`` answer first."""
    system, own = workspace().system, _own()
    if (search := own.search) and search.system == system:
        search.is_curve_awaited = True
        is_done, found = search.is_done, search.at_stops
        own.lacks_curve = found is None and not is_done
        return found

    def exact() -> list[Outcome]:
        curve = work.compute("the curve", lambda: rc.reliability_curve(system, STOPS))
        return list(map(Outcome.exact, curve.reliability.tolist(), curve.unreliability.tolist()))

    return kept("at stops", shape_of(system), exact)


def aside(system: rc.System, what: str) -> Answer:
    """What is quickly known about a system that is not on show. No search improves on it."""

    def find() -> Answer:
        return _exact_if_quick(system) or RoughAnswer.at_once(system, quick_bracket(system))

    return work.compute(what, find)


def insists(label: str) -> bool:
    """Offers a long exact computation, and remembers that it was asked for."""
    asked: set[str] = kept("insisted", shape_of(workspace().system), set)
    if label not in asked:
        st.button(label, on_click=asked.add, args=(label,), help="It may be slow, or too large.")
    return label in asked


def is_within_reach(otherwise: str) -> bool:
    """For a view that needs exact answers. On a large system it says why it does not try."""
    current("the answer")
    if not is_large():
        return True
    place = st.container()
    if insists("Try all the same"):
        return True
    with place:
        text.note(otherwise)
        guard.way_out()
    return False


def begin_page() -> None:
    own = _own()
    own.shown, own.lacks_curve = None, False


def follow() -> bool:
    """Call it last in a page. It keeps the search going; returns whether that is still at work."""
    own = _own()
    search, shown = own.search, own.shown
    if not search or search.system != workspace().system:
        return False
    if search.is_done and search.answer is shown and not own.lacks_curve:
        return False
    search.go_on()
    is_first_look = [True]

    @fragment(run_every=_LOOK_SECONDS)
    def look() -> None:
        # The first call is part of the page itself, which must not be cut short.
        if is_first_look and is_first_look.pop():
            return
        if workspace().is_in_gesture or _own().search is not search:
            return
        search.go_on()
        if search.is_done or search.answer is not shown or (own.lacks_curve and search.at_stops):
            st.rerun()

    look()
    return True


def _exact_if_quick(system: rc.System) -> ExactAnswer | None:
    if system.structure_key not in _large_structures:
        nodes = _QUICK_TREE_NODES if isinstance(system.structure, rc.FaultTree) else QUICK_NODES
        with suppress(rc.TooLargeError), rc.budget(nodes):
            return ExactAnswer(system)
        _large_structures.append(system.structure_key)
    return None


def _answer(system: rc.System, own: _Own) -> Answer:
    if own.exact and own.exact.system is system:
        return own.exact
    if own.search and own.search.system == system:
        return own.search.answer
    before = own.search
    if before:
        before.pause()  # Anyone else who waits for it will take it up again.
    if exact := _exact_if_quick(system):
        own.exact, own.search = exact, None
        return exact
    same = [each for each in _searches.copy() if each.system.structure_key == system.structure_key]
    search = next((each for each in same if each.system == system), None)
    if search is None:
        search = Search(system, before if before in same else None)
        _searches.add(search)
    own.search = search
    return search.answer
