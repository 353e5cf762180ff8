"""Reducing a network, and solving it block by block, changes no answer."""

import math
import random

import networkx as nx
import pytest
from hypothesis import given, settings

import reliacore as rc
from reliacore.cache import structure_cache
from reliacore.exact import reduction
from reliacore.exact.building import networks
from tests import reference
from tests.enumeration import Enumeration
from tests.systems import close, grid, systems

AS_SHIPPED = reduction._FEW_MERGES


@pytest.fixture(scope="module", autouse=True)
def also_for_small_networks():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(reduction, "_FEW_EDGES", 0)
        patch.setattr(reduction, "_FEW_MERGES", 0)
        patch.setattr(networks, "_FEW_EDGES", 0)
        structure_cache.clear()
        yield
    structure_cache.clear()


def assert_as_enumerated(system):
    truth, pivots = Enumeration(system), rc.pivotal_decomposition(system)
    assert rc.reliability(system) == close(float(truth.h()))
    assert rc.unreliability(system) == close(float(1 - truth.h()))
    cuts = truth.cuts()
    assert set(rc.minimal_cuts(system)) == cuts
    birnbaum, shares = rc.importance(system).birnbaum, rc.fussell_vesely(system)
    for name in system.components:
        working, failed = truth.h({name: 1}), truth.h({name: 0})
        expected = [working, failed, 1 - working, 1 - failed]
        assert pivots.loc[name].tolist() == close([float(each) for each in expected])
        assert birnbaum[name] == close(float(working - failed), 9)
        own = [cut for cut in cuts if name in cut]
        event = truth.probability(lambda state, own=own: any(not cut & state for cut in own))
        assert shares[name] == close(float(event / (1 - truth.h())) if truth.h() < 1 else math.nan)


@settings(max_examples=150)
@given(systems(kinds=("network",)))
def test_small_networks(system):
    assert_as_enumerated(system)


@pytest.mark.parametrize("seed", range(12))
def test_two_blocks_and_a_bridge(seed):
    draw = random.Random(seed)
    pairs = ["ab", "bc", "ac", "cd", "de", "ef", "df"]
    edges = [rc.Edge(*pair, pair, directed=seed % 2 and draw.random() < 0.5) for pair in pairs]
    nodes = [rc.Node(name, component=name) for name in draw.sample("abcdef", seed % 3)]
    network = rc.Network(["a", "f", *draw.sample("bde", seed // 6)], edges, nodes)
    components = [rc.Component(name, p=draw.uniform(0.3, 1)) for name in network.names()]
    assert_as_enumerated(rc.System(network, components))


def test_grids_that_meet_in_corners_multiply():
    graph = nx.compose_all(
        nx.relabel_nodes(nx.grid_2d_graph(7, 7), lambda n, at=at: (n[0] + at, n[1] + at))
        for at in range(0, 60, 6)
    )
    edges = random.Random(0).sample(list(graph.edges), graph.size())
    system = rc.from_networkx(nx.Graph(edges), [(0, 0), (60, 60)], p=0.9)
    with rc.budget(600_000):
        assert rc.reliability(system) == close(rc.reliability(grid(7)) ** 10)


def test_a_grid_keeps_its_own_order_although_two_corners_could_be_merged(monkeypatch):
    monkeypatch.setattr(reduction, "_FEW_MERGES", AS_SHIPPED)
    system = rc.from_networkx(nx.grid_2d_graph(8, 8), [(0, 0), (7, 7)], p=0.9)
    with rc.budget(100_000):  # Reduced, it would take 112,127 nodes.
        assert rc.unreliability(system) == close(reference.GRID_Q[8])


def test_long_lines_cost_the_diagram_nothing():
    graph = nx.Graph()
    for one, other in nx.grid_2d_graph(8, 8).edges:
        nx.add_path(graph, [one, *((one, other, step) for step in range(9)), other])
    system = rc.from_networkx(graph, [(0, 0), (7, 7)], p=0.99)
    with rc.budget(300_000):
        assert rc.reliability(system) == close(rc.reliability(grid(8, p=0.99**10)), 11)
        with pytest.raises(rc.TooLargeError):
            rc.minimal_paths(system)
