"""Sheets as LaTeX that compiles, and as HTML."""

import os
import re
import shutil
import subprocess

import pytest
from hypothesis import given
from hypothesis import strategies as st

import reliacore as rc
from dashboard.teaching.sheets import sheets
from dashboard.teaching.sheets.document import exercises_of, solutions_of
from dashboard.teaching.sheets.writers import latex_text
from dashboard.teaching.sheets.writers.html_math import formula
from dashboard.teaching.sheets.writers.latex import as_latex

HOSTILE = [
    r"\input{secret}",
    r"^^5cinput secret \end{document}",
    "50% #1 a_b $x$ }{ ~ &",
    "水泵 🚰 насос",
    "[x]*\n\n-- !` ?` '' <|> \"",
    "Kjøl Łódź ß ǘ αΩ\x00\ud800",
    "W" * 300,
    "</dd><img src=x><script>",
]


def named(names):
    paths = [names[at : at + 2] for at in range(0, len(names), 2)]
    edges = [
        edge
        for at, (first, last) in enumerate(paths)
        for edge in (rc.Edge(names[0], str(at), first), rc.Edge(str(at), names[1], last))
    ]
    components = [rc.Component(name, p=0.9) for name in names]
    return rc.System(rc.Network(names[:2], edges), components, name=names[0])


@pytest.fixture
def compiled(tmp_path):
    """Compiles with no way to make a missing font, and returns the log."""
    if not shutil.which("pdflatex"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("pdflatex is not installed")

    def run(latex):
        (tmp_path / "secret.tex").write_text(r"\errmessage{A name was run}")
        (tmp_path / "sheet.tex").write_text(latex, encoding="ascii")
        options = "-interaction=nonstopmode -halt-on-error -no-shell-escape -no-mktex=pk"
        done = subprocess.run(
            ["pdflatex", *options.split(), "sheet.tex"], cwd=tmp_path, capture_output=True
        )
        log = (tmp_path / "sheet.log").read_text(encoding="latin-1")
        assert done.returncode == 0, log[-1500:]
        assert not re.findall(r"Overfull.*|Missing character.*|.*Warning.*|\S+pk>", log)
        return log

    return run


def pages(log):
    return int(re.search(r"\((\d+) pages?", log)[1])


@pytest.mark.slow
def test_each_variant_compiles_to_one_leaf_and_its_solutions_compile(compiled):
    made = [sheet for level in rc.Exercise.LEVELS for sheet in sheets(3, level, 2)]
    assert pages(compiled(as_latex([*map(exercises_of, made)]))) == 2 * len(made)
    assert pages(compiled(as_latex([*map(solutions_of, made)]))) >= 3 * len(made)


@pytest.mark.slow
def test_sheets_on_every_kind_of_system_compile(compiled):
    groups = "parallel(1, 2, 3), parallel(4, 5, 6), parallel(7, 8)"
    kinds = [
        *map(rc.load_sample, ["five_components", "cooling_water", "common_cause", "parallel"]),
        rc.from_cuts([range(1, 7), range(7, 10), [10], [11]], q=1e-4),
        rc.from_formula(f"series({groups}, 9, 10, 11)", p=0.1234),
    ]
    assert pages(compiled(as_latex([solutions_of(sheets(1, "hard", 1, s)[0]) for s in kinds]))) > 12


@pytest.mark.slow
def test_hostile_and_foreign_names_stay_text(compiled):
    latex = as_latex([solutions_of(sheets(1, "easy", 1, named(HOSTILE))[0])])
    assert "secret.tex" not in compiled(latex)
    assert latex.count(r"\end{document}") == 1 and "[U+6C34]" in latex


@pytest.mark.slow
def test_every_character_that_is_said_to_be_set_is_set(compiled):
    letters = [each for each in map(chr, range(0x2300)) if latex_text.can_be_set(each)]
    assert {"ø", "é", "ő", "α", "\\", "→"} <= set(letters) and not latex_text.can_be_set("ж")
    body = latex_text.literal("".join(letters), between=" ")
    compiled(rf"\documentclass{{article}}\begin{{document}}\raggedright {body}\end{{document}}")


@given(st.text())
def test_no_text_becomes_a_command_of_its_own(words):
    latex = latex_text.literal(words)
    assert latex.isascii() and latex.isprintable()
    own = set(re.findall(r"\\[A-Za-z]+", " ".join(latex_text._SIGNS.values())))
    own |= {rf"\{name}" for name in ("small", *"uvrHcij")}
    assert set(re.findall(r"\\[A-Za-z]+", latex)) <= own
    assert latex.count("{") == latex.count("}") and not re.search(r"(?<!\\)[%#&_]|\^\^", latex)


def test_formulas_become_plain_html():
    assert formula(r"p_{12}^{1 - \alpha} \le \frac{1}{2}") == (
        "<i>p</i><sub>12</sub><sup>1−<i>α</i></sup> ≤\u00a01/2"
    )
    assert formula(r"\begin{aligned} & \{1,\ 2\} \\ &\quad <\end{aligned}") == "{1,\u00a02}&lt;"
    with pytest.raises(ValueError, match="sqrt"):
        formula(r"\sqrt{2}")
