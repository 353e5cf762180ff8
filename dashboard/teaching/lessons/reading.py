"""Reads a lesson file, which is TOML. docs/lessons.md describes it."""

import codecs
import re
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import cache, lru_cache
from pathlib import Path
from typing import Any
from urllib.parse import parse_qs

import reliacore as rc
from dashboard.session import links, view
from dashboard.teaching.lessons.lesson import Lesson, Scene, Step
from dashboard.teaching.lessons.quantities import filled, has_gaps
from dashboard.ui import text

FORMAT = 1
MOST_BYTES = 500_000
_MOST_STEPS, _MOST_CHOICES, _MOST_LETTERS, _MOST_COMPONENTS = 50, 8, 2_000, 100_000
_LOST_BACKSLASH = re.compile(r"[\x00-\x08\x0b-\x1f]|\t(heta|au|imes|ext|ilde)")
_TEXTS = ("say", "ask", "choices", "answer", "explain")
_SCENE = ("system", "p", "q", "page", "failed", "start")
_NAMING = ("component", "subset", "costs")  # Settings that go with their system.
_PAGES = [page for page in view.SETTINGS if page != "lessons"]

Table = Mapping[str, Any]


@cache
def shipped() -> dict[str, str]:
    """The text of each, in the course's order. Links hold their names, which must stay."""
    files = sorted(Path(__file__).with_name("shipped").glob("*.toml"))
    return {each.stem.partition("-")[2]: each.read_text(encoding="utf-8") for each in files}


