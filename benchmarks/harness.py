"""Timing in turns, peak memory, and the table of results. It needs Linux."""

import multiprocessing
import re
import statistics
import time
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

# Called to get ready, which is not measured; it returns the work that is.
Contestant = Callable[[], Callable[[], Any]]


class Measure(NamedTuple):
    seconds: float
    megabytes: float
    answer: Any


def megabytes(field: str, process: int | str = "self") -> float:
    status = Path(f"/proc/{process}/status").read_text()
    return int(re.findall(rf"{field}:\s*(\d+)", status)[0]) * 1024 / 1e6


def _measure(contestant: Contestant, results: Any) -> None:
    work = contestant()
    Path("/proc/self/clear_refs").write_text("5")  # Resets the peak.
    before, began = megabytes("RssAnon"), time.perf_counter()
    answer = work()
    seconds = time.perf_counter() - began
    results.send(Measure(seconds, megabytes("VmHWM") - megabytes("RssFile") - before, answer))


def in_turns(contestants: Mapping[str, Contestant], rounds: int) -> dict[str, Measure]:
    """Medians. Each run is a fresh fork, with the imports done but nothing cached by another."""
    context = multiprocessing.get_context("fork")
    runs: dict[str, list[Measure]] = {name: [] for name in contestants}
    for _ in range(rounds):
        for name, contestant in contestants.items():
            receiver, sender = context.Pipe(duplex=False)
            process = context.Process(target=_measure, args=(contestant, sender))
            process.start()
            sender.close()
            runs[name].append(receiver.recv())
            process.join()
    return {
        name: Measure(
            statistics.median(run.seconds for run in own),
            statistics.median(run.megabytes for run in own),
            own[0].answer,
        )
        for name, own in runs.items()
    }


def agree(*answers: float, digits: int = 9) -> None:
    if max(answers) - min(answers) > 10.0**-digits * max(answers):
        raise SystemExit(f"The answers disagree: {answers}")


def heading(title: str) -> None:
    print(f"\n### {title}\n\n| Work | Measured | Ratio | Target | Met |\n|---|---|---|---|---|")


def report(
    work: str, measured: str, ratio: float, *, least: float | None = None, most: float | None = None
) -> None:
    target = f"≥ {least:,g}" if least is not None else f"≤ {most:,g}" if most is not None else ""
    is_met = (least is None or ratio >= least) and (most is None or ratio <= most)
    verdict = "" if not target else "yes" if is_met else "**missed**"
    shown = f"{ratio:,.0f}" if ratio >= 100 else f"{ratio:.3g}"
    print(f"| {work} | {measured} | {shown} | {target} | {verdict} |", flush=True)


def times(results: Mapping[str, Measure]) -> str:
    return ", ".join(f"{name} {each.seconds:.3g} s" for name, each in results.items())
