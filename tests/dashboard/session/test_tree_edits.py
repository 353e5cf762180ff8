from itertools import count

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reliacore as rc
from dashboard.session import edits
from dashboard.session.tree_edits import new_tree, with_edit, with_message

SPRINKLERS = rc.load_sample("sprinklers")


def edited(system, do, **fields):
    return with_edit(system, {"do": do, **fields})


def test_a_tree_built_step_by_step_has_the_q_of_its_closed_form():
    system = new_tree()
    for do, fields in [
        ("add", {"gate": "top", "name": "G1", "kind": "atleast", "inputs": ["a", "b", "c"]}),
        ("add", {"gate": "G1", "name": "H1", "kind": "false", "inputs": []}),
        ("remove", {"gate": "top", "name": "E2"}),
        ("q", {"name": "E1", "entry": "1e-3"}),
    ]:
        system = edited(system, do, **fields)
    assert list(system.components) == ["E1", "a", "b", "c"]

    def q_with(vote):
        return pytest.approx(1 - 0.999 * (1 - vote))

    assert rc.unreliability(system) == q_with(3 * 0.1**2 * 0.9 + 0.1**3)
    system = edited(system, "kind", name="H1", kind="true", inputs=[])
    assert rc.unreliability(system) == q_with(1 - 0.9**3)
    assert rc.unreliability(edited(system, "k", name="G1", k=4)) == q_with(0.1**3)


def test_a_shared_gate_stays_until_its_last_use_goes():
    system = edited(SPRINKLERS, "remove", gate="train A", name="no power")
    assert system.components == SPRINKLERS.components
    system = edited(system, "remove", gate="no pressure", name="train B")
    assert SPRINKLERS.components.keys() - system.components.keys() == {"pump B", "grid", "diesel"}
    assert set(system.structure.gates) == {"no water", "undetected", "no pressure", "train A"}


def test_k_follows_the_inputs_and_the_kind():
    def k_of(system):
        return system.structure.gates["undetected"].k

    system = edited(SPRINKLERS, "k", name="undetected", k=3)
    assert k_of(edited(system, "remove", gate="undetected", name="detector 1")) == 2
    assert k_of(edited(system, "reuse", gate="undetected", name="grid")) == 3
    system = edited(system, "kind", name="undetected", kind="and", inputs=["unused"])
    assert k_of(edited(system, "reuse", gate="undetected", name="grid")) == 4
    assert system.components == SPRINKLERS.components


def test_names_labels_order_and_moves_keep_the_rest():
    system = edits.with_cause(SPRINKLERS, "grid", ["valve"])
    q = rc.unreliability(system)
    system = edited(system, "rename", name="no power", to="dark")
    system = edited(system, "rename", name="valve", to="tap")
    system = edited(system, "label", name="dark", label="No light")
    system = edited(system, "order", gate="no water", name="tap", at=0)
    gates = system.structure.gates
    assert gates["dark"] == rc.Gate("and", ["grid", "diesel"], label="No light")
    assert gates["no water"].inputs == ("tap", "undetected", "no pressure")
    assert rc.unreliability(system) == pytest.approx(q)
    moved = edited(system, "move", gate="no water", name="tap", to="train A")
    assert (moved.components, moved.common_causes) == (system.components, {"grid": ("tap",)})
    assert moved.structure.gates["train A"].inputs == ("pump A", "dark", "tap")


def test_an_event_becomes_a_gate_with_its_name_and_label():
    system = edited(SPRINKLERS, "kind", name="valve", kind="or", inputs=["rust", "ice"])
    label = SPRINKLERS.components["valve"].label
    assert system.structure.gates["valve"] == rc.Gate("or", ["rust", "ice"], label=label)
    with pytest.raises(rc.InvalidSystemError, match="common cause"):
        caused = edits.with_cause(SPRINKLERS, "grid", ["valve"])
        edited(caused, "kind", name="valve", kind="or", inputs=["rust"])


@pytest.mark.parametrize(
    ("do", "fields", "words"),
    [
        (
            "reuse",
            {"gate": "no power", "name": "no pressure"},
            "lies below it. That would be a cyc",
        ),
        ("reuse", {"gate": "train A", "name": "train A"}, "input of itself"),
        ("move", {"gate": "no water", "name": "no pressure", "to": "train A"}, "cycle"),
        ("move", {"gate": "train A", "name": "no power", "to": "train B"}, "already"),
        ("move", {"gate": "no water", "name": "valve", "to": "grid"}, 'no gate "grid"'),
        ("reuse", {"gate": "train A", "name": "ghost"}, "no longer there"),
        ("add", {"gate": "train A", "name": "valve", "kind": "event", "inputs": []}, "taken"),
        ("rename", {"name": "valve", "to": "train A"}, "taken"),
        ("rename", {"name": "train A", "to": " "}, "needs a name"),
        ("k", {"name": "undetected", "k": 4}, "from 1 to 3"),
        ("q", {"name": "valve", "entry": "-1"}, "not a probability"),
        ("kind", {"name": "undetected", "kind": "true", "inputs": []}, "no inputs"),
        ("kind", {"name": "undetected", "kind": "xor", "inputs": []}, "kind of a gate"),
    ],
)
def test_what_cannot_be_done_is_refused_with_its_reason(do, fields, words):
    with pytest.raises(rc.InvalidSystemError, match=words):
        edited(SPRINKLERS, do, **fields)


def test_a_gate_keeps_its_last_input_and_a_network_takes_no_tree_s_edit():
    system = edited(new_tree(), "remove", gate="top", name="E1")
    with pytest.raises(rc.InvalidSystemError, match="only input"):
        edited(system, "remove", gate="top", name="E2")
    bridge = rc.load_sample("bridge")
    with pytest.raises(rc.InvalidSystemError, match="no longer a fault tree"):
        with_message(bridge, {"tree": {"do": "remove", "gate": "top", "name": "1"}})
    assert with_message(bridge, {"names": ["1"], "p": 0.5}).components["1"].p == 0.5


@settings(max_examples=40)
@given(st.data())
def test_any_edit_counts_once_and_only_deleting_loses_anything(data):
    system, fresh = SPRINKLERS, map("N{}".format, count())
    for _ in range(10):
        gates = system.structure.gates
        any_gate = st.sampled_from([name for name, gate in gates.items() if gate.inputs])
        do = data.draw(st.sampled_from(["add", "reuse", "remove", "move", "kind", "rename"]))
        gate, kind = data.draw(any_gate), data.draw(st.sampled_from(["and", "or", "atleast"]))
        names = [*gates, *system.components]
        name = data.draw(st.sampled_from(names if do == "reuse" else gates[gate].inputs))
        fields = {"gate": gate, "name": next(fresh) if do == "add" else name, "kind": kind}
        fields["to"] = next(fresh) if do == "rename" else data.draw(any_gate)
        fields["inputs"] = [next(fresh), next(fresh)]
        try:
            system = edited(system, do, **fields)
        except rc.InvalidSystemError:
            continue
        assert edited(system, do, **fields) == system
        assert set(system.components) == set(system.structure.names())
        if do not in ("remove", "rename"):
            assert set(names) <= {*system.structure.gates, *system.components}
