"""Where the probability goes: what each method computes, and what it must sample."""

from contextlib import suppress
from typing import NamedTuple

import reliacore as rc
from dashboard import answers
from dashboard.answers.values import Outcome
from dashboard.experiments.contest import Contest, is_textbook
from dashboard.figures import lab
from dashboard.figures.style import METHODS
from dashboard.pages.variance_lab.race import known
from dashboard.session.state import kept
from dashboard.ui import text, work
from dashboard.ui.numbers import NO_VALUE, number, probability, times
from dashboard.widgets.board import Board, board
from dashboard.widgets.table import table_data

_SMALL_WIDTH, _LARGE_WIDTH = 2, 32
_COMPUTES = {
    "crude": "Nothing",
    "rvr": "That its first cut fails",
    "one_step_rvr": "That the same cut fails",
    "fishman": "That one of its disjoint cuts fails",
    "conditional": "That too few components work for any path",
    "frontier": "What fails among the {} states it keeps",
}
_EXPLANATIONS = {
    "Left open": "The probability of the states among which the rest of Q must be found",
    "Failures among them": "The rarer they are, the more samples it takes to find them",
}
_NOTE = (
    "RVR and the frontier method go on computing after each draw, so they can win with less known "
    "at the start. The others draw states from what is left open, and count the failures."
)
_ROUGH = "Q is only bounded here. The shares are of its upper bound, so more may be computed."


class _Split(NamedTuple):
    computed: float
    undecided: float


def show(contest: Contest) -> None:
    system, outcome = contest.system, answers.current("the exact Q").outcome
    if not outcome.q:
        text.note("This system never fails, so there is no Q to divide. Choose a q above.")
        return
    width = _SMALL_WIDTH if is_textbook(system) else _LARGE_WIDTH
    splits = kept(
        "splits",
        (system, contest.cut_rule),
        lambda: work.compute("the parts of Q", lambda: _splits(contest, width)),
    )
    if "one_step_rvr" not in contest.methods:
        splits = {method: each for method, each in splits.items() if method != "one_step_rvr"}
    is_rough = outcome.kind == "bounded" and outcome.gap > 0.01
    whole = outcome.q_ends[1] if is_rough else outcome.q
    shares = {
        method: min(each.computed / whole, 1) if each.undecided else 1.0
        for method, each in splits.items()
    }
    rows = [
        {
            "Method": METHODS[method].name,
            "What it computes": _COMPUTES[method].format(width),
            "Computed": number(each.computed, 3),
            "Left open": number(each.undecided, 3)
            if each.undecided < 0.999
            else probability(each.undecided),
            "Failures among them": _rarity(method, each, outcome),
        }
        for method, each in splits.items()
    ]
    colours = [METHODS[method].colour for method in splits]
    notes = [_NOTE] + [_ROUGH] * is_rough
    shown = Board(
        "What is computed has no variance, and the rest is easier to find among fewer states.",
        [lab.split(shares, f"share of Q ({known(outcome).rstrip('.')})")],
        250,
        table_data(
            "Where Q lies",
            rows,
            words=["What it computes"],
            explanations=_EXPLANATIONS,
            colours=colours,
        ),
        [(words, None) for words in notes],
    )
    board("split", shown)


def _splits(contest: Contest, width: int) -> dict[str, _Split]:
    splits: dict[str, _Split] = {}
    for method in _COMPUTES:
        if method == "one_step_rvr":  # It differs only in what it does after the first cut.
            splits[method] = splits["rvr"]
            continue
        with suppress(rc.TooLargeError):
            rule = contest.rule_for(method)
            samples = rc.Samples(contest.system, method, 0, cut_rule=rule, width=width)
            splits[method] = _Split(samples.computed, samples.undecided)
    return splits


def _rarity(method: str, split: _Split, outcome: Outcome) -> str:
    if not split.undecided:
        return "nothing to sample"
    if method in ("rvr", "frontier"):
        return "computed on each branch"
    rest, (low, high) = outcome.q - split.computed, outcome.q_ends
    doubt = 2 * outcome.error if outcome.kind == "estimated" else (high - low) / 2
    if rest <= max(1e-10 * outcome.q, 4 * doubt):
        return "next to none" if outcome.kind == "exact" else NO_VALUE
    is_rough = doubt > 0.01 * rest
    odds = float(number(max(split.undecided / rest, 1), 2 - is_rough))
    return "about " * is_rough + f"1 in {times(odds) if odds < 1e9 else number(odds)}"
