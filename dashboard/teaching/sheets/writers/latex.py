"""Papers as one LaTeX file. It is ASCII, and needs only amsmath, geometry and TikZ."""

import re
from collections.abc import Iterable, Iterator, Sequence

from dashboard.teaching.sheets.document import Block, Display, Key, Paper, Table
from dashboard.teaching.sheets.geometry import BOX, DOT, RADIUS
from dashboard.teaching.sheets.picture import Picture
from dashboard.teaching.sheets.writers import unbroken
from dashboard.teaching.sheets.writers.latex_text import literal

_SHORT_NAME = 12
_PREAMBLE = rf"""\documentclass[a4paper]{{article}}
\usepackage[margin=21mm,top=23mm,headsep=5mm]{{geometry}}
\usepackage{{amsmath,tikz}}
\pagestyle{{myheadings}}
\setlength{{\parindent}}{{0pt}}
\setlength{{\parskip}}{{0.5ex}}
\sloppy\setlength{{\emergencystretch}}{{8em}}
\raggedbottom
\renewcommand{{\arraystretch}}{{1.2}}
\renewcommand{{\labelenumi}}{{\textbf{{(\alph{{enumi}})}}}}
\newcommand{{\formula}}[1]{{%
  {{\par\raggedright\advance\leftskip 3.5em\noindent\hspace{{-1.5em}}$#1$\par}}}}
\newcommand{{\solution}}{{\par\nopagebreak\textbf{{Solution.}} }}
\tikzset{{
  shape base/.style={{draw, fill=white, inner sep=0pt, font=\small}},
  box/.style={{shape base, minimum width={2 * BOX.real}mm, minimum height={2 * BOX.imag}mm}},
  ring/.style={{shape base, circle, minimum size={2 * RADIUS}mm}},
  dot/.style={{shape base, circle, fill=black, minimum size={2 * DOT}mm}}}}
\begin{{document}}"""


def as_latex(papers: Sequence[Paper]) -> str:
    lines = (line for paper in papers for line in _paper(paper))
    return "\n".join([_PREAMBLE, *lines, r"\end{document}", ""])


def _paper(paper: Paper) -> Iterator[str]:
    yield rf"\clearpage\setcounter{{page}}{{1}}\markright{{{paper.label}}}\thispagestyle{{empty}}"
    yield rf"{{\Large\bfseries {paper.title}}}\hfill {paper.label}\par\smallskip\hrule\medskip"
    yield _blocks([paper.preface])
    for at, problem in enumerate(paper.problems, start=1):
        # A drawing stays on the page of the words that explain it.
        yield r"\par\bigskip\begin{minipage}{\linewidth}\setlength{\parskip}{0.5ex}"
        yield rf"\subsection*{{Problem {at}. {problem.title}}}"
        yield _blocks(problem.setting)
        yield r"\end{minipage}\begin{enumerate}"
        for part in problem.parts:
            if part.answer:
                yield rf"\item {{\slshape {_blocks(part.question)}\par}}"
                yield rf"\solution {_blocks(part.answer)}"
            else:
                yield rf"\item {_blocks(part.question)}"
        yield r"\end{enumerate}"


def _blocks(blocks: Iterable[Block]) -> str:
    """Tables that follow each other stand side by side."""
    joined = "\n\n".join(map(_block, blocks))
    return joined.replace(
        "\\end{center}\n\n\\begin{center}\\begin{tabular}", r"\qquad\begin{tabular}"
    )


def _math(latex: str) -> str:
    return re.sub(r"\) ?\(", r")\\allowbreak(", unbroken(latex))


def _block(block: Block) -> str:
    if isinstance(block, str):
        pieces = enumerate(block.split("$"))
        return "".join(f"${_math(each)}$" if at % 2 else _prose(each) for at, each in pieces)
    if isinstance(block, Display):
        return rf"\formula{{{_math(block.latex)}}}"
    if isinstance(block, Table):
        return _table(block)
    if isinstance(block, Key):
        names = (  # A long name may have no space at which to end a line.
            f"${symbol}$:~" + literal(name, between=r"\penalty9000{}" * (len(name) > _SHORT_NAME))
            for symbol, name in block.names
        )
        return r"{\raggedright\small " + ";\\quad\n".join(names) + r"\par}"
    return "\n".join(_picture(block))


def _prose(words: str) -> str:
    """Our own words need no guard against ligatures, and stay easy to edit."""
    return re.sub(r"[^\w ,.:;()'?=+/-]|[^ -~]|_", lambda sign: literal(sign[0]), words)


def _table(table: Table) -> str:
    head, *rows = (" & ".join(f"${_math(cell)}$" for cell in row) + r" \\" for row in table.rows)
    columns = len(table.rows[0])
    size = r"\small\setlength{\tabcolsep}{3pt}" * (columns > 11)
    start = rf"\begin{{center}}{size}\begin{{tabular}}[t]{{c|{'c' * (columns - 1)}}}"
    return "\n".join([start, head + r"\hline", *rows, r"\end{tabular}\end{center}"])


def _picture(picture: Picture) -> Iterator[str]:
    def point(at: complex) -> str:
        return f"({at.real},{at.imag})"

    yield r"\begin{center}\begin{tikzpicture}[x=1mm, y=-1mm, semithick]"
    for line in picture.lines:
        yield rf"\draw {' -- '.join(map(point, line))};"
    for head in picture.arrowheads:
        yield rf"\fill {' -- '.join(map(point, head))} -- cycle;"
    for kind, at, label in picture.shapes:
        style = kind.replace("circle", "ring")
        yield rf"\node[{style}] at {point(at)} {{{f'${label}$' if label else ''}}};"
    yield r"\end{tikzpicture}\end{center}"
