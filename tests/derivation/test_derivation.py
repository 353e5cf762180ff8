import math
import re
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reliacore as rc
from reliacore.derivation.expansion import multilinear_terms
from tests import reference
from tests.enumeration import Enumeration
from tests.systems import MODERATE_PROBABILITY, close, grid, k_out_of_n, systems

SIX_BLOCKS, DODECAHEDRON = rc.load_sample("six_blocks"), rc.load_sample("dodecahedron")


class Chance(float):
    """A number for which | is the coproduct, so that a typeset formula can be evaluated."""

    def __or__(self, other):
        return Chance(1 - (1 - self) * (1 - other))

    def __mul__(self, other):
        return Chance(float(self) * other)

    def __add__(self, other):
        return Chance(float(self) + other)

    __ror__, __rmul__, __radd__ = __or__, __mul__, __add__


def evaluate(typeset, p, known=None):
    """The value of an equation's right side, for one-letter names."""
    text = re.sub(r"\\(begin|end){aligned}|\\\\|&|{}|\\,", " ", typeset.latex).split(" = ", 1)[1]
    for name, value in (known or {}).items():
        text = text.replace(name, f"C({value:.17f})")
    text = re.sub(r"[pX]_{(\w)}", lambda name: f"C({p[name[1]]:.17f})", text)
    text = text.replace("[", "(").replace("]", ")").replace(r"\amalg", "|")
    return eval(re.sub(r"(?<=[\d)])\s*(?=[C(])", "*", text).strip(), {"C": Chance})


@given(systems(), st.data())
def test_every_form_of_the_structure_function_gives_the_structure(system, data):
    truth = Enumeration(system)
    state = data.draw(st.sampled_from(sorted(truth.works, key=sorted)))
    for form in ("paths", "cuts", "expanded"):
        typeset = rc.structure_function(system, form)
        if not typeset.note:
            assert (
                evaluate(typeset, {name: name in state for name in truth.names})
                == truth.works[state]
            )


@given(systems())
def test_polynomials_fractions_and_critical_sets_agree_with_enumeration(system):
    truth, third = Enumeration(system), Fraction(1, 3)
    assert rc.reliability_fraction(system) == truth.h()
    coefficients = rc.reliability_polynomial(system).coefficients
    assert sum(c * third**k for k, c in enumerate(coefficients)) == truth.h(
        dict.fromkeys(truth.p, third)
    )
    found = rc.critical_path_sets(system, "a")
    expected = {s for s, works in truth.works.items() if works and not truth.works[s - {"a"}]}
    assert (set(map(frozenset, found.sets)), found.count) == (expected, len(expected))
    assert found.birnbaum == truth.birnbaum("a")
    if not found.formula.note:
        p = {name: float(value) for name, value in truth.p.items()}
        assert evaluate(found.formula, p) == pytest.approx(float(found.birnbaum), abs=1e-12)


def test_the_dodecahedrons_path_sets_by_size():
    counts = rc.reliability_polynomial(DODECAHEDRON).counts
    assert list(counts) == list(map(int, reference.DODECAHEDRON_PATH_SETS_BY_SIZE))


def test_coefficients_beyond_a_machine_word_are_exact():
    counts = rc.reliability_polynomial(k_out_of_n(60, 150, p=0.5)).counts
    assert list(counts) == [math.comb(150, k) * (k >= 60) for k in range(151)]


def test_component_3_of_six_blocks_has_seven_critical_path_sets():
    found = rc.critical_path_sets(SIX_BLOCKS, "3")
    assert (len(found.sets), found.structural) == (7, Fraction(7, 32))


@pytest.mark.parametrize("system", [DODECAHEDRON, grid(7)])
def test_long_formulas_are_cut_short_with_a_note(system):
    assert multilinear_terms(system) is None
    formulas = [rc.structure_function(system, form) for form in ("paths", "cuts", "expanded")]
    for each in [*formulas, rc.critical_path_sets(system, next(iter(system.components))).formula]:
        assert each.note.startswith("Cut short")
        assert len(each.latex) < 5000


def test_a_term_too_long_to_show_is_said_to_be():
    system = rc.from_paths([[f"part {at}" for at in range(200)]], p=0.9)
    assert "is too long to write out" in rc.structure_function(system, "paths").note


def test_names_cannot_break_out_of_a_formula():
    latex = rc.structure_function(rc.from_paths([["}\\href{x} $$\n%"]], p=0.9)).latex
    assert latex.endswith(r"X_{\text{\}\textbackslash{}href\{x\} \$\$ \%}}")


def test_six_blocks_is_solved_by_one_pivot_on_3_and_by_no_other():
    start = rc.factoring(SIX_BLOCKS)
    assert [name for name, further in start.pivots.items() if further == 0] == ["3"]
    assert [each.latex for each in start.equations({(): "3"})] == [
        r"h(\mathbf{p}) = p_{3} \,h(1_{3}) + (1 - p_{3}) \,h(0_{3})",
        r"h(1_{3}) = (p_{1} \amalg p_{2}) \,(p_{5} \amalg p_{6})",
        r"h(0_{3}) = (p_{1} \,p_{4} \,p_{5}) \amalg (p_{2} \,p_{6})",
    ]


def test_component_2_of_five_is_seen_to_be_in_series():
    start = rc.factoring(rc.load_sample("five_components"))
    assert (start.reductions, start.suggested) == (("2 is in series with the rest.",), "1")


@settings(max_examples=200)
@given(systems(MODERATE_PROBABILITY), st.randoms(use_true_random=False))
def test_any_choice_of_pivots_gives_h_and_each_drawn_subsystem_is_right(system, random):
    pivots, subsystems = {}, []

    def explore(subsystem, turns):
        subsystems.append(subsystem)
        if not subsystem.is_solved:
            pivots[turns] = random.choice(list(subsystem.pivots))
            for side, works in zip(subsystem.split(pivots[turns]), (True, False), strict=True):
                explore(side, (*turns, works))

    start = rc.factoring(system)
    explore(start, ())
    p, known = {name: each.p for name, each in system.components.items()}, {}
    for equation, subsystem in reversed(
        list(zip(start.equations(pivots), subsystems, strict=True))
    ):
        name = equation.latex.removeprefix(r"\begin{aligned} ").split(" = ")[0]
        known[name] = evaluate(equation, p, known)
        assert known[name] == pytest.approx(subsystem.reliability, abs=1e-12)
    assert start.reliability == close(float(Enumeration(system).h()))
