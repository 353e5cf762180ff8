"""Survival, hazard, importance and availability over time."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import pandas as pd

from dashboard.drawing.labels import Labels
from dashboard.figures import style
from dashboard.figures.style import Figure, Trace
from dashboard.ui import numbers

MOST_CURVES = 6
_DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")
_BARLOW_PROSCHAN, _NATVIG = style.BLUE, style.ORANGE
_NATVIG_BAR = {"color": _NATVIG, "pattern": {"shape": "/"}}


class Clock(NamedTuple):
    """How time is shown."""

    unit: str | None
    is_log: bool


def _time(clock: Clock) -> dict[str, Any]:
    return style.axis(f"time, in {numbers.units(clock.unit)}", log=clock.is_log)


def survival(system: pd.DataFrame, mttf: float, clock: Clock) -> Figure:
    trace = style.line("survival", system.index, system.survival, style.BLUE, showlegend=False)
    is_in_view = system.index[0] < mttf < system.index[-1]
    shapes = [style.upright(mttf, "mean time to failure")] if is_in_view else []
    y = style.axis("P(still works)", range=[0, 1.03])
    return style.figure(
        "Survival", [trace], _time(clock), y, zoom_key=clock, shapes=shapes, showlegend=True
    )


def proved_survival(ends: pd.DataFrame, mttf: tuple[float, float], clock: Clock) -> Figure:
    traces = style.between("proved bounds", ends.index, ends.low, ends.high, style.BLUE)
    shapes = [style.upright(mttf[0], "bounds on the mean time to failure"), style.upright(mttf[1])]
    shapes = [each for each in shapes if ends.index[0] < each["x0"] < ends.index[-1]]
    y = style.axis("P(still works)", range=[0, 1.03])
    return style.figure("Survival", traces, _time(clock), y, zoom_key=clock, shapes=shapes)


def hazard(system: pd.DataFrame, clock: Clock) -> Figure:
    trace = style.line("hazard", system.index, system.hazard, style.RED)
    y = style.axis(f"failures {numbers.per(clock.unit)}", log=clock.is_log, rangemode="tozero")
    return style.figure(
        "Hazard: the failure rate of a survivor", [trace], _time(clock), y, zoom_key=clock
    )


def birnbaum_over_time(
    birnbaum: pd.DataFrame, names: Sequence[str], labels: Labels, clock: Clock
) -> Figure:
    traces = [
        style.line(style.literal(labels[name]), birnbaum.index, birnbaum[name], colour, dash)
        for name, colour, dash in zip(names, style.SERIES, _DASHES, strict=False)
    ]
    title = "Birnbaum importance over time"
    title += f", for the top {len(names)}" * (len(names) < len(birnbaum.columns))
    return style.figure(
        title, traces, _time(clock), style.axis(""), zoom_key=clock, showlegend=True
    )


def integrands(barlow_proschan: pd.Series, natvig: pd.Series, clock: Clock) -> Figure:
    traces = [
        _area("Barlow–Proschan", barlow_proschan, _BARLOW_PROSCHAN, "solid", clock),
        _area("Natvig", natvig, _NATVIG, "dash", clock),
    ]
    return _areas("Each measure is the area under its curve", traces, clock)


def gain_integrand(natvig: pd.Series, clock: Clock) -> Figure:
    trace = _area("E[Z]", natvig, _NATVIG, "dash", clock)
    return _areas("E[Z] is the area under this curve", [trace], clock)


def _area(name: str, values: pd.Series, colour: str, dash: str, clock: Clock) -> Trace:
    """On a log axis the curve is multiplied by t, so that its area still means what it should."""
    t = values.index.to_numpy()
    filled = {"fill": "tozeroy", "fillcolor": style.faded(colour)}
    return style.line(name, t, values * (t if clock.is_log else 1), colour, dash) | filled


def _areas(title: str, traces: Sequence[Trace], clock: Clock) -> Figure:
    y = style.axis("integrand × time" if clock.is_log else "integrand")
    return style.figure(title, traces, _time(clock), y, zoom_key=clock)


def measure_bars(measures: pd.DataFrame) -> Figure:
    places = list(range(len(measures)))
    traces = [
        {"type": "bar", "name": name, "x": places, "y": measures[column], "marker": marker}
        for name, column, marker in (
            ("Barlow–Proschan", "barlow_proschan", {"color": _BARLOW_PROSCHAN}),
            ("Natvig", "natvig", _NATVIG_BAR),
        )
    ]
    x = style.name_axis(measures.index)
    return style.figure("Which component ends the system's life", traces, x, style.axis(""))


def gain_bars(gains: pd.Series, unit: str | None) -> Figure:
    trace = {"type": "bar", "name": "E[Z]", "x": list(range(len(gains))), "y": gains}
    axes = style.name_axis(gains.index), style.axis(f"E[Z], in {numbers.units(unit)}")
    return style.figure(
        "The mean life that one repair gains", [trace | {"marker": _NATVIG_BAR}], *axes
    )


def outage_shares(shares: pd.DataFrame, count: int) -> Figure:
    """``shares`` has the first few of ``count`` components."""
    places = list(range(len(shares)))
    traces = [
        {"type": "bar", "orientation": "h", "name": name, "x": shares[column], "y": places}
        | {"marker": marker, "text": list(map(numbers.percent, shares[column]))}
        | {"textposition": "outside", "constraintext": "none", "cliponaxis": False}
        | {"textfont": {"size": 14 if len(shares) < 7 else 11}, "hoverinfo": "name+text"}
        for name, column, marker in (
            ("outages that it starts", "outages", {"color": style.BLUE}),
            ("downtime saved if it never failed", "downtime", _NATVIG_BAR),
        )
    ]
    title = "Shares of the outages and the downtime"
    title += f", top {len(shares)}" * (len(shares) < count)
    x = {"visible": False, "range": [0, 1.15 * float(shares.max(axis=None))], "fixedrange": True}
    y = style.name_axis(shares.index, 22) | {"autorange": "reversed", "fixedrange": True}
    y["ticklabelstandoff"] = 6
    return style.figure(title, traces, x, y)


def availability(curve: pd.DataFrame, long_run: tuple[float, float], clock: Clock) -> Figure:
    """Very near 1, the axis could not tell the values apart, so the unavailability is drawn."""
    is_rare = long_run[1] < 1e-5
    column, title = ("unavailability", "P(down)") if is_rare else ("availability", "P(up)")
    ends, limit = curve.index[[0, -1]], [long_run[is_rare]] * 2
    traces = [
        style.line("all new at 0; exponential repairs", curve.index, curve[column], style.BLUE),
        style.line("the long run", ends, limit, style.INK, "dot"),
    ]
    return style.figure(
        f"{column.capitalize()} against time",
        traces,
        _time(clock),
        style.axis(title),
        zoom_key=clock,
    )
