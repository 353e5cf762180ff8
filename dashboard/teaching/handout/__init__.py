"""A system as one HTML file, with its drawing, minimal sets and sliders. It needs no server."""

import base64
import hashlib
import json
from functools import cache
from html import escape
from pathlib import Path
from string import Template
from typing import Any

import reliacore as rc
from dashboard.drawing import FORMS, TOO_LARGE, Form, drawing_of, has_both_forms, own_form
from dashboard.drawing.blocks import has_voters
from dashboard.drawing.gates import gate_decisions
from dashboard.drawing.labels import labels_of
from dashboard.teaching.handout.linker import linked
from dashboard.teaching.handout.size import checked_decisions
from dashboard.widgets.base.mount import FOLDER as WIDGETS
from dashboard.widgets.sliders import slider_data

MOST_SETS = 100
_IN_OWN_ORDER = 45  # With more components, the sliders of the most important come first.
_HERE = Path(__file__).parent
_STYLES = [WIDGETS / name / f"{name}.css" for name in ("base", "diagram", "sliders")]


def handout(system: rc.System, form: Form | None = None) -> str:
    """Raises ``rc.TooLargeError`` for a system that a browser cannot follow. It opens in the given
    form, and has the switch if that or the system's own is a fault tree."""
    form = form or own_form(system)
    has_tree = "tree" in (form, own_form(system))
    forms = FORMS if has_tree and has_both_forms(system) else (form,)
    decisions, names = checked_decisions(system), list(system.components)
    if len(names) > _IN_OWN_ORDER:
        names = list(rc.importance(system).birnbaum.nlargest(len(names)).index)
    data = {
        "decisions": decisions | {"names": names},
        "sliders": slider_data(system, names),
        "form": form,
        "drawings": {each: drawing_of(system, labels_of(system), each) for each in forms},
        "rules": {each: _rule(system, each) for each in forms},
        "gateDecisions": gate_decisions(system) if has_tree else None,
        "insteadOfDrawing": TOO_LARGE,
        "paths": _smallest(rc.minimal_paths(system), names),
        "cuts": _smallest(rc.minimal_cuts(system), names),
    }
    script = linked(_HERE / "handout.js")
    page = Template(_read(_HERE / "handout.html")).substitute(
        title=escape(system.name.strip() or "A system"),
        description=escape(_description(system)),
        rule=_rule(system, form),
        style="\n".join(map(_read, [*_STYLES, _HERE / "handout.css"])),
        # With no "<" in it, nothing can end the element that holds it.
        data=json.dumps(data, separators=(",", ":")).replace("<", r"\u003c"),
        script=script,
        digest=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        version=rc.__version__,
    )
    return page.encode(errors="replace").decode()  # Half of a surrogate pair cannot be saved.


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8")


def _smallest(family: Any, names: list[str]) -> dict[str, Any]:
    """The count is text, because it may be past the browser's whole numbers."""
    place = {name: at for at, name in enumerate(names)}
    sets = [[place[name] for name in each] for each in family.table(MOST_SETS).components]
    return {"sets": sets, "count": f"{family.count:,}", "isWhole": family.count == len(sets)}


def _description(system: rc.System) -> str:
    """A sample's ends with things to try on pages that the reader does not have."""
    words, is_advice, _ = system.description.partition(" Try ")
    return words if is_advice and system.description in _of_samples() else system.description


@cache
def _of_samples() -> set[str]:
    return {rc.load_sample(name).description for name in rc.SAMPLES}


def _rule(system: rc.System, form: Form) -> str:
    """How to read the drawing."""
    structure = system.structure
    if form == "tree":
        words = (
            "The system fails when the top event occurs. A circle is a component's failure. A "
            "round gate needs all its inputs, a pointed one any, and k/n at least k. A triangle "
            "stands for a gate that is drawn elsewhere. Click a gate to fold it."
        )
    elif not isinstance(structure, rc.Network):
        words = "The system works when working blocks lead from s to t."
        if has_voters(structure):
            words += " A mark k/n lets through when at least k of its n branches do."
    elif any(edge.directed for edge in structure.edges):
        words = "The system works when working components lead from the source to each terminal."
    else:
        words = "The system works when working components connect the terminals."
    if any(system.common_causes.values()):
        return f"{words} A common cause fails others with it, and counts as a component."
    return words
