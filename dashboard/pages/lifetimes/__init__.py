"""How long does the system last, and what ends it?"""

from functools import partial

import pandas as pd
import streamlit as st

import reliacore as rc
from dashboard import answers
from dashboard.drawing.labels import labels_of
from dashboard.figures import lifetimes as figures
from dashboard.pages.lifetimes import laws
from dashboard.session.state import kept, workspace
from dashboard.ui import controls, guard, text, work
from dashboard.ui.numbers import number, probability, span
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

Lifetimes are apart from the reliabilities p on the other pages. Any unit of time will do.
"""
_MOST_BARS, _ROWS = 20, 200


def show() -> None:
    system = workspace().system
    with st.container(
        horizontal=True, horizontal_alignment="distribute", vertical_alignment="center"
    ):
        view = controls.view("lifetimes view", {"Survival": _survival, "Importance": _importance})
        with st.container(horizontal=True, width="content"):
            if view is _importance:
                words = "Natvig before normalising"
                st.checkbox(words, key="natvig unscaled", persist_state="session")
            st.checkbox("Time on a log scale", key="log time", persist_state="session")
    lacking = [name for name, each in system.components.items() if not each.lifetime]
    with st.container(), guard.section():
        if lacking:
            _invite(lacking)
        else:
            view(system)
    laws.show(system)
    text.theory(_THEORY)


def _invite(lacking: list[str]) -> None:
    system = workspace().system
    is_none = len(lacking) == len(system.components)
    names = "any component" if is_none else text.names(labels_of(system).of(lacking), 8, 100)
    text.note(
        f"No lifetime yet for {names}. Choose below, or start with exponential "
        "lifetimes that give each its p at time 1 (a p of 0 or 1 is taken as 1e-12 away)."
    )
    start = guard.changing(lambda: rc.with_exponential_lifetimes(workspace().system))
    st.button("Start from the reliabilities", type="primary", on_click=start)


def _curves(system: rc.System, scale_natvig: bool) -> tuple[rc.LifetimeCurves, bool]:
    is_log = st.session_state["log time"]
    curves = partial(rc.lifetime_curves, system, log_spaced=is_log, scale_natvig=scale_natvig)
    return kept(
        f"lifetime curves {scale_natvig}",
        (system, is_log),
        lambda: work.compute("the curves", curves),
    ), is_log


def _proved_survival(system: rc.System) -> None:
    found = kept(
        "proved survival",
        system,
        lambda: work.compute("bounds on the survival", lambda: rc.bracket_survival(system)),
    )
    text.heading(f"Mean time to failure: proved to be from {span(*found.mttf, 2)}")
    is_log = st.session_state["log time"]
    chart("survival", figures.proved_survival(found.survival, found.mttf, is_log), 290)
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
    curves, is_log = _curves(system, scale_natvig=False)
    mttf = kept("mttf", system, lambda: work.compute("the mean", lambda: rc.mttf(system)))
    text.heading(f"Mean time to failure: {number(mttf)}")
    left, right = st.columns(2)
    with left:
        chart("survival", figures.survival(curves.system, mttf, is_log), 290)
    with right:
        chart("hazard", figures.hazard(curves.system, is_log), 290)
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
    curves, is_log = _curves(system, scale_natvig=not is_unscaled)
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
        bars = figures.gain_bars(shown.life_gained) if is_unscaled else figures.measure_bars(shown)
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
            total = number(measures.life_gained.sum())
            text.small(f"Natvig's measure is E[Z] divided by its sum over the components, {total}.")
        csv_button("Importance", measures)
    with right:
        name = controls.choice(
            "Component", list(ranked.index), lambda name: f"Component {labels[name]}", "integrand"
        )
        if is_unscaled:
            areas = figures.gain_integrand(curves.natvig[name], is_log)
        else:
            areas = figures.integrands(curves.barlow_proschan[name], curves.natvig[name], is_log)
        chart("integrands", areas, 250)
        top = list(ranked.index[: figures.MOST_CURVES])
        chart(
            "birnbaum over time",
            figures.birnbaum_over_time(curves.birnbaum, top, labels, is_log),
            260,
        )
        csv_button("Birnbaum over time", curves.birnbaum)
