import random
from fractions import Fraction
from itertools import islice
from math import comb

import networkx as nx
import pytest
from scipy.stats import binom

import reliacore as rc
from tests import reference
from tests.systems import close, complete, grid, k_out_of_n


@pytest.mark.parametrize(("name", "known"), reference.SMALL.items())
def test_small_samples_have_their_known_sets_and_measures(name, known):
    system = rc.load_sample(name)
    for found, expected in ((rc.minimal_paths, "paths"), (rc.minimal_cuts, "cuts")):
        table = found(system).table()
        assert [" ".join(each) for each in table.components] == known[expected]
    assert rc.reliability(system) == close(known["h"])
    measures = rc.importance(system)
    assert list(measures.birnbaum) == close(known["birnbaum"])
    assert list(measures.structural) == [Fraction(each) for each in known["structural"].split()]


def test_the_dodecahedron_is_numbered_as_in_the_paper():
    system = rc.load_sample("dodecahedron")
    edges = {edge.component: f"{edge.source}-{edge.target}" for edge in system.structure.edges}
    assert edges == {str(i): each for i, each in enumerate(reference.DODECAHEDRON_EDGES, start=1)}
    assert (rc.minimal_paths(system).count, rc.minimal_cuts(system).count) == (780, 7376)


@pytest.mark.parametrize(("q", "expected"), reference.DODECAHEDRON_Q.items())
def test_tiny_unreliabilities_keep_twelve_digits(q, expected):
    assert rc.unreliability(rc.load_sample("dodecahedron").with_probabilities(q=q)) == close(
        expected
    )


def test_a_p_near_one_means_the_decimal_that_was_typed():
    system = rc.load_sample("dodecahedron").with_probabilities(p=0.999999)
    assert rc.unreliability(system) == close(reference.DODECAHEDRON_Q[1e-6])


@pytest.mark.parametrize("size", [5, 6, 8, 10, 11])
def test_grids(size):
    assert rc.unreliability(grid(size)) == close(reference.GRID_Q[size])


@pytest.mark.parametrize(("size", "expected"), reference.COMPLETE_Q.items())
def test_complete_graphs(size, expected):
    assert rc.unreliability(complete(size)) == close(expected)


def test_an_arc_each_way_is_as_reliable_as_an_edge():
    assert rc.unreliability(grid(6, directed=True)) == close(reference.GRID_Q[6])


@pytest.mark.parametrize(("size", "expected"), reference.GRID_PATHS.items())
def test_grid_paths_are_counted_and_the_shortest_come_first(size, expected):
    paths = rc.minimal_paths(grid(size))
    assert paths.count == expected
    assert [len(path) for path in islice(paths, 6)] == [2 * size - 2] * 6


@pytest.mark.parametrize(("k", "n"), [(50, 100), (200, 400)])
def test_counts_beyond_a_machine_word_are_exact(k, n):
    system = k_out_of_n(k, n, p=0.6)
    assert rc.minimal_paths(system).count == comb(n, k)
    assert rc.minimal_cuts(system).count == comb(n, k - 1)
    assert rc.unreliability(system) == close(binom.cdf(k - 1, n, 0.6), 11)


def test_all_terminal_paths_are_the_spanning_trees():
    system = rc.from_networkx(nx.complete_graph(7), range(7), p=0.9)
    assert rc.minimal_paths(system).count == 7**5  # Cayley
    assert rc.minimal_cuts(system).count == 2**6 - 1


def test_a_wide_block_diagram_is_no_trouble():
    stages = [[f"{stage}{index}" for index in range(20)] for stage in "abc"]
    layers = [["s"], *stages, ["t"]]
    graph = nx.DiGraph()
    for at in range(4):
        graph.add_edges_from((u, v) for u in layers[at] for v in layers[at + 1])
    blocks = [name for stage in stages for name in stage]
    network = rc.Network(
        ["s", "t"],
        [rc.Edge(u, v, directed=True) for u, v in graph.edges],
        [rc.Node(name, component=name) for name in blocks],
    )
    system = rc.System(network, [rc.Component(name, p=0.1) for name in blocks])
    assert rc.reliability(system) == close((1 - 0.9**20) ** 3)


def test_cuts_in_a_careless_order_are_reordered():
    names = random.Random(1).sample(range(150), 150)
    cuts = [names[at : at + 2] for at in range(149)]
    random.Random(2).shuffle(cuts)
    last_works, last_failed = 0.9, 0.1  # No two neighbours have failed so far.
    for _ in range(149):
        last_works, last_failed = 0.9 * (last_works + last_failed), 0.1 * last_works
    assert rc.reliability(rc.from_cuts(cuts, p=0.9)) == close(last_works + last_failed)
