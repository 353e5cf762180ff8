"""With repair: how much of the time is the system up, how often does it fail, and why?"""

from functools import partial
from html import escape
from typing import Any

import pandas as pd
import streamlit as st

import reliacore as rc
from dashboard import answers
from dashboard.answers.values import Outcome
from dashboard.drawing.labels import labels_of
from dashboard.figures import lifetimes as figures
from dashboard.session import times
from dashboard.session.entries import SECONDS_IN
from dashboard.session.state import kept, workspace
from dashboard.ui import guard, numbers, text, work
from dashboard.ui.results import csv_button
from dashboard.ui.times import mismatch_note
from dashboard.widgets.chart import chart

THEORY = r"""
Component $i$ is up for a mean time $\mathrm{MTTF}_i$, then down for a mean time $\mathrm{MTTR}_i$,
and so on. Each has its own repair crew, and goes on ageing while the system is down. In the long
run it is up for a share $A_i = \mathrm{MTTF}_i / (\mathrm{MTTF}_i + \mathrm{MTTR}_i)$ of the time,
whatever its laws.

- The system's **availability** is $A = h(A_1, \dots, A_n)$.
- A failure of $i$ starts an outage if $i$ is critical, which has Birnbaum's probability $I_i$. So
  outages come with the **frequency** $\nu = \sum_i I_i / (\mathrm{MTTF}_i + \mathrm{MTTR}_i)$, and
  each term is one component's share.
- The **mean up time** is $A / \nu$, and the **mean down time** $(1 - A) / \nu$.
- If $i$ never failed, a share $(1 - A_i)\,I_i / (1 - A)$ of the **downtime** would go. These shares
  need not sum to 1: either of two parallel components could prevent an outage.

With exponential times, at rates $\lambda = 1/\mathrm{MTTF}_i$ and $\mu = 1/\mathrm{MTTR}_i$, a
component that starts as new is down at time $t$ with probability
$\frac{\lambda}{\lambda + \mu}\left(1 - e^{-(\lambda + \mu) t}\right)$.
"""
_MOST_BARS = 10
_HEIGHT = 330
_NEEDS_A_UNIT = "Downtime in a year", "Which unit?", "Choose it above."
_CARDS = """<style>
.rc-cards { display: grid; grid-template-columns: repeat(auto-fit, minmax(10.5rem, 1fr));
  gap: 0.5rem; margin: 0; padding: 0 !important; line-height: 1.3; }
.rc-cards div { padding: 0.3rem 0.7rem; border: 1px solid #8886; border-radius: 8px; }
.rc-cards dt { font-weight: 400; }
.rc-cards dd { margin: 0; font-size: 0.9rem; }
.rc-cards b { display: block; font-size: 1.4rem; font-weight: 600; }
</style>"""

Availability = Any  # The result of rc.availability, which has no public name.
Card = tuple[str, str, str]  # A title, a value, and a remark on it.


def show(system: rc.System) -> None:
    if lacking := times.lacking_repair(system):
        _invite(system, lacking)
        return
    answer = answers.current("the answer")
    is_mismatched = mismatch_note(
        system, labels_of(system), "This tab uses the times, and h uses p."
    )
    if answers.is_large() and answer.pivots is None:
        _past_the_budget(None if is_mismatched else answer.outcome, system.time_unit)
        return
    found = kept(
        "availability",
        system,
        lambda: work.compute("the availability", lambda: rc.availability(system)),
    )
    _show_cards(_cards(found, system.time_unit))
    if not found.failure_frequency:
        state = "up" if found.availability > found.unavailability else "down"
        is_constant = 0 in (found.mean_up_time, found.mean_down_time)
        text.note(
            f"The system is always {state}."
            if is_constant
            else f"The system is so nearly always {state} that its changes cannot be computed."
        )
        return
    left, right = st.columns(2)
    with left:
        order = found.shares.max(axis=1).round(9).sort_values(ascending=False, kind="stable").index
        top = found.shares.loc[order[:_MOST_BARS]].rename(labels_of(system))
        chart("outage shares", figures.outage_shares(top, len(order)), _HEIGHT)
        with st.container(horizontal=True):
            csv_button("Results", lambda: _results(found, system.time_unit))
            csv_button("Shares", found.shares)
    with right, guard.section():
        _over_time(system, found)


