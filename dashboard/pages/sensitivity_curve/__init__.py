"""Can one run give the whole curve?"""

import streamlit as st

from dashboard.experiments.curve import CurveExperiment
from dashboard.figures import curve as figures
from dashboard.pages import live
from dashboard.pages.sensitivity_curve import details, groundwork, settings
from dashboard.ui import guard, text
from dashboard.ui.numbers import probability
from dashboard.widgets.board import Board

TITLE = "Sensitivity curve"
QUESTION = "Sample once, at one p. Reweight those same samples, and you have Q at every other p."
_THEORY = r"""
Paths that share no component give $Q_{max}$, and such cuts give $Q_{min}$. States that neither
settles are drawn at the **sampling point** $p_0$; together they have the probability
$\Delta(p_0) = Q_{max} - Q_{min}$. At another $p$, each counts with the weight
$R = P(x; p) / P(x; p_0)$. With $\varphi = 1$ for a state that works:

- estimator **a** is $Q_{max}(p) - \Delta(p_0)\,\text{mean}(\varphi R)$;
- estimator **b** is $Q_{min}(p) + \Delta(p_0)\,\text{mean}((1 - \varphi) R)$;
- their **best mix** is $\Theta a + (1 - \Theta) b$. Its $\Theta$ comes from the same run, so it is
  slightly biased.

The curve shows b, or a where the system mostly fails. Its intervals assume no normal law and hold
at any sample size. Far from $p_0$ a few samples carry all the weight; the variance ratios
of such points are marked ✕.
The method is from G. S. Fishman, *Sensitivity Analysis for the System Reliability Function* (1987).
It writes $q$ for our $p$ and $p$ for $p_0$; its $g$, $g_L$ and $g_U$ are $1 - Q$, $1 - Q_{max}$ and
$1 - Q_{min}$. After a run, **More from Fishman's paper** has its table 1, the counts of section 6,
the band of equations 52 and 53, and the gains of equations 8 and 21 to 25.
"""


def show() -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        given = settings.ask()
        run = live.run_buttons(
            "curve", given, lambda: CurveExperiment(given), start_now=settings.preset_was_chosen()
        )
        settings.preset_button()
    ended = live.follow(
        "curve",
        run,
        _results,
        "Press Start to estimate the curve, or try Fishman's example of 1987.",
    )
    with st.container(), guard.section(offer_way_out=False):
        if ended and ended.estimate:
            details.show(given, ended.estimate, ended.exact)
    with guard.section(offer_way_out=False):
        groundwork.show(given, has_run=run is not None)
    text.theory(_THEORY)


def _results(experiment: CurveExperiment) -> Board:
    estimate, exact, given = experiment.estimate, experiment.exact, experiment.settings
    if estimate is None:
        return Board()
    p, table, sampled_at = given.values, estimate.table, given.value(estimate.sampling_point)
    curve = figures.curve(
        p, table, exact, experiment.proved, sampled_at, settings.is_simultaneous()
    )
    notes = [f"Sampled at p = {probability(sampled_at)}.", *(f"✕ {w}" for w in estimate.warnings)]
    return Board(
        figures=[curve, figures.ratios(p, table, exact)],
        height=340,
        notes=[(words, None) for words in notes],
    )
