"""Joins JavaScript modules into one script, so that the handout can use the widgets' own code.

Each module becomes a function that returns its exports. Only the forms that the widgets use are
known: named or bare imports on one line, and ``export`` before a declaration.
"""

import re
from functools import cache
from pathlib import Path

_IMPORT = re.compile(r'^import (?:(\{[^}\n]*\}) from )?"(\.[^"]+)";$', re.MULTILINE)
_EXPORT = re.compile(r"^export (?=(?:const|class|(?:async )?function) (\w+))", re.MULTILINE)
_DEFAULT = re.compile(r"^export default .*;$", re.MULTILINE)  # A widget's entry, for Streamlit.
_UNKNOWN = re.compile(r"^(?:import|export)\b.*|</script|<!--", re.MULTILINE | re.IGNORECASE)


@cache
def linked(entry: Path) -> str:
    bodies: dict[Path, str] = {}

    def link(path: Path) -> str:
        """Returns the name under which the module's exports stand."""

        def imported(line: re.Match[str]) -> str:
            source = link((path.parent / line[2]).resolve())
            return f"const {line[1].replace(' as ', ': ')} = {source};" if line[1] else ""

        if path not in bodies:
            code = _IMPORT.sub(imported, _DEFAULT.sub("", path.read_text(encoding="utf-8")))
            exports, code = _EXPORT.findall(code), _EXPORT.sub("", code)
            if unknown := _UNKNOWN.search(code):
                raise ValueError(f"{path.name} cannot be inlined because of: {unknown[0]}")
            bodies[path] = f"(() => {{\n{code}return {{ {', '.join(exports)} }};\n}})();\n"
        return f"module{list(bodies).index(path)}"

    link(entry.resolve())
    return "".join(f"const module{at} = {body}" for at, body in enumerate(bodies.values()))
