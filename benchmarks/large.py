"""Simulation and bounds on networks past the exact budget, beside a plain networkx loop."""

import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import reliacore as rc
from benchmarks.harness import heading, in_turns, report
from benchmarks.networks import Case, cases, network
from benchmarks.sampling import networkx_loop

_METHODS = ("crude", "fishman", "rvr", "conditional", "zero_variance_rvr", "frontier")
_RVR_SAMPLES, _LOOP_SAMPLES = 100_000, 500
_HOPELESS = (("regular 3 3000 corners", 0.01), ("regular 6 2000 corners", 0.2))
_HOPELESS_SECONDS = 4


def run(rounds: int, kdl: Path | None, gridkit: Path | None) -> None:
    for method in _METHODS:
        rc.estimate(network("grid 6 6 all", 0.1), method, 200, 0)
    rc.bracket(network("grid 6 6 all", 0.1), 5)
    loop = partial(networkx_loop, network("grid 20 20 corners", 0.01), 2500)
    unit = in_turns({"loop": loop}, rounds)["loop"].seconds
    print(f"\nT = {unit:.3g} s")
    for title, measure in (("Auto: time to a sound 1%, over T", _auto), ("Bracket", _bracket)):
        heading(title)
        for case in cases(gridkit):
            measure(case, gridkit, unit, 5 if "europe" in case.network else 1, rounds)
    heading("RVR on large networks, over the loop")
    _rvr(rounds, kdl, gridkit)
    heading("A hopelessly wide frontier: auto's error over the best other method's")
    _hopeless()


def _calling(make: Callable[[], rc.System], call: Callable[[rc.System], Any]) -> Callable[[], Any]:
    return partial(call, make())


def _shuffles(case: Case, gridkit: Path | None, rounds: int, call: Callable[..., Any]) -> list[Any]:
    makers = (partial(network, case.network, case.q, seed, gridkit) for seed in range(rounds))
    contestants = {str(seed): partial(_calling, make, call) for seed, make in enumerate(makers)}
    return list(in_turns(contestants, 1).values())


def _auto(case: Case, gridkit: Path | None, unit: float, allowed: int, rounds: int) -> None:
    call = partial(rc.estimate, method="auto", rng=1, relative_error=0.01, seconds=60)
    found = _shuffles(case, gridkit, rounds, call)
    for each in (measure.answer for measure in found):
        is_right = (
            abs(each.unreliability - case.unreliability)
            < 5 * (each.standard_error + case.error) + 1e-11 * case.unreliability
        )
        if not (each.interval_is_sound and each.relative_error <= 0.01 and is_right):
            raise SystemExit(f"No sound 1% on {case}: {each}")
    slowest, methods = max(each.seconds for each in found), {each.answer.method for each in found}
    measured = f"{' or '.join(sorted(methods))}, {slowest:.2f} s"
    report(f"{case.network}, q = {case.q}", measured, slowest / unit, most=allowed)


def _bounds(seconds: float, system: rc.System) -> tuple[float, float]:
    found = rc.bracket(system, seconds=seconds)
    return found.low, found.high


def _bracket(case: Case, gridkit: Path | None, unit: float, allowed: int, rounds: int) -> None:
    found = _shuffles(case, gridkit, rounds, partial(_bounds, allowed * unit))
    slack = 5 * case.error + 1e-11 * case.unreliability
    if not all(low - slack <= case.unreliability <= high + slack for *_, (low, high) in found):
        raise SystemExit(f"The bracket misses {case}: {found}")
    width, slowest = max(high - low for *_, (low, high) in found), max(each[0] for each in found)
    measured = (
        f"{width / case.unreliability:.1g} of Q wide, in {slowest / unit:.2f} T "
        f"and {max(each.megabytes for each in found):.0f} MB"
    )
    target = max(case.bracket_width, 1e-6 * case.unreliability)
    ratio = width / target if slowest <= allowed * unit else float("inf")
    report(f"{case.network}, q = {case.q}", measured, ratio, most=1)


def _rvr(rounds: int, kdl: Path | None, gridkit: Path | None) -> None:
    systems = {"30 × 30 grid": network("grid 30 30 corners", 0.01)}
    if kdl:
        with warnings.catch_warnings(action="ignore"):
            systems["Kdl"] = rc.load(kdl, terminals=["Rolla", "Folkston"], p=0.99)
    if gridkit:
        systems["Spain"] = network("gridkit Spain 58421 19987", 0.01, gridkit=gridkit)
    for name, system in systems.items():
        contestants = {
            "loop": partial(networkx_loop, system, _LOOP_SAMPLES),
            "rvr": partial(partial, rc.estimate, system, "rvr", _RVR_SAMPLES, 1),
        }
        loop, ours = in_turns(contestants, rounds).values()
        rate, loop_rate = _RVR_SAMPLES / ours.seconds, _LOOP_SAMPLES / loop.seconds
        measured = f"{rate:,.0f} samples a second, its check included; the loop {loop_rate:,.0f}"
        report(f"{name}, q = 0.01", measured, rate / loop_rate, least=30)


def _hopeless() -> None:
    for name, q in _HOPELESS:
        system = network(name, q)
        contestants = {
            method: partial(partial, rc.estimate, system, method, rng=1, seconds=_HOPELESS_SECONDS)
            for method in ("auto", *_METHODS)
        }
        auto, *others = (each.answer for each in in_turns(contestants, 1).values())
        sound = [each for each in others if each.interval_is_sound and each.variance_ratio]
        best = min(sound, key=lambda each: each.standard_error)
        measured = ", ".join(
            f"{label} {each.method} {each.relative_error:.2g}"
            for label, each in (("auto took", auto), ("best was", best))
        )
        report(f"{name}, q = {q}", measured, auto.standard_error / best.standard_error)
