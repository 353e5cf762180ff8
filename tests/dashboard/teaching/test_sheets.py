"""What a sheet prints, read back and held to enumeration."""

import math
import re
from fractions import Fraction
from itertools import combinations, pairwise

import networkx as nx
import pytest
from hypothesis import Phase, assume, given, settings
from hypothesis import strategies as st

import reliacore as rc
from dashboard.teaching.sheets import sheets
from dashboard.teaching.sheets.document import Display, Key, Table, exercises_of, solutions_of
from dashboard.teaching.sheets.picture import Picture, picture_of
from dashboard.teaching.sheets.writers import unbroken
from dashboard.teaching.sheets.writers.html import as_html
from dashboard.teaching.sheets.writers.latex import as_latex
from tests.enumeration import Enumeration, after_causes
from tests.systems import MODERATE_PROBABILITY, complete, k_out_of_n, systems


class Chance(Fraction):
    def __or__(self, other):
        return Chance(1 - (1 - self) * (1 - other))

    __ror__ = __or__


def value_of(latex):
    """Of a formula with numbers only, and otherwise None."""
    code = latex.replace(r"\times", "*").replace(r"\amalg", "|").replace(r"\,", "*")
    code = re.sub(r"\^\{(-?\d+)\}", r"**(\1)", code)
    if not re.fullmatch(r"[\d\s.()*/|+-]+", code):
        return None
    code = re.sub(r"(?<![\w)*])\(", "Chance(", re.sub(r"[\d.]+", r"Chance('\g<0>')", code))
    return float(eval(code, {"Chance": Chance}))


def formulas(blocks):
    for block in blocks:
        if isinstance(block, Display):
            yield unbroken(block.latex)
        elif isinstance(block, str):
            yield from block.split("$")[1::2]


def stated(blocks, left):
    """The figure that ends the last equation for ``left``."""
    found = [each for each in formulas(blocks) if re.match(rf"{re.escape(left)} (=|\\)", each)]
    return value_of(re.split(r"=|\\approx", found[-1])[-1])


def near(expected):
    return pytest.approx(float(expected), rel=6e-5, abs=1e-300)


def sets_in(words):
    return [frozenset(each.split(", ")) for each in re.findall(r"\\\{(.*?)\\\}", words)]


def of_kind(blocks, kind):
    return [block for block in blocks if isinstance(block, kind)]


def prose(blocks):
    return " ".join(of_kind(blocks, str))


def as_drawn(picture):
    """The network that a student reads off the paper."""
    ends = {line[at] for line in picture.lines for at in (0, -1)}
    nodes = [shape for shape in picture.shapes if shape.at in ends or shape.kind != "box"]
    names, arrows = {}, {}
    for box in (shape for shape in picture.shapes if shape not in nodes):
        (line,) = (line for line in picture.lines if distance(box.at, line) < 3)
        names[line] = box.label
    for tip, *wings in picture.arrowheads:
        base = sum(wings) / 2
        (line,) = (each for each in picture.lines if distance(base, each) < 0.4)
        arrows[line] = abs(tip - line[-1]) < abs(base - line[-1])
    assert all(arrows.values())
    edges = [rc.Edge(str(e[0]), str(e[-1]), names.get(e), e in arrows) for e in picture.lines]
    circles = sorted((shape.label, str(shape.at)) for shape in nodes if shape.kind == "circle")
    listed = [rc.Node(str(s.at), component=s.label if s.kind == "box" else None) for s in nodes]
    return rc.Network([at for _, at in circles], edges, listed)


def distance(point, line):
    shares = ((a, b, ((point - a) / (b - a)).real) for a, b in pairwise(line) if a != b)
    return min(abs(a + (b - a) * min(max(t, 0), 1) - point) for a, b, t in shares)


def with_printed_chances(problem, structure, causes=None):
    names, chances = of_kind(problem.setting, Table)[0].rows
    components = [
        rc.Component(n, p=value_of(p)) for n, p in zip(names[1:], chances[1:], strict=True)
    ]
    return rc.System(structure, components, common_causes=causes)


