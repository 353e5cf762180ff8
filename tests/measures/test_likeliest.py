import math
import random
from itertools import islice, pairwise

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reliacore as rc
from benchmarks.networks import network
from reliacore.cache import structure_cache
from tests.enumeration import Enumeration, structure_works
from tests.systems import close, grid, mixed_systems, systems

FINDERS = {"cuts": rc.likeliest_cuts, "paths": rc.likeliest_paths}


def chance(system, members, kind):
    return math.prod(getattr(system.components[name], "pq"[kind == "cuts"]) for name in members)


def without_a_diagram(system, kind, count):
    structure_cache.clear()
    with rc.budget(1):
        return FINDERS[kind](system, count)


def assert_the_likeliest(system, kind, found, best, count):
    assert len(set(found)) == len(found)
    assert found.probabilities == close([chance(system, each, kind) for each in found])
    if found.is_exact:
        assert found.probabilities == close(best[:count], 7)
    else:
        assert found and found.probabilities == close(sorted(found.probabilities)[::-1])


@settings(max_examples=200)
@given(systems(), st.sampled_from([1, 3, 100]))
def test_against_enumeration(system, count):
    truth = Enumeration(system)
    for kind, sets in (("cuts", truth.cuts()), ("paths", truth.paths())):
        best = sorted((chance(system, each, kind) for each in sets), reverse=True)
        for found in (without_a_diagram(system, kind, count), FINDERS[kind](system, count)):
            assert set(found) <= sets
            assert_the_likeliest(system, kind, found, best, count)
        assert found.is_exact


@pytest.mark.parametrize("seed", range(25))
def test_against_the_diagram_with_uneven_probabilities(seed):
    system = mixed_systems(random.Random(seed))
    for kind, family in (("cuts", rc.minimal_cuts(system)), ("paths", rc.minimal_paths(system))):
        best = family.table(20, by="probability").probability.tolist()
        found = without_a_diagram(system, kind, 20)
        assert_the_likeliest(system, kind, found, best, 20)
        assert family.count > 3000 or set(found) <= set(family)


@pytest.mark.parametrize("name", ["grid 6 6 corners", "grid 5 5 all", "grid 6 6 sides"])
def test_the_cuts_of_a_network_are_exact_for_any_terminals(name):
    system = network(name, lambda draw: 10 ** -draw.uniform(0.1, 3))
    best = rc.minimal_cuts(system).table(60, by="probability")
    found = without_a_diagram(system, "cuts", 60)
    assert found.is_exact and found == [frozenset(each) for each in best.components]


def test_a_large_torus_fails_first_around_single_nodes_and_then_around_pairs():
    found = rc.likeliest_cuts(network("torus 12 12 all", 0.001), 145)
    assert found.is_exact and [*map(len, found)] == [4] * 144 + [6]


def test_the_paths_of_a_large_grid_are_those_of_networkx():
    system = network("grid 16 16 corners", lambda draw: draw.uniform(0.01, 0.2))
    graph = nx.Graph()
    for edge in system.structure.edges:
        cost = -math.log(system.components[edge.component].p)
        graph.add_edge(edge.source, edge.target, weight=cost, name=edge.component)
    ways = islice(nx.shortest_simple_paths(graph, *system.structure.terminals, "weight"), 20)
    expected = [{graph.edges[pair]["name"] for pair in pairwise(way)} for way in ways]
    found = rc.likeliest_paths(system)
    assert found.is_exact and found == expected


def test_ties_do_not_slow_the_search_nor_do_groups_with_few_cuts():
    assert [*map(len, rc.likeliest_paths(grid(30), 50))] == [58] * 50
    edges = [rc.Edge(str(at // 5), str(at // 5 + 1), f"e{at}") for at in range(60)]
    components = [rc.Component(edge.component, p=0.9) for edge in edges]
    found = without_a_diagram(rc.System(rc.Network(["0", "12"], edges), components), "cuts", 20)
    assert found.is_exact and len(found) == 12


def test_paths_between_many_terminals_are_minimal_and_say_that_they_are_a_guess():
    system = network("grid 16 16 corners", 0.1)
    edges, ends = system.structure.edges, system.structure.terminals
    system = system.replace(structure=rc.Network([*ends, "(3, 12)", "(12, 4)"], edges))
    found = without_a_diagram(system, "paths", 3)
    assert not found.is_exact and "guess" in repr(found) and len(found) == 3
    for path in found:
        assert structure_works(system.structure, path)
        assert not any(structure_works(system.structure, path - {name}) for name in path)


@pytest.mark.parametrize("count", [-1, 2.5, "3"])
def test_a_bad_count_is_refused(count):
    with pytest.raises(rc.InvalidSystemError, match="count"):
        rc.likeliest_cuts(rc.load_sample("bridge"), count)
