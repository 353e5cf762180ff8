"""A file on its way in, with the choices that the visitor has made about it."""

import time
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import count

import reliacore as rc

File = tuple[str, bytes]  # Its name and its content.

# Without these, a table that has a wrong value in one of them can still be shown.
_OF_VALUES = ("p", "q", "component", "directed", "in_service", "parallel", "mtbf", "failure_rate")
_OF_NODE_VALUES = ("node_p", "node_q", "node_in_service", "node_mtbf", "node_failure_rate")
_SECONDS_WORTH_A_SECOND_TRY = 6  # So that no refusal takes more than 15.
_serial_numbers = count()


@dataclass
class Job:
    """``found`` is the last reading that got as far as the columns. If the present choices give an
    error, that is the ``fault``."""

    file: File
    nodes: File | None = None
    sheet: str | None = None
    columns: dict[str, str | None] = field(default_factory=dict)
    terminals: list[str] | None = None  # None until the visitor changes the file's own.
    top: str | None = None
    mission_time: float | None = None
    serial: int = field(default_factory=_serial_numbers.__next__)
    fault: str = ""

    def __post_init__(self) -> None:
        began = time.monotonic()
        try:
            self.found = self._preview(self.columns)
        except rc.InvalidSystemError as error:
            if time.monotonic() - began > _SECONDS_WORTH_A_SECOND_TRY:
                raise
            self.found, self.fault = self._bare_preview(error), error.problem
        self.first_roles = self.roles

    def _preview(self, columns: dict[str, str | None]) -> rc.Preview:
        (name, content), nodes = self.file, self.nodes and self.nodes[1]
        return rc.preview(
            content,
            name=name,
            columns=columns,
            nodes=nodes,
            sheet=self.sheet,
            top=self.top,
            mission_time=self.mission_time,
        )

    def _bare_preview(self, error: rc.InvalidSystemError) -> rc.Preview:
        with suppress(rc.InvalidSystemError):
            bare = self._preview(dict.fromkeys((*_OF_VALUES, *_OF_NODE_VALUES)))
            if bare.titles or bare.node_titles:
                return bare
        raise error

    @property
    def system(self) -> rc.System | None:
        return None if self.fault else self.found.system

    @property
    def is_fault_tree(self) -> bool:
        return bool(self.found.tops)

    @property
    def roles(self) -> dict[str, str]:
        """The title in each role, also while the choices give an error."""
        titles = {**self.found.columns, **self.columns}
        return {role: title for role, title in titles.items() if title is not None}

    def choose(self, title: str, role: str | None, *, of_nodes: bool) -> None:
        for old, its_title in self.roles.items():
            if its_title == title and old.startswith("node_") == of_nodes:
                self.columns[old] = None
        if role:
            self.columns[role] = title
        self.read_again()

    def settle(self) -> None:
        """Takes the roles as they are shown, and so says that no other column has one."""
        wanted = [role for role in self.found.roles if not role.startswith("node_")]
        self.columns |= {role: self.roles.get(role) for role in wanted}
        self.read_again()

    def read_again(self) -> None:
        try:
            self.found, self.fault = self._preview(self.columns), ""
        except rc.InvalidSystemError as error:
            self.fault = error.problem


def job_for(files: list[File]) -> Job:
    """Of two files, one is the node table or the rest of a fault tree, whichever comes first."""
    if len(files) > 2:
        raise rc.InvalidSystemError(
            "Open one file, or two: a network and its nodes, or a fault tree and its data."
        )
    if len(files) == 1:
        return Job(files[0])
    jobs, errors = [], []
    for network, nodes in (files, files[::-1]):
        try:
            jobs.append(Job(network, nodes))
        except rc.InvalidSystemError as error:
            errors.append(rc.InvalidSystemError(f"{network[0]} with {nodes[0]}: {error.problem}"))
        if jobs and (jobs[-1].system or jobs[-1].is_fault_tree):
            return jobs[-1]
    if errors:
        raise errors[0]
    return jobs[0]