def check_structure(problem, system):
    truth, answers = Enumeration(system), [part.answer for part in problem.parts]
    for words in answers[0]:
        expected = truth.paths() if "paths" in words else truth.cuts()
        assert sorted(map(sorted, sets_in(words))) == sorted(map(sorted, expected))
    by_paths, by_cuts = (
        unbroken(each.latex).split("=")[1] for each in of_kind(answers[1], Display)
    )
    members = re.compile(r"X_\{(\w+)\}").findall
    assert {frozenset(members(term)) for term in by_paths.split(r"\amalg")} == truth.paths()
    factors = re.findall(r"\(.*?\)|X_\{\w+\}", by_cuts)
    assert {frozenset(members(each)) for each in factors} == truth.cuts()
    assert (stated(answers[2], "h"), stated(answers[2], "Q")) == (
        near(truth.h()),
        near(1 - truth.h()),
    )
    name = re.search(r"Express \$I_\{(\w+)\}", problem.parts[3].question[0])[1]
    assert stated(answers[3], f"I_{{{name}}}") == near(truth.birnbaum(name))
    for answer in answers[4:5]:
        halves = dict.fromkeys(truth.names, Fraction(1, 2))
        assert stated(answer, f"J_{{{name}}}") == near(truth.birnbaum(name, halves))
        assert all(truth.works[s] and not truth.works[s - {name}] for s in sets_in(prose(answer)))
    for part in problem.parts[5:]:
        gains = {n: truth.h({n: 1}) - truth.h() for n in list(formulas(part.question))[:2]}
        for each, gain in gains.items():
            assert stated(part.answer, f"q_{{{each}}} I_{{{each}}}") == near(gain)
        is_tie = len(set(gains.values())) == 1
        assert ("the same" if is_tie else f"${max(gains, key=gains.get)}$") in part.answer[-1]


def check_dependence(problem, structure, names):
    setting, answers = problem.setting[-1], [part.answer for part in problem.parts]
    fed = list(formulas([setting.split(" share ")[0]]))
    supply, own = stated([setting], "p_{0}"), stated([setting], "p_{i}")
    components = [rc.Component(name, p=own) for name in names]
    bare = Enumeration(rc.System(structure, components))
    system = rc.System(
        structure, [*components, rc.Component("0", p=supply)], common_causes={"0": fed}
    )
    truth = Enumeration(system)

    def mean(members, of):
        return truth.probability(lambda s: of(name in after_causes(system, s) for name in members))

    means = {name: mean([name], all) for name in names}
    a, b = fed[:2]
    assert stated(answers[0], f"E[X_{{{a}}}]") == near(means[a])
    correlation = (mean([a, b], all) - means[a] * means[b]) / (means[a] * (1 - means[a]))
    assert stated(answers[0], rf"\text{{Corr}}(X_{{{a}}}, X_{{{b}}})") == near(correlation)
    h, naive = truth.h(), bare.h(means)
    assert stated(answers[1], "h") == near(h)
    assert stated(answers[2], r"h_{\text{ind}}") == near(naive)
    assert ("too high" if naive > h else "too low" if naive < h else "right") in answers[2][-1]

    paths = {s: math.prod(means[name] for name in s) for s in bare.paths()}
    cuts = {s: 1 - math.prod(1 - means[name] for name in s) for s in bare.cuts()}
    joint = {s: mean(s, all) for s in paths}, {s: mean(s, any) for s in cuts}
    lower = max(paths.values()), math.prod(joint[1].values())
    upper = min(cuts.values()), 1 - math.prod(1 - each for each in joint[0].values())
    assert max(lower) <= h <= min(upper)
    for at, answer in enumerate(answers[3:5]):
        for table, expected in zip(of_kind(answer, Table), [(paths, cuts), joint][at], strict=True):
            printed = {sets_in(members)[0]: value_of(value) for members, value in table.rows[1:]}
            assert printed == {members: near(value) for members, value in expected.items()}
        assert stated(answer, f"L_{{{at + 1}}}") == near(lower[at])
        assert stated(answer, f"U_{{{at + 1}}}") == near(upper[at])
    for answer in answers[4:5]:
        ends = answer[-1].latex.split(r"\le h \le")
        assert [*map(value_of, ends)] == [near(max(lower)), near(min(upper))]
    for part in problem.parts[5:]:
        p = float(re.search(r"p_\{0\} = ([\d.]+)", part.question[0])[1])
        _, hs, correlations = of_kind(part.answer, Table)[0].rows
        for at, alpha in enumerate((0, 0.5, 1), start=1):
            assert value_of(hs[at]) == near(
                p**alpha * bare.h(dict.fromkeys(names, p ** (1 - alpha)))
            )
            assert value_of(correlations[at]) == near((p ** (2 - alpha) - p**2) / (p * (1 - p)))


