import math

import numpy as np
import pytest
from scipy.linalg import expm

import reliacore as rc
from tests.formats.open_psa.scram import EXAMPLES, need_scram, scram_q, scram_qs
from tests.formats.open_psa.trees import (
    PLANT,
    TIME,
    TWO_TOPS,
    event,
    gate,
    model,
    of,
    one_event,
    parameter,
    tag,
    uses,
)
from tests.formats.reading import notes_of
from tests.systems import close

AB = (event("a", 0.1), event("b", 0.2))


def q_of(content, **options):
    return rc.unreliability(rc.preview(content, **options).complete(has_default="p" in options))


def test_a_tree_with_a_bit_of_everything():
    system = rc.loads(PLANT)
    assert (system.name, system.description, system.time_unit) == (
        "Plant",
        "No cooling water",
        "hour",
    )
    assert system.structure == rc.FaultTree(
        "dry",
        {
            "dry": rc.Gate("or", ["pumps", "dry-and1", "dry-atleast2"], label="Nothing flows"),
            "dry-and1": rc.Gate("and", ["winter", "ice"]),
            "dry-atleast2": rc.Gate(
                "atleast", ["Plant.Left.valve", "Plant.Right.valve", "stuck"], k=2
            ),
            "pumps": rc.Gate("and", ["A", "B"]),
            "stuck": rc.Gate("or", ["motor"]),
            "winter": rc.Gate("true"),
        },
    )
    assert system.components["motor"] == rc.Component(
        "motor",
        lifetime=rc.Lifetime("exponential", rate=2e-5),
        mission_time=8760,
        label="The motor burns out",
    )
    assert system.common_causes == {"flood": ("A", "B")}
    motor = 1 - math.exp(-2e-5 * 8760)
    vote = 0.1 * 0.2 + motor * (0.1 * 0.8 + 0.9 * 0.2)
    assert rc.reliability(system) == close(0.95 * (1 - 0.2**2) * 0.99 * (1 - vote))


def test_scram_agrees_on_that_tree():
    assert q_of(PLANT) == scram_q(PLANT, flags=["--ccf", "true"])
    flags = ["--ccf", "true", "--mission-time", "123"]
    assert q_of(PLANT, mission_time=123) == scram_q(PLANT, flags=flags)


@pytest.mark.parametrize(
    "names",
    [
        "BSCU/BSCU",
        "Baobab/baobab1 Baobab/baobab1-basic-events",
        "Baobab/baobab2 Baobab/baobab2-basic-events",
        "Chinese/chinese Chinese/mixed_mcs_prob",
        "EventTrees/gas_leak/gas_leak_reactive",
        "HIPPS/HIPPS",
        "Lift/lift",
        "SmallTree/SmallTree",
        "Theatre/theatre",
        "ThreeMotor/three_motor ThreeMotor/event_tree",
        "TwoTrain/common_cause",
        "ne574/ne574",
    ],
)
def test_the_examples_of_scram(names):
    need_scram()
    if not EXAMPLES.is_dir():
        pytest.skip("This SCRAM came without its examples")
    first, *more = ((EXAMPLES / f"{name}.xml").read_bytes() for name in names.split())
    expected, nodes = scram_qs(first, *more, flags=["--ccf", "true"]), next(iter(more), None)
    tops = rc.preview(first, nodes=nodes).tops
    assert tops
    for top in tops:
        assert q_of(first, nodes=nodes, top=top) == pytest.approx(expected[top], rel=6e-6)


def test_several_top_gates_need_a_choice(tmp_path):
    found = rc.preview(TWO_TOPS)
    assert (found.system, found.tops) == (None, ("either", "both"))
    (path := tmp_path / "tree.xml").write_text(TWO_TOPS)
    with pytest.raises(rc.InvalidSystemError, match=r'2 top gates: "either", "both".*top="either"'):
        rc.load(path)
    with pytest.warns(UserWarning) as caught:
        system = rc.load(path, top="either", mission_time=100)
    assert 'is left out: "both", "c"' in " ".join(str(each.message) for each in caught)
    assert rc.reliability(system) == close(0.5 * math.exp(-0.01))
    with pytest.raises(rc.InvalidSystemError, match=r'no gate "bot". Did you mean "both"'):
        rc.load(path, top="bot")


