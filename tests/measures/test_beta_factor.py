import math
import os
import shutil
import subprocess
from xml.etree import ElementTree

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import reliacore as rc
from tests.enumeration import Enumeration
from tests.systems import close, k_out_of_n, systems

WEIBULL = rc.Lifetime("weibull", shape=2, scale=100)
VOTE = """<opsa-mef><define-fault-tree name="t"><define-gate name="top"><atleast min="2">
<event name="a"/><event name="b"/><event name="c"/></atleast></define-gate></define-fault-tree>
<define-CCF-group name="g" model="beta-factor"><members><basic-event name="a"/>
<basic-event name="b"/><basic-event name="c"/></members><distribution><float value="0.1"/>
</distribution><factor><float value="0.2"/></factor></define-CCF-group></opsa-mef>"""


def pair(first, second):
    components = [rc.Component("a", **first), rc.Component("b", **second)]
    return rc.System(rc.Formula("parallel(a, b)"), components)


def shared(first, second, beta=0.1):
    return list(rc.with_beta_factor(pair(first, second), ["a", "b"], beta).components.values())


def rate(value, **more):
    return {"lifetime": rc.Lifetime("exponential", rate=value), **more}


@pytest.mark.parametrize("q", [0.1, 1e-12, 0.9, 0, 1])
@pytest.mark.parametrize("beta", [0, 0.05, 1])
def test_two_out_of_three_has_the_textbook_value(q, beta):
    system = rc.with_beta_factor(k_out_of_n(2, 3, q=q), ["0", "1", "2"], beta)
    cause, own = beta * q, (1 - beta) * q
    assert rc.unreliability(system) == close(cause + (1 - cause) * own**2 * (3 - 2 * own))


def test_scram_gives_the_same_q(tmp_path):
    if not shutil.which("scram"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("scram is not installed")
    (tmp_path / "vote.xml").write_text(VOTE)
    command = ["scram", "--bdd", "--probability", "true", "--ccf", "true", tmp_path / "vote.xml"]
    report = ElementTree.fromstring(subprocess.run(command, capture_output=True, check=True).stdout)
    system = rc.with_beta_factor(k_out_of_n(2, 3, q=0.1), ["0", "1", "2"], 0.2)
    expected = float(report.find(".//sum-of-products").get("probability"))
    assert rc.unreliability(system) == close(expected, 5)


@given(systems(), st.sampled_from([0, 0.1, 0.5, 1]))
def test_each_member_keeps_its_total_and_the_rest_stays(system, beta):
    assume(3 <= len(system.components) <= 6)
    new = rc.with_beta_factor(system, {"c", "a"}, beta)
    old, cause = system.components, new.components["common cause"]
    assert cause.q == close(beta * min(old["a"].q, old["c"].q))
    assert [new.components[name].q + cause.q for name in "ac"] == close([old["a"].q, old["c"].q])
    assert new.components["b"] == old["b"]
    assert new.common_causes == {**system.common_causes, "common cause": ("a", "c")}
    assert rc.reliability(new) == close(float(Enumeration(new).h()))
    assert rc.loads(rc.dumps(new)) == new


def test_rates_are_shared_over_a_mission_so_that_each_member_is_as_reliable_as_before():
    a, b, cause = shared(rate(0.01, mission_time=50), rate(0.03, mission_time=50))
    assert [each.lifetime.parameters["rate"] for each in (a, b, cause)] == [0.009, 0.029, 0.001]
    assert {each.basis for each in (a, b, cause)} == {"mission"}
    assert [a.p * cause.p, b.p * cause.p] == close([math.exp(-0.5), math.exp(-1.5)])


def test_under_repair_any_law_gives_up_its_share_of_failures():
    a, b, cause = shared({"lifetime": WEIBULL, "mttr": 8}, rate(0.5, mttr=2), beta=0.25)
    assert (cause.lifetime.distribution, cause.mttr, cause.basis) == ("exponential", 2, "repair")
    assert cause.lifetime.mean == close(4 * WEIBULL.mean)
    assert a.lifetime.parameters == close({"shape": 2, "scale": 100 / 0.75})
    assert (1 / b.lifetime.mean + 1 / cause.lifetime.mean, a.mttr) == (close(0.5), 8)


@pytest.mark.parametrize(("beta", "down"), [(0, 1 / 121), (1, 1 / 11)])
def test_a_part_that_is_left_without_failures_is_perfect(beta, down):
    system = rc.with_beta_factor(pair(rate(0.1, mttr=1), rate(0.1, mttr=1)), ["a", "b"], beta)
    assert [rc.availability(system).unavailability, rc.unreliability(system)] == close([down] * 2)


def test_a_p_that_is_given_beside_the_rate_is_shared_too():
    a, _, cause = shared(rate(2, p=0.9), rate(2, p=0.9))
    assert (a.q, a.lifetime.mean, cause.q, cause.lifetime.mean) == (0.09, 1 / 1.8, 0.01, 5)


@pytest.mark.parametrize(
    "other", [{"q": 0.5}, rate(1, mttr=1), rate(1, mission_time=2), {"lifetime": WEIBULL, "p": 0.5}]
)
def test_members_that_are_given_in_unlike_ways_share_only_q(other):
    first = rate(0.1, mission_time=1)
    a, _, cause = shared(first, other)
    assert (a.lifetime, cause.lifetime) == (first["lifetime"], None)
    assert a.mission_time is None  # To take p from it again would count the cause twice.
    assert [a.q, cause.q] == close([-0.9 * math.expm1(-0.1), -0.1 * math.expm1(-0.1)])


def test_the_cause_gets_a_name_that_is_free():
    tree = rc.load_sample("sprinklers")
    once = rc.with_beta_factor(tree, ["pump A", "pump B"], 0.1)
    twice = rc.with_beta_factor(once, ["grid", "diesel"], 0.1)
    assert list(twice.common_causes) == ["common cause", "common cause (2)"]
    assert "flood" in rc.with_beta_factor(tree, ["grid", "diesel"], 0.1, name="flood").components
    for taken in ("valve", "no power"):
        with pytest.raises(rc.InvalidSystemError, match="is taken"):
            rc.with_beta_factor(tree, ["grid", "diesel"], 0.1, name=taken)


@pytest.mark.parametrize(
    ("names", "beta", "message"),
    [
        (["a", "a"], 0.1, "at least two"),
        (["a", "B"], 0.1, 'no component "B". Did you mean "b"'),
        ("ab", 0.1, "must be a list"),
        (["a", "b"], -0.1, "beta must be a number from 0 to 1"),
        (["a", "b"], math.nan, "beta must be"),
    ],
)
def test_bad_arguments_are_named(names, beta, message):
    with pytest.raises(rc.InvalidSystemError, match=message):
        rc.with_beta_factor(pair({"p": 0.9}, {"p": 0.9}), names, beta)
