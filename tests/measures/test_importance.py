import math
from fractions import Fraction

import pytest
from hypothesis import given, settings

import reliacore as rc
from tests.enumeration import Enumeration
from tests.systems import close, grid, systems


def ratio(top, bottom):
    return float(top / bottom) if bottom else math.inf if top else math.nan


@settings(max_examples=150)
@given(systems())
def test_every_measure_equals_its_definition(system):
    truth, measures = Enumeration(system), rc.importance(system)
    pivots, shares = rc.pivotal_decomposition(system), rc.fussell_vesely(system)
    unreliability, cuts = 1 - truth.h(), truth.cuts()
    for name, p in truth.p.items():
        working, failed = truth.h({name: 1}), truth.h({name: 0})
        gain = (1 - p) * (working - failed)
        expected = [
            working - failed,
            truth.birnbaum(name, dict.fromkeys(truth.names, Fraction(1, 2))),
            gain,
            ratio(gain, unreliability),
            ratio(1 - failed, unreliability),
            ratio(unreliability, 1 - working),
        ]
        assert list(measures.loc[name]) == close([float(each) for each in expected], 9)
        conditional = (working, failed, 1 - working, 1 - failed)
        assert list(pivots.loc[name]) == close([float(each) for each in conditional])
        some_cut_failed = truth.probability(
            lambda state, name=name: any(name in cut and not cut & state for cut in cuts)
        )
        assert shares[name] == close(ratio(some_cut_failed, unreliability))


def test_a_tiny_birnbaum_measure_is_not_lost_beside_a_large_one():
    system = rc.from_formula("series(parallel(b, c, d, e, f), a)", q=1e-6)
    measures = rc.importance(system.with_probabilities(p={"a": 0.5}))
    assert measures.birnbaum["b"] == close(0.5e-24)


def test_an_eight_by_eight_grid_is_routine():
    system = grid(8)
    name = next(iter(system.components))
    working, failed = (rc.reliability(system.with_probabilities(p={name: p})) for p in (1, 0))
    assert rc.importance(system).birnbaum[name] == close(working - failed)


def test_fussell_vesely_says_when_it_is_out_of_reach():
    with pytest.raises(rc.TooLargeError, match="Fussell-Vesely"):
        rc.fussell_vesely(grid(8))


def test_risk_reduction_worth_is_undefined_where_there_is_no_risk():
    perfect = rc.from_formula("parallel(a, b)", p={"a": 1, "b": 0.9})
    assert rc.importance(perfect).rrw.isna().all()
    assert rc.importance(perfect.with_probabilities(p=0.9)).rrw.tolist() == [math.inf] * 2
