"""One RVR sample, a step at a time."""

from dataclasses import dataclass
from functools import partial

import pandas as pd
import streamlit as st

import reliacore as rc
from dashboard.drawing.labels import Labels, labels_of
from dashboard.experiments.contest import Contest
from dashboard.session.state import kept
from dashboard.ui import text, work
from dashboard.ui.numbers import counted, number, probability
from dashboard.ui.results import csv_button
from dashboard.widgets.diagram import Mark, diagram
from dashboard.widgets.table import table

_ROWS = 8
_EXPLANATIONS = {
    "P(cut)": "The probability that all of the cut fails",
    "Weight": "The probability that none of the earlier cuts failed",
    "Sum": "The running sum of weight × P(cut)",
}


@dataclass
class _Place:
    sample: int = 0
    step: int = 0

    def go(self, sample: int, step: int) -> None:
        self.sample, self.step = sample, step


def show(contest: Contest) -> None:
    system, place = contest.system, kept("rvr place", contest, _Place)
    seed = contest.seed + place.sample
    draw = partial(rc.rvr_steps, system, seed, cut_rule=contest.cut_rule)
    steps = kept("rvr steps", (contest, seed), lambda: work.compute("the sample", draw))
    last = len(steps) - 1
    at = min(place.step, last)
    step = steps[at]
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("Back", on_click=place.go, args=(place.sample, at - 1), disabled=at == 0)
        onward = partial(st.button, on_click=place.go, disabled=at == last)
        onward("Next step", args=(place.sample, at + 1), type="primary")
        onward("To the end", args=(place.sample, last))
        st.button("Another sample", on_click=place.go, args=(place.sample + 1, 0))
        text.plain(f"Seed {seed}, step {at + 1} of {last + 1}")

    labels = labels_of(system)
    picture, words = st.columns(2)
    with picture:
        marks: dict[str, Mark] = {name: {"state": "lit"} for name in step.working}
        marks |= {name: {"state": "failed"} for name in step.failed}
        for name, chance in zip(step.cut, step.chances, strict=True):
            marks[name] = {"state": "cut", "note": number(chance, 3)}
        diagram("rvr diagram", system, marks, height="clamp(300px, 100vh - 330px, 700px)")
        text.small("✂ in the cut now.  Thick blue: known to work.  ✕ known to have failed.")
    with words:
        text.note(_story(step, labels), "info" if step.cut else "good")
        rows = [
            {
                "Cut": f"{number}. {_brief(each.cut, labels)}",
                **_amounts(each),
                "Drawn": labels[each.drawn or ""],
            }
            for number, each in list(enumerate(steps[: at + 1], start=1))[-_ROWS:]
        ]
        table("rvr steps", "Steps", rows, explanations=_EXPLANATIONS)
        csv_button("Steps", lambda: pd.DataFrame([_record(each, seed) for each in steps]))


def _brief(cut: tuple[str, ...], labels: Labels) -> str:
    if not cut:
        return "none"
    members = labels.of(cut)
    return text.as_set(members) if len("".join(members)) < 20 else counted(len(cut), "member")


def _record(step: rc.RvrStep, seed: int) -> dict[str, object]:
    amounts = {"cut_probability": step.cut_probability, "weight": step.weight, "sum": step.total}
    return {"seed": seed, "cut": ", ".join(step.cut), **amounts, "drawn": step.drawn}


def _amounts(step: rc.RvrStep) -> dict[str, str]:
    return {
        "P(cut)": number(step.cut_probability, 3),
        "Weight": probability(step.weight) if step.weight > 0.999 else number(step.weight, 4),
        "Sum": probability(step.total),
    }


def _story(step: rc.RvrStep, labels: Labels) -> str:
    if step.drawn is None:
        fate = (
            "has surely failed, so the weight is added" if step.cut_probability else "surely works"
        )
        return (
            f"The system {fate}. This sample is {probability(step.total)}; Q is the mean of many."
        )
    turn = step.cut.index(step.drawn)
    also = f", so {text.names(labels.of(step.cut[:turn]))} failed" if turn else ""
    return (
        f"All of the cut {text.as_set(labels.of(step.cut), 120)} fails with probability "
        f"{number(step.cut_probability)}. That needs no sampling: it goes into the sum.\n"
        f"Otherwise one of them is the first to work. Drawn: {labels[step.drawn]}, with chance "
        f"{number(step.chances[turn], 3)}{also}."
    )