def text_of(content: bytes) -> str:
    if len(content) > MOST_BYTES:
        raise rc.InvalidSystemError(f"A lesson file may have up to {MOST_BYTES // 1000} kB.")
    is_wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return content.decode("utf-16" if is_wide else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise rc.InvalidSystemError(
            f"Line {line} of the lesson is not UTF-8 text. Save the file as UTF-8."
        ) from None


@lru_cache(32)
def lesson_from(source: str) -> Lesson:
    """``source`` is the name of a shipped lesson, or the text of a file."""
    try:
        document = tomllib.loads(shipped().get(source, source))
    except (ValueError, RecursionError) as error:
        cause = error if isinstance(error, tomllib.TOMLDecodeError) else "It is too intricate"
        raise rc.InvalidSystemError(f"The lesson is not a TOML file. {cause}.") from None
    with _at("The lesson"):
        if (version := document.get("format", FORMAT)) != FORMAT:
            raise rc.InvalidSystemError(
                f"It has format {str(version)[:20]}, and this Reliacore reads format {FORMAT}."
            )
        _check_keys(document, ("format", "title", "summary", "step"))
        title, tables = _words(document, "title"), document.get("step")
        if not title:
            raise rc.InvalidSystemError('It needs a title, such as title = "Cuts".')
        if not (isinstance(tables, list) and 0 < len(tables) <= _MOST_STEPS):
            raise rc.InvalidSystemError(f"It needs 1 to {_MOST_STEPS} steps, each under [[step]].")
        summary = _words(document, "summary")
    steps: list[Step] = []
    for number, table in enumerate(tables, start=1):
        with _at(f"Step {number}"):
            steps.append(_step(table, steps[-1].outcome if steps else None))
            if sum(len(each.outcome.system.components) for each in steps) > _MOST_COMPONENTS:
                raise rc.InvalidSystemError(
                    f"The steps' systems pass {_MOST_COMPONENTS:,} components in all."
                )
    return Lesson(title, summary, tuple(steps))


@contextmanager
def _at(place: str) -> Iterator[None]:
    try:
        yield
    except rc.ReliacoreError as error:
        raise rc.InvalidSystemError(f"{place}: {error.problem}") from None


def _check_keys(table: Any, known: tuple[str, ...]) -> None:
    for key in table:
        if (meant := view.one_of("key", key, known)) != key:
            raise rc.InvalidSystemError(f'Write "{meant}", not "{key}".')


def _written(value: object, what: str) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise rc.InvalidSystemError(f"{what} must be text in quotes.")
    return str(value).strip()


def _words(table: Table, key: str) -> str:
    """A line break is a space, and an empty line ends a paragraph."""
    if len(words := _written(table.get(key, ""), key)) > _MOST_LETTERS:
        raise rc.InvalidSystemError(f"{key} may have up to {_MOST_LETTERS:,} characters.")
    if _LOST_BACKSLASH.search(words):
        raise rc.InvalidSystemError(
            f"{key} has a backslash, which TOML reads as a control character. LaTeX is not "
            "typeset, so write θ itself. To keep a backslash, put the text in single quotes."
        )
    return "\n".join(" ".join(part.split()) for part in re.split(r"\n\s*\n", words))


def _list(table: Table, key: str) -> tuple[str, ...]:
    if not isinstance(values := table.get(key, []), list):
        raise rc.InvalidSystemError(f'{key} must be a list, such as ["1", "2"].')
    return tuple(_words({f"Each of {key}": each}, f"Each of {key}") for each in values)


def _step(table: Any, last: Scene | None) -> Step:
    scene, then = _scene(table, last, (*_TEXTS, "then")), None
    if "then" in table:
        with _at("then"):
            then = _scene(table["then"], scene, ())
            if not table["then"].keys() & {"system", "page", "failed"}:
                then = replace(then, failed=scene.failed)
    say, ask, answer, explain = (_words(table, key) for key in ("say", "ask", "answer", "explain"))
    step = Step(scene, then, say, ask, _list(table, "choices"), answer, explain)
    if not (say or ask):
        raise rc.InvalidSystemError("It needs something to say or to ask.")
    if not ask and (step.choices or answer or explain or then):
        raise rc.InvalidSystemError("choices, answer, explain and then need a question: add ask.")
    if step.choices and not (1 < len(set(step.choices)) == len(step.choices) <= _MOST_CHOICES):
        raise rc.InvalidSystemError(f"It needs 2 to {_MOST_CHOICES} choices, all different.")
    if step.choices and not answer:
        raise rc.InvalidSystemError("With choices it needs an answer, which is one of them.")
    if step.choices and not any(map(has_gaps, (answer, *step.choices))):
        view.one_of("choice", answer, step.choices)
    for key in _TEXTS:
        with _at(key):
            for words in step.choices if key == "choices" else [getattr(step, key)]:
                filled(words, scene_for(step, key), scene, only_check=True)
    return step


def scene_for(step: Step, key: str) -> Scene:
    """The scene that one of a step's texts speaks of."""
    return step.scene if key in ("say", "ask") else step.outcome


def _scene(table: Any, last: Scene | None, other_keys: tuple[str, ...]) -> Scene:
    """What the table leaves out stays as in the ``last`` scene."""
    if not isinstance(table, dict):
        raise rc.InvalidSystemError("It must be a table of keys and values.")
    if last is None and (lacking := [key for key in ("system", "page") if key not in table]):
        raise rc.InvalidSystemError(f"The first step must name its {' and its '.join(lacking)}.")
    scene = last or Scene(rc.load_sample("bridge"), "", {})
    if "page" in table:
        page = view.one_of("page", _written(table["page"], "page").replace(" ", "_"), _PAGES)
        scene = scene if page == scene.page else Scene(scene.system, page, {})
    for key in table:
        owners = [page for page, settings in view.SETTINGS.items() if key in settings]
        if owners and scene.page not in owners:
            raise rc.InvalidSystemError(
                f"{key} is a setting of {' and '.join(owners)}, and the page is {scene.page}."
            )
    _check_keys(table, (*_SCENE, *view.SETTINGS[scene.page], *other_keys))
    system, settings = scene.system, dict(scene.view)
    if "system" in table:
        with _at("system"):
            system = _system(_written(table["system"], "It"))
        settings = {name: each for name, each in settings.items() if name not in _NAMING}
    if chances := {key: table[key] for key in ("p", "q") if key in table}:
        with _at(" and ".join(chances)):
            system = system.with_probabilities(**chances)
    for name in view.SETTINGS[scene.page].keys() & table.keys():
        settings[name] = view.checked(scene.page, name, table[name])
    if "component" in settings:
        settings["component"] = view.one_of("component", settings["component"], system.components)
    for name in settings.get("subset", ()):
        view.one_of("component", name, system.components)
    failed = tuple(view.one_of("component", n, system.components) for n in _list(table, "failed"))
    if failed and scene.page != "paths_and_cuts":
        raise rc.InvalidSystemError("failed works only on the page paths_and_cuts.")
    if not isinstance(start := table.get("start", False), bool):
        raise rc.InvalidSystemError("start must be true or false, without quotes.")
    if start and scene.page not in ("variance_lab", "sensitivity_curve"):
        raise rc.InvalidSystemError("start works only on a page that simulates.")
    return replace(scene, system=system, view=settings, failed=failed, start=start)


def _system(written: str) -> rc.System:
    """A link is only unpacked, never followed, and no other file is opened."""
    if written.startswith(("http://", "https://")):
        if not (found := parse_qs(written.partition("?")[2]).get(links.PARAMETER)):
            raise rc.InvalidSystemError("This address holds no system. Copy one from Share.")
        system = links.system_in(found[0])
    elif written.startswith("{"):
        system = rc.loads(written)
    elif "(" in written:
        system = rc.from_formula(written, p=0.9).replace(name=text.shortened(written))
    else:
        system = rc.load_sample(view.one_of("sample", written, rc.SAMPLES))
    if system.unfinished:
        raise rc.InvalidSystemError(system.unfinished)
    return system
