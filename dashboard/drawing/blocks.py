"""Formulas, paths, cuts and small fault trees as block diagrams."""

from itertools import pairwise
from typing import Any, NamedTuple

import reliacore as rc

_ROW = 46
_LEAD = 14  # The wire between a rail and what hangs on it.
_VOTER = 56


class _Group(NamedTuple):
    kind: str
    needed: int
    parts: tuple[Any, ...]


class _Box(NamedTuple):
    """A part with its size. The wire enters and leaves at half its height."""

    part: Any
    width: float
    height: float
    inner: list["_Box"]


def block_diagram(structure: rc.Formula | rc.Paths | rc.Cuts | rc.FaultTree) -> dict[str, Any]:
    if isinstance(structure, rc.Formula):
        root: Any = structure.root
    elif isinstance(structure, rc.FaultTree):
        root = _written_out(structure)
    else:
        outer, inner = ("parallel", "series")[:: 1 if isinstance(structure, rc.Paths) else -1]
        root = _Group(outer, 0, tuple(_Group(inner, 0, members) for members in structure.sets))
    longest = max((len(name) for name in structure.names()), default=1)
    column = 50 + 9 * min(max(longest, 2), 16)
    box, sheet = _measured(root, column), _Sheet()
    source = sheet.node(-35, 0, label="s")
    first, last = sheet.place(box, 0, 0)
    sink = sheet.node(box.width + 35, 0, label="t")
    sheet.wire(source, first)
    sheet.wire(last, sink)
    terminals = [source, sink]
    return {"nodes": sheet.nodes, "edges": sheet.edges, "terminals": terminals, "unit": column - 14}


def has_voters(structure: object) -> bool:
    """Whether its block diagram may have a mark k/n."""
    if isinstance(structure, rc.FaultTree):
        return any(1 < gate.k < len(gate.inputs) for gate in structure.gates.values())
    return isinstance(structure, rc.Formula) and "at_least" in structure.text.lower()


def written_out_size(tree: rc.FaultTree) -> int:
    """Its events and gates, with each shared gate counted in full wherever it is used."""
    sizes: dict[str, int] = {}
    for name in tree.bottom_up:
        sizes[name] = 1 + sum(sizes.get(each, 1) for each in tree.gates[name].inputs)
    return sizes[tree.top]


def _written_out(tree: rc.FaultTree) -> _Group:
    """Fewer than k of n inputs occur just when at least n - k + 1 of their parts work."""
    groups: dict[str, _Group] = {}
    for name in tree.bottom_up:
        gate = tree.gates[name]
        parts = tuple(groups.get(each, each) for each in gate.inputs)
        needed = len(parts) - gate.k + 1
        kind = "series" if needed == len(parts) else "parallel" if needed == 1 else "at_least"
        groups[name] = _Group(kind, needed, parts)
    return groups[tree.top]


def _measured(part: Any, column: float) -> _Box:
    if isinstance(part, str) or not part.parts:
        return _Box(part, column, _ROW, [])
    inner = [_measured(each, column) for each in part.parts]
    if len(inner) == 1:
        return inner[0]
    widths, heights = [box.width for box in inner], [box.height for box in inner]
    if part.kind == "series":
        return _Box(part, sum(widths), max(heights), inner)
    voter = _VOTER * (part.kind == "at_least")
    return _Box(part, max(widths) + 2 * _LEAD + voter, sum(heights), inner)


class _Sheet:
    def __init__(self) -> None:
        self.nodes: list[dict[str, Any]] = []
        self.edges: list[dict[str, Any]] = []

    def node(self, x: float, y: float, **details: str) -> str:
        self.nodes.append({"id": str(len(self.nodes)), "x": x, "y": y, **details})
        return str(len(self.nodes) - 1)

    def wire(self, start: str, end: str, elbow: str = "start") -> None:
        self.edges.append({"from": start, "to": end, "elbow": elbow})

    def place(self, box: _Box, left: float, y: float) -> tuple[str, str]:
        """Returns the nodes by which the wire enters and leaves."""
        part, right = box.part, left + box.width
        if isinstance(part, str):
            block = self.node(left + box.width / 2, y, component=part)
            return block, block
        if part.kind == "series" and box.inner:
            ends = []
            for each in box.inner:
                ends.append(self.place(each, left, y))
                left += each.width
            for before, after in pairwise(ends):
                self.wire(before[1], after[0])
            return ends[0][0], ends[-1][1]

        rail = right - _VOTER * (part.kind == "at_least")
        split = self.node(left + _LEAD / 2, y, kind="joint")
        join = self.node(rail - _LEAD / 2, y, kind="joint")
        top = y - box.height / 2
        for each in box.inner:
            first, last = self.place(each, (left + rail - each.width) / 2, top + each.height / 2)
            self.wire(split, first)
            self.wire(last, join, "end")
            top += each.height
        if part.kind == "series":  # Of nothing: a bare wire. A parallel of nothing is a gap.
            self.wire(split, join)
        if part.kind != "at_least":
            return split, join
        voter = self.node(right - _VOTER / 2, y, label=f"{part.needed}/{len(part.parts)}")
        self.wire(join, voter)
        return split, voter
