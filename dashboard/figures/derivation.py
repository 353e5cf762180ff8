"""The signature."""

from collections.abc import Sequence
from fractions import Fraction

from dashboard.figures import style
from dashboard.figures.style import Figure


def signature_bars(entries: Sequence[Fraction]) -> Figure:
    bars = {"type": "bar", "x": list(range(1, len(entries) + 1)), "y": list(map(float, entries))}
    x = style.axis("k", **style.whole_ticks(len(entries)))
    title = "Signature: P(the k-th failure ends the system)"
    return style.figure(title, [bars | {"marker": {"color": style.BLUE}}], x, style.axis(""))
