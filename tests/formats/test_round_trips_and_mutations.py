import csv
import io
import json
from copy import deepcopy
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reliacore as rc
from tests.formats.graphs import test_dot as dot
from tests.formats.graphs import test_graph_files as graphs
from tests.formats.graphs import test_pajek_sndlib_cytoscape as others
from tests.formats.open_psa import trees
from tests.formats.system_file.test_system_file import FORMAT_1
from tests.formats.tables import test_edge_tables as tables
from tests.formats.tables import test_matrices as matrices
from tests.formats.tables import test_node_tables as nodes
from tests.formats.tables import test_rows_that_are_no_edges as rows
from tests.formats.workbook import test_workbooks as books
from tests.systems import close, systems

AWKWARD = [
    "=1+1",
    "'=x",
    "-5",
    "#7",
    "NA",
    "01",
    "Tromsø",
    'a "b", c',
    "<b>&amp;",
    "a;b",
    "x;=1+1",
    'y,"@z',
    "v|'-2 +w",
    "_x000D_",
    "from",
    "0.5",
    "% x",
    "perfect",
]
SPLINTERS = [
    *"{}[]()<>\"',;:#%\\\t\n\0 =/&",
    "1e999",
    "NaN",
    "-",
    "null",
    "0,5",
    "9" * 30,
    "\ufeff",
    "from",
    "é",
]


@st.composite
def awkward_networks(draw):
    system = draw(systems(kinds=["network"]))
    network = system.structure
    name = dict(zip(system.components, draw(st.permutations(AWKWARD)), strict=False)) | {None: None}
    node = dict(
        zip((each.id for each in network.nodes), draw(st.permutations(AWKWARD)), strict=False)
    )
    spot = st.sampled_from([(None, None), (0, 0), (-1.5, 1e-7)])
    law = st.sampled_from([None, rc.Lifetime("weibull", shape=0.5, scale=3)])
    return rc.System(
        rc.Network(
            map(node.get, network.terminals),
            [
                rc.Edge(node[e.source], node[e.target], name[e.component], e.directed)
                for e in network.edges
            ],
            [rc.Node(node[n.id], *draw(spot), name[n.component]) for n in network.nodes],
        ),
        [
            each.replace(
                name=name[old], type=draw(st.sampled_from([None, *AWKWARD])), lifetime=draw(law)
            )
            for old, each in system.components.items()
        ],
        common_causes={
            name[cause]: map(name.get, hit) for cause, hit in system.common_causes.items()
        },
        name=draw(st.text(max_size=5)),
        description=draw(st.text(max_size=5)),
    )


@pytest.mark.parametrize("format", ["json", "graphml"])
@given(system=awkward_networks())
def test_a_system_file_and_graphml_hold_everything(format, system):
    assert rc.loads(rc.dumps(system, format)) == system


@settings(max_examples=200)
@given(awkward_networks())
def test_an_edge_table_reads_back_or_says_what_it_cannot_hold(system):
    network = system.structure
    if any(node.component for node in network.nodes) or any(system.common_causes.values()):
        with pytest.raises(rc.InvalidSystemError, match="cannot hold"):
            rc.dumps(system, "csv")
        return
    content = rc.dumps(system, "csv")
    again = rc.loads(content)
    assert again.structure.edges == network.edges
    assert all(
        each == system.components[name].replace(lifetime=None)
        for name, each in again.components.items()
    )
    assert "the terminals" in rc.losses(system, "csv")
    for delimiter in ",;| ":
        rows = csv.reader(io.StringIO(content.decode("utf-8-sig")), delimiter=delimiter)
        assert not any(cell.startswith(("=", "+", "-", "@")) for row in rows for cell in row)


@settings(max_examples=40)
@given(awkward_networks())
def test_a_workbook_reads_back_or_says_that_it_cannot(system):
    content = rc.dumps(system, "xlsx")
    if "the structure" in rc.losses(system, "xlsx"):
        with pytest.raises(rc.InvalidSystemError, match="results, but not its structure"):
            rc.loads(content)
        return
    again = rc.loads(content)
    assert again.structure == system.structure
    assert all(
        each == system.components[name].replace(lifetime=None)
        for name, each in again.components.items()
    )


def test_saving_a_table_warns_and_a_formula_is_no_network(tmp_path):
    with pytest.warns(UserWarning, match="cannot hold the terminals, positions"):
        rc.save(rc.load_sample("bridge"), tmp_path / "bridge.csv")
    assert rc.reliability(rc.load(tmp_path / "bridge.csv", ["s", "t"])) == close(0.97848)
    with pytest.raises(rc.InvalidSystemError, match="only networks"):
        rc.save(rc.load_sample("two_out_of_three"), tmp_path / "vote.graphml")


@pytest.mark.parametrize(
    "text",
    [
        "{1,4,5}, {2,6}",
        "{{1, 4, 5}, {2, 6}}",
        "P1 = {1 4 5} and P2 = {2 6}.",
        "1 4 5\n\n2, 6",
        "[[1,4,5],[2,6]]",
        "((1, 4, 5), (2, 6))",
        "P1: 1 4 5\nP2 = 2, 6",
        "Path 1: {1, 4, 5}\nPath 2: {2, 6}",
        "1. {1, 4, 5}\n2. {2, 6}",
        "P = {{1, 4, 5}, {2, 6}}.",
        r"$\{1,4,5\}$ or $\{2,6\}$",
        r"\{1,4,5\}; \{2,6\}",
    ],
)
def test_sets_as_a_textbook_prints_them(text):
    assert rc.from_paths(text, p=0.9).structure.sets == (("1", "4", "5"), ("2", "6"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("{1, 4}, {2, 5", "column 9: this set is never closed"),
        ("{1}, 2, 5}", 'column 6: "2" stands outside'),
        ("", "no sets"),
        ('{1, "a b}', "column 5: this quotation mark is never closed"),
        ("1 2\n3 4}", 'line 2, column 4: "}" closes no set'),
    ],
)
def test_broken_sets_name_the_place(text, message):
    with pytest.raises(rc.InvalidSystemError, match=message):
        rc.from_cuts(text, p=0.9)


