import math

import pytest

import reliacore as rc
from dashboard.pages.what_if.improving.costs import with_entry


@pytest.mark.parametrize(
    ("entry", "cost"), [("2", 2), (" 0,25 ", 0.25), ("1e3", 1000), ("None", math.inf), ("", None)]
)
def test_a_cost_is_read_as_people_type_it(entry, cost):
    costs = with_entry({"a": 5, "b": 7}, "a", "a", entry)
    assert costs.get("a") == cost and costs["b"] == 7


@pytest.mark.parametrize("entry", ["-1", "−1", "0", "nan", "dear", "1,000"])
def test_a_bad_cost_is_refused_by_the_row_s_name(entry):
    with pytest.raises(rc.InvalidSystemError, match='The cost for "s – t"'):
        with_entry({}, "e1", "s – t", entry)
