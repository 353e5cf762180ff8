"""Sets as a textbook prints them: {1, 4, 5}, {2, 6}."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise

from reliacore.errors import InvalidSystemError, shown
from reliacore.model.formula import QUOTED_NAME, formula_text, unquoted

_CLOSERS = {"{": "}", "(": ")", "[": "]"}
_TOKEN = re.compile(QUOTED_NAME.pattern + r"|[{}()\[\],;]|[^\s{}()\[\],;]+", re.DOTALL)
_LABEL = r"""[^\n{}()\[\],;=:"'“]{0,40}+[=:]"""  # As in "Path 1:" or "P1 =".
_BETWEEN = re.compile(rf"(?:\s++|[,;.$]|{_LABEL}|and\b|or\b|[PKC]_?[0-9]*+|[0-9]++\.(?=\s))*+")
_LINE_LABEL = re.compile(r"(?:path|cut|set|[PKC])[ _]?[0-9₀-₉]{0,9} ?[=:]", re.IGNORECASE)

Token = re.Match[str]


def sets_text(sets: Iterable[Iterable[str]]) -> str:
    return ", ".join("{" + ", ".join(map(formula_text, members)) + "}" for members in sets)


def parse_sets(text: str) -> list[list[str]]:
    """Without any brackets, each line is a set."""
    if '"' not in text:  # LaTeX; a space keeps the columns true.
        text = text.replace("\\{", " {").replace("\\}", " }")
    has_brackets = any(token[0] in _CLOSERS for token in _TOKEN.finditer(text))
    sets = [_names(each) for each in (_bracketed(text) if has_brackets else _lines(text))]
    if not sets:
        raise InvalidSystemError("There are no sets. Write them as in {1, 4}, {2, 5}.")
    return sets


def _lines(text: str) -> Iterator[list[Token]]:
    members: list[Token] = []
    at = 0
    while token := _TOKEN.search(text, at):
        if members and (token[0] == ";" or "\n" in text[at : token.start()]):
            yield members
            members = []
        at = token.end()
        if token[0] in _CLOSERS.values():
            raise _fault(token, f"{shown(token[0])} closes no set")
        if not members and (label := _LINE_LABEL.match(text, token.start())):
            at = label.end()
        elif token[0] != ";":
            members.append(token)
    if members:
        yield members


def _bracketed(text: str) -> Iterator[list[Token]]:
    """The sets may stand in one more pair of brackets, which is theirs as a family."""
    opened: list[Token] = []
    members: list[Token] | None = None  # None between the sets.
    at = 0
    while True:
        if members is None and (between := _BETWEEN.match(text, at)):
            at = between.end()
        if not (token := _TOKEN.search(text, at)):
            break
        at = token.end()
        if token[0] in _CLOSERS:
            if members or len(opened) > 1:
                break
            opened.append(token)
            members = []
        elif opened and token[0] == _CLOSERS[opened[-1][0]]:
            opened.pop()
            if members is not None:
                yield members
            members = None
        elif members is None:
            raise _fault(token, f"{shown(token[0])} stands outside the sets")
        elif token[0] in _CLOSERS.values():
            break
        else:
            members.append(token)
    if opened:
        raise _fault(opened[-1], "this set is never closed")


def _names(tokens: list[Token]) -> list[str]:
    """Commas or tabs part the names if there are any, so that a name may hold spaces."""
    gaps = ["", *(b.string[a.end() : b.start()] for a, b in pairwise(tokens))]
    has_commas = any(token[0] in ",;" for token in tokens)
    gaps += [last.string[last.end() : last.end() + 1] for last in tokens[-1:]]  # An empty cell.
    has_tabs = not has_commas and any("\t" in gap for gap in gaps)
    names: list[list[str]] = [[]]
    for token, gap in zip(tokens, gaps, strict=False):
        if token[0] in ",;" or ("\t" in gap if has_tabs else not has_commas):
            names.append([])
        if token.lastindex:
            names[-1].append(unquoted(token))
        elif token[0][0] in '"“':
            raise _fault(token, "this quotation mark is never closed")
        elif token[0] not in ",;":
            names[-1].append(token[0])
    return [" ".join(words) for words in names if words]


def _fault(token: Token, cause: str) -> InvalidSystemError:
    text, at = token.string, token.start()
    line, column = text.count("\n", 0, at) + 1, at - text.rfind("\n", 0, at)
    return InvalidSystemError(
        f"Sets, line {line}, column {column}: {cause}. Write them as in {{1, 4}}, {{2, 5}}."
    )
