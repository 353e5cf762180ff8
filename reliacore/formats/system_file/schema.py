"""The shape of a system file, and plain words for what pydantic finds wrong with one."""

from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError
from pydantic_core import ErrorDetails

from reliacore.errors import InvalidSystemError, did_you_mean, shown


def _whole_number_as_text(value: Any) -> Any:
    return str(value) if type(value) is int else value


# People write components and nodes as bare numbers, as textbooks do.
Name = Annotated[str, BeforeValidator(_whole_number_as_text)]
Names = Annotated[list[Name], Field(fail_fast=True)]


class _Entry(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)


# Numbers are typed Any: the model checks them, and its messages are the better ones.
class ComponentEntry(_Entry):
    p: Any = None
    q: Any = None
    type: Name | None = None
    lifetime: dict[str, Any] | None = None
    mttr: Any = None
    mission_time: Any = None
    label: str = ""


class GateEntry(_Entry):
    kind: Any
    k: Any = None
    inputs: Names = []
    label: str = ""


class NodeEntry(_Entry):
    id: Name
    x: Any = None
    y: Any = None
    component: Name | None = None


class EdgeEntry(_Entry):
    source: Name = Field(alias="from")
    target: Name = Field(alias="to")
    component: Name | None = None
    directed: bool = False


class NetworkEntry(_Entry):
    terminals: Names = []
    nodes: list[NodeEntry] = Field([], fail_fast=True)
    edges: list[EdgeEntry] = Field(fail_fast=True)


class Document(_Entry):
    format: Any
    name: Name = ""
    description: str = ""
    time_unit: str | None = None
    components: dict[str, ComponentEntry]
    network: NetworkEntry | None = None
    paths: list[Names] | None = Field(None, fail_fast=True)
    cuts: list[Names] | None = Field(None, fail_fast=True)
    formula: str | None = None
    top: Name | None = None
    gates: dict[str, GateEntry] | None = None
    common_causes: dict[str, Names] = {}


_EXPECTED = {
    "string_type": "text in double quotes",
    "bool_type": "true or false",
    "list_type": "a list, [...]",
    "dict_type": "an object, {...}",
    "model_type": "an object, {...}",
}


def validated(document: object) -> Document:
    try:
        return Document.model_validate(document)
    except ValidationError as error:
        # A misspelt key also shows as a missing one; the misspelling is the cause.
        first = min(error.errors(), key=lambda each: each["type"] != "extra_forbidden")
        raise InvalidSystemError(_worded(first)) from None


def _worded(fault: ErrorDetails) -> str:
    *parent, key = fault["loc"] or ("",)
    if fault["type"] == "extra_forbidden":
        known = _keys_at(parent)
        hint = did_you_mean(str(key), known) or f" The keys here are {', '.join(known)}."
        return f"{_place(parent)}: the key {shown(key)} is unknown.{hint}"
    if fault["type"] == "missing":
        return f"{_place(parent)}: the key {shown(key)} is missing."
    expected = _EXPECTED.get(fault["type"])
    if fault["type"] == "model_type" and parent == ["components"]:
        expected = 'an object such as {"p": 0.9}'
    cause = f"expected {expected}, not {shown(fault['input'])}" if expected else fault["msg"]
    return f"{_place(list(fault['loc']))}: {cause}."


def _keys_at(location: list[int | str]) -> list[str]:
    entry: type[_Entry]
    match location:
        case ["components", _]:
            entry = ComponentEntry
        case ["gates", _]:
            entry = GateEntry
        case ["network", "nodes", _]:
            entry = NodeEntry
        case ["network", "edges", _]:
            entry = EdgeEntry
        case ["network"]:
            entry = NetworkEntry
        case _:
            entry = Document
    return [field.alias or name for name, field in entry.model_fields.items()]


def _place(location: list[int | str]) -> str:
    steps = (f"item {step + 1}" if isinstance(step, int) else shown(step) for step in location)
    return f"In {' → '.join(steps)}" if location else "At the top of the file"
