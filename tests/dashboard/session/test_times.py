import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reliacore as rc
from dashboard.session import times
from dashboard.session.entries import SECONDS_IN, parse_time
from dashboard.ui import numbers
from reliacore import time_units
from tests.systems import close, systems

SHOP, BRIDGE = rc.load_sample("web_shop"), rc.load_sample("bridge")


def typed(system, names, **entries):
    for field, entry in entries.items():
        system = times.with_time(system, names, field, entry, "Here")
    return system


def test_the_units_are_the_library_s():
    assert SECONDS_IN == time_units.SECONDS_IN


@pytest.mark.parametrize(
    ("text", "is_rate", "read"),
    [
        ("8", False, (8, None)),
        (" 1,5 Days ", False, (1.5, "day")),
        ("90min", False, (90, "minute")),
        ("1e3 h", False, (1000, "hour")),
        ("2/year", True, (2, "year")),
        ("2 a month", True, (2, "month")),
        ("1e-6 per hour", True, (1e-6, "hour")),
        ("50 FIT", True, (5e-8, "hour")),
        ("3 per million hours", True, (3e-6, "hour")),
        ("3 FPMH", True, (3e-6, "hour")),
        ("1.5 million hours", False, (1.5e6, "hour")),
    ],
)
def test_times_and_rates_are_read_with_their_units(text, is_rate, read):
    assert parse_time(text, "Here", is_rate=is_rate) == read


@pytest.mark.parametrize(
    ("field", "entry", "message"),
    [
        ("rate", "−0.1", "Here must be a number above 0"),
        ("mttr", "0 h", "above 0"),
        ("mttf", "1e999", "above 0"),
        ("mttf", "nan", "is not a time"),
        ("mttr", "3 m", "is not a time"),
        ("mttr", "2/year", "is not a time"),
        ("rate", "3 days", "is not a rate"),
        ("rate", "2/", "is not a rate"),
        ("mttf", "10,000 h", "two ways"),
        ("mttf", "1.2.3", "not a number"),
    ],
)
def test_an_entry_that_leaves_doubt_is_refused(field, entry, message):
    with pytest.raises(rc.InvalidSystemError, match=message):
        typed(SHOP, ["uplink"], **{field: entry})


def test_entries_are_converted_and_p_follows_the_last_way_given():
    system = typed(SHOP.with_probabilities(p=0.5), ["uplink"], mttf="9 days", mttr="1 d")
    link = system.components["uplink"]
    assert (link.mttr, link.p, system.components["database"].p) == (24, close(0.9), 0.5)
    system = typed(system, ["uplink"], rate="2/year", mission_time="3 months")
    link = system.components["uplink"]
    assert (link.mttr, link.mission_time, link.p) == (None, 2190, close(math.exp(-0.5)))
    assert typed(system, ["uplink"], rate="").components["uplink"] == rc.Component(
        "uplink", q=link.q
    )


def test_a_unit_is_taken_from_the_first_entry_but_never_lent_to_earlier_times():
    assert typed(BRIDGE, "12", mttf="2 weeks").time_unit == "week"
    with pytest.raises(rc.InvalidSystemError, match="Choose their unit of time first"):
        typed(BRIDGE, "12", mttf="100", mttr="3 days")
    with pytest.raises(rc.InvalidSystemError, match='give "1" its MTTF first'):
        typed(BRIDGE, "12", mttr="3")


def test_a_new_mean_keeps_the_shape_of_the_law():
    law = (
        typed(rc.load_sample("cooling_water"), ["pump A"], mttf="50").components["pump A"].lifetime
    )
    assert (law.mean, law.parameters["shape"]) == (close(50), 1.8)


@pytest.mark.parametrize("unit", SECONDS_IN)
def test_another_unit_converts_every_time_and_the_first_only_names_them(unit):
    plant = times.with_repair(rc.load_sample("cooling_water"))
    plant = typed(plant, ["mains power"], mission_time="100")
    hourly = times.with_unit(plant, "hour")
    assert hourly.components == plant.components
    other = times.with_unit(hourly, unit)
    for old, new in zip(hourly.components.values(), other.components.values(), strict=True):
        assert (new.q, new.lifetime.mean * SECONDS_IN[unit]) == close(
            (old.q, old.lifetime.mean * 3600)
        )
    assert times.with_unit(times.with_unit(SHOP, unit), "hour") == SHOP


@settings(max_examples=40)
@given(systems(), st.booleans())
def test_one_click_gives_any_system_the_availability_h(system, has_lifetimes):
    system = rc.with_exponential_lifetimes(system) if has_lifetimes else system
    repaired = times.with_repair(system)
    assert times.lacking_repair(repaired) == times.out_of_step(repaired) == []
    assert rc.availability(repaired).availability == pytest.approx(
        rc.reliability(system), abs=1e-10
    )


def test_a_dragged_p_is_noticed_and_can_follow_the_times_again():
    dragged = SHOP.with_probabilities(p={"uplink": 0.9, "database": SHOP.components["database"].p})
    assert times.out_of_step(dragged) == ["uplink"]
    assert times.with_p_from_times(dragged) == SHOP


@pytest.mark.parametrize(
    ("length", "unit", "text"),
    [
        (932.1, "hour", "38.84 days"),
        (0.01, "day", "14.4 minutes"),
        (1, "second", "1 second"),
        (36, "month", "3 years"),
        (2.5, None, "2.5 time units"),
        (math.inf, "hour", "∞"),
        (0, "hour", "0"),
        (math.nan, "hour", "–"),
    ],
)
def test_a_time_is_shown_in_a_handy_unit(length, unit, text):
    assert numbers.handy_time(length, unit) == text
