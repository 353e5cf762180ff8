"""The new links that would lower a network's Q most.

Each link needs a decision diagram of its own. So ``screen`` first bounds them all, and they are
tried in that order until no other can be among the best.
"""

import math
from bisect import insort
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager, suppress
from contextvars import copy_context
from dataclasses import dataclass, field
from numbers import Integral

import numpy as np

from reliacore.arguments import checked_positive
from reliacore.budget import budget, report_progress
from reliacore.errors import InvalidSystemError, TooLargeError, shown
from reliacore.exact.compiler import diagram_of
from reliacore.exact.probability import unreliability
from reliacore.exact.reduction import exact_reduction
from reliacore.kernels.declare import Array
from reliacore.measures.bracket import Bracket, bracket
from reliacore.measures.improvement.bounded import close_bracket
from reliacore.measures.improvement.links.screen import screened
from reliacore.model.component import Component
from reliacore.model.logic import GraphLogic
from reliacore.model.names import UniqueNames
from reliacore.model.network import Edge, Network
from reliacore.model.system import System, logic_of, probabilities_of

_USUAL_NANOSECONDS = 8e9
_EDGE_NANOSECONDS, _NODE_NANOSECONDS, _BRACKET_NANOSECONDS = 7e4, 250, 1.5e9
_TIE = 1e-10  # Of Q.


@dataclass(frozen=True)
class Link:
    """A new link, the network's ``unreliability`` with it, and that ``system``.

    ``length`` is None unless all nodes have positions. Past the exact budget ``is_exact`` is False,
    and ``unreliability`` is a proved upper bound. ``component`` is the link's own.
    """

    source: str
    target: str
    unreliability: float
    length: float | None
    is_exact: bool = field(repr=False)
    component: Component = field(repr=False)
    system: System = field(repr=False)


class Links(list[Link]):
    """Alternatives, the best first. ``is_complete`` says that no other link is better than the
    last, with proof."""

    def __init__(self, links: Iterable[Link], is_complete: bool) -> None:
        super().__init__(links)
        self.is_complete = is_complete

    def __repr__(self) -> str:
        return super().__repr__() + ("" if self.is_complete else " (the best of those tried)")


def best_links(
    system: System,
    count: int = 5,
    *,
    p: float | None = None,
    max_length: float | None = None,
    effort: float = 1.0,
) -> Links:
    """The ``count`` new links that would each lower a network's unreliability Q most.

    They are alternatives: each Q is that with this link alone. To add two, ask again with the first
    one's ``system``. Links that would not lower Q are left out. So are those beside an edge that is
    there already, for which see ``best_spares``. The links are directed if all edges are.

    With two terminals, no link beats one straight from the first to the second. Give a
    ``max_length`` to keep to links that could be built.

    Parameters
    ----------
    system : System
    count : int
    p : float, optional
        The reliability of a new link. By default the link is like the edge with the median p, with
        its type and times. If no edge can fail, it gets the median p of the components.
    max_length : float, optional
        The longest straight line between its ends, in the units of the nodes' positions.
    effort : float
        As in ``best_spares``.

    Returns
    -------
    list of Link, with the attribute ``is_complete``

    Raises
    ------
    TooLargeError
        If the network has neither an exact Q nor close bounds on it.

    Examples
    --------
    >>> import reliacore as rc
    >>> [link] = rc.best_links(rc.load_sample("bridge"))
    >>> link.source, link.target, round(link.unreliability, 6)
    ('s', 't', 0.002152)
    """
    logic, network = logic_of(system), system.structure
    if not (isinstance(network, Network) and isinstance(logic, GraphLogic)):
        raise InvalidSystemError(
            "Only a network can get new links. For any other structure, see best_spares."
        )
    if isinstance(count, bool) or not isinstance(count, Integral) or count < 1:
        raise InvalidSystemError(f"count must be a whole number from 1 up, not {shown(count)}.")
    nanoseconds = checked_positive(effort, "effort") * _USUAL_NANOSECONDS
    trials = _Trials(system, network, _model(system, network, p))
    lengths_from = _lengths(network, logic, trials.is_directed, max_length)
    before = trials.bounds(system, close_bracket)[0]
    pairs = screened(logic, *probabilities_of(system), trials.is_directed, lengths_from)

    best: list[Link] = []
    to_beat, doubts = before * (1 - _TIE), []  # Lower bounds of links whose Q stays unknown.
    for tried, (bound, length, tail, head) in enumerate(zip(*pairs, strict=True)):
        # While the link has failed, all is as before.
        least = trials.model.q * before + trials.model.p * bound
        if least >= to_beat or (trials.work > nanoseconds and tried >= count):
            doubts.append(least)
            break
        with _progress_held_at(min(trials.work / nanoseconds, 1.0)):
            link, low = trials.link(tail, head, length)
        doubts += [low] * (not link.is_exact)
        if link.unreliability < to_beat:
            insort(best, link, key=lambda each: each.unreliability)
            del best[count:]
            to_beat = best[-1].unreliability * (1 - _TIE) if len(best) == count else to_beat
    else:
        doubts.append(pairs.least_left_out)
    return Links(best, bool(min(doubts) >= to_beat))


