import math
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reliacore as rc
from reliacore.measures.improvement.spares.copies import with_spares
from tests.measures.improvement.test_spares import by_the_formula
from tests.systems import close, systems

COOLING = rc.load_sample("cooling_water")


@settings(max_examples=200)
@given(systems(), st.dictionaries(st.sampled_from("abcdefg"), st.integers(1, 2), min_size=1))
def test_real_copies_give_the_q_of_the_formula(system, spares):
    spares = {name: count for name, count in spares.items() if name in system.components}
    improved = with_spares(system, spares)
    assert len(improved.components) == len(system.components) + sum(spares.values())
    assert rc.unreliability(improved) == close(by_the_formula(system, spares), 10)
    assert rc.loads(rc.dumps(improved)) == improved


@pytest.mark.parametrize("name", ["cooling_water", "web_shop", "sprinklers"])
def test_a_spare_is_like_its_component_in_all_but_its_name(name):
    system = rc.load_sample(name)
    improved = with_spares(system, dict.fromkeys(system.components, 1))
    for name, each in system.components.items():
        assert (
            improved.components[name]
            == each
            == improved.components[f"{name} (2)"].replace(name=name)
        )
    assert type(improved.structure) is type(system.structure)
    assert (improved.name, improved.time_unit) == (system.name, system.time_unit)


def test_a_common_cause_fails_the_spares_too():
    improved = with_spares(COOLING, {"pump A": 1})
    assert improved.common_causes == {"mains power": ("pump A", "pump A (2)", "pump B")}


def test_names_that_are_taken_are_passed_over():
    twice = with_spares(with_spares(rc.from_formula("series(a, b)", p=0.9), {"a": 1}), {"a": 1})
    assert twice.structure.text == 'series(parallel(a, "a (3)", "a (2)"), b)'
    gates = {"top": rc.Gate("or", ["a", "a (2)"]), "a (2)": rc.Gate("and", ["b"])}
    tree = rc.System(rc.FaultTree("top", gates), [rc.Component(name, p=0.9) for name in "ab"])
    assert with_spares(tree, {"a": 1}).structure.gates["a and spares"].inputs == ("a", "a (3)")


def test_paths_stay_paths_until_they_would_multiply():
    system = rc.from_paths([list("abcd"), list("ae")], p=0.9)
    assert len(with_spares(system, {"a": 1}).structure.sets) == 4
    assert isinstance(with_spares(system, dict.fromkeys("abcd", 2)).structure, rc.Formula)


def test_a_lone_failing_node_can_have_a_spare():
    network = rc.Network(["s"], [], [rc.Node("s", 0, 0, "a")])
    found = rc.best_spares(rc.System(network, [rc.Component("a", q=0.1)]), 2)
    assert rc.unreliability(found.system) == close(found.unreliability) == close(1e-3)


@pytest.mark.parametrize("count", [1, 2])
def test_new_nodes_keep_clear_of_the_others(count):
    spares = dict.fromkeys(["intake", "pump A", "diesel pump", "cooler A", "mains power"], count)
    nodes = with_spares(COOLING, spares).structure.nodes
    assert min(math.dist((a.x, a.y), (b.x, b.y)) for a, b in combinations(nodes, 2)) > 30


def test_no_node_of_a_map_moves():
    bridge = rc.load_sample("bridge")
    own = [rc.Node(n.id, n.x, n.y, n.id) for n in bridge.structure.nodes]
    system = bridge.replace(
        structure=rc.Network(bridge.structure.terminals, bridge.structure.edges, own),
        components=[*bridge.components.values(), *(rc.Component(n.id, p=0.9) for n in own)],
    )
    nodes = with_spares(system, {"a": 2, "s": 1}).structure.nodes
    assert [(n.x, n.y) for n in nodes[:4]] == [(n.x, n.y) for n in own]
    assert min(math.dist((a.x, a.y), (b.x, b.y)) for a, b in combinations(nodes, 2)) > 60
