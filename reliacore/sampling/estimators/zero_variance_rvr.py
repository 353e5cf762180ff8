"""RVR that draws each branch by a guess at its share of Q, and weighs the sample to make up for it.

With g_i the probability of the likeliest cut of G_i, branch i is drawn in proportion to
W_i = P(B_i) g_i, and the sample is Q_C + (ΣW / g_i) F(G_i). Were g_i equal to Q(G_i), every sample
would be Q. The method is that of Cancela, El Khadiri, Rubino and Tuffin (2015).
"""

from reliacore.errors import TooLargeError
from reliacore.model.fault_tree import FaultTree
from reliacore.model.system import System
from reliacore.sampling.engine.estimator import Truth
from reliacore.sampling.estimators.rvr import Rvr

# In guessed nanoseconds. Past this, a tree's long cuts can make one step last minutes, and nothing
# can stop a step.
_LONGEST_SAMPLE = 1e9


class ZeroVarianceRvr(Rvr):
    options = ("cut_rule",)
    is_guided = True
    # Each step needs a minimum cut for every branch, so 100,000 samples can take days.
    patience = 30.0

    def __init__(self, system: System, cut_rule: str | None = None) -> None:
        super().__init__(system, "likeliest" if cut_rule is None else cut_rule)
        if isinstance(system.structure, FaultTree) and self.nanoseconds > _LONGEST_SAMPLE:
            raise TooLargeError(
                "This fault tree is too large for zero-variance RVR, which looks for a cut in "
                "every branch of every step.",
                advice='Use another method, or "auto".',
            )

    def least_ratio(self, truth: Truth) -> None:
        """Plain RVR's bound does not hold once the samples are weighted."""
