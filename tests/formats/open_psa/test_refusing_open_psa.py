import re

import pytest

import reliacore as rc
from tests.formats.open_psa.trees import (
    PLANT,
    TIME,
    event,
    gate,
    model,
    of,
    one_event,
    parameter,
    tag,
    uses,
)

AB = (event("a", 0.1), event("b", 0.2))


def top(formula, *more):
    return model(gate("top", formula), *AB, *more)


def refusal(content, **options):
    with pytest.raises(rc.InvalidSystemError) as caught:
        rc.preview(content, **options)
    return str(caught.value)


@pytest.mark.parametrize("kind", ["not", "xor", "nand", "nor", "iff", "imply", "cardinality"])
def test_a_tree_that_is_not_coherent(kind):
    inner = gate("g", tag("or", uses("a"), "\n", tag(kind, uses("b"))))
    assert refusal(top(uses("g"), inner)).startswith(f'Line 6: Gate "g" uses {kind.upper()},')


FAULTS = [
    (top(tag("pand", uses("a", "b"))), 'Line 2: Gate "top" uses <pand>'),
    (top(tag("or")), 'Line 2: Gate "top" has <or> with no inputs'),
    (top(uses("a", "b")), 'Line 2: Gate "top" needs one formula, and has 2'),
    (top(tag("atleast", uses("a", "b"), min=3)), 'Line 2: .* from 1 to 2, .* not "3"'),
    (top(tag("atleast", uses("a", "b"))), "Line 2: .* min must be"),
    (top(uses("top")), 'Line 2: Gate "top" is its own input'),
    (top(uses("g"), gate("g", tag("or", tag("and", uses("g"))))), 'Line 5: Gate "g" is its own'),
    (top(uses("a"), gate("g", uses("h")), gate("h", uses("g"))), 'Line 5: .* "g" → "h" → "g"'),
    (top(uses("aa")), 'Line 2: .* event "aa", which is not defined. Did you mean "a"'),
    (top(uses("z", kind="basic-event")), 'Line 2: .* basic event "z", which is not defined'),
    (
        top(uses("a", kind="gate")),
        'Line 2: .* gate "a", but that is a basic event. See also line 3',
    ),
    (top("<event/>"), "Line 2: <event> has no name"),
    (top(uses("a"), gate("a", uses("b"))), 'Line 5: Gate "a" is defined twice. See also line 3'),
    (top('<constant value="yes"/>'), 'Line 2: Gate "top" has the value "yes"'),
    (top(uses("a"), "<define-gait/>"), "Line 5: <define-gait> is not supported"),
    (top(uses("a"), '<define-substitution name="s"/>'), 'Line 5: Substitutions .* "s"'),
    (top(uses("a"), '<define-alignment name="m"/>'), 'Line 5: Missions with phases .* "m"'),
    (top(uses("a"), '<include file="more.xml"/>'), 'Line 5: The file includes "more.xml"'),
    (top(uses("a"), '<x:include xmlns:x="urn:x" href="b.xml"/>'), 'Line 5: .* includes "b.xml"'),
    (model(*AB), "defines no gate"),
    (one_event(1.5), 'Line 3: Basic event "a": the probability must be from 0 to 1, not 1.5'),
    (one_event(-1e-9), "Line 3: .* not -1e-09"),
    *(
        (one_event(f'<float value="{text}"/>'), "Line 3: .* no number")
        for text in ("NaN", "1e999", "0,1", "0_1", "")
    ),
    (one_event(tag("exponential", -1, TIME)), "Line 3: .* failure rate must be 0 or more, not -1"),
    (one_event(tag("exponential", -1, -1)), "Line 3: .* failure rate must be 0 or more"),
    (one_event(tag("exponential", 1, -1)), "Line 3: .* time must be 0 or more"),
    (one_event(tag("exponential", 1)), "Line 3: .* <exponential> with 1 argument"),
    (one_event(tag("Weibull", 0, 1, 0, 1)), "Line 3: .* scale must be above 0"),
    (one_event(tag("periodic-test", *[1] * 11)), "Line 3: .* with 11 arguments is not supported"),
    (one_event(tag("histogram", 0, tag("bin", 1, 0.5))), "Line 3: .* <histogram>, which is not"),
    (one_event(tag("div", 1, 0)), "Line 3: .* <div> of 1, 0 gives no number"),
    (one_event(tag("pow", -1, 0.5)), "Line 3: .* gives no number"),
    (one_event(tag("uniform-deviate", 0.3, 0.1)), "Line 3: .* gives no number"),
    (one_event(tag("gamma-deviate", -1, -0.1)), "Line 3: .* gives no number"),
    (one_event('<extern-function name="f"/>'), "Line 3: .* <extern-function>, which is not"),
    (one_event(of("x")), 'Line 3: .* parameter "x", which is not defined'),
    (
        one_event(of("x"), parameter("x", of("y")), parameter("y", of("x"))),
        'Line 4: .* "x" → "y" → "x"',
    ),
    (one_event(of("x"), parameter("x", 0.1), parameter("x", 0.1)), "Line 5: .* defined twice"),
    (one_event(of("x"), parameter("x", 0.1, unit="days")), 'Line 4: .* the unit "days"'),
    (
        one_event(tag("exponential", of("x"), 1), parameter("x", 1, unit="hours")),
        "cannot be in hours",
    ),
    (
        one_event('<parameter name="x" unit="years"/>', parameter("x", 1, unit="hours")),
        "in hours for one in years",
    ),
    (PLANT.replace("beta-factor", "MGL"), 'Line 33: CCF group "flood" has the model "MGL"'),
    (
        PLANT.replace('2"><float value="0.2', '2"><float value="2'),
        "Line 36: .* beta factor must be",
    ),
    (
        PLANT.replace('name="ice"><float', 'name="A"><float'),
        'Line 34: Basic event "A" is defined twice',
    ),
    (
        PLANT.replace("Right.stuck", "stuck"),
        'Line 16: .* private. From here it is called "Plant.Right.stuck"',
    ),
    (PLANT.replace("</or>", ""), "broken at line 19"),
]


