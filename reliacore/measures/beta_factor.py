"""Beta."""


def with_beta_factor() -> None:
    raise NotImplementedError
