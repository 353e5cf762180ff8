"""Formulas as LaTeX, in which any component's name stays text."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

MOST_TERMS = 40
_LINE_WIDTH = 64
_SPECIAL = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
_SPECIAL |= {character: "\\" + character for character in "{}$&#_%"}


@dataclass(frozen=True)
class Typeset:
    """A formula. If it was too long to read, it is cut short and ``note`` says so."""

    latex: str
    note: str = ""


def subscript(name: str) -> str:
    if re.fullmatch(r"[0-9]+|[A-Za-z]", name):
        return name
    words = re.sub(r"[\s\x00-\x1f\x7f]+", " ", name)
    return r"\text{" + "".join(_SPECIAL.get(character, character) for character in words) + "}"


def symbol(letter: str, name: str) -> str:
    return f"{letter}_{{{subscript(name)}}}"


def signed_terms(terms: Iterable[tuple[int, str]]) -> list[str]:
    """From (coefficient, product) to the pieces of a sum."""
    pieces: list[str] = []
    for coefficient, product in terms:
        if coefficient:
            size = "" if abs(coefficient) == 1 and product else str(abs(coefficient))
            sign = "- " if coefficient < 0 else "+ " if pieces else ""
            pieces.append(sign + size + product)
    return pieces or ["0"]


def shortened(left: str, pieces: Sequence[str], total: int, what: str, ellipsis: str) -> Typeset:
    """An equation with as many of its ``total`` pieces as can be read."""
    shown, room = [], MOST_TERMS * _LINE_WIDTH // 3
    for piece in pieces[:MOST_TERMS]:
        room -= _width(piece)
        if room < 0:
            break
        shown.append(piece)
    if len(shown) >= total:
        return Typeset(equation(left, shown))
    count = f"{total:,}" if total < 10**15 else "very many"
    if not shown:
        note = f"Cut short: even the first of {count} {what} is too long to write out."
        return Typeset(equation(left, [r"\cdots"]), note)
    note = f"Cut short: {len(shown)} of {count} {what} are shown."
    return Typeset(equation(left, [*shown, ellipsis]), note)


def equation(left: str, pieces: Sequence[str]) -> str:
    """Broken into lines between the pieces."""
    lines = [""]
    for piece in pieces:
        if lines[-1] and _width(lines[-1] + piece) > _LINE_WIDTH:
            lines.append("")
        lines[-1] = f"{lines[-1]} {piece}".strip()
    if len(lines) == 1:
        return f"{left} = {lines[0]}"
    return rf"\begin{{aligned}} {left} = {{}} & " + r" \\ & ".join(lines) + r" \end{aligned}"


def _width(latex: str) -> int:
    return len(re.sub(r"\\text\b|[{}_^ ]", "", re.sub(r"\\(?!text\b)[a-z]+", "++", latex)))
