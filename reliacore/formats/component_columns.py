"""The columns in which a table that is to be opened again gives its components."""

from reliacore.formats.cells import PERFECT
from reliacore.model.component import Component
from reliacore.model.system import System

Cell = str | float | None

_TIME_TITLES = {"mttr": "MTTR", "mission_time": "mission time"}


def _rate_of(component: Component) -> float | None:
    """A table holds a lifetime only as a failure rate, and that only beside another time."""
    law, has_time = component.lifetime, component.mttr or component.mission_time
    return law.parameters.get("rate") if law and has_time else None


def _are_held(system: System) -> list[Component]:
    placed = set(system.structure.names())
    return [each for name, each in system.components.items() if name in placed and _rate_of(each)]


class ComponentColumns:
    def __init__(self, system: System) -> None:
        self._components, held = system.components, _are_held(system)
        self._times = [t for t in _TIME_TITLES if any(getattr(each, t) for each in held)]
        self.titles = ["component", "p", "q", "type"]
        if held:
            unit = system.time_unit
            self.titles.append(f"failure rate (1/{unit})" if unit else "failure rate")
            self.titles += (time_title(time, system) for time in self._times)

    def cells(self, name: str | None) -> list[Cell]:
        if name is None:
            return [None, PERFECT, *[None] * (len(self.titles) - 2)]
        each = self._components[name]
        rate = _rate_of(each)
        given = each.given if each.basis == "probability" or not rate else None
        times = [rate, *(rate and getattr(each, time) for time in self._times)]
        chances = (getattr(each, letter) if letter == given else None for letter in "pq")
        return [name, *chances, each.type, *(times if self._times else ())]


def time_title(time: str, system: System) -> str:
    return _TIME_TITLES.get(time, time) + f" ({system.time_unit})" * bool(system.time_unit)


def column_losses(system: System) -> list[str]:
    components, held = system.components.values(), _are_held(system)
    unheld = [each for each in components if not _rate_of(each)]
    lost = {
        "some lifetimes" if held else "lifetimes": any(each.lifetime for each in unheld),
        "their times to repair": any(each.mttr for each in unheld),
        "their mission times": any(each.mission_time for each in unheld),
        "the unit of time": system.time_unit and not held,
        "labels": any(each.label for each in components),
        "unused components": system.components.keys() - {*system.structure.names()},
    }
    return [what for what, has_it in lost.items() if has_it]
