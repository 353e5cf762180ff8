"""The factoring algorithm, a pivot at a time."""

import re
from collections.abc import Mapping
from dataclasses import replace
from itertools import chain, product

from reliacore.budget import report_progress
from reliacore.derivation import reductions
from reliacore.derivation.expansion import members_of
from reliacore.derivation.latex import Typeset, equation, subscript, symbol
from reliacore.derivation.reductions import ALWAYS, NEVER, Family, Kind, Reduction
from reliacore.errors import InvalidSystemError, TooLargeError, listed, shown
from reliacore.exact.minimal_sets import minimal_paths
from reliacore.exact.probability import reliability
from reliacore.lazy import cached_property
from reliacore.limits import MAX_NESTING
from reliacore.model.formula import Formula, Group, formula_text
from reliacore.model.network import Network
from reliacore.model.sets import Paths
from reliacore.model.system import System

MAX_PATHS, MAX_COMPONENTS = 1000, 200

Block = Group | str
Pivots = Mapping[tuple[bool, ...], str]


def factoring(system: System) -> "Subsystem":
    r"""The first step of the factoring algorithm: the system after its reductions.

    Examples
    --------
    >>> import reliacore as rc
    >>> start = rc.factoring(rc.load_sample("six_blocks"))
    >>> start.suggested, start.pivots["3"]
    ('3', 0)
    >>> working, failed = start.split("3")
    >>> working.irrelevant, working.system.structure.text
    (('4',), 'series(parallel(1, 2), parallel(5, 6))')
    """
    paths, names = minimal_paths(system), list(system.components)
    if paths.count > MAX_PATHS or len(names) > MAX_COMPONENTS:
        raise TooLargeError(
            f"Factoring by hand is for systems of up to {MAX_PATHS:,} minimal paths and "
            f"{MAX_COMPONENTS} components. The reliability polynomial reaches further."
        )
    family = frozenset(sum(1 << names.index(name) for name in path) for path in paths)
    return Subsystem(system, family, dict(enumerate(names)), ())


