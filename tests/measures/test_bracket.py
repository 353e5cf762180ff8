import random
from fractions import Fraction

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reliacore as rc
from reliacore.exact.sweep import passes, widening
from tests import reference
from tests.enumeration import Enumeration
from tests.systems import ANY_PROBABILITY, close, grid, k_out_of_n, mixed_systems, systems


def assert_holds(found, system):
    """In rational arithmetic, for the very numbers that would be printed."""
    truth = Enumeration(system)
    assert Fraction(repr(found.low)) <= 1 - truth.h() <= Fraction(repr(found.high))
    for name, (low, high) in found.birnbaum.iterrows():
        assert Fraction(low) <= truth.birnbaum(name) <= Fraction(high), name


@settings(max_examples=300)
@given(systems(), st.integers(1, 3), st.data())
def test_a_narrow_bracket_holds_for_every_kind_of_system_and_any_probabilities(system, width, data):
    found = rc.bracket(system, width)
    assert_holds(found, system)
    other = system.with_probabilities(p={n: data.draw(ANY_PROBABILITY) for n in system.components})
    assert_holds(found.at(other), other)


@settings(max_examples=300)
@given(systems())
def test_a_bracket_that_is_wide_enough_is_exact(system):
    found = rc.bracket(system)
    assert found.is_exact
    assert_holds(found, system)
    assert found.low == pytest.approx(found.high, rel=1e-12, abs=1e-300)
    assert (found.birnbaum.high - found.birnbaum.low).max() < 1e-12


@pytest.mark.parametrize("seed", range(60))
def test_larger_systems_of_every_kind_agree_with_the_exact_engine(seed, monkeypatch):
    monkeypatch.setattr(passes, "_WORDS_BETWEEN_PAUSES", 200)  # So that there are many blocks.
    system = mixed_systems(random.Random(seed))
    exact, birnbaum = rc.unreliability(system), rc.importance(system).birnbaum
    for width in (2, 30, 100_000):
        found = rc.bracket(system, width)
        assert found.low <= exact <= found.high
        assert (found.birnbaum.low <= birnbaum * (1 + 1e-9)).all()
        assert (found.birnbaum.high >= birnbaum * (1 - 1e-9)).all()
    assert found.is_exact
    assert found.low == close(exact, 11)


def test_many_terminals_can_wait_to_be_reached_at_once():
    hubs = range(1, 7)
    arcs = [(hub, (a, b)) for a in hubs for b in hubs if a < b for hub in (a, b)]
    graph = nx.DiGraph([*arcs, *((0, hub) for hub in hubs)])
    system = rc.from_networkx(graph, [0, *{end for _, end in arcs}], p=0.8)
    found = rc.bracket(system, width=100_000)
    assert (found.low, found.high) == close((rc.unreliability(system),) * 2, 11)


def test_a_grid_past_the_exact_budget_gets_tight_bounds():
    found = rc.bracket(grid(16), width=5000)
    assert found.low <= reference.GRID_Q[12] <= found.high < 1.02 * found.low
    assert found.birnbaum.low.nlargest(4).min() > found.birnbaum.high.nlargest(5).min()


def test_a_rare_failure_that_takes_many_components_is_found():
    # Each of the 128 nodes is cut off with probability q⁷; all else is smaller by q⁵.
    cube = nx.hypercube_graph(7)
    found = rc.bracket(rc.from_networkx(cube, list(cube), q=1e-3), width=200)
    assert found.low == close(128e-21, 4)


def test_a_frontier_that_is_too_wide_to_sweep_still_gets_bounds():
    system = rc.from_networkx(nx.complete_graph(70).to_directed(), [0, 1], q=0.5)
    found = rc.bracket(system)
    assert 0 < found.low <= 2 * 0.5**69 <= found.high < 1e-8
    assert found.at(system.with_probabilities(q=0.4)).high < found.high


def test_a_vote_keeps_the_digits_of_a_tiny_q():
    assert rc.bracket(k_out_of_n(2, 30, q=1e-10)).low == close(30e-290, 8)


def test_a_q_too_small_for_a_float_is_not_proved_to_be_zero():
    assert rc.bracket(k_out_of_n(1, 40, q=1e-10)).high > 0
    assert rc.bracket(k_out_of_n(1, 40, q=0)).high == 0


def test_the_budget_and_the_clock_never_make_it_fail():
    system = grid(17)
    with rc.budget(nodes=1):
        found = rc.bracket(system, seconds=1e-9)
    assert 0 < found.low <= reference.GRID_Q[12] <= found.high < 1


def test_it_narrows_rather_than_outgrow_its_memory(monkeypatch):
    monkeypatch.setattr(widening, "MOST_NODES", 100_000)
    found = rc.bracket(grid(14), width=10**9)
    assert found.low <= reference.GRID_Q[12] <= found.high
    assert max(each.sizes.sum() for each in found._proof.diagrams) <= 110_000


def test_it_can_be_cancelled():
    with pytest.raises(ZeroDivisionError), rc.budget(on_progress=lambda _: 1 / 0):
        rc.bracket(grid(18), seconds=100)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rc.bracket(grid(3), width=0), "width must be a whole number"),
        (lambda: rc.bracket(grid(3), width=2.5), "width must be a whole number"),
        (lambda: rc.bracket(grid(3), seconds=0), "seconds must be a number above 0"),
        (lambda: rc.bracket(grid(3)).at(grid(4)), "another structure"),
    ],
)
def test_a_bad_argument_is_named(call, message):
    with pytest.raises(rc.InvalidSystemError, match=message):
        call()