def check_simulation(problem, system):
    truth, place = Enumeration(system), list(system.components).index
    q = 1 - truth.h()

    def part(start):
        return [each for each in problem.parts if each.question[0].startswith(start)]

    error = Fraction(re.search(r"(\d+)%", problem.parts[0].question[0])[1]) / 100
    if (needed := (1 - q) / (error**2 * q)) > 1:
        assert stated(problem.parts[0].answer, "N") == near(needed)

    cuts = [sorted(cut, key=place) for cut in truth.cuts()]
    cuts = [cut for cut in cuts if len(cut) > 1] or cuts
    fails = {tuple(cut): math.prod(1 - truth.p[name] for name in cut) for cut in cuts}
    cut = min(fails, key=lambda cut: (-fails[cut], [*map(place, cut)]))
    answer, variance = problem.parts[1].answer, 0
    assert sets_in(answer[0]) == [set(cut)] and stated(answer, "Q_{K}") == near(fails[cut])
    for at, (name, row) in enumerate(zip(cut, answer[-1].rows[1:], strict=True)):
        first = truth.probability(lambda s, at=at: s & set(cut[: at + 1]) == {cut[at]})
        rest = 1 - truth.h(dict.fromkeys(cut[:at], 0) | {name: 1})
        expected = first / (1 - fails[cut]), rest, fails[cut] + (1 - fails[cut]) * rest
        assert [row[0], *map(value_of, row[1:])] == [name, *map(near, expected)]
        variance += expected[0] * (expected[2] - q) ** 2
    for each in part("Check"):
        assert stated(each.answer, "E[F]") == near(q)
        check_variance(each.answer, r"\text{Var}(F)", variance, q)

    (strata,) = part("From here on")
    even = Enumeration(system.with_probabilities(p=value_of(next(formulas(strata.question)))))
    given, variance = strata.question[1].rows[1][1:], 0
    rows = of_kind(strata.answer, Table)[0].rows[1:]
    assert len(rows) == len(truth.names) + 1
    for count, row in enumerate(rows):
        weight = even.probability(lambda s, n=count: len(s) == n)
        share = even.probability(lambda s, n=count: len(s) == n and not even.works[s]) / weight
        assert [*map(value_of, row)] == [count, near(weight), near(share)]
        assert given[count] == (row[2] if count < len(rows) - 3 else r"\text{?}")
        variance += weight * share * (1 - share)
    assert stated(strata.answer, "Q") == near(1 - even.h())
    for each in part("Conditional"):
        check_variance(each.answer, "V", variance, 1 - even.h())


def check_variance(answer, left, variance, q):
    assert stated(answer, left) == near(variance) and stated(answer, "Q h") == near(q * (1 - q))
    ratio = re.search(r"is about \$(.*?)\$", answer[-1])
    assert (
        value_of(ratio[1]) == pytest.approx(q * (1 - q) / variance, 6e-3) if variance else not ratio
    )


def check_arithmetic(sheet):
    """Each line of working gives what it says, as far as its rounded figures can."""
    parts = (part for problem in sheet.problems for part in problem.parts)
    chains = [
        [value for side in re.split(r"=|\\approx", each) if (value := value_of(side)) is not None]
        for part in parts
        for each in formulas(of_kind(part.answer, Display))
    ]
    assert sum(len(chain) > 1 for chain in chains) >= 4
    for chain in chains:
        assert chain == pytest.approx(chain[-1:] * len(chain), rel=2e-4, abs=2e-5)


def check(sheet, system):
    first, second, third = sheet.problems
    system = with_printed_chances(first, system.structure, system.common_causes)
    check_structure(first, system)
    used = set(system.structure.names())
    names = [n for n in system.components if n in used or n not in system.common_causes]
    check_dependence(second, system.structure, names)
    check_simulation(third, system)
    check_arithmetic(sheet)


@pytest.mark.parametrize("seed", [1, *(pytest.param(n, marks=pytest.mark.slow) for n in (2, 3, 4))])
@pytest.mark.parametrize("level", rc.Exercise.LEVELS)
def test_the_solutions_are_right_for_the_systems_as_they_are_drawn(level, seed):
    (sheet,) = sheets(seed, level, 1)
    first, second, third = sheet.problems
    networks = [as_drawn(of_kind(each.setting, Picture)[0]) for each in (first, second)]
    system = with_printed_chances(first, networks[0])
    check_structure(first, system)
    check_dependence(second, networks[1], list(networks[1].names()))
    check_simulation(third, system)
    check_arithmetic(sheet)


@pytest.mark.slow
@settings(max_examples=40)
@given(
    systems(MODERATE_PROBABILITY.map(lambda p: {0: 0.0001, 1: 0.9999}.get(p, p))),
    st.integers(0, 99),
)
def test_the_solutions_are_right_for_any_system_of_one_s_own(system, seed):
    bare = Enumeration(system.replace(common_causes={}))
    assume(min(len(set().union(*each.paths())) for each in (bare, Enumeration(system))) > 1)
    (sheet,) = sheets(seed, "hard", 1, system)
    check(sheet, system)
    assert as_html([solutions_of(sheet)]) and as_latex([solutions_of(sheet)])


