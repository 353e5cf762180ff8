"""Tell which reader a text is for."""

import re
from typing import Literal

from reliacore.formats.graphs.gml import looks_like_gml

# Text in these would pass for a table of nonsense.
_OTHER_SUFFIX = re.compile(
    r"\.(?:dot|gv|net|paj|ya?ml|toml|tgf|mtx|gdf|dl|md|py|tex|rtf|pdf|docx?|ods|png|jpg)"
)
_OTHER_OPENING = re.compile(
    r"""(?:strict\s++)?(?:di)?graph\b\s*+(?:\w++|"[^"]*+")?\s*+\{"""
    r"|\*vertices|\*network|%pdf|%%matrixmarket|nodedef>|\{\\rtf",
    re.IGNORECASE,
)
_COMMENTS = re.compile(r"(?:\s++|//.*+|#.*+|/\*(?s:.*?)\*/)*+")
_SURELY_XML = re.compile(r"<(?:\?xml|graphml|gexf|html|table|!doctype)", re.IGNORECASE)
_SURELY_JSON = re.compile(r'\{\s*+"[^"]*+"\s*+:')


def kind_of(text: str, suffix: str) -> Literal["gml", "xml", "json", "table"] | None:
    """The content decides where it can. The suffix settles what a name such as [a] leaves open."""
    opening = text.lstrip()[:10_000]
    code = _COMMENTS.sub("", opening, count=1)
    if looks_like_gml(text) or (suffix == ".gml" and opening[0] != "<"):
        return "gml"
    if _OTHER_OPENING.match(code) or _OTHER_SUFFIX.fullmatch(suffix):
        return None
    may_be_other = suffix not in (".csv", ".tsv")
    if _SURELY_XML.match(opening) or (may_be_other and opening[0] == "<"):
        return "xml"
    if _SURELY_JSON.match(code) or (may_be_other and (opening[0] in "{[" or suffix == ".json")):
        return "json"
    return "table"
