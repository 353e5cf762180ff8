import ast
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

import reliacore as rc

ROOT = Path(__file__).parents[1]
# Each may import only those after it.
LAYERS = ["launch", "app", "frame", "pages", "teaching", "widgets", "figures", "answers"]
LAYERS += ["experiments", "drawing", "ui", "session", "server"]


def nodes(path):
    return ast.walk(ast.parse(path.read_bytes()))


def imports(path):
    """The full name of all that a file imports."""
    for node in nodes(path):
        if isinstance(node, ast.Import | ast.ImportFrom):
            assert not getattr(node, "level", 0), f"{path} has a relative import"
            start = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            yield from ((start + each.name).split(".") for each in node.names)


def sources(package):
    return [
        path
        for path in (ROOT / package).rglob("*.py")
        if path.parent != ROOT / package or path.stem != "__init__"
    ]


def test_the_library_needs_no_dashboard_and_the_dashboard_only_public_names():
    used = {name[0] for path in sources("reliacore") for name in imports(path)}
    assert "numba" in used and not used & {"streamlit", "plotly", "dashboard"}
    for path in sources("dashboard"):
        assert all(name == ["reliacore"] for name in imports(path) if name[0] == "reliacore"), path
        attributes = (node for node in nodes(path) if isinstance(node, ast.Attribute))
        names = {node.attr for node in attributes if getattr(node.value, "id", "") == "rc"}
        assert names <= set(rc.__all__), path


def test_imports_between_the_dashboard_s_folders_point_one_way():
    for path in sources("dashboard"):
        own = path.relative_to(ROOT / "dashboard").parts[0].removesuffix(".py")
        used = {name[1] for name in imports(path) if name[0] == "dashboard"}
        assert used <= set(LAYERS[LAYERS.index(own) :]), path


def test_every_fragment_is_made_in_one_place_which_gives_it_a_box():
    makers = [path.name for path in sources("dashboard") if b"st.fragment" in path.read_bytes()]
    assert makers == ["parts.py"]


@pytest.mark.parametrize("own", ["sample_systems.py", "sample_systems/__init__.py"])
def test_a_user_s_own_sample_systems_is_not_taken_for_ours(tmp_path, own):
    (tmp_path / own).parent.mkdir(exist_ok=True)
    (tmp_path / own).write_text("raise SystemExit(3)")
    program = "import reliacore as rc; assert rc.load_sample('bridge').name == 'Bridge'"
    subprocess.run([sys.executable, "-c", program], cwd=tmp_path, check=True)


def test_the_wheel_holds_every_file(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path],
        cwd=ROOT,
        check=True,
    )
    packed = set(zipfile.ZipFile(next(tmp_path.glob("*.whl"))).namelist())
    needed = {
        path.relative_to(ROOT).as_posix()
        for package in ("reliacore", "dashboard", "sample_systems")
        for path in (ROOT / package).rglob("*")
        if path.suffix in (".py", ".js", ".css", ".json", ".svg", ".toml", ".html", ".tex")
    }
    assert needed - packed == set()
