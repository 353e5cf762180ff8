"""Exercise sheets and their solutions, in variants that follow from a seed.

``problems`` sets the questions as the plain parts of ``document``, and ``writers`` turns those into
HTML or LaTeX.
"""

import random
from string import ascii_uppercase

import reliacore as rc
from dashboard.teaching.sheets.document import Sheet
from dashboard.teaching.sheets.problems import dependence, simulation, structure
from dashboard.teaching.sheets.subject import Generated, Own

MOST_VARIANTS = 12


def sheets(seed: int, level: str, variants: int, system: rc.System | None = None) -> list[Sheet]:
    """On generated systems, or else on this one. Asking for more variants keeps the first ones."""
    if level not in rc.Exercise.LEVELS:
        raise rc.InvalidSystemError(f"The level must be one of {', '.join(rc.Exercise.LEVELS)}.")
    if not 1 <= variants <= MOST_VARIANTS:
        raise rc.InvalidSystemError(f"There can be from 1 to {MOST_VARIANTS} variants.")
    source = Generated(level) if system is None else Own(system)
    rank, made = rc.Exercise.LEVELS.index(level), []
    for letter in ascii_uppercase[:variants]:
        dice = random.Random(f"{seed} {level} {letter}")
        first, second = source.next_pair(dice)
        problems = (
            structure.problem(first, rank, dice),
            dependence.problem(second, rank, dice),
            simulation.problem(first.system, rank, dice),
        )
        made.append(Sheet(letter, f"seed {seed}, level {level}", problems))
    return made
