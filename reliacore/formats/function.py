"""A system from any monotone structure function.

Only a look at every state can show that a function is monotone, so it is called 2ⁿ times for n
components. That sets the limit of 20, where it takes seconds. It is never called again.
"""

from collections.abc import Callable, Iterable
from itertools import islice
from numbers import Integral, Real
from typing import Any

import numpy as np

from reliacore.budget import report_progress
from reliacore.errors import InvalidSystemError, TooLargeError, shown
from reliacore.formats.constructors import Defaults
from reliacore.formats.truth_table import structure_from
from reliacore.kernels.declare import Array
from reliacore.model.component import checked_name
from reliacore.model.names import natural_key
from reliacore.model.system import Probabilities, System

MAX_NAMES = 20


class _Default(float):
    """A number that can be told from the same number given by the caller."""


_P = _Default(0.9)


def from_function(
    phi: Callable[[frozenset[Any]], object],
    names: Iterable[str | int],
    p: Probabilities | None = _P,
    *,
    q: Probabilities | None = None,
    name: str = "",
) -> System:
    """A system from a monotone structure function of up to 20 components.

    Parameters
    ----------
    phi : callable
        It takes the frozenset of the names that work, and returns True or 1 if the system works,
        and False or 0 if not. It is called once for each state.
    names : list of names
        Whole numbers reach ``phi`` as they are, and become text in the system.
    p, q : float or mapping by name
        Give ``p`` or ``q`` as one number for all, or as a mapping by name.
    name : str
        The name of the system.

    Returns
    -------
    System
        Its structure is the same function as a formula, as paths or as cuts.

    Raises
    ------
    InvalidSystemError
        If ``phi`` is not monotone. The message shows two states in which it is not.
    TooLargeError
        If there are more than 20 names.

    Examples
    --------
    >>> pumps = from_function(lambda up: "power" in up and len(up) > 2, ["power", "a", "b", "c"])
    >>> pumps.structure.text
    'series(power, at_least(2, a, b, c))'
    """
    if not callable(phi):
        raise InvalidSystemError(
            f"phi must be a function of the set of working names, not {shown(phi)}."
        )
    if not isinstance(name, str):
        raise InvalidSystemError(f"name must be text, not {shown(name)}.")
    members = _members(names)
    if p is _P and q is not None and not hasattr(q, "items"):
        p = None
    components = Defaults(p, q).components(members)
    works = _truth_table(phi, list(members.values()))
    _check_monotone(works, list(members.values()))
    return System(structure_from(works, list(members)), components, name=name)


def _members(names: Any) -> dict[str, Any]:
    """By the name in the system, what ``phi`` knows it as."""
    if isinstance(names, str) or not isinstance(names, Iterable):
        raise InvalidSystemError(f'names must be a list such as ["a", "b"], not {shown(names)}.')
    given = list(islice(names, MAX_NAMES + 1))
    if len(given) > MAX_NAMES:
        raise TooLargeError(
            f"A structure function can have at most {MAX_NAMES} components, since each of its "
            "states must be tried.",
            advice="Describe a larger system with from_formula, from_paths, from_cuts or "
            "from_networkx.",
        )
    if isinstance(names, set | frozenset):
        given.sort(key=lambda each: natural_key(str(each)))
    members: dict[str, Any] = {}
    for number, each in enumerate(given, start=1):
        is_number = isinstance(each, Integral) and not isinstance(each, bool)
        text = str(each if is_number else checked_name(each, f"Component {number}"))
        if text in members:
            raise InvalidSystemError(f"names holds {shown(text)} twice. List each component once.")
        members[text] = each
    return members


def _truth_table(phi: Callable[[frozenset[Any]], object], members: list[Any]) -> Array:
    """Entry x: whether the system works when the components of x's bits do."""
    half = len(members) // 2
    lows, highs = _subsets(members[:half]), _subsets(members[half:])
    outcomes: list[object] = []
    for done, high in enumerate(highs):
        report_progress(done / len(highs))
        for low in lows:
            working = low | high
            try:
                value = phi(working)
            except Exception as error:
                raise InvalidSystemError(
                    f"phi raised {shown(error, 200)} for {_state(members, len(outcomes))}."
                ) from error
            if type(value) is not bool and not _is_zero_or_one(value):
                raise InvalidSystemError(
                    f"phi returned {shown(value)} for {_state(members, len(outcomes))}. It must "
                    "return True or False, or 1 or 0."
                )
            outcomes.append(value)
    return np.array(outcomes, bool)


def _is_zero_or_one(value: object) -> bool:
    return isinstance(value, int | np.bool_ | Real) and value in (0, 1)


def _subsets(members: list[Any]) -> list[frozenset[Any]]:
    subsets: list[frozenset[Any]] = [frozenset()]
    for member in members:
        subsets += [each | {member} for each in subsets]
    return subsets


def _check_monotone(works: Array, members: list[Any]) -> None:
    """It is enough that no single repair fails the system. The smallest such case is shown."""
    faults = []
    for index in range(len(members)):
        pairs = works.reshape(-1, 2, 1 << index)
        above, below = np.nonzero(pairs[:, 0] & ~pairs[:, 1])
        if len(states := above << index + 1 | below):
            state = int(states[np.bitwise_count(states).argmin()])
            faults.append((state.bit_count(), state, index))
    if faults:
        _, state, index = min(faults)
        raise InvalidSystemError(
            f"phi is not monotone: the system works for {_state(members, state)}, but fails for "
            f"{_state(members, state | 1 << index)}, where {shown(members[index])} works too."
        )


def _state(members: list[Any], state: int) -> str:
    working = (shown(each) for index, each in enumerate(members) if state >> index & 1)
    return f"the working set {{{', '.join(working)}}}"
