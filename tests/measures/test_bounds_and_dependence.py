import math
from decimal import Decimal, localcontext
from fractions import Fraction
from itertools import permutations

import numpy as np
import pytest
from hypothesis import given, settings

import reliacore as rc
from tests import reference
from tests.enumeration import Enumeration, after_causes
from tests.systems import close, grid, systems


@pytest.mark.parametrize(("name", "known"), reference.SMALL.items())
def test_known_bounds_and_signatures(name, known):
    system = rc.load_sample(name)
    found = rc.bounds(system)
    assert [found.l1, found.u1, found.l2, found.u2] == close(known["bounds"])
    assert list(rc.signature(system)) == list(map(Fraction, known["signature"].split()))


@settings(max_examples=250)
@given(systems())
def test_every_bound_equals_its_definition_and_holds(system):
    truth, bare = Enumeration(system), Enumeration(system.replace(common_causes={}))
    seen = {state: after_causes(system, state) for state in truth.works}
    mean = {name: truth.probability(lambda s, n=name: n in seen[s]) for name in truth.names}
    paths, cuts = bare.paths(), bare.cuts()
    expected = {
        "l1": max((math.prod(mean[n] for n in path) for path in paths), default=0),
        "u1": min((1 - math.prod(1 - mean[n] for n in cut) for cut in cuts), default=1),
        "l2": math.prod(truth.probability(lambda s, c=cut: c & seen[s]) for cut in cuts),
        "u2": 1
        - math.prod(1 - truth.probability(lambda s, p=path: p <= seen[s]) for path in paths),
    }
    expected["lower"] = max(expected["l1"], expected["l2"])
    expected["upper"] = min(expected["u1"], expected["u2"])
    found = rc.bounds(system)
    for name, value in expected.items():
        assert (getattr(found, name), found.complements[name]) == close(
            (float(value), float(1 - value)), 10
        )
    assert found.lower * (1 - 1e-10) <= truth.h() <= found.upper * (1 + 1e-10)


@pytest.mark.parametrize("p", [0.05, 0.3, 0.6, 0.9, 0.999999])
def test_the_series_over_many_sets_equals_their_listed_product(p):
    system = rc.load_sample("dodecahedron").with_probabilities(p=p)
    found, p = rc.bounds(system), Decimal(repr(p))
    with localcontext(prec=80):
        l2 = math.prod(1 - (1 - p) ** len(cut) for cut in rc.minimal_cuts(system))
        no_path = math.prod(1 - p ** len(path) for path in rc.minimal_paths(system))
        expected = [float(each) for each in (l2, 1 - l2, 1 - no_path, no_path)]
    assert [found.l2, found.complements["l2"], found.u2, found.complements["u2"]] == close(
        expected, 10
    )


def test_where_the_sets_are_too_many_the_other_bounds_are_still_given():
    found = rc.bounds(grid(16))
    assert (found.l1, found.u1) == close((0.9**30, 0.99))
    assert (found.l2, found.u2, found.lower) == (None, None, found.l1)
    assert [note[:16] for note in found.notes] == ["L2 cannot be had", "U2 cannot be had"]


@pytest.mark.parametrize(("theta", "crossings"), [(0.5, ()), (0.75, (6 / 7,))])
def test_two_out_of_three_with_a_common_cause(theta, crossings):
    found = rc.dependence(rc.load_sample("common_cause").with_probabilities(p={"power": theta}))
    r = found.curve.index.to_numpy()
    assert list(found.curve.true) == close(list(theta * r**2 * (3 - 2 * r)), 9)
    assert list(found.curve.independent) == close(list((theta * r) ** 2 * (3 - 2 * theta * r)), 9)
    assert found.crossings == close(crossings, 10)
    assert found.correlations.loc["1", "2"] == close(0.9 * (1 - theta) / (1 - 0.9 * theta))


@pytest.mark.parametrize("p", [0.2, 0.81])
def test_the_alpha_model_has_the_closed_forms_of_the_exam(p):
    alpha = np.linspace(0, 1, 5)
    table = rc.alpha_model(rc.load_sample("two_out_of_three"), p, alpha)
    pair = p ** (2 - alpha)
    assert list(table.reliability) == close(list(3 * pair - 2 * p ** (3 - 2 * alpha)))
    assert list(table.l2) == close(list((2 * p - pair) ** 3))
    assert list(table.u2) == close(list(1 - (1 - pair) ** 3))
    assert list(table.correlation) == pytest.approx(list((pair - p**2) / (p * (1 - p))))
    last = table.iloc[-1]
    assert last.l2 < last.l1 < last.reliability < last.u1 < last.u2


@settings(max_examples=40)
@given(systems().filter(lambda system: len(system.components) <= 6))
def test_signatures_agree_with_all_orders_of_failure(system):
    truth, orders = Enumeration(system), list(permutations(system.components))
    ends = [
        sum(
            truth.works[frozenset(o[k:])] and not truth.works[frozenset(o[k + 1 :])] for o in orders
        )
        for k in range(len(truth.names))
    ]
    assert list(rc.signature(system)) == [Fraction(each, len(orders)) for each in ends]


def test_the_survival_signature_by_type_agrees_with_enumeration():
    system = rc.load_sample("cooling_water")
    signature, outcomes = rc.survival_signature(system), {}
    for state, works in Enumeration(system).works.items():
        types = [system.components[name].type for name in state]
        outcomes.setdefault(tuple(map(types.count, signature.index.names)), []).append(works)
    assert signature.to_dict() == {key: Fraction(sum(of), len(of)) for key, of in outcomes.items()}


@pytest.mark.parametrize("curve", [rc.reliability_curve, rc.bounds_curve])
def test_both_curves_can_keep_a_cause_or_give_it_the_common_p(curve):
    # 2-out-of-3 with a cause that holds with θ: h = θ r² (3 - 2r), and the sample's θ is 3/4.
    system = rc.load_sample("common_cause")
    assert curve(system, [0.9], keep_causes=True).reliability.item() == close(0.75 * 0.972)
    assert curve(system, [0.9], keep_causes=False).reliability.item() == close(0.9 * 0.972)
    released = 0.729 if curve is rc.bounds_curve else 0.8748
    assert curve(system, [0.9]).reliability.item() == close(released)
