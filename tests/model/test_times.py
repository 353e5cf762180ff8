"""Components whose p follows from a lifetime and one more time."""

import math

import pytest
from scipy import stats

import reliacore as rc
from tests.systems import close

LAWS = [
    (rc.Lifetime("exponential", rate=0.002), stats.expon(scale=500)),
    (rc.Lifetime("weibull", shape=0.7, scale=500), stats.weibull_min(0.7, scale=500)),
    (rc.Lifetime("gamma", shape=3, scale=500), stats.gamma(3, scale=500)),
    (rc.Lifetime("lognormal", sigma=2, median=500), stats.lognorm(2, scale=500)),
]
LAW = LAWS[0][0]


@pytest.mark.parametrize(("law", "peer"), LAWS)
@pytest.mark.parametrize("time", [1e-12, 40, 30_000])
def test_p_and_q_both_keep_their_digits(law, peer, time):
    mission = rc.Component("a", lifetime=law, mission_time=time)
    assert (mission.p, mission.q) == close((peer.sf(time), peer.cdf(time)), 11)
    repaired, cycle = rc.Component("a", lifetime=law, mttr=time), peer.mean() + time
    assert (repaired.p, repaired.q) == close((peer.mean() / cycle, time / cycle))
    assert getattr(mission, mission.given) == min(mission.p, mission.q)


def test_a_mean_life_past_the_range_of_a_float_is_never_down():
    law = rc.Lifetime("weibull", shape=1e-3, scale=1)
    assert (law.mean, rc.Component("a", lifetime=law, mttr=1).q) == (math.inf, 0)


def test_p_follows_the_times_until_it_is_set_and_again_on_request():
    pump = rc.Component("pump", lifetime=LAW, mttr=125, label="No flow")
    assert pump.replace(mttr=500).p == 0.5
    system = rc.System(rc.Formula("pump"), [pump])
    moved = system.with_probabilities(p=0.3).components["pump"]
    assert (moved.basis, moved.mttr, moved.label) == ("probability", 125, "No flow")
    assert moved.replace(mttr=500).p == 0.3
    assert moved.replace(p=None) == pump
    assert pump.replace(lifetime=None) == rc.Component("pump", q=0.2, label="No flow")


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"lifetime": LAW}, "only with an mttr or a mission_time"),
        ({"lifetime": LAW, "mttr": -1}, "mttr must be a number above 0, not -1"),
        ({"lifetime": LAW, "mission_time": math.inf}, "mission_time must be a number above 0"),
        ({"lifetime": LAW, "mttr": 1, "mission_time": 1}, "has both an mttr and a mission_time"),
        ({"p": 0.9, "mttr": 1}, "its mttr needs a lifetime"),
    ],
)
def test_wrong_times_are_refused(given, words):
    with pytest.raises(rc.InvalidSystemError, match=f'Component "a".*{words}'):
        rc.Component("a", **given)
