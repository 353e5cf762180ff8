import json
import signal
import socket
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import pytest

import reliacore as rc
from dashboard import launch
from dashboard.server import addresses
from reliacore.cache import structure_cache
from tests.browser import driver
from tests.systems import grid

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
        monkeypatch.setattr(addresses, "DEFAULT_PORT", taken.getsockname()[1])
        assert addresses.free_port("127.0.0.1", None) > addresses.DEFAULT_PORT


@pytest.mark.skipif(sys.platform == "win32", reason="Ctrl-C cannot be sent to one process there")
def test_ctrl_c_stops_it_quietly(tmp_path):
    with driver.serving(cwd=tmp_path, stderr=subprocess.PIPE) as (address, process):
        script = build_opener(ProxyHandler({})).open(f"{address}/reliacore/widgets/editor.js")
        assert script.headers.get_content_type() == "text/javascript"
        assert script.url.endswith("/widgets/editor/editor.js")  # The released address leads here.
        process.send_signal(signal.SIGINT)
        output, errors = process.communicate(timeout=60)
    assert (process.returncode, output.strip()) == (0, "Reliacore has stopped.")
    assert "Traceback" not in errors


def test_a_public_address_must_be_one():
    for url in (
        "example.org",
        "ftp://example.org",
        "https://a.org/x?y",
        "https://u@a.org",
        "http://a/..",
    ):
        assert refusal("--public-url", url).startswith("--public-url must be the address")


def printed(capsys, *arguments):
    launch.main([*map(str, arguments)])
    return capsys.readouterr()


def test_the_version_is_the_package_s(capsys):
    assert printed(capsys, "--version").out == f"reliacore {version('reliacore')}\n"


@pytest.fixture
def bridge(tmp_path):
    (tmp_path / "net.csv").write_text("from,to\ns,a\ns,b\na,b\na,t\nb,t\n")
    return tmp_path / "net.csv"


def test_a_report_has_h_q_the_cuts_and_the_importances(capsys, bridge):
    lines = printed(capsys, bridge, "--report", "--terminals", "s", "t", "--p", "90%").out.split(
        "\n"
    )
    assert {"h = 0.97848", "Q = 0.02152", "4 minimal cuts, the smallest first"} <= set(lines)
    rows = [line.split() for line in lines]
    assert ["{s-a,", "s-b}", "0.01"] in rows
    assert ["a-b", "0.0162", "0.125"] in [row[:3] for row in rows]


def test_a_report_as_json_keeps_the_digits_of_a_rare_failure(capsys, bridge):
    out = printed(capsys, bridge, "--report", "--json", "--terminals", "s,t", "--p", "q=1e-20").out
    found = json.loads(out, parse_constant=pytest.fail)
    assert found["Q"] == pytest.approx(2e-40, rel=1e-12, abs=0)
    assert [cut["order"] for cut in found["smallest_cuts"]] == [2, 2, 3, 3]
    assert found["importance"]["s-a"]["birnbaum"] == pytest.approx(1e-20, rel=1e-9, abs=0)


def test_an_infinite_measure_is_printed_as_such_and_is_null_in_json(capsys):
    parallel = ROOT / "sample_systems" / "parallel.json"
    assert printed(capsys, parallel, "--report").out.endswith("∞\n")
    found = json.loads(printed(capsys, parallel, "--json").out, parse_constant=pytest.fail)
    assert found["importance"]["1"]["rrw"] is None


def test_a_report_says_which_flag_is_missing_or_idle(capsys, bridge):
    assert refusal(bridge, "--report").endswith("--terminals A B.")
    assert refusal(bridge, "--report", "--terminals", "s", "t").endswith("--p 0.9.")
    assert '"x" is not a node' in refusal(bridge, "--report", "--terminals", "s", "x")
    assert refusal(bridge, "--report", "--p", "2").startswith('--p: "2" is not a probability')
    assert refusal("--report") == "2" and "name the FILE" in capsys.readouterr().err
    series = ROOT / "sample_systems" / "series.json"
    assert "--p is not used" in printed(capsys, series, "--report", "--p", "0.5").err


def test_a_report_past_the_budget_gives_bounds_and_names_steer_no_terminal(capsys, tmp_path):
    system = grid(5).with_probabilities(p=0.875).replace(name="A\x1b[2J")
    rc.save(system, tmp_path / "grid.json")
    structure_cache.clear()
    with rc.budget(50):
        found = json.loads(printed(capsys, tmp_path / "grid.json", "--json").out)
        text = printed(capsys, tmp_path / "grid.json", "--report").out
    low, high = found["Q_bounds"]
    assert found["Q"] is None and low * (1 - 1e-12) <= rc.unreliability(system) <= high * (
        1 + 1e-12
    )
    assert [cut["probability"] for cut in found["likeliest_cuts"][:3]] == [8**-2, 8**-2, 8**-3]
    for name, exact in rc.importance(system).birnbaum.items():
        bounds = found["importance_bounds"][name]
        assert bounds["birnbaum_low"] - 1e-12 <= exact <= bounds["birnbaum_high"] + 1e-12
    assert "Proved: Q is from" in text and "needs more than the budget" in text
    assert "\x1b" not in text and "reliacore.budget" not in text
