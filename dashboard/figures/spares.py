"""Q against the budget for spares."""

from collections.abc import Sequence

import pandas as pd

from dashboard.figures import style
from dashboard.figures.style import Figure
from dashboard.ui import numbers


def against_the_budget(curve: pd.DataFrame, choices: Sequence[str], is_exact: bool) -> Figure:
    """``choices`` says in words what each budget buys."""
    budgets, q = curve.index.to_numpy(), curve.unreliability.to_numpy()
    is_proved = curve.is_optimal.to_numpy()
    values = [
        f"= {numbers.probability(each)}" if is_exact else numbers.proved(0, each) for each in q
    ]
    hover = pd.Series(
        f"Budget {budget:.12g}: Q {value}<br>{style.literal(choice, 100)}"
        for budget, value, choice in zip(budgets, values, choices, strict=True)
    )
    traces = [style.line("Q", budgets, q, style.BLUE, "dot", showlegend=False, hoverinfo="skip")]
    unproved = "the best found" if is_exact else "at most this"
    for name, rows, symbol in (
        ("proved optimal", is_proved, "circle"),
        (unproved, ~is_proved, "circle-open"),
    ):
        if rows.any():
            marker = {
                "symbol": symbol,
                "size": 10,
                "color": style.BLUE,
                "line": {"width": 2, "color": style.BLUE},
            }
            looks = {"mode": "markers", "marker": marker, "text": hover[rows], "hoverinfo": "text"}
            traces.append(style.line(name, budgets[rows], q[rows], style.BLUE) | looks)
    is_log = bool(0 < 5 * q[-1] < q[0])
    ticks = style.whole_ticks(len(budgets)) if (budgets == range(len(budgets))).all() else {}
    axes = style.axis("Budget", **ticks), style.axis("Q", log=is_log)
    return style.figure(
        "Q against the budget", traces, *axes, zoom_key=(budgets[-1], q[0], is_log), showlegend=True
    )
