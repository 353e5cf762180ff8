"""The structure function, the polynomial, and one component's importance as formulas."""

from contextlib import suppress
from fractions import Fraction

import pandas as pd
import streamlit as st

import reliacore as rc
from dashboard.session.state import kept, shape_of
from dashboard.ui import controls, numbers, text, work
from dashboard.ui.results import csv_button
from dashboard.widgets.diagram import diagram
from dashboard.widgets.table import table

_ROWS = 200
_LAST_FORM = "Multiplied out"


def structure_function(system: rc.System) -> None:
    text.plain(
        "X is 1 for a component that works, and φ for the system. a ∐ b = 1 − (1 − a)(1 − b)."
    )
    forms = kept(
        "structure function",
        shape_of(system),
        lambda: work.compute("the formulas", lambda: _forms(system)),
    )
    for title, formula in forms.items():
        text.heading(title)
        text.formulas(formula)
    h = work.compute(
        "the value", lambda: numbers.probability(rc.reliability(system), rc.unreliability(system))
    )
    with suppress(rc.TooLargeError):
        h = _with_fraction(rc.reliability_fraction(system), h)
    if forms[_LAST_FORM].note:
        text.note(f"Written out in full, with each p for its X, the last form would give h = {h}.")
    else:
        text.note(f"Put each p in place of its X in the last form: h = {h}.", "good")


def _forms(system: rc.System) -> dict[str, rc.Typeset]:
    return {
        "A parallel of the minimal paths": rc.structure_function(system, "paths"),
        "A series of the minimal cuts": rc.structure_function(system, "cuts"),
        _LAST_FORM: rc.structure_function(system, "expanded"),
    }


def _with_fraction(exact: Fraction, decimal: str) -> str:
    return f"{exact} = {decimal}" if 1 < exact.denominator < 10**40 else decimal


def polynomial(system: rc.System) -> None:
    found = kept(
        "polynomial",
        shape_of(system),
        lambda: work.compute("the polynomial", lambda: rc.reliability_polynomial(system)),
    )
    text.heading("With one p for all components")
    text.formulas(found.by_powers)
    text.heading("The same, counting the working states by how many components work")
    text.formulas(found.by_counts)
    frame = pd.DataFrame(
        {"path_sets": found.counts, "coefficient": found.coefficients}, dtype=object
    )
    rows = [
        {
            "k": str(k),
            "Path sets of size k": f"{count:,}",
            "Coefficient of pᵏ": f"{value:,}".replace("-", "−"),
        }
        for k, count, value in frame[frame.path_sets > 0].head(_ROWS).itertuples()
    ]
    if rows:
        table("polynomial", "Coefficients", rows, height=260)
    csv_button("Coefficients", frame.rename_axis("k"))


def one_component(system: rc.System) -> None:
    if not system.components:
        text.note("The system has no components. Add some in Build.")
        return
    name = controls.choice("Component", list(system.components), "Component {}".format, "critical")
    found = kept(
        "critical sets",
        (system, name),
        lambda: work.compute("the critical path sets", lambda: rc.critical_path_sets(system, name)),
    )
    birnbaum = numbers.probability(
        work.compute("the measure", lambda: rc.importance(system)).birnbaum[name]
    )
    if found.birnbaum is not None:
        birnbaum = _with_fraction(found.birnbaum, birnbaum)
    text.heading(f"Birnbaum importance I = {birnbaum}. As a formula, and with one p for all:")
    text.formulas(found.formula, found.common_p.by_powers)
    states = 2 ** (len(system.components) - 1)
    share = f"{numbers.count(found.count)}/{numbers.count(states)}"
    text.heading(
        f"{numbers.counted(found.count, 'critical path set')}, so the structural importance is "
        f"{share} = {numbers.number(float(found.structural))}"
    )
    if found.sets:
        _critical_sets(system, name, found.sets, found.count)


def _critical_sets(
    system: rc.System, name: str, sets: tuple[tuple[str, ...], ...], count: int
) -> None:
    chosen = kept("critical set", (shape_of(system), name), lambda: [0])
    listing, picture = st.columns([2, 3])
    with listing:
        title = "What works" if len(sets) == count else f"What works, in {len(sets)} of them"
        rows = [{title: text.as_set(members)} for members in sets]
        table(
            "critical sets",
            "Critical path sets",
            rows,
            height=280,
            chosen=chosen[0],
            on_choose=lambda row: chosen.__setitem__(0, row or 0),
        )
        csv_button("These sets", pd.DataFrame({"working": map(", ".join, sets)}))
    with picture:
        working = set(sets[chosen[0]])
        diagram(
            "critical diagram",
            system,
            {
                each: {
                    "state": "critical" if each == name else "lit" if each in working else "failed"
                }
                for each in system.components
            },
            by_ends=False,
            height=280,
        )
