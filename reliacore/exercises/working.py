"""A reliability worked out in steps: series and parallel reductions, and pivots where they end."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import count
from math import prod
from string import ascii_uppercase

from reliacore.derivation.reductions import (
    ALWAYS,
    NEVER,
    Family,
    blocks_of,
    pivoted,
    pivots_needed,
    reduce_fully,
)
from reliacore.exercises.notation import (
    Math,
    equation,
    in_words,
    joined,
    math,
    number,
    operand,
    symbol,
    times,
)
from reliacore.exercises.pieces import Show, Step, showing
from reliacore.exercises.table import Chances, Table, any_of, too_large

MAX_PIVOTS = 6
_MOST_PATHS = 40  # After the reductions. More are refused without a search.

NOTATION = Step(
    "Write p for a component's reliability, and q = 1 - p. Parts in series are all needed, so "
    "their p multiply. Of parts in parallel one is enough, so their q multiply. That is written:",
    (equation(math("a ∐ b"), math("1 − (1 − a)(1 − b)")),),
)


@dataclass(frozen=True)
class Block:
    """A component, or blocks in series or in parallel."""

    value: Fraction
    names: tuple[str, ...]
    kind: str = ""
    parts: tuple["Block", ...] = ()
    # For a leaf: how it is written with letters and with numbers.
    letters: Math = ()
    figures: Math = ()


@dataclass(frozen=True)
class Fixed:
    """A component, or a block with a letter for a name, that is known to work or to have failed."""

    label: str
    names: tuple[str, ...]
    works: bool


Given = tuple[Fixed, ...]


@lru_cache(maxsize=512)
def pivots_for(paths: Family) -> tuple[int, int | None]:
    """The fewest pivots that solve these paths, and the block to start with."""
    core, _ = reduce_fully(paths)
    if len(core) < 2:
        return 0, None
    needed = pivots_needed(core) if len(core) <= _MOST_PATHS else None
    if needed is None or min(needed.values()) >= MAX_PIVOTS:
        raise too_large(f"No way was found to factor it with at most {MAX_PIVOTS} pivots.")
    best = min(needed, key=lambda at: (needed[at], preference(core, at)))
    return 1 + needed[best], best


def preference(paths: Family, at: int) -> tuple[int, int]:
    """Of equally good pivots, textbooks take the one across a bridge: it is on no short path."""
    return -min(path.bit_count() for path in paths if path >> at & 1), at


def h_given(given: Given) -> Math:
    states = [symbol(str(int(each.works)), each.label) for each in given]
    return math("h(", joined(",", states), ")") if given else math("h")


def shown(given: Given) -> Show:
    return showing(
        (name for each in given if each.works for name in each.names),
        (name for each in given if not each.works for name in each.names),
    )


class Working:
    """Collects the steps of one solution."""

    def __init__(self, table: Table, p: Chances | None = None) -> None:
        self._table, self.steps = table, [NOTATION]
        self._leaves = {
            at: Block(value, (name,), letters=symbol("p", name), figures=operand(value))
            for at, (name, value) in enumerate(zip(table.names, p or table.p, strict=True))
        }
        labels = (letter + "'" * marks for marks in count() for letter in ascii_uppercase)
        self._labels = (label for label in labels if label not in table.names)
        if table.system.common_causes:
            self.steps.append(
                Step(
                    "A common cause counts as one more component. It stands in series with each "
                    "component that it fails, and all are then independent."
                )
            )

    def solve(self, *states: tuple[int, bool]) -> Fraction:
        """h, given the states of some components."""
        paths = frozenset(self._table.paths)
        blocks = {at: self._leaves[at] for at in self._table.relevant}
        given: Given = ()
        for at, works in states:
            name = self._table.names[at]
            paths, given = pivoted(paths, at)[not works], (*given, Fixed(name, (name,), works))
            blocks.pop(at, None)
        return self._solve(paths, blocks, given, lambda block: block)

    def _solve(
        self, paths: Family, blocks: dict[int, Block], given: Given, outer: Callable[[Block], Block]
    ) -> Fraction:
        """``outer`` puts back what stands in series or in parallel with these paths, so that
        every h that is written is that of the whole system."""
        opening = f"Suppose that {in_words([_state(each) for each in given])}. " * bool(given)
        left = h_given(given)
        if paths in (ALWAYS, NEVER):
            value = Fraction(paths == ALWAYS)
            text = f"{opening}Then the system surely {'works' if value else 'fails'}."
            self.steps.append(Step(text, (equation(left, number(value)),), shown(given)))
            return value
        kept = blocks_of(paths)
        if idle := [name for at in blocks if at not in kept for name in blocks[at].names]:
            opening += f"Then {in_words(idle)} no longer matter{'s' * (len(idle) == 1)}. "
        blocks = {at: blocks[at] for at in kept}
        core, reductions = reduce_fully(paths)
        around = []
        for step in reductions:
            merged = _merged(step.kind, [blocks.pop(at) for at in step.blocks])
            if step.with_rest:
                around.append((step.kind, merged))
            else:
                blocks[step.blocks[0]] = merged

        def whole(inner: Block) -> Block:
            for kind, block in reversed(around):
                inner = _merged(kind, [block, inner])
            return outer(inner)

        _, pivot = pivots_for(paths)
        if pivot is not None:
            return self._factor(core, blocks, pivot, given, opening, whole)
        block = whole(*blocks.values())
        text = f"{opening}{'What is left' if given else 'The system'} needs {_in_words(block)}."
        self.steps.append(Step(text, (equation(left, *_sides(block)),), shown(given)))
        return block.value

    def _factor(
        self,
        core: Family,
        blocks: dict[int, Block],
        pivot: int,
        given: Given,
        opening: str,
        whole: Callable[[Block], Block],
    ) -> Fraction:
        block, left = blocks.pop(pivot), h_given(given)
        label = next(self._labels) if block.parts else block.names[0]
        p, q = symbol("p", label), symbol("q", label)
        sides = [(*given, Fixed(label, block.names, works)) for works in (True, False)]
        letters = joined("+", [times(p, h_given(sides[0])), times(q, h_given(sides[1]))])
        text = f"{opening}Series and parallel steps are not enough, so pivot on "
        text += (
            f"the block {label}, which needs {_in_words(block)}." if block.parts else f"{label}."
        )
        formulas = [equation(p, *_sides(block))] if block.parts else []
        formulas.append(equation(left, letters))
        self.steps.append(
            Step(text, tuple(formulas), {**shown(given), **showing(pointed=block.names)})
        )

        high, low = (
            self._solve(paths, blocks, side, whole)
            for paths, side in zip(pivoted(core, pivot), sides, strict=True)
        )
        value = block.value * high + (1 - block.value) * low
        result = equation(left, weighed(block.value, high, low), number(value))
        self.steps.append(Step(f"Put the two cases of {label} together.", (result,), shown(given)))
        return value


def weighed(p: Fraction, high: Fraction, low: Fraction) -> Math:
    pairs = ((p, high), (1 - p, low))
    return joined("+", [joined("×", map(operand, pair)) for pair in pairs])


def _state(fixed: Fixed) -> str:
    return f"{fixed.label} {'works' if fixed.works else 'has failed'}"


def _merged(kind: str, blocks: list[Block]) -> Block:
    if len(blocks) == 1:
        return blocks[0]
    parts = [part for each in blocks for part in (each.parts if each.kind == kind else [each])]
    values = [part.value for part in parts]
    value = prod(values, start=Fraction(1)) if kind == "series" else any_of(values)
    return Block(value, tuple(name for part in parts for name in part.names), kind, tuple(parts))


def _in_words(block: Block, is_inner: bool = False) -> str:
    if not block.parts:
        return block.names[0] if is_inner else f"only {block.names[0]}"
    word = " and " if block.kind == "series" else " or "
    words = word.join(_in_words(part, True) for part in block.parts)
    return f"({words})" if is_inner else words


def _written(block: Block, *, in_letters: bool) -> Math:
    if not block.parts:
        return block.letters if in_letters else block.figures
    parts = [(part.kind, _written(part, in_letters=in_letters)) for part in block.parts]
    sign = "∐" if block.kind == "parallel" else "" if in_letters else "×"
    return joined(sign, [math("(", part, ")") if kind else part for kind, part in parts])


def _sides(block: Block) -> list[Math]:
    """In letters, in numbers, with the inner blocks worked out, and the result."""
    sides = [_written(block, in_letters=True)]
    if block.parts:
        sign = "×" if block.kind == "series" else "∐"
        sides.append(_written(block, in_letters=False))
        sides.append(joined(sign, [operand(part.value) for part in block.parts]))
    return [*sides, number(block.value)]
