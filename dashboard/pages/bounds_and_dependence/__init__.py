"""What can I say with less work, or without independence?"""

from dashboard.pages.bounds_and_dependence import bounds, causes, joint_law
from dashboard.session.state import workspace
from dashboard.ui import controls, guard, text

TITLE = "Bounds and dependence"
QUESTION = "Bracket h with little work, and see what happens when components fail together."
_THEORY = r"""
Components are **associated** when good news about some is never bad news about the others: they
tend to work together and to fail together. Independent components are associated, and so are those
that share a **common cause**, a component whose failure also fails others.

A series system needs all to work, which association makes likelier: ignoring it **underrates a
series** system. A parallel system fails only if all fail, which association also makes likelier:
ignoring it **overrates a parallel** one. Other systems can go either way.

For associated components, $L_1, L_2 \le h \le U_1, U_2$:

- $L_1 = \max_{\text{paths}} \prod E[X_i]$ and
  $U_1 = \min_{\text{cuts}} \left(1 - \prod (1 - E[X_i])\right)$;
- $L_2 = \prod_{\text{cuts}} P(\text{the cut holds})$ and
  $U_2 = 1 - \prod_{\text{paths}} (1 - P(\text{the path works}))$, with the joint law of each set.

In the **beta-factor model**, a share $\beta$ of each component's failure probability $q$ belongs to
a cause that fails its whole group. The cause gets $\beta q$, and each member keeps $(1 - \beta) q$.

In the **alpha model** every component works with probability $p$. A shock to all of them is
survived with $p^\alpha$, and each one's own risk with $p^{1-\alpha}$.

A **joint law** gives each state of the components its probability. An event is **increasing** if no
repair can end it, as "1 and 2 work, or 3 works". The law is associated if
$P(A \text{ and } B) \ge P(A)\,P(B)$ for all increasing events $A$ and $B$. It is not enough that
each two components have a positive covariance. The four bounds all follow from two:
$P(\text{all work}) \ge \prod E[X_i]$ and $P(\text{any works}) \le 1 - \prod (1 - E[X_i])$.
"""
_VIEWS = {
    "Bounds": bounds.show,
    "Common causes": causes.show,
    "Alpha model": bounds.alpha_model,
    "Joint law": joint_law.show,
}


def show() -> None:
    view = controls.view("bounds view", _VIEWS)
    with guard.section():
        view(workspace().system)
    text.theory(_THEORY)
