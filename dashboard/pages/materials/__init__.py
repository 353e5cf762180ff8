"""What can I leave with the class?"""

from dashboard.pages.materials import handout, sheets
from dashboard.ui import controls, guard

TITLE = "Sheets and handout"
QUESTION = "Make exercises with solutions to print, or one file that students can explore offline."
_VIEWS = {"Exercise sheets": sheets.show, "Handout": handout.show}


def show() -> None:
    view = controls.view("materials view", _VIEWS)
    with guard.section(offer_way_out=False):
        view()
