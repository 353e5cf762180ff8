"""What to improve."""


def best_spares() -> None:
    raise NotImplementedError


def best_links() -> None:
    raise NotImplementedError
