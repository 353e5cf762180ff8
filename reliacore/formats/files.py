"""Load and save."""

import json
import os
from collections.abc import Iterable
from importlib.resources import files
from pathlib import Path

from reliacore.errors import InvalidSystemError, did_you_mean, shown
from reliacore.formats.constructors import finished, terminal_names
from reliacore.formats.json_text import parse_json
from reliacore.formats.system_file import read_document, write_system_file
from reliacore.model.system import System

SAMPLES = (
    "bridge",
    "series",
    "parallel",
    "two_out_of_three",
    "five_components",
    "six_blocks",
    "grid",
    "dodecahedron",
    "cooling_water",
    "common_cause",
    "alpha_model",
)


def load(
    path: str | os.PathLike[str], terminals: Iterable[object] | None = None, p: float | None = None
) -> System:
    """Read a system from a file."""
    try:
        data = Path(path).read_bytes()
    except OSError as error:
        raise InvalidSystemError(f"Cannot read {path}: {error.strerror}.") from None
    return finished(loads(data, terminals, p))


def loads(data: bytes, terminals: Iterable[object] | None = None, p: float | None = None) -> System:
    """Read a system, finished or not, from the bytes of a file."""
    try:
        text = data.decode(json.detect_encoding(data))
    except UnicodeDecodeError as error:
        raise InvalidSystemError(f"Byte {error.start} is not UTF-8 text.") from None
    names = None if terminals is None else terminal_names(terminals)
    return read_document(parse_json(text), names, p)


def dumps(system: System) -> bytes:
    """The bytes of the file that ``save`` writes."""
    return write_system_file(system)


def save(system: System, path: str | os.PathLike[str]) -> None:
    """Write a system file."""
    Path(path).write_bytes(dumps(system))


def load_sample(name: str) -> System:
    """One of the systems that come with Reliacore. ``SAMPLES`` lists their names.

    Examples
    --------
    >>> load_sample("bridge")
    <System 'Bridge': network, 5 components>
    """
    if name not in SAMPLES:
        hint = did_you_mean(str(name), SAMPLES) or f" The samples: {', '.join(SAMPLES)}."
        raise InvalidSystemError(f"There is no sample {shown(name)}.{hint}")
    text = files("sample_systems").joinpath(f"{name}.json").read_text(encoding="utf-8")
    return read_document(parse_json(text))
