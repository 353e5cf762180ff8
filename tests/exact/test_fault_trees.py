"""Rewriting a circuit and racing its orders changes no answer, and lets large trees fit."""

import math
import random

import pytest
from hypothesis import given, settings

import reliacore as rc
from benchmarks.trees import braid, chain, plant, tree_system
from reliacore.cache import structure_cache
from reliacore.exact import reduction
from reliacore.exact.building import circuit_orders, circuits, operations
from reliacore.exact.compiler import diagram_of
from reliacore.exact.diagram import reduced
from reliacore.exact.probability import Q, outcomes
from reliacore.model.fault_tree import gates_below
from reliacore.model.system import logic_of, probabilities_of
from tests.enumeration import Enumeration
from tests.exact.test_reduced_and_by_blocks import assert_as_enumerated
from tests.systems import close, systems

CIRCUITS = ("tree", "formula", "paths", "cuts")


@pytest.fixture(autouse=True)
def _empty_cache():
    structure_cache.clear()
    yield
    structure_cache.clear()


@pytest.fixture(scope="class")
def _as_if_large():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(reduction, "FEW_COMPONENTS", 0)
        patch.setattr(operations, "MANY_SETS", 3)
        patch.setattr(circuits, "_FIRST_STEPS", 2)
        patch.setattr(circuits, "_STEPS_AN_OPERATION", 0)
        yield


def tangled(seed, components=9, gates=14):
    draw, made = random.Random(seed), {}
    names = [f"e{at}" for at in range(components)]
    for at in range(gates):
        near = [*made][-5:]
        inputs = draw.choices(names, k=draw.randint(0 if near else 1, 2))
        inputs += draw.sample(near, min(len(near), draw.randint(1, 3)))
        kind = draw.choice(["and", "or", "and", "or", "atleast"])
        k = draw.randint(1, len(inputs)) if kind == "atleast" else None
        made[f"g{at}"] = rc.Gate(kind, inputs, k=k)
    system = tree_system(made)
    return system.with_probabilities(q={name: draw.random() for name in system.components})


def below(system, gate):
    gates = system.structure.gates
    tree = rc.FaultTree(gate, {name: gates[name] for name in gates_below(gate, gates)})
    return system.replace(structure=tree)


@pytest.mark.usefixtures("_as_if_large")
class TestAgainstEnumeration:
    @settings(max_examples=100)
    @given(systems(kinds=CIRCUITS))
    def test_small_circuits(self, system):
        assert_as_enumerated(system)

    def test_trees_with_much_sharing(self):
        for seed in range(300):
            system = tangled(seed)
            logic, count = logic_of(system), len(system.components)
            states = range(2**count)
            working = [sum(1 << s for s in states if s >> at & 1) for at in range(count)]
            table, (p, q) = logic.works(working, 2 ** len(states) - 1), probabilities_of(system)
            chance = [1.0]
            for at in range(count):
                chance = [each * share for share in (q[at], p[at]) for each in chance]
            truth = math.fsum(chance[s] for s in states if not table >> s & 1)
            assert rc.unreliability(system) == close(truth)
            assert outcomes(diagram_of(logic), p, q)[Q] == close(truth)

    @settings(max_examples=80)
    @given(systems(kinds=["tree"]))
    def test_the_probability_of_each_gate(self, system):
        found = rc.gate_probabilities(system)
        assert list(found) == list(system.structure.gates)
        for gate, value in found.items():
            assert value == close(float(1 - Enumeration(below(system, gate)).h()))


def test_every_order_gives_what_the_rewritten_tree_gives():
    system = plant(6, 3)
    logic, cuts = logic_of(system), rc.minimal_cuts(system)
    assert len(reduction.exact_reduction(logic).merges) > len(system.components) / 2
    for order in circuit_orders.candidate_orders(logic):
        assert sorted(order) == list(range(len(system.components)))
        build = circuits.race(logic, [order])
        diagram = reduced(build.store.diagram(build.functions()[-1], order))
        assert outcomes(diagram, *probabilities_of(system))[Q] == close(rc.unreliability(system))
    for cut in cuts.table(5).components:
        state = rc.diagnose(system, cut)
        assert (state.works, state.critical) == (False, set(cut))


