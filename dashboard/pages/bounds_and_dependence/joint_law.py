"""Type in a joint law, and see whether it is associated and which bounds then hold."""

from collections.abc import Hashable
from typing import Any

import pandas as pd
import streamlit as st

import reliacore as rc
from dashboard.drawing.labels import Labels, by_ends
from dashboard.pages.bounds_and_dependence import typed_law
from dashboard.pages.bounds_and_dependence.typed_law import Entries
from dashboard.session.state import kept
from dashboard.ui import controls, text
from dashboard.ui.numbers import number, probability
from dashboard.ui.results import csv_button
from dashboard.widgets.table import table

_STAND_INS = ("two_out_of_three", "series", "parallel")
_ENTRY = "Probability"
_BOUNDS = {  # The name of each, and what it bounds.
    "l1": ("L1: the best path", "h"),
    "l2": ("L2: all cuts", "h"),
    "u1": ("U1: the worst cut", "h"),
    "u2": ("U2: all paths", "h"),
    "series": ("Series inequality", "P(all work)"),
    "parallel": ("Parallel inequality", "P(any works)"),
}


def show(system: rc.System) -> None:
    system, names, ready = _subject(system)
    labels = by_ends(system.structure)
    # What is typed stays while the visitor looks at another law, system or page.
    drafts: dict[Hashable, Entries] = st.session_state.setdefault("joint law drafts", {})
    editor, results = st.columns([2, 3])
    with editor, st.container(horizontal=True, gap="xsmall"):
        start = controls.choice("Law to start from", list(ready), str, "joint law start")
        key = (tuple(names), start)

        def start_again() -> None:
            drafts.pop(key, None)

        st.button("Start again", on_click=start_again, disabled=key not in drafts)
    entries = drafts.get(key, ready[start])

    def edit(state: str, _column: str, entry: str) -> None:
        if state in entries:
            drafts[key] = drafts.get(key, entries) | {state: entry}

    with editor:
        title = "State of " + ", ".join(text.shortened(name, 12) for name in labels.of(names))
        rows = [{title: " ".join(state), _ENTRY: entry} for state, entry in entries.items()]
        table(
            "joint law",
            "Joint law",
            rows,
            on_edit=edit,
            editable=[_ENTRY],
            keys=list(entries),
            height=560,
        )
    with results:
        law = {}
        try:
            law = typed_law.read(entries)
            found = kept("joint law", (system, *law.items()), lambda: rc.joint_law(system, law))
        except rc.InvalidSystemError as error:
            text.note(error.problem, "caution" if law else "error")
            if any(law.values()):
                scale = {key: typed_law.scaled(entries)}
                st.button("Scale them to add up to 1", on_click=drafts.update, args=(scale,))
        else:
            _results(found, labels)
        text.small(
            "In a state, 1 works and 0 has failed. Click a probability to change it. It counts "
            "just as typed, so write 1/3 and not 0.333."
        )


def _subject(system: rc.System) -> tuple[rc.System, list[str], dict[str, Entries]]:
    """The visitor's system or a small one in its place, the law's components, and ready laws."""

    def of(system: rc.System) -> tuple[rc.System, list[str], dict[str, Entries]]:
        return kept(
            "ready laws",
            system,
            lambda: (system, list(rc.joint_law(system).marginals), typed_law.ready_laws(system)),
        )

    try:
        return of(system)
    except rc.TooLargeError as error:
        samples = {name: rc.load_sample(name) for name in _STAND_INS}
        with st.container(horizontal=True, vertical_alignment="center"):
            with st.container(width="content"):
                text.plain(f"{error.problem} So this tab uses a sample:")
            chosen = controls.choice(
                "Small system", _STAND_INS, lambda n: samples[n].name, "joint law sample", width=150
            )
        return of(samples[chosen])


def _results(found: Any, labels: Labels) -> None:
    if found.is_associated:
        text.note("Associated: good news about some is never bad news about others.", "good")
    else:
        text.note(_witness(found.witness, list(found.marginals), labels), "caution")
    h, independent = probability(found.reliability, found.unreliability), found.independent
    text.heading(f"Under this law h = {h}. Ignoring dependence gives {probability(*independent)}.")
    text.plain(", ".join(_marginal(found, name, labels[name]) for name in found.marginals))
    rows = []
    for row in found.bounds.itertuples():
        name, subject = _BOUNDS[row.Index]
        bound, true = _told_apart(row)
        claim = f"{subject} {'≥' if row.is_lower else '≤'} {bound}"
        verdict = "✓ holds" if row.holds else "✕ fails"
        rows.append({"Bound": name, "Says": claim, "True value": true, "Verdict": verdict})
    table("joint law bounds", "Bounds under the law", rows, words=["Says"])
    if not found.is_associated:
        text.small("Without association a bound may still hold, but nothing promises it.")
    with st.container(horizontal=True):
        csv_button("Law", lambda: _law_frame(found))
        csv_button("Bounds", found.bounds.rename_axis("name"))


def _witness(witness: Any, names: list[str], labels: Labels) -> str:
    def event(sets: tuple[frozenset[str], ...]) -> str:
        ways = [[text.shortened(labels[n], 24) for n in names if n in each] for each in sets]
        if all(len(way) == 1 for way in ways):
            return f"“{' or '.join(way[0] for way in ways)} works”"
        phrases = (" and ".join(way) + (" work" if len(way) > 1 else " works") for way in ways)
        return f"“{', or '.join(phrases)}”"

    first, second, both = map(probability, witness.probabilities)
    return (
        f"Not associated. The events {event(witness.first)} and {event(witness.second)} have a "
        f"negative covariance:\n{both} − {first} × {second} = {number(witness.covariance, 4)}."
    )


def _marginal(found: Any, name: str, label: str) -> str:
    fails = sum(chance for working, chance in found.law.items() if name not in working)
    value = probability(found.marginals[name], fails)
    return f"P({text.shortened(label, 24)} works) = {value}".replace(" ", "\u00a0")


def _told_apart(row: Any) -> tuple[str, str]:
    """The bound and the true value. One that fails gets the digits that show it."""
    usual = probability(row.bound, row.one_minus_bound), probability(row.true, row.one_minus_true)
    if row.holds or usual[0] != usual[1]:
        return usual
    start, bound, true = "", row.bound, row.true
    if row.true > 0.999:
        start, bound, true = "1 − ", row.one_minus_bound, row.one_minus_true
    longer = ((start + number(bound, n), start + number(true, n)) for n in range(5, 18))
    return next((pair for pair in longer if pair[0] != pair[1]), usual)


def _law_frame(found: Any) -> pd.DataFrame:
    return pd.DataFrame(
        {f"{name} works": int(name in working) for name in found.marginals} | {"probability": p}
        for working, p in found.law.items()
    )
