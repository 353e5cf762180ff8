"""A system: a structure, its components and its common causes."""

import copy
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import PurePath
from types import MappingProxyType
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from reliacore.errors import InvalidSystemError, did_you_mean, shown
from reliacore.lazy import cached_property
from reliacore.limits import MAX_CAUSE_STEPS, MAX_COMPONENTS
from reliacore.model.component import Component, with_chance
from reliacore.model.fault_tree import FaultTree
from reliacore.model.logic import Logic, Needs, Structure, build_logic
from reliacore.model.network import Network
from reliacore.model.numbers import checked_probability
from reliacore.time_units import SECONDS_IN

Probabilities = float | Mapping[str, float]


class System:
    """An immutable system. Most come from ``load``, ``load_sample`` or a ``from_*`` function.

    Parameters
    ----------
    structure : Network, Paths, Cuts, Formula or FaultTree
    components : iterable of Component
        One that the structure does not use is irrelevant, unless it is a common cause.
    common_causes : mapping from a name to names, optional
        A cause's failure also fails the components listed for it, and whatever those cause.
    time_unit : "second", "minute", "hour", "day", "week", "month" or "year", optional
        That of all its times and rates. It only names them: to change it converts nothing.
        ``System.TIME_UNITS`` has the length of each in seconds.

    Examples
    --------
    >>> from reliacore import Formula
    >>> system = System(Formula("series(a, b)"), [Component("a", p=0.9), Component("b", q=1e-3)])
    >>> system.with_probabilities(p={"a": 0.5}).components["a"].q
    0.5
    """

    TIME_UNITS: ClassVar[Mapping[str, int]] = MappingProxyType(SECONDS_IN)

    def __init__(
        self,
        structure: Structure,
        components: Iterable[Component],
        *,
        common_causes: Mapping[str, Iterable[str]] | None = None,
        name: str = "",
        description: str = "",
        time_unit: str | None = None,
    ) -> None:
        if time_unit is not None and time_unit not in tuple(SECONDS_IN):
            raise InvalidSystemError(
                f"The time_unit must be one of {', '.join(SECONDS_IN)}, not {shown(time_unit)}."
                + did_you_mean(str(time_unit), SECONDS_IN)
            )
        self._structure = structure
        self._components = _by_name(components)
        self._causes = {
            cause: tuple(dict.fromkeys(hit)) for cause, hit in (common_causes or {}).items()
        }
        self._name = name
        self._description = description
        self._time_unit = time_unit
        # Shared with every copy that differs only in probabilities, so that it is built once.
        self._logic: list[Logic] = []
        self._check_names()
        if self._causes:
            needs_of(self)  # Refuses chains that are too long.

    @property
    def structure(self) -> Structure:
        return self._structure

    @property
    def components(self) -> Mapping[str, Component]:
        return MappingProxyType(self._components)

    @property
    def common_causes(self) -> Mapping[str, tuple[str, ...]]:
        return MappingProxyType(self._causes)

    @property
    def name(self) -> str:
        return self._name

    @property
    def description(self) -> str:
        return self._description

    @property
    def time_unit(self) -> str | None:
        return self._time_unit

    @property
    def unfinished(self) -> str | None:
        """What a drawing still needs before it can be computed, or None."""
        return self._structure.unfinished if isinstance(self._structure, Network) else None

    @property
    def structure_key(self) -> str:
        """A hash of the structure function as given: no names, positions or probabilities."""
        return logic_of(self).digest.hex()

    def with_probabilities(
        self, p: Probabilities | None = None, q: Probabilities | None = None
    ) -> "System":
        """A new system with other probabilities: one number for all, or a mapping by name.

        A key that is no component's name may be a type, and sets all components of that type.
        A name wins over a type, and either wins over one number for all.
        """
        if p is not None and q is not None and not any(hasattr(v, "items") for v in (p, q)):
            raise InvalidSystemError("Give one number for all as p or as q, not as both.")
        chosen: dict[str, tuple[int, str, float]] = {}
        for letter, values in (("p", p), ("q", q)):
            for rank, name, value in self._assignments(letter, values):
                earlier = chosen.get(name, (-1,))[0]
                if rank == earlier:
                    raise InvalidSystemError(f"Component {shown(name)} is given both p and q.")
                if rank > earlier:
                    chosen[name] = (rank, letter, value)
        changed = copy.copy(self)
        changed.__dict__.pop("_arrays", None)
        changed._components = self._components | {
            name: with_chance(self._components[name], letter, value)
            for name, (_, letter, value) in chosen.items()
        }
        return changed

    def replace(self, **changes: Any) -> "System":
        """A copy with other values for some of the constructor's arguments."""
        return System(**(self._arguments() | changes))

    def _arguments(self) -> dict[str, Any]:
        return {
            "structure": self._structure,
            "components": tuple(self._components.values()),
            "common_causes": self._causes,
            "name": self._name,
            "description": self._description,
            "time_unit": self._time_unit,
        }

    def _assignments(self, letter: str, values: Any) -> Iterable[tuple[int, str, float]]:
        """Each (precedence, name, value) that a p or q argument asks for."""
        if values is None:
            return
        if not hasattr(values, "items"):
            value = checked_probability(values, letter)
            yield from ((0, name, value) for name in self._components)
            return
        for key, given in values.items():
            key = str(key)
            if key in self._components:
                yield 2, key, checked_probability(given, f"Component {shown(key)}: {letter}")
                continue
            names = [name for name, each in self._components.items() if each.type == key]
            if not names:
                raise InvalidSystemError(
                    f"There is no component or type {shown(key)}."
                    + did_you_mean(key, self._components)
                )
            value = checked_probability(given, f"Type {shown(key)}: {letter}")
            yield from ((1, name, value) for name in names)

    def _check_names(self) -> None:
        for name in self._structure.gates if isinstance(self._structure, FaultTree) else ():
            if name in self._components:
                raise InvalidSystemError(f"A gate and a component are both named {shown(name)}.")
        for name in self._structure.names():
            if name not in self._components:
                self._check_known(name, self._structure._place_of(name))
        for cause, hit in self._causes.items():
            self._check_known(cause, "The list of common causes")
            for name in hit:
                self._check_known(name, f"Common cause {shown(cause)}")
            if cause in hit:
                raise InvalidSystemError(f"Common cause {shown(cause)} lists itself. Remove it.")

    def _check_known(self, name: str, place: str) -> None:
        if name not in self._components:
            hint = did_you_mean(str(name), self._components) or " Add it there, with its p or q."
            raise InvalidSystemError(
                f"{place} names {shown(name)}, which is missing from the components.{hint}"
            )

    @cached_property
    def _arrays(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        p = np.array([each.p for each in self._components.values()], dtype=np.float64)
        q = np.array([each.q for each in self._components.values()], dtype=np.float64)
        return p, q

    def __eq__(self, other: object) -> bool:
        return isinstance(other, System) and self._arguments() == other._arguments()

    def __hash__(self) -> int:
        return hash((self._structure, tuple(self._components.values())))

    def __repr__(self) -> str:
        kind = kind_of(self._structure)
        return f"<System {self._name!r}: {kind}, {len(self._components)} components>"


def kind_of(structure: Structure) -> str:
    return "fault tree" if isinstance(structure, FaultTree) else type(structure).__name__.lower()


def _by_name(components: Iterable[Component]) -> dict[str, Component]:
    by_name: dict[str, Component] = {}
    for component in components:
        if component.name in by_name:
            raise InvalidSystemError(f"Two components are named {shown(component.name)}.")
        by_name[component.name] = component
    check_component_count(len(by_name))
    return by_name


def check_component_count(count: int) -> None:
    if count > MAX_COMPONENTS:
        raise InvalidSystemError(
            f"The system has {count:,} components; the limit is {MAX_COMPONENTS:,}."
        )


def checked_system(system: object) -> System:
    if isinstance(system, System):
        return system
    if isinstance(system, str | PurePath):
        given, mend = shown(str(system)), "rc.load(path) or rc.load_sample(name)"
    elif hasattr(system, "is_multigraph"):
        given, mend = "a networkx graph", "rc.from_networkx(graph, terminals, p=...)"
    elif isinstance(system, Structure):
        given, mend = f"a bare {type(system).__name__}", "rc.System(structure, components)"
    else:
        given, mend = shown(system), "rc.load, rc.load_sample or one of the rc.from_* functions"
    raise InvalidSystemError(f"system must be a System, not {given}. Make one with {mend}.")


def probabilities_of(system: System) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Fresh arrays of p and of q, in the order of the components."""
    p, q = checked_system(system)._arrays
    return p.copy(), q.copy()


def logic_of(system: System) -> Logic:
    """The system's structure function. An unfinished drawing has none, and raises."""
    if not checked_system(system)._logic:
        if system.unfinished:
            raise InvalidSystemError(system.unfinished)
        system._logic.append(
            build_logic(system.structure, len(system.components), needs_of(system))
        )
    return system._logic[0]


def needs_of(system: System) -> dict[str, Needs]:
    """For each component its own number, then those of its causes, direct or through others."""
    needs = {name: [number] for number, name in enumerate(system.components)}
    causes, steps = system.common_causes, 0
    places = Counter(system.structure.names() if causes else ())
    for cause in causes:
        waiting, seen = [cause], {cause}
        while waiting:
            for name in causes.get(waiting.pop(), ()):
                steps += places[name] or 1
                if name not in seen:
                    seen.add(name)
                    waiting.append(name)
                    needs[name].append(needs[cause][0])
        if steps > MAX_CAUSE_STEPS:
            raise InvalidSystemError(
                f"The common causes up to {shown(cause)} reach more than {MAX_CAUSE_STEPS:,} "
                "places between them, which is the limit. Shorten the chains of causes."
            )
    return {name: tuple(numbers) for name, numbers in needs.items()}
