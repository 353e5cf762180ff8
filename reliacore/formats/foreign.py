"""Files of other programs that Reliacore does not read, so that a refusal can name them."""

import re

# Text in these would pass for a table of nonsense, whatever it holds.
_SUFFIXES = re.compile(r"\.(?:ya?ml|toml|tgf|mtx|gdf|dl|md|py|tex|rtf|pdf|docx?|ods|png|jpg)")
_TEXTS = {
    "an EPANET or SWMM model": r"^[ \t]*+\[(?:title|junctions|pipes|conduits)\][ \t]*+(?:;|$)",
    "a TNTP road network": r"^[ \t]*+<(?:number of (?:zones|nodes|links)|end of metadata)>",
    "a MATPOWER case": r"^[ \t]*+(?:function[ \t]++mpc\b|mpc\.\w++[ \t]*+=)",
    "a MATLAB program": r"^function[ \t]++(?:\w++|\[[^\]\n]*+\])[ \t]*+=",
    "a DIMACS graph": r"^p[ \t]++(?:edge|col|sp|max|min|tw)[ \t]++[0-9]++[ \t]++[0-9]++[ \t]*+$",
    "a SteinLib graph": r"\A33d32945 stp|^section graph$",
    "a Matrix Market file": r"\A%%matrixmarket",
    "a GUESS graph": r"\Anodedef>",
    "a UCINET graph": r"\Adl[\s,]++(?:n|nr)\s*+=",
    "a LEDA graph": r"^leda\.graph$",
    "a Tulip graph": r"\A\(tlp\b",
    "a Mermaid chart": r"\A(?:flowchart|graph)[ \t]++(?:td|tb|lr|rl|bt);?[ \t]*+\n.*(?:--|==)",
    "an OpenDSS model": r"^new[ \t]++(?:object=)?(?:circuit|line)\.",
    "a PSS/E case": r"^[ \t]*+0[ \t]*+/[ \t]*+end of",
    "an IEEE Common Data Format case": r"^bus data follows",
    "a Galileo fault tree": r"\Atoplevel[ \t]++\S+;",
    "a PDF": r"\A%pdf",
    "an RTF document": r"\A\{\\rtf",
}
_SIGNATURES = {
    b"\xd0\xcf\x11\xe0": "an old Excel file (.xls), or a workbook with a password",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"%PDF": "a PDF",
    b"\x1f\x8b": "a packed file",
    b"\x89HDF": "an HDF5 or netCDF file",
    b"SQLite format 3": "a database",
    b"PAR1\x15": "a Parquet file",
    b"\x00\x00\x27\x0a": "a shapefile",
    b"PK\x03\x04": "a zip archive",
}
_IN_ARCHIVES = {
    b"opendocument.spreadsheet": "an OpenDocument spreadsheet",
    b"xl/workbook.bin": "a binary Excel workbook",
    b"word/document.xml": "a Word document",
}
_MARKUP = {
    "GeoJSON": r'"FeatureCollection"',
    "a WNTR model": r'"wntr-',
    "a pandapower net": r'"pandapowerNet"',
    "OpenStreetMap data": r"<osm\b",
    "a web page": r"<html\b|<table\b",
    "a project file of SCRAM": r"<scram\b",
}


def binary_kind(data: bytes) -> str | None:
    inner = _IN_ARCHIVES.items() if data.startswith(b"PK") else ()
    kinds = [kind for mark, kind in inner if mark in data]
    kinds += [kind for mark, kind in _SIGNATURES.items() if data.startswith(mark)]
    return kinds[0] if kinds else None


def text_kind(opening: str, suffix: str) -> str | None:
    """For a text that must not be tried as a table, as XML or as JSON."""
    by_suffix = f"a {suffix} file" if _SUFFIXES.fullmatch(suffix) else None
    return _first_fit(_TEXTS, opening) or by_suffix


def markup_kind(opening: str) -> str | None:
    return _first_fit(_MARKUP, opening)


def _first_fit(forms: dict[str, str], opening: str) -> str | None:
    flags = re.IGNORECASE | re.MULTILINE
    return next((kind for kind, form in forms.items() if re.search(form, opening, flags)), None)
