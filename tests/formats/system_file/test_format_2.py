import json
import math

import pytest
from hypothesis import given

import reliacore as rc
from tests.systems import close, systems

# Every feature that format 2 adds. Users have such files: this one must open for ever, as it is.
FORMAT_2 = """{
  "format": 2, "name": "Tank", "time_unit": "day",
  "components": {
    "pump": {"lifetime": {"distribution": "gamma", "shape": 2, "scale": 45}, "mttr": 10},
    "valve": {"lifetime": {"distribution": "exponential", "rate": 0.01}, "mission_time": 30},
    "gauge": {"q": 0.5, "lifetime": {"distribution": "exponential", "rate": 1}, "mttr": 2},
    "frost": {"p": 0.8, "label": "A hard frost"}
  },
  "top": "dry",
  "gates": {
    "dry": {"kind": "atleast", "k": 2, "inputs": ["feed", "both", "closed"], "label": "Runs dry"},
    "feed": {"kind": "or", "inputs": ["pump", "valve"]},
    "both": {"kind": "and", "inputs": ["feed", "gauge", "open"]},
    "open": {"kind": "true"},
    "closed": {"kind": "false", "label": "Shut for repairs"}
  },
  "common_causes": {"frost": ["pump"]}
}"""
Q_OF_FORMAT_2 = 0.5 * (1 - 0.9 * 0.8 * math.exp(-0.3))


def test_format_2_opens_whole():
    system = rc.loads(FORMAT_2)
    assert rc.unreliability(system) == close(Q_OF_FORMAT_2)
    assert json.loads(rc.dumps(system)) == json.loads(FORMAT_2)


@given(systems())
def test_only_what_is_new_makes_a_file_format_2(system):
    def format_of(system):
        assert rc.loads(rc.dumps(system)) == system
        return json.loads(rc.dumps(system))["format"]

    def with_first(**changes):
        first, *others = system.components.values()
        return system.replace(components=[first.replace(**changes), *others])

    law, old = rc.Lifetime("exponential", rate=1), 1 + isinstance(system.structure, rc.FaultTree)
    assert format_of(system) == format_of(with_first(lifetime=law, type="t")) == old
    assert format_of(system.replace(time_unit="hour")) == format_of(with_first(label="x")) == 2
    assert format_of(with_first(lifetime=law, mttr=1, p=None)) == 2
    assert format_of(with_first(lifetime=law, mission_time=1)) == 2


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"format": 2', '"format": 1', 'The key "top" is new in format 2'),
        ('"mttr": 10', '"mttr": -10', 'Component "pump": mttr must be a number above 0, not -10'),
        ('"mttr": 10', '"mtr": 10', '"pump": the key "mtr" is unknown. Did you mean "mttr"'),
        ('"day"', '"days"', 'time_unit must be one of .* Did you mean "day"'),
        ('"top": "dry",', "", 'needs "gates", and "top"'),
        ('"k": 2', '"k": 4', 'Gate "dry": k must be a whole number from 1 to 3'),
        ('"kind": "or"', '"kind": "xor"', 'Gate "feed": The kind of a gate is one of'),
        ('"kind": "or"', '"kind": ["or"]', 'Gate "feed": The kind of a gate is one of'),
        ('"kind": "or", ', "", '"gates" → "feed": the key "kind" is missing'),
        ('"pump", "valve"', '"pump", "valv"', 'Gate "feed" names "valv".*Did you mean "valve"'),
        ('"pump", "valve"', '"pump", "both"', 'cycle: "feed" → "both" → "feed"'),
    ],
)
def test_a_fault_is_named_with_its_place(old, new, message):
    assert old in FORMAT_2
    with pytest.raises(rc.InvalidSystemError, match=message):
        rc.loads(FORMAT_2.replace(old, new))
