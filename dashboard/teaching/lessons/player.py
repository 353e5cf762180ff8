"""Plays a lesson: puts each step's scene on the real page, and its card above it."""

from collections.abc import Mapping
from copy import copy
from typing import Any

import streamlit as st

import reliacore as rc
from dashboard.session import links, view
from dashboard.session.course import Place, course
from dashboard.session.state import Workspace, kept, workspace
from dashboard.teaching.lessons.card import Card, card_of
from dashboard.teaching.lessons.lesson import Scene, Step
from dashboard.teaching.lessons.reading import lesson_from, shipped, text_of
from dashboard.ui import guard, text, work
from dashboard.widgets.base.mount import Message, mount
from dashboard.widgets.diagram import Mark, diagram


def start(source: str, step: int = 0, is_revealed: bool = False) -> None:
    is_revealed &= bool(lesson_from(source).steps[step].ask)  # A faulty lesson is refused here.
    state, space = course(), workspace()
    state.leave(space)
    space.complaint = None
    state.place, state.is_offered = Place(source, copy(space), step, is_revealed), False


def _step(place: Place) -> Step:
    return lesson_from(place.lesson).steps[place.step]


def _scene(place: Place) -> Scene:
    return _step(place).outcome if place.is_revealed else _step(place).scene


def scene_on(page: str) -> Scene | None:
    """The lesson's scene, if one is being played and belongs to this page."""
    place = course().place
    return _scene(place) if place and _scene(place).page == page else None


def stage(page: str) -> None:
    """Call it before anything is drawn. It may switch to another page."""
    state, pages = course(), st.session_state["pages"]
    if state.own_views and not state.place:
        for each, own in state.own_views.items():
            view.put_on_show(each, own)
        state.own_views = None
    if state.wants_list and page != "lessons":
        st.switch_page(pages["lessons"])
    state.wants_list = False
    if not (place := state.place) or not place.pending:
        return
    try:
        place.step = min(max(place.step, 0), len(lesson_from(place.lesson).steps) - 1)
    except rc.InvalidSystemError:  # One that the browser had stored.
        state.leave(workspace())
        raise
    scene = _scene(place)
    if place.pending == "all":
        state.replace(workspace(), Workspace(scene.system))
        place.staged = scene.system
        if page != scene.page:
            st.switch_page(pages[scene.page])
    state.own_views = state.own_views or view.everywhere()
    unset = dict.fromkeys(view.SETTINGS[scene.page])
    view.put_on_show(scene.page, {**unset, **view.completed(scene.page, scene.view)})
    if not covers(scene.page):
        view.held().update(failed=scene.failed, start=scene.start and place.pending == "all")
    place.staged, place.pending = scene.system, None


def covers(page: str) -> bool:
    """Whether the page's results wait for the student's prediction."""
    if not (place := course().place) or place.is_revealed:
        return False
    return _step(place).would_tell and page == _scene(place).page


def show_cover() -> None:
    """Only the drawing, in place of the page."""
    if place := course().place:
        scene, height = _scene(place), "clamp(14rem, 100vh - 20rem, 36rem)"
        marks: dict[str, Mark] = {name: {"state": "down"} for name in scene.failed}
        system = workspace().system
        # A network's fault tree would list its cuts.
        diagram("lesson diagram", system, marks, height=height, gates="plain", may_switch=False)


def show_card(page: str, titles: Mapping[str, str]) -> None:
    if not (place := course().place):
        return
    lesson, step, scene = lesson_from(place.lesson), _step(place), _scene(place)
    above, below = st.container(), st.container()
    card = Card()
    with below, guard.section(offer_way_out=False):
        card = _card(place, step)
    is_away = page != scene.page
    data = {
        "title": lesson.title,
        "page": titles[scene.page],
        "isAway": is_away,
        "step": place.step,
        "steps": len(lesson.steps),
        "isAsking": bool(step.ask) and not place.is_revealed,
        "isRevealed": place.is_revealed,
        "guess": place.guess,
        "reset": f"Back to {titles[scene.page]}" if is_away else _reset_label(scene),
        **vars(card),
    }
    with above:
        mount("lesson", "lesson", data, _receive)


def _reset_label(scene: Scene) -> str | None:
    return "Reset the system" if workspace().system != scene.system else None


def _card(place: Place, step: Step) -> Card:
    def make() -> Card:
        try:
            return card_of(step, is_revealed=place.is_revealed)
        except rc.ReliacoreError as error:
            raise type(error)(f"Step {place.step + 1}: {error.problem}") from None

    moment = (place.lesson, place.step, place.is_revealed)
    return kept("lesson card", moment, lambda: work.compute("the lesson's numbers", make))


def _receive(message: Message) -> None:
    state, space = course(), workspace()
    if not (place := state.place):
        return
    lesson = lesson_from(place.lesson)
    match message:
        case {"leave": True}:
            state.leave(space)
        case {"step": int(step)} if step >= len(lesson.steps):
            if place.lesson in shipped() and place.lesson not in state.finished:
                state.finished.append(place.lesson)
            state.leave(space)
            state.wants_list = True
        case {"step": int(step), "isRevealed": bool(is_revealed), "guess": int() | None as guess}:
            place.step, place.guess, place.pending = max(step, 0), guess, "all"
            place.is_revealed = is_revealed and bool(_step(place).ask)


def offer() -> None:
    """For a first visit."""
    state, first = course(), next(iter(shipped()))
    with st.container(border=True, gap="xsmall"):
        text.plain("New to reliability?")
        with st.container(horizontal=True, gap="xsmall", vertical_alignment="center"):
            st.button("First lesson", type="primary", on_click=start, args=(first,))
            st.button("Hide", type="tertiary", on_click=setattr, args=(state, "is_offered", False))


def link_parameters() -> dict[str, Any]:
    if not (place := course().place):
        return {}
    is_shipped = place.lesson in shipped()
    which = {"lesson": place.lesson} if is_shipped else {"l": links.packed(place.lesson)}
    return {**which, "step": place.step + 1, **({"revealed": 1} if place.is_revealed else {})}


def open_link(parameters: Mapping[str, str], page: str) -> None:
    if "l" in parameters:
        source = text_of(links.unpacked(parameters["l"]))
    else:
        source = view.one_of("lesson", parameters["lesson"], shipped())
    steps = lesson_from(source).steps
    number = view.Number(None, None, 1, len(steps)).checked("step", parameters.get("step", 1))
    start(source, number - 1, "revealed" in parameters)
    if scene_on(page):
        stage(page)  # Now, so that the link's own system and view can go on top.
