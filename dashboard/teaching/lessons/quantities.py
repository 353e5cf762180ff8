"""The gaps in a lesson's text, such as {{h}} or {{birnbaum 3}}, and what the library puts in them.

A gap is only ever looked up in the table here. Nothing in it is evaluated.
"""

import re
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, NamedTuple

import reliacore as rc
from dashboard.session import view
from dashboard.session.entries import SECONDS_IN
from dashboard.teaching.lessons.lesson import Scene
from dashboard.ui import numbers, text
from dashboard.ui.numbers import number, percent, probability, times

_GAP = re.compile(r"\{\{(?!\{)([^{}]*)\}\}")
_BEFORE = "before "
_LISTED = 12
_USUAL_SAMPLES, _MOST_SAMPLES = 10**4, 10**6
_OVER_TIME = ("barlow_proschan", "natvig")
_SHARES = {"outage_share": "outages", "downtime_share": "downtime"}


class _Quantity(NamedTuple):
    value: Callable[..., str]  # Of the scene, and of the argument if it takes one.
    argument: str = ""  # Its kind.


def _outcome(system: rc.System) -> tuple[float, float]:
    return rc.reliability(system), rc.unreliability(system)


def _measure(scene: Scene, measure: str) -> Any:
    if measure == "fussell_vesely":
        return rc.fussell_vesely(scene.system)
    if measure in _SHARES:
        return rc.availability(scene.system).shares[_SHARES[measure]]
    table = rc.lifetime_importance if measure in _OVER_TIME else rc.importance
    return table(scene.system)[measure]


def _importance(measure: str, scene: Scene, name: str) -> str:
    return number(_measure(scene, measure)[name], 4)


def _share(measure: str, scene: Scene, name: str) -> str:
    return percent(_measure(scene, measure)[name])


def _most(scene: Scene, measure: str) -> str:
    values = _measure(scene, measure)
    return _together(list(values.index[values >= values.max() * (1 - 1e-7)]))


def _together(names: list[str]) -> str:
    if 1 < len(names) <= _LISTED:
        return f"{text.names(names[:-1])} and {names[-1]}"
    return text.names(names) or "none"


def _listed(family: Callable[[rc.System], Any], scene: Scene) -> str:
    found = family(scene.system)
    sets = ", ".join(map(text.as_set, found.table(_LISTED).components))
    return sets + ", …" * (found.count > _LISTED)


def _given(state: str, scene: Scene, name: str) -> str:
    row = rc.pivotal_decomposition(scene.system).loc[name]
    return probability(row[f"h_{state}"], row[f"q_{state}"])


def _critical(scene: Scene) -> str:
    critical = rc.diagnose(scene.system, scene.failed).critical
    return _together([name for name in scene.system.components if name in critical])


def _bound(name: str, scene: Scene) -> str:
    found = rc.bounds(scene.system)
    if (value := getattr(found, name)) is None:
        raise rc.TooLargeError(f"{name.upper()} needs every minimal set, and there are too many.")
    return probability(value, found.complements[name])


def _alpha_model(scene: Scene, name: str) -> str:
    settings = view.completed("bounds_and_dependence", scene.view)
    row = rc.alpha_model(scene.system, settings["alpha_p"], settings["alpha"]).iloc[0]
    return probability(row["reliability" if name == "h" else name])


def _ignoring(scene: Scene) -> str:
    found = rc.dependence(scene.system)
    (h, q), (other_h, other_q) = found.true, found.independent
    excess = other_h - h if h < q else q - other_q
    if abs(excess) <= 1e-10 * min(h, q):
        return "the same"
    return "too high" if excess > 0 else "too low"


def _gates(scene: Scene) -> Mapping[str, rc.Gate]:
    if not isinstance(tree := scene.system.structure, rc.FaultTree):
        raise rc.InvalidSystemError("Only a fault tree has gates.")
    return tree.gates


def _gate_if_independent(scene: Scene, name: str) -> str:
    gate, chances = _gates(scene)[name], rc.gate_probabilities(scene.system)

    def chance(event: str) -> float:
        if event in chances:
            return chances[event]
        with_its_causes = scene.system.replace(structure=rc.Cuts([[event]]))
        return rc.unreliability(with_its_causes)

    inputs = [rc.Component(str(at), q=chance(each)) for at, each in enumerate(gate.inputs)]
    alone = rc.Gate(gate.kind, (each.name for each in inputs), k=gate.k)
    return number(rc.unreliability(rc.System(rc.FaultTree("top", {"top": alone}), inputs)), 4)


def _likeliest_cut(scene: Scene) -> str:
    cuts = rc.minimal_cuts(scene.system).table(1, by="probability").components
    return ", ".join(map(text.as_set, cuts)) or "none"


def _with_spares(scene: Scene) -> Any:
    settings = view.completed("what_if", scene.view)
    found = rc.best_spares(scene.system, settings["budget"], settings.get("costs"))
    if not found.is_optimal:
        raise rc.TooLargeError("The best spares cannot be proved for this system and budget.")
    return found


def _availability(scene: Scene) -> str:
    found = rc.availability(scene.system)
    return probability(found.availability, found.unavailability)


