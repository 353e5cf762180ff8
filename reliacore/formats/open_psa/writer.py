"""A system as an Open-PSA file."""

from reliacore.errors import InvalidSystemError
from reliacore.model.system import System


def write_open_psa(system: System) -> bytes:
    raise InvalidSystemError("Open-PSA cannot be written.")


def open_psa_losses(system: System) -> list[str]:
    return []
