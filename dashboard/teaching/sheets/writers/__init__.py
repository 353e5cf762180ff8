"""From papers to files."""

import re


def unbroken(latex: str) -> str:
    """The library breaks long formulas for a screen. On paper they are broken anew."""
    layout = r"\\(?:begin|end)\{aligned\}|\\\\|\\quad|\{\}|&"
    return " ".join(re.sub(layout, " ", latex).replace("\\ ", " ").split())
