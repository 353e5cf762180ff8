"""How long does the system last, and what ends it?"""

import statistics
from functools import partial

import pandas as pd
import streamlit as st

import reliacore as rc
from dashboard import answers
from dashboard.drawing.labels import labels_of
from dashboard.figures import lifetimes as figures
from dashboard.pages.lifetimes import availability, laws
from dashboard.session.state import kept, workspace
from dashboard.ui import controls, guard, text, times, work
from dashboard.ui.numbers import number, probability, span, time, units
from dashboard.ui.results import csv_button
from dashboard.widgets.chart import chart
from dashboard.widgets.table import table

TITLE = "Lifetimes"
QUESTION = "Each component lasts a random time. How long does the system, and what ends it?"
_THEORY = r"""
At time $t$, component $i$ still works with probability $\bar F_i(t)$, and the system with
$h(\bar F(t))$. The area under that curve is the **mean time to failure**. Birnbaum's measure
$I_i(t)$, the chance that $i$ is critical, now changes with time. Two measures sum it up:

- **Barlow–Proschan**, $\int I_i(t)\,f_i(t)\,dt$, is the chance that $i$'s failure is the one that
  ends the system.
- **Natvig** starts from $E[Z_i] = \int I_i(t)\,\bar F_i(t)\,(-\ln \bar F_i(t))\,dt$, the mean life
  that the system gains if $i$ is repaired once, to as good as just before it failed. The measure is
  $E[Z_i] / \sum_j E[Z_j]$, which sums to 1. Its weight starts at 0 and rises, so it stresses later
  times.

A lifetime gives the p of the other pages only with a mission time or a time to repair beside it.
"""
_MOST_BARS, _ROWS = 20, 200
_VIEW = "lifetimes view"


def show() -> None:
    system = workspace().system
    is_repaired = any(each.mttr for each in system.components.values())
    otherwise = "Importance" if st.session_state.get(_VIEW) == "Importance" else "Survival"
    times.open_on(_VIEW, "Availability" if is_repaired else otherwise, lessons_set_it=True)
    views = {"Survival": _survival, "Importance": _importance, "Availability": availability.show}
    with st.container(
        horizontal=True, horizontal_alignment="distribute", vertical_alignment="center"
    ):
        view = controls.view(_VIEW, views)
        with st.container(horizontal=True, width="content", vertical_alignment="center"):
            if view is _importance:
                words = "Natvig before normalising"
                st.checkbox(words, key="natvig unscaled", persist_state="session")
            st.checkbox("Time on a log scale", key="log time", persist_state="session")
            times.unit_choice(system)
    has_repair = view is availability.show
    lacking = [name for name, each in system.components.items() if not each.lifetime]
    with st.container(), guard.section():
        if has_repair:
            view(system)
        elif lacking:
            _invite(lacking)
        else:
            text.small(
                "This tab ignores repair: a component that fails stays down."
                + " Availability uses the times to repair." * is_repaired
            )
            view(system)
    laws.show(system, with_repair=has_repair)
    text.theory(availability.THEORY if has_repair else _THEORY)


def _invite(lacking: list[str]) -> None:
    system = workspace().system
    is_none = len(lacking) == len(system.components)
    names = "any component" if is_none else text.names(labels_of(system).of(lacking), 8, 100)
    missions = [each.mission_time for each in system.components.values() if each.mission_time]
    age = statistics.mode(missions) if missions else 1
    text.note(
        f"No lifetime yet for {names}. Choose below, or start with exponential "
        f"lifetimes that give each its p after {time(age, system.time_unit)} (a p of 0 "
        "or 1 is taken as 1e-12 away)."
    )
    start = guard.changing(lambda: rc.with_exponential_lifetimes(workspace().system, age))
    st.button("Start from the reliabilities", type="primary", on_click=start)


def _clock(system: rc.System) -> figures.Clock:
    return figures.Clock(system.time_unit, st.session_state["log time"])


def _curves(system: rc.System, scale_natvig: bool) -> rc.LifetimeCurves:
    is_log = _clock(system).is_log
    curves = partial(rc.lifetime_curves, system, log_spaced=is_log, scale_natvig=scale_natvig)
    return kept(
        f"lifetime curves {scale_natvig}",
        (system, is_log),
        lambda: work.compute("the curves", curves),
    )


