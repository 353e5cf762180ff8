"""How would I get h(p) by hand?"""

from dashboard import answers
from dashboard.pages.derivation import factoring, formulas, signatures
from dashboard.session.state import workspace
from dashboard.ui import controls, guard, text

TITLE = "Derivation"
QUESTION = "Get h by hand, and check each step against the exact answer."
_THEORY = r"""
$X_i$ is 1 if component $i$ works and 0 if not, and the **structure function**
$\varphi(\mathbf X)$ is the same for the system. A product is a series connection, and the
**coproduct** $a \amalg b = 1 - (1-a)(1-b)$ a parallel one. Multiply out, using $X_i^2 = X_i$; then
replace each $X_i$ by $p_i$, and you have $h$. A common cause counts as one more component.

**Factoring** merges what is in series or in parallel, and when nothing is, it **pivots** on a
component: $h = p_i\,h(1_i) + (1 - p_i)\,h(0_i)$, where $h(1_i)$ is $h$ given that $i$ works.

A **path set** is any set of components whose working is enough. It is **critical** for $i$ if it
is no path set without $i$. Their probability is $i$'s Birnbaum importance, and their number over
$2^{n-1}$ its structural importance.

If components fail in a random order, the **signature** gives the chance that the $k$-th failure
ends the system. The **survival signature** is the chance that the system works, given how many of
each type do.
"""
_TOO_LARGE = (
    "This system is too large to work by hand: its formulas would have more terms than anyone "
    "could read. Open a small sample to see how they are derived."
)
_VIEWS = {
    "Structure function": formulas.structure_function,
    "Factoring": factoring.show,
    "Polynomial": formulas.polynomial,
    "One component": formulas.one_component,
    "Signatures": signatures.show,
}


def show() -> None:
    view = controls.view("derivation view", _VIEWS)
    with guard.section():
        if answers.is_within_reach(_TOO_LARGE):
            view(workspace().system)
    text.theory(_THEORY)
