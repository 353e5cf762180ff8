"""Sets as a textbook prints them: {1, 4, 5}, {2, 6}."""

import re
from collections.abc import Iterable

from reliacore.errors import InvalidSystemError, shown
from reliacore.model.formula import QUOTED_NAME, formula_text, unquoted

_CLOSERS = {"{": "}", "(": ")", "[": "]"}
_TOKEN = re.compile(QUOTED_NAME.pattern + r"|[{}()\[\],;]|[^\s{}()\[\],;]+", re.DOTALL)
_BETWEEN = re.compile(r"[,;.]|and|\S*[=:]|[PKC]_?[0-9]*")  # As in "P1 = {1, 2} and P2 = {3}."


def sets_text(sets: Iterable[Iterable[str]]) -> str:
    return ", ".join("{" + ", ".join(map(formula_text, members)) + "}" for members in sets)


def parse_sets(text: str) -> list[list[str]]:
    """Without any brackets, each line is a set."""
    text = text.replace("\\{", "{").replace("\\}", "}") if '"' not in text else text
    if not re.search(r"[{(\[]", text):
        text = "\n".join(f"{{{line}}}" if line.strip() else "" for line in re.split("[\n;]", text))
    if outer := re.fullmatch(r"(\s*)[{\[](\s*[{(\[].*[})\]]\s*)[}\]]\s*", text, re.DOTALL):
        text = f"{outer[1]} {outer[2]}"
    sets: list[list[str]] = []
    opening, members = None, list[re.Match[str]]()
    for token in _TOKEN.finditer(text):
        if opening is None:
            if token[0] in _CLOSERS:
                opening, members = token, []
            elif not _BETWEEN.fullmatch(token[0]):
                raise _fault(token, f"{shown(token[0])} stands outside the sets")
        elif token[0] == _CLOSERS[opening[0]]:
            sets.append(_names(members))
            opening = None
        elif token[0] in "{}()[]":
            break
        else:
            members.append(token)
    if opening:
        raise _fault(opening, "this set is never closed")
    if not sets:
        raise InvalidSystemError("There are no sets. Write them as in {1, 4}, {2, 5}.")
    return sets


def _names(tokens: list[re.Match[str]]) -> list[str]:
    """Commas part the names if there are any, so that a name may hold spaces; else spaces do."""
    has_commas = any(token[0] in ",;" for token in tokens)
    names: list[list[str]] = [[]]
    for token in tokens:
        if token[0] not in ",;":
            names[-1].append(unquoted(token) if token.lastindex else token[0])
        if token[0] in ",;" or not has_commas:
            names.append([])
    return [" ".join(words) for words in names if words]


def _fault(token: re.Match[str], cause: str) -> InvalidSystemError:
    text, at = token.string, token.start()
    line, column = text.count("\n", 0, at) + 1, at - text.rfind("\n", 0, at)
    return InvalidSystemError(
        f"Sets, line {line}, column {column}: {cause}. Write them as in {{1, 4}}, {{2, 5}}."
    )
