"""What components are called on a page. An edge with no name of its own goes by its ends."""

import re
from collections import Counter
from collections.abc import Iterable

import reliacore as rc
from dashboard.session.state import kept

_SERIAL = re.compile(r"e\d+")  # As programs number the edges that they write.
_TEXTBOOK_EDGES, _TEXTBOOK_LETTERS = 12, 2


class Labels(dict[str, str]):
    """By name, where the two differ."""

    def __missing__(self, name: str) -> str:
        return name

    def of(self, names: Iterable[str]) -> list[str]:
        return [self[name] for name in names]


def labels_of(system: rc.System) -> Labels:
    return kept("labels", system.structure, lambda: by_ends(system.structure))


def by_ends(network: object) -> Labels:
    labels = Labels()
    if not isinstance(network, rc.Network):
        return labels
    # In a small network of lettered nodes, e1 and e2 are names that someone chose.
    is_textbook = len(network.edges) <= _TEXTBOOK_EDGES and all(
        len(node.id) <= _TEXTBOOK_LETTERS for node in network.nodes
    )
    places, twins = Counter(network.names()), Counter[frozenset[str]]()
    for edge in network.edges:
        name, ends = edge.component, (edge.source, edge.target)
        if name is None or places[name] > 1:
            continue
        rest = name.removeprefix("-".join(ends))
        is_from_ends = rest != name and re.fullmatch(r"( \(\d+\))?", rest)
        if is_from_ends or (not is_textbook and _SERIAL.fullmatch(name)):
            twins[pair := frozenset(ends)] += 1
            number = f" ({twins[pair]})" * (twins[pair] > 1)
            labels[name] = (" → " if edge.directed else " – ").join(ends) + number
    return labels
