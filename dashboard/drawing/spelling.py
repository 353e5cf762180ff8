"""Paths and cuts in words, within a number of letters."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from itertools import accumulate

import reliacore as rc
from dashboard.drawing.labels import Labels
from dashboard.ui import text


class Speller:
    def __init__(self, system: rc.System, labels: Labels, letters: int) -> None:
        self._labels, self._letters = labels, letters
        self._ends = defaultdict[str | None, list[tuple[str, str]]](list)
        self._start = None
        if isinstance(network := system.structure, rc.Network) and len(network.terminals) == 2:
            self._start = network.terminals[0]
            for edge in network.edges:
                self._ends[edge.component].append((edge.source, edge.target))

    def one(self, kind: str, members: Collection[str]) -> str:
        return self._spelt(kind, members)[0]

    def each(self, kind: str, sets: Sequence[Collection[str]]) -> list[str]:
        """Long sets would all begin alike, so they are told by how they differ from the first."""
        words, first = [], set[str](*sets[:1])
        for members in sets:
            spelt, is_whole = self._spelt(kind, members)
            others = [name for name in members if name not in first]
            if not is_whole and 0 < len(others) <= len(members) / 2:
                told = text.names(self._labels.of(others), 40, self._letters // 2)
                spelt = f"Like the first, but with {told}"
            words.append(spelt)
        return words

    def _spelt(self, kind: str, members: Collection[str]) -> tuple[str, bool]:
        """Also says whether the words name the whole set."""
        labels = self._labels.of(members)
        as_set = text.as_set(labels, self._letters)
        is_whole = not as_set.endswith(" more}")
        # Edges with names of their own, and twins, cannot be told from the nodes alone.
        route = self._route(members) if kind == "path" else None
        is_told = route and all(self._goes_by_its_ends(name) for name in members)
        if not route or (is_whole and not is_told):
            return as_set, is_whole
        *nodes, last = map(text.shortened, route)
        lengths = accumulate(len(each) + 3 for each in nodes)
        count = max(sum(end <= self._letters for end in lengths), 1)
        is_cut_short = count < len(nodes)
        words = " – ".join([*nodes[:count], *["…"] * is_cut_short, last])
        return words, bool(is_told) and not is_cut_short

    def _goes_by_its_ends(self, name: str) -> bool:
        return self._labels[name] in (dash.join(self._ends[name][0]) for dash in (" – ", " → "))

    def _route(self, members: Collection[str]) -> list[str] | None:
        """The nodes that these edges visit, if they form one line from the source."""
        if self._start is None or any(len(self._ends[name]) != 1 for name in members):
            return None
        onward = defaultdict[str, list[str]](list)
        for name in members:
            one, other = self._ends[name][0]
            onward[one].append(other)
            onward[other].append(one)
        visited = [self._start]
        while len(onward[visited[-1]]) == 1:
            visited.append(onward[visited[-1]].pop())
            onward[visited[-1]].remove(visited[-2])
        return visited if members and len(visited) == len(members) + 1 else None
