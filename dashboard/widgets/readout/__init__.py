"""h and Q in large type."""

from dashboard.answers.values import Outcome
from dashboard.widgets.base.mount import mount


def readout(key: str, outcome: Outcome | None, is_improving: bool) -> None:
    data = {"outcome": outcome and outcome.for_browser(), "isImproving": is_improving}
    mount("readout", key, data)
