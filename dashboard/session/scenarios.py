"""A few whole systems that a visitor keeps by name, to compare them."""

from dataclasses import dataclass

import streamlit as st

import reliacore as rc
from dashboard.server.lazy import cached_property

MOST_SCENARIOS, LONGEST_NAME = 5, 40


@dataclass(frozen=True)
class Scenario:
    """``text`` is a system file. It is read late, so that one that cannot be read is still kept."""

    name: str
    text: str

    @cached_property
    def system(self) -> rc.System:
        try:
            return rc.loads(self.text)
        except rc.InvalidSystemError as error:
            raise rc.InvalidSystemError(f'"{self.name}" cannot be opened. {error}') from None


def scenarios() -> dict[str, Scenario]:
    return st.session_state.setdefault("scenarios", {})


def keep_scenario(named: dict[str, Scenario], name: str, system: rc.System) -> None:
    """Without a name it gets a number. None is ever overwritten."""
    if len(named) >= MOST_SCENARIOS:
        raise rc.InvalidSystemError(f"There is room for {MOST_SCENARIOS} scenarios. Delete one.")
    numbered = (f"Scenario {number}" for number in range(1, MOST_SCENARIOS + 1))
    name = name.strip()[:LONGEST_NAME] or next(each for each in numbered if each not in named)
    if name in named:
        raise rc.InvalidSystemError(f'There is already a scenario "{name}". Choose another name.')
    named[name] = scenario = Scenario(name, rc.dumps(system).decode())
    vars(scenario)["system"] = system
