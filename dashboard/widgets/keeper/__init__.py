"""Drafts, scenarios and the place in a lesson, in the browser's own storage."""

from dataclasses import dataclass
from typing import Any

import streamlit as st

import reliacore as rc
from dashboard.session import edits, tree_edits
from dashboard.session.course import course
from dashboard.session.scenarios import Scenario, scenarios
from dashboard.session.state import kept, workspace
from dashboard.widgets.base.mount import Message, mount, packed

_MAX_DRAFT_BYTES = 2_000_000  # Browsers store about 5 MB for one site.
_INLINE_LETTERS = 20_000


@dataclass
class Drafts:
    came_by_link: bool = False
    has_opening_file: bool = False  # From the command line.
    has_restored: bool = False
    is_kept: bool = True
    are_scenarios_kept: bool = True
    wants_recent: bool = False
    recent: list[dict[str, str]] | None = None


def drafts() -> Drafts:
    return st.session_state.setdefault("drafts", Drafts())


def keeper() -> None:
    space, state = workspace(), drafts()
    system = space.system

    def draft() -> tuple[str | None, bool]:
        return _draft_of(system), all(system != rc.load_sample(name) for name in rc.SAMPLES)

    content, is_own_work = kept("draft", system, draft)
    is_own_work &= not course().has_staged(system)
    data = {
        "hasRestored": state.has_restored,
        "draft": content,
        "name": system.name[:60],
        "isOwnWork": is_own_work and system != edits.empty_system(),
        "document": space.view,
        "isKept": state.is_kept,
        "wantsRecent": state.wants_recent,
        "scenarios": _stored_scenarios(),
        "areScenariosKept": state.are_scenarios_kept,
        "course": course().for_browser(),
        "setAside": _set_aside(),
    }
    mount("keeper", "keeper", data, _receive)


def _draft_of(system: rc.System) -> str | None:
    content = rc.dumps(system)
    return content.decode() if len(content) <= _MAX_DRAFT_BYTES else None


def _set_aside() -> Any:
    """The visitor's own system, during a lesson."""
    if not (place := course().place):
        return None
    content = kept("set aside", place.own.system, lambda: _draft_of(place.own.system))
    return packed("aside", content, lambda: content, is_large=len(content or "") > _INLINE_LETTERS)


def _stored_scenarios() -> Any:
    """None if they would take the room that the draft needs."""
    pairs = tuple((each.name, each.text) for each in scenarios().values())
    letters = sum(len(text) for _, text in pairs)
    if letters > _MAX_DRAFT_BYTES:
        return None
    return packed("scenarios", pairs, lambda: pairs, is_large=letters > _INLINE_LETTERS)


def _receive(message: Message) -> None:
    space, state, named, lessons = workspace(), drafts(), scenarios(), course()
    state.is_kept = message.get("isKept", state.is_kept)
    state.are_scenarios_kept = message.get("areScenariosKept", state.are_scenarios_kept)
    state.recent = message.get("recent", state.recent)
    system = space.system
    if is_restoring := "restore" in message:
        if state.has_restored:
            return
        state.has_restored = True
        for name, text in message.get("scenarios", ()):
            named.setdefault(name, Scenario(name, text))
        system = _opened(message["restore"]) or system
    for edit in message.get("unsent", ()):
        system = tree_edits.with_message(system, edit)
    if is_restoring:
        # A link always wins. A file wins unless this very tab was at work already.
        file_wins = state.has_opening_file and not message["isOwn"]
        is_behind = state.came_by_link or file_wins or bool(space.past)
        set_aside = _opened(message.get("setAside"))
        has_draft = message["restore"] and not file_wins
        own = set_aside or (system if has_draft or not lessons.place else lessons.place.own.system)
        lessons.restore(message.get("course"), own, resume=not is_behind)
        lessons.is_offered &= not (state.came_by_link or state.has_opening_file)
        if not is_behind:
            space.restore(system, behind=False)
        if not lessons.place:
            space.restore(own, behind=True)
    elif "unsent" in message:
        space.change(system)


def _opened(draft: str | None) -> rc.System | None:
    try:
        return rc.loads(draft) if draft else None
    except rc.InvalidSystemError as error:
        raise rc.InvalidSystemError(f"Your stored draft cannot be opened. {error}") from None
