import math
import random
from itertools import combinations, permutations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reliacore as rc
from tests.systems import close, grid, mixed_systems, systems

BRIDGE = rc.load_sample("bridge")
GRID = rc.load_sample("grid")


def every_link(system, p, longest=math.inf):
    """Q by pair of ends, for all that may be joined."""
    network, found = system.structure, {}
    directed = all(edge.directed for edge in network.edges)
    arcs = {(e.source, e.target) for e in network.edges}
    arcs |= {(e.target, e.source) for e in network.edges if not e.directed}
    for one, other in (permutations if directed else combinations)(network.nodes, 2):
        ends = one.id, other.id
        if ends in arcs and (directed or ends[::-1] in arcs):
            continue
        if longest == math.inf or math.dist((one.x, one.y), (other.x, other.y)) <= longest:
            edges = [*network.edges, rc.Edge(*ends, "new", directed)]
            found[ends] = rc.unreliability(
                system.replace(
                    structure=rc.Network(network.terminals, edges, network.nodes),
                    components=[*system.components.values(), rc.Component("new", p=p)],
                )
            )
    return found


def assert_are_the_best(system, count, p, longest=math.inf):
    found, known = (
        rc.best_links(system, count, p=p, max_length=longest),
        every_link(system, p, longest),
    )
    useful = sorted(q for q in known.values() if q < rc.unreliability(system) * (1 - 1e-10))
    assert found.is_complete
    assert [link.unreliability for link in found] == close(useful[:count], 9)
    for link in found:
        assert link.is_exact and link.component.p == p
        assert link.unreliability == close(known[link.source, link.target], 10)
        assert link.unreliability == close(rc.unreliability(link.system))


@settings(max_examples=80)
@given(systems(kinds=("network",)), st.integers(1, 3), st.sampled_from([0.9, 0.3, 1, 0]))
def test_against_trying_every_pair(system, count, p):
    assert_are_the_best(system, count, p)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(20))
def test_networks_of_25_components(seed):
    dice = random.Random(seed)
    while not isinstance((system := mixed_systems(dice)).structure, rc.Network):
        pass
    assert_are_the_best(system, 3, 0.99)


def test_directed_edges_get_directed_links():
    assert_are_the_best(rc.load_sample("cooling_water"), 4, 0.9, longest=350)


def test_a_limit_on_length_rules_out_the_direct_link():
    [direct] = rc.best_links(GRID, 1)
    assert {direct.source, direct.target} == set(GRID.structure.terminals)
    assert direct.unreliability == close(direct.component.q * rc.unreliability(GRID))
    assert_are_the_best(GRID, 5, 0.9, longest=direct.length / 4 * 1.01)


@pytest.mark.slow
def test_the_screen_settles_the_island_grid_without_trying_its_20_000_pairs():
    found = rc.best_links(rc.load_sample("island_grid"), max_length=120)
    assert len(found) == 5 and found.is_complete


def test_a_new_link_is_like_the_median_edge():
    law = rc.Lifetime("exponential", rate=0.01)
    own = [
        rc.Component(name, lifetime=law, mttr=int(name), type="line", label="Line fails")
        for name in BRIDGE.components
    ]
    [link] = rc.best_links(BRIDGE.replace(components=own))
    assert link.component == own[2].replace(name="s-t", label="")


def test_a_search_that_gives_up_says_so():
    found = rc.best_links(grid(5, p=0.5), 3, effort=1e-9)
    assert len(found) == 3 and not found.is_complete and "of those tried" in repr(found)


@pytest.mark.slow
def test_past_the_exact_budget_q_is_a_proved_upper_bound():
    system = grid(7, q=0.0123)
    system = system.replace(structure=rc.Network(["(0, 0)", "(6, 4)"], system.structure.edges))
    with rc.budget(nodes=100):
        found = rc.best_links(system, 2, effort=0.1)
    assert len(found) == 2 and not found.is_complete
    for link in found:
        exact = rc.unreliability(link.system)
        assert not link.is_exact and exact <= link.unreliability < 1.01 * exact


@pytest.mark.parametrize(
    ("system", "arguments", "words"),
    [
        (rc.load_sample("sprinklers"), {}, "Only a network can get new links"),
        (BRIDGE, {"count": 0}, "count must be"),
        (BRIDGE, {"p": 1.5}, "p must be"),
        (BRIDGE, {"max_length": -1}, "max_length must be"),
        (grid(3), {"max_length": 2}, "needs a position for every node"),
    ],
)
def test_bad_arguments_are_named(system, arguments, words):
    with pytest.raises(rc.InvalidSystemError, match=words):
        rc.best_links(system, **arguments)
