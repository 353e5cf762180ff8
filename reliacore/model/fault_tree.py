"""Fault trees: named gates, so that one which is used in several places is stored once."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from numbers import Integral
from types import MappingProxyType
from typing import Literal

from reliacore.errors import InvalidSystemError, did_you_mean, listed, shown
from reliacore.limits import MAX_GATES
from reliacore.model.component import checked_name

Kind = Literal["and", "or", "atleast", "true", "false"]

_KINDS = ("and", "or", "atleast", "true", "false")


@dataclass(frozen=True, init=False, slots=True)
class Gate:
    """An event of a fault tree, which occurs when at least ``k`` of its inputs do.

    Parameters
    ----------
    kind : "and", "or", "atleast", "true" or "false"
        The last two are house events: they have no inputs, and always or never occur.
    inputs : iterable of names
        Other gates, and components, whose event is that they fail.
    k : int, optional
        Only "atleast" needs it.
    label : str, optional
        What the event is, in words.
    """

    kind: Kind
    inputs: tuple[str, ...]
    k: int
    label: str

    def __init__(
        self, kind: Kind, inputs: Iterable[str] = (), *, k: int | None = None, label: str = ""
    ) -> None:
        if kind not in _KINDS:
            raise InvalidSystemError(
                f"The kind of a gate is one of {', '.join(_KINDS)}, not {shown(kind)}."
                + did_you_mean(str(kind), _KINDS)
            )
        if isinstance(inputs, str) or not isinstance(inputs, Iterable):
            raise InvalidSystemError(f"The inputs must be a list of names, not {shown(inputs)}.")
        names = tuple(checked_name(name, "An input") for name in inputs)
        if not isinstance(label, str):
            raise InvalidSystemError(f"The label must be text, not {shown(label)}.")
        values = (kind, names, _threshold(kind, len(names), k), label)
        for name, value in zip(self.__slots__, values, strict=True):
            object.__setattr__(self, name, value)


def _threshold(kind: str, count: int, k: object) -> int:
    if kind in ("true", "false") and count:
        raise InvalidSystemError("A house event has no inputs.")
    if kind not in ("true", "false") and not count:
        raise InvalidSystemError(f"An {kind} gate needs at least one input.")
    if kind == "atleast":
        if isinstance(k, bool) or not isinstance(k, Integral) or not 1 <= int(k) <= count:
            raise InvalidSystemError(
                f"k must be a whole number from 1 to {count}, the number of inputs, not {shown(k)}."
            )
        return int(k)
    implied = count if kind in ("and", "true") else 1
    if k not in (None, implied):
        raise InvalidSystemError(f'Only an "atleast" gate takes k, and this one is "{kind}".')
    return implied


@dataclass(frozen=True, init=False)
class FaultTree:
    """A structure that fails when the gate ``top`` occurs. Every gate must lead to it.

    An input that is no gate's name is a component. ``bottom_up`` has the names of the gates, each
    after those that it takes.

    Examples
    --------
    >>> gates = {"dry": Gate("or", ["power", "pumps"]), "pumps": Gate("and", ["a", "b"])}
    >>> tree = FaultTree("dry", gates)
    >>> list(tree.names()), tree.bottom_up
    (['power', 'a', 'b'], ('pumps', 'dry'))
    """

    top: str
    _gates: dict[str, Gate]
    bottom_up: tuple[str, ...] = field(compare=False)

    def __init__(self, top: str, gates: Mapping[str, Gate]) -> None:
        if not isinstance(gates, Mapping):
            raise InvalidSystemError(f"gates must map names to gates, not be {shown(gates)}.")
        if len(gates) > MAX_GATES:
            raise InvalidSystemError(f"There are {len(gates):,} gates; the limit is {MAX_GATES:,}.")
        for name, gate in gates.items():
            if not isinstance(gate, Gate):
                raise InvalidSystemError(f"Gate {shown(name)}: {shown(gate)} is not a Gate.")
            checked_name(name, "A gate")
        if checked_name(top, "The top event") not in gates:
            raise InvalidSystemError(
                f"The top event {shown(top)} is not one of the gates.{did_you_mean(top, gates)}"
            )
        below = gates_below(top, gates)
        if len(below) < len(gates):
            reached = set(below)
            loose = [name for name in gates if name not in reached]
            raise InvalidSystemError(
                f"These gates do not lead to the top event {shown(top)}: {listed(loose)}. "
                "Make each an input of another gate, or remove it."
            )
        object.__setattr__(self, "top", top)
        object.__setattr__(self, "_gates", dict(gates))
        object.__setattr__(self, "bottom_up", below)

    @property
    def gates(self) -> Mapping[str, Gate]:
        return MappingProxyType(self._gates)

    def names(self) -> Iterator[str]:
        """The components, once for each input that one is."""
        gates = self._gates
        return (name for gate in gates.values() for name in gate.inputs if name not in gates)

    def renamed(self, new_names: Mapping[str, str]) -> "FaultTree":
        """A copy with other names for some gates or components."""

        def new(name: str) -> str:
            return new_names.get(name, name)

        taken = {*self._gates, *self.names()}
        for old, name in new_names.items():
            is_clash = name in taken and new(name) == name != old
            if is_clash and (old in self._gates or name in self._gates):
                raise InvalidSystemError(f"The name {shown(name)} is taken. Choose another.")
        gates = {
            new(name): Gate(gate.kind, map(new, gate.inputs), k=gate.k, label=gate.label)
            for name, gate in self._gates.items()
        }
        return FaultTree(new(self.top), gates)

    def _place_of(self, name: str) -> str:
        return next(f"Gate {shown(key)}" for key, g in self._gates.items() if name in g.inputs)

    def __hash__(self) -> int:
        return hash((self.top, frozenset(self._gates.items())))

    def __repr__(self) -> str:
        return f"FaultTree({self.top!r}, {self._gates!r})"


class CycleError(InvalidSystemError):
    """``cycle`` names the gates on it, so that a reader can say where in its file they are."""

    cycle: tuple[str, ...] = ()


def gates_below(top: str, gates: Mapping[str, Gate]) -> tuple[str, ...]:
    """``top`` and the gates that lead to it, each after its inputs. A tree may be very deep."""
    done: dict[str, None] = {}
    way = {top: iter(gates[top].inputs)}
    while way:
        current = next(reversed(way))
        name = next((each for each in way[current] if each in gates and each not in done), None)
        if name is None:
            done[way.popitem()[0]] = None
        elif name in way:
            raise _cycle_error(tuple(way)[list(way).index(name) :])
        else:
            way[name] = iter(gates[name].inputs)
    return tuple(done)


def _cycle_error(cycle: tuple[str, ...]) -> CycleError:
    steps = [*map(shown, cycle[:6]), *["…"] * (len(cycle) > 6), shown(cycle[0])]
    error = CycleError(f"Gate {shown(cycle[0])} is its own input, in a cycle: {' → '.join(steps)}.")
    error.cycle = cycle
    return error
