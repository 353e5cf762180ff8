"""How much better than crude Monte Carlo can one do, and why?"""

import streamlit as st

import reliacore as rc
from dashboard import controls, guard, text
from dashboard.experiments.contest import Contest
from dashboard.figures.style import METHODS
from dashboard.pages.variance_lab import one_sample, race, repeats, strata, sweep
from dashboard.state import workspace

TITLE = "Variance lab"
QUESTION = "Estimate Q by simulation. A variance ratio of 100 means a hundredth of crude's samples."
_THEORY = r"""
**Crude Monte Carlo (CMC)** draws every component and counts the failures. One sample has the
variance $Q(1-Q)$, so a small $Q$ needs very many. A method's **variance ratio** is that variance
over its own. Its **efficiency** also counts its speed: the ratio times its samples a second over
crude's.

**Recursive variance reduction (RVR)** takes a cut, adds the probability $Q_C$ that all of it fails,
draws which member is the first to work, and goes on in the smaller system $G_i$:
$F(G) = Q_C + (1 - Q_C)\,F(G_i)$. Its ratio is at least $Q / (Q - Q_C)$ for the first cut.
**Zero-variance RVR** draws each branch by a guess at its share of $Q$, and corrects with a weight.

**Fishman's method** takes paths that share no component, and likewise cuts. They give
$Q_{min} \le Q \le Q_{max}$, and only the states that they leave open are sampled. The variance is
$(Q_{max} - Q)(Q - Q_{min})$.

**Conditional Monte Carlo** splits the states into strata by how many components work. The strata's
probabilities are known, so only the failure rate within each is estimated.

**A trap.** At small $q$, RVR's variance lies in branches that a run may never take. Its samples
then agree with each other and are all wrong. Such results are marked ✕ and ⚠.
"""
_VIEWS = {
    "Race": race,
    "One RVR sample": one_sample,
    "Repeated runs": repeats,
    "Rarer failures": sweep,
    "Strata": strata,
}
_CUT_RULES = {
    "source": "The edges around the source",
    "likeliest": "The likeliest cut",
    "ordered": "Components in order, until it fails",
}


def show() -> None:
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        view = controls.view("lab view", _VIEWS)
        contest = _settings(workspace().system)
    with guard.section(offer_simulation=False):
        view.show(contest)
    text.theory(_THEORY)


def _settings(system: rc.System) -> Contest:
    rules = [
        rule for rule in _CUT_RULES if rule != "source" or isinstance(system.structure, rc.Network)
    ]
    with st.popover("Methods, cut rule and seed", icon=":material/tune:"):
        st.caption("Beside crude Monte Carlo:")
        others = [
            method
            for method, look in list(METHODS.items())[1:]
            if st.checkbox(
                look.name, method in ("rvr", "fishman"), f"use {method}", persist_state="session"
            )
        ]
        rule = st.radio(
            "RVR's cut rule",
            rules,
            format_func=_CUT_RULES.__getitem__,
            key="rule",
            persist_state="session",
        )
        return Contest(system, ("crude", *others), controls.seed_input(), rule)
