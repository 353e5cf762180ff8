"""Formulas of ``series(...)``, ``parallel(...)`` and ``at_least(k, ...)``: parsed, never run."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Literal, NoReturn

from reliacore.errors import InvalidSystemError, did_you_mean, shown
from reliacore.limits import MAX_NESTING

Kind = Literal["series", "parallel", "at_least"]

_KINDS: dict[str, Kind] = {"series": "series", "parallel": "parallel", "at_least": "at_least"}
_BARE_NAME = re.compile(r"\w[\w.\-]*")
QUOTED_NAME = re.compile(r""""((?:[^"\\]|\\.)*+)"|'((?:[^'\\]|\\.)*+)'|“([^“”]*+)”""", re.DOTALL)
_SPACE = re.compile(r"\s*")


@dataclass(frozen=True, slots=True)
class Group:
    """Works when at least ``needed`` of its parts work. A part is a name or another group."""

    kind: Kind
    needed: int
    parts: tuple["Group | str", ...]


@dataclass(frozen=True)
class Formula:
    """A structure written as text. ``root`` is its tree: a name, or a group with
    ``kind``, ``needed`` and ``parts``.

    Examples
    --------
    >>> Formula('series(grid, at_least(2, a, b, "pump 3"))').root.parts[1].parts
    ('a', 'b', 'pump 3')
    """

    text: str
    root: Group | str = field(init=False, compare=False, repr=False)

    def __post_init__(self) -> None:
        if not isinstance(self.text, str):
            raise InvalidSystemError(f"A formula must be text, not {shown(self.text)}.")
        object.__setattr__(self, "root", _Parser(self.text).formula())

    def _place_of(self, name: str) -> str:
        return "The formula"

    def names(self) -> Iterator[str]:
        """The names as they are written, so one that is repeated comes several times."""
        waiting = [self.root]
        while waiting:
            part = waiting.pop()
            if isinstance(part, str):
                yield part
            else:
                waiting.extend(reversed(part.parts))

    def renamed(self, new_names: Mapping[str, str]) -> "Formula":
        return Formula(formula_text(self.root, new_names))


def formula_text(part: Group | str, new_names: Mapping[str, str] | None = None) -> str:
    """The text that parses to this tree."""
    if isinstance(part, Group):
        count = [str(part.needed)] if part.kind == "at_least" else []
        parts = [formula_text(each, new_names) for each in part.parts]
        return f"{part.kind}({', '.join(count + parts)})"
    part = (new_names or {}).get(part, part)
    if _BARE_NAME.fullmatch(part):
        return part
    return '"' + part.replace("\\", "\\\\").replace('"', '\\"') + '"'


def unquoted(quoted: re.Match[str]) -> str:
    return re.sub(r"""\\(["'\\])""", r"\1", quoted[quoted.lastindex or 0])


class _Parser:
    def __init__(self, text: str) -> None:
        self.text = text
        self.at = 0

    def formula(self) -> Group | str:
        root = self._part(depth=0)
        if self._next():
            self._expected("the end of the formula", " Join parts with series() or parallel().")
        return root

    def _part(self, depth: int) -> Group | str:
        self._next()
        start = self.at
        if quoted := QUOTED_NAME.match(self.text, start):
            self.at = quoted.end()
            name = unquoted(quoted)
            if not name.strip():
                self._fail("a name cannot be empty.", start)
            return name
        bare = _BARE_NAME.match(self.text, start)
        if not bare:
            if self._next() in ('"', "'", "“"):
                self._fail("this quotation mark is never closed.", start)
            self._expected("a component's name, series(…), parallel(…) or at_least(k, …)")
        self.at = bare.end()
        return self._group(bare[0], start, depth) if self._take("(") else bare[0]

    def _group(self, word: str, start: int, depth: int) -> Group:
        kind = _KINDS.get(word.lower())
        if kind is None:
            hint = did_you_mean(word, _KINDS)
            self._fail(f"{shown(word)} is not series, parallel or at_least.{hint}", start)
        if depth >= MAX_NESTING:
            self._fail(f"it is nested more than {MAX_NESTING} levels deep.", start)
        needed = self._count() if kind == "at_least" else 1
        parts = [self._part(depth + 1)]
        while self._take(","):
            parts.append(self._part(depth + 1))
        if not self._take(")"):
            if not self._next():
                self._fail(f'this "{word}(" is never closed. Add a ")".', start)
            self._expected('"," or ")"', " Quote a name that holds spaces or punctuation.")
        if not 1 <= needed <= len(parts):
            self._fail(
                f"k must be from 1 to {len(parts)}, its number of parts, not {needed}.", start
            )
        return Group(kind, len(parts) if kind == "series" else needed, tuple(parts))

    def _count(self) -> int:
        self._next()
        word = _BARE_NAME.match(self.text, self.at)
        if not word or not re.fullmatch(r"[0-9]{1,9}", word[0]):
            self._expected("a whole number k, as in at_least(2, a, b, c),")
        self.at = word.end()
        if not self._take(","):
            self._expected('"," and the parts')
        return int(word[0])

    def _next(self) -> str:
        """Skip white space; return the character there, or nothing at the end."""
        if space := _SPACE.match(self.text, self.at):
            self.at = space.end()
        return self.text[self.at : self.at + 1]

    def _take(self, character: str) -> bool:
        found = self._next() == character
        self.at += found
        return found

    def _expected(self, what: str, hint: str = "") -> NoReturn:
        found = shown(self.text[self.at : self.at + 12]) if self._next() else "the end"
        self._fail(f"expected {what} but found {found}.{hint}", self.at)

    def _fail(self, cause: str, at: int) -> NoReturn:
        column = at - self.text.rfind("\n", 0, at)
        line = self.text.count("\n", 0, at) + 1
        place = f"line {line}, column {column}" if "\n" in self.text else f"column {column}"
        raise InvalidSystemError(f"Formula, {place}: {cause}")
