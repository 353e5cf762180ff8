"""What was read from a file, to be looked at before it is used."""

from dataclasses import dataclass, field

from reliacore.errors import InvalidSystemError, listed
from reliacore.model.fault_tree import FaultTree
from reliacore.model.network import Network
from reliacore.model.system import System, logic_of

OPEN_PSA = "Open-PSA fault tree"


@dataclass(frozen=True)
class Preview:
    """What a file holds, and what it lacks.

    Attributes
    ----------
    format : str
    system : System or None
        It may be ``unfinished``. None while there is a ``question``.
    question : str
        Why the columns or the top gate must be chosen first, if they must.
    lacking : tuple of names
        The components that have no probability in the file. They stand at ``p``, or at 0.9.
    notes : tuple of str
        What was ignored or assumed.
    titles, node_titles : tuple of str
        The columns, or the attributes, of the edges and of the nodes.
    columns : dict
        The title that was used for each role; see ``load``.
    rows, node_rows : tuple of tuples of str
        The first few, under their titles.
    problem : str
        The ``question`` without its advice on how to call the library.
    roles : tuple of str
        Those that a column of this file can be given.
    sheets : tuple of str
        Those of a workbook, beginning with the one that has the edges.
    tops : tuple of str
        The gates of an Open-PSA file that are no input of another.
    mission_time : float or None
        The hours that were taken for it, if an Open-PSA tree leaves its mission time open.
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
    node_titles: tuple[str, ...] = ()
    node_rows: tuple[tuple[str, ...], ...] = ()
    roles: tuple[str, ...] = ()
    sheets: tuple[str, ...] = ()
    tops: tuple[str, ...] = ()
    mission_time: float | None = None

    @property
    def pieces(self) -> int:
        """Into how many separate pieces the network falls, whatever the directions of its edges."""
        network = self.system and self.system.structure
        if not isinstance(network, Network):
            return 0
        import networkx as nx

        graph = nx.Graph([(edge.source, edge.target) for edge in network.edges])
        return int(nx.number_connected_components(graph)) + len(network.nodes) - len(graph)

    @property
    def warning(self) -> str:
        """Why h is exactly 0 or 1, if it is. That is seldom what a file means."""
        system = self.system
        if system is None or system.unfinished:
            return ""
        components, tree = system.components.values(), system.structure
        if isinstance(tree, FaultTree):
            has_houses = not all(gate.inputs for gate in tree.gates.values())
            if not has_houses and all(each.p and each.q for each in components):
                return ""
        works = logic_of(system).works
        if not works([1] * len(components)):
            if isinstance(tree, FaultTree):
                return "House events alone bring about the top event, so h is 0."
            return "The terminals are not connected, so h is 0. Check names and directions."
        if not works([int(each.p > 0) for each in components]):
            return (
                "h is exactly 0, since components with p = 0 cut the system. Are p and q swapped?"
            )
        if isinstance(tree, FaultTree) and works([0] * len(components)):
            return "House events rule out the top event, so h is 1."
        if works([int(each.q == 0) for each in components]):
            return "h is exactly 1, since components that never fail are enough."
        return ""

    def complete(self, has_default: bool) -> System:
        """The system, if the file and the arguments left nothing open but its terminals."""
        if self.system is None:
            raise InvalidSystemError(" ".join([self.question, *self.notes]))
        if self.lacking and not has_default:
            mend = "Give each a probability" if self.format == OPEN_PSA else "Add a column p or q"
            raise InvalidSystemError(
                f"The file gives no reliability for {listed(self.lacking, 4)}. {mend}, or give a "
                "default, as in p=0.9. " + " ".join(self.notes)
            )
        return self.system
