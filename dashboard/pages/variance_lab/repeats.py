"""What 95% means: a hundred intervals against the true Q."""

import statistics
from collections.abc import Sequence

import pandas as pd
import streamlit as st

import reliacore as rc
from dashboard import answers
from dashboard.experiments.contest import Contest, holds, is_textbook
from dashboard.experiments.repeats import Repeats
from dashboard.experiments.verdict import listed
from dashboard.figures.repeats import intervals
from dashboard.figures.style import METHODS
from dashboard.pages import live
from dashboard.ui import controls, text
from dashboard.ui.numbers import number, times
from dashboard.ui.results import csv_button, python_lines
from dashboard.widgets.board import Board

_REPEATS, _USUAL_SAMPLES = 100, 1000
_TOO_MANY = 13  # Sound intervals miss so often in 15 of 10,000 such experiments.

Ends = tuple[float, float] | None


def show(contest: Contest) -> None:
    def make() -> Repeats:
        return Repeats(contest, samples, _REPEATS)

    with st.container(horizontal=True, vertical_alignment="center"):
        lengths = [100, 1000, 10_000, 100_000]
        samples = controls.sample_count("repeat samples", lengths, _USUAL_SAMPLES, "a run")
        run = live.run_buttons("repeats", (contest, samples), make)
        own_axes = st.toggle("Zoom in on each", key="own axes", persist_state="session")
    outcome = answers.outcome_unless_cancelled("the exact Q")
    ends = outcome.q_ends if outcome else None
    if not run and is_textbook(contest.system) and samples <= _USUAL_SAMPLES:
        run = live.opening("repeats", (contest, samples), make)
    invitation = f"Press Start to run each method {_REPEATS} times, and see which intervals miss Q."
    ended = live.follow("repeats", run, lambda now: _results(now, ends, own_axes), invitation)
    if ended and ended.rounds:
        _take_away(ended, ends)


def _results(repeats: Repeats, ends: Ends, own_axes: bool) -> Board:
    if not (rounds := repeats.rounds):
        return Board()
    runs = {method: [each[method] for each in rounds] for method in rounds[0]}
    misses = {
        METHODS[method].name: [each for each in own if holds(each, ends) is False]
        for method, own in runs.items()
    }
    counts = listed([f"{len(own)} for {name}" for name, own in misses.items()])
    verdict = f"Misses in {len(rounds)} runs: {counts}. At 95%, about 1 in 20 should miss."
    notes: list[tuple[str, text.Tone | None]] = [(_widths(runs), None)]
    for name, own in misses.items():
        if len(own) >= _TOO_MANY:
            marked = sum(not each.interval_is_sound for each in own)
            words = f"{name} misses more often than chance explains, so its error bars lie here."
            notes.append((f"⚠ {words} A race marks {marked} of these {len(own)} runs.", "caution"))
    if any(holds(each, ends) is None for own in runs.values() for each in own):
        notes.append(("Q is not known exactly here, so only the certain misses count.", None))
    figure = intervals(runs, ends, repeats.repeats, shares_axis=not own_axes)
    return Board(verdict if ends else "", [figure], 400, notes=notes)


def _widths(runs: dict[str, list[rc.Estimate]]) -> str:
    def usual(own: Sequence[rc.Estimate]) -> float:
        return statistics.median(each.interval[1] - each.interval[0] for each in own)

    crude = usual(runs["crude"])
    others = [
        f"{METHODS[method].name}'s {times(crude / usual(own))} times narrower"
        if usual(own)
        else f"{METHODS[method].name}'s a single point"
        for method, own in runs.items()
        if method != "crude"
    ]
    return (
        f"Crude's usual interval is {number(crude, 2)} wide"
        + "".join(f", {each}" for each in others)
        + ". Less variance makes intervals narrower, not misses rarer."
    )


def _take_away(repeats: Repeats, ends: Ends) -> None:
    contest, samples = repeats.contest, repeats.samples
    csv_button(
        "Estimates",
        lambda: pd.DataFrame(
            contest.record(each) | {"holds_q": holds(each, ends)}
            for estimates in repeats.rounds
            for each in estimates.values()
        ),
    )
    seeds = range(contest.seed, contest.seed + len(repeats.rounds))
    lines = [
        f"{method} = [{contest.call(method, samples, 'seed')} for seed in {seeds}]"
        for method in contest.methods
    ]
    python_lines(contest.system, lines)
