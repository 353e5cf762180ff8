"""Disjoint sets for tests: those of Fishman's report, and random ones for any small system."""

from hypothesis import strategies as st

from tests.enumeration import Enumeration
from tests.systems import MODERATE_PROBABILITY, systems

PAPERS_SETS = {
    "paths": "{3,9,18,27,28}, {1,5,12,21,29}, {2,7,15,24,30}",
    "cuts": "{1,2,3}, {28,29,30}, {11,12,14,15,17,18}, {4,5,6,7,8,9}, {19,21,22,24,25,27}",
}


@st.composite
def systems_with_sets(draw):
    """The sets may be few, or none, and need not be minimal."""
    system = draw(systems(MODERATE_PROBABILITY))
    truth = Enumeration(system)
    families = {
        "paths": [state for state, works in truth.works.items() if works],
        "cuts": [truth.names - state for state, works in truth.works.items() if not works],
    }
    chosen = {}
    for kind, family in families.items():
        chosen[kind], left = [], sorted(map(sorted, family), key=lambda each: (len(each), each))
        for _ in range(draw(st.sampled_from([0, 1, 2, 3, 3]))):
            if left:
                chosen[kind].append(picked := draw(st.sampled_from(left[:5])))
                left = [each for each in left if each != picked and not set(each) & set(picked)]
    return system, chosen


def phi_bounds(state, paths, cuts):
    """The paper's φ_L and φ_U."""
    return any(map(state.issuperset, paths)), all(map(state.intersection, cuts))
