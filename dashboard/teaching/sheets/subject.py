"""The systems that a variant is about, with names fit for a subscript, and how they are shown."""

import random
import re
from collections.abc import Iterator
from typing import NamedTuple, NoReturn

import reliacore as rc
from dashboard.drawing.blocks import has_voters
from dashboard.drawing.labels import by_ends
from dashboard.session import edits
from dashboard.teaching.sheets.document import Block, Key
from dashboard.teaching.sheets.picture import picture_of, terminal_symbols
from dashboard.teaching.sheets.problems.notation import in_words, minimal, set_list
from dashboard.ui import text

MOST_COMPONENTS = 11  # With the supply of Problem 2, that is the most that an exercise takes.
MOST_SETS = 20
_DECIMALS = 4
_RELIABILITIES = (0.6, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95)
_PLAIN = re.compile("[1-9][0-9]?|[a-gA-E]")  # Later letters have other jobs on the sheet.
_LONGEST_NAME = 80
_TRIES = 12


class Subject(NamedTuple):
    system: rc.System
    shown: list[Block]


class Generated:
    """A system of the level, and an easy one for the problem on dependence."""

    def __init__(self, level: str) -> None:
        self._level = level
        self._seen: set[tuple[int, ...]] = set()

    def next_pair(self, dice: random.Random) -> tuple[Subject, Subject]:
        first = self._another(dice, self._level, self._seen)
        self._seen.add(_form(first))
        second = self._another(dice, rc.Exercise.LEVELS[0], {_form(first)})
        return Subject(first, _shown(first)), Subject(second, _shown(second))

    @staticmethod
    def _another(dice: random.Random, level: str, seen: set[tuple[int, ...]]) -> rc.System:
        """Of a new form, while the level has more."""
        for _ in range(_TRIES):
            system = rc.exercise("paths", seed=dice.getrandbits(48), level=level).system
            if _form(system) not in seen:
                break
        return system


def _form(system: rc.System) -> tuple[int, ...]:
    """The same for systems that differ only in their numbering."""
    return rc.reliability_polynomial(system).counts


class Own:
    """The lecturer's system. The first variant keeps its reliabilities, if they suit."""

    def __init__(self, system: rc.System) -> None:
        if system.unfinished:
            raise rc.InvalidSystemError(system.unfinished)
        if (count := len(system.components)) > MOST_COMPONENTS:
            _refuse(f"up to {MOST_COMPONENTS} components, and this system has {count:,}")
        self._system, key = _with_symbols(_with_gates_aside(system))
        self._bare = self._system
        for cause in self._system.common_causes:
            self._bare = edits.without_cause(self._bare, cause)
        _check(self._bare)
        _check(self._system)
        self._shown = [*_shown(self._system), *key]
        self._keeps_own = keeps_reliabilities(system)

    def next_pair(self, dice: random.Random) -> tuple[Subject, Subject]:
        system = self._system
        # Rounded, so that the solutions start from the very numbers that are printed.
        own = {name: round(each.p, _DECIMALS) for name, each in system.components.items()}
        drawn = {name: dice.choice(_RELIABILITIES) for name in own}
        system = system.with_probabilities(p=own if self._keeps_own else drawn)
        self._keeps_own = False
        aside = ", and set its common causes aside" * any(system.common_causes.values())
        again = f"Take the system of Problem 1 again{aside}."
        return Subject(system, self._shown), Subject(self._bare, [again])


def keeps_reliabilities(system: rc.System) -> bool:
    """At or very near 0 or 1, they leave nothing to work out."""
    return all(0 < round(each.p, _DECIMALS) < 1 for each in system.components.values())


def _refuse(limit: str) -> NoReturn:
    raise rc.TooLargeError(
        f"A sheet is worked by hand, so it takes {limit}. "
        "Open a smaller system, or choose generated ones."
    )


