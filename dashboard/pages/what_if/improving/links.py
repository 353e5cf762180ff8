"""The new links that would lower a network's Q most."""

import math
import statistics
from collections.abc import Sequence
from contextlib import nullcontext
from functools import partial
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import reliacore as rc
from dashboard import answers
from dashboard.drawing.layout import positions_for
from dashboard.figures.style import GREEN
from dashboard.pages.what_if.improving import words
from dashboard.session.entries import parse_probability
from dashboard.session.state import kept, workspace
from dashboard.ui import controls, numbers, text, work
from dashboard.widgets.diagram import Mark, diagram

THEORY = r"""
A new link helps only where it crosses every cut that has failed. So the likeliest cuts give a bound
on what each pair of nodes could gain. The pairs are tried in that order, each with a calculation of
its own, until no other can be among the best.

The links are **alternatives**: each $Q$ is that with this link alone. Between two terminals nothing
beats a link straight from one to the other, so the length is limited, in multiples of the median
edge's. A link beside an edge that is there already is a spare, and is not listed here.
"""
_LENGTHS = (1.5, 3, 5, 0)  # In usual edges; 0 for any.


def show(system: rc.System, row: DeltaGenerator) -> None:
    network = system.structure
    assert isinstance(network, rc.Network)
    usual = _usual_length(network)
    with row:
        factor = (
            controls.choice("Length", _LENGTHS, _length_text, "link length", width=290)
            if usual
            else 0
        )
        entry = st.text_input(
            "p of a new link",
            placeholder="p of a new link",
            key="link p",
            label_visibility="collapsed",
            width=170,
            persist_state="session",
        ).strip()
    given = parse_probability(entry, "The p of a new link") if entry else None
    p = rc.Component("link", p=given.get("p"), q=given.get("q")).p if given else None

    def search() -> tuple[Any, bool]:
        with rc.budget(answers.QUICK_NODES) if answers.is_large() else nullcontext():
            found = rc.best_links(system, p=p, max_length=factor * usual or None)
            if found or not factor or not found.is_complete:
                return found, False
            return rc.best_links(system, p=p), True

    with st.container():
        before = answers.current("the answer").outcome
        found, are_longer = work.compute(
            "the best links",
            lambda: kept("links", (system, p, factor), search),
            same_work_as=f"links up to {factor}",
        )
    text.note(*_verdict(found, are_longer))
    picture, listed = st.columns([3, 2])
    tags = _tags(system, len(found))
    with picture:
        marks: dict[str, Mark] = {
            tag: {"colour": GREEN, "weight": 0.35 if rank else 0.75, "rank": rank}
            for rank, tag in enumerate(tags)
        }
        drawn = _with_all(system, network, found, tags)
        height = words.height(17.5)
        diagram(
            "links diagram", drawn, marks, height=height, dim_rest=bool(found), may_switch=False
        )
    with listed:
        for number, (tag, link) in enumerate(zip(tags, found, strict=True), start=1):
            result = words.q_text(link.unreliability, is_exact=link.is_exact)
            if link.is_exact and before.kind == "exact":
                result += f", {words.fall_text(before.q, link.unreliability)}"
            ends = (text.shortened(each, 22) for each in (link.source, link.target))
            sign = " → " if link.system.structure.edges[-1].directed else " – "
            with st.container(horizontal=True, vertical_alignment="center", border=True):
                text.plain(f"{tag}: {sign.join(ends)}\n{result}")
                st.button(f"Add #{number}", on_click=partial(_add, system, link.system))


def _add(old: rc.System, new: rc.System) -> None:
    if (space := workspace()).system == old:  # Not a second click, on a list that is out of date.
        space.change(new)


def _length_text(factor: float) -> str:
    return f"Up to {factor:g} times the usual length" if factor else "Of any length"


def _usual_length(network: rc.Network) -> float:
    """0 unless all nodes have positions."""
    spots = {n.id: (n.x, n.y) for n in network.nodes if n.x is not None and n.y is not None}
    if len(spots) < len(network.nodes):
        return 0.0
    lengths = [math.dist(spots[edge.source], spots[edge.target]) for edge in network.edges]
    return statistics.median([each for each in lengths if each] or [0.0])


def _verdict(found: Any, are_longer: bool) -> tuple[str, text.Tone]:
    if not found:
        found_none = (
            "No new link lowers Q." if found.is_complete else "No link was found to lower Q."
        )
        return f"{found_none} For a link beside an edge that is there, see Spares.", "info"
    own = found[0].component
    what = f"Each Q is that with this link alone, at p = {numbers.probability(own.p, own.q)}."
    what += " No shorter link helps, so these are of any length." * are_longer
    if found.is_complete:
        return (
            f"{what}\n✓ Proved: no other link{'' if are_longer else ' allowed'} does better.",
            "good",
        )
    return f"{what}\nThe best of those tried: there were too many to rule out the rest.", "caution"


def _tags(system: rc.System, count: int) -> list[str]:
    sign = "#"
    while any(name.startswith(sign) for name in system.components):
        sign += "#"
    return [f"{sign}{number}" for number in range(1, count + 1)]


def _with_all(
    system: rc.System, network: rc.Network, found: Sequence[Any], tags: list[str]
) -> rc.System:
    """Only to be drawn. The nodes stay where they would be without the new links."""
    spots = zip(network.nodes, positions_for(network), strict=True)
    edges = [
        rc.Edge(link.source, link.target, tag, link.system.structure.edges[-1].directed)
        for link, tag in zip(found, tags, strict=True)
    ]
    nodes = [rc.Node(node.id, x, y, node.component) for node, (x, y) in spots]
    return system.replace(
        structure=rc.Network(network.terminals, [*network.edges, *edges], nodes),
        components=[*system.components.values(), *(rc.Component(tag, p=1) for tag in tags)],
    )
