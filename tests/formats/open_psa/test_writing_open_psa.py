import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reliacore as rc
from tests.enumeration import Enumeration
from tests.formats.open_psa.scram import need_scram, scram_q
from tests.formats.open_psa.trees import PLANT, WITH_EXTRAS
from tests.formats.reading import notes_of
from tests.systems import close, k_out_of_n, systems

NAMES = [
    *(
        "pump 1",
        "pump_1",
        "pump.1",
        "Pump_1",
        "pump_1_2",
        " pump 1",
        "1",
        "_1",
        "-",
        "a--b-",
        "a:b",
    ),
    *(
        "Tromsø",
        "насос",
        "泵",
        "😀",
        "😎",
        "ĳ",
        "²",
        "<b>&quot;",
        "'\"",
        "two\nlines",
        "\0",
        "\ufffe",
    ),
    *("true", "__true__", "top", "a-again", "x" * 1200, "x" * 1201, "{}"),
]
WORDS = st.sampled_from(["", "", "A label", " ", "  wide\tgaps ", *NAMES]) | st.text(max_size=4)
RATE = rc.Lifetime("exponential", rate=0.003)
CHANCES = [
    *({"q": q} for q in (0, 1, 1e-18, 0.3)),
    *({"p": p} for p in (0.9, 1e-18)),
    {"lifetime": RATE, "mission_time": 100},
    {"lifetime": RATE, "mission_time": 1e-11},
    {"lifetime": RATE, "mttr": 7},
    {"lifetime": RATE, "mission_time": 100, "q": 0.5},
    {"lifetime": RATE, "p": 0.5},
    {"lifetime": rc.Lifetime("weibull", shape=1.5, scale=70), "mission_time": 30},
    {"lifetime": rc.Lifetime("gamma", shape=2, scale=70), "mission_time": 30},
    {"lifetime": rc.Lifetime("lognormal", sigma=1, median=70), "mttr": 30},
]


@st.composite
def awkward_systems(draw):
    system = rc.fault_tree(draw(systems()))
    tree, fresh = system.structure, iter(draw(st.permutations(NAMES)))
    new = {old: next(fresh, f"{old}!") for old in [*system.components, *tree.gates]}
    gates = {
        new[name]: rc.Gate(gate.kind, map(new.get, gate.inputs), k=gate.k, label=draw(WORDS))
        for name, gate in tree.gates.items()
    }
    components = [
        rc.Component(
            new[old], **draw(st.sampled_from(CHANCES)), label=draw(WORDS), type=draw(WORDS)
        )
        for old in system.components
    ]
    return rc.System(
        rc.FaultTree(new[tree.top], gates),
        components,
        common_causes={
            new[cause]: map(new.get, hit) for cause, hit in system.common_causes.items()
        },
        name=draw(WORDS),
        description=draw(WORDS),
        time_unit=draw(st.sampled_from([None, "second", "hour", "day", "year"])),
    )


def true_q(system):
    states = Enumeration(system)
    return float(1 - states.h())


def as_others_read(content):
    return content.replace(b'<attribute name="reliacore"', b'<attribute name="other"')


@settings(max_examples=150)
@given(awkward_systems())
def test_a_fault_tree_comes_back_whole(system):
    found = rc.preview(rc.dumps(system, "xml"))
    assert (found.system, found.notes) == (system, ())
    assert rc.losses(system, "xml") == []


@settings(max_examples=60)
@given(systems() | awkward_systems())
def test_the_elements_alone_give_q(system):
    plain = rc.loads(as_others_read(rc.dumps(system, "xml")))
    assert rc.unreliability(plain) == close(true_q(system), 11)


def check_with_scram(system):
    assert true_q(system) == scram_q(rc.dumps(system, "xml"))


@pytest.mark.slow
def test_scram_takes_all_that_is_written_and_gives_the_same_q():
    need_scram()
    settings(max_examples=120)(given(systems() | awkward_systems())(check_with_scram))()


@pytest.mark.parametrize(
    "name", ["bridge", "cooling_water", "common_cause", "sprinklers", "web_shop"]
)
def test_scram_agrees_on_samples(name):
    system = rc.load_sample(name)
    assert rc.unreliability(system) == scram_q(rc.dumps(system, "xml"))


