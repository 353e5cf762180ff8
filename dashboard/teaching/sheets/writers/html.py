"""Papers as one HTML file for printing, with no script and no request."""

import re
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from pathlib import Path

from dashboard.teaching.sheets.document import Block, Display, Key, Paper, Table
from dashboard.teaching.sheets.geometry import BOX, DOT, RADIUS
from dashboard.teaching.sheets.picture import Picture
from dashboard.teaching.sheets.writers.html_math import formula

_PAGE = """<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<link rel="icon" href="data:,">
<style>
{style}</style>
</head>
<body>
<main>
{body}
</main>
</body>
</html>
"""
_FOOTER = '@page paper{} {{ @bottom-center {{ content: "{}"; font: 9pt serif; }} }}\n'


def as_html(papers: Sequence[Paper]) -> str:
    style = Path(__file__).with_name("sheet.css").read_text(encoding="utf-8")
    style += "".join(_FOOTER.format(at, paper.label) for at, paper in enumerate(papers))
    body = "\n".join(line for at, paper in enumerate(papers) for line in _paper(paper, at))
    page = _PAGE.format(title=papers[0].title, style=style, body=body)
    return page.encode(errors="replace").decode()  # Half of a surrogate pair cannot be saved.


def _paper(paper: Paper, number: int) -> Iterator[str]:
    yield f'<article style="page: paper{number}">'
    yield f"<h1>{paper.title} <small>{paper.label}</small></h1>"
    yield _blocks([paper.preface])
    for at, problem in enumerate(paper.problems, start=1):
        yield f'<div class="setting"><h2>Problem {at}. {problem.title}</h2>'
        yield f"{_blocks(problem.setting)}</div><ol>"
        for part in problem.parts:
            yield f'<li><div class="question">{_blocks(part.question)}</div>'
            if part.answer:
                yield f'<div class="answer">{_blocks(part.answer)}</div>'
            yield "</li>"
        yield "</ol>"
    yield "</article>"


def _blocks(blocks: Iterable[Block]) -> str:
    return "\n".join(map(_block, blocks))


def _block(block: Block) -> str:
    if isinstance(block, str):
        pieces = enumerate(block.split("$"))
        inline = (
            f"<span>{formula(each)}</span>" if at % 2 else escape(each) for at, each in pieces
        )
        return f"<p>{''.join(inline)}</p>"
    if isinstance(block, Display):
        return f'<p class="formula">{formula(block.latex)}</p>'
    if isinstance(block, Table):
        rows = (
            "".join(f"<td>{formula(c)}</td>" if at else f"<th>{formula(c)}</th>" for c in row)
            for at, row in enumerate(block.rows)
        )
        return f"<table><tr>{'</tr><tr>'.join(rows)}</tr></table>"
    if isinstance(block, Key):
        names = (f"<dt>{formula(s)}</dt><dd>{escape(name)}</dd>" for s, name in block.names)
        return f"<dl><div>{'</div><div>'.join(names)}</div></dl>"
    return "".join(_picture(block))


def _picture(picture: Picture) -> Iterator[str]:
    width, height = picture.size.real, picture.size.imag
    yield f'<svg viewBox="0 0 {width} {height}" width="{width}mm" role="img" '
    yield 'aria-label="The drawing of the system">'
    for tag, figures in (("polyline", picture.lines), ("polygon", picture.arrowheads)):
        for points in figures:
            yield f'<{tag} points="{" ".join(f"{at.real},{at.imag}" for at in points)}"/>'
    for kind, at, label in picture.shapes:
        yield f'<g transform="translate({at.real} {at.imag})" class="{kind}">'
        if kind == "box":
            size = f'width="{2 * BOX.real}" height="{2 * BOX.imag}"'
            yield f'<rect x="{-BOX.real}" y="{-BOX.imag}" {size}/>'
        else:
            yield f'<circle r="{DOT if kind == "dot" else RADIUS}"/>'
        words = re.sub("<(/?)i>", r"<\1tspan>", formula(label)).replace("</sub>", "</tspan>")
        words = words.replace("<sub>", '<tspan class="index" dy="0.8">')
        yield f"<text>{words}</text></g>"
    yield "</svg>"
