"""The content of a file, parsed as far as a format asks for it."""

import re
from pathlib import PurePath
from typing import Any, Literal
from xml.etree.ElementTree import Element

from reliacore.errors import InvalidSystemError, shown
from reliacore.formats import foreign
from reliacore.formats.decoding import decoded
from reliacore.formats.graphs.xml_tree import parsed_xml
from reliacore.formats.json_text import parse_json
from reliacore.formats.tables.matrix import Matrix, matrix_in
from reliacore.formats.tables.rows import Row, text_rows
from reliacore.formats.workbook.package import is_workbook
from reliacore.formats.workbook.sheets import Sheets
from reliacore.lazy import cached_property
from reliacore.limits import MAX_FILE_BYTES

_COMMENTS = re.compile(r"(?:\s++|//.*+|#.*+|/\*(?s:.*?)\*/)*+")
_SURELY_XML = re.compile(r"<(?:\?xml|graphml|gexf|html|table|!doctype)", re.IGNORECASE)
_SURELY_JSON = re.compile(r'(?:\[\s*+)?\{\s*+"[^"]*+"\s*+:')
_XML_ROOTS = ("graphml", "gexf", "network")


class Source:
    """Each view is empty if the content is of another kind. ``notes`` has what was assumed on the
    way to it, which may be the cause of a later error."""

    def __init__(self, data: bytes | str, name: str = "") -> None:
        if not isinstance(data, bytes | bytearray | str):
            raise InvalidSystemError(f"Give the content of a file, not {shown(data)}.")
        self._data = data.encode(errors="replace") if isinstance(data, str) else bytes(data)
        if len(self._data) > MAX_FILE_BYTES:
            raise InvalidSystemError(
                f"The file is larger than {MAX_FILE_BYTES // 10**6} MB, which is the limit."
            )
        self.stem, self.suffix = PurePath(name).stem, PurePath(name).suffix.lower()
        self.notes: list[str] = []
        text = None if foreign.binary_kind(self._data) else decoded(self._data, self.notes)
        if text is None:
            self.notes.clear()
        elif not text.strip():
            raise InvalidSystemError("The file is empty.")
        self.text = text or ""
        self._opening = self.text.lstrip()[:100_000]

    @cached_property
    def syntax(self) -> Literal["xml", "json", "table"] | None:
        """The content decides. The suffix only settles what a name such as [a] leaves open."""
        opening = self._opening
        if not opening or foreign.text_kind(opening, self.suffix):
            return None
        may_be_other = self.suffix not in (".csv", ".tsv")
        if _SURELY_XML.match(opening) or (may_be_other and opening[0] == "<"):
            return "xml"
        if re.match(r"\[[A-Za-z_ ]++\][ \t]*+\n", opening):  # A file of settings.
            return None
        if _SURELY_JSON.match(_COMMENTS.sub("", opening, count=1)) or (
            may_be_other and (opening[0] in "{[" or self.suffix == ".json")
        ):
            return "json"
        return "table"

    @property
    def foreign_kind(self) -> str | None:
        return (
            foreign.binary_kind(self._data)
            or foreign.text_kind(self._opening, self.suffix)
            or foreign.markup_kind(self._opening)
        )

    @cached_property
    def document(self) -> Any:
        return parse_json(self.text) if self.syntax == "json" else None

    @cached_property
    def root(self) -> Element:
        root = parsed_xml(self.text, _XML_ROOTS) if self.syntax == "xml" else None
        return Element("") if root is None else root

    @cached_property
    def rows(self) -> list[Row]:
        return text_rows(self.text) if self.syntax == "table" else []

    @property
    def was_split(self) -> bool:
        return bool(vars(self).get("rows"))

    @cached_property
    def matrix(self) -> Matrix | None:
        return matrix_in(self.rows)

    @property
    def is_workbook(self) -> bool:
        return is_workbook(self._data) and b"xl/workbook.bin" not in self._data

    @cached_property
    def sheets(self) -> Sheets:
        return Sheets(self._data, self.notes)
