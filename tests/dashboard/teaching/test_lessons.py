import math
import re
import tomllib
from itertools import product
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import reliacore as rc
from dashboard.session import links
from dashboard.teaching.lessons import quantities
from dashboard.teaching.lessons.card import card_of
from dashboard.teaching.lessons.lesson import Scene
from dashboard.teaching.lessons.reading import lesson_from, shipped, text_of

# Links hold these names and steps, so each must go on opening.
RELEASED = {
    "reliability": 4,
    "paths-and-cuts": 4,
    "factoring": 3,
    "importance": 4,
    "common-cause": 4,
    "bounds": 3,
    "lifetimes": 3,
    "variance-reduction": 4,
    "fishman": 4,
    "error-bars": 5,
    "curve": 2,
    "fault-tree": 5,
    "repair": 4,
}
# A lecturer's file of format 1. It must open for ever, as it stands.
FORMAT_1 = """
format = 1
title = "Mine"
summary = "Two steps."

[[step]]
system = "series(a, parallel(b, c))"
p = { a = 0.5 }
page = "what_if"
measure = "raw"
say = "a has {{p a}}."
ask = "And with a perfect?"
choices = ["{{before h}}", "{{h}}"]
answer = "{{h}}"
explain = "From {{before h}} to {{h}}."
then = { q = { a = 0 } }

[[step]]
page = "paths_and_cuts"
failed = ["b"]
say = "Critical: {{critical}}."
"""
START = 'title = "t"\n[[step]]\nsystem = "bridge"\npage = "what_if"\nsay = "s"\n'
DODECAHEDRON = rc.load_sample("dodecahedron")


def cards(source):
    return [card_of(step, is_revealed=True) for step in lesson_from(source).steps]


def test_released_lessons_keep_their_names_and_steps():
    assert all(len(lesson_from(name).steps) >= steps for name, steps in RELEASED.items())


@pytest.mark.parametrize("name", shipped())
def test_every_shipped_step_fills_in_and_its_answer_is_one_of_its_choices(name):
    for step, card in zip(lesson_from(name).steps, cards(name), strict=True):
        assert len(card.choices) == len(step.choices)
        assert not step.ask or (card.answer in card.choices and card.explain)
        assert not re.search(r"\{\{|\bnan\b|None|unknown", repr(card))
        hidden = card_of(step, is_revealed=False)
        assert not hidden.answer and not hidden.explain


@pytest.mark.parametrize("name", shipped())
def test_no_shipped_text_has_a_decimal_number_of_its_own(name):
    for step in lesson_from(name).steps:
        words = " ".join([step.say, step.ask, step.answer, step.explain, *step.choices])
        assert not re.findall(r"\d\.\d|\de-\d", re.sub(r"\{\{.*?\}\}", "", words))


def test_a_lesson_of_format_1_opens_whole():
    first, second = lesson_from(FORMAT_1).steps
    assert (first.scene.page, first.scene.view, first.would_tell) == (
        "what_if",
        {"measure": "raw"},
        False,
    )
    assert (second.scene.system, second.scene.view) == (first.then.system, {})
    assert [(card.say, card.choices, card.explain) for card in cards(FORMAT_1)] == [
        ("a has 0.5.", ("0.495", "0.99"), "From 0.495 to 0.99."),
        ("Critical: a and c.", (), ""),
    ]


def test_the_guide_s_example_plays_and_the_guide_names_every_quantity():
    guide = (Path(__file__).parents[3] / "docs/lessons.md").read_text(encoding="utf-8")
    example = re.search(r"```toml\n(.*?)```", guide, re.S)[1]
    assert [card.answer for card in cards(example)] == ["4", "0.9801"]
    assert [name for name in quantities.QUANTITIES if not re.search(f"`{name}[` ]", guide)] == []