def test_any_gate_can_be_the_top_event():
    assert q_of(PLANT, top="pumps") == close(0.05 + 0.95 * 0.2**2)
    assert rc.preview(PLANT, top="Plant.Right.stuck").system.structure.top == "stuck"


def test_p_fills_only_what_is_missing():
    found = rc.preview(TWO_TOPS, top="both")
    assert found.lacking == ("c",)
    with pytest.raises(rc.InvalidSystemError, match='no reliability for "c"'):
        found.complete(has_default=False)
    assert q_of(TWO_TOPS, top="both", p=0.75) == close(0.25 * -math.expm1(-0.876))


def test_the_mission_time_is_never_assumed_in_silence():
    assert "taken as 8,760 hours" in notes_of(PLANT)
    assert "8,760" not in notes_of(PLANT, mission_time=10)
    assert rc.preview(PLANT, mission_time=10).mission_time == 10
    fixed = one_event(tag("exponential", 0.5, 2))
    assert rc.preview(fixed).mission_time is None
    assert "has no effect" in notes_of(fixed, mission_time=10)
    assert "No unit of time is stated" in notes_of(fixed)


@pytest.mark.parametrize(
    ("rate_unit", "time_unit", "hazard", "unit", "note"),
    [
        ("hours-1", "hours", 0.006, "hour", ""),
        ("years-1", "years", 0.006, "year", ""),
        ("years-1", "float", 0.006, "year", "taken in years too"),
        ("years-1", "hours", 0.006 / 8760, "hour", "converted to hours"),
        ("hours-1", "years", 0.006 * 8760, "hour", "converted to hours"),
        ("fit", "hours", 0.006e-9, "hour", "converted to hours"),
    ],
)
def test_units(rate_unit, time_unit, hazard, unit, note):
    content = one_event(
        tag("exponential", of("r"), of("t")),
        parameter("r", of("r0")),
        parameter("r0", 0.002, unit=rate_unit),
        parameter("t", 3, unit=time_unit),
    )
    system = rc.loads(content)
    assert (rc.reliability(system), system.time_unit) == (close(math.exp(-hazard)), unit)
    assert rc.unreliability(system) == close(-math.expm1(-hazard))
    assert note in notes_of(content) if note else not notes_of(content)


def test_years_beside_hours_share_one_unit():
    system = rc.loads(
        model(
            gate("top", tag("or", uses("a", "b"))),
            event("a", tag("exponential", of("r"), '<system-mission-time unit="years"/>')),
            event("b", tag("exponential", 1e-5, TIME)),
            parameter("r", 0.5, unit="years-1"),
        )
    )
    a = system.components["a"]
    assert (system.time_unit, a.mission_time, a.lifetime.mean) == ("hour", 8760, close(2 * 8760))


def test_arithmetic_on_years_is_reported():
    content = one_event(tag("mul", of("r"), 0.5), parameter("r", 0.5, unit="years-1"))
    assert q_of(content) == 0.25
    assert "as they stand" in notes_of(content)


