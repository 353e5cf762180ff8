"""Survival, hazard and importance over time."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from dashboard.drawing.labels import Labels
from dashboard.figures import style
from dashboard.figures.style import Figure, Trace

MOST_CURVES = 6
_DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")
_BARLOW_PROSCHAN, _NATVIG = style.BLUE, style.ORANGE
_NATVIG_BAR = {"color": _NATVIG, "pattern": {"shape": "/"}}


def _time(is_log: bool) -> dict[str, Any]:
    return style.axis("time", log=is_log)


def survival(system: pd.DataFrame, mttf: float, is_log: bool) -> Figure:
    trace = style.line("survival", system.index, system.survival, style.BLUE, showlegend=False)
    is_in_view = system.index[0] < mttf < system.index[-1]
    shapes = [style.upright(mttf, "mean time to failure")] if is_in_view else []
    y = style.axis("P(still works)", range=[0, 1.03])
    return style.figure(
        "Survival", [trace], _time(is_log), y, zoom_key=is_log, shapes=shapes, showlegend=True
    )


def proved_survival(ends: pd.DataFrame, mttf: tuple[float, float], is_log: bool) -> Figure:
    traces = style.between("proved bounds", ends.index, ends.low, ends.high, style.BLUE)
    shapes = [style.upright(mttf[0], "bounds on the mean time to failure"), style.upright(mttf[1])]
    shapes = [each for each in shapes if ends.index[0] < each["x0"] < ends.index[-1]]
    y = style.axis("P(still works)", range=[0, 1.03])
    return style.figure("Survival", traces, _time(is_log), y, zoom_key=is_log, shapes=shapes)


def hazard(system: pd.DataFrame, is_log: bool) -> Figure:
    trace = style.line("hazard", system.index, system.hazard, style.RED)
    y = style.axis("failures per unit of time", log=is_log, rangemode="tozero")
    return style.figure(
        "Hazard: the failure rate of a survivor", [trace], _time(is_log), y, zoom_key=is_log
    )


def birnbaum_over_time(
    birnbaum: pd.DataFrame, names: Sequence[str], labels: Labels, is_log: bool
) -> Figure:
    traces = [
        style.line(style.literal(labels[name]), birnbaum.index, birnbaum[name], colour, dash)
        for name, colour, dash in zip(names, style.SERIES, _DASHES, strict=False)
    ]
    title = "Birnbaum importance over time"
    title += f", for the top {len(names)}" * (len(names) < len(birnbaum.columns))
    return style.figure(
        title, traces, _time(is_log), style.axis(""), zoom_key=is_log, showlegend=True
    )


def integrands(barlow_proschan: pd.Series, natvig: pd.Series, is_log: bool) -> Figure:
    traces = [
        _area("Barlow–Proschan", barlow_proschan, _BARLOW_PROSCHAN, "solid", is_log),
        _area("Natvig", natvig, _NATVIG, "dash", is_log),
    ]
    return _areas("Each measure is the area under its curve", traces, is_log)


def gain_integrand(natvig: pd.Series, is_log: bool) -> Figure:
    trace = _area("E[Z]", natvig, _NATVIG, "dash", is_log)
    return _areas("E[Z] is the area under this curve", [trace], is_log)


def _area(name: str, values: pd.Series, colour: str, dash: str, is_log: bool) -> Trace:
    """On a log axis the curve is multiplied by t, so that its area still means what it should."""
    t = values.index.to_numpy()
    filled = {"fill": "tozeroy", "fillcolor": style.faded(colour)}
    return style.line(name, t, values * (t if is_log else 1), colour, dash) | filled


def _areas(title: str, traces: Sequence[Trace], is_log: bool) -> Figure:
    y = style.axis("integrand × time" if is_log else "integrand")
    return style.figure(title, traces, _time(is_log), y, zoom_key=is_log)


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


def gain_bars(gains: pd.Series) -> Figure:
    trace = {"type": "bar", "name": "E[Z]", "x": list(range(len(gains))), "y": gains}
    axes = style.name_axis(gains.index), style.axis("E[Z], in units of time")
    return style.figure(
        "The mean life that one repair gains", [trace | {"marker": _NATVIG_BAR}], *axes
    )
