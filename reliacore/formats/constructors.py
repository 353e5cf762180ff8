"""Systems from Python values."""

import warnings
from collections import Counter
from collections.abc import Iterable, Mapping
from numbers import Integral
from typing import TYPE_CHECKING, Any

from reliacore.errors import InvalidSystemError, did_you_mean, listed, shown
from reliacore.formats.cells import number_in
from reliacore.model.component import Component
from reliacore.model.formula import Formula
from reliacore.model.names import UniqueNames, natural_key
from reliacore.model.network import Edge, Network, Node
from reliacore.model.numbers import checked_probability
from reliacore.model.sets import Cuts, Paths
from reliacore.model.sets_text import parse_sets
from reliacore.model.system import Probabilities, System

if TYPE_CHECKING:
    import networkx as nx


def from_paths(
    paths: Iterable[Iterable[str | int]] | str,
    p: Probabilities | None = None,
    *,
    q: Probabilities | None = None,
) -> System:
    """A system that works when all components of some path work.

    The paths may also be text, as in "{1, 4}, {2, 5}".
    Give ``p`` or ``q`` as one number for all, or as a mapping by name.

    Examples
    --------
    >>> from_paths([["1", "4"], ["2"], ["2", "4"]], p=0.9).structure.sets
    (('1', '4'), ('2',))
    """
    sets, names = _named_sets(paths)
    return System(Paths(sets), Defaults(p, q).components(names))


def from_cuts(
    cuts: Iterable[Iterable[str | int]] | str,
    p: Probabilities | None = None,
    *,
    q: Probabilities | None = None,
) -> System:
    """A system that fails when all components of some cut fail. See ``from_paths``."""
    sets, names = _named_sets(cuts)
    return System(Cuts(sets), Defaults(p, q).components(names))


def from_formula(
    formula: str, p: Probabilities | None = None, *, q: Probabilities | None = None
) -> System:
    """A system from ``series(...)``, ``parallel(...)`` and ``at_least(k, ...)``.

    Examples
    --------
    >>> list(from_formula("series(a, parallel(b, 'spare b'))", q=1e-3).components)
    ['a', 'b', 'spare b']
    """
    structure = Formula(formula)
    names = dict.fromkeys(structure.names())
    return System(structure, Defaults(p, q).components(names))


def from_networkx(
    graph: "nx.Graph",
    terminals: Iterable[object],
    p: Probabilities | None = None,
    *,
    q: Probabilities | None = None,
) -> System:
    """A network from any kind of networkx graph. Nodes are named by ``str(node)``.

    Each edge is a component. Its attributes ``p``, ``q``, ``name`` and ``type`` win over the
    arguments; without a name it is called after its ends. Edges with one name are one component,
    and a ``UserWarning`` says so. A node with a ``p`` or a ``q`` fails too, and one with ``x``
    and ``y`` keeps its position.

    Examples
    --------
    >>> import networkx as nx
    >>> list(from_networkx(nx.path_graph("sat"), terminals=["s", "t"], p=0.9).components)
    ['s-a', 'a-t']
    """
    defaults = Defaults(p, q)
    edge_rows, node_rows = list(graph.edges(data=True)), list(graph.nodes(data=True))
    given = (row[-1].get("name") for row in edge_rows + node_rows)
    namer = UniqueNames(str(name) for name in given if name is not None)
    attributes: dict[str, dict[str, Any]] = {}

    def component(data: Mapping[str, Any], default_name: str) -> str:
        name = namer.fresh(default_name) if data.get("name") is None else str(data["name"])
        known = attributes.setdefault(name, {})
        for key in ("p", "q", "type"):
            value = data.get(key)
            if value is None:
                continue
            if known.setdefault(key, value) is not value and known[key] != value:
                raise InvalidSystemError(
                    f"Component {shown(name)} stands in several places, with {key} = "
                    f"{shown(known[key])} and {shown(value)}. Give it one."
                )
        return name

    edges = [
        Edge(str(u), str(v), component(data, f"{u}-{v}"), graph.is_directed())
        for u, v, data in edge_rows
    ]
    nodes = [
        Node(
            str(node),
            x=_coordinate(data.get("x")) if "y" in data else None,
            y=_coordinate(data.get("y")) if "x" in data else None,
            component=component(data, str(node)) if "p" in data or "q" in data else None,
        )
        for node, data in node_rows
    ]
    network = Network(terminal_names(terminals), edges, nodes)
    components = defaults.components(attributes, attributes)
    system = finished(System(network, components, name=str(graph.name)))
    if shared := [name for name, count in Counter(network.names()).items() if count > 1]:
        warnings.warn(
            f"Edges or nodes that share a name are one component, and fail together: "
            f'{listed(shared, 4)}. If they fail apart, remove the attribute "name".',
            stacklevel=2,
        )
    return system


def _coordinate(value: Any) -> Any:
    """A graph from a file often has its numbers as text."""
    number = number_in(value.strip()) if isinstance(value, str) else None
    return value if number is None else number


def finished(system: System) -> System:
    if system.unfinished:
        raise InvalidSystemError(system.unfinished)
    return system


def terminal_names(terminals: Iterable[object]) -> list[str]:
    if isinstance(terminals, str) or not isinstance(terminals, Iterable):
        raise InvalidSystemError(
            f'terminals must be a list such as ["s", "t"], not {shown(terminals)}.'
        )
    return [str(terminal) for terminal in terminals]


def _named_sets(sets: Any) -> tuple[list[Any], list[str]]:
    """The sets with whole numbers as names, and all their names in natural order."""
    sets = parse_sets(sets) if isinstance(sets, str) else sets
    if not isinstance(sets, Iterable):
        raise InvalidSystemError(f"Give a list of lists of names, not {shown(sets)}.")

    def named(members: Any) -> Any:
        if isinstance(members, str) or not isinstance(members, Iterable):
            return members  # The structure refuses it, and names the place.
        names = [str(each) if isinstance(each, Integral) else each for each in members]
        is_unordered = isinstance(members, set | frozenset)
        return sorted(names, key=lambda name: natural_key(str(name))) if is_unordered else names

    lists = [named(members) for members in sets]
    names = {name for each in lists if type(each) is list for name in each if type(name) is str}
    return lists, sorted(names, key=natural_key)


class Defaults:
    """The p and q arguments of a constructor."""

    def __init__(self, p: Any, q: Any) -> None:
        self._for_all: dict[str, float] = {}
        self._by_name: dict[str, dict[str, float]] = {}
        for letter, given in (("p", p), ("q", q)):
            if hasattr(given, "items"):
                for name, value in given.items():
                    self._by_name.setdefault(str(name), {})[letter] = value
            elif given is not None:
                self._for_all[letter] = checked_probability(given, letter)
        if len(self._for_all) == 2:
            raise InvalidSystemError("Give one number for all as p or as q, not as both.")

    def components(
        self, names: Iterable[str], attributes: Mapping[str, dict[str, Any]] | None = None
    ) -> list[Component]:
        names = dict.fromkeys(names)
        for name in self._by_name.keys() - names.keys():
            raise InvalidSystemError(
                f"A probability is given for {shown(name)}, which is not in the structure."
                + did_you_mean(name, names)
            )
        return [self._component(name, (attributes or {}).get(name, {})) for name in names]

    def _component(self, name: str, own: dict[str, Any]) -> Component:
        if "p" not in own and "q" not in own:
            own = own | self._by_name.get(name, self._for_all)
        return Component(name, **own)
