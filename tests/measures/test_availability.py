import heapq
import math
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.linalg import expm

import reliacore as rc
from tests.enumeration import Enumeration
from tests.systems import close, grid, k_out_of_n, systems


def exponential(rate):
    return rc.Lifetime("exponential", rate=rate)


def repaired(system, rate=0.1, mttr=1.0):
    law = exponential(rate)
    return system.replace(
        components=[c.replace(lifetime=law, mttr=mttr) for c in system.components.values()]
    )


def changed(system, name, **changes):
    new = system.components[name].replace(**changes)
    return system.replace(components={**system.components, name: new}.values())


@st.composite
def repaired_systems(draw):
    """Each component keeps a p that has nothing to do with its times."""
    system = draw(systems().filter(lambda each: len(each.components) <= 6))
    rates, repairs = st.sampled_from([0.05, 0.3, 1, 4]), st.sampled_from([0.2, 1, 3.5])
    return system.replace(
        components=[
            each.replace(lifetime=exponential(draw(rates)), mttr=draw(repairs))
            for each in system.components.values()
        ]
    )


class Chain:
    """The Markov chain on all states, with no use of the components' independence."""

    def __init__(self, system, never_failing=None):
        works = Enumeration(system).works
        self.states = list(works)
        self.is_up = np.array(list(works.values()))
        number = {state: at for at, state in enumerate(self.states)}
        self.rates = {name: np.zeros((len(works), len(works))) for name in system.components}
        for state in self.states:
            for name, each in system.components.items():
                failure = each.lifetime.parameters["rate"] * (name != never_failing)
                rate = failure if name in state else 1 / each.mttr
                self.rates[name][number[state], number[state ^ {name}]] = rate
        moves = sum(self.rates.values())
        self.generator = moves - np.diag(moves.sum(axis=1))
        equations = np.vstack([self.generator.T[:-1], np.ones(len(works))])
        self.law = np.linalg.solve(equations, np.eye(len(works))[-1])
        self.down = self.law[~self.is_up].sum()

    def outages(self, name):
        return (self.law * self.is_up) @ self.rates[name] @ ~self.is_up

    def down_at(self, time):
        return expm(self.generator * time)[-1] @ ~self.is_up  # The last state has all working.


@settings(max_examples=60)
@given(repaired_systems())
def test_it_matches_a_markov_chain_solved_directly(system):
    found, chain = rc.availability(system), Chain(system)
    outages = np.array([chain.outages(name) for name in system.components])
    assert found.unavailability == pytest.approx(chain.down, abs=1e-12)
    assert found.availability == pytest.approx(1 - chain.down, abs=1e-12)
    assert found.failure_frequency == pytest.approx(outages.sum(), abs=1e-12)
    times = [0, 0.1, 1, 7]
    curve = found.over_time(times)
    assert curve.unavailability.tolist() == pytest.approx(list(map(chain.down_at, times)), abs=1e-9)
    assert curve.sum(axis=1).tolist() == pytest.approx([1] * 4)
    if outages.sum() > 1e-6:
        assert found.mean_up_time == close((1 - chain.down) / outages.sum(), 6)
        assert found.mean_down_time == close(chain.down / outages.sum(), 6)
        assert found.shares.outages.tolist() == pytest.approx(outages / outages.sum(), abs=1e-7)
        saved = 1 - Chain(system, never_failing="a").down / chain.down
        assert found.shares.downtime["a"] == pytest.approx(saved, abs=1e-6)


def history(system, length, random):
    """The lengths of the spells up and down, and who started each outage."""
    works, up = Enumeration(system).works, frozenset(system.components)

    def life(name):
        law = system.components[name].lifetime
        first, *rest = law.parameters.values()
        return {
            "exponential": lambda: random.exponential(1 / first),
            "weibull": lambda: rest[0] * random.weibull(first),
            "gamma": lambda: random.gamma(first, rest[0]),
            "lognormal": lambda: rest[0] * random.lognormal(0, first),
        }[law.distribution]()

    events = sorted((life(name), name) for name in system.components)
    spells, starters, since = {True: [], False: []}, Counter(), 0
    while events[0][0] < length:
        now, name = events[0]
        before, up = works[up], up ^ {name}
        repair = system.components[name].mttr * random.uniform(0.5, 1.5)
        heapq.heapreplace(events, (now + (life(name) if name in up else repair), name))
        if works[up] != before:
            spells[before].append(now - since)
            starters[name] += before
            since = now
    return spells[True], spells[False], starters


def test_it_matches_a_simulated_history_with_other_laws_and_a_common_cause():
    times = {
        "1": (rc.Lifetime("weibull", shape=3, scale=10), 4),
        "2": (rc.Lifetime("gamma", shape=0.5, scale=12), 2),
        "3": (rc.Lifetime("lognormal", sigma=0.8, median=5), 3),
        "4": (rc.Lifetime("weibull", shape=0.7, scale=6), 1.5),
        "5": (exponential(0.2), 2.5),
        "storm": (rc.Lifetime("gamma", shape=4, scale=10), 3),
    }
    system = rc.load_sample("bridge").replace(
        components=[rc.Component(name, lifetime=law, mttr=t) for name, (law, t) in times.items()],
        common_causes={"storm": ["1", "5"]},
    )
    found = rc.availability(system)
    ups, downs, starters = history(system, 200_000, np.random.default_rng(1))
    assert len(downs) > 20_000  # So each standard error is below 1%.
    assert found.unavailability == pytest.approx(sum(downs) / 200_000, rel=0.03)
    assert found.failure_frequency == pytest.approx(len(downs) / 200_000, rel=0.03)
    assert found.mean_up_time == pytest.approx(np.mean(ups), rel=0.03)
    assert found.mean_down_time == pytest.approx(np.mean(downs), rel=0.03)
    shares = {name: count / len(downs) for name, count in starters.items()}
    assert found.shares.outages.to_dict() == pytest.approx(shares, abs=0.012)
    with pytest.raises(rc.InvalidSystemError, match=r'exponential.*"1", "2", "3", "4", "storm"'):
        found.over_time()