def _progress_held_at(share: float) -> AbstractContextManager[None]:
    """Or the share of each diagram's own build would make the bar jump about."""
    report_progress(share)
    outside = copy_context()
    return budget(on_progress=lambda _: outside.run(report_progress, share))


def _model(system: System, network: Network, p: float | None) -> Component:
    if p is not None:
        return Component("the new link", p=p)
    on_edges = [system.components[each.component] for each in network.edges if each.component]
    ranked = sorted(on_edges or system.components.values(), key=lambda each: (each.q, -each.p))
    if not ranked:
        return Component("the new link", p=1)
    median = ranked[len(ranked) // 2]
    if on_edges:
        return median.replace(label="")
    return median.replace(label="", type=None, lifetime=None)


def _lengths(
    network: Network, logic: GraphLogic, is_directed: bool, max_length: float | None
) -> Callable[[Array], Array]:
    """From some nodes to all: NaN where no link may lead, and infinite without positions."""
    spots = np.array([(node.x, node.y) for node in network.nodes], float) @ np.array([1, 1j])
    has_positions, longest = not np.isnan(spots).any(), math.inf
    if max_length not in (None, math.inf):
        longest = checked_positive(max_length, "max_length") * (1 + 1e-12)
        if not has_positions:
            bare = next(node.id for node in network.nodes if node.x is None)
            raise InvalidSystemError(
                f"max_length needs a position for every node, and {shown(bare)} has none."
            )
    arcs = {*zip(logic.sources, logic.targets, strict=True)}
    arcs |= {
        (head, tail)
        for tail, head, directed in zip(logic.sources, logic.targets, logic.directed, strict=True)
        if not directed
    }
    joined: list[list[int]] = [[node] for node in range(len(spots))]
    for tail, head in arcs:
        if is_directed or (head, tail) in arcs:
            joined[tail].append(head)

    def lengths_from(tails: Array) -> Array:
        lengths = np.where(has_positions, abs(spots[tails, None] - spots), math.inf)
        lengths[lengths > longest] = math.nan
        for row, tail in enumerate(tails):
            lengths[row, joined[tail]] = lengths[row, : 0 if is_directed else tail] = math.nan
        return lengths

    return lengths_from


class _Trials:
    """Works out Q with one link after another, and counts the work."""

    def __init__(self, system: System, network: Network, model: Component) -> None:
        self._system, self._network, self.model = system, network, model
        self.is_directed = bool(network.edges) and all(edge.directed for edge in network.edges)
        self.work, self._is_exact = 0.0, True

    def link(self, tail: int, head: int, length: float) -> tuple[Link, float]:
        """With the lower bound on its Q."""
        network, components = self._network, self._system.components
        source, target = network.nodes[tail].id, network.nodes[head].id
        own = self.model.replace(name=UniqueNames(components).fresh(f"{source}-{target}"))
        edges = [*network.edges, Edge(source, target, own.name, self.is_directed)]
        system = self._system.replace(
            structure=Network(network.terminals, edges, network.nodes),
            components=[*components.values(), own],
        )
        low, high = self.bounds(system, bracket)
        known = float(length) if length < math.inf else None
        return Link(source, target, high, known, self._is_exact, own, system), low

    def bounds(self, system: System, otherwise: Callable[[System], Bracket]) -> tuple[float, float]:
        """One refusal is dear enough, so after it no other diagram is tried."""
        self.work += _EDGE_NANOSECONDS * (10 + len(self._network.edges))
        if self._is_exact:
            with suppress(TooLargeError):
                exact = unreliability(system)
                self.work += (
                    _NODE_NANOSECONDS * diagram_of(exact_reduction(logic_of(system)).logic).size
                )
                return exact, exact
        self.work, self._is_exact = self.work + _BRACKET_NANOSECONDS, False
        found = otherwise(system)
        return found.low, found.high