def _check(system: rc.System) -> None:
    for kind, family in (("paths", rc.minimal_paths), ("cuts", rc.minimal_cuts)):
        if (count := family(system).count) > MOST_SETS:
            _refuse(f"up to {MOST_SETS} minimal {kind}, and this system has {count:,}")
    if len(set().union(*rc.minimal_paths(system))) < 2:
        raise rc.InvalidSystemError(
            "Fewer than two components matter to this system, so there is too little to ask. "
            "Open another system, or choose generated ones."
        )


def _with_gates_aside(system: rc.System) -> rc.System:
    """A sheet draws a fault tree as blocks, so its gates only need names that no symbol takes."""
    if not isinstance(tree := system.structure, rc.FaultTree):
        return system
    start = "g" * max(map(len, system.components), default=1)
    return system.replace(
        structure=tree.renamed({name: f"{start} {at}" for at, name in enumerate(tree.gates)})
    )


def _with_symbols(system: rc.System) -> tuple[rc.System, list[Block]]:
    """With its components in rising order. Unless all names are plain, they are numbered."""
    names = list(system.components)
    if all(map(_PLAIN.fullmatch, names)):
        names.sort(key=lambda name: (name.isalpha(), len(name), name))
        return system.replace(components=[system.components[name] for name in names]), []
    numbers, labels = [str(at + 1) for at in range(len(names))], by_ends(system.structure)
    key = list(zip(numbers, labels.of(names), strict=True))
    if isinstance(system.structure, rc.Network):
        key += [(s, id) for id, s in terminal_symbols(system.structure).items()]
    key = [(symbol, text.shortened(name, _LONGEST_NAME)) for symbol, name in key if symbol != name]
    # By way of names that nobody has, since "2" may be in use.
    unused = ["x" * max(map(len, names)) + number for number in numbers]
    for old, new in zip([*names, *unused], [*unused, *numbers], strict=True):
        system = edits.with_name(system, old, new)
    return system, [Key(key)]


def _shown(system: rc.System) -> list[Block]:
    structure, blocks = system.structure, list[Block]()
    if isinstance(structure, rc.Paths | rc.Cuts) and not any(system.common_causes.values()):
        kind = "paths" if isinstance(structure, rc.Paths) else "cuts"
        return [
            f"A system has the minimal {kind} {set_list(minimal(system, kind))}.",
            *_idle(system),
        ]
    if (picture := picture_of(system)) is None:
        _refuse("a drawing that fits a page, and this system's does not")
    blocks += [" ".join([*_rule(system), *_causes(system), *_idle(system)]), picture]
    return blocks


def _rule(system: rc.System) -> Iterator[str]:
    structure, goal = system.structure, "$t$"
    yield "In the system below each box is a component, and the lines never fail."
    if isinstance(structure, rc.Network):
        goal = in_words(list(terminal_symbols(structure).values())[1:])
        goal = goal if len(structure.terminals) == 2 else f"each of {goal}"
    yield f"The system works if one can get from $s$ to {goal} through working components."
    if isinstance(structure, rc.Network) and any(edge.directed for edge in structure.edges):
        yield "An arrow can be followed only forwards."
    elif has_voters(structure):
        yield "A circle marked $k/n$ can be passed if at least $k$ of its $n$ branches can."
    places = list(structure.names())
    if isinstance(structure, rc.FaultTree):  # A shared gate is written out at each of its places.
        gates = structure.gates
        places += [
            name
            for gate in gates.values()
            for name in gate.inputs
            if name in gates and gates[name].inputs
        ]
    if len(places) > len(set(places)):
        yield "Boxes with the same label are one component."


def _causes(system: rc.System) -> Iterator[str]:
    for cause, hit in system.common_causes.items():
        if hit:
            yield f"While component ${cause}$ has failed, it also stops {in_words(hit)}."
    if any(system.common_causes.values()):
        yield (
            "Count such a common cause as a component like the others. The state and the "
            "reliability of a component are its own, apart from any cause."
        )


def _idle(system: rc.System) -> Iterator[str]:
    used = edits.used_names(system.structure)
    causes = system.common_causes
    if idle := [name for name in system.components if name not in used and not causes.get(name)]:
        yield f"The components also include {in_words(idle)}, without any effect."
