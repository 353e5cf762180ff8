"""XML within the limits, and what GraphML and GEXF have in common."""

import io
import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from xml.etree.ElementTree import Element, ParseError, fromstring, iterparse

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring as defused_fromstring
from defusedxml.ElementTree import iterparse as defused_iterparse

from reliacore.errors import InvalidSystemError
from reliacore.formats.raw_graph import (
    Attributes,
    RawGraph,
    check_element_count,
)
from reliacore.limits import MAX_NESTING
from reliacore.model.names import tidy

_LONGEST_TITLE = 200
_MOST_TAGS = 1_000_000
_TOO_DEEP = f"The XML is nested more than {MAX_NESTING} levels deep."
_STRUCTURAL = {"id", "source", "target", "sourceport", "targetport", "directed", "type", "pid"}


def parsed_xml(text: str, roots: Collection[str]) -> Element | None:
    """None if its root is not one of these."""
    text = undeclared(text)
    root, depth, elements = None, 0, 0
    # Only a DOCTYPE can declare entities, and the parser that guards against them is slower.
    parse = defused_iterparse if "<!DOCTYPE" in text else iterparse
    with _clear_errors():
        for event, element in parse(io.StringIO(text), ("start", "end")):
            depth += 1 if event == "start" else -1
            if event == "start":
                element.tag = element.tag.rpartition("}")[2]
                root = element if root is None else root
                if element.tag in ("node", "edge", "link"):
                    check_element_count(elements := elements + 1)
                if root.tag not in roots:
                    return None
            if depth > MAX_NESTING:
                raise InvalidSystemError(_TOO_DEEP)
    return root


def whole_xml(text: str) -> Element:
    """Several times faster, for a text whose root is known and whose every element counts."""
    text = undeclared(text)
    if text.count("<") - text.count("</") > _MOST_TAGS:
        raise InvalidSystemError(f"The XML has more than {_MOST_TAGS:,} elements, the limit.")
    if "<!ATTLIST" in text:  # A long default would be copied into every element.
        raise InvalidSystemError("The XML declares attributes. Remove its DOCTYPE.")
    with _clear_errors():
        root: Element = (defused_fromstring if "<!ENTITY" in text else fromstring)(text)
    level = [root]
    for _ in range(MAX_NESTING):
        level = [child for element in level for child in element]
        if not level:
            break
    else:
        raise InvalidSystemError(_TOO_DEEP)
    for element in root.iter() if "xmlns" in text else ():
        element.tag = element.tag.rpartition("}")[2]
    return root


def undeclared(text: str) -> str:
    """The text is decoded already, and the declaration may no longer be true or first."""
    found = re.match(r"\s*+<\?xml\s[^>]*\?>", text)
    return "\n" * found[0].count("\n") + text[found.end() :] if found else text


@contextmanager
def _clear_errors() -> Iterator[None]:
    try:
        yield
    except DefusedXmlException:
        raise InvalidSystemError(
            "The XML declares entities, which are not read, since they can expand without bound. "
            "Remove its DOCTYPE."
        ) from None
    except ParseError as error:
        line, column = error.position
        cause = str(error).partition(":")[0]
        raise InvalidSystemError(
            f"The XML is broken at line {line}, column {column + 1}: {cause}."
        ) from None


def only_graph(root: Element, found: RawGraph) -> Element:
    graphs = root.findall("graph")
    if not graphs:
        raise InvalidSystemError(f"The {found.format} file has no <graph> element.")
    if len(graphs) > 1:
        found.notes.append(f"The file holds {len(graphs)} graphs. All but the first are ignored.")
    return graphs[0]


def title_of(declaration: Element, key: str) -> str:
    return tidy(declaration.get(key) or declaration.get("id"))[:_LONGEST_TITLE]


def inline_attributes(element: Element) -> Attributes:
    """Files written by hand have <edge p="0.9">, though neither format provides for it."""
    return {
        key: tidy(value)
        for key, value in element.items()
        if key not in _STRUCTURAL and not key.startswith(("{", "yfiles.", "parse.")) and value
    }
