"""How both views print a Q, and how tall their drawings are."""

from dashboard.ui import numbers


def height(taken_rem: float) -> str:
    """What is left of the window under so much else."""
    return f"clamp(17rem, 100vh - {taken_rem}rem + var(--spare, 0rem), 44rem)"


def q_text(q: float, *, is_exact: bool) -> str:
    """With its sign. Where Q is not exact, the library gives a proved upper bound."""
    return f"Q = {numbers.probability(q)}" if is_exact else f"Q {numbers.proved(0, q)}"


def fall_text(before: float, after: float) -> str:
    if after == 0:
        return "no failure is left"
    if before >= 2 * after:
        return f"{numbers.times(before / after)} times lower"
    return f"{numbers.percent(1 - after / before)} lower"
