import json
import math
from dataclasses import replace
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings

import reliacore as rc
from dashboard.drawing.labels import Labels
from dashboard.experiments.contest import Contest, holds
from dashboard.experiments.race import Race
from dashboard.experiments.screening import BINS_A_DECADE, Screening, tally
from dashboard.experiments.sweep import Sweep
from dashboard.experiments.verdict import Score, sentence, verdict
from dashboard.figures.race import Effort, variance_ratios
from dashboard.figures.style import METHODS
from tests.systems import grid, mixed_systems, systems

BRIDGE, NAMES = rc.load_sample("bridge"), {key: look.name for key, look in METHODS.items()}


def raced(system, samples=10_000, methods=("crude", "rvr", "fishman")):
    race = Race(Contest(system, methods, 1, None), samples, None)
    list(race.steps())
    return race


@pytest.mark.parametrize(
    ("scores", "words"),
    [
        ([(3140, 520), (890, 150)], "A wins: for the same error it needs 3,100 times fewer sam"),
        ([(90, 4), (50, 15)], "90 times fewer samples than crude, but B wins in time, with 15 t"),
        ([(9, 0.25), (2, 0.1)], "but crude is still 4 times quicker."),
        ([(9, 1.1), (2, 0.1)], "in time it is a draw between crude and A."),
        ([(1.05, 0.1), (0.4, 0.1)], "Nothing beats crude here"),
        ([(2.14e6, 1e14), (1, 1)], "2.1 million times fewer samples than crude, and over a billi"),
    ],
)
def test_the_sentence_says_who_won(scores, words):
    assert words in sentence(
        [Score(n, *each) for n, each in zip("AB", scores, strict=True)], "wins"
    )


def test_a_collapsed_variance_never_wins_and_an_exact_method_does():
    race = raced(rc.load_sample("dodecahedron").with_probabilities(q=0.001))
    assert not race.history["rvr"][-1].interval_is_sound
    assert verdict(race, NAMES).startswith("Fishman wins")
    assert verdict(raced(rc.load_sample("series")), NAMES).startswith(
        "RVR and Fishman win outright"
    )


def test_one_step_rvr_races_under_its_own_name_and_its_records_repeat_it():
    contest = Contest(BRIDGE, ("crude", "rvr", "one_step_rvr"), 1, "ordered")
    race = Race(contest, 50_000, None)
    list(race.steps())
    assert [each.method for each in race.latest] == list(contest.methods)
    assert race.theory["one_step_rvr"].ratio == pytest.approx(0.02152 / (0.02152 - 0.01))
    for each in race.latest:
        record = contest.record(each)
        options = {name: record[name] for name in ("method", "samples", "cut_rule", "steps")}
        printed = eval(contest.call(each.method, 50_000, 1), {"rc": rc, "system": BRIDGE})
        assert rc.estimate(BRIDGE, rng=1, **options).unreliability == each.unreliability
        assert printed.unreliability == each.unreliability


def test_after_every_step_the_status_tells_of_the_history():
    race = Race(Contest(BRIDGE, ("crude", "rvr"), 1, None), 50_000, None)
    moments = [(race.status, race.latest) for _ in race.steps()] + [(race.status, race.latest)]
    assert len(moments) > 10 and moments[-1][0].startswith("50,000 of")
    for status, latest in moments[moments.index(next(m for m in moments if " of " in m[0])) :]:
        assert status.startswith(f"{min(each.samples for each in latest):,} of")


def test_bounds_tell_whether_an_interval_holds_q_only_where_they_can():
    estimate = rc.Estimate("crude", 0.2, 0.05, (0.1, 0.3), 1, 64, 1, (), 0)
    ends = [(0.3, 0.3), (0.15, 0.2), (0.31, 0.5), (0, 0.09), (0.25, 0.35), None]
    assert [holds(estimate, each) for each in ends] == [True, True, False, False, None, None]


def test_the_sweep_asks_for_no_absurdly_short_run():
    sweep = Sweep(Contest(BRIDGE, ("crude", "rvr"), 1, None), 1000)
    list(sweep.steps())
    assert min(trial.samples_needed for trial in sweep.trials) == 100
    assert min(trial.seconds_needed for trial in sweep.trials) == 0.001
    assert sweep.trials[0].samples_needed == pytest.approx(0.97848 / 0.02152 / 0.01**2)


def test_a_tally_keeps_the_spread_of_tiny_values():
    found = tally(np.array([0, 1e-200, 1e-200, 1e-198]))
    assert found["bins"] == [[-200 * BINS_A_DECADE, 2], [-198 * BINS_A_DECADE, 1]]
    assert found["root"] / 1e-200 == pytest.approx(2 * np.std([0, 1, 1, 100]))
    assert (found["count"], found["zeros"]) == (4, 1)


def check_reels(system):
    watched = tuple(method for method in METHODS if method != "one_step_rvr")
    screening = Screening(Contest(system, watched, 1, None), Labels(), 2)
    for size in (1, 9):
        frame = json.loads(json.dumps(screening.reel(size)[0], allow_nan=False))
        for story in frame:
            assert sum(each["count"] for each in story["tallies"]) == size
            assert math.isclose(story["beats"][-1].get("banked", story["value"]), story["value"])
            assert 0 < len(story["beats"]) < 50


@settings(max_examples=15)
@given(systems())
def test_every_method_has_a_story_on_any_small_system(system):
    check_reels(system)


def test_long_walks_are_told_in_few_beats():
    check_reels(grid(7, q=1e-7))
    check_reels(mixed_systems(Random(4)))


@pytest.mark.parametrize(("is_latest", "options"), [(False, {"clipmax": 400}), (True, None)])
def test_only_an_early_doubtful_ratio_runs_off_the_axis(is_latest, options):
    sound = replace(rc.estimate(BRIDGE, "rvr", 1000, rng=1), variance_ratio=40)
    absurd = replace(sound, variance_ratio=1e12, ratio_is_sound=False)
    history = {"rvr": [sound, absurd] if is_latest else [absurd, sound]}
    figure = variance_ratios(history, Effort(history, 1000, None), {}, {}, "")
    assert figure["layout"]["yaxis"].get("autorangeoptions") == options
