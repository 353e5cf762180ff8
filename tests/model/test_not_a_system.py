import inspect
from pathlib import Path

import networkx as nx
import pytest

import reliacore as rc

ARGUMENTS = {"points": [0.5], "sampling_points": [0.5], "method": "rvr", "format": "json"}
ARGUMENTS |= {"component": "1", "path": "never written.json"}


def takes_a_system(name):
    thing = getattr(rc, name)
    is_called = inspect.isfunction(thing) or name.endswith("Run")
    return is_called and list(inspect.signature(thing).parameters)[:1] == ["system"]


@pytest.mark.parametrize("name", list(filter(takes_a_system, rc.__all__)))
@pytest.mark.parametrize(
    ("given", "mend"),
    [
        ("bridge", "load_sample"),
        (Path("bridge.json"), "rc.load"),
        (nx.path_graph(3), "from_networkx"),
        (rc.Formula("series(a, b)"), "rc.System"),
        (None, "from_"),
    ],
)
def test_something_else_in_a_systems_place_is_named(name, given, mend):
    _, *others = inspect.signature(getattr(rc, name)).parameters.values()
    needed = {p.name: ARGUMENTS.get(p.name, 0.5) for p in others if p.default is p.empty}
    with pytest.raises(rc.InvalidSystemError, match=f"must be a System.*{mend}"):
        getattr(rc, name)(given, **needed)