def test_gaps_agree_with_enumeration():
    p = dict(zip("12345", (0.9, 0.8, 0.7, 0.6, 0.95), strict=True))
    paths = ["14", "25", "135", "234"]

    def h(**given):
        chances = p | {name[1:]: value for name, value in given.items()}
        return sum(
            math.prod(chances[n] if x else 1 - chances[n] for n, x in zip(p, state, strict=True))
            for state in product((0, 1), repeat=5)
            if any(all(state[int(n) - 1] for n in path) for path in paths)
        )

    q_min = 1 - (1 - 0.1 * 0.2) * (1 - 0.4 * 0.05)
    q_max, q = (1 - 0.9 * 0.6) * (1 - 0.8 * 0.95), 1 - h()
    expected = {
        "h": h(),
        "Q": q,
        "q 4": 0.4,
        "h_working 3": h(_3=1),
        "h_failed 3": h(_3=0),
        "birnbaum 5": h(_5=1) - h(_5=0),
        "raw 2": (1 - h(_2=0)) / q,
        "L1": 0.8 * 0.95,
        "U2": 1 - math.prod(1 - math.prod(p[n] for n in path) for path in paths),
        "Q_min": q_min,
        "Q_max": q_max,
        "ratio fishman": q * (1 - q) / ((q_max - q) * (q - q_min)),
    }
    scene = Scene(rc.load_sample("bridge").with_probabilities(p), "what_if", {})
    for gap, value in expected.items():
        shown = quantities.filled("{{" + gap + "}}", scene, scene)
        digits = max(len(shown.lstrip("0.").replace(".", "")), 2)
        assert float(shown) == float(f"{value:.{digits}g}"), gap


def test_what_the_lessons_claim_in_words_is_so():
    bridge, five = rc.load_sample("bridge"), rc.load_sample("five_components")
    cuts = [set(cut) for cut in rc.minimal_cuts(bridge).table(9).components]
    assert {"1", "3", "5"} in cuts and {"1", "2"} in cuts
    assert rc.diagnose(bridge, ["1", "4"]).works and not rc.diagnose(five, ["2"]).works
    assert rc.disjoint_sets(bridge) == ([("1", "4"), ("2", "5")], [("1", "2"), ("4", "5")])
    birnbaum = [rc.importance(five.with_probabilities({"1": p})).birnbaum for p in (0.1, 0.5)]
    assert [each["5"] > each["2"] for each in birnbaum] == [True, False]
    poor_supply = rc.load_sample("common_cause").with_probabilities({"power": 0.5})
    assert rc.dependence(poor_supply).crossings == ()
    for method in ("rvr", "fishman"):
        usual, rare = (DODECAHEDRON.with_probabilities(q=q) for q in (0.1, 1e-6))
        needs = [rc.exact_variance(each, method).samples_needed(0.01) for each in (usual, rare)]
        assert needs[1] <= needs[0]
    ratios = rc.exact_curve(DODECAHEDRON, [0.8 + 0.01 * n for n in range(20)], 0.8)
    assert ratios.ratio_b.argmax() == 19 and (ratios.ratio_a < ratios.ratio_b)[1:].all()
    assert rc.exact_curve(DODECAHEDRON, [0.8], 0.95).ratio_b.item() < 1


def test_the_fault_tree_s_numbers_agree_with_arithmetic_by_hand():
    power = 0.1 * 0.05
    train, both = 1 - (1 - power) * 0.97, power + (1 - power) * 0.03**2
    undetected = 3 * 0.02**2 - 2 * 0.02**3
    q = 1 - (1 - both) * (1 - undetected) * 0.999
    spared = 1 - (1 - 0.1 * 0.05**2) * (1 - 0.03**2) * (1 - undetected) * 0.999
    scene = Scene(rc.load_sample("sprinklers"), "what_if", {"budget": 1.0})
    expected = {"gate train A": train, "gate no pressure": both, "Q": q, "Q_with_spares": spared}
    for gap, value in (expected | {"gate_independent no pressure": train**2}).items():
        shown = quantities.filled("{{" + gap + "}}", scene, scene)
        assert float(shown) == pytest.approx(value, rel=5e-4), gap
    assert [card.answer for card in cards("fault-tree")][2::2] == ["{grid, diesel}", "diesel"]
    assert both > train**2 and rc.diagnose(scene.system, ["pump A", "grid"]).works


