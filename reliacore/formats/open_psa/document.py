"""The XML of an Open-PSA model, and errors that say where in it they are."""

import re
from collections.abc import Sequence
from contextlib import suppress
from xml.etree.ElementTree import Element
from xml.parsers import expat

from reliacore.errors import InvalidSystemError, shown
from reliacore.formats.graphs.xml_tree import undeclared, whole_xml

_OPENING = re.compile(
    r"(?:\s++|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>\[]*+(?:\[.*?\]\s*+)?>)*+<(?:\w++:)?opsa-mef\b",
    re.DOTALL,
)
_BOOLEANS = {"true": True, "1": True, "false": False, "0": False}


def looks_like_open_psa(text: str) -> bool:
    return bool(_OPENING.match(text))


class FaultAt(Exception):
    """What is wrong with an element. ``Document.error`` adds its line, and that of ``earlier``."""

    def __init__(self, element: Element, problem: str, earlier: Element | None = None) -> None:
        self.element, self.problem, self.earlier = element, problem, earlier


class Document:
    """One or two files that make up a model."""

    def __init__(self, texts: Sequence[str]) -> None:
        self._texts = texts
        self.roots = [whole_xml(texts[0])]
        try:
            self.roots += map(whole_xml, texts[1:])
        except InvalidSystemError as error:
            raise InvalidSystemError(f"The second file: {error}") from None

    def error(self, fault: FaultAt) -> InvalidSystemError:
        also = "" if fault.earlier is None else f" See also line {self._line(fault.earlier)}."
        return InvalidSystemError(f"Line {self._line(fault.element)}: {fault.problem}{also}")

    def _line(self, element: Element) -> str:
        """The fast parser keeps no lines, so a second one counts its way to the element."""
        which, place = next(
            (which, place)
            for which, root in enumerate(self.roots)
            for place, each in enumerate(root.iter())
            if each is element
        )
        parser, lines = expat.ParserCreate(), []
        parser.StartElementHandler = lambda *_: lines.append(parser.CurrentLineNumber)
        with suppress(expat.ExpatError):
            parser.Parse(undeclared(self._texts[which]), True)
        return f"{lines[place]}{' of the second file' * which}"


def tag_of(element: Element) -> str:
    return f"<{element.tag[:40]}>"


def name_of(element: Element) -> str:
    if name := element.get("name", "").strip():
        return name
    raise FaultAt(element, f"{tag_of(element)} has no name.")


def label_of(element: Element) -> str:
    label = element.find("label")
    return "" if label is None else " ".join("".join(label.itertext()).split())


def content_of(definition: Element) -> list[Element]:
    return [each for each in definition if each.tag not in ("label", "attributes")]


def truth_of(element: Element, owner: str) -> bool:
    value = element.get("value", "")
    truth = _BOOLEANS.get(value.strip().lower())
    if truth is None:
        raise FaultAt(element, f"{owner} has the value {shown(value)}, and not true or false.")
    return truth
