"""How much better than crude Monte Carlo can one do, and why?"""

import streamlit as st

import reliacore as rc
from dashboard.experiments.contest import Contest, is_textbook
from dashboard.figures.style import METHODS
from dashboard.pages.variance_lab import race, repeats, split, strata, subject, sweep, watch
from dashboard.session.state import workspace
from dashboard.session.view import held
from dashboard.ui import controls, guard, text

TITLE = "Variance lab"
QUESTION = (
    "Estimate Q by simulation: crude Monte Carlo, recursive variance reduction (RVR) and more."
)
_THEORY = r"""
**Crude Monte Carlo (CMC)** draws every component and counts the failures. One sample has the
variance $Q(1-Q)$, so a small $Q$ needs very many. A method's **variance ratio** is that variance
over its own. Its **efficiency** also counts its speed: the ratio times its samples a second over
crude's.

**Recursive variance reduction (RVR)** takes a cut, adds the probability $Q_C$ that all of it fails,
draws which member is the first to work, and goes on in the smaller system $G_i$:
$F(G) = Q_C + (1 - Q_C)\,F(G_i)$. Its ratio is at least $Q / (Q - Q_C)$ for the first cut.
**One-step RVR** draws $G_i$ as crude does, and has just that ratio. The rest comes from recursion.
**Zero-variance RVR** draws each branch by a guess at its share of $Q$, and corrects with a weight.

**Fishman's method** takes paths that share no component, and likewise cuts. They give
$Q_{min} \le Q \le Q_{max}$, and only the states that they leave open are sampled. The variance is
$(Q_{max} - Q)(Q - Q_{min})$.

**Conditional Monte Carlo** splits the states into strata by $S$, how many components work: of all,
or of a subset. The strata's probabilities are known, so only the failure rate within each is
estimated. With $\varphi$ = 1 if the system works and 0 if not, crude's variance splits as
$\mathrm{Var}(\varphi) = E[\mathrm{Var}(\varphi \mid S)] + \mathrm{Var}[E(\varphi \mid S)]$.
**Proportional allocation** gives stratum $s$ the share $P(S = s)$ of the samples, and leaves only
the first part. So a good $S$ says much about $\varphi$. An empty stratum would make the estimate
too low, so the uncertain ones get two samples first. Where failures are rare, it is far better to
give the certain strata no samples at all, as the race does.

**The frontier method** decides the edges one at a time for many states at once, and merges the
states that connect the rest of the network alike. When there are too many it keeps a fair sample
of the unlikely ones. One such pass estimates $Q$, and counts as many samples as it keeps states.
With room for all of them it is exact.

**A trap.** At small $q$, RVR's variance lies in branches that a run may never take. Its samples
then agree with each other and are all wrong. So each result is checked against proved bounds on
$Q$ and by extra walks down the rare branches. A ⚠ or ✕ on the **interval** says that it cannot be
trusted to hold $Q$. One on the **variance ratio** says only that the ratio may be far off. Crude's
and Fishman's intervals hold at any sample size, and are never marked. One sound interval in twenty
still misses by chance.
"""
_VIEWS = {
    "Race": race,
    "Watch": watch,
    "Where Q lies": split,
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
        with st.container(horizontal=True, width="content", gap="xsmall"):
            subject.show()
            contest = _settings(workspace().system)
    with guard.section(offer_way_out=False):
        view.show(contest)
    text.theory(_THEORY)


def _settings(system: rc.System) -> Contest:
    state, is_large = st.session_state, not is_textbook(system)
    rules = [
        rule for rule in _CUT_RULES if rule != "source" or isinstance(system.structure, rc.Network)
    ]
    # The frontier method is simply exact on a small system, but a large one often needs it.
    usual = ("crude", "rvr", "fishman", *["frontier"] * is_large)
    keys = {method: f"use {method}" for method in list(METHODS)[1:]}
    keys["frontier"] += " if large" * is_large
    words = "The methods, RVR's cut rule and the seed"
    menu = st.popover("Methods", help=words, key="methods menu", on_change="rerun")
    # Behind a shut menu, the browser would send back the values that it last showed.
    if menu.open:
        with menu:
            st.caption("Beside crude Monte Carlo:")
            for method, key in keys.items():
                st.checkbox(METHODS[method].name, method in usual, key, persist_state="session")
            st.radio(
                "RVR's cut rule",
                rules,
                format_func=_CUT_RULES.__getitem__,
                key="rule",
                persist_state="session",
            )
            controls.seed_input()
    methods = ("crude", *(each for each, key in keys.items() if state.get(key, each in usual)))
    held()["methods"] = None if methods == usual else methods
    rule = state["rule"] if state.get("rule") in rules else rules[0]
    return Contest(system, methods, state.get("seed", 1), rule)
