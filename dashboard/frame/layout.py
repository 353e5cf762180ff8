"""The frame around the pages."""

from functools import cache
from pathlib import Path
from types import ModuleType

import streamlit as st

from dashboard import answers
from dashboard.frame import arrival, sidebar
from dashboard.pages import (
    bounds_and_dependence,
    build,
    derivation,
    lessons,
    lifetimes,
    materials,
    paths_and_cuts,
    practice,
    sensitivity_curve,
    variance_lab,
    what_if,
)
from dashboard.server import warm_up
from dashboard.server.scheduler import scheduler
from dashboard.session.state import workspace
from dashboard.teaching.lessons import player
from dashboard.ui import guard, text
from dashboard.widgets.keeper import keeper

# The first group stands in the top bar itself, and each other one is a menu there.
_GROUPS = {
    "": (build, paths_and_cuts, what_if),
    "Analysis": (derivation, bounds_and_dependence, lifetimes),
    "Simulation": (variance_lab, sensitivity_curve),
    "Course": (lessons, practice, materials),
}
_NEED_NO_SYSTEM = (build, *_GROUPS["Course"])
_ROUTES = {page: page.__name__.rpartition(".")[2] for group in _GROUPS.values() for page in group}
_PAGES = {route: page for page, route in _ROUTES.items()}


@cache
def _style() -> str:
    """Streamlit takes widths only in pixels, which would not grow with the type."""
    rule = 'div[data-testid][width="{}px"] {{ width: {}rem; flex-basis: auto; }}'
    widths = "".join(rule.format(width, width / 16) for width in range(50, 500, 10))
    own = Path(__file__).with_name("page.css").read_text(encoding="utf-8")
    return f"<style>{own}{widths}</style>"


def _menu_mark(module: ModuleType) -> str:
    """Streamlit marks the page on show in the top bar, but not a menu that holds it."""
    entries = [*([page] for page in _GROUPS[""]), *[*_GROUPS.values()][1:]]
    place = next(at for at, entry in enumerate(entries, 1) if module in entry)
    menu = f'[data-testid="stTopNav"] > :nth-child({place}) [data-testid="stTopNavSection"]'
    look = "background: color-mix(in srgb, currentColor 8%, transparent)"
    return f"<style>{menu} {{ {look}; }} {menu} p {{ font-weight: 600; }}</style>"


@scheduler.page()
def main() -> None:
    st.set_page_config("Reliacore", Path(__file__).with_name("icon.svg"), "wide", 250)
    st.html(_style())
    pages = st.session_state["pages"] = {
        name: st.Page(module.show, title=module.TITLE, url_path=name, default=module is build)
        for name, module in _PAGES.items()
    }
    menus = {title: [pages[_ROUTES[each]] for each in group] for title, group in _GROUPS.items()}
    page = st.navigation(menus, position="top")
    route = page.url_path or "build"
    module = _PAGES[route]
    st.html(_menu_mark(module))
    arrival.welcome(route)
    with guard.callback():
        player.stage(route)
    answers.begin_page()
    is_covered = player.covers(route)
    hides_outcome = is_covered or getattr(module, "HIDES_OUTCOME", False)

    with st.sidebar:
        sidebar.show_picker()
        outcome = st.container()
        with guard.section():
            sidebar.show_actions(route, hides_outcome=hides_outcome)
    bar = st.container(key="bar")
    with st.container(), guard.section():
        keeper()
        with st.container():
            player.show_card(route, {route: each.TITLE for route, each in _PAGES.items()})
            if not player.scene_on(route):
                text.intro(module.TITLE, module.QUESTION)
        if workspace().complaint:
            text.note(f"{workspace().complaint} The system is unchanged.", "error")
    with guard.section():
        if is_covered:
            player.show_cover()
        elif module not in _NEED_NO_SYSTEM and (hint := workspace().system.unfinished):
            text.note(hint)
            guard.link("build", "Finish the drawing in Build")
        else:
            page.run()
    sidebar.show_outcome(outcome, bar, is_hidden=hides_outcome)
    warm_up.first_page_shown.set()
