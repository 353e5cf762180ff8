import math
from itertools import combinations

import networkx as nx
import pytest

import reliacore as rc
from dashboard.drawing import drawing_of
from dashboard.drawing.labels import by_ends
from dashboard.drawing.layout import positions_for
from dashboard.drawing.spelling import Speller
from dashboard.ui import text


def network(*edges):
    return rc.Network([edges[0][0], edges[-1][1]], [rc.Edge(*edge) for edge in edges])


def test_an_edge_without_a_name_of_its_own_goes_by_its_ends():
    labels = by_ends(
        network(
            ("Lisbon", "Madrid", "e714"),
            ("Madrid", "Lisbon", "e2"),
            ("Madrid", "Paris", "Pyrenees cable"),
            ("Paris", "Bern", "e9", True),
        )
    )
    assert labels.of(["e714", "e2", "Pyrenees cable", "e9"]) == [
        "Lisbon – Madrid",
        "Madrid – Lisbon (2)",
        "Pyrenees cable",
        "Paris → Bern",
    ]


@pytest.mark.parametrize("sample", ["bridge", "dodecahedron"])
def test_a_textbooks_numbered_components_keep_their_numbers(sample):
    assert not by_ends(rc.load_sample(sample).structure)


def speller(*edges, letters=70):
    structure = network(*edges)
    system = rc.System(structure, [rc.Component(name, p=0.9) for name in structure.names()])
    return Speller(system, by_ends(structure), letters)


def test_a_path_is_told_as_a_route_and_nothing_else_is():
    towns = ["Lisbon", "Madrid", "Paris", "Bern"]
    edges = [(a, b, f"{a}-{b}") for a, b in combinations(towns, 2)]
    spelt = speller(("Lisbon", "Paris", "Sea cable"), *edges).one
    path = ["Madrid-Paris", "Madrid-Bern", "Lisbon-Paris"]
    assert spelt("path", path) == "Lisbon – Paris – Madrid – Bern"
    assert spelt("cut", path) == "{Madrid – Paris, Madrid – Bern, Lisbon – Paris}"
    assert spelt("path", ["Sea cable", "Paris-Bern"]) == "{Sea cable, Paris – Bern}"
    assert spelt("path", ["Lisbon-Madrid", "Paris-Bern"]).startswith("{")
    assert spelt("path", ["Lisbon-Madrid", "Madrid-Paris", "Madrid-Bern"]).startswith("{")


def test_long_paths_that_begin_alike_are_told_apart():
    chain = [(f"n{i}", f"n{i + 1}", f"line {i}") for i in range(30)]
    first = [name for *_, name in chain]
    second = [*first[:20], "bypass", *first[22:]]
    assert speller(*chain[:-1], ("n20", "n22", "bypass"), chain[-1], letters=20).each(
        "path", [first, second]
    ) == ["n0 – n1 – n2 – n3 – … – n30", "Like the first, but with bypass"]


def test_a_list_of_names_is_cut_to_its_room():
    assert text.names(["a" * 30] * 5, letters=70) == f"{'a' * 30}, {'a' * 30} and 3 more"
    assert text.names(["a" * 500], letters=10) == "a" * 47 + "…"


@pytest.mark.parametrize("side", [5, 30])
def test_a_bare_grid_is_laid_out_unfolded(side):
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side))
    bare = network(*((str(a), str(b), f"e{a}_{b}") for a, b in graph.edges))
    spots = dict(zip((node.id for node in bare.nodes), positions_for(bare), strict=True))
    lengths = [math.dist(spots[edge.source], spots[edge.target]) for edge in bare.edges]
    closest = min(math.dist(*pair) for pair in combinations(spots.values(), 2))
    assert max(lengths) < 2 * closest


def test_separate_pieces_do_not_lie_on_each_other():
    rings = [
        (f"{ring}{i}", f"{ring}{(i + 1) % 6}", f"{ring}e{i}") for ring in "abc" for i in range(6)
    ]
    spots = positions_for(network(*rings))
    assert min(math.dist(*pair) for pair in combinations(spots, 2)) > 60


def test_small_samples_are_diagrams_and_large_ones_maps():
    systems = {name: rc.load_sample(name) for name in rc.SAMPLES}
    drawings = {name: drawing_of(each, by_ends(each.structure)) for name, each in systems.items()}
    assert {name for name, each in drawings.items() if each.get("isMap")} == {
        "island_grid",
        "radio_mesh",
    }
