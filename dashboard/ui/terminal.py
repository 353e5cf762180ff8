"""A file on the command line: reading it, and the report that ``--report`` prints."""

import json
import sys
from contextlib import suppress
from itertools import islice
from typing import Any, NamedTuple

import pandas as pd

import reliacore as rc
from dashboard.session.entries import parse_probability
from dashboard.ui import numbers

_CUTS = 10
_BRACKET_SECONDS = 10


class Flags(NamedTuple):
    """What the command line adds to the file."""

    second_file: str | None = None
    terminals: list[str] | None = None
    p: str | None = None
    top: str | None = None
    mission_time: float | None = None


def checked_content(file: str, flags: Flags) -> bytes:
    """What the dashboard is to open. Unless flags complete the file, it asks for the rest."""
    return _read(file, flags)[0] if flags == Flags() else rc.dumps(_system(file, flags))


def report(file: str, flags: Flags, *, as_json: bool) -> None:
    found = _findings(_system(file, flags))
    text = _as_json(found) if as_json else _as_text(found)
    encoding = sys.stdout.encoding or "utf-8"
    with suppress(BrokenPipeError):
        print(text.encode(encoding, "backslashreplace").decode(encoding), flush=True)


def _content(file: str) -> bytes:
    try:
        with open(file, "rb") as source:
            return source.read(rc.MAX_FILE_BYTES + 1)
    except OSError as error:
        sys.exit(f"Cannot read {file}: {error.strerror}.")


def _read(file: str, flags: Flags, p: float | None = None) -> tuple[bytes, rc.Preview]:
    content, terminals = _content(file), flags.terminals
    if terminals and len(terminals) == 1:
        terminals = [each.strip() for each in terminals[0].split(",")]
    try:
        return content, rc.preview(
            content,
            terminals,
            p,
            name=file,
            nodes=_content(flags.second_file) if flags.second_file else None,
            top=flags.top,
            mission_time=flags.mission_time,
        )
    except rc.ReliacoreError as error:
        sys.exit(f"{file}: {error.problem}")


def _system(file: str, flags: Flags) -> rc.System:
    try:
        given = flags.p and rc.Component("p", **parse_probability(flags.p, "--p"))  # type: ignore[arg-type]
    except rc.ReliacoreError as error:
        sys.exit(error.problem)
    found = _read(file, flags, given.p if given else None)[1]
    if (system := found.system) is None:
        advice = "Name one with --top." if found.tops else "Title the columns from, to, and p or q."
        sys.exit(" ".join([f"{file}:", found.problem, advice, *found.notes]))
    if system.unfinished:
        sys.exit(f"{file}: {system.unfinished} Name them as in --terminals A B.")
    notes = [*found.notes, *filter(None, [found.format != "system file" and found.warning])]
    if given and given.given == "q":  # 1 − p would lose the digits of a small q.
        system = system.with_probabilities(q=dict.fromkeys(found.lacking, given.q))
    if given and all(each.p != given.p for each in system.components.values()):
        notes.append("--p is not used, since the file gives every reliability.")
    if found.mission_time and flags.mission_time is None:
        notes.append("Give another mission time as in --mission-time 100.")
    for note in notes:
        print(f"{file}: {note}", file=sys.stderr)
    if found.lacking and not given:
        lacking = numbers.counted(len(found.lacking), "component")
        sys.exit(f"{file}: There is no reliability for {lacking}. Give one as in --p 0.9.")
    return system


def _findings(system: rc.System) -> dict[str, Any]:
    """Whatever is out of reach is None, and ``notes`` says why."""
    found: dict[str, Any] = {"name": system.name, "components": len(system.components)}
    found |= dict.fromkeys(["h", "Q", "Q_bounds", "cut_count", "smallest_cuts", "importance"])
    found |= dict.fromkeys(["likeliest_cuts", "importance_bounds"])
    notes = found["notes"] = []
    try:
        found |= {"h": rc.reliability(system), "Q": rc.unreliability(system)}
        found["importance"] = rc.importance(system).to_dict("index")
        cuts = rc.minimal_cuts(system)
        found |= {"cut_count": cuts.count, "smallest_cuts": cuts.table(_CUTS).to_dict("records")}
    except rc.TooLargeError as error:
        notes.append(error.problem)
    if found["Q"] is None:
        bounds = rc.bracket(system, seconds=_BRACKET_SECONDS)
        found["Q_bounds"] = [bounds.low, bounds.high]
        ranked = bounds.importance.sort_values(("birnbaum", "low"), ascending=False, kind="stable")
        ranked.columns = ranked.columns.map("_".join)
        found["importance_bounds"] = ranked.to_dict("index")
    if found["smallest_cuts"] is None:
        likeliest = rc.likeliest_cuts(system, _CUTS)
        found["likeliest_cuts"] = [
            {"components": sorted(cut), "probability": chance}
            for cut, chance in zip(likeliest, likeliest.probabilities, strict=True)
        ]
        notes += ["The likeliest cuts are only a good guess."] * (not likeliest.is_exact)
    return found


def _as_json(found: dict[str, Any]) -> str:
    """JSON has no infinity and no NaN, so they become null."""
    return json.dumps(json.loads(json.dumps(found), parse_constant=lambda _: None), indent=2)


def _as_text(found: dict[str, Any]) -> str:
    h, q = found["h"], found["Q"]
    name, size = (
        found["name"] or "Unnamed system",
        numbers.counted(found["components"], "component"),
    )
    parts = [f"{_inert(name)}: {size}"]
    if q is None:
        low, high = found["Q_bounds"]
        parts.append(f"Proved: Q is from {numbers.span(low, high)}, and h = 1 − Q.")
    else:
        parts.append(f"h = {numbers.probability(h, q)}\nQ = {numbers.probability(q, h)}")
    if cuts := found["smallest_cuts"]:
        title = numbers.counted(found["cut_count"], "minimal cut")
        which = len(cuts) if found["cut_count"] > len(cuts) else "first"
        parts.append(f"{title}, the smallest {which}\n{_cut_table(cuts)}")
    if cuts := found["likeliest_cuts"]:
        parts.append(f"The likeliest cuts\n{_cut_table(cuts)}")
    if found["importance"]:
        parts.append(f"Importance\n{_table(found['importance'])}")
    if bounds := found["importance_bounds"]:
        rows = [
            f"{_inert(name)}  {numbers.proved(row['birnbaum_low'], row['birnbaum_high'])}"
            for name, row in islice(bounds.items(), _CUTS)
        ]
        parts.append("\n".join(["Birnbaum's measure as far as proved, the largest first", *rows]))
    return "\n\n".join(parts + found["notes"])


def _cut_table(cuts: list[dict[str, Any]]) -> str:
    names = ["{" + ", ".join(cut["components"]) + "}" for cut in cuts]
    chances = [{"probability": cut["probability"]} for cut in cuts]
    return _table(dict(zip(names, chances, strict=True)))


def _table(rows: dict[str, dict[str, float | None]]) -> str:
    cells = [
        {title: numbers.number(value) for title, value in row.items()} for row in rows.values()
    ]
    with pd.option_context("display.max_colwidth", None):
        return pd.DataFrame(cells, [_inert(name) for name in rows]).to_string()


def _inert(words: str) -> str:
    """A name must not steer the terminal."""
    return "".join(each if each.isprintable() else repr(each)[1:-1] for each in words)