def test_a_tree_fits_a_budget_that_its_written_order_does_not():
    system = plant(30, 3)
    logic = logic_of(system)
    with rc.budget(2_000_000):
        with pytest.raises(rc.TooLargeError):
            circuits.race(logic, [circuit_orders.written_order(logic)])
        exact = rc.unreliability(system.with_probabilities(q=0.1))
    low, high = rc.estimate(system.with_probabilities(q=0.1), "crude", 10**5, 0, 0.999).interval
    assert low < exact < high


def test_a_long_list_of_cuts():
    tree = rc.fault_tree(rc.load_sample("dodecahedron"))
    with rc.budget(2_000_000):
        assert rc.unreliability(tree) == close(rc.unreliability(rc.load_sample("dodecahedron")))
        assert rc.minimal_cuts(tree).count == 7376


def test_shuffled_cuts_of_a_ring():
    cuts = [[str((at + step) % 300) for step in range(6)] for at in range(300)]
    shuffled = rc.from_cuts(random.Random(0).sample(cuts, 300), p=0.5)
    with rc.budget(200_000):
        assert rc.reliability(shuffled) == close(rc.reliability(rc.from_cuts(cuts, p=0.5)))


def test_a_very_deep_tree():
    q, system = 0.3, chain(3000, q=0.3)
    given_shared = [q, 1.0]
    expected = {"g0": q + (1 - q) * q}
    for at in range(1, 3000):
        given_shared = [each * q if at % 2 else each + q - each * q for each in given_shared]
        given_shared[1] = 1.0 if at % 10 == 0 else given_shared[1]
        expected[f"g{at}"] = (1 - q) * given_shared[0] + q * given_shared[1]
    with rc.budget(400_000):
        assert rc.gate_probabilities(system) == close(expected)
        assert rc.unreliability(system) == close(expected["g2999"])
        assert rc.minimal_cuts(system).count > 1000


def test_gates_that_are_shared_again_and_again():
    q, chances = 0.3, [0.49, 0.42, 0.09]  # That none, one and both of a pair occur.
    for _ in range(1, 1200):
        none, one, both = chances
        chances = [none + one * (1 - q) ** 2, one * 2 * q * (1 - q), both + one * q * q]
    assert rc.unreliability(braid(1200, q)) == close(chances[2] + chances[1] / 2, 10)


def test_rare_gates_keep_their_digits_and_need_no_new_diagram():
    system = plant(8, 3)
    rc.gate_probabilities(system)
    rare = system.with_probabilities(q=1e-30)
    with rc.budget(1):
        found = rc.gate_probabilities(rare)
    assert found["pumps_2_0"] == close(1e-60)
    for gate in ("top", "unit_4", "accident_5"):
        assert 0 < found[gate] == close(rc.unreliability(below(rare, gate)))


def test_gates_are_refused_past_the_budget_and_where_there_are_none():
    with rc.budget(200), pytest.raises(rc.TooLargeError, match="budget of 200 "):
        rc.gate_probabilities(plant(8, 3))
    with pytest.raises(rc.InvalidSystemError, match=r"Only a fault tree.*network.*rc\.fault_tree"):
        rc.gate_probabilities(rc.load_sample("bridge"))


def test_a_race_can_be_stopped_and_is_the_same_each_time():
    system, reports = plant(20, 3), []
    reduction.exact_reduction(logic_of(system))  # So that all reports come from the race.
    with rc.budget(on_progress=reports.append):
        rc.unreliability(system)
    first = rc.decision_diagram(system)
    structure_cache.clear()
    reduction.exact_reduction(logic_of(system))

    def stop(_share):
        reports.pop()
        if not reports:
            raise InterruptedError

    with rc.budget(on_progress=stop), pytest.raises(InterruptedError):
        rc.unreliability(system)
    assert rc.decision_diagram(system) == first


def test_a_formula_keeps_the_order_in_which_it_is_written():
    groups = (f"parallel(a{at}, series(b{at}, c{at}), d{at})" for at in range(10))
    system = rc.from_formula(f"series({', '.join(groups)})", p=0.9)
    expected = [f"{letter}{at}" for at in range(10) for letter in "abcd"]
    assert rc.decision_diagram(system)["components"] == expected