@pytest.mark.slow
@settings(max_examples=50, phases=[Phase.generate])
@given(systems(kinds=["network"]))
def test_a_drawing_reads_as_the_network_that_it_shows(system):
    # Only a node with several loops may leave no room, and the sheet is then refused.
    loops = [edge.source for edge in system.structure.edges if edge.source == edge.target]
    picture = picture_of(system)
    assume(picture or len(loops) == len(set(loops)))
    drawn = system.replace(structure=as_drawn(picture))
    assert Enumeration(drawn).works == Enumeration(system).works
    assert all(abs(a.at - b.at) > 4 for a, b in combinations(picture.shapes, 2))


def test_other_names_are_numbered_and_the_key_leads_back_to_them():
    system = rc.from_formula('series(2, parallel("pump A", series(1, s)))', p=0.9)
    system = system.with_probabilities(p={"2": 0.6, "pump A": 0.712345, "1": 0.8})
    first, second = sheets(1, "hard", 2, system)
    (key,) = of_kind(first.problems[0].setting, Key)
    assert key.names == [("1", "2"), ("2", "pump A"), ("3", "1"), ("4", "s")]
    assert first.problems[0].setting[-1].rows[1][1:] == ["0.6", "0.7123", "0.8", "0.9"]
    assert second.problems[0].setting[-1] != first.problems[0].setting[-1]
    for sheet in (first, second):
        check(sheet, rc.from_formula("series(1, parallel(2, series(3, 4)))", p=0.5))


def test_reliabilities_of_0_and_1_give_way_to_new_ones():
    system = rc.load_sample("bridge").with_probabilities(p={"1": 0, "2": 1}, q={"3": 1e-9})
    check(sheets(1, "easy", 1, system)[0], system)


def test_variants_differ_and_follow_from_the_seed():
    made = sheets(7, "medium", 4)
    assert made[:2] == sheets(7, "medium", 2) and made[0] != sheets(8, "medium", 1)[0]
    graphs = [
        nx.Graph(
            (edge.source, edge.target) for edge in as_drawn(sheet.problems[0].setting[1]).edges
        )
        for sheet in made
    ]
    assert not any(nx.is_isomorphic(*pair) for pair in combinations(graphs, 2))
    assert [sheet.label[:9] for sheet in made] == [f"Variant {letter}" for letter in "ABCD"]


def test_the_label_matches_a_sheet_to_its_solutions_and_changes_with_the_system():
    bridge = rc.load_sample("bridge")
    (one,), (other,) = (sheets(1, "easy", 1, s) for s in (bridge, bridge.with_probabilities(p=0.8)))
    assert one.label != other.label
    for write in (as_html, as_latex):
        assert one.label in write([exercises_of(one)]) and one.label in write([solutions_of(one)])


@pytest.mark.parametrize("write", [as_html, as_latex])
def test_the_exercises_hold_no_answer_and_no_seed(write):
    (sheet,) = sheets(987654, "hard", 1)
    exercises, solutions = (write([each(sheet)]) for each in (exercises_of, solutions_of))
    emptied = [
        problem._replace(parts=[part._replace(answer=["Secret"]) for part in problem.parts])
        for problem in sheet.problems
    ]
    assert write([exercises_of(type(sheet)("A", "elsewhere", emptied))]) == exercises
    assert "987654" in solutions and "987654" not in exercises
    # Nor does a later question give away an earlier answer.
    asked = [b for problem in sheet.problems for part in problem.parts for b in part.question]
    assert not sets_in(prose(asked)) and not re.search(r"\d\.\d{3}", prose(asked))


@pytest.mark.parametrize(
    ("system", "error", "words"),
    [
        (k_out_of_n(1, 12, p=0.9), rc.TooLargeError, "11 components, and this system has 12"),
        (k_out_of_n(3, 7, p=0.9), rc.TooLargeError, "20 minimal paths, and this system has 35"),
        (rc.from_formula(f"series({'a, b, ' * 12} c)", p=0.9), rc.TooLargeError, "fits a page"),
        (rc.from_formula("parallel(a, a)", p=0.9), rc.InvalidSystemError, "Fewer than two"),
        (rc.System(rc.Paths([]), []), rc.InvalidSystemError, "Fewer than two"),
        (rc.System(rc.Network([], []), []), rc.InvalidSystemError, "network is empty"),
    ],
)
def test_a_system_that_does_not_suit_is_refused_with_the_reason(system, error, words):
    with pytest.raises(error, match=words):
        sheets(1, "easy", 1, system)


def test_a_level_or_a_count_that_does_not_exist_is_refused():
    for level, count, words in (("Easy", 1, "easy, medium"), ("easy", 0, "from 1 to 12")):
        with pytest.raises(rc.InvalidSystemError, match=words):
            sheets(1, level, count, complete(3))
