import math
import random
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reliacore as rc
from reliacore.exact.probability import Q, outcomes_of
from reliacore.model.system import logic_of, probabilities_of
from tests.enumeration import Enumeration
from tests.kernels.test_interpreter import assert_the_same_either_way
from tests.systems import close, grid, k_out_of_n, mixed_systems, systems

BRIDGE = rc.load_sample("bridge")
DODECAHEDRON = rc.load_sample("dodecahedron")


def every_choice(costs, budget):
    """In exact decimals, so that no rounding decides what fits."""
    if not costs:
        yield ()
        return
    most = 0 if costs[0] == math.inf else int(budget / Fraction(str(costs[0])))
    for count in range(most + 1):
        left = budget - count * Fraction(str(costs[0])) if count else budget
        yield from ((count, *rest) for rest in every_choice(costs[1:], left))


def brute_force(system, budget, costs=None):
    own = [(costs or {}).get(name, 1) for name in system.components]
    spares = np.array(list(every_choice(own, Fraction(str(budget)))))
    q = probabilities_of(system)[1] ** (spares + 1)
    return outcomes_of(logic_of(system), 1 - q, q)[:, Q].min()


def by_the_formula(system, spares):
    q = {name: system.components[name].q ** (count + 1) for name, count in spares.items()}
    return rc.unreliability(system.with_probabilities(q=q))


def assert_is_the_best(system, budget, costs=None):
    found = rc.best_spares(system, budget, costs)
    assert found.is_optimal and found.is_exact and found.lower_bound == found.unreliability
    assert found.unreliability == close(brute_force(system, budget, costs), 9)
    assert found.unreliability == close(by_the_formula(system, found.spares), 9)
    paid = sum(Fraction(str((costs or {}).get(n, 1))) * k for n, k in found.spares.items())
    assert found.cost == close(float(paid)) and paid <= Fraction(str(budget))
    assert all(type(count) is int and count > 0 for count in found.spares.values())
    return found


COSTS = st.dictionaries(st.sampled_from("abcdefg"), st.sampled_from([0.7, 1.1, 1.5, 2, math.inf]))


@settings(max_examples=150)
@given(systems(), st.sampled_from([0, 1, 2, 2.2, 3, 4, 5]), COSTS)
def test_no_choice_is_better_at_any_budget_of_the_curve(system, budget, costs):
    costs = {name: cost for name, cost in costs.items() if name in system.components}
    found = assert_is_the_best(system, budget, costs)
    assert found.curve.index[0] == 0 and found.curve.index[-1] == budget
    for smaller, row in found.curve.iloc[::3].iterrows():
        assert row.is_optimal and row.cost <= smaller
        assert row.unreliability == close(brute_force(system, smaller, costs), 9)
        assert row.unreliability == close(by_the_formula(system, row.spares), 9)


@pytest.mark.parametrize(
    "seed", [pytest.param(seed, marks=[pytest.mark.slow] * (seed >= 6)) for seed in range(40)]
)
def test_systems_of_25_components_with_uneven_q_and_costs(seed):
    dice = random.Random(seed)
    system = mixed_systems(dice)
    costs = {name: dice.choice([1, 1, 1.3, 2.05]) for name in system.components if seed % 2}
    assert_is_the_best(system, 3.4, costs)


@pytest.mark.parametrize("q", [0.1, 1e-6, 0.6])
def test_the_dodecahedron(q):
    assert_is_the_best(DODECAHEDRON.with_probabilities(q=q), 3)


@pytest.mark.parametrize("q", [0.1, 1e-5, 0.6])
def test_many_spares_for_few_components(q):
    assert_is_the_best(BRIDGE.with_probabilities(q=q).with_probabilities(q={"2": 0.3}), 14)
    assert_is_the_best(k_out_of_n(3, 6, q=q).with_probabilities(q={"2": 0.3}), 9, {"0": 2})


def greedy(system, budget):
    spares = dict.fromkeys(system.components, 0)
    for _ in range(budget):
        spares[min(spares, key=lambda n: by_the_formula(system, spares | {n: spares[n] + 1}))] += 1
    return by_the_formula(system, spares)


def test_the_best_single_spare_is_not_among_the_best_two():
    # A spare for m helps a little with four cuts; a and b between them cover all six.
    cuts = [["a", "m", "1"], ["a", "m", "2"], ["b", "m", "3"], ["b", "m", "4"]]
    system = rc.from_cuts([*cuts, ["a", "5", "6"], ["b", "7", "8"]], q=0.01)
    assert rc.best_spares(system, 1).spares == {"m": 1}
    found = assert_is_the_best(system, 2)
    assert found.spares == {"a": 1, "b": 1} and found.unreliability < greedy(system, 2) / 10


def test_decimal_costs_add_up_as_written():
    system = rc.from_formula("series(a, b)", p=0.9)
    found = rc.best_spares(system, 0.3, {"a": 0.1, "b": 0.2})
    assert found.spares == {"a": 1, "b": 1} and found.cost == 0.3
    assert found.curve.index.tolist() == [0, 0.1, 0.2, 0.3]
    assert rc.best_spares(system, 0.2999999, {"a": 0.1, "b": 0.2}).spares == {"a": 2}


