"""The sensitivity curve, its variance ratios, and the bound that picks the sampling point."""

from collections.abc import Sequence

import pandas as pd

from dashboard.figures import style
from dashboard.figures.style import METHODS, Figure, Look

_PROVED = "Q<sub>min</sub> to Q<sub>max</sub>"
_RATIOS = {
    "a": Look("a", style.SKY, "triangle-up"),
    "b": Look("b", style.PLUM, "triangle-down"),
    "mix": Look("best mix", style.GREY, "circle-open"),
    "point": METHODS["fishman"]._replace(name="Fishman at each p"),
}


def curve(
    p: Sequence[float],
    table: pd.DataFrame,
    exact: pd.DataFrame | None,
    proved: pd.DataFrame | None,
    sampled_at: float,
    is_simultaneous: bool,
) -> Figure:
    prefix, look = "simultaneous_" * is_simultaneous, METHODS["fishman"]._replace(name="estimate")
    shown = table[table.q_max > 0]  # A log scale has no place for 0.
    x = [p[row] for row in shown.index]
    floor = shown.q_max / 1e12
    low, q_min = shown[f"{prefix}low"].clip(lower=floor), shown.q_min.clip(lower=floor)
    traces = [
        style.band(_PROVED, x, q_min, shown.q_max, style.GREY, showlegend=True),
        style.band("99% band", x, low, shown[f"{prefix}high"], look.colour, showlegend=True)
        | {"fillcolor": style.faded(look.colour, 0.4)},
        style.marked_line(look, p, table.unreliability),
    ]
    if exact is not None:
        traces.append(style.line("exact", p, exact.unreliability, style.INK, "dash"))
    if proved is not None:
        ends = proved.loc[shown.index]
        traces[1:1] = style.between("proved", x, ends.low.clip(lower=floor), ends.high, style.PLUM)
    axes = style.axis("p"), style.axis("Q", log=True)
    return style.figure(
        "Q along the curve",
        traces,
        *axes,
        shapes=[style.upright(sampled_at, "sampled here")],
    )


def proved_curve(p: Sequence[float], ends: pd.DataFrame) -> Figure:
    low = ends.low.clip(lower=ends.high / 1e12)
    traces = style.between("proved bounds", p, low, ends.high, style.PLUM)
    return style.figure("Q, before any sample", traces, style.axis("p"), style.axis("Q", log=True))


def ratios(p: Sequence[float], table: pd.DataFrame, exact: pd.DataFrame | None) -> Figure:
    doubts = {"a": table.doubtful_a, "b": table.doubtful_b, "point": table.doubtful}
    doubts["mix"] = table.doubtful_a | table.doubtful_b
    traces = []
    for key, look in _RATIOS.items():
        column = f"ratio_{key}"
        traces.append(
            style.marked_line(look, p, table[column], doubts[key].tolist(), mode="markers")
        )
        if exact is not None:
            same = {"showlegend": False, "legendgroup": look.name}
            traces.append(
                style.line(f"{look.name}, exact", p, exact[column], look.colour, "dash", **same)
            )
    title = "Variance ratio" + " (lines: exact)" * (exact is not None)
    axes = style.axis("p"), style.axis("crude ÷ method", log=True)
    return style.figure(title, traces, *axes)


def band_over_counts(band: pd.DataFrame, p: Sequence[float], exact: pd.DataFrame | None) -> Figure:
    """``band`` has its own, finer values of p as its index."""
    band = band[band.high > 0]
    floor, x, colour = band.q_max / 1e12, band.index, METHODS["fishman"].colour
    q_min = band.q_min.clip(lower=floor)
    traces = [
        style.band(_PROVED, x, q_min, band.q_max, style.GREY, showlegend=True),
        *style.between("99% band", x, band.low.clip(lower=floor), band.high, colour),
    ]
    if exact is not None:
        traces.append(style.line("exact", p, exact.unreliability, style.INK, "dash"))
    return style.figure("Q at every p at once", traces, style.axis("p"), style.axis("Q", log=True))


def widths(p: Sequence[float], table: pd.DataFrame, band: pd.DataFrame) -> Figure:
    spans = {
        Look("one p", style.GREY, "circle-open"): table.high - table.low,
        Look("the listed p", style.ORANGE, "square"): table.simultaneous_high
        - table.simultaneous_low,
        _RATIOS["a"]._replace(name="every p, eq. 52"): band.high_a - band.low_a,
        _RATIOS["b"]._replace(name="every p, eq. 53"): band.high_b - band.low_b,
    }
    traces = [
        style.marked_line(look, p, width / table.unreliability) for look, width in spans.items()
    ]
    axes = style.axis("p"), style.axis("width ÷ estimate of Q", log=True)
    return style.figure("The width, by where it must hold", traces, *axes)


def worst_bound(bounds: pd.Series, criterion: str, chosen: float) -> Figure:
    traces = [
        style.line("bound", bounds.index, bounds, style.PLUM, showlegend=False),
        style.point("the sampling point", chosen, bounds[chosen]),
    ]
    if (lowest := bounds.min()) > 0:  # Far off it runs to 1e20, which would flatten the dip.
        traces[0]["y"] = bounds.where(bounds <= max(1e5 * lowest, bounds[chosen]))
    y = style.axis("variance" if criterion == "absolute" else "variance ÷ Q²", log=True)
    return style.figure("The worst case over the curve", traces, style.axis("sampling point"), y)
