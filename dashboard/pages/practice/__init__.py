"""Practice: exercises to work by hand, which the library sets and marks."""

from functools import partial

import streamlit as st

import reliacore as rc
from dashboard.pages.practice import choices, solution
from dashboard.pages.practice.attempt import Attempt
from dashboard.session.state import kept, workspace
from dashboard.ui import guard, text
from dashboard.widgets.base.mount import Message
from dashboard.widgets.exercise import exercise_card
from dashboard.widgets.progress import progress

TITLE = "Practice"
QUESTION = "Work it out by hand, and have it checked. A seed gives everyone the same exercise."
HIDES_OUTCOME = True  # The h of the visitor's own system is an answer, or is taken for one.

_MOST_ATTEMPTS = 40
_WAY_OUT = "You can practise on a generated system instead. Yours stays as it is."


def show() -> None:
    attempts: dict[str, Attempt] = st.session_state.setdefault("practice attempts", {})
    chosen = choices.choose(workspace().system)
    attempt = _attempt_for(chosen, attempts)
    with st.container():
        if attempt and attempt.step is not None:
            solution.show(attempt, attempt.step)
        elif attempt:
            exercise_card(
                attempt.exercise.system,
                attempt.show or attempt.exercise.show,
                attempt.card() | {"hasNext": chosen.has_next},
                partial(_receive, attempts, chosen.seed),
            )
    solved = [each.solved for each in attempts.values() if each.solved]
    progress(attempt.id if attempt else None, solved)


def _attempt_for(chosen: choices.Choices, attempts: dict[str, Attempt]) -> Attempt | None:
    """The work on an exercise waits while the student is at another one, or on another page."""
    with st.container():
        if chosen.system and chosen.system.unfinished:
            text.note(f"{chosen.system.unfinished} {_WAY_OUT}")
            guard.link("build", "Finish the drawing in Build")
            return None
        try:
            exercise = kept("exercise", chosen, chosen.exercise)
        except rc.ReliacoreError as error:
            text.note(f"{error.problem} {_WAY_OUT}", "caution")
            return None
    name = chosen.id_of(exercise)
    attempt = attempts.get(name) or Attempt(name, exercise)
    if attempt.exercise.system != exercise.system:  # The same task, drawn otherwise.
        attempt.exercise = exercise.with_pivot(attempt.pivot) if attempt.pivot else exercise
    attempts[name] = attempt
    for old in [each for each in attempts if each != name][:-_MOST_ATTEMPTS]:
        del attempts[old]
    return attempt


def _receive(attempts: dict[str, Attempt], seed: int, message: Message) -> None:
    if (attempt := attempts.get(message["id"])) is None:
        return
    match message:
        case {"members": members} if not attempt.solved:
            attempt.add_set(members)
        case {"pivot": pivot}:
            attempt.choose_pivot(pivot)
        case {"entries": entries}:
            attempt.check(entries)
        case {"command": "hint"}:
            attempt.give_hint()
        case {"command": "solution"}:
            attempt.go_to_step(0)
        case {"command": "again"}:
            attempts[attempt.id] = attempt.afresh()
        case {"command": "next"}:
            choices.go_past(seed)