def _unit(scene: Scene) -> str:
    if scene.system.time_unit is None:
        raise rc.InvalidSystemError('To speak of a year, the system needs a "time_unit".')
    return scene.system.time_unit


def _length(result: str, scene: Scene) -> str:
    unit = _unit(scene) if result == "downtime_per_year" else scene.system.time_unit
    return numbers.time(getattr(rc.availability(scene.system), result), unit, 4)


def _outages(scene: Scene) -> str:
    year = SECONDS_IN["year"] / SECONDS_IN[_unit(scene)]
    return number(rc.availability(scene.system).failure_frequency * year, 4)


def _own_time(scene: Scene, name: str, *, is_repair: bool) -> str:
    each = scene.system.components[name]
    life = each.lifetime.mean if each.lifetime else None
    if (length := each.mttr if is_repair else life) is None:
        raise rc.InvalidSystemError(f"It has no {'mttr' if is_repair else 'lifetime'}.")
    return numbers.time(length, scene.system.time_unit)


def _rule(scene: Scene, method: str) -> str | None:
    return scene.view.get("cut_rule") if method == "rvr" else None


def _own_sets(scene: Scene) -> dict[str, Any]:
    kinds = ("paths", "cuts") if scene.view.get("own_sets") else ()
    return {kind: scene.view[kind] for kind in kinds if scene.view.get(kind)}


def _theory(scene: Scene, method: str) -> rc.ExactVariance:
    sets = _own_sets(scene) if method == "fishman" else {}
    found = rc.exact_variance(scene.system, method, cut_rule=_rule(scene, method), **sets)
    if found.ratio is None:
        raise rc.TooLargeError(f"The exact variance of {method} is not known for this system.")
    return found


def _samples(scene: Scene, method: str) -> rc.Samples:
    if _own_sets(scene):
        raise rc.InvalidSystemError("It speaks of the sets that are found, so leave own_sets off.")
    return rc.Samples(scene.system, method, 0, cut_rule=_rule(scene, method))


def _share_computed(scene: Scene, method: str) -> str:
    q = rc.unreliability(scene.system)
    return percent(_samples(scene, method).computed / q) if q else numbers.NO_VALUE


def _rarity(scene: Scene, method: str) -> str:
    split = _samples(scene, method)
    rest = rc.unreliability(scene.system) - split.computed
    return f"1 in {times(split.undecided / rest)}" if rest > 1e-10 * split.computed else "none"


def _q_max(scene: Scene) -> str:
    split = _samples(scene, "fishman")
    return number(split.computed + split.undecided, 3)


def _run(scene: Scene, method: str) -> rc.Estimate:
    """The same as the lab's race."""
    samples, seed = scene.view.get("samples", _USUAL_SAMPLES), scene.view.get("seed", 1)
    if samples > _MOST_SAMPLES:
        raise rc.TooLargeError(f"A lesson's text quotes runs of up to {_MOST_SAMPLES:,} samples.")
    return rc.estimate(
        scene.system, method, samples, seed, cut_rule=_rule(scene, method), seconds=10
    )


def _estimate(scene: Scene, method: str) -> str:
    run = _run(scene, method)
    return numbers.supported(run.unreliability, run.standard_error)


def _interval(scene: Scene, method: str) -> str:
    run = _run(scene, method)
    return numbers.supported_span(*run.interval, run.standard_error)


def _run_ratio(scene: Scene, method: str) -> str:
    return times(ratio) if (ratio := _run(scene, method).variance_ratio) else "unknown"


def _curve_ratio(scene: Scene, p: float) -> str:
    if scene.view.get("sampling") != "own":
        raise rc.InvalidSystemError('It needs sampling = "own" and a sampling_point.')
    settings = view.completed("sensitivity_curve", scene.view)
    kind, values = settings["type"], (p, settings["sampling_point"])
    point, sampled = ({kind: each} if kind else each for each in values)
    return times(rc.exact_curve(scene.system, [point], sampled, **_own_sets(scene)).ratio_b.iloc[0])


def _setting(scene: Scene, name: str) -> str:
    value = view.completed(scene.page, scene.view)[name]
    if isinstance(value, tuple | list):
        return ", ".join(value)
    return f"{value:,}" if name.endswith("samples") else str(value)