@pytest.mark.parametrize(
    "inputs",
    [
        "a a b",
        "a b b on",
        "a b a b c",
        "a b just-b",
        "c ab ba",
        "ab a b c",
        "a b just-a",
        "a a a",
        "a off on b",
    ],
)
def test_scram_gets_a_vote_right_whose_inputs_have_events_in_common(inputs):
    known = {
        "on": rc.Gate("true"),
        "off": rc.Gate("false"),
        "just-b": rc.Gate("and", ["b"]),
        "ab": rc.Gate("or", ["a", "b"]),
        "ba": rc.Gate("or", ["b", "a"]),
        "just-a": rc.Gate("atleast", ["a", "a", "c"], k=2),
    }
    names = inputs.split()
    components = [rc.Component(name, q=q) for name, q in zip("abc", (0.1, 0.2, 0.35), strict=True)]
    for k in range(2, len(names)):
        gates = {"top": rc.Gate("atleast", names, k=k)} | {n: known[n] for n in names if n in known}
        system = rc.System(rc.FaultTree("top", gates), components)
        assert rc.loads(rc.dumps(system, "xml")) == system
        check_with_scram(system)


def test_a_plain_vote_stays_one_and_a_vast_one_with_repeats_is_refused():
    assert b'<atleast min="151">' in rc.dumps(k_out_of_n(150, 300, p=0.9), "xml")
    tree = rc.FaultTree("top", {"top": rc.Gate("atleast", ["a"] * 2000, k=1000)})
    with pytest.raises(rc.InvalidSystemError, match='Gate "top" has too many inputs'):
        rc.dumps(rc.System(tree, [rc.Component("a", p=0.9)]), "xml")


def test_other_programs_get_rates_in_hours_and_labels_for_names():
    plain = rc.loads(as_others_read(rc.dumps(WITH_EXTRAS, "xml")))
    part = plain.components["_2"]
    assert (plain.time_unit, part.mission_time, part.lifetime.mean) == ("hour", 48, close(48))
    assert part.label == "2"


def test_a_tree_from_another_program_survives():
    system = rc.loads(PLANT)
    assert rc.loads(rc.dumps(system, "xml")) == system


def test_saving_says_what_is_lost(tmp_path):
    bridge = rc.load_sample("bridge")
    with pytest.warns(UserWarning, match="A fault tree cannot hold the network's nodes and edges"):
        rc.save(bridge, tmp_path / "bridge.xml")
    assert rc.load(tmp_path / "bridge.xml") == rc.fault_tree(bridge)
    assert rc.losses(rc.from_cuts("{a}", p=0.9), "xml") == ["the cuts as written"]


@pytest.mark.parametrize(
    ("old", "new", "note"),
    [
        (b'<float value="0.2" />', b'<float value="0.4" />', 'of "pump 1" has changed'),
        (b'<float value="48.0" />', b'<float value="96" />', 'of "2" has changed'),
        (b'<basic-event name="power" />', b'<basic-event name="valve" />', "as plain gates"),
        (b'<basic-event name="valve" />', b'<basic-event name="_2" />', "as plain gates"),
        (b'"fails": ["pump 1", ', b'"fails": ["valve", ', "as plain gates"),
        (b'"kind": "atleast"', b'"kind": "or"', "as plain gates"),
        (b'"name": "pump 1"', b'"name": "valve"', "as plain gates"),
        (b'"mttr": 25.0', b'"mttr": [25]', 'of "pump 1" has changed'),
    ],
)
def test_an_edit_by_another_program_beats_the_attributes(old, new, note):
    content = rc.dumps(WITH_EXTRAS, "xml")
    assert old in content
    edited = content.replace(old, new, 1)
    assert true_q(rc.loads(edited)) == close(true_q(rc.loads(as_others_read(edited))))
    assert note in notes_of(edited)


def test_an_edited_time_comes_back_in_the_systems_unit():
    edited = rc.dumps(WITH_EXTRAS, "xml").replace(b'"48.0"', b'"96"')
    part = rc.loads(edited).components["2"]
    assert (part.mission_time, part.p) == (close(4), close(math.exp(-2)))


def test_an_event_that_was_renamed_or_relabelled_stays_so():
    content = rc.dumps(WITH_EXTRAS, "xml").replace(b'"no_flow"', b'"dry"')
    tree = rc.loads(content.replace(b">Two lines<", b">New<")).structure
    assert (tree.top, tree.gates["both"].label) == ("dry", "New")
