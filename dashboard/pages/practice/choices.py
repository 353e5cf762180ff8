"""The four choices that name an exercise. Links and lessons set them through their keys."""

import hashlib
from typing import NamedTuple

import streamlit as st

import reliacore as rc
from dashboard.ui import controls, text
from dashboard.widgets.progress import OWN

KIND, SEED, LEVEL, SOURCE = (f"practice {each}" for each in ("kind", "seed", "level", "source"))
_SOURCES = {"generated": "A generated system", OWN: "My system"}
_LAST_SEED = 2**32
_VARY_ON_ONE_SYSTEM = ("birnbaum", "structural", "rvr")  # The seed picks a component or a cut.


class Choices(NamedTuple):
    kind: str
    system: rc.System | None
    level: str
    seed: int
    has_next: bool

    def exercise(self) -> rc.Exercise:
        return rc.exercise(self.kind, self.system, seed=self.seed, level=self.level)

    def id_of(self, exercise: rc.Exercise) -> str:
        """What progress is stored under. Moving a node does not change it."""
        if self.system is None:
            return f"{self.kind} {self.level} {self.seed}"
        given = [each.text for each in exercise.given]
        facts = ascii((self.system.structure_key, [*self.system.components], given, exercise.task))
        return f"{self.kind} {OWN} {hashlib.sha256(facts.encode()).hexdigest()[:16]}"


def choose(own: rc.System) -> Choices:
    kinds, levels, level, seed = rc.Exercise.KINDS, rc.Exercise.LEVELS, "easy", 1
    with st.container(horizontal=True, vertical_alignment="center"):
        kind = controls.choice("Exercise", list(kinds), kinds.__getitem__, KIND, width=210)
        source = controls.choice("System", list(_SOURCES), _SOURCES.__getitem__, SOURCE, width=200)
        if source != OWN:
            level = controls.choice("Level", levels, str.capitalize, LEVEL, width=120)
        if has_next := source != OWN or kind in _VARY_ON_ONE_SYSTEM:
            st.html('<span aria-hidden="true">Seed</span>', width="content")
            st.session_state.setdefault(SEED, seed)
            seed = st.number_input(
                "Seed",
                0,
                _LAST_SEED,
                key=SEED,
                label_visibility="collapsed",
                width=140,
                persist_state="session",
            )
        if source != OWN:
            text.small("Your own system stays as it is.")
    return Choices(kind, own if source == OWN else None, level, seed, has_next)


def go_past(seed: int) -> None:
    st.session_state[SEED] = seed % _LAST_SEED + 1
