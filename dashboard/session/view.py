"""A *view* is what a page shows besides the system: its tab, measure, methods, seed and the like.

Share links and lessons both hold views, so the names and values here must stay valid for ever.
"""

import json
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

import streamlit as st

import reliacore as rc

View = Mapping[str, Any]

MEASURES = ("birnbaum", "structural", "improvement", "criticality", "raw", "rrw", "fussell_vesely")
METHODS = ("crude", "rvr", "fishman", "conditional", "zero_variance_rvr", "frontier")
_RACERS = (*METHODS[:2], "one_step_rvr", *METHODS[2:])


def one_of(what: str, value: object, known: Iterable[Any]) -> Any:
    """The known value that is written so, whatever the capitals."""
    spelt = {str(each): each for each in known}
    written = str(value).strip()
    if written in spelt:
        return spelt[written]
    for name, each in spelt.items():
        if name.casefold() == written.casefold():
            return each
    nearest = get_close_matches(written[:100], spelt, n=1)
    listed = ", ".join(list(spelt)[:15]) + ", …" * (len(spelt) > 15)
    advice = f'Did you mean "{nearest[0]}"?' if nearest else f"Choose from: {listed}."
    raise rc.InvalidSystemError(f'There is no {what} "{written[:60]}". {advice}')


def held() -> dict[str, Any]:
    """The settings that no Streamlit widget holds, by name."""
    return st.session_state.setdefault("view", {})


@dataclass(frozen=True)
class Setting:
    key: str | None  # That of its widget. Without one it is ``held``.
    usual: Any = None  # None where the page decides.

    def checked(self, name: str, value: object) -> Any:
        """``value`` comes from a lesson file, or as text from a link."""
        if isinstance(value, bool) or not isinstance(value, str | int):
            raise rc.InvalidSystemError(f"{name} must be text in quotes.")
        return str(value)

    def read(self, name: str) -> Any:
        return st.session_state.get(self.key) if self.key else held().get(name)

    def write(self, name: str, value: Any) -> None:
        """None leaves it to the page."""
        state: Any = st.session_state if self.key else held()
        if value is None:
            state.pop(self.key or name, None)
        else:
            state[self.key or name] = value


@dataclass(frozen=True)
class Choice(Setting):
    options: tuple[Any, ...] = ()

    def checked(self, name: str, value: object) -> Any:
        if isinstance(value, float) and value.is_integer():  # Such as 1e4.
            value = int(value)
        return one_of(f"{name} setting", value, self.options)


@dataclass(frozen=True)
class Number(Setting):
    least: float = 0.0  # An int for a whole number.
    most: float = 1.0
    step: float | None = None

    def checked(self, name: str, value: object) -> Any:
        kind = type(self.least)
        try:
            number = kind(str(value))
            if self.least <= number <= self.most:
                if not self.step:
                    return number
                if abs(number / self.step - round(number / self.step)) < 1e-9:
                    return round(number, 9)
        except ValueError:
            pass
        steps = f" in steps of {self.step}" if self.step else ""
        raise rc.InvalidSystemError(
            f"{name} must be a {'whole ' * (kind is int)}number from {self.least:,} to "
            f'{self.most:,}{steps}, not "{str(value)[:60]}".'
        )


class _Names(Setting):
    """A list of components. A link writes it as JSON, since a name may hold a comma."""

    def checked(self, name: str, value: object) -> Any:
        with suppress(ValueError, RecursionError):
            value = json.loads(value) if isinstance(value, str) else value
        if not isinstance(value, list):
            raise rc.InvalidSystemError(f'{name} must be a list, such as ["1", "2"].')
        return list(dict.fromkeys(map(str, value)))

    def read(self, name: str) -> Any:
        return super().read(name) or None


class _Costs(Setting):
    """A cost by name or type. A link writes them as JSON."""

    def checked(self, name: str, value: object) -> Any:
        with suppress(ValueError, RecursionError, OverflowError):
            costs = json.loads(value) if isinstance(value, str) else value
            if isinstance(costs, dict) and all(
                type(each) in (int, float) and each > 0 for each in costs.values()
            ):
                return {key: float(each) for key, each in costs.items()}
        raise rc.InvalidSystemError(f"{name} must be a table of names and numbers above 0.")

    def read(self, name: str) -> Any:
        return super().read(name) or None

    def write(self, name: str, value: Any) -> None:
        super().write(name, value and dict(value))  # The page tells new costs by their identity.


class _RangeEnd(Number):
    """It wins over the range that the page suggests for a new system."""

    def write(self, name: str, value: Any) -> None:
        super().write(name, value)
        held()["has range"] = value is not None


class _Methods(Setting):
    """Each has a box of its own, and the lab notes which of them are in force."""

    def checked(self, name: str, value: object) -> Any:
        names = value if isinstance(value, list) else str(value).split(",")
        chosen = {"crude", *(one_of("method", each, _RACERS) for each in names)}
        return tuple(each for each in _RACERS if each in chosen)

    def write(self, name: str, value: Any) -> None:
        boxes = {f"use {method}": method for method in _RACERS[1:]}
        for key, method in (boxes | {"use frontier if large": "frontier"}).items():
            Setting(key).write(name, value and method in value)
        super().write(name, value)


def _choice(key: str | None, *options: Any) -> Choice:
    return Choice(key, options[0], options)