EXPRESSIONS = [
    (tag("sub", 1, tag("exp", tag("mul", tag("neg", 1e-4), TIME))), 1 - math.exp(-0.876)),
    (tag("div", tag("add", 1, 2, 3), 4, 5), 0.3),
    (tag("mean", tag("min", 0.3, 0.1), tag("max", 0.2, 0.5)), 0.3),
    (tag("pow", tag("div", "<pi/>", 4), tag("mod", 7, 5)), (math.pi / 4) ** 2),
    (tag("ite", tag("and", tag("lt", 1, 2), '<bool value="true"/>'), 0.1, 0.2), 0.1),
    (
        tag("switch", tag("case", tag("df", 1, 1), 0.1), tag("case", tag("geq", 1, 1), 0.2), 0.3),
        0.2,
    ),
    (tag("uniform-deviate", 0.1, 0.3), 0.2),
    (tag("normal-deviate", 0.3, 0.01), 0.3),
    (tag("lognormal-deviate", 0.01, 3, 0.95), 0.01),
    (tag("lognormal-deviate", -5, 0.5), math.exp(-4.875)),
    (tag("gamma-deviate", 2, 0.01), 0.02),
    (tag("beta-deviate", 2, 38), 0.05),
    (tag("exponential", 0, TIME), 0),
    (tag("Weibull", 100, 2, 0, 50), 1 - math.exp(-0.25)),
    (tag("Weibull", 100, 2, 20, 50), 1 - math.exp(-0.09)),
    (tag("Weibull", 100, 2, 60, 50), 0),
    (tag("GLM", 0.1, 0.2, 0.3, 2), 0.4 - 0.3 * math.exp(-1)),
    (tag("GLM", 0, 0.2, 0.3, 2), 0.4 - 0.4 * math.exp(-1)),
    (tag("periodic-test", 0.01, 30, 10, 75), 1 - math.exp(-0.05)),
    (tag("periodic-test", 0.01, 30, 10, 70), 1 - math.exp(-0.3)),
    (tag("periodic-test", 0.01, 30, 10, 7), 1 - math.exp(-0.07)),
]


@pytest.mark.parametrize(("expression", "q"), EXPRESSIONS)
def test_expressions(expression, q):
    assert q_of(one_event(expression)) == close(q)


@pytest.mark.parametrize("expression", [each for each, _ in EXPRESSIONS])
def test_scram_agrees_on_expressions(expression):
    assert q_of(one_event(expression)) == scram_q(one_event(expression))


@pytest.mark.parametrize(("rate", "repair"), [(0.01, 0.05), (0.02, 0.02), (0.05, 0.001)])
@pytest.mark.parametrize("time", [25, 107])
def test_tests_with_repair_follow_their_markov_chain(rate, repair, time):
    rates = np.array([[-rate, rate, 0], [0, 0, 0], [repair, 0, -repair]])  # up, failed, in repair
    state, tests = np.array([1.0, 0, 0]), [0, *range(10, time, 30), time]
    for span in np.diff(tests):
        state = np.array([state[0], 0, state[1] + state[2]]) @ expm(rates * span)
    content = one_event(tag("periodic-test", rate, repair, 30, 10, time))
    assert q_of(content) == close(1 - state[0], 10)


def test_laws_keep_their_lifetimes():
    weibull = rc.loads(one_event(tag("Weibull", 100, 2, 0, 50))).components["a"]
    assert (weibull.lifetime, weibull.basis) == (
        rc.Lifetime("weibull", shape=2, scale=100),
        "mission",
    )
    repaired = rc.loads(one_event(tag("GLM", 0, 0.2, 0.5, 2))).components["a"]
    assert (repaired.lifetime.mean, repaired.mttr, repaired.basis) == (5, 2, "probability")
    assert rc.loads(one_event(tag("GLM", 0, 0.2, 0, 2))).components["a"].mission_time == 2
    assert q_of(one_event(tag("GLM", 0, 0, 0, 2))) == 0


@pytest.mark.parametrize(
    ("formula", "q"),
    [
        (uses("a"), 0.1),
        (tag("and", uses("a")), 0.1),
        (tag("atleast", uses("a", "b"), min=1), 0.28),
        (tag("atleast", uses("a", "b"), min=2), 0.02),
        (tag("atleast", uses("a", "a", "b"), min=2), 0.1),
        (tag("cardinality", uses("a", "b"), min=1, max=2), 0.28),
        (tag("or", uses("a", "off")), 0.1),
        (tag("and", uses("a"), '<constant value="1"/>'), 0.1),
        ('<constant value="true"/>', 1),
        (uses("off", kind="house-event"), 0),
    ],
)
def test_formulas(formula, q):
    assert q_of(model(gate("top", formula), *AB, '<define-house-event name="off"/>')) == close(q)