def _proved_survival(system: rc.System) -> None:
    found = kept(
        "proved survival",
        system,
        lambda: work.compute("bounds on the survival", lambda: rc.bracket_survival(system)),
    )
    ends, clock = f"{span(*found.mttf, 2)} {units(system.time_unit)}", _clock(system)
    text.heading(f"Mean time to failure: proved to be from {ends}")
    chart("survival", figures.proved_survival(found.survival, found.mttf, clock), 290)
    csv_button("Survival", found.survival)


def _is_exact() -> bool:
    """On a large system the integrals over time take minutes, if there is a diagram at all."""
    answer = answers.current("the answer")
    if not answers.is_large():
        return True
    return answer.pivots is not None and answers.insists("Compute it exactly")


def _survival(system: rc.System) -> None:
    if not _is_exact():
        _proved_survival(system)
        return
    curves, clock = _curves(system, scale_natvig=False), _clock(system)
    mttf = kept("mttf", system, lambda: work.compute("the mean", lambda: rc.mttf(system)))
    text.heading(f"Mean time to failure: {time(mttf, system.time_unit)}")
    left, right = st.columns(2)
    with left:
        chart("survival", figures.survival(curves.system, mttf, clock), 290)
    with right:
        chart("hazard", figures.hazard(curves.system, clock), 290)
    csv_button("Survival", curves.system)


def _measures(system: rc.System) -> pd.DataFrame:
    """Natvig's measure both ways, from one round of integrals."""
    found = rc.lifetime_importance(system, scale_natvig=False)
    return found.assign(natvig=found.natvig / found.natvig.sum(), life_gained=found.natvig)


def _importance(system: rc.System) -> None:
    if not _is_exact():
        text.note(
            "These measures need the exact answer at thousands of times, and this system is too "
            "large for that to be quick."
        )
        guard.link("what_if", "What if gives the importances at one time, at any size")
        return
    is_unscaled = st.session_state["natvig unscaled"]
    curves, clock = _curves(system, scale_natvig=not is_unscaled), _clock(system)
    measures = kept(
        "lifetime importance",
        system,
        lambda: work.compute("the measures", partial(_measures, system)),
    )
    labels = labels_of(system)
    ranked = measures.sort_values(
        "barlow_proschan", key=lambda shares: -shares.round(9), kind="stable"
    )
    left, right = st.columns(2)
    with left:
        shown = measures[measures.index.isin(ranked.index[:_MOST_BARS])].rename(labels)
        bars = (
            figures.gain_bars(shown.life_gained, clock.unit)
            if is_unscaled
            else figures.measure_bars(shown)
        )
        chart("lifetime bars", bars, 300)
        rows = [
            {
                "Component": labels[name],
                "Barlow–Proschan": probability(first),
                "Natvig": probability(second),
            }
            | ({"Life gained, E[Z]": number(gain)} if is_unscaled else {})
            for name, first, second, gain in ranked.head(_ROWS).itertuples()
        ]
        explanations = {
            "Barlow–Proschan": "The chance that its failure is the one that ends the system",
            "Natvig": "Its share of the life that one repair of each component would gain",
            "Life gained, E[Z]": "The mean life that the system gains from one repair of it",
        }
        table(
            "lifetime measures", "Lifetime importance", rows, explanations=explanations, height=230
        )
        if is_unscaled:
            total = time(measures.life_gained.sum(), clock.unit)
            text.small(f"Natvig's measure is E[Z] divided by its sum over the components, {total}.")
        csv_button("Importance", measures)
    with right:
        name = controls.choice(
            "Component", list(ranked.index), lambda name: f"Component {labels[name]}", "integrand"
        )
        if is_unscaled:
            areas = figures.gain_integrand(curves.natvig[name], clock)
        else:
            areas = figures.integrands(curves.barlow_proschan[name], curves.natvig[name], clock)
        chart("integrands", areas, 250)
        top = list(ranked.index[: figures.MOST_CURVES])
        chart(
            "birnbaum over time",
            figures.birnbaum_over_time(curves.birnbaum, top, labels, clock),
            260,
        )
        csv_button("Birnbaum over time", curves.birnbaum)
