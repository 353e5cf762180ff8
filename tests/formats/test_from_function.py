import math
import re
from itertools import product
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reliacore as rc
from reliacore.formats import truth_table
from reliacore.sampling.estimators import METHODS
from tests.enumeration import Enumeration, structure_works, subsets
from tests.systems import close, formula_texts, systems


def assert_same_function(system, phi, names):
    assert list(system.components) == list(names)
    for state in subsets(names):
        assert structure_works(system.structure, set(state)) == bool(phi(state))
    assert rc.loads(rc.dumps(system)) == system


@pytest.mark.parametrize("few_sets", [0, 100])  # With 0, every function becomes a formula.
@settings(max_examples=60)
@given(original=systems())
def test_any_system_comes_back_from_its_function(few_sets, original):
    works, names = Enumeration(original).works, list(original.components)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(truth_table, "_FEW_SETS", few_sets)
        system = rc.from_function(
            works.get, names, q={name: each.q for name, each in original.components.items()}
        )
    assert_same_function(system, works.get, names)
    assert rc.unreliability(system) == close(rc.unreliability(original), 6)


def test_of_all_functions_of_three_just_the_twenty_monotone_ones_pass():
    states, passed = subsets("abc"), 0
    for values in product([False, True], repeat=8):
        works = dict(zip(states, values, strict=True))
        try:
            system = rc.from_function(works.get, list("abc"))
        except rc.InvalidSystemError as error:
            shown = re.findall(r"\{(.*?)\}", str(error))
            fewer, more = (frozenset(re.findall(r"\w", each)) for each in shown)
            assert fewer < more and works[fewer] and not works[more]
        else:
            assert_same_function(system, works.get, "abc")
            passed += 1
    assert passed == 20


def test_one_wrong_state_among_many_is_found():
    wrong = frozenset(range(1, 14))
    with pytest.raises(rc.InvalidSystemError, match=r"fails for the working set \{1, 2, .*, 13\}"):
        rc.from_function(lambda up: len(up) > 5 and up != wrong, range(14))


@settings(max_examples=40)
@given(formula_texts(["x"]), st.randoms(use_true_random=False))
def test_a_formula_with_each_name_once_is_found_again(shape, random):
    numbers = iter(random.sample(range(99), 99))
    formula = rc.Formula(re.sub(r"\bx\b", lambda _: f"c{next(numbers)}", shape))
    if len(names := sorted(formula.names())) <= 10:
        found = rc.from_function(lambda up: structure_works(formula, up), names).structure
        assert isinstance(found, rc.Formula) and sorted(found.names()) == names


def test_the_bridge_is_its_four_paths_and_every_estimator_works_on_it():
    bridge = rc.load_sample("bridge")
    system = rc.from_function(lambda up: rc.diagnose(bridge, set("12345") - up).works, set("54321"))
    assert system.structure.text == "{1, 4}, {2, 5}, {1, 3, 5}, {2, 3, 4}"
    assert list(rc.importance(system).birnbaum) == close(list(rc.importance(bridge).birnbaum))
    for method in METHODS:
        assert rc.estimate(system, method, 50_000, 1).unreliability == pytest.approx(0.02152, 0.1)


@pytest.mark.slow
def test_ten_out_of_twenty_is_one_gate_and_not_its_184_756_paths():
    system = rc.from_function(lambda up: len(up) >= 10, range(20), q=0.3)
    assert system.structure.text.startswith("at_least(10, 0, 1, 2,")
    assert rc.minimal_paths(system).count == math.comb(20, 10)
    exact = sum(math.comb(20, k) * 0.7**k * 0.3 ** (20 - k) for k in range(10))
    assert rc.unreliability(system) == close(exact)


def test_capacities_that_must_meet_a_demand_give_a_formula_with_the_right_h():
    random = Random(1)
    capacity = {f"pump {n}": random.randint(5, 40) for n in range(13)}
    law = np.ones(1)
    for each in capacity.values():
        law = np.convolve(law, [0.25, *[0] * (each - 1), 0.75])
    system = rc.from_function(lambda up: sum(map(capacity.get, up)) >= 150, capacity, 0.75)
    assert isinstance(system.structure, rc.Formula) and rc.minimal_cuts(system).count > 100
    assert rc.unreliability(rc.loads(rc.dumps(system))) == close(law[:150].sum())


@pytest.mark.parametrize("names", [[], ["a", "b"]])
@pytest.mark.parametrize("value", [True, False, 1, 0.0, np.True_, np.int64(0)])
def test_a_constant_function(names, value):
    system = rc.loads(rc.dumps(rc.from_function(lambda up: value, names)))
    assert (rc.reliability(system), list(system.components)) == (float(value), names)


def test_irrelevant_and_awkward_names_are_kept():
    names = ['say "a", \\', "series", "spare", "3"]
    system = rc.from_function(lambda up: len(up - {"spare"}) >= 2, names, name="Mine")
    assert_same_function(system, lambda up: len(up - {"spare"}) >= 2, names)
    assert (system.name, rc.importance(system).birnbaum["spare"]) == ("Mine", 0)


@pytest.mark.parametrize(
    ("given", "q"),
    [({}, [0.1, 0.1]), ({"q": 1e-20}, [1e-20] * 2), ({"q": {1: 0.5}}, [0.5, 0.1])],
)
def test_q_takes_the_place_of_the_default_p(given, q):
    system = rc.from_function(lambda up: 1 in up, [1, 2], **given)
    assert [each.q for each in system.components.values()] == q


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((lambda up: 1 / (2 - len(up)) > 0, ["a", "b"]), r'ZeroDivisionError.* set \{"a", "b"\}'),
        ((lambda up: None, ["a"]), r"returned None for the working set \{\}"),
        ((len, ["a", "b"]), r'returned 2 for the working set \{"a", "b"\}'),
        ((lambda up: "no", ["a"]), 'returned "no"'),
        ((lambda up: math.nan, ["a"]), "returned nan"),
        ((lambda up: np.ones(2), ["a"]), "returned array"),
        ((bool, ["a", "b", "a"]), '"a" twice'),
        ((bool, [1, "1"]), '"1" twice'),
        ((bool, "abc"), "names must be a list"),
        ((bool, ["a", " "]), "Component 2 needs a name"),
        (("a and b", ["a"]), "phi must be a function"),
        ((bool, ["a"], 1.5), "p must be a number from 0 to 1"),
    ],
)
def test_what_is_wrong_is_named(arguments, words):
    with pytest.raises(rc.InvalidSystemError, match=words):
        rc.from_function(*arguments)


def test_the_limits_are_stated():
    with pytest.raises(rc.InvalidSystemError, match="not as both"):
        rc.from_function(bool, ["a"], 0.9, q=0.1)
    with pytest.raises(rc.TooLargeError, match="at most 20 components"):
        rc.from_function(lambda up: 1 / 0, range(21))
    with pytest.raises(rc.TooLargeError, match="shorter names"):
        rc.from_function(bool, ["a" * 6_000_000, "b" * 6_000_000])
