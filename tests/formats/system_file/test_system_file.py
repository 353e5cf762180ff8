import json

import networkx as nx
import pytest
from hypothesis import given

import reliacore as rc
from tests.systems import close, systems

# Every feature of format 1. Users have such files: this one must open for ever, as it stands.
FORMAT_1 = """{
  "format": 1, "name": "Mill", "description": "Two belts and a gate.",
  "components": {
    "left": {"p": 0.8, "type": "belt", "lifetime": {"distribution": "exponential", "rate": 0.1}},
    "right": {"q": 1e-20, "type": "belt",
              "lifetime": {"distribution": "gamma", "shape": 2, "scale": 3}},
    "gate": {"p": 0.5, "lifetime": {"distribution": "weibull", "shape": 2, "scale": 10}},
    "fire": {"p": 0.9, "lifetime": {"distribution": "lognormal", "sigma": 1, "median": 50}}
  },
  "network": {
    "terminals": ["in", "out"],
    "nodes": [{"id": "in", "x": 0, "y": 5.5}, {"id": "m", "component": "gate"}],
    "edges": [
      {"from": "in", "to": "m", "component": "left"},
      {"from": "in", "to": "m", "component": "right"},
      {"from": "m", "to": "out", "directed": true}
    ]
  },
  "common_causes": {"fire": ["left", "right"]}
}"""


@pytest.fixture
def load_text(tmp_path):
    def load(text, **options):
        (tmp_path / "system.json").write_text(text, encoding="utf-8")
        return rc.load(tmp_path / "system.json", **options)

    return load


def test_format_1_opens_whole(load_text, tmp_path):
    system = load_text(FORMAT_1)
    assert rc.reliability(system) == close(0.45)
    rc.save(system, tmp_path / "again.json")
    saved, original = json.loads((tmp_path / "again.json").read_text()), json.loads(FORMAT_1)
    original["network"]["nodes"].append({"id": "out"})
    assert saved == original


@given(systems())
def test_a_system_reads_back_the_same(system):
    assert rc.loads(rc.dumps(system)) == system


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"p": 0.8', '"p": 1.5', 'Component "left": p must be a number from 0 to 1, not 1.5'),
        ('"p": 0.8', '"p": NaN', 'Component "left": p must be a number from 0 to 1, not nan'),
        ('"p": 0.8', '"p": 0.8, "q": 0.2', 'Component "left" needs either .* has both'),
        ('"p": 0.8,', "", 'Component "left" needs either .* has neither'),
        ('"p": 0.8', '"p": 0,8', "line 4, column 21: write numbers with a decimal point"),
        ('"in", "out"]', '"in", "ou"]', 'Terminal "ou" is not a node.*Did you mean "out"'),
        ('"in", "out"]', '"in"]', "only one terminal"),
        ('"component": "right"', '"component": "rigt"', 'Edge 2 .* "rigt".*Did you mean "right"'),
        ('["left", "right"]', '["left", "x"]', 'Common cause "fire" names "x"'),
        ('"directed"', '"direted"', '"edges" → item 3: the key "direted".*Did you mean "directed"'),
        ('"terminals"', '"terminal"', 'Did you mean "terminals"'),
        ('"format": 1', '"format": 3', "format 3, which is newer"),
        ('"format": 1,', "", '"format" is missing'),
        ('"rate": 0.1', '"rate": -1', 'lifetime of component "left": rate must be a number above'),
        ('"sigma"', '"sigm"', 'component "fire".*Did you mean "sigma"'),
        ('"gate": {', '"left": {', 'key "left" stands twice'),
        ('"from": "m"', '"from": "m "', 'nodes "m" and "m " differ only in spaces'),
        ('"Mill"', '"\\ud800"', "half a letter"),
        ('"y": 5.5', '"y": "up"', 'Node "in": a position needs a number'),
        ('"name": "Mill"', '"formula": "left"', 'exactly one of .* has "network" and "formula"'),
        ('"Mill",', '"Mill"', "broken at line 2, column 31"),
    ],
)
def test_a_fault_is_named_with_its_place(load_text, old, new, message):
    assert old in FORMAT_1
    with pytest.raises(rc.InvalidSystemError, match=message):
        load_text(FORMAT_1.replace(old, new))


def test_arguments_fill_what_the_file_lacks(load_text):
    system = load_text(FORMAT_1.replace('"p": 0.5,', ""), terminals=["m", "out"], p=0.25)
    assert rc.reliability(system) == 0.25
    assert system.components["left"].p == 0.8


@pytest.mark.parametrize("name", rc.SAMPLES)
def test_a_sample_says_what_to_try_and_has_a_layout(name):
    system = rc.load_sample(name)
    assert "Try" in system.description
    assert all(node.x is not None for node in getattr(system.structure, "nodes", ()))


def test_networkx_attributes_win_over_the_default():
    graph = nx.MultiGraph()
    graph.add_edge("s", "a", p=0.5, name="line")
    graph.add_edge("s", "a", q=0.2)
    graph.add_edge("s", "a", weight=0.1)
    graph.add_edge("a", "t", name="line")
    graph.add_node("a", q=0.1)
    with pytest.warns(UserWarning, match="share a name"):
        system = rc.from_networkx(graph, ["s", "t"], p=0.7)
    p = {name: each.p for name, each in system.components.items()}
    assert p == {"line": 0.5, "s-a": 0.8, "s-a (2)": 0.7, "a": 0.9}
    assert rc.reliability(system) == close(0.45)


def test_a_path_given_as_one_string_is_not_split_into_letters():
    with pytest.raises(rc.InvalidSystemError, match="Path 2 must be a list"):
        rc.from_paths([["a"], "pump"], p=0.9)