def test_the_numbers_on_repair_agree_with_arithmetic_by_hand():
    def by_hand(repair):
        """The hours down and the outages in a year."""
        uplink, server, database = 1000 / 1000.5, 2000 / 2048, 20_000 / (20_000 + repair)
        pair = 1 - (1 - server) ** 2
        up = uplink * pair * database
        return 8760 * (1 - up), 8760 * up * (1e-3 + 5e-5 + 2 * (1 - server) / pair / 2048)

    step = lesson_from("repair").steps[2]
    for scene, repair in ((step.scene, 24), (step.then, 12)):
        words = quantities.filled("{{downtime}} {{outages}}", scene, scene).split()
        assert words[1] == "hours"
        assert (float(words[0]), float(words[2])) == pytest.approx(by_hand(repair), rel=5e-4)
    assert by_hand(12)[1] == pytest.approx(by_hand(24)[1], rel=1e-3)
    assert [card.answer for card in cards("repair")][:2] == ["uplink", "database"]
    week, long_run = rc.availability(step.scene.system).over_time([168, 1e9]).unavailability
    assert 0.98 * long_run < week < long_run


@pytest.mark.slow
def test_rvr_s_error_bar_lies_as_the_lesson_says():
    rare = lesson_from("error-bars").steps[2].scene.system
    q = rc.unreliability(rare)

    def hits(method, samples):
        runs = (rc.estimate(rare, method, samples, seed).interval for seed in range(1, 41))
        return sum(low <= q <= high for low, high in runs)

    assert hits("rvr", 10_000) < 10 and hits("rvr", 1000) < 32 and hits("fishman", 1000) >= 36


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("title = ", "not a TOML file"),
        ('title = "t"\n[[step]\n', "line 2"),
        ("a = " + "[" * 5000, "not a TOML file"),
        ('format = 2\ntitle = "t"', "It has format 2, and this Reliacore reads format 1"),
        ("", "needs a title"),
        ('title = "t"', "1 to 50 steps"),
        ('title = "t"\n[step]\nsay = "s"', r"each under \[\[step\]\]"),
        ('title = "t"\nstep = [1]', "Step 1: It must be a table"),
        ('title = "t"\n[[step]]\nsay = "s"', "must name its system and its page"),
        (START + 'mesure = "raw"', 'Step 1: There is no key "mesure". Did you mean "measure"'),
        (START + "alpha = 0.5", "alpha is a setting of .*, and the page is what_if"),
        (START + "costs = { 1 = -2 }", "costs must be a table of names and numbers above 0"),
        (START + 'ask = "{{gate top}}"', "Only a fault tree has gates"),
        (START + 'measure = "best"', 'no measure setting "best"'),
        (START + "p = 1.5", "Step 1: p: .*1.5"),
        (START + "p = { 9 = 0.5 }", 'Step 1: p: .*"9"'),
        (START + 'failed = ["1"]', "only on the page paths_and_cuts"),
        (START + "p = 0.9\nq = 0.3", "Step 1: p and q: "),
        (START + 'ask = "Is \\theta \\beta?"', "ask has a backslash"),
        (START + '[[step]]\npage = "bounds_and_dependence"\nalpha = 0.33', "in steps of 0.05"),
        (START + '[[step]]\npage = "sensitivity_curve"\npaths = [[1]]', "paths must be text"),
        (START + '[[step]]\npage = "variance_lab"\nsubset = [9]', 'no component "9"'),
        (START + "start = true", "only on a page that simulates"),
        (START + 'explain = "e"', "add ask"),
        (START + 'ask = "a"\nchoices = ["x", "y"]', "needs an answer"),
        (START + 'ask = "a"\nchoices = ["x", "y"]\nanswer = "z"', 'no choice "z"'),
        (START + 'ask = "a"\nchoices = "x"', "choices must be a list"),
        (START + 'ask = "{{hh}}"', r'Step 1: ask: \{\{hh\}\}: There is no quantity "hh"'),
        (START + 'ask = "{{birnbaum}}"', "A component must follow birnbaum"),
        (START + 'ask = "{{birnbaum 7}}"', 'no component "7"'),
        (START + 'ask = "{{h"', "never closed"),
        (START + 'ask = "{{h.__class__}}"', "no quantity"),
        (START + '[[step]]\nsay = "s"\nsystem = "/etc/hostname"', "Step 2: system: .* no sample"),
        (START + '[[step]]\nsay = "s"\nsystem = "http://localhost/x"', "holds no system"),
        (START + '[[step]]\nsay = "s"\nsystem = "series(a"', "Step 2: system: "),
        (START + '[[step]]\nsay = "s"\npage = "variance_lab"\nseed = -1', "seed must be a whole"),
    ],
    ids=lambda value: value[-25:],
)
def test_a_faulty_lesson_names_the_place_and_the_cause(source, message):
    with pytest.raises(rc.InvalidSystemError, match=message):
        lesson_from(source)


