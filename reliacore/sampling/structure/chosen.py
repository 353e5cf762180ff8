"""Disjoint paths and cuts of the caller's own choosing, and the checks that they must pass.

They need not be minimal: a member to spare only loosens the bounds.
"""

from collections.abc import Iterable, Iterator, Mapping, Set
from numbers import Integral
from typing import Any

import numpy as np

from reliacore.errors import InvalidSystemError, did_you_mean, listed, shown
from reliacore.kernels.declare import Array
from reliacore.model.sets_text import parse_sets, sets_text
from reliacore.model.system import System, logic_of, needs_of
from reliacore.sampling.structure.disjoint import DisjointSets, disjoint_sets_of

Family = Iterable[Iterable[str | int]] | str

_SHOWN_LETTERS = 60


def chosen_sets(system: System, paths: Family | None, cuts: Family | None) -> DisjointSets:
    """A family that is not given is the one that the search finds."""
    logic = logic_of(system)
    own_paths = None if paths is None else _checked(system, paths, "path")
    own_cuts = None if cuts is None else _checked(system, cuts, "cut")
    return DisjointSets(
        disjoint_sets_of(logic).paths if own_paths is None else own_paths,
        disjoint_sets_of(logic).cuts if own_cuts is None else own_cuts,
    )


def _checked(system: System, family: Family, kind: str) -> tuple[Array, ...]:
    numbers = {name: number for number, name in enumerate(system.components)}
    sets: list[list[str]] = []
    holders: dict[str, int] = {}

    def place(index: int) -> str:
        text = sets_text([sets[index][:_SHOWN_LETTERS]])
        text = text if len(text) <= _SHOWN_LETTERS else text[: _SHOWN_LETTERS - 2] + "…}"
        return f"{kind} {index + 1}, {text},"

    # One by one, so that a vast family, such as all minimal paths, is refused at its first fault.
    for index, names in enumerate(_name_lists(family, kind)):
        sets.append(names)
        for name in names:
            if name not in numbers:
                raise _fault(
                    f"{place(index)} names {shown(name)}, which is not a component."
                    + did_you_mean(name, numbers)
                )
            if holders.setdefault(name, index) != index:
                raise _fault(
                    f"{place(index)} shares {shown(name)} with {place(holders[name])} but the "
                    f"{kind}s must be disjoint: no component may be in two of them."
                )

    # All sets in one evaluation: in scenario i, only path i works, or only cut i has failed.
    everywhere, is_path = (1 << len(sets)) - 1, kind == "path"
    others = 0 if is_path else everywhere
    working = [others ^ (1 << holders[name] if name in holders else 0) for name in numbers]
    if wrong := logic_of(system).works(working, everywhere) ^ everywhere ^ others:
        index = (wrong & -wrong).bit_length() - 1
        cause = "fails when only these work" if is_path else "still works when these have failed"
        hint = _missing_causes(system, sets[index]) if is_path else ""
        raise _fault(f"{place(index)} is not a {kind}: the system {cause}.{hint}")
    return tuple(np.array(sorted(map(numbers.__getitem__, each)), np.int32) for each in sets)


def _name_lists(family: Any, kind: str) -> Iterator[list[str]]:
    if isinstance(family, str):
        try:
            family = parse_sets(family)
        except InvalidSystemError as error:
            raise _fault(f"{kind}s: {error.problem}".replace(": Sets,", ",", 1)) from None
    if isinstance(family, Mapping) or not isinstance(family, Iterable):
        raise InvalidSystemError(
            f'{kind}s must be a list of sets of names, or text such as "{{1, 4}}, {{2, 5}}", '
            f"not {shown(family)}."
        )
    lists = (_names(members, f"{kind} {at}") for at, members in enumerate(family, start=1))
    # The order of the sets is that of the draws, and a seed must repeat those.
    return iter(sorted(lists)) if isinstance(family, set | frozenset) else lists


def _names(members: Any, place: str) -> list[str]:
    if isinstance(members, str | bytes) or not isinstance(members, Iterable):
        raise _fault(f"{place} must be a list of names, not {shown(members)}.")
    names = [str(each) if isinstance(each, Integral) else each for each in members]
    for name in names:
        if not isinstance(name, str):
            raise _fault(f"{place} holds {shown(name)}, which is not a name.")
    return sorted(names) if isinstance(members, Set) else list(dict.fromkeys(names))


def _missing_causes(system: System, path: list[str]) -> str:
    names, needs = list(system.components), needs_of(system)
    missing = {names[number] for name in path for number in needs[name]} - set(path)
    if not missing:
        return ""
    return f" A path must also hold the common causes of its members: {listed(sorted(missing))}."


def _fault(message: str) -> InvalidSystemError:
    return InvalidSystemError(message[0].upper() + message[1:])
