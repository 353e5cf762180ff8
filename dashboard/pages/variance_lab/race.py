"""The estimators side by side."""

from dataclasses import dataclass

import pandas as pd
import streamlit as st

import reliacore as rc
from dashboard import answers
from dashboard.answers.values import Outcome
from dashboard.experiments.contest import Contest, holds, is_textbook
from dashboard.experiments.race import Race
from dashboard.experiments.verdict import verdict
from dashboard.figures import race as figures
from dashboard.figures import style
from dashboard.figures.style import METHODS
from dashboard.pages import live
from dashboard.pages.variance_lab.subject import common_q
from dashboard.ui import controls, text
from dashboard.ui.numbers import (
    NO_VALUE,
    number,
    percent,
    probability,
    span,
    supported,
    supported_span,
    times,
)
from dashboard.ui.results import csv_button, python_lines
from dashboard.widgets.board import Board
from dashboard.widgets.table import table_data

_EXPLANATIONS = {
    "Holds Q?": "Whether the true Q lies in the interval",
    "Relative error": "The standard error as a share of the estimate",
    "Variance ratio": "Crude's variance over this method's, for the same number of samples",
    "Efficiency": "How many times sooner than crude it reaches a given error",
}
_BY_CHANCE = "One 95% interval in 20 should not hold Q, by chance alone. Repeated runs shows it."
_HOLDS = {True: "✓ yes", False: "✕ no", None: "unknown"}
_OPENING_DRAWS = 5_000_000  # Samples times components.


@dataclass
class _Seen:
    now: live.Live[Race] | None = None
    last: Race | None = None

    def before(self, run: live.Live[Race]) -> Race | None:
        """The last race that was on show, unless this one only repeats it."""
        if self.now and self.now is not run:
            old, new = self.now.moment, run.moment
            if old.history and (old.contest != new.contest or old.seconds or new.seconds):
                self.last = old
        self.now = run
        return self.last


def show(contest: Contest) -> None:
    samples = seconds = None
    short = _short_length(contest.system)
    with st.container(horizontal=True, vertical_alignment="center"):
        terms = controls.choice(
            "Terms", ["Equal samples", "Equal time"], str, "race terms", width=160
        )
        if terms == "Equal samples":
            usual = 10**6 if is_textbook(contest.system) else 10**5
            samples = controls.sample_count("race samples", [10**n for n in range(3, 11)], usual)
        else:
            seconds = controls.choice("Time", [0.1, 1, 5, 30], "{:g} s each".format, "race time", 1)
        run = live.run_buttons("race", contest, lambda: Race(contest, samples, seconds))
        exact = st.empty()
    outcome = answers.outcome_unless_cancelled("the exact Q")
    with exact:
        text.plain(known(outcome))
    run = run or live.opening("race", contest, lambda: Race(contest, short, None))
    last = st.session_state.setdefault("races seen", _Seen()).before(run)
    ended = live.follow("race", run, lambda race: _results(race, outcome, last))
    if ended and ended.history:
        _take_away(ended)


def _short_length(system: rc.System) -> int:
    affordable = _OPENING_DRAWS / (len(system.components) + 1)
    return next((each for each in (10**5, 10**4) if each <= affordable), 10**3)


def known(outcome: Outcome | None) -> str:
    if outcome is None:
        return ""
    if outcome.kind == "exact":
        return f"Exact Q = {probability(outcome.q, outcome.h)}"
    return f"Proved: Q is from {span(*outcome.q_ends)}."


def _results(race: Race, outcome: Outcome | None, last: Race | None) -> Board:
    notes: list[tuple[str, text.Tone | None]] = [
        (f"{METHODS[method].name} is left out. {refusal}", "caution")
        for method, refusal in race.refusals.items()
    ]
    if not (history := race.history):
        return Board(notes=notes)
    for each in sorted(race.latest, key=lambda each: each.interval_is_sound):
        # Only a doubtful interval is an alarm, or a class would learn to ignore it.
        words = f"{METHODS[each.method].name}: {' '.join(each.warnings)}"
        if each.warnings:
            notes.append((words, None) if each.interval_is_sound else (f"⚠ {words}", "caution"))
    effort = figures.Effort(history, race.samples, race.seconds)
    exact = outcome.q if outcome and outcome.kind == "exact" else None
    faint = last.history if last else {}
    has_same_q = last is not None and last.contest.system == race.contest.system
    rows = [_row(race, each, outcome) for each in race.latest]
    colours = [METHODS[method].colour for method in history]
    return Board(
        verdict(race, {method: look.name for method, look in METHODS.items()}),
        [
            figures.estimates(history, effort, exact, faint if has_same_q else {}),
            figures.variance_ratios(history, effort, race.theory, faint, _name_of(last, race)),
        ],
        280,
        table_data("Estimates", rows, explanations=_EXPLANATIONS, colours=colours),
        [(_BY_CHANCE, None), *notes],
    )


def _name_of(last: Race | None, race: Race) -> str:
    """By what was different in it."""
    if last is None:
        return ""
    old, new = last.contest, race.contest
    words, q = ["last race"], common_q(old.system)
    if old.system.structure_key != new.system.structure_key:
        words.append(style.literal(old.system.name, 14))
    elif old.cut_rule != new.cut_rule:
        words.append(f"{old.cut_rule} cut")
    if q != common_q(new.system):
        words.append("q as given" if q is None else f"q = {number(q)}")
    return ", ".join(filter(None, words))


def _row(race: Race, estimate: rc.Estimate, outcome: Outcome | None) -> dict[str, str]:
    on_interval = "⚠ " * (not estimate.interval_is_sound)
    on_ratio = "⚠ " * (not estimate.ratio_is_sound)
    value, error, speed = (
        estimate.unreliability,
        estimate.standard_error,
        race.speed(estimate.method),
    )
    if estimate.variance_ratio is None:
        ratio = ("no spread seen" if value else "no failure seen") if error else "exact"
        share = efficiency = NO_VALUE
    else:
        ratio = on_ratio + times(estimate.variance_ratio)
        share = on_interval + percent(estimate.relative_error)
        efficiency = on_ratio + times(race.efficiency(estimate) or 0)
    # An error that cannot be trusted supports no more than two digits.
    doubt = error if estimate.interval_is_sound else max(error, value / 10)
    effort = (
        {"Samples a second": times(speed) if error else NO_VALUE}
        if race.samples
        else {"Samples": f"{estimate.samples:,}"}
    )
    return {
        "Method": METHODS[estimate.method].name,
        "Estimate of Q": supported(value, doubt),
        "95% interval": on_interval + supported_span(*estimate.interval, error),
        "Holds Q?": _HOLDS[holds(estimate, outcome.q_ends if outcome else None)],
        "Relative error": share,
        "Variance ratio": ratio,
        **effort,
        "Efficiency": efficiency,
    }


def _take_away(race: Race) -> None:
    contest, latest = race.contest, race.latest
    records = [
        contest.record(each)
        | {"samples_per_second": race.speed(each.method), "efficiency": race.efficiency(each)}
        for each in latest
    ]
    csv_button("Results", pd.DataFrame(records))
    calls = [
        contest.call(each.method, each.samples, each.seed) for each in latest if each.samples > 1
    ]
    if race.seconds and "frontier" in race.history:  # With no length given, its passes widen.
        calls[-1] = f"rc.estimate(system, 'frontier', rng={contest.seed}, seconds={race.seconds})"
    python_lines(contest.system, [f"print({call})" for call in calls])
