"""Bounds, searches and estimators on trees that are large, deep, or share gates again and again."""

import pytest

import reliacore as rc
from benchmarks.trees import braid, chain, plant
from reliacore.cache import structure_cache
from reliacore.exact.sweep import widening
from reliacore.model.system import probabilities_of
from reliacore.sampling.engine.evidence import Evidence
from tests.systems import close

TREES = {"plant": plant(12, 3, q=0.05), "chain": chain(1200, 0.3), "braid": braid(1100, 0.3)}
each_tree = pytest.mark.parametrize("name", TREES)


@pytest.fixture(autouse=True)
def _empty_cache():
    structure_cache.clear()


@each_tree
def test_the_bracket_is_exact_where_the_diagram_is_quick(name):
    system = TREES[name]
    found, birnbaum = rc.bracket(system), rc.importance(system).birnbaum
    assert found.is_exact
    assert found.low <= rc.unreliability(system) <= found.high < found.low * (1 + 1e-9)
    assert (found.birnbaum.low <= birnbaum * (1 + 1e-9)).all()
    assert (birnbaum <= found.birnbaum.high * (1 + 1e-9)).all()
    rare = system.with_probabilities(q=1e-7)
    assert found.at(rare).high == close(rc.unreliability(rare), 9)


@each_tree
def test_without_the_diagram_a_bracket_still_holds(name):
    with rc.budget(1):
        found = rc.bracket(TREES[name], width=20)
    assert 0 < found.low <= rc.unreliability(TREES[name]) <= found.high


def test_a_bracket_keeps_to_its_width_although_the_diagram_is_there():
    rc.unreliability(TREES["plant"])
    assert not rc.bracket(TREES["plant"], width=3).is_exact


@each_tree
def test_the_likeliest_cuts(name):
    found = rc.likeliest_cuts(TREES[name], 5)
    assert found.is_exact
    listed = rc.minimal_cuts(TREES[name]).table(5, by="probability")
    assert found.probabilities == close(listed.probability.tolist())


@pytest.mark.slow
@each_tree
@pytest.mark.parametrize("method", ["crude", "rvr", "fishman", "conditional", "frontier"])
def test_an_estimate_holds_q_or_says_that_it_may_not(name, method):
    system = TREES[name]
    found = rc.estimate(system, method, 300 if method in ("rvr", "frontier") else 20_000, 0, 0.999)
    low, high = found.interval
    holds = low * (1 - 1e-9) <= rc.unreliability(system) <= high * (1 + 1e-9)
    assert holds or (method in ("rvr", "frontier") and not found.interval_is_sound)


def test_zero_variance_rvr_refuses_a_tree_on_which_one_sample_would_take_hours():
    with pytest.raises(rc.TooLargeError, match="too large for zero-variance RVR"):
        rc.estimate(TREES["braid"], "zero_variance_rvr", 10, 0)


def test_the_check_of_an_estimate_does_not_depend_on_what_was_built_before(monkeypatch):
    system = plant(30, 3)

    def proved():
        return Evidence.about(system, *probabilities_of(system)).bounds()

    with rc.budget(1):
        found = proved()
    assert found.is_exact and found.low == close(rc.unreliability(system), 9)
    monkeypatch.setattr(widening, "_BUDGET_NODE_NANOSECONDS", 1e6)
    structure_cache.clear()
    rc.unreliability(system)
    assert not proved().is_exact
