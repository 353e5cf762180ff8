"""The formats that Reliacore reads. Detection, the uploader and the messages follow this table."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from reliacore.errors import InvalidSystemError
from reliacore.formats.graphs import cytoscape, dot, gexf, gml, graphml, node_link, pajek, sndlib
from reliacore.formats.open_psa.document import looks_like_open_psa
from reliacore.formats.raw_graph import RawGraph
from reliacore.formats.roles import Columns
from reliacore.formats.source import Source
from reliacore.formats.tables.edge_table import read_edge_table
from reliacore.formats.tables.matrix import read_matrix


class Request(NamedTuple):
    columns: Columns
    sheet: str | None
    has_node_table: bool
    top: str | None
    mission_time: float | None


@dataclass(frozen=True)
class Format:
    """``read`` is None for the system file and Open-PSA, which hold no graph to assemble. A text
    that no format recognises belongs to the one that has its suffix."""

    listed_as: str
    recognises: Callable[[Source], object]
    read: Callable[[Source, Request], RawGraph] | None
    suffixes: tuple[str, ...] = ()


def _is_system_file(source: Source) -> bool:
    keys = (
        {key.strip().lower() for key in source.document} if type(source.document) is dict else set()
    )
    return bool(keys & {"format", "components", "network", "paths", "cuts", "formula", "gates"})


def _read_table(source: Source, request: Request) -> RawGraph:
    if source.is_workbook:
        return source.sheets.graph(
            request.sheet, request.columns, with_nodes=not request.has_node_table
        )
    return read_edge_table(source.rows, "edge table", request.columns)


def _read_matrix(source: Source, request: Request) -> RawGraph:
    assert source.matrix
    return read_matrix(source.matrix, "adjacency matrix", request.columns)


def _read_sndlib(source: Source, _: Request) -> RawGraph:
    is_xml = source.syntax == "xml"
    return sndlib.read_sndlib_xml(source.root) if is_xml else sndlib.read_sndlib(source.text)


FAULT_TREES = Format("Open-PSA fault trees", lambda source: looks_like_open_psa(source.text), None)
# From the most common to the most particular, which is asked first.
CATALOGUE = (
    Format("system files (JSON)", _is_system_file, None),
    Format(
        "edge tables (CSV, TSV, xlsx, plain edge lists)",
        lambda source: source.is_workbook or source.syntax == "table",
        _read_table,
    ),
    Format("adjacency matrices", lambda source: source.matrix, _read_matrix),
    Format(
        "GraphML",
        lambda source: source.root.tag == "graphml",
        lambda source, _: graphml.read_graphml(source.root),
    ),
    Format(
        "GML",
        lambda source: gml.looks_like_gml(source.text),
        lambda source, _: gml.read_gml(source.text),
        (".gml",),
    ),
    Format(
        "GEXF",
        lambda source: source.root.tag == "gexf",
        lambda source, _: gexf.read_gexf(source.root),
    ),
    Format(
        "node-link JSON",
        lambda source: node_link.looks_like_node_link(source.document),
        lambda source, _: node_link.read_node_link(source.document),
    ),
    Format(
        "Cytoscape JSON",
        lambda source: cytoscape.looks_like_cytoscape(source.document),
        lambda source, _: cytoscape.read_cytoscape(source.document),
    ),
    Format(
        "SNDlib",
        lambda source: sndlib.looks_like_sndlib(source.text) or sndlib.is_sndlib_xml(source.root),
        _read_sndlib,
    ),
    Format(
        "Pajek",
        lambda source: pajek.looks_like_pajek(source.text),
        lambda source, _: pajek.read_pajek(source.text),
    ),
    Format(
        "Graphviz DOT",
        lambda source: dot.looks_like_dot(source.text),
        lambda source, _: dot.read_dot(source.text),
        (".dot", ".gv"),
    ),
    FAULT_TREES,
)
FORMATS = tuple(each.listed_as for each in CATALOGUE)
SUPPORTED = f"Reliacore reads {', '.join(FORMATS[:-1])} and {FORMATS[-1]}."


def format_of(source: Source) -> Format:
    for each in reversed(CATALOGUE):
        if each.recognises(source) or (source.suffix in each.suffixes and source.syntax == "table"):
            return each
    kind = source.foreign_kind
    opening = f"This seems to be {kind}, which" if kind else "This kind of file"
    raise InvalidSystemError(f"{opening} is not supported. {SUPPORTED}")