@given(
    st.lists(
        st.lists(st.text(min_size=1, max_size=4).filter(str.strip), max_size=3),
        min_size=1,
        max_size=3,
    )
)
def test_sets_read_back_from_their_text(sets):
    paths = rc.Paths(sets)
    assert rc.from_paths(paths.text, p=0.9).structure == paths


@st.composite
def mutated(draw, original):
    for _ in range(draw(st.integers(1, 4))):
        at, length = (
            draw(st.integers(0, len(original))),
            draw(st.sampled_from([0, 0, 1, 3, 12, 200])),
        )
        splinter = draw(st.sampled_from(["", *SPLINTERS]))
        original = (
            original[:at]
            + (splinter.encode() if isinstance(original, bytes) else splinter)
            + original[at + length :]
        )
    return original


FILES = {
    "system": FORMAT_1,
    "table": tables.CLEAN,
    "no header": tables.BODY.replace(",", " "),
    "edge list": tables.SAME["networkx's edge list"],
    "utf-16": tables.SAME["utf-16"],
    "workbook": tables.SAME["a workbook"],
    "gml": graphs.GML,
    "yed": graphs.YED,
    "gexf": graphs.GEXF,
    "graphml": rc.dumps(rc.load_sample("cooling_water"), "graphml"),
    "units and totals": rows.UNITS_AND_TOTALS,
    "counts": rows.COUNTED,
    "matrix": matrices.LABELLED,
    "bare matrix": matrices.RING,
    "times": "from,to,MTBF (years),repair rate (1/h),parallel,oneway,in_service\n"
    "a,b,1.5,0.25,2,yes,1\nb,c,10,2,1,no,0\nc,a,3 d,1e-2,1,-1,on",
    "dot": dot.EVERYTHING,
    "pajek": others.PAJEK,
    "sndlib": others.SNDLIB,
    "sndlib xml": others.SNDLIB_XML,
    "open-psa": trees.PLANT,
    "open-psa laws": trees.LAWS,
    "our own open-psa": rc.dumps(trees.WITH_EXTRAS, "xml"),
    "cytoscape": json.dumps(others.CYTOSCAPE),
    "node-link": '{"nodes": [{"id": 1, "pos": [0, 1]}, {"id": 2}], '
    '"links": [{"source": 1, "target": 2}]}',
}


def check_is_a_system_or_a_refusal(content, **options):
    try:
        system = rc.preview(content, p=0.9, **options).complete(has_default=True)
    except rc.InvalidSystemError:
        return
    assert rc.loads(rc.dumps(system)) == system


@pytest.mark.parametrize("name", FILES)
@settings(max_examples=300)
@given(data=st.data())
def test_a_damaged_file_is_a_system_or_a_refusal(name, data):
    check_is_a_system_or_a_refusal(data.draw(mutated(FILES[name])))


@pytest.mark.parametrize("name", [name for name in FILES if "open-psa" in name])
@settings(max_examples=60)
@given(random=st.randoms(use_true_random=True))
def test_a_tree_that_is_sound_xml_but_muddled_is_a_system_or_a_refusal(name, random):
    root = ElementTree.fromstring(FILES[name])
    for _ in range(random.randint(1, 3)):
        one, other = random.choices(list(root.iter())[1:], k=2)
        match random.randrange(5):
            case 0:
                one.tag = other.tag
            case 1:
                one.attrib |= other.attrib
            case 2:
                one.append(deepcopy(other))
            case 3:
                del one[:1]
            case 4:
                value = random.choice(["", "0", "-1", "1e308", "5e-324", "[]", '{"inputs": 1}'])
                one.set(random.choice([*one.attrib, "unit"]), value)
    for top in (None, "top", "pumps", "both"):
        check_is_a_system_or_a_refusal(ElementTree.tostring(root), top=top)


@settings(max_examples=300)
@given(mutated(nodes.NODES))
def test_a_damaged_node_table_is_a_system_or_a_refusal(content):
    check_is_a_system_or_a_refusal(nodes.EDGES, nodes=content)


@pytest.mark.parametrize("part", ["workbook", "styles", "sharedStrings", "worksheets/sheet1"])
@settings(max_examples=150)
@given(data=st.data())
def test_a_workbook_that_is_damaged_inside_is_a_system_or_a_refusal(part, data):
    damaged = books.rewritten(books.DRESSED, f"xl/{part}.xml", lambda old: data.draw(mutated(old)))
    check_is_a_system_or_a_refusal(damaged)


@pytest.mark.parametrize(
    ("read", "text"),
    [
        (rc.from_formula, 'series(a, at_least(2, b, "c d", parallel(e, 1)))'),
        (rc.from_paths, '{1, 4}, {"c d", 5}'),
    ],
)
@settings(max_examples=400)
@given(data=st.data())
def test_damaged_text_is_a_system_or_a_refusal(read, text, data):
    try:
        system = read(data.draw(mutated(text)), p=0.9)
    except rc.InvalidSystemError:
        return
    assert 0 <= rc.reliability(system) <= 1


@pytest.mark.parametrize("text", ['"a; (b)" "pump 2"\nc', '"a; (b)"\tpump 2\nc'])
def test_lines_of_sets_keep_quoted_names_and_pasted_cells_whole(text):
    assert rc.from_paths(text, p=0.9).structure.sets == (("a; (b)", "pump 2"), ("c",))