QUANTITIES: dict[str, _Quantity] = {
    "h": _Quantity(lambda scene: probability(*_outcome(scene.system))),
    "Q": _Quantity(lambda scene: probability(*_outcome(scene.system)[::-1])),
    "components": _Quantity(lambda scene: f"{len(scene.system.components):,}"),
    "p": _Quantity(lambda s, name: numbers.entry_text(s.system.components[name]), "component"),
    "q": _Quantity(lambda scene, name: number(scene.system.components[name].q), "component"),
    "h_working": _Quantity(partial(_given, "working"), "component"),
    "h_failed": _Quantity(partial(_given, "failed"), "component"),
    "paths": _Quantity(lambda scene: numbers.count(rc.minimal_paths(scene.system).count)),
    "cuts": _Quantity(lambda scene: numbers.count(rc.minimal_cuts(scene.system).count)),
    "path_list": _Quantity(partial(_listed, rc.minimal_paths)),
    "cut_list": _Quantity(partial(_listed, rc.minimal_cuts)),
    "critical": _Quantity(_critical),
    "critical_sets": _Quantity(
        lambda scene, name: numbers.count(rc.critical_path_sets(scene.system, name).count),
        "component",
    ),
    "other_states": _Quantity(
        lambda scene: numbers.count(2 ** max(len(scene.system.components) - 1, 0))
    ),
    "pivot": _Quantity(lambda scene: rc.factoring(scene.system).suggested or "none"),
    **{
        measure: _Quantity(partial(_importance, measure), "component")
        for measure in (*view.MEASURES, *_OVER_TIME)
    },
    "most": _Quantity(_most, "measure"),
    **{name.upper(): _Quantity(partial(_bound, name)) for name in ("l1", "l2", "u1", "u2")},
    "alpha_model": _Quantity(_alpha_model, "value of the alpha model"),
    "h_independent": _Quantity(lambda s: probability(*rc.dependence(s.system).independent)),
    "ignoring": _Quantity(_ignoring),
    "crossings": _Quantity(
        lambda scene: _together([number(r, 4) for r in rc.dependence(scene.system).crossings])
    ),
    "mttf": _Quantity(lambda scene: number(rc.mttf(scene.system))),
    "gate": _Quantity(lambda s, name: number(rc.gate_probabilities(s.system)[name], 4), "gate"),
    "gate_independent": _Quantity(_gate_if_independent, "gate"),
    "likeliest_cut": _Quantity(_likeliest_cut),
    "spares": _Quantity(lambda scene: _together(list(_with_spares(scene).spares))),
    "Q_with_spares": _Quantity(lambda s: probability(*_outcome(_with_spares(s).system)[::-1])),
    "mean_life": _Quantity(partial(_own_time, is_repair=False), "component"),
    "mttr": _Quantity(partial(_own_time, is_repair=True), "component"),
    "availability": _Quantity(_availability),
    "downtime": _Quantity(partial(_length, "downtime_per_year")),
    "outages": _Quantity(_outages),
    **{name: _Quantity(partial(_length, name)) for name in ("mean_up_time", "mean_down_time")},
    **{name: _Quantity(partial(_share, name), "component") for name in _SHARES},
    "ratio": _Quantity(lambda scene, method: times(_theory(scene, method).ratio or 0), "method"),
    "samples_needed": _Quantity(
        lambda scene, method: times(_theory(scene, method).samples_needed(0.01)), "method"
    ),
    "computed": _Quantity(_share_computed, "method"),
    "rarity": _Quantity(_rarity, "method"),
    "Q_min": _Quantity(lambda scene: number(_samples(scene, "fishman").computed, 3)),
    "Q_max": _Quantity(_q_max),
    "estimate": _Quantity(_estimate, "method"),
    "interval": _Quantity(_interval, "method"),
    "run_ratio": _Quantity(_run_ratio, "method"),
    "curve_ratio": _Quantity(_curve_ratio, "p"),
    "setting": _Quantity(_setting, "setting"),
}


def _argument(kind: str, written: str, scene: Scene) -> Any:
    if kind == "p":
        return view.Number(None).checked("p", written)
    if kind == "gate":
        return view.one_of(kind, written, _gates(scene))
    known = {
        "component": scene.system.components,
        "measure": (*view.MEASURES, *_OVER_TIME, *_SHARES),
        "method": view.METHODS,
        "value of the alpha model": ("h", "l1", "l2", "u1", "u2", "correlation"),
        "setting": view.completed(scene.page, scene.view),
    }
    return view.one_of(kind, written, known[kind])


def _reading(gap: str, scene: Scene, before: Scene) -> Callable[[], str]:
    """Checks a gap, and leaves the computing for later."""
    if (gap := gap.strip()).startswith(_BEFORE):
        gap, scene = gap.removeprefix(_BEFORE).strip(), before
    name, _, written = gap.partition(" ")
    quantity = QUANTITIES[view.one_of("quantity", name, QUANTITIES)]
    if not quantity.argument:
        if written:
            raise rc.InvalidSystemError(f"Nothing may follow {name}.")
        return partial(quantity.value, scene)
    if not written:
        raise rc.InvalidSystemError(f"A {quantity.argument} must follow {name}.")
    return partial(quantity.value, scene, _argument(quantity.argument, written, scene))


def filled(words: str, scene: Scene, before: Scene, *, only_check: bool = False) -> str:
    """``before`` is the scene for a gap that begins with that word."""

    def fill(gap: re.Match[str]) -> str:
        try:
            reading = _reading(gap[1], scene, before)
            return "" if only_check else reading()
        except rc.ReliacoreError as error:
            raise type(error)(f"{gap[0][:80]}: {error.problem}") from None

    if "{{" in _GAP.sub("", words):
        raise rc.InvalidSystemError('A gap opens with "{{" and is never closed with "}}".')
    return _GAP.sub(fill, words)


def has_gaps(words: str) -> bool:
    return "{{" in words
