from fractions import Fraction

import pytest

import reliacore as rc
from dashboard.pages.bounds_and_dependence.typed_law import read, ready_laws, scaled

FORMULAS = ["series(a, b)", "parallel(a, b, c, d)", "at_least(2, a, b, c)"]
FORMULAS += ["series(a, parallel(b, c))", "parallel(series(a, b), series(c, d))"]
FORMULAS += ["at_least(3, a, a, b, c, d)", "series(parallel(a, b), parallel(b, c), parallel(c, d))"]


@pytest.mark.parametrize("q", [0.123456789, 1e-7])
@pytest.mark.parametrize("formula", FORMULAS)
def test_each_ready_law_is_what_its_name_says(formula, q):
    system = rc.from_formula(formula, q=q)
    found = {name: rc.joint_law(system, read(law)) for name, law in ready_laws(system).items()}
    assert [each.is_associated for each in found.values()] == [True, True, False]
    assert found["Independent"].unreliability == pytest.approx(rc.unreliability(system), 1e-9, 0)
    assert found["A common cause"].reliability == pytest.approx(0.9 * rc.reliability(system))
    assert not found["Not associated"].bounds.holds[["l1", "l2", "u1", "u2"]].all()


def test_entries_as_people_type_them():
    typed = {"11": " 1 / 3", "10": "0,25", "01": "5 %", "00": ""}
    assert read(typed) == {"11": Fraction(1, 3), "10": 0.25, "01": 0.05, "00": 0}
    assert scaled({"1": "0,3", "0": "1/10"}) == {"1": "0.75", "0": "0.25"}


@pytest.mark.parametrize("entry", ["1/0", "0/0", "3/2", "-0.1", "1.5", "half", "1e9999"])
def test_a_bad_entry_is_named_with_its_state(entry):
    with pytest.raises(rc.InvalidSystemError, match=r"State 1 0: .* is not a probability"):
        read({"10": entry})
