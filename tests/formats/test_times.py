"""Failure rates, repair times and mission times in other programs' files."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reliacore as rc
from tests.formats.reading import notes_of
from tests.formats.test_round_trips_and_mutations import awkward_networks
from tests.formats.workbook.test_workbooks import book_of, sheets_in
from tests.systems import close


def read(content, **options):
    return rc.preview(content, ["s", "t"], **options).complete(has_default=False)


def times_of(system):
    return [
        (each.lifetime and each.lifetime.mean, each.mttr or each.mission_time)
        for each in system.components.values()
    ]


@pytest.mark.parametrize(
    ("titles", "values", "unit", "times", "basis"),
    [
        ("MTBF,MTTR", "990,10", None, (990, 10), "repair"),
        ("MTBF (cycles),MTTR (cycles)", "990,10", None, (990, 10), "repair"),
        ("MTTF (years),MTTR (h)", "2,8", "hour", (17_520, 8), "repair"),
        ("MTBF,MTTR", "3 weeks,2 days", "day", (21, 2), "repair"),
        ("λ (FIT),μ (1/min)", "1000,0.5", "minute", (6e7, 2), "repair"),
        ("λ (1/d),μ (per 1000 h)", "0.5,100", "hour", (48, 10), "repair"),
        ("failure rate,mission time", "0.001,100", None, (1000, 100), "mission"),
        ("failure rate (1/year),Mission time (months)", "2,3", "month", (6, 3), "mission"),
        ("failure rate (1e-6/h),mission (h)", "2,24", "hour", (500_000, 24), "mission"),
        ("failure rate (10^-6/h),MTTR (h)", "2,8", "hour", (500_000, 8), "repair"),
        ("failure rate (%/1000h),MTTR (h)", "2,8", "hour", (50_000, 8), "repair"),
        ("MTTF_h,mission_time_days", "240,2", "day", (10, 2), "mission"),
        ("MTBF,MTTR,mission time", "990,10,5", None, (990, 10), "repair"),
        ("MTBF,MTTR,mission time", "990,,5", None, (990, 5), "mission"),
    ],
)
def test_a_table_s_times_and_unit_are_kept(titles, values, unit, times, basis):
    content = f"from,to,{titles}\ns,t,{values}"
    system, (mean, time) = read(content), times
    q = time / (mean + time) if basis == "repair" else 1 - math.exp(-time / mean)
    assert (system.time_unit, times_of(system)[0]) == (unit, close(times))
    assert (system.components["s-t"].basis, rc.unreliability(system)) == (basis, close(q))
    assert "assumed to be exponential" in notes_of(content)


@pytest.mark.parametrize(
    "content",
    [
        'graph { s -- t [mtbf="10 days", mttr="6 h"] }',
        '{"nodes": [{"id": "s"}, {"id": "t"}], '
        '"links": [{"source": "s", "target": "t", "MTBF (d)": 10, "MTTR (h)": 6}]}',
        book_of(Lines=[["from", "to", "MTBF (days)", "MTTR (hours)"], ["s", "t", 10, 6]]),
    ],
    ids=["dot", "json", "workbook"],
)
def test_so_are_those_of_graphs_and_workbooks(content):
    found = rc.availability(read(content))
    assert (found.mean_up_time, found.downtime_per_year) == close((240, 8760 * 6 / 246))


def test_the_column_of_the_mission_time_can_be_chosen():
    system = read("from,to,λ,T\ns,t,0.5,4", columns={"mission_time": "T"})
    assert rc.reliability(system) == close(math.exp(-2))


def test_rows_and_nodes_are_brought_to_one_unit():
    edges = "from,to,MTBF,MTTR\ns,a,10 d,6 h\na,t,1 year,2 days\ns,t,100 h,1 h"
    system = read(edges, nodes="id,failure rate (1/week),mission time (min)\na,0.5,90")
    assert system.time_unit == "hour"
    assert times_of(system) == [close(t) for t in [(240, 6), (8760, 48), (100, 1), (336, 1.5)]]


def test_a_unit_is_not_lent_to_times_that_have_none():
    edges, nodes = "from,to,MTBF,MTTR\ns,t,9,1", "id,MTBF (h),MTTR (h)\ns,3,1"
    system = read(edges, nodes=nodes)
    assert (times_of(system), rc.reliability(system)) == ([(None, None), (3, 1)], close(0.675))
    assert 'Only a probability is kept from the times of "s-t"' in notes_of(edges, nodes=nodes)


def test_a_given_p_stays_and_is_not_refused_for_its_times():
    content = "from,to,p,MTBF,MTTR\ns,a,0.5,9,1\na,t,0.5,-9,1"
    system = read(content)
    assert (times_of(system), rc.reliability(system)) == ([(9, 1), (None, None)], 0.25)
    assert "left out where faulty. Row 3: MTBF must be a number from 0 up" in notes_of(content)


@pytest.mark.parametrize(
    ("titles", "values", "q"),
    [
        ("λ,MTTR", "0,4", 0),
        ("MTBF,MTTR", "0,4", 1),
        ("λ,μ", "1,0", 1),
        ("λ,mission time", "1,0", 0),
    ],
)
def test_a_time_or_rate_of_0_gives_a_certain_component(titles, values, q):
    system = read(f"from,to,{titles}\ns,t,{values}")
    assert (times_of(system), rc.unreliability(system)) == ([(None, None)], q)


@pytest.mark.parametrize(
    ("titles", "values", "message"),
    [
        ("failure rate,mission time", "-0.1,5", 'Row 2: failure rate must be .* not "-0.1"'),
        ("failure rate,mission time", "0.1,-5", 'Row 2: mission time must be .* not "-5"'),
        ("failure rate,mission time", "0.1,", "Row 2: mission time must be"),
        ("failure rate,mission time", ",5", "gives no reliability"),
        ("failure rate (1/h),mission time", "0.1,5", "cannot be compared"),
        ("mission time", "5", "alone gives no probability"),
        ("lifetime,MTTR", '"{""distribution"": ""exponential"", ""rate"": 1}",0', "above 0"),
    ],
)
def test_faulty_times_are_refused_by_row(titles, values, message):
    with pytest.raises(rc.InvalidSystemError, match=message):
        read(f"from,to,{titles}\ns,t,{values}")


@st.composite
def timed_networks(draw):
    system = draw(awkward_networks())
    amount = st.sampled_from([1.0, 0.125, 1.234, 1e-7, 12345.678, 1 / 3, 1e22])
    components = []
    for each in system.components.values():
        if draw(st.integers(0, 3)):
            law = each.lifetime or rc.Lifetime("exponential", rate=draw(amount))
            time = {draw(st.sampled_from(["mttr", "mission_time"])): draw(amount)}
            each = each.replace(lifetime=law, **time, **draw(st.sampled_from([{}, {"p": None}])))
        components.append(each.replace(label=draw(st.sampled_from(["", "", " a\n<b> "]))))
    unit = draw(st.sampled_from([None, "second", "minute", "hour", "day", "week", "month", "year"]))
    return system.replace(components=components, time_unit=unit)


@settings(max_examples=60)
@given(timed_networks())
def test_graphml_holds_times_labels_and_the_unit(system):
    assert rc.loads(rc.dumps(system, "graphml")) == system


@pytest.mark.parametrize("format", ["csv", "xlsx"])
@settings(max_examples=25)
@given(system=timed_networks())
def test_a_table_holds_them_or_names_the_loss(format, system):
    network = system.structure
    if format == "csv":
        network = rc.Network(
            network.terminals, network.edges, [rc.Node(n.id) for n in network.nodes]
        )
    system = system.replace(structure=network, common_causes={})
    again, losses = rc.loads(rc.dumps(system, format)), " ".join(rc.losses(system, format))
    assert (again.time_unit != system.time_unit) == ("unit of time" in losses)
    words = {
        "lifetime": "lifetimes",
        "mttr": "repair",
        "mission_time": "mission",
        "label": "labels",
    }
    for name, new in again.components.items():
        old = system.components[name]
        assert (new.p, new.q) == close((old.p, old.q))
        assert all(getattr(new, key) == getattr(old, key) or words[key] in losses for key in words)
        if old.lifetime and old.lifetime.distribution == "exponential":
            assert new == old.replace(label="")


def test_the_workbook_of_a_fault_tree():
    system = rc.load_sample("sprinklers")
    sheets = sheets_in(rc.dumps(system, "xlsx"))
    gates = {row[0]: row[1:] for row in sheets["Gates"][1:]}
    assert next(iter(gates)) == "no water" and len(gates) == len(system.structure.gates)
    assert gates["no water"][1] == close(dict(sheets["Summary"])["Q, exact"])
    assert gates["no power"][:3] == ("and", close(0.005), "grid, diesel")
    assert gates["undetected"][:2] == ("at least 2", close(3 * 0.02**2 - 2 * 0.02**3))
    assert sheets["Components"][4] == ("valve", 0.999, 0.001, None, "The valve sticks shut")
    assert sheets["Cuts"][1] == (1, close(0.001), "valve")


def test_the_workbook_of_a_repaired_system():
    sheets = sheets_in(rc.dumps(read("from,to,MTBF (d),MTTR (d)\ns,a,8,2\na,t,4,1"), "xlsx"))
    summary = dict(sheets["Summary"])
    assert summary["Mean up time (day)"] == close(1 / (1 / 8 + 1 / 4))
    assert summary["Downtime in a year (day)"] == close(365 * 0.36)
    assert [row[1] for row in sheets["Outages"][1:]] == close([1 / 3, 2 / 3])
    assert sheets["Components"][0][4:] == ("lifetime (day)", "MTTR (day)")
