"""A network as a file has it. Every reader makes one, and ``assembly`` a system from it."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from reliacore.errors import InvalidSystemError
from reliacore.limits import MAX_COMPONENTS, MAX_ELEMENTS

Attributes = dict[str, str]

ARROWHEADS_NOTE = "Edges are one-way only where yEd draws one arrowhead."


@dataclass(slots=True)
class RawNode:
    id: str
    attributes: Attributes = field(default_factory=dict)
    label: str = ""
    position: tuple[str, str] | None = None  # Where the format has its own way to give one.
    y_is_up: bool = False


@dataclass(slots=True)
class RawEdge:
    place: str  # In words, for messages.
    source: str
    target: str
    attributes: Attributes
    directed: bool = False

    def follow_arrowheads(self, at_source: bool, at_target: bool) -> bool:
        """yEd saves every edge as directed; its user means what is drawn. True if that differs."""
        if not self.directed or (at_target and not at_source):
            return False
        self.directed = at_source != at_target
        if self.directed:
            self.source, self.target = self.target, self.source
        return True


@dataclass
class RawGraph:
    format: str
    nodes: list[RawNode] = field(default_factory=list)
    edges: list[RawEdge] = field(default_factory=list)
    attributes: Attributes = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    lists_its_nodes: bool = True
    edge_titles: list[str] = field(default_factory=list)  # Also those that no edge fills in.


def check_element_count(count: int) -> None:
    if count > MAX_ELEMENTS:
        raise InvalidSystemError(
            f"The file has more than {MAX_ELEMENTS:,} edges and nodes. A system may have "
            f"{MAX_COMPONENTS:,} components."
        )


def first_of(attributes: Attributes, *keys: str) -> str:
    """The value of the first of these keys that has one, in any case."""
    if not attributes:
        return ""
    folded = {key.casefold(): value for key, value in attributes.items()}
    return next((folded[key] for key in keys if folded.get(key)), "")


def gathered(pairs: Iterable[tuple[str, str]]) -> Attributes:
    """An attribute given twice keeps both values, so that neither passes for the only one."""
    values: dict[str, dict[str, None]] = {}
    for title, value in pairs:
        values.setdefault(title, {})[value] = None
    return {title: " ".join(filter(None, each)) for title, each in values.items()}
