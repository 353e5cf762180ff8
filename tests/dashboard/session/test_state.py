from hypothesis import given
from hypothesis import strategies as st

import reliacore as rc
from dashboard.session.state import Workspace

BRIDGE = rc.load_sample("bridge")


def at(p):
    return BRIDGE.with_probabilities(p={"1": p})


def undone(space):
    """The p of component 1 at each press of Undo."""
    seen = []
    while space.past:
        space.undo()
        seen.append(space.system.components["1"].p)
    return seen


def test_a_drag_is_one_step_and_the_next_drag_another():
    space = Workspace(at(0.9))
    for drag in ((0.8, 0.7), (0.6, 0.5)):
        for p in drag:
            space.change(at(p), gesture="drag")
        space.end_gesture()
    assert undone(space) == [0.7, 0.9]


def test_a_drag_whose_end_never_arrives_swallows_no_later_step():
    space = Workspace(at(0.9))
    space.change(at(0.8), gesture="drag")
    space.change(at(0.7))
    space.change(at(0.6), gesture="drag")
    space.change(at(0.5), gesture="another slider")
    assert undone(space) == [0.6, 0.7, 0.8, 0.9]
    space.change(at(0.4), gesture="another slider")
    assert undone(space) == [0.9] and len(space.future) == 1


@given(
    st.lists(st.tuples(st.sampled_from([0.1, 0.2, "undo", "redo"]), st.sampled_from([None, 1, 2])))
)
def test_every_undo_changes_something_and_the_last_is_the_start(actions):
    space = Workspace(at(0.1))
    for action, gesture in actions:
        if isinstance(action, str):
            getattr(space, action)()
        else:
            space.change(at(action), gesture=gesture)
    seen = [space.system.components["1"].p, *undone(space)]
    assert seen[-1] == 0.1 and all(map(float.__ne__, seen, seen[1:]))
