"""From the truth table of a monotone function to a structure that is short enough to work with.

A list of sets will not always do: 10-out-of-20 has 184,756 minimal paths. So components that can
be swapped for each other are found first. Where only a threshold on their number matters, they
become one gate, which may in turn be swapped with others. That finds any formula in which each
component stands once. What is left is split on one such class at a time.
"""

from typing import NamedTuple

import numpy as np

from reliacore.errors import TooLargeError
from reliacore.kernels.declare import Array
from reliacore.limits import MAX_FILE_BYTES
from reliacore.model.formula import Formula, Group, Kind, formula_text
from reliacore.model.logic import Structure
from reliacore.model.sets import Cuts, Paths

Part = Group | str

_FEW_SETS = 100  # So few are easier to read than a formula that repeats its components.
_MAX_TEXT_BYTES = MAX_FILE_BYTES // 2  # Leaves room for the escapes of a saved file.


def structure_from(works: Array, names: list[str]) -> Structure:
    """Entry x of ``works`` is the function's value when the components of x's bits work."""
    if works.all() or not works.any():
        return Paths([[]] * bool(works[0]))
    table = works.reshape([2] * len(names)).T  # An axis for each component.
    classes, by_count = _merged(table, list(names))
    if len(classes) > 1:
        paths, cuts = _minimal_states(works), _minimal_states(~works[::-1])
        kind, states = (Paths, paths) if len(paths) <= len(cuts) else (Cuts, cuts)
        if len(states) <= _FEW_SETS:
            sets = [[i for i in range(len(names)) if state >> i & 1] for state in states.tolist()]
            return kind(
                [names[i] for i in each] for each in sorted(sets, key=lambda s: (len(s), s))
            )
    root = _Splitter(classes).part(by_count)
    if root.size > _MAX_TEXT_BYTES:
        raise TooLargeError(
            f"As a formula, this function would take more than {_MAX_TEXT_BYTES // 10**6} MB, "
            "which could not be saved and opened again.",
            advice="Give the components shorter names.",
        )
    return Formula(formula_text(root.part))


def _minimal_states(holds: Array) -> Array:
    is_minimal = holds.copy()
    for index in range(len(holds).bit_length() - 1):
        shape = (-1, 2, 1 << index)
        is_minimal.reshape(shape)[:, 1] &= ~holds.reshape(shape)[:, 0]
    return np.flatnonzero(is_minimal)


def _merged(table: Array, parts: list[Part]) -> tuple[list[list[Part]], Array]:
    """Classes of parts that can be swapped, and the function of how many of each class work."""
    while True:
        classes = _classes(table)
        for axes in classes:
            layers = _by_count(table, axes)
            rises = [k for k in range(1, len(layers)) if (layers[k] != layers[k - 1]).any()]
            if not rises or (len(rises) == 1 and len(axes) > 1):
                break
        else:
            break
        members = [parts[axis] for axis in axes]
        parts = [part for axis, part in enumerate(parts) if axis not in axes]
        if rises:
            table = np.stack([layers[0], layers[-1]], axes[0])
            parts.insert(axes[0], _gate(rises[0], members))
        else:  # They are irrelevant.
            table = layers[0]
    # The largest classes and the weightiest parts first: that keeps the formula short.
    classes.sort(key=lambda axes: (-len(axes), -_weight(table, axes[0])))
    table = table.transpose([axis for axes in classes for axis in axes])
    table = table.reshape([1 << len(axes) for axes in classes])
    first_few = np.ix_(*[(1 << np.arange(len(axes) + 1)) - 1 for axes in classes])
    return [[parts[axis] for axis in axes] for axes in classes], table[first_few]


def _weight(table: Array, axis: int) -> int:
    return int(np.count_nonzero(np.moveaxis(table, axis, 0)[1]))


def _classes(table: Array) -> list[list[int]]:
    weights = [_weight(table, axis) for axis in range(table.ndim)]
    classes: list[list[int]] = []
    for axis in range(table.ndim):
        for axes in classes:
            if weights[axes[0]] == weights[axis] and (table == table.swapaxes(axes[0], axis)).all():
                axes.append(axis)
                break
        else:
            classes.append([axis])
    return classes


def _by_count(table: Array, axes: list[int]) -> list[Array]:
    """The function of the other parts, when 0, 1, 2 and so on of this class work."""
    table = np.moveaxis(table, axes, range(len(axes)))
    return [table[(1,) * k + (0,) * (len(axes) - k)] for k in range(len(axes) + 1)]


def _gate(needed: int, parts: list[Part]) -> Part:
    if len(parts) == 1:
        return parts[0]
    kind: Kind = "series" if needed == len(parts) else "parallel" if needed == 1 else "at_least"
    if kind == "at_least":
        return Group(kind, needed, tuple(parts))
    nested = (p.parts if isinstance(p, Group) and p.kind == kind else (p,) for p in parts)
    flat = tuple(each for inner in nested for each in inner)
    return Group(kind, len(flat) if kind == "series" else 1, flat)


class _Sized(NamedTuple):
    part: Part
    size: int  # No fewer than the bytes of its text, which repeats the parts that are shared here.


class _Splitter:
    """φ = OR over k of (at least k of the first class work, AND φ given that k of them do)."""

    def __init__(self, classes: list[list[Part]]) -> None:
        gates = ([_gate(k + 1, parts) for k in range(len(parts))] for parts in classes)
        self._at_least = [[_Sized(g, len(formula_text(g).encode())) for g in own] for own in gates]
        self._known: dict[bytes, _Sized] = {}

    def part(self, table: Array) -> _Sized:
        """For a function of the last classes that is not constant."""
        if (key := table.tobytes()) not in self._known:
            terms, before = [], bytes(table[0].size)
            for k, rest in enumerate(table):
                if rest.tobytes() != before:
                    factors = [self._at_least[-table.ndim][k - 1]] if k else []
                    factors += [] if rest.flat[0] else [self.part(rest)]
                    terms.append(self._joined(len(factors), factors))
                before = rest.tobytes()
            self._known[key] = self._joined(1, terms[::-1])
        return self._known[key]

    @staticmethod
    def _joined(needed: int, parts: list[_Sized]) -> _Sized:
        size = sum(each.size for each in parts) + len("parallel(, )") * (len(parts) - 1)
        return _Sized(_gate(needed, [each.part for each in parts]), size)
