"""The methods at work on the network, sample by sample."""

import secrets
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import pandas as pd
import streamlit as st

import reliacore as rc
from dashboard import answers
from dashboard.answers.values import Outcome
from dashboard.drawing.labels import labels_of
from dashboard.experiments.contest import Contest
from dashboard.experiments.screening import AS_MANY_AS_FIT, BINS_A_DECADE, Frame, Screening
from dashboard.figures.style import METHODS
from dashboard.pages.variance_lab import subject
from dashboard.server.scheduler import scheduler
from dashboard.session.state import kept
from dashboard.session.view import held
from dashboard.ui import guard, text, work
from dashboard.ui.numbers import counted, number
from dashboard.ui.parts import fragment
from dashboard.ui.results import csv_button
from dashboard.widgets.base.mount import Message, mount
from dashboard.widgets.diagram import drawing_for, switch_for
from dashboard.widgets.diagram.forms import switching
from dashboard.widgets.table import table_data

_MOST_COMPONENTS, _STRATA_ROWS = 1500, 9


class _Programme(NamedTuple):
    methods: tuple[str, ...]
    width: int = 1


_PROGRAMMES = {
    "Crude, RVR and Fishman": _Programme(("crude", "rvr", "fishman")),
    "RVR alone": _Programme(("rvr",)),
    "Fishman alone": _Programme(("fishman",)),
    "Conditional": _Programme(("conditional",)),
    "Zero-variance RVR": _Programme(("zero_variance_rvr",)),
    "Frontier, 2 states": _Programme(("frontier",), 2),
    "Frontier, 8 states": _Programme(("frontier",), 8),
}
_IDEAS = {  # Beside the name, and in place of the steps when they go too fast to read.
    "crude": (
        "draws every component",
        "A failure counts 1, and any other state 0. Where failures are rare, nearly every sample "
        "says “works” and tells next to nothing.",
    ),
    "rvr": (
        "banks a cut, then shrinks the system",
        "Each sample adds up the exact probabilities of the cuts on its way. So each one is a "
        "guess at Q by itself.",
    ),
    "fishman": (
        "draws only between bounds",
        "The coloured paths and the dotted cuts bound Q. Only states that they leave undecided "
        "are drawn, and each value is one of the two bounds.",
    ),
    "conditional": (
        "fixes how many fail, then draws which",
        "The probability of each number of failures is known. The numbers whose outcome is "
        "certain are never sampled, and the others take turns.",
    ),
    "zero_variance_rvr": (
        "is RVR that leans towards the branches that hold Q",
        "It takes the branches that matter more often, and a weight makes up for that. With a "
        "perfect guess at each branch, every sample would be Q.",
    ),
    "frontier": (
        "follows several states at once",
        "One sample is a pass over all components. With room for every state it would be exact.",
    ),
}
_LEDGER = {
    "Cut": "",
    "P(cut)": "The probability that all of the cut fails",
    "Weight": "The probability that none of the earlier cuts failed, corrected for any leaning",
    "Sum": "The running sum of weight × P(cut)",
    "Works": "The member of the cut that was drawn as the first to work",
}


@dataclass
class _Seat:
    settings: dict[str, Any]
    wanted: int | None = None  # The samples in a frame of the reel that the browser asks for.

    @property
    def programme(self) -> str:
        return self.settings.get("watch", next(iter(_PROGRAMMES)))

    def receive(self, message: Message) -> None:
        if message.get("programme") in _PROGRAMMES:
            self.settings["watch"], self.wanted = message["programme"], None
        elif "size" in message:
            self.wanted = max(int(message["size"]), 0)


@dataclass
class _Projector:
    screening: Screening
    lanes: list[dict[str, Any]]
    reel: dict[str, Any] = field(default_factory=dict)
    film: str = field(default_factory=lambda: secrets.token_hex(4))

    def load(self, size: int, frames: list[Frame]) -> None:
        self.reel = {"number": self.reel.get("number", 0) + 1, "size": size, "frames": frames}


def show(contest: Contest) -> None:
    system = contest.system
    if not 0 < len(system.components) <= _MOST_COMPONENTS:
        size = counted(len(system.components), "component")
        text.note(f"With {size}, single samples cannot be told apart in a drawing.")
        subject.to_dodecahedron("Watch them on the dodecahedron")
        return
    _screen(contest, answers.outcome_unless_cancelled("the exact Q"))
    if "one_step_rvr" in contest.methods:
        text.small(
            "RVR takes all its steps here. One-step RVR stops after the first cut and its draw, "
            "and draws the other components as crude does."
        )
    rule = contest.cut_rule
    csv_button("RVR's first sample", lambda: _first_walk(system, contest.seed, rule))