def _seed(key: str) -> Number:
    return Number(key, 1, 0, 2**32)


_DRAWING = Choice(None, None, ("blocks", "tree"))

SETTINGS: dict[str, dict[str, Setting]] = {
    "build": {"drawing": _DRAWING},
    "paths_and_cuts": {
        "drawing": _DRAWING,
        "order": _choice("set order", "the smallest", "the likeliest"),
    },
    "what_if": {
        "drawing": _DRAWING,
        "measure": _choice(None, *MEASURES),
        "tab": _choice("what if tab", "Sliders", "Spares", "New links"),
        "budget": Number("spares budget", 3.0, 0.0, 1_000_000.0),
        "costs": _Costs(None),
        "link_length": _choice("link length", 1.5, 3, 5, 0),
        "link_p": Setting("link p", ""),
    },
    "derivation": {
        "drawing": _DRAWING,
        "tab": _choice(
            "derivation view",
            *("Structure function", "Factoring", "Polynomial", "One component", "Signatures"),
        ),
        "component": Setting("critical"),
    },
    "bounds_and_dependence": {
        "tab": _choice("bounds view", "Bounds", "Common causes", "Alpha model", "Joint law"),
        "law": _choice(
            "joint law start",
            *("Independent", "A common cause", "Not associated", "Its own common causes"),
        ),
        "alpha": Number("alpha", 0.5, step=0.05),
        "alpha_p": Number("alpha p", 0.81, 0.01, 0.99, 0.01),
    },
    "lifetimes": {
        "tab": Choice("lifetimes view", None, ("Survival", "Importance", "Availability")),
        "log_time": _choice("log time", False, True),
        "natvig_unscaled": _choice("natvig unscaled", False, True),
    },
    "variance_lab": {
        "drawing": _DRAWING,
        "tab": _choice(
            "lab view", "Race", "Watch", "Where Q lies", "Repeated runs", "Rarer failures", "Strata"
        ),
        "methods": _Methods(None),
        "seed": _seed("seed"),
        "cut_rule": Choice("rule", None, ("source", "likeliest", "ordered")),
        "terms": _choice("race terms", "Equal samples", "Equal time"),
        "samples": Choice("race samples", None, tuple(10**n for n in range(3, 11))),
        "seconds": Choice("race time", 1, (0.1, 1, 5, 30)),
        "run_samples": Choice("repeat samples", 1000, tuple(10**n for n in range(2, 6))),
        "sweep_samples": Choice("sweep samples", 10**5, tuple(10**n for n in range(3, 8))),
        "strata_samples": Choice("strata samples", 10**5, tuple(10**n for n in range(3, 7))),
        "subset": _Names("strata subset"),
        "allocation": _choice("strata allocation", "uncertain", "proportional"),
        "watch": _choice(
            None,
            *("Crude, RVR and Fishman", "RVR alone", "Fishman alone", "Conditional"),
            *("Zero-variance RVR", "Frontier, 2 states", "Frontier, 8 states"),
        ),
    },
    "sensitivity_curve": {
        "seed": _seed("seed"),
        "from": _RangeEnd("curve from"),
        "to": _RangeEnd("curve to"),
        "points": Number("curve points", 20, 1, 200),
        "samples": Choice("curve samples", 2**20, tuple(2**n for n in range(10, 29, 2))),
        "sampling": _choice("curve choice", "absolute", "relative", "own"),
        "sampling_point": Number("curve own", 0.95),
        "type": Setting("curve type", ""),
        "band": _choice("band", False, True),
        "own_sets": _choice("curve own sets", False, True),
        "paths": Setting("curve paths", ""),
        "cuts": Setting("curve cuts", ""),
    },
    "lessons": {},
    "practice": {
        "kind": _choice("practice kind", *rc.Exercise.KINDS),
        "source": _choice("practice source", "generated", "own"),
        "level": _choice("practice level", *rc.Exercise.LEVELS),
        "seed": _seed("practice seed"),
    },
    "materials": {
        "tab": _choice("materials view", "Exercise sheets", "Handout"),
        "source": _choice("sheet source", "Generated systems", "The current system"),
        "level": Choice("sheet level", "medium", rc.Exercise.LEVELS),
        "variants": Number("sheet variants", 3, 1, 12),
        "seed": _seed("sheet seed"),
    },
}


def checked(page: str, name: str, value: object) -> Any:
    return SETTINGS[page][name].checked(name, value)


def on_show(page: str, unless_as: View) -> View:
    """What differs from that view, or else from the usual."""
    values = {name: setting.read(name) for name, setting in SETTINGS[page].items()}
    implied = completed(page, unless_as)
    return {name: v for name, v in values.items() if v is not None and v != implied.get(name)}


def completed(page: str, view: View) -> View:
    usual = {name: each.usual for name, each in SETTINGS[page].items() if each.usual is not None}
    return usual | dict(view)


def everywhere() -> dict[str, View]:
    """The view of each page as it stands, for ``put_on_show`` to bring back."""
    return {
        page: {name: setting.read(name) for name, setting in settings.items()}
        for page, settings in SETTINGS.items()
    }


def put_on_show(page: str, view: View) -> None:
    """Call it before the page's widgets are made."""
    for name, value in view.items():
        SETTINGS[page][name].write(name, value)
