"""The handout as a file. tests/browser/test_handout.py runs it."""

import json
import re

import pytest
from hypothesis import given, settings

import reliacore as rc
from dashboard.teaching.handout import MOST_SETS, handout, size
from dashboard.teaching.handout.linker import linked
from tests.enumeration import Enumeration
from tests.systems import grid, k_out_of_n, systems


def data_of(system):
    return json.loads(re.search('id="data">(.*?)</script>', handout(system))[1])


@settings(max_examples=40)
@given(systems())
def test_it_lists_the_minimal_sets_of_any_small_system(system):
    data, truth = data_of(system), Enumeration(system)
    for kind, expected in (("paths", truth.paths()), ("cuts", truth.cuts())):
        sets = [frozenset(data["sliders"]["names"][at] for at in s) for s in data[kind]["sets"]]
        assert set(sets) == expected and data[kind]["isWhole"]
        assert data[kind]["count"] == str(len(sets))


def test_a_list_that_is_cut_short_knows_how_many_there_are():
    paths = data_of(rc.load_sample("grid"))["paths"]
    assert (len(paths["sets"]), paths["count"], paths["isWhole"]) == (MOST_SETS, "8,512", False)


def test_only_a_sample_loses_its_advice_on_the_dashboard():
    bridge = rc.load_sample("bridge")
    assert "nor parallel.</p>" in handout(bridge)
    assert "Mine. Try this." in handout(bridge.replace(description="Mine. Try this."))


@pytest.mark.parametrize(
    ("limit", "value", "words"),
    [
        ("MOST_COMPONENTS", 39, "up to 39 components, and this system has 40"),
        ("MOST_NODES", 500, r"up to 500 nodes, and this system's has \d+"),
        ("MOST_PAIRS", 500, "up to 500 diagram nodes for importance"),
    ],
)
def test_each_limit_has_its_own_refusal(monkeypatch, limit, value, words):
    monkeypatch.setattr(size, limit, value)
    with pytest.raises(rc.TooLargeError, match=words):
        handout(rc.load_sample("grid"))


def test_the_real_limits_refuse_a_long_vote_and_a_wide_grid():
    with pytest.raises(rc.TooLargeError, match="300 components, and this system has 301"):
        handout(k_out_of_n(2, 301, p=0.9))
    with pytest.raises(rc.TooLargeError, match=r"150,000 nodes.*share a link"):
        handout(grid(12))


def test_an_unfinished_drawing_is_refused_with_what_it_lacks():
    with pytest.raises(rc.InvalidSystemError, match="no terminals"):
        handout(rc.System(rc.Network([], [rc.Edge("a", "b")]), []))


@pytest.mark.parametrize("line", ['import * as all from "./x.js";', "export let a;", "'</SCRIPT>'"])
def test_the_linker_refuses_what_it_would_get_wrong(tmp_path, line):
    (tmp_path / "main.js").write_text(line)
    with pytest.raises(ValueError, match=r"main\.js cannot be inlined"):
        linked(tmp_path / "main.js")
