"""A joint law of the components, given state by state."""


def joint_law() -> None:
    raise NotImplementedError
