import json
import math

import pytest

import reliacore as rc
from dashboard import launch
from dashboard.ui import terminal
from tests.dashboard.test_command import refusal
from tests.formats.open_psa.trees import TWO_TOPS, event, gate, model, uses
from tests.systems import close


@pytest.fixture
def file(tmp_path):
    (path := tmp_path / "tree.xml").write_text(TWO_TOPS)
    return str(path)


def test_a_report_asks_for_the_top_gate_and_tells_what_it_assumed(file, capsys):
    assert '"either", "both". Name one with --top.' in refusal(file, "--report")
    launch.main([file, "--json", "--top", "either"])
    output = capsys.readouterr()
    assert json.loads(output.out)["h"] == close(0.5 * math.exp(-0.876))
    assert "8,760 hours" in output.err
    assert "--mission-time" in output.err
    launch.main([file, "--json", "--top", "both", "--mission-time", "100", "--p", "q=1e-20"])
    assert json.loads(capsys.readouterr().out)["Q"] == close(1e-20 * -math.expm1(-0.01))
    assert "above 0" in refusal(file, "--report", "--top", "either", "--mission-time", 0)


def test_the_dashboard_gets_the_file_itself_unless_flags_complete_it(file):
    assert terminal.checked_content(file, terminal.Flags()).decode() == TWO_TOPS
    content = terminal.checked_content(file, terminal.Flags(top="either"))
    assert rc.loads(content).structure.top == "either"


def test_a_second_file_holds_the_data(tmp_path, capsys):
    (tree := tmp_path / "tree.xml").write_text(model(gate("top", uses("a"))))
    (data := tmp_path / "data.xml").write_text(model(event("a", 0.25)))
    assert 'Line 2: Gate "top" uses the event "a"' in refusal(tree, "--report")
    launch.main([str(tree), str(data), "--json"])
    assert json.loads(capsys.readouterr().out)["Q"] == 0.25
