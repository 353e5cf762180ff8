"""A system in its other form, and the numbers beside the gates, held to enumeration."""

import math
from functools import cache

import pytest
import streamlit as st
from hypothesis import assume, given, settings

import reliacore as rc
from dashboard.drawing import drawing_of, gates, has_both_forms
from dashboard.drawing.labels import Labels
from dashboard.session.state import start_workspace, workspace
from dashboard.session.view import held
from dashboard.teaching.sheets import sheets
from dashboard.teaching.sheets.document import exercises_of
from dashboard.teaching.sheets.writers.html import as_html
from dashboard.widgets.diagram import diagram_data, forms, trees
from tests.enumeration import Enumeration, after_causes, occurs, structure_works, subsets
from tests.systems import close, complete, k_out_of_n, systems

BRIDGE, SPRINKLERS = rc.load_sample("bridge"), rc.load_sample("sprinklers")


def lets_through(drawing, working):
    """Reads a block diagram as a student does, from s to t."""
    nodes = {node["id"]: node for node in drawing["nodes"]}
    source, sink = drawing["terminals"]

    def before(id):
        return [edge["from"] for edge in drawing["edges"] if edge["to"] == id]

    @cache
    def passes(id):
        node = nodes[id]
        if "/" in node.get("label", ""):
            return sum(map(passes, before(*before(id)))) >= int(node["label"].split("/")[0])
        is_up = "component" not in node or node["component"] in working
        return id == source or (is_up and any(map(passes, before(id))))

    return passes(sink)


@settings(max_examples=60)
@given(systems(kinds=("tree",)))
def test_a_tree_s_blocks_let_through_just_when_it_works(system):
    assume(has_both_forms(system))
    drawing = drawing_of(system, Labels(), "blocks")
    for working in subsets(set(system.structure.names())):
        assert lets_through(drawing, working) == structure_works(system.structure, working)


@pytest.fixture(scope="module", autouse=True)
def _no_deadline():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(gates, "_SECONDS", math.inf)
        yield


def test_gates_that_take_too_long_are_given_up_and_the_library_keeps_no_grudge(monkeypatch):
    monkeypatch.setattr(gates, "_SECONDS", -1)
    system = rc.fault_tree(k_out_of_n(150, 301, p=0.5))
    assert gates.chances_of(system) is None
    with rc.budget(2_000_000):
        assert rc.gate_probabilities(system)["top"] < 0.5


@settings(max_examples=30)
@given(systems())
def test_each_gate_s_probability_is_that_of_its_event(system):
    drawing, states = drawing_of(system, Labels(), "tree"), Enumeration(system)
    drawn = {g["name"]: rc.Gate(g["kind"], g["inputs"], k=g["k"]) for g in drawing["gates"]}
    tree = rc.FaultTree(drawing["gates"][-1]["name"], drawn)
    chances, decisions = gates.chances_of(system), dict(gates.gate_decisions(system))
    assert chances[tree.top] == close(float(1 - states.h()))
    for name in drawn:
        expected = states.probability(lambda up, n=name: occurs(tree, n, after_causes(system, up)))
        assert chances[name] == close(float(expected))
        values, own = [1, 0], decisions[name]
        for component, level in reversed(list(zip(own["components"], own["levels"], strict=True))):
            p, ways = states.p[component], zip(level[::2], level[1::2], strict=True)
            values = [1, 0, *((1 - p) * values[low] + p * values[high] for low, high in ways)]
        assert values[own["root"]] == expected
    seen = {each["name"] for each in drawing["events"] + drawing["unplaced"]}
    assert seen == set(system.components)


def doubling(depth):
    """Each gate takes the one below twice, so that written out it has 2**depth blocks."""
    below = {f"g{at}": rc.Gate("and", [f"g{at - 1}" if at else "a"] * 2) for at in range(depth)}
    return rc.System(rc.FaultTree(f"g{depth - 1}", below), [rc.Component("a", q=0.1)])


@pytest.fixture
def session(monkeypatch):
    monkeypatch.setattr(st, "session_state", {})
    start_workspace(BRIDGE)


def test_a_system_opens_in_its_own_form_and_the_other_costs_nothing(session, monkeypatch):
    monkeypatch.setattr(rc, "fault_tree", None)
    data = diagram_data(BRIDGE, gates="chances")
    assert data["form"] == "blocks" and "chances" not in data and data["drawing"]["edges"]


def test_a_click_holds_for_one_system_and_a_link_s_choice_for_all(session):
    forms.switching()({"form": "tree"})
    assert held() == {"drawing": "tree"} and diagram_data(BRIDGE)["drawing"]["isTree"]
    assert "isTree" not in diagram_data(BRIDGE, may_switch=False)["drawing"]
    forms.choose("blocks")
    workspace().change(SPRINKLERS, refit=True)
    assert diagram_data(SPRINKLERS)["form"] == "tree" and held() == {}
    held()["drawing"] = "blocks"
    workspace().undo()
    assert diagram_data(SPRINKLERS)["form"] == "blocks"
    data = diagram_data(doubling(100))
    assert data["form"] is None and "parcel" in data["drawing"]


def test_what_is_too_large_is_said_and_the_drawing_stays(session, monkeypatch):
    forms.choose("tree")
    monkeypatch.setattr(trees, "TREE_NODES", 1)
    data = diagram_data(complete(7))
    assert data["form"] == "blocks" and "more than the budget" in data["remark"]

    def too_large(_):
        raise rc.TooLargeError("No.")

    monkeypatch.setattr(rc, "gate_probabilities", too_large)
    data = diagram_data(SPRINKLERS, gates="chances")
    assert "too large" in data["remark"] and "chances" not in data and data["drawing"]["isTree"]


def test_probabilities_are_sent_only_on_request_and_never_stale(session):
    rc.gate_probabilities(SPRINKLERS)  # A page would not wait for the compiler.
    assert "chances" not in diagram_data(SPRINKLERS)
    for q in (0.1, 0.2):
        data = diagram_data(SPRINKLERS.with_probabilities(q={"grid": q}), gates="chances")
        assert data["chances"]["no power"] == close(q * 0.05)


def test_a_sheet_takes_a_small_tree_whatever_its_gates_are_called():
    tree = SPRINKLERS.structure.renamed({"no power": "1", "train A": "2"})
    page = as_html([exercises_of(*sheets(1, "easy", 1, SPRINKLERS.replace(structure=tree)))])
    assert "2/3" in page and "Boxes with the same label are one component" in page
    large = doubling(100)
    gates = {**large.structure.gates, "top": rc.Gate("or", ["g99", "b"])}
    large = rc.System(rc.FaultTree("top", gates), [rc.Component(n, q=0.1) for n in "ab"])
    with pytest.raises(rc.TooLargeError, match="a drawing that fits a page"):
        sheets(1, "easy", 1, large)