def test_a_top_event_that_house_events_settle_gets_a_warning():
    assert "bring about" in rc.preview(model(gate("top", '<constant value="true"/>'))).warning
    assert "rule out" in rc.preview(model(gate("top", '<constant value="false"/>'))).warning
    assert "h is exactly 0" in rc.preview(one_event(1)).warning
    assert rc.preview(PLANT).warning == ""


def test_a_made_up_name_takes_none_of_the_files():
    inner = tag("and", uses("top-and1", "always"), '<constant value="true"/>')
    content = model(gate("top", tag("or", inner)), event("top-and1", 0.1), event("always", 0.2))
    assert q_of(content) == close(0.02)


def test_a_private_event_hides_a_public_one_only_in_its_container():
    content = model(
        gate("top", tag("and", uses("a", "C.inner"))),
        event("a", 0.1),
        '<define-component name="C" role="private">',
        gate("inner", tag("and", uses("a", "shown"))),
        event("a", 0.2),
        '<define-basic-event name="shown" role="public"><float value="0.5"/></define-basic-event>',
        "</define-component>",
    )
    assert list(rc.loads(content).components) == ["a", "T.C.a", "shown"]
    assert q_of(content) == close(0.01)
    assert q_of(content) == scram_q(content)


def test_members_of_a_group_may_be_declared_or_unused():
    members = tag("members", uses("a", "b", "c", kind="basic-event"))
    group = f'<define-CCF-group name="a" model="beta-factor">{members}'
    group += tag("factors", tag("factor", 0.1)) + tag("distribution", 0.5) + "</define-CCF-group>"
    system = rc.loads(
        model(gate("top", tag("and", uses("a", "b"))), event("a", "<label>A</label>"), group)
    )
    assert (system.common_causes, system.components["a"].label) == ({"a (2)": ("a", "b")}, "A")
    assert rc.unreliability(system) == close(0.05 + 0.95 * 0.45**2)


def test_what_cannot_change_q_is_ignored_with_a_note():
    other = gate("other", tag("not", uses("a")))
    content = model(gate("top", uses("a")), other, *AB).replace(
        "</opsa-mef>", '<define-event-tree name="E"><anything/></define-event-tree></opsa-mef>'
    )
    assert q_of(content, top="top") == close(0.1)
    assert '"other", "b". Ignored: event trees.' in notes_of(content, top="top")


def test_long_chains_need_no_recursion():
    gates = [gate(f"g{at}", uses(f"g{at + 1}")) for at in range(3000)]
    chain = [parameter(f"p{at}", of(f"p{at + 1}")) for at in range(3000)]
    system = rc.loads(model(*gates, event("g3000", of("p0")), *chain, parameter("p3000", 0.25)))
    assert (len(system.structure.gates), system.components["g3000"].q) == (3000, 0.25)


@pytest.mark.parametrize(
    "content",
    [
        PLANT.encode("utf-16"),
        "\ufeff\n" + PLANT.replace("\n", "\r\n"),
        PLANT.replace("<opsa-mef>", '<!--\np edge 3 4\n--><opsa-mef xmlns="urn:mef">'),
        PLANT.replace("DOCTYPE opsa-mef", 'DOCTYPE opsa-mef SYSTEM "no-such.dtd"'),
    ],
)
def test_the_same_tree_in_another_dress(content):
    assert rc.preview(content, name="tree.txt").system == rc.loads(PLANT)


def test_a_beta_group_with_a_rate_keeps_lifetimes_beside_its_probabilities():
    law = f'<exponential><float value="1e-5"/>{TIME}</exponential>'
    system = rc.loads(PLANT.replace('<float value="0.25"/>', law))
    member, cause, q = system.components["A"], system.components["flood"], -math.expm1(-0.0876)
    assert [member.q, cause.q] == close([0.8 * q, 0.2 * q])
    assert [member.lifetime.mean, cause.lifetime.mean] == close([1 / 0.8e-5, 1 / 0.2e-5])
    assert rc.loads(rc.dumps(system, "xml")) == system
