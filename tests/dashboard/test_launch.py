import ast
import signal
import socket
import subprocess
import sys
import zipfile
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import pytest

import reliacore as rc
from dashboard import launch
from reliacore.kernels import declare as kernel
from tests.browser import driver

ROOT = Path(__file__).parents[2]


def refusal(*arguments):
    with pytest.raises(SystemExit) as stop:
        launch.main(["--no-browser", *map(str, arguments)])
    return str(stop.value)


def test_a_busy_port_and_a_bad_file_get_plain_messages(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert refusal("--port", port).startswith(f"Cannot listen on 127.0.0.1, port {port}: ")
    assert refusal(tmp_path / "none.json").startswith("Cannot read")
    (tmp_path / "bad.json").write_text('{"format": 1,}')
    assert "broken at line 1" in refusal(tmp_path / "bad.json")


def test_without_a_port_the_next_free_one_is_taken(monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        monkeypatch.setattr(launch, "DEFAULT_PORT", taken.getsockname()[1])
        assert launch._free_port("127.0.0.1", None) > launch.DEFAULT_PORT


@pytest.mark.skipif(sys.platform == "win32", reason="Ctrl-C cannot be sent to one process there")
def test_ctrl_c_stops_it_quietly(tmp_path):
    with driver.serving(cwd=tmp_path, stderr=subprocess.PIPE) as (address, process):
        script = build_opener(ProxyHandler({})).open(f"{address}/reliacore/widgets/editor/editor.js")
        assert script.headers.get_content_type() == "text/javascript"
        process.send_signal(signal.SIGINT)
        output, errors = process.communicate(timeout=60)
    assert (process.returncode, output.strip()) == (0, "Reliacore has stopped.")
    assert "Traceback" not in errors


def test_kernels_work_where_nothing_is_writable(monkeypatch, tmp_path):
    (tmp_path / "a file").touch()
    monkeypatch.setattr(kernel, "_cache_roots", lambda: [tmp_path / "a file" / "below"])
    monkeypatch.setattr(kernel, "_cache_folder", kernel._cache_folder.__wrapped__)
    assert kernel._cache_folder() is None
    assert kernel.kernel(lambda x: x + 1)(1) == 2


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
        if path.suffix in (".py", ".js", ".css", ".json", ".svg")
    }
    assert needed - packed == set()


def test_the_library_needs_no_dashboard_and_the_dashboard_only_public_names():
    def nodes(package):
        return [
            node
            for path in (ROOT / package).rglob("*.py")
            for node in ast.walk(ast.parse(path.read_bytes()))
        ]

    def imports(package):
        modules = {node.module for node in nodes(package) if isinstance(node, ast.ImportFrom)}
        return modules | {
            each.name
            for node in nodes(package)
            if isinstance(node, ast.Import)
            for each in node.names
        }

    assert not {name.split(".")[0] for name in imports("reliacore")} & {
        "streamlit",
        "plotly",
        "dashboard",
    }
    assert {name for name in imports("dashboard") if name.startswith("reliacore")} == {"reliacore"}
    attributes = (node for node in nodes("dashboard") if isinstance(node, ast.Attribute))
    assert {node.attr for node in attributes if getattr(node.value, "id", "") == "rc"} <= set(
        rc.__all__
    )
