"""What a step says, with its numbers filled in."""

from dataclasses import dataclass

import reliacore as rc
from dashboard.teaching.lessons.lesson import Step
from dashboard.teaching.lessons.quantities import filled
from dashboard.teaching.lessons.reading import scene_for


@dataclass(frozen=True)
class Card:
    say: str = ""
    ask: str = ""
    choices: tuple[str, ...] = ()
    answer: str = ""
    explain: str = ""


def card_of(step: Step, *, is_revealed: bool) -> Card:
    """Before the reveal it holds neither the answer nor the explanation."""

    def fill(key: str, words: str) -> str:
        return filled(words, scene_for(step, key), step.scene)

    say, ask = fill("say", step.say), fill("ask", step.ask)
    choices = tuple(dict.fromkeys(fill("choices", each) for each in step.choices))
    if not is_revealed:
        return Card(say, ask, choices)
    written = fill("answer", step.answer)
    answer = next((each for each in choices if each.casefold() == written.casefold()), written)
    if choices and answer not in choices:
        raise rc.InvalidSystemError(f'The answer is "{answer}", which is none of the choices.')
    return Card(say, ask, choices, answer, fill("explain", step.explain))