@fragment()
def _screen(contest: Contest, outcome: Outcome | None) -> None:
    seat: _Seat = st.session_state.setdefault("watch seat", _Seat(held()))
    programme, system = _PROGRAMMES[seat.programme], contest.system
    contest = replace(contest, methods=programme.methods)
    if (drawing := drawing_for(system)) is None:
        return
    data: dict[str, Any] = {"programmes": list(_PROGRAMMES), "programme": seat.programme}
    with st.container(), guard.section(offer_way_out=False):
        projector = kept("projector", (contest, programme), lambda: _projector(contest, programme))
        if not projector.reel or seat.wanted is not None:
            size = seat.wanted if projector.reel and seat.wanted is not None else 1
            projector.load(size, work.compute("the samples", lambda: _reel(projector, size)))
            seat.wanted = None
        data |= {
            "film": projector.film,
            "drawing": drawing,
            "names": list(system.components),
            "lanes": projector.lanes,
            "reel": projector.reel,
            "truth": outcome and outcome.for_browser(),
            "binsADecade": BINS_A_DECADE,
        }
    mount("watch", "watch", data | switch_for(system), switching(seat.receive))


def _reel(projector: _Projector, size: int) -> list[Frame]:
    if size != AS_MANY_AS_FIT:
        return projector.screening.reel(size)
    scheduler.leave("page")  # Full speed is a simulation, and gives way to the pages of others.
    try:
        scheduler.wait("simulation")
        return projector.screening.reel(size)
    finally:
        scheduler.leave("simulation")


def _projector(contest: Contest, programme: _Programme) -> _Projector:
    labels = labels_of(contest.system)

    def make() -> _Projector:
        screening = Screening(contest, labels, programme.width)
        lanes = [_lane(contest.system, *each) for each in screening.samples.items()]
        return _Projector(screening, lanes)

    return work.compute("the methods", make)


def _lane(system: rc.System, method: str, samples: rc.Samples) -> dict[str, Any]:
    look, (idea, gist) = METHODS[method], _IDEAS[method]
    lane: dict[str, Any] = {"name": look.name, "colour": look.colour, "idea": idea, "gist": gist}
    if method.endswith("rvr"):
        ledger = table_data("Steps", [dict.fromkeys(_LEDGER, "")], explanations=_LEDGER)
        return lane | {"ledger": ledger, "shrinks": True}
    if method == "fishman":
        paths, cuts = rc.disjoint_sets(system)
        return lane | {"paths": paths, "cuts": cuts, "ledger": _bounds(samples)}
    return lane | _strata(system) if method == "conditional" else lane


def _bounds(samples: rc.Samples) -> dict[str, Any]:
    low, gap = samples.computed, samples.undecided
    parts = [
        ("A cut is down", low, "fails: Q's lower bound"),
        ("Neither", gap, f"sampled: upper bound {number(low + gap, 3 + 3 * (gap > 0.99))}"),
        ("A path is whole", max(1 - low - gap, 0), "works"),
    ]
    rows = [
        {"States": states, "Probability": number(chance, 3 + 3 * (chance > 0.99)), "Outcome": fate}
        for states, chance, fate in parts
    ]
    return table_data("States", rows, words=["Outcome"], chosen=1)


def _strata(system: rc.System) -> dict[str, Any]:
    with rc.budget(1):  # Their exact shares are not needed.
        strata = rc.strata(system, 1000, 0)
    strata = strata[strata.probability >= strata.probability.nlargest(_STRATA_ROWS).min()]
    failures = (len(system.components) - strata.index).tolist()
    rows = [
        {
            "Failed": f"{failed:,}",
            "Probability": number(row.probability, 3),
            "Outcome": {0: "surely works", 1: "surely fails"}.get(row.share, "sampled")
            if not row.samples
            else "sampled",
        }
        for failed, row in zip(failures, strata.itertuples(), strict=True)
    ]
    return {"ledger": table_data("Strata", rows, words=["Outcome"]), "rowKeys": failures}


def _first_walk(system: rc.System, seed: int, cut_rule: str | None) -> pd.DataFrame:
    return pd.DataFrame(
        {"seed": seed, "cut": ", ".join(step.cut), "cut_probability": step.cut_probability}
        | {"weight": step.weight, "sum": step.total, "drawn": step.drawn}
        for step in rc.rvr_steps(system, seed, cut_rule=cut_rule)
    )
