"""What a model defines, and which definition a name refers to."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from reliacore.errors import did_you_mean, shown
from reliacore.formats.open_psa.document import FaultAt, content_of, name_of, tag_of
from reliacore.limits import MAX_NESTING
from reliacore.model.names import UniqueNames

GATE, BASIC, HOUSE, PARAMETER = "gate", "basic-event", "house-event", "parameter"

_KINDS = {f"define-{kind}": kind for kind in (GATE, BASIC, HOUSE, PARAMETER)}
_LONGEST_PATH = 1000
_HARMLESS = {
    "define-event-tree": "event trees",
    "define-rule": "event trees",
    "define-initiating-event": "initiating events",
    "define-initiating-event-group": "initiating events",
    "define-consequence": "consequences",
    "define-consequence-group": "consequences",
    "define-extern-library": "external libraries",
    "define-extern-function": "external libraries",
}
_REFUSED = {
    "define-substitution": "Substitutions",
    "define-alignment": "Missions with phases",
    "define-mission": "Missions with phases",
}


@dataclass(eq=False, slots=True)
class Definition:
    """``scope`` is the path of its container, with a dot at its end. ``name`` is unique among the
    events: a private one that shares its own is called by its path."""

    kind: str
    name: str
    element: Element
    scope: str
    tree: Element | None
    group: "Definition | None" = None  # The CCF group of a member.

    def __str__(self) -> str:
        kind = self.kind.replace("-", " ")
        return f"{kind[0].upper()}{kind[1:]} {shown(self.name)}"


class Names:
    """One name space. Events have one, and parameters another."""

    def __init__(self) -> None:
        self.by_path: dict[str, Definition] = {}
        self._public: dict[str, Definition] = {}

    def __iter__(self) -> Iterator[Definition]:
        return iter(self.by_path.values())

    def add(self, new: Definition, is_public: bool) -> None:
        path = new.scope + new.name
        if len(path) > _LONGEST_PATH:
            raise FaultAt(new.element, f"{new} has a name of over {_LONGEST_PATH:,} characters.")
        old = self.by_path.setdefault(path, new)
        if is_public and old is new:
            old = self._public.setdefault(new.name, new)
        if old is not new:
            raise FaultAt(new.element, f"{new} is defined twice.", old.element)

    def tell_apart(self) -> None:
        if len(self._public) == len(self.by_path):
            return
        counts = Counter(each.name for each in self)
        namer = UniqueNames(counts)
        for path, each in self.by_path.items():
            if counts[each.name] > 1 and self._public.get(each.name) is not each:
                each.name = namer.fresh(path)

    def get(self, name: str, scope: str, kind: str | None = None) -> Definition | None:
        """The container's own comes first, then a public one, a full path, and outer containers."""
        found = self.by_path.get(scope + name) or self._public.get(name)
        if found and (kind is None or found.kind == kind):
            return found
        others = self._further_out(name, scope)
        return next((each for each in others if each and kind in (None, each.kind)), None)

    def _further_out(self, name: str, scope: str) -> Iterator[Definition | None]:
        yield self._public.get(name)
        yield self.by_path.get(name)
        for _ in range(min(scope.count("."), MAX_NESTING)):
            scope = scope[: scope.rfind(".", 0, -1) + 1]
            yield self.by_path.get(scope + name)

    def find(self, reference: Element, user: Definition, kind: str | None) -> Definition:
        name = name_of(reference)
        if found := self.get(name, user.scope, kind):
            return found
        uses = f"{user} uses the {(kind or 'event')[:20].replace('-', ' ')} {shown(name)}"
        if other := self.get(name, user.scope):
            problem = f"{uses}, but that is a {other.kind.replace('-', ' ')}."
            raise FaultAt(reference, problem, other.element)
        for path, each in self.by_path.items():
            if path == each.scope + name:
                problem = f"{uses}, which is private. From here it is called {shown(path)}."
                raise FaultAt(reference, problem, each.element)
        hint = did_you_mean(name, self._public) or " If a second file defines it, open both."
        raise FaultAt(reference, f"{uses}, which is not defined.{hint}")


class Model:
    """``ignored`` names the parts of the model that cannot change a fault tree's Q."""

    def __init__(self, roots: Iterable[Element]) -> None:
        self.events, self.parameters = Names(), Names()
        self.ignored: dict[str, None] = {}
        self._groups: list[tuple[Definition, bool]] = []
        for root in roots:
            for include in root.iter("include"):
                raise FaultAt(
                    include,
                    f"The file includes {shown(include.get('file') or include.get('href', ''))}. "
                    "Includes are not followed: put its definitions in the place of this one.",
                )
            self._add_all(root, "", None, is_public=True)
        for group in self._groups:
            self._add_members(*group)
        self.events.tell_apart()

    def _add_all(self, box: Element, scope: str, tree: Element | None, is_public: bool) -> None:
        for element in content_of(box):
            tag = element.tag
            if kind := _KINDS.get(tag):
                names = self.parameters if kind == PARAMETER else self.events
                new = Definition(kind, name_of(element), element, scope, tree)
                names.add(new, _is_public(element, is_public))
            elif tag in ("define-fault-tree", "define-component"):
                inner = f"{scope}{name_of(element)}."[: _LONGEST_PATH + 1]
                outermost = element if tree is None else tree
                self._add_all(element, inner, outermost, _is_public(element, is_public))
            elif tag == "model-data":
                self._add_all(element, scope, tree, is_public)
            elif tag == "define-CCF-group":
                group = Definition("CCF-group", name_of(element), element, scope, tree)
                self._groups.append((group, _is_public(element, is_public)))
            elif tag in _HARMLESS:
                self.ignored[_HARMLESS[tag]] = None
            else:
                what = f"{tag_of(element)} {shown(element.get('name', ''))}".removesuffix(' ""')
                if tag in _REFUSED:
                    problem = f"{_REFUSED[tag]} are not supported, and {what} would change Q."
                    raise FaultAt(element, problem)
                raise FaultAt(element, f"{what} is not supported inside {tag_of(box)}.")

    def _add_members(self, group: Definition, is_public: bool) -> None:
        """A group defines its members. Some programs also declare them, with no probability."""
        for member in group.element.iterfind("members/*"):
            name = name_of(member)
            if member.tag != BASIC:
                raise FaultAt(member, f"The member {shown(name)} must be a <{BASIC}>.")
            known = self.events.get(name, group.scope, BASIC)
            if known and known.group is None and not content_of(known.element):
                known.group = group
            else:
                new = Definition(BASIC, name, member, group.scope, group.tree, group)
                self.events.add(new, is_public)


def _is_public(element: Element, by_default: bool) -> bool:
    role = element.get("role")
    if role is None:
        return by_default
    if role.strip() not in ("public", "private"):
        problem = f"The role of {shown(name_of(element))} is {shown(role)}, not public or private."
        raise FaultAt(element, problem)
    return role.strip() == "public"
