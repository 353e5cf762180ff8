"""The estimates and the variance ratios of a race, as they come in."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import reliacore as rc
from dashboard.figures import style
from dashboard.figures.style import METHODS, Figure, Trace

History = Mapping[str, Sequence[rc.Estimate]]


class Effort:
    """The horizontal axis: samples, or computing time."""

    def __init__(self, history: History, samples: int | None, seconds: float | None) -> None:
        self._name = "samples" if samples else "seconds"
        self.end = samples or seconds or 1
        starts = [self.of(points)[0] for points in history.values()]
        self.start = min([*starts, self.end / 10]) if samples else self.end / 1e4

    def of(self, points: Sequence[rc.Estimate]) -> list[float]:
        return [getattr(point, self._name) for point in points]

    def axis(self) -> dict[str, Any]:
        ends = [math.log10(self.start) - 0.05, math.log10(self.end) + 0.08]
        return style.axis(self._name, log=True, range=ends, dtick=1)

    def level(self, name: str, value: float, colour: str, dash: str, **more: Any) -> Trace:
        return style.line(name, [self.start / 2, self.end * 2], [value] * 2, colour, dash, **more)


def _faint(last: History, effort: Effort, field: str, name: str) -> list[Trace]:
    traces = []
    for method, points in last.items():
        colour, y = style.faded(METHODS[method].colour, 0.33), [getattr(p, field) for p in points]
        trace = style.line(f"{METHODS[method].name}, last race", effort.of(points), y, colour)
        trace["line"]["width"] = 5
        traces.append(trace | {"showlegend": False, "legendgroup": "last"})
    key = style.line(name, [None], [None], style.faded(style.GREY, 0.45), legendgroup="last")
    key["line"]["width"] = 5
    return [*traces, key] if traces and name else traces


def estimates(history: History, effort: Effort, exact: float | None, last: History) -> Figure:
    traces = _faint(last, effort, "unreliability", "")
    for method, points in history.items():
        look, x = METHODS[method], effort.of(points)
        lows, highs = zip(*(point.interval for point in points), strict=True)
        values, doubts = (
            [p.unreliability for p in points],
            [not p.interval_is_sound for p in points],
        )
        traces.insert(0, style.band(look.name, x, lows, highs, look.colour))
        traces.append(style.marked_line(look, x, values, doubts))
    if not all(point.interval_is_sound for points in history.values() for point in points):
        traces.append(style.DOUBTFUL)
    if exact is not None:
        traces.append(effort.level("exact", exact, style.INK, "dash", showlegend=False))
    # Early intervals are huge. The view stays on the answer and lets them run off it.
    latest = [points[-1] for points in history.values()]
    best = min(latest, key=lambda each: (not each.interval_is_sound, each.standard_error))
    centre = best.unreliability if exact is None else exact
    reach = min(centre, 1 - centre) * 0.6
    # A method that has gone wrong should be seen to.
    strays = [each.unreliability - reach / 6 for each in latest if not each.interval_is_sound]
    y = (
        style.axis("Q", range=[min([centre - reach, *strays]), centre + reach])
        if reach
        else style.axis("Q")
    )
    title = "Estimates, 95% intervals" + " (dashed: exact)" * (exact is not None)
    return style.figure(title, traces, effort.axis(), y)


def variance_ratios(
    history: History,
    effort: Effort,
    theory: Mapping[str, rc.ExactVariance | None],
    last: History,
    last_name: str,
) -> Figure:
    traces = _faint(last, effort, "variance_ratio", last_name) + _references(theory, effort)
    for method, points in history.items():
        ratios = [point.variance_ratio for point in points]
        doubts = [not point.ratio_is_sound for point in points]
        traces.append(
            style.marked_line(METHODS[method], effort.of(points), ratios, doubts, showlegend=False)
        )
    if any(p.variance_ratio and not p.ratio_is_sound for each in history.values() for p in each):
        traces.append(style.DOUBTFUL)
    # A ratio from a handful of samples can be absurd. The view lets it run off.
    ceiling = 10 * _highest(_worth_seeing(history, last, theory))
    highest = min(_highest(y for trace in traces for y in trace["y"]), ceiling)
    y = style.axis("crude ÷ method", log=True) | ({"dtick": 1} if 10 < highest < 1e5 else {})
    if highest < 2:  # Or crude alone would fill the axis with its rounding errors.
        y["autorangeoptions"] = {"include": [0.5, 2]}
    elif highest == ceiling:
        y["autorangeoptions"] = {"clipmax": ceiling}
    return style.figure(
        "Variance ratio" + " (dashed: exact)" * any(theory.values()),
        traces,
        effort.axis(),
        y,
        showlegend=True,
    )


def _highest(ratios: Iterable[float | None]) -> float:
    return max((each for each in ratios if each and each < math.inf), default=1)


def _worth_seeing(
    history: History, last: History, theory: Mapping[str, rc.ExactVariance | None]
) -> Iterator[float | None]:
    for points in [*history.values(), *last.values()]:
        yield from (p.variance_ratio for p in points if p.ratio_is_sound or p is points[-1])
    for exact in filter(None, theory.values()):
        yield from (exact.ratio, exact.ratio_bound)


def _references(theory: Mapping[str, rc.ExactVariance | None], effort: Effort) -> list[Trace]:
    traces = []
    for method, exact in theory.items():
        colour = METHODS[method].colour
        if exact and exact.ratio:
            name = f"{METHODS[method].name}, exact"
            traces.append(effort.level(name, exact.ratio, colour, "dash", showlegend=False))
        if exact and exact.ratio_bound and method == "rvr":
            traces.append(effort.level("RVR's guaranteed least", exact.ratio_bound, colour, "dot"))
    return traces
