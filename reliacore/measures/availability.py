"""Repair."""


def availability() -> None:
    raise NotImplementedError