def test_a_gap_follows_the_settings_of_its_step():
    failing = (
        'page = "paths_and_cuts"\nfailed = [1, 5]\nthen = { p = 0.5 }\nanswer = "{{critical}}"'
    )
    curve = """page = "sensitivity_curve"
    sampling = "own"
    sampling_point = 0.8
    own_sets = true
    paths = "{1, 4}"
    cuts = "{1, 2}"
    answer = '{{curve_ratio 0.8}}'"""
    lab = 'page = "variance_lab"\nsamples = 1e4\nseed = 2024\n'
    lab += 'answer = "{{setting samples}} {{setting seed}}"'
    source = START + "".join(f'[[step]]\nask = "a"\n{each}\n' for each in (failing, curve, lab))
    q = 1 - (2 * 0.8**2 + 2 * 0.8**3 - 5 * 0.8**4 + 2 * 0.8**5)
    ratio = q * (1 - q) / ((1 - 0.8**2 - q) * (q - 0.2**2))
    assert [card.answer for card in cards(source)[1:]] == [
        "2, 3 and 4",
        f"{ratio:.2g}",
        "10,000 2024",
    ]


def test_an_answer_that_is_none_of_the_choices_is_never_shown_as_one():
    with pytest.raises(rc.InvalidSystemError, match='answer is "4", which is none'):
        cards(START + 'ask = "a"\nchoices = ["2", "3"]\nanswer = "{{paths}}"')


def test_a_system_may_be_a_share_link_and_a_file_may_come_from_notepad():
    own = rc.load_sample("cooling_water").with_probabilities({"intake": 0.5})
    source = START.replace("bridge", links.share_link("http://localhost/what_if", own, {"seed": 2}))
    for encoding in ("utf-8-sig", "utf-16"):
        content = source.replace("\n", "\r\n").encode(encoding)
        assert lesson_from(text_of(content)).steps[0].scene.system == own
    with pytest.raises(rc.InvalidSystemError, match=r"Line 2 .* not UTF-8"):
        text_of("\né".encode("cp1252"))


VALUES = ["1", "-1", "0.5", "nan", "true", '""', '"1"', '"{{h}}"', '"Race"', "[]", "[1, 2]", "[[]]"]
VALUES += ["{}", "{ 1 = 0.5 }", '{ 1 = "x" }', "{ p = 2 }", "{ 1 = [] }", "2020-01-01", '"{"']
KEYS = {key for text in shipped().values() for step in tomllib.loads(text)["step"] for key in step}


@given(
    st.sampled_from(["what_if", "derivation", "variance_lab", "paths_and_cuts"]),
    st.dictionaries(st.sampled_from(sorted(KEYS - {"page"})), st.sampled_from(VALUES), max_size=3),
)
def test_any_value_for_any_key_plays_or_is_refused_in_words(page, values):
    table = {"page": f'"{page}"', "ask": '"a"'} | values
    source = START + "[[step]]\n" + "\n".join(f"{key} = {value}" for key, value in table.items())
    try:
        assert len(cards(source)) == 2
    except rc.InvalidSystemError as error:
        assert error.problem.startswith(("Step 2: ", "The answer is"))
