"""A frontier of limited width, for systems past the exact budget.

Components are decided one at a time, as for the exact diagram, but each state carries its
probability and only so many states go on after each step. Giving up on the others proves bounds on
Q; resampling them estimates it.
"""
