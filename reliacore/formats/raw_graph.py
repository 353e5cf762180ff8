"""A network as a file has it. Every reader makes one, and ``assembly`` a system from it."""

from dataclasses import dataclass, field

from reliacore.errors import InvalidSystemError
from reliacore.limits import MAX_COMPONENTS, MAX_ELEMENTS

Attributes = dict[str, str]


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


@dataclass
class RawGraph:
    format: str
    nodes: list[RawNode] = field(default_factory=list)
    edges: list[RawEdge] = field(default_factory=list)
    attributes: Attributes = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    lists_its_nodes: bool = True


def check_element_count(count: int) -> None:
    if count > MAX_ELEMENTS:
        raise InvalidSystemError(
            f"The file has more than {MAX_ELEMENTS:,} edges and nodes. A system may have "
            f"{MAX_COMPONENTS:,} components."
        )
