"""Read the content of a file as far as it goes."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from reliacore.errors import InvalidSystemError, shown
from reliacore.formats import titles
from reliacore.formats.assembly import Assembly
from reliacore.formats.catalogue import FAULT_TREES, SUPPORTED, Request, format_of
from reliacore.formats.constructors import terminal_names
from reliacore.formats.open_psa.reader import read_open_psa
from reliacore.formats.preview import Preview
from reliacore.formats.raw_graph import RawGraph, Sheet, titles_in
from reliacore.formats.roles import (
    NODE_CHOICES,
    OF_NODES,
    Columns,
    UnclearColumnsError,
    checked_columns,
)
from reliacore.formats.source import Source
from reliacore.formats.system_file.document import read_document
from reliacore.formats.tables.edge_table import NoTableError
from reliacore.formats.tables.node_table import add_node_table
from reliacore.formats.tables.rows import has_titles_for_ends
from reliacore.model.numbers import as_number, checked_probability

SYSTEM_FILE = "system file"

_STAND_IN_P = 0.9
_OF_TABLES = (
    "",
    ".csv",
    ".tsv",
    ".txt",
    ".tab",
    ".dat",
    ".in",
    ".xls",
    ".edges",
    ".edgelist",
    ".el",
)


def preview(
    data: bytes | str,
    terminals: Iterable[object] | None = None,
    p: float | None = None,
    *,
    name: str = "",
    columns: Columns | None = None,
    nodes: bytes | str | None = None,
    sheet: str | None = None,
    top: str | None = None,
    mission_time: float | None = None,
) -> Preview:
    r"""Read the content of a file as far as it goes. ``name`` is the file's, and ``nodes`` the
    content of a node table; see ``load``.

    Examples
    --------
    >>> found = preview("source,target,weight\na,b,0.5\n")
    >>> found.lacking, found.notes
    (('a-b',), ('Ignored, and not taken for probabilities: "weight".',))
    """
    source = Source(data, name)
    chosen = None if terminals is None else terminal_names(terminals)
    p = None if p is None else checked_probability(p, "p")
    if top is not None and not isinstance(top, str):
        raise InvalidSystemError(f"top must be the name of a gate, not {shown(top)}.")
    hours = None if mission_time is None else as_number(mission_time)
    if hours is not None and not hours > 0:
        raise InvalidSystemError(
            f"The mission time must be a number of hours above 0, not {shown(mission_time)}."
        )
    request = Request(checked_columns(columns), sheet, nodes is not None, top, hours)
    try:
        found = _read(source, nodes, request, chosen, p)
    except InvalidSystemError as error:  # What was assumed on the way may be the cause.
        doubt = [] if SUPPORTED in str(error) else _doubt_of(source)
        raise InvalidSystemError(" ".join([str(error), *source.notes, *doubt])) from None
    if source.is_workbook:
        names = dict.fromkeys([source.sheets.chosen, *source.sheets.names])
        found = replace(found, sheets=tuple(names))
    return replace(found, notes=(*source.notes, *found.notes))


def _read(
    source: Source,
    nodes: bytes | str | None,
    request: Request,
    terminals: Sequence[str] | None,
    p: float | None,
) -> Preview:
    format = format_of(source)
    read = format.read
    if request.sheet is not None and not source.is_workbook:
        raise InvalidSystemError("Only a workbook has sheets to choose from.")
    if format is FAULT_TREES:
        return _read_tree(source, nodes, request, terminals, p)
    if request.top is not None or request.mission_time is not None:
        raise InvalidSystemError("Only an Open-PSA file takes a top gate or a mission time.")
    if read is None:
        if nodes is not None:
            raise InvalidSystemError("A system file has its own nodes, and takes no node table.")
        return Preview(SYSTEM_FILE, read_document(source.document, terminals, p))
    try:
        graph = read(source, request)
    except UnclearColumnsError as error:
        return _asking(source, error)
    except NoTableError as error:
        raise InvalidSystemError(f"{error} {SUPPORTED}") from None
    if nodes is not None:
        _add_nodes(graph, nodes, request.columns, source.notes)
    graph.edge_titles = graph.edge_titles or titles_in(edge.attributes for edge in graph.edges)
    edges = graph.table or Sheet.of(graph.edge_titles, (edge.attributes for edge in graph.edges))
    roles = (*titles.ROLES[0 if graph.is_table else 2 :], *NODE_CHOICES[not graph.node_table :])
    found = Preview(graph.format, None, titles=edges.titles, rows=edges.rows, roles=roles)
    try:
        assembly = Assembly(graph, request.columns, _STAND_IN_P if p is None else p)
        system = assembly.system(terminals, source.stem)
    except UnclearColumnsError as error:
        known = graph.roles | error.roles
        return replace(found, question=str(error), problem=error.problem, columns=known)
    of_table = graph.node_table or Sheet.of(
        assembly.node_titles, (n.attributes for n in graph.nodes)
    )
    of_nodes = {OF_NODES + role: title for role, title in assembly.node_roles.items()}
    return replace(
        found,
        system=system,
        lacking=tuple(assembly.lacking),
        notes=tuple(graph.notes),
        columns={r: t for r, t in (graph.roles | assembly.roles | of_nodes).items() if r in roles},
        node_titles=of_table.titles,
        node_rows=of_table.rows,
    )


def _read_tree(
    source: Source,
    more: bytes | str | None,
    request: Request,
    terminals: Sequence[str] | None,
    p: float | None,
) -> Preview:
    if terminals is not None or request.columns:
        raise InvalidSystemError("A fault tree has no terminals or columns to choose.")
    texts = [source.text]
    if more is not None:
        try:
            second = Source(more)
        except InvalidSystemError as error:
            raise InvalidSystemError(f"The second file: {error}") from None
        if not FAULT_TREES.recognises(second):
            raise InvalidSystemError("A second file for a fault tree must be in Open-PSA too.")
        source.notes += [f"The second file: {note}" for note in second.notes]
        texts.append(second.text)
    default = _STAND_IN_P if p is None else p
    return read_open_psa(texts, source.stem, default, request.top, request.mission_time)


def _doubt_of(source: Source) -> list[str]:
    """For a text that was tried as a table only since nothing else fits."""
    if source.suffix in _OF_TABLES or not source.was_split or has_titles_for_ends(source.rows):
        return []
    return [f"It was tried as an edge list; its format may not be supported. {SUPPORTED}"]


def _asking(source: Source, error: UnclearColumnsError) -> Preview:
    table = error.table
    return Preview(
        error.format,
        None,
        str(error),
        notes=tuple(_doubt_of(source)),
        titles=table.titles,
        columns=dict(error.roles),
        rows=table.rows,
        problem=error.problem,
        roles=titles.ROLES[2 * (len(table.titles) < 2) :],
    )


def _add_nodes(graph: RawGraph, data: bytes | str, columns: Columns, notes: list[str]) -> None:
    try:
        source = Source(data)
        rows = source.sheets.node_rows(graph) if source.is_workbook else source.rows
    except InvalidSystemError as error:
        raise InvalidSystemError(f"The node table: {error}") from None
    notes += [f"The node table: {note}" for note in source.notes]
    add_node_table(graph, rows, columns)
