"""Formulas that are written once, and set both in LaTeX and as plain text."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Context, Decimal
from fractions import Fraction
from typing import NamedTuple

from reliacore.derivation.latex import subscript

_LINE_WIDTH = 56
_DIGITS = 5  # Significant ones, of a probability or of its complement, whichever is smaller.
_RARE = Fraction(1, 10**4)
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_COMMANDS = {"×": r"\times", "∐": r"\amalg", "≤": r"\le", "≈": r"\approx", "π": r"\pi"}
_TO_LATEX = str.maketrans(
    {"−": "-", "{": r"\{", "}": r"\}"} | {sign: f"{name} " for sign, name in _COMMANDS.items()}
)


@dataclass(frozen=True)
class Line:
    """A formula: ``latex`` is for math mode with amsmath, and ``text`` is plain Unicode."""

    latex: str
    text: str


class Atom(NamedTuple):
    latex: str
    text: str
    is_rounded: bool = False
    may_break: bool = False  # A new line may start with it.


Math = tuple[Atom, ...]


def math(*pieces: Math | str) -> Math:
    """A string is our own notation, never a user's name."""
    return tuple(
        atom
        for piece in pieces
        for atom in ([Atom(piece.translate(_TO_LATEX), piece)] if isinstance(piece, str) else piece)
    )


def joined(sign: str, parts: Iterable[Math]) -> Math:
    """With "" for a sign, the parts are multiplied by standing side by side."""
    gap = {"": " ", ",": ", "}.get(sign, f" {sign} ")
    latex = {"": r"\,", ",": r",\ "}.get(sign) or gap.translate(_TO_LATEX)
    between = Atom(latex, gap, may_break=sign != ",")
    after = (Atom("", "", may_break=True),) if sign == "," else ()
    atoms = [atom for part in parts for atom in (between, *after, *part)]
    return tuple(atoms[1 + len(after) :])


def times(one: Math, other: Math) -> Math:
    """A short product, which is kept on one line."""
    return (*one, Atom(r"\,", " "), *other)


def symbol(letter: str, name: object) -> Math:
    """A letter with a subscript, which may be any name."""
    name = str(name)
    if re.fullmatch("[0-9]+", name):
        below = name.translate(_LOWERED)
    else:
        below = f"_{name}" if len(name) == 1 and name.isalpha() else f"[{name}]"
    return (Atom(f"{letter.translate(_TO_LATEX)}_{{{subscript(name)}}}", letter + below),)


def set_of(names: Iterable[str]) -> Math:
    return math("{", joined(",", [(Atom(subscript(name), name),) for name in names]), "}")


def function(name: str, parts: Iterable[Math]) -> Math:
    return math((Atom(f"\\{name}", name),), "(", joined(",", parts), ")")


def ratio(top: int, bottom: int) -> Math:
    return (Atom(rf"\frac{{{top}}}{{{bottom}}}", f"{top}/{bottom}"),)


def power(base: int, exponent: int) -> Math:
    return (Atom(f"{base}^{{{exponent}}}", f"{base}{str(exponent).translate(_RAISED)}"),)


def number(value: Fraction) -> Math:
    """A probability, with enough digits to show its complement too."""
    if 0 < 1 - value < _RARE:
        return math("1 − ", number(1 - value))
    is_high = Fraction(1, 2) < value < 1
    small = 1 - value if is_high else value
    digits = Context(prec=_DIGITS).divide(small.numerator, small.denominator)
    is_rounded = Fraction(digits) != small
    digits = digits if is_rounded else digits.normalize()
    if 0 < small < _RARE:
        exponent = digits.adjusted()
        front = f"{digits.scaleb(-exponent):f}"
        return math((Atom(front, front, is_rounded),), " × ", power(10, exponent))
    text = f"{Decimal(1) - digits if is_high else digits:f}"
    return (Atom(text, text, is_rounded),)


def operand(value: Fraction) -> Math:
    """A number that can stand inside a sum or a product."""
    atoms = number(value)
    return atoms if len(atoms) == 1 else math("(", atoms, ")")


def equation(*sides: Math) -> Line:
    """A chain of equal sides. One that repeats the side before it is left out."""
    atoms, previous = list(sides[0]), sides[0]
    for side in sides[1:]:
        if _text(side) != _text(previous):
            sign = " ≈ " if any(atom.is_rounded for atom in (*previous, *side)) else " = "
            atoms += [Atom(sign.translate(_TO_LATEX), sign, may_break=True), *side]
            previous = side
    return line(tuple(atoms))


def line(atoms: Math) -> Line:
    """In LaTeX a long formula is broken, before each equals sign and then wherever it may be."""
    if len(_text(atoms)) <= _LINE_WIDTH:
        return Line(_latex(atoms), _text(atoms))
    runs: list[list[Atom]] = [[]]
    for atom in atoms:
        if atom.may_break:
            runs.append([])
        runs[-1].append(atom)
    has_left_side = len(runs) > 1 and _starts_a_side(runs[1])
    left = runs.pop(0) if has_left_side else []
    rows = [runs[0]]
    for run in runs[1:]:
        if _starts_a_side(run) or len(_text(rows[-1] + run)) > _LINE_WIDTH:
            rows.append([])
        rows[-1] += run
    body = r" \\ ".join(
        ("&" if _starts_a_side(row) or not left else r"&\quad ") + _latex(row) for row in rows
    )
    return Line(rf"\begin{{aligned}} {_latex(left)} {body} \end{{aligned}}", _text(atoms))


def in_words(names: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def braced(names: Iterable[str]) -> str:
    return "{" + ", ".join(names) + "}"


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def _starts_a_side(atoms: Sequence[Atom]) -> bool:
    return atoms[0].may_break and atoms[0].text in (" = ", " ≈ ")


def _text(atoms: Iterable[Atom]) -> str:
    return "".join(atom.text for atom in atoms)


def _latex(atoms: Iterable[Atom]) -> str:
    return "".join(atom.latex for atom in atoms)