def test_a_type_sets_a_cost_and_a_name_wins_over_it():
    system = rc.load_sample("cooling_water")
    by_name = {"pump A": 4, "pump B": 4, "diesel pump": 0.5}
    found = rc.best_spares(system, 4, {"pump": 4, "diesel pump": 0.5})
    assert found.spares == assert_is_the_best(system, 4, by_name).spares


def test_nothing_is_bought_that_does_no_good():
    system = rc.System(
        rc.Formula("series(a, parallel(b, sure))"),
        [
            rc.Component(name, p=p)
            for name, p in {"a": 0.9, "b": 0.5, "sure": 1, "idle": 0.5}.items()
        ],
    )
    assert rc.best_spares(system, 5, {"a": 2}).spares == {"a": 2}
    for hopeless in (system.with_probabilities(p={"a": 0}), system.with_probabilities(p={"a": 1})):
        found = rc.best_spares(hopeless)
        assert found.spares == {} and found.is_optimal and found.system is hopeless


def test_equal_components_do_not_multiply_the_search():
    stages = ", ".join(f"parallel(a{n}, b{n})" for n in range(60))
    found = rc.best_spares(rc.from_formula(f"series({stages})", q=0.1), 90, effort=0.01)
    assert found.is_optimal and found.unreliability == close(1 - (0.999 * 0.9999) ** 30, 10)
    assert rc.best_spares(k_out_of_n(25, 30, q=0.1), 10, effort=0.1).is_optimal


@pytest.mark.slow
@pytest.mark.parametrize("system", [DODECAHEDRON, grid(6, q=1e-4), rc.load_sample("island_grid")])
def test_a_budget_of_ten_is_proved_on_real_networks(system):
    found = rc.best_spares(system, 10)
    assert found.curve.is_optimal.all() and found.unreliability <= greedy(system, 10) * (1 + 1e-9)
    assert rc.unreliability(found.system) == close(found.unreliability, 10)


@pytest.mark.parametrize("effort", [1e-9, 2e-3, 4e-3])
def test_a_search_that_gives_up_says_so_and_its_bounds_hold(effort):
    found, best = rc.best_spares(DODECAHEDRON, 10, effort=effort), rc.best_spares(DODECAHEDRON, 10)
    assert best.is_optimal and not found.is_optimal and found.lower_bound > 0
    assert (found.curve.lower_bound <= best.curve.unreliability * (1 + 1e-9)).all()
    assert (found.curve.unreliability >= best.curve.unreliability * (1 - 1e-9)).all()
    assert found.unreliability == close(by_the_formula(DODECAHEDRON, found.spares))
    assert found.spares == rc.best_spares(DODECAHEDRON, 10, effort=effort).spares


def test_past_the_exact_budget_q_is_a_proved_upper_bound():
    system = grid(7, q=0.0123).replace(name="not compiled before")
    system = system.replace(structure=rc.Network(["(0, 0)", "(6, 5)"], system.structure.edges))
    with rc.budget(nodes=100):
        found = rc.best_spares(system, 3)
    assert not found.is_exact and not found.is_optimal and found.cost == 3
    best = rc.best_spares(system, 3).unreliability
    assert found.lower_bound <= best <= rc.unreliability(found.system) * (1 + 1e-12)
    assert rc.unreliability(found.system) <= found.unreliability < 1.1 * best


@pytest.mark.slow
def test_a_system_without_close_bounds_is_refused():
    with rc.budget(nodes=1000), pytest.raises(rc.TooLargeError, match="too far apart"):
        rc.best_spares(grid(25, q=0.3))


def test_progress_is_reported_and_can_stop_the_search():
    shares = []

    def stop_late(share):
        shares.append(share)
        if len(shares) > 200:
            raise KeyboardInterrupt

    rc.best_spares(DODECAHEDRON, 1)
    with rc.budget(on_progress=stop_late), pytest.raises(KeyboardInterrupt):
        rc.best_spares(DODECAHEDRON, 30)
    assert shares == sorted(shares) and 0 < shares[-1] < 1


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        *(({"budget": bad}, "budget must be") for bad in (-1, "3", None, math.nan, math.inf, True)),
        *(
            ({"costs": {"2": bad}}, 'for "2" must be')
            for bad in (-1, "1", None, math.nan, -math.inf)
        ),
        ({"costs": {"2": 0}}, "were free"),
        ({"costs": {"22": 1}}, 'no such component or type. Did you mean "2"'),
        ({"costs": [1, 2]}, "must map names"),
        ({"effort": 0}, "effort must be"),
    ],
)
def test_bad_arguments_are_named(arguments, words):
    with pytest.raises(rc.InvalidSystemError, match=words):
        rc.best_spares(BRIDGE, **arguments)


def test_a_budget_for_thousands_of_spares_is_refused():
    with pytest.raises(rc.TooLargeError, match='1,000 spares for "1"'):
        rc.best_spares(BRIDGE.with_probabilities(p=0.1), 5000)


def test_enumeration_agrees_on_a_spare_for_a_common_cause():
    found = rc.best_spares(rc.load_sample("common_cause"), 3)
    assert found.spares.keys() & rc.load_sample("common_cause").common_causes.keys()
    assert float(1 - Enumeration(found.system).h()) == close(found.unreliability)


@settings(max_examples=8)
@given(systems())
def test_a_first_launch_gives_the_same_answer_without_machine_code(system):
    assert_the_same_either_way(system, [lambda system: rc.best_spares(system, 4).curve])
