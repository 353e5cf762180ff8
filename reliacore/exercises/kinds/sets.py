"""Find all minimal paths, or all minimal cuts."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby

from reliacore.errors import InvalidSystemError, did_you_mean, shown
from reliacore.exercises.notation import braced, counted, in_words, joined, line, set_of
from reliacore.exercises.pieces import Feedback, Part, Problem, Show, Step, showing
from reliacore.exercises.table import Table, check_few
from reliacore.model.sets_text import parse_sets

_MEANINGS = {
    "path": "A path is a set of components whose working is enough for the system to work.",
    "cut": "A cut is a set of components whose failure is enough for the system to fail.",
}
_METHODS = {
    "path": "Start with everything failed, and repair components until the system works. Then "
    "take out each one that it can do without.",
    "cut": "A cut must hold a member of every minimal path. Fail components until no path is "
    "left, and then put back each one that was not needed for that.",
}


def paths(table: Table, seed: int) -> Problem:
    return _Sets(table, "path").problem()


def cuts(table: Table, seed: int) -> Problem:
    return _Sets(table, "cut").problem()


@dataclass(frozen=True)
class _Sets:
    table: Table
    kind: str

    @property
    def wanted(self) -> list[int]:
        return self.table.paths if self.kind == "path" else self.table.cuts

    @property
    def duals(self) -> list[int]:
        return self.table.cuts if self.kind == "path" else self.table.paths

    def problem(self) -> Problem:
        kind, named = self.kind, self.table.named
        check_few(self.wanted, f"{kind}s")
        answer = tuple(map(named, self.wanted))
        task = f"Find all the minimal {kind}s of the system."
        if self.table.system.common_causes:
            task += " A common cause counts as a component."
        meaning = f"{_MEANINGS[kind]} It is minimal if no member can be left out."
        sizes = [
            f"{count} of {counted(size, 'component')}"
            for size, count in Counter(map(len, answer)).items()
        ]
        hints = [meaning, _METHODS[kind], f"Look for {in_words(sizes)}."]
        result = line(joined(",", map(set_of, answer)))
        part = Part(f"{kind}s", "sets", f"The minimal {kind}s", None, answer, result, self.mark)
        solution = [Step(f"{meaning} {_METHODS[kind]}"), *self._steps()]
        return Problem(task, [part], hints, solution, needs_probabilities=False)

    def _steps(self) -> Iterable[Step]:
        for size, group in groupby(self.wanted, int.bit_count):
            sets = list(group)
            verb = "has" if len(sets) == 1 else "have"
            text = f"{counted(len(sets), f'minimal {self.kind}')} {verb} "
            formula = line(joined(",", [set_of(self.table.named(each)) for each in sets]))
            yield Step(f"{text}{counted(size, 'component')}.", (formula,), self._show(sets[0]))
        yield Step(f"Every other {self.kind} holds one of these, so there are no more.")

    def _show(self, own: int, other: int = 0, pointed: int = 0) -> Show:
        """A path is shown working and a cut failed, and the other kind the other way."""
        sides = (own, other) if self.kind == "path" else (other, own)
        return showing(*map(self.table.named, (*sides, pointed)))

    def mark(self, answer: object) -> Feedback:
        sets = _read(answer)
        if sets is None:
            return Feedback(False, "Write the sets like {1, 4}, {2, 5}.", "unreadable")
        found: list[int] = []
        for names in sets:
            for name in names:
                if name not in self.table.names:
                    hint = did_you_mean(name, self.table.names)
                    return Feedback(False, f"There is no component {shown(name)}.{hint}", "unknown")
            members = sum(1 << self.table.names.index(name) for name in set(names))
            if fault := self._fault(members, found):
                return fault
            found.append(members)
        total, show = len(self.wanted), self._show(found[-1] if found else 0)
        if len(found) < total:
            message = f"You have {len(found)} of the {total}."
            return Feedback(False, message, "incomplete", show)
        everything = (
            f"all {total} minimal {self.kind}s" if total > 1 else f"the one minimal {self.kind}"
        )
        return Feedback(True, f"Right: you have {everything}.", show=show)

    def _fault(self, members: int, found: list[int]) -> Feedback | None:
        kind, named = self.kind, self.table.named
        this = braced(named(members))
        if members in found:
            return Feedback(False, f"You already have {this}.", "duplicate", self._show(members))
        if members in self.wanted:
            return None
        if inside := [each for each in self.wanted if each & members == each]:
            spare = members ^ inside[-1]
            message = f"{this} is a {kind}, but it is still one without {in_words(named(spare))}."
            return Feedback(False, message, "not minimal", self._show(members, pointed=spare))
        # A set is a path just when it meets every cut, and the other way round.
        missed = next(each for each in self.duals if not each & members)
        others = in_words(named(missed))
        if kind == "path":
            other, reason = "cut", f"The system fails without {others}, and your set has "
            reason += "none of them." if missed.bit_count() > 1 else "left it out."
        else:
            other, reason = "path", f"With these failed, the system still works through {others}."
        show = self._show(members, missed)
        if members in self.duals:
            message = f"{this} is a minimal {other}, not a {kind}. {reason}"
            return Feedback(False, message, f"{other} for {kind}", show)
        return Feedback(False, f"{this} is not a {kind}. {reason}", f"not a {kind}", show)


def _read(answer: object) -> list[list[str]] | None:
    if isinstance(answer, str):
        try:
            answer = parse_sets(answer)
        except InvalidSystemError:
            return None
    if not isinstance(answer, Iterable):
        return None
    sets = list(answer)
    if any(isinstance(each, str) or not isinstance(each, Iterable) for each in sets):
        return None
    return [sorted(map(str, each)) for each in sets]
