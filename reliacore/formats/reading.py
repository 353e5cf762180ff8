"""Read the content of a file as far as it goes."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import PurePath
from typing import NoReturn

from reliacore.errors import InvalidSystemError, listed, shown
from reliacore.formats.assembly import Assembly
from reliacore.formats.constructors import terminal_names
from reliacore.formats.decoding import decoded
from reliacore.formats.detection import kind_of
from reliacore.formats.graphs.gexf import read_gexf
from reliacore.formats.graphs.gml import read_gml
from reliacore.formats.graphs.graphml import read_graphml
from reliacore.formats.graphs.node_link import looks_like_node_link, read_node_link
from reliacore.formats.graphs.xml_tree import parsed_xml
from reliacore.formats.json_text import parse_json
from reliacore.formats.raw_graph import RawGraph
from reliacore.formats.roles import Columns, UnclearColumnsError
from reliacore.formats.system_file.document import read_document
from reliacore.formats.tables.edge_table import EdgeTable
from reliacore.formats.tables.rows import Row, text_rows
from reliacore.formats.tables.workbook import workbook_rows
from reliacore.limits import MAX_FILE_BYTES
from reliacore.model.component import checked_probability
from reliacore.model.system import System

SUPPORTED = (
    "Reliacore reads its own system files (JSON), edge tables (CSV, TSV, xlsx, plain edge lists), "
    "GraphML, GML, GEXF and networkx's node-link JSON."
)
SYSTEM_FILE = "system file"

_OLD_OFFICE_FILE = b"\xd0\xcf\x11\xe0"
_SHOWN_ROWS = 6
_STAND_IN_P = 0.9


@dataclass(frozen=True)
class Preview:
    """What a file holds, and what it lacks.

    Attributes
    ----------
    format : str
    system : System or None
        It may be ``unfinished``. None while there is a ``question``.
    question : str
        Why the columns must be chosen first, if they must.
    lacking : tuple of names
        The components that have no probability in the file. They stand at ``p``, or at 0.9.
    notes : tuple of str
        What was ignored or assumed.
    titles : tuple of str
        The columns, or the attributes of the edges.
    columns : dict
        The title that was used for each of "from", "to", "p", "q", "component", "name", "type"
        and "directed".
    rows : tuple of tuples of str
        The first few, under ``titles``.
    problem : str
        The ``question`` without its advice on how to call the library.
    """

    format: str
    system: System | None
    question: str = ""
    lacking: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    titles: tuple[str, ...] = ()
    columns: dict[str, str] = field(default_factory=dict)
    rows: tuple[tuple[str, ...], ...] = ()
    problem: str = ""

    def complete(self, has_default: bool) -> System:
        """The system, if the file and the arguments left nothing open but its terminals."""
        if self.system is None:
            raise InvalidSystemError(self.question)
        if self.lacking and not has_default:
            raise InvalidSystemError(
                f"The file gives no reliability for {listed(self.lacking, 4)}. Add a column p or "
                "q, or give a default, as in p=0.9. " + " ".join(self.notes)
            )
        return self.system


def preview(
    data: bytes | str,
    terminals: Iterable[object] | None = None,
    p: float | None = None,
    *,
    name: str = "",
    columns: Columns | None = None,
) -> Preview:
    r"""Read the content of a file as far as it goes. ``name`` is the file's; see ``load``.

    Examples
    --------
    >>> found = preview("source,target,weight\na,b,0.5\n")
    >>> found.lacking, found.notes
    (('a-b',), ('Ignored, and not taken for probabilities: "weight".',))
    """
    data = data.encode(errors="replace") if isinstance(data, str) else data
    if len(data) > MAX_FILE_BYTES:
        raise InvalidSystemError(
            f"The file is larger than {MAX_FILE_BYTES // 10**6} MB, which is the limit."
        )
    chosen = None if terminals is None else terminal_names(terminals)
    p = None if p is None else checked_probability(p, "p")
    if not isinstance(columns or {}, Mapping):
        raise InvalidSystemError(f'columns must be like {{"q": "risk"}}, not {shown(columns)}.')
    notes: list[str] = []
    reader = _Reader(chosen, p, PurePath(name).stem, columns or {}, notes)
    if data.startswith(b"PK\x03\x04"):
        rows = workbook_rows(data, notes)
        return _unsupported() if rows is None else reader.table("Excel workbook", rows)
    text = None if data.startswith(_OLD_OFFICE_FILE) else decoded(data, notes)
    if text is None:
        _unsupported()
    try:
        return _read_text(reader, text, PurePath(name).suffix.lower())
    except InvalidSystemError as error:  # A wrong guess at the encoding may be the cause.
        raise InvalidSystemError(" ".join([str(error), *notes])) from None


def _read_text(reader: "_Reader", text: str, suffix: str) -> Preview:
    if not text.strip():
        raise InvalidSystemError("The file is empty.")
    kind = kind_of(text, suffix) or _unsupported()
    if kind == "table":
        return reader.table("edge table", text_rows(text))
    if kind == "json":
        return reader.json(parse_json(text))
    if kind == "gml":
        return reader.graph(read_gml(text))
    if (root := parsed_xml(text)) is None:
        _unsupported()
    return reader.graph(read_graphml(root) if root.tag == "graphml" else read_gexf(root))


def _unsupported() -> NoReturn:
    raise InvalidSystemError(f"This kind of file is not supported. {SUPPORTED}")


def _asking(
    format_name: str,
    error: UnclearColumnsError,
    titles: Sequence[str],
    rows: tuple[tuple[str, ...], ...],
) -> Preview:
    found = Preview(format_name, None, str(error), titles=tuple(titles), columns={**error.roles})
    return replace(found, rows=rows, problem=error.problem)


@dataclass
class _Reader:
    terminals: Sequence[str] | None
    p: float | None
    name: str
    columns: Columns
    notes: list[str]

    def json(self, document: object) -> Preview:
        if looks_like_node_link(document) and isinstance(document, dict):
            return self.graph(read_node_link(document))
        keys = {key.strip().lower() for key in document} if isinstance(document, dict) else set()
        if not keys & {"format", "components", "network", "paths", "cuts", "formula"}:
            _unsupported()
        return Preview(
            SYSTEM_FILE, read_document(document, self.terminals, self.p), notes=tuple(self.notes)
        )

    def table(self, format_name: str, rows: list[Row]) -> Preview:
        table = EdgeTable(rows, [])
        if len(table.titles) < 2:
            raise InvalidSystemError(
                f"No table with a column for each end of an edge was found. {SUPPORTED}"
            )
        if not table.rows:
            raise InvalidSystemError("The table has a header but no edges.")
        width = len(table.titles)
        first = tuple(tuple((row.cells + [""] * width)[:width]) for row in table.rows[:_SHOWN_ROWS])
        try:
            graph, self.columns = table.graph(format_name, self.columns)
        except UnclearColumnsError as error:
            return _asking(format_name, error, table.titles, first)
        return replace(self.graph(graph), titles=tuple(table.titles), rows=first)

    def graph(self, graph: RawGraph) -> Preview:
        def first_rows(titles: Sequence[str]) -> tuple[tuple[str, ...], ...]:
            edges = graph.edges[:_SHOWN_ROWS]
            return tuple(
                tuple(edge.attributes.get(title, "") for title in titles) for edge in edges
            )

        try:
            assembly = Assembly(graph, self.columns, _STAND_IN_P if self.p is None else self.p)
        except UnclearColumnsError as error:
            return _asking(graph.format, error, error.titles, first_rows(error.titles))
        system = assembly.system(self.terminals, self.name)
        ends = {end: title for end in ("from", "to") if (title := self.columns.get(end))}
        return Preview(
            graph.format,
            system,
            lacking=tuple(assembly.lacking),
            notes=(*self.notes, *assembly.notes),
            titles=tuple(assembly.titles),
            columns={**ends, **assembly.roles},
            rows=first_rows(assembly.titles),
        )
