"""How much better than crude Monte Carlo can one do, and why?"""

from dashboard.experiments.race import Contest
from dashboard.figures.style import METHODS
from dashboard.pages.variance_lab import race
from dashboard.state import workspace

TITLE = "Variance lab"
QUESTION = (
    "Estimate Q by simulation. A method with variance ratio 100 needs a hundredth of the samples "
    "of crude Monte Carlo (CMC)."
)


def show() -> None:
    race.show(Contest(workspace().system, tuple(METHODS), 1, None))
