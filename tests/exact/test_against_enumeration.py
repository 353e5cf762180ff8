import math

import pytest
from hypothesis import given, settings

import reliacore as rc
from reliacore.exact.building import networks
from reliacore.exact.building.simplify import useful_edges
from reliacore.exact.probability import H, outcomes
from reliacore.model.system import logic_of, probabilities_of
from tests.enumeration import Enumeration
from tests.systems import close, systems


@settings(max_examples=200)
@given(systems())
def test_probabilities_and_sets_of_any_system(system):
    check(system)


@settings(max_examples=400)
@given(systems(kinds=["network"]))
def test_probabilities_and_sets_of_networks(system):
    check(system)


def check(system):
    truth = Enumeration(system)
    assert rc.reliability(system) == close(float(truth.h()))
    assert rc.unreliability(system) == close(float(1 - truth.h()))
    for found, expected in (
        (rc.minimal_paths(system), truth.paths()),
        (rc.minimal_cuts(system), truth.cuts()),
    ):
        listed = list(found)
        assert set(listed) == expected
        assert found.count == len(listed) == len(expected)
        assert listed == sorted(listed, key=len)


@settings(max_examples=150)
@given(systems(kinds=["network"]))
def test_the_builder_for_wide_networks_agrees(system):
    logic = logic_of(system)
    diagram = networks._propagate(logic, useful_edges(logic))
    assert outcomes(diagram, *probabilities_of(system))[H] == close(float(Enumeration(system).h()))


@given(systems())
def test_the_likeliest_cuts_come_first(system):
    q = {name: each.q for name, each in system.components.items()}
    chances = (math.prod(q[name] for name in cut) for cut in Enumeration(system).cuts())
    table = rc.minimal_cuts(system).table(2, by="probability")
    assert list(table.probability) == close(sorted(chances, reverse=True)[:2])


@pytest.mark.parametrize(
    ("system", "h", "paths", "cuts"),
    [
        (rc.from_paths([], p=0.9), 0, [], [frozenset()]),
        (rc.from_paths([[], ["a"]], p=0.9), 1, [frozenset()], []),
        (rc.from_cuts([], p=0.9), 1, [frozenset()], []),
        (rc.System(rc.Network("st", [rc.Edge(*"sa"), rc.Edge(*"bt")]), []), 0, [], [frozenset()]),
    ],
)
def test_systems_that_never_or_always_work(system, h, paths, cuts):
    assert (rc.reliability(system), rc.unreliability(system)) == (h, 1 - h)
    assert (list(rc.minimal_paths(system)), list(rc.minimal_cuts(system))) == (paths, cuts)
    assert not rc.importance(system).birnbaum.any()