def test_rare_outages_and_rare_spells_up_keep_their_digits():
    q = 2e-9 / (1 + 2e-9)
    found = rc.availability(repaired(k_out_of_n(1, 4, p=0.5), rate=1e-9, mttr=2))
    assert (found.unavailability, found.mean_down_time) == (close(q**4), close(0.5))
    assert found.failure_frequency == close(2 * q**4)
    assert found.over_time([1e-6]).unavailability.item() == close(1e-60, 5)
    found = rc.availability(repaired(k_out_of_n(4, 4, p=0.5), rate=0.5, mttr=1e9))
    assert (found.availability, found.mean_up_time) == (close(q**4), close(0.5))


def test_outages_too_rare_for_a_float_get_no_false_length():
    found = rc.availability(repaired(k_out_of_n(1, 40, p=0.5), rate=1e-9))
    assert (found.availability, found.mean_up_time) == (close(1), math.inf)
    assert math.isnan(found.mean_down_time)


@pytest.mark.parametrize(
    ("kind", "expected"), [("false", (1, 0, 0, math.inf, 0)), ("true", (0, 1, 0, 0, math.inf))]
)
def test_a_system_that_always_or_never_works(kind, expected):
    system = rc.System(rc.FaultTree("top", {"top": rc.Gate(kind)}), [rc.Component("a", p=0.5)])
    for each in (system, repaired(system), system.replace(components=[])):
        found = rc.availability(each)
        assert tuple(vars(found).values())[:5] == expected
        assert found.shares.outages.isna().all()
        assert set(found.over_time().availability) == {expected[0]}


def test_a_component_without_its_times_is_named_unless_it_cannot_matter():
    system = repaired(rc.from_formula("series(a, parallel(b, c), parallel(a, idle))", p=0.9))
    whole = rc.availability(system)
    for changes in ({"mttr": None}, {"lifetime": None}, {"mttr": None, "mission_time": 5}):
        with pytest.raises(rc.InvalidSystemError, match=r'missing for "b"\.'):
            rc.availability(changed(changed(system, "idle", **changes), "b", **changes))
        found = rc.availability(changed(system, "idle", **changes))
        assert found.failure_frequency == close(whole.failure_frequency)
    perfect, broken = (rc.availability(changed(system, "b", lifetime=None, p=p)) for p in (1, 0))
    assert (perfect.mean_up_time, broken.mean_up_time) == (close(10), close(5))
    assert broken.over_time([0]).availability.item() == 1
    with pytest.raises(rc.InvalidSystemError, match='"b"'):
        rc.availability(changed(system, "b", mttr=None, p=1))  # Its lifetime says that it fails.


def test_a_long_series_is_not_taken_for_irrelevant():
    names = [str(number) for number in range(1200)]
    system = rc.from_paths([names], p=0.9)
    system = system.replace(components=[*system.components.values(), rc.Component("x", p=0.5)])
    with pytest.raises(rc.InvalidSystemError, match="and 1,180 more"):
        rc.availability(system)
    assert rc.availability(repaired(system, rate=1e-4)).mean_up_time == close(1 / 0.12, 9)


@pytest.mark.parametrize(("unit", "year"), [("hour", 8760), ("month", 12), ("year", 1)])
def test_the_downtime_in_a_year_needs_a_unit(unit, year):
    system = repaired(k_out_of_n(1, 1, p=0.5), rate=0.25)
    assert rc.availability(system).downtime_per_year is None
    assert rc.availability(system.replace(time_unit=unit)).downtime_per_year == close(year / 5)


@pytest.mark.parametrize("log_spaced", [False, True])
def test_the_curve_runs_from_new_to_the_long_run(log_spaced):
    found = rc.availability(rc.load_sample("web_shop"))
    shares = found.over_time(log_spaced=log_spaced).unavailability / found.unavailability
    assert shares.is_monotonic_increasing and shares.iloc[0] < 0.01 and shares.iloc[-1] > 0.99
    assert shares.iloc[10] < 0.9
    with pytest.raises(rc.InvalidSystemError, match="from 0 up"):
        found.over_time([-1])


def test_a_grid_balances_its_failures_and_repairs_and_is_refused_past_the_budget():
    """With equal rates, the frequency is λ A dh/dp."""
    system = repaired(grid(6), rate=0.01, mttr=2)
    p = 100 / 102
    slope = np.diff(rc.reliability_curve(system, [p - 1e-6, p + 1e-6]).unreliability)[0] / -2e-6
    assert rc.availability(system).failure_frequency == close(0.01 * p * slope, 6)
    never_compiled = rc.from_networkx(nx.grid_2d_graph(5, 8), [(0, 3), (4, 6)], p=0.9)
    with rc.budget(100), pytest.raises(rc.TooLargeError):
        rc.availability(repaired(never_compiled))
