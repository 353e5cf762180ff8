"""The few LaTeX commands of a sheet as plain HTML, which needs no script or font, and wraps."""

import re
from collections.abc import Iterator
from html import escape

from dashboard.teaching.sheets.writers import unbroken

_TOKEN = re.compile(r"\\text\{[^}]*\}|\\[A-Za-z]+|\\.|\S")
_SPACED = {"=": "=", "+": "+", "-": "−", r"\times": "×", r"\amalg": "∐", r"\approx": "≈"}
_SPACED |= {r"\le": "≤", r"\ge": "≥"}
_SIGNS = {r"\{": "{", r"\}": "}", r"\,": "\u2009", ",": ",\u00a0", ")": ")<wbr>", r"\cdots": "⋯"}
_SIGNS |= {r"\sum": "∑\u202f", r"\prod": "∏\u202f", r"\coprod": "∐\u202f"}
_GREEK = {r"\varphi": "φ", r"\pi": "π", r"\theta": "θ", r"\alpha": "α"}
_WRAPPERS = {"_": "sub", "^": "sup", r"\mathbf": "b"}


def formula(latex: str) -> str:
    tokens = iter(_TOKEN.findall(unbroken(latex)))
    # A line may end after a bracket only where another begins.
    return re.sub(r"<wbr>(?!\()", "", _group(tokens, gap=" "))


def _group(tokens: Iterator[str], gap: str) -> str:
    pieces = []
    while (token := next(tokens, "}")) != "}":
        pieces.append(_piece(token, tokens, gap))
    return "".join(pieces).strip()


def _piece(token: str, tokens: Iterator[str], gap: str) -> str:
    if token == "{":
        return _group(tokens, gap)
    if tag := _WRAPPERS.get(token):
        return f"<{tag}>{_piece(next(tokens), tokens, '')}</{tag}>"
    if token == r"\frac":
        return "/".join(_piece(next(tokens), tokens, gap) for _ in range(2))
    if token.startswith(r"\text{"):
        return escape(token[6:-1])
    if token in _SPACED:
        return gap + _SPACED[token] + gap.replace(" ", "\u00a0")
    if token in _GREEK or token.isalpha():
        return f"<i>{_GREEK.get(token, token)}</i>"
    if token.startswith("\\") and token not in _SIGNS:
        raise ValueError(f"A sheet cannot set {token}")
    return _SIGNS.get(token) or escape(token)