def _invite(system: rc.System, lacking: list[str]) -> None:
    is_none = not any(each.mttr for each in system.components.values())
    names = "any component" if is_none else text.names(labels_of(system).of(lacking), 8, 100)
    components = [system.components[name] for name in lacking]
    text.note(
        f"No time to repair yet for {names}. Choose below, or start with made-up times that make "
        "each p the share of time up."
        + " One with no lifetime gets an exponential one, and a repair that takes "
        f"{numbers.time(1, system.time_unit)}."
        * (not all(each.lifetime for each in components))
        + " Repair replaces a mission time." * any(each.mission_time for each in components)
    )
    start = guard.changing(lambda: times.with_repair(workspace().system))
    st.button("Start with repair", type="primary", on_click=start)


def _cards(found: Availability, unit: str | None) -> list[Card]:
    def time_card(title: str, length: float) -> Card:
        if unit is None:
            return title, numbers.number(length, 4), numbers.units(unit)
        handy = numbers.handy_time(length, unit)
        stated = numbers.time(length, unit, 4)
        return title, handy, stated * (stated != handy)

    frequency = f"{numbers.number(found.failure_frequency, 4)} {numbers.per(unit)}"
    if unit and found.downtime_per_year is not None:
        yearly = found.failure_frequency * SECONDS_IN["year"] / SECONDS_IN[unit]
        downtime = time_card("Downtime in a year", found.downtime_per_year)
        outages = "Outages", f"{numbers.number(yearly, 4)} a year", frequency * (unit != "year")
    else:
        downtime = _NEEDS_A_UNIT
        outages = "Outages", numbers.number(found.failure_frequency, 4), numbers.per(unit)
    return [
        (
            "Availability",
            numbers.probability(found.availability, found.unavailability),
            f"unavailability {numbers.number(found.unavailability, 4)}",
        ),
        downtime,
        outages,
        time_card("Mean up time", found.mean_up_time),
        time_card("Mean down time", found.mean_down_time),
    ]


def _show_cards(cards: list[Card]) -> None:
    parts = (
        "<div><dt>{}</dt><dd><b>{}</b>{}</dd></div>".format(*map(escape, card)) for card in cards
    )
    st.html(f'{_CARDS}<dl class="rc-cards">{"".join(parts)}</dl>')


def _results(found: Availability, unit: str | None) -> pd.DataFrame:
    names = ["availability", "unavailability", "failure_frequency", "mean_up_time"]
    names += ["mean_down_time", "downtime_per_year"]
    return pd.DataFrame([{name: getattr(found, name) for name in names} | {"time_unit": unit}])


def _past_the_budget(outcome: Outcome | None, unit: str | None) -> None:
    """Where each p follows from the times, h is the availability."""
    if outcome:
        is_estimate = outcome.kind == "estimated"
        how = "estimated" if is_estimate else "proved bounds" * (outcome.kind == "bounded")

        def known(value: float, ends: tuple[float, float], factor: float = 1) -> str:
            if is_estimate:
                return numbers.estimated(factor * value, factor * outcome.error)
            return numbers.proved(factor * ends[0], factor * ends[1], 4)

        cards = [("Unavailability", known(outcome.q, outcome.q_ends), how), _NEEDS_A_UNIT]
        if unit:
            yearly = known(outcome.q, outcome.q_ends, SECONDS_IN["year"] / SECONDS_IN[unit])
            cards[1] = "Downtime in a year", f"{yearly} {numbers.units(unit)}", how
        _show_cards(cards)
    text.note(
        "The h in the sidebar is the availability. "
        * bool(outcome)
        + "The number of outages, their length and each component's share need the exact answer. "
        "This system is large, and they appear only if the search for that succeeds."
    )
    guard.way_out()


def _over_time(system: rc.System, found: Availability) -> None:
    others = [
        name
        for name, each in system.components.items()
        if each.lifetime and each.lifetime.distribution != "exponential"
    ]
    if others:
        text.note(
            "The results for the long run hold for any laws. Availability against time needs "
            f"exponential lifetimes, and these have others: "
            f"{text.names(labels_of(system).of(others), 6, 100)}."
        )
        return
    if answers.is_large() and not answers.insists("Compute availability against time"):
        return
    is_log = st.session_state["log time"]
    over_time = partial(found.over_time, log_spaced=is_log)
    curve = kept(
        "availability curve", (system, is_log), lambda: work.compute("the curve", over_time)
    )
    long_run = found.availability, found.unavailability
    clock = figures.Clock(system.time_unit, is_log)
    chart("availability", figures.availability(curve, long_run, clock), _HEIGHT)
    csv_button("Availability", curve)