@pytest.mark.parametrize(("content", "message"), FAULTS, ids=[each for _, each in FAULTS])
def test_a_fault_is_named_with_its_line(content, message):
    assert re.search(message, refusal(content, p=0.9))


def test_a_fault_in_a_second_file():
    data = "<opsa-mef><model-data>\n" + event("a", 2) + "</model-data></opsa-mef>"
    tree = model(gate("top", uses("a")))
    assert refusal(tree, nodes=data).startswith("Line 2 of the second file: ")
    assert refusal(tree, nodes=data[:-3]).startswith("The second file: The XML is broken")
    assert "must be in Open-PSA too" in refusal(tree, nodes="id,p\na,0.5")


def test_the_limits_on_xml():
    entity = PLANT.replace("opsa-mef>", 'opsa-mef [<!ENTITY e SYSTEM "more.xml">]>', 1)
    assert "declares entities" in refusal(entity)
    default = PLANT.replace("opsa-mef>", 'opsa-mef [<!ATTLIST or a CDATA "long">]>', 1)
    assert "declares attributes" in refusal(default)
    assert rc.loads(top("<or>" * 96 + uses("a") + "</or>" * 96))
    for depth in (97, 50_000):
        assert "100 levels" in refusal(top("<or>" * depth + uses("a") + "</or>" * depth))
    assert "1,000,000 elements" in refusal(top("<a/>" * 1_000_000))
    assert "1,000 characters" in refusal(top(uses("a"), event("x" * 1001)))
    assert "20 MB" in refusal(PLANT + " " * 20_000_000)


@pytest.mark.slow
def test_the_limits_on_gates_and_components():
    assert "100,000 gates" in refusal(top(tag("or", tag("or", uses("a")) * 100_001)))
    names = [f"e{at}" for at in range(50_001)]
    assert "50,000" in refusal(model(gate("top", tag("or", uses(*names))), *map(event, names)))


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (PLANT, {"mission_time": 0}, "hours above 0"),
        (PLANT, {"mission_time": "a year"}, "hours above 0"),
        (PLANT, {"top": 1}, "name of a gate"),
        (PLANT, {"top": "ice"}, 'no gate "ice". Its top gates: "dry"'),
        (PLANT, {"terminals": ["s", "t"]}, "no terminals"),
        ("from,to,p\ns,t,0.9", {"top": "g"}, "Only an Open-PSA file"),
    ],
    ids=range(6),
)
def test_arguments_that_do_not_fit(content, options, message):
    assert message in refusal(content, **options)
