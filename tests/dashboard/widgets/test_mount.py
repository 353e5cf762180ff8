"""Streamlit can cut a script off wherever it touches the session's state. Here that happens at
each such place in turn, and whatever the visitor sent must still count, once."""

from contextlib import suppress
from itertools import count

import pytest
import streamlit as st

import reliacore as rc
from dashboard.frame import arrival
from dashboard.pages import what_if
from dashboard.server import site
from dashboard.session import links
from dashboard.session.course import course
from dashboard.session.state import Workspace, start_workspace, workspace
from dashboard.teaching.lessons import player
from dashboard.widgets import editor, keeper
from dashboard.widgets.base import mount

BRIDGE, SERIES = rc.load_sample("bridge"), rc.load_sample("series")


class CutOff(BaseException):
    pass


class State(dict):
    touches_left = -1

    def _touch(self):
        self.touches_left -= 1
        if self.touches_left == -1:
            raise CutOff


for _name in ("__getitem__", "__setitem__", "__contains__", "setdefault", "pop"):
    setattr(State, _name, lambda s, *a, _name=_name: s._touch() or getattr(dict, _name)(s, *a))


def cut_off_everywhere(monkeypatch, set_up, script):
    """Yields after the script was cut off at one more place, and then run again."""
    for place in count():
        state = State()
        monkeypatch.setattr(st, "session_state", state)
        set_up()
        state.touches_left = place
        with suppress(CutOff):
            script()
        if state.touches_left >= 0:
            assert place > 1
            return
        script()
        yield


def delivery(monkeypatch, receive, *messages):
    """The set-up, the script and the last data sent, for a widget that has posted these."""
    numbered = [{**message, "number": number} for number, message in enumerate(messages, start=1)]
    shown = {}
    monkeypatch.setattr(mount, "_component", lambda _name: shown.update)

    def set_up():
        start_workspace(BRIDGE)
        st.session_state["it"] = {"mail": {"sender": "tab", "messages": numbered}}
        mount.mount("editor", "it", {}, receive)

    def script():
        shown["on_mail_change"]()
        mount.mount("editor", "it", {}, receive)

    for _ in cut_off_everywhere(monkeypatch, set_up, script):
        assert shown["data"]["receipt"] == ("tab", len(messages))
        yield


def test_the_keeper_restores_its_draft(monkeypatch):
    message = {"restore": rc.dumps(SERIES).decode(), "isOwn": True}
    for _ in delivery(monkeypatch, keeper._receive, message):
        assert keeper.drafts().has_restored and workspace().system == SERIES


def test_edits_and_an_undo_count_once_each(monkeypatch):
    edits = [{"names": [name], "p": 0.5} for name in "123"]
    for _ in delivery(monkeypatch, editor._receive, *edits, {"command": "undo"}):
        assert workspace().system == BRIDGE.with_probabilities(p={"1": 0.5, "2": 0.5})


def test_a_refused_message_is_acknowledged_and_holds_up_no_other(monkeypatch):
    slides = [{"names": ["1"], "p": p, "isFinal": True} for p in (7, 0.5)]
    for _ in delivery(monkeypatch, what_if._receive, *slides):
        assert workspace().system.components["1"].p == 0.5 and len(workspace().past) == 1


@pytest.mark.parametrize("by", ["link", "file"])
def test_a_visitor_gets_the_system_of_the_link_or_the_command_line(monkeypatch, by):
    def set_up():
        packed = links.share_link("", SERIES).removeprefix("?s=")
        monkeypatch.setattr(st, "query_params", {"s": packed} if by == "link" else {})
        file = ("series.json", rc.dumps(SERIES)) if by == "file" else None
        monkeypatch.setattr(site, "options", site.Options(file))

    for _ in cut_off_everywhere(monkeypatch, set_up, lambda: arrival.welcome("build")):
        assert workspace().system == SERIES and not st.query_params


def test_a_lesson_s_link_sets_the_visitor_s_own_system_aside(monkeypatch):
    def set_up():
        monkeypatch.setattr(st, "query_params", {"lesson": "factoring", "step": "2"})
        st.session_state["pages"] = {}

    for _ in cut_off_everywhere(monkeypatch, set_up, lambda: arrival.welcome("derivation")):
        assert workspace().system == rc.load_sample("six_blocks")
        assert (course().place.own.system, st.session_state["derivation view"]) == (
            BRIDGE,
            "Factoring",
        )


def test_leaving_a_lesson_brings_it_back(monkeypatch):
    def receive(message):
        if "start" in message:
            player.start("factoring")
        elif "system" in message:
            space, place = workspace(), course().place
            place.staged = rc.load_sample("six_blocks")
            space.become(Workspace(SERIES))
        else:
            player._receive(message)

    for _ in delivery(monkeypatch, receive, {"start": 1}, {"system": 1}, {"leave": True}):
        assert workspace().system == BRIDGE and workspace().past[-1][0] == SERIES
