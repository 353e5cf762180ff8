"""h and Q in large type."""

from dashboard.widgets.base.mount import mount


def readout(key: str, outcome: tuple[float, float] | None) -> None:
    h, q = outcome or (None, None)
    mount("readout", key, {"h": h, "q": q})