class Subsystem:
    """What is left of a system after some pivots, reduced as far as series and parallel go.

    Attributes
    ----------
    given : tuple of (pivot, works)
    irrelevant : tuple of names
        The components that have just ceased to matter.
    reductions : tuple of str
        Each reduction in a sentence.
    is_solved : bool
        Nothing is left to pivot on.
    """

    def __init__(
        self,
        whole: System,
        paths: Family,
        blocks: dict[int, Block],
        decided: tuple[tuple[Block, bool], ...],
        in_series_above: frozenset[str] = frozenset(),
    ) -> None:
        self._whole, self._paths, self._decided = whole, paths, decided
        self._in_series_above = in_series_above
        self._blocks = {key: blocks[key] for key in reductions.blocks_of(paths)}
        self._relevant = dict(self._blocks)
        gone = (block for key, block in blocks.items() if key not in self._blocks)
        self.irrelevant = tuple(name for block in gone for name in _names(block))
        self.given = tuple((_label(block), works) for block, works in decided)
        self._around: list[tuple[Kind, Block]] = []
        self._core, steps = reductions.reduce_fully(paths)
        self.reductions = tuple(self._apply(step) for step in steps)
        self.is_solved = len(self._core) < 2
        self._splits: dict[str, tuple[Subsystem, Subsystem]] = {}

    def _apply(self, step: Reduction) -> str:
        parts = [self._blocks.pop(key) for key in step.blocks]
        merged, labels = _joined(step.kind, parts), [_label(part) for part in parts]
        if step.with_rest:
            self._around.append((step.kind, merged))
            return f"{_label(merged)} is in {step.kind} with the rest."
        self._blocks[step.blocks[0]] = merged
        return f"{', '.join(labels[:-1])} and {labels[-1]} are in {step.kind}."

    @cached_property
    def _keys(self) -> dict[str, int]:
        return {} if self.is_solved else {_label(self._blocks[k]): k for k in sorted(self._blocks)}

    @cached_property
    def pivots(self) -> dict[str, int | None]:
        """The choices, each with the fewest further pivots; None if that search is too long."""
        needed = None if self.is_solved else reductions.pivots_needed(self._core)
        return {label: needed[key] if needed else None for label, key in self._keys.items()}

    @cached_property
    def suggested(self) -> str | None:
        """The pivot that needs the fewest further ones or, where unknown, leaves the least."""

        def cost(label: str) -> int:
            report_progress(list(self.pivots).index(label) / len(self.pivots))
            needed = self.pivots[label]
            return (
                reductions.size_after(self._core, self._keys[label]) if needed is None else needed
            )

        return min(self.pivots, key=cost, default=None)

    def split(self, pivot: str) -> tuple["Subsystem", "Subsystem"]:
        """The subsystems in which the pivot works, and in which it has failed."""
        if pivot not in self._keys:
            choices = listed(self._keys) or "none, as this subsystem is solved"
            raise InvalidSystemError(f"Cannot pivot on {shown(pivot)}. The choices: {choices}.")
        if pivot not in self._splits:
            key = self._keys[pivot]
            others = {each: block for each, block in self._blocks.items() if each != key}
            in_series = (_names(block) for kind, block in self._around if kind == "series")
            above = self._in_series_above.union(*in_series)
            working, failed = (
                Subsystem(
                    self._whole, paths, others, (*self._decided, (self._blocks[key], works)), above
                )
                for paths, works in zip(
                    reductions.pivoted(self._core, key), (True, False), strict=True
                )
            )
            self._splits[pivot] = (working, failed)
        return self._splits[pivot]

    @cached_property
    def system(self) -> System:
        """This subsystem, to draw or to compute with. Blocks taken off earlier are not in it."""
        whole, structure = self._whole, self._structure()
        used = set(structure.names())
        return System(structure, [each for name, each in whole.components.items() if name in used])

    def _structure(self) -> Network | Paths | Formula:
        if self._paths in (NEVER, ALWAYS):
            return Paths([()] * len(self._paths))
        if self.is_solved:
            (core,) = self._blocks.values()
        else:
            if network := self._network():
                return network
            paths = sorted(map(members_of, self._core))
            core = _joined(
                "parallel", [_joined("series", [self._blocks[k] for k in p]) for p in paths]
            )
        for kind, block in reversed(self._around):
            core = _joined(kind, [block, core])
        if _depth(core) <= MAX_NESTING:
            return Formula(formula_text(core))
        blocks = ([self._relevant[key] for key in members_of(path)] for path in self._paths)
        return Paths(sorted(path for each in blocks for path in _paths(_joined("series", each))))

    def _network(self) -> Network | None:
        """The drawing with the decided parts made perfect or removed, if that is this subsystem."""
        network = self._whole.structure
        if not isinstance(network, Network) or self._whole.common_causes:
            return None
        kept = {None, *(name for block in self._relevant.values() for name in _names(block))}
        perfect = {name for block, works in self._decided if works for name in _names(block)}
        perfect |= self._in_series_above
        nodes = {
            node.id: node if node.component in kept else replace(node, component=None)
            for node in network.nodes
            if node.component in kept or node.component in perfect
        }
        edges = [
            edge if edge.component in kept else replace(edge, component=None)
            for edge in network.edges
            if edge.source in nodes and edge.target in nodes
            if edge.component in kept or edge.component in perfect
        ]
        return Network(network.terminals, edges, nodes.values())

    @cached_property
    def reliability(self) -> float:
        return reliability(self.system)

    def equations(self, pivots: Pivots, _turns: tuple[bool, ...] = ()) -> list[Typeset]:
        """h of this subsystem, and then of each below it.

        ``pivots`` maps the way to a subsystem, such as (True, False) for "the first pivot works
        and the second has failed", to the pivot chosen there. () is this subsystem.
        """
        pivot, below = pivots.get(_turns), []
        if self.is_solved:
            core = (
                _latex(next(iter(self._blocks.values()))) if self._blocks else str(len(self._core))
            )
        elif pivot is None:
            return []
        else:
            sides = self.split(pivot)
            p = _latex(self._blocks[self._keys[pivot]], "series")
            core = rf"{p}\,{sides[0]._symbol} + (1 - {p})\,{sides[1]._symbol}"
            for side, works in zip(sides, (True, False), strict=True):
                below += side.equations(pivots, (*_turns, works))
        for kind, block in reversed(self._around):
            core = _latex(block, kind) + _OPERATORS[kind] + f"[{core}]"
        return [Typeset(equation(self._symbol, _pieces(core))), *below]

    @property
    def _symbol(self) -> str:
        states = [f"{int(works)}_{{{subscript(label)}}}" for label, works in self.given]
        return f"h({', '.join(states)})" if states else r"h(\mathbf{p})"


_OPERATORS = {"series": r"\,", "parallel": r" \amalg "}


def _pieces(latex: str) -> list[str]:
    return re.split(r"(?=\\,|\\amalg )", latex)


def _joined(kind: Kind, parts: list[Block]) -> Block:
    flat = [
        each
        for part in parts
        for each in (part.parts if isinstance(part, Group) and part.kind == kind else [part])
    ]
    return (
        flat[0]
        if len(flat) == 1
        else Group(kind, len(flat) if kind == "series" else 1, tuple(flat))
    )


def _names(block: Block) -> list[str]:
    return [block] if isinstance(block, str) else [n for part in block.parts for n in _names(part)]


def _depth(block: Block) -> int:
    return 0 if isinstance(block, str) else 1 + max(map(_depth, block.parts))


def _paths(block: Block) -> list[tuple[str, ...]]:
    if isinstance(block, str):
        return [(block,)]
    parts = list(map(_paths, block.parts))
    if block.kind == "parallel":
        return list(chain(*parts))
    return [tuple(chain(*choice)) for choice in product(*parts)]


def _label(block: Block) -> str:
    if isinstance(block, str):
        return block
    return (
        "(" + (" and " if block.kind == "series" else " or ").join(map(_label, block.parts)) + ")"
    )


def _latex(block: Block, within: str | None = None) -> str:
    if isinstance(block, str):
        return symbol("p", block)
    inner = _OPERATORS[block.kind].join(_latex(part, block.kind) for part in block.parts)
    return inner if within in (None, block.kind) else f"({inner})"
