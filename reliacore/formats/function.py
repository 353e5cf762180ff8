"""A system from any monotone structure function."""


def from_function() -> None:
    raise NotImplementedError
