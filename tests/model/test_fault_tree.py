import pytest
from hypothesis import given

import reliacore as rc
from tests.enumeration import Enumeration
from tests.systems import close, systems

Gate = rc.Gate


def system_of(tree, q=0.1):
    return rc.System(tree, [rc.Component(name, q=q) for name in dict.fromkeys(tree.names())])


def test_a_shared_gate_is_stored_and_compiled_once_however_deep_the_tree():
    """Written out as a formula, this would have 2^3000 parts."""
    gates = {"g0": Gate("and", ["a", "b"])}
    for level in range(1, 3001):
        below = f"g{level - 1}"
        gates[f"l{level}"], gates[f"r{level}"] = Gate("or", [below, "c"]), Gate("or", [below, "d"])
        gates[f"g{level}"] = Gate("and", [f"l{level}", f"r{level}"])
    system = system_of(rc.FaultTree("g3000", gates))
    assert rc.unreliability(system) == close(1 - 0.99**2)
    assert rc.loads(rc.dumps(system)) == system


@given(systems())
def test_the_fault_tree_of_a_system_is_that_system(system):
    tree = rc.fault_tree(system)
    assert isinstance(tree.structure, rc.FaultTree)
    assert Enumeration(tree).works == Enumeration(system).works
    assert (tree.components, tree.common_causes) == (system.components, system.common_causes)


def test_a_network_of_series_and_parallel_parts_keeps_them_as_gates():
    ends = [("s", "m", "top"), ("m", "t", "b"), ("m", "t", "c")]
    network = rc.Network(["s", "t"], [rc.Edge(*each) for each in ends])
    tree = rc.fault_tree(system_of(network)).structure
    assert tree.gates == {"top (2)": Gate("or", ["top", "G1"]), "G1": Gate("and", ["b", "c"])}


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: Gate("not", ["a"]), 'one of and, or, atleast, true, false, not "not"'),
        (lambda: Gate("and"), "needs at least one input"),
        (lambda: Gate("or", "ab"), "must be a list of names"),
        (lambda: Gate("true", ["a"]), "A house event has no inputs"),
        (lambda: Gate("atleast", ["a", "b"]), "from 1 to 2, the number of inputs, not None"),
        (lambda: Gate("atleast", ["a", "b"], k=3), "not 3"),
        (lambda: Gate("or", ["a", "b"], k=2), 'Only an "atleast" gate takes k'),
        (lambda: rc.FaultTree("Top", {"top": Gate("or", ["a"])}), 'Did you mean "top"'),
        (
            lambda: rc.FaultTree("t", {"t": Gate("or", ["a"]), "u": Gate("or", ["a"])}),
            'do not lead to the top event "t": "u"',
        ),
        (
            lambda: rc.FaultTree(
                "t", {"t": Gate("or", ["u"]), "u": Gate("or", ["a", "v"]), "v": Gate("or", ["u"])}
            ),
            'cycle: "u" → "v" → "u"',
        ),
        (
            lambda: rc.System(rc.FaultTree("t", {"t": Gate("or", ["a"])}), []),
            'Gate "t" names "a", which is missing',
        ),
        (
            lambda: rc.System(rc.FaultTree("t", {"t": Gate("true")}), [rc.Component("t", p=1)]),
            'A gate and a component are both named "t"',
        ),
        (
            lambda: rc.FaultTree("t", {"t": Gate("or", ["a"])}).renamed({"a": "t"}),
            'The name "t" is taken',
        ),
    ],
)
def test_a_wrong_tree_is_refused_with_its_place(make, words):
    with pytest.raises(rc.InvalidSystemError, match=words):
        make()
