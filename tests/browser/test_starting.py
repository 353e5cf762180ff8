"""The ways to start and to reach the dashboard."""

import os
import re
import shutil
import socket
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest
from playwright.sync_api import expect
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

import reliacore as rc
from dashboard.ui import work
from tests.browser import driver
from tests.browser.test_walk import VIEWS, check
from tests.waiting import eventually

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[2]
# The compiler never finishes, and a slow machine may take its time over the rest.
NO_COMPILER = """
from reliacore.kernels import helper, interpreter
helper.is_still_at_work = lambda: __import__("time").sleep(0.1) or True
interpreter._Allowance.seconds = 100
"""


def is_admitted(address, host):
    """Whether the server opens its connection to a request under this host name."""
    port = int(address.split(":")[2].split("/")[0])
    with socket.create_connection(("127.0.0.1", port)) as connection:
        path = "/".join([*address.split("/")[3:], "_stcore/stream"])
        try:
            with connect(f"ws://{host}:{port}/{path}", sock=connection):
                return True
        except InvalidStatus:
            return False


def test_a_file_on_the_command_line_and_another_address(new_visitor, tmp_path):
    (tmp_path / "mine.csv").write_text("from,to\ns,a\na,t\n")
    flags = ("--terminals", "s", "t", "--p", "0.5")
    with driver.serving(tmp_path / "mine.csv", *flags, host="localhost") as (address, _):
        expect(new_visitor(address).arrive().h).to_have_text("0.25")


def test_the_default_is_closed_to_other_host_names(address):
    assert is_admitted(address, "localhost") and not is_admitted(address, "other.localhost")


@pytest.mark.parametrize("flags", [[], ["--server.baseUrlPath", "class"]])
def test_streamlit_run_gives_widgets_and_charts_and_asks_nothing_of_the_outside(new_visitor, flags):
    command = [
        sys.executable,
        "-m",
        "streamlit",
        "run",
        "dashboard/app.py",
        "--server.headless",
        "true",
    ]
    with driver.running([*command, "--server.port", str(driver.free_port()), *flags], cwd=ROOT) as (
        address,
        _,
    ):
        assert address.startswith("http://127.0.0.1:") and not is_admitted(
            address, "other.localhost"
        )
        visitor, requests = new_visitor(address), []
        visitor.page.on("request", lambda request: requests.append(request.url))
        visitor.arrive("what_if").type_into("Typed reliability of component 3", "1")
        expect(visitor.h).to_have_text("0.9801")
        expect(visitor.main.get_by_role("figure", name="Birnbaum")).to_contain_text("0.099")
        assert all(url.startswith((address, "blob:", "data:")) for url in requests)


@contextmanager
def nginx(folder, block):
    if not (program := shutil.which("nginx") or shutil.which("/usr/sbin/nginx")):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("nginx is not installed")
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    paths = "".join(f"{kind}_temp_path {folder / kind}; " for kind in kinds)
    (folder / "nginx.conf").write_text(
        f"daemon off; master_process off; pid {folder}/pid; events {{}}"
        f"http {{ access_log off; {paths} {block} }}"
    )
    process = subprocess.Popen([program, "-c", folder / "nginx.conf", "-e", folder / "errors"])
    try:
        eventually(lambda: (folder / "pid").exists() or process.poll())
        yield
    finally:
        process.terminate()
        process.wait()


@pytest.mark.parametrize("is_prefix_passed_on", [True, False])
def test_behind_the_proxy_of_the_hosting_page(new_visitor, tmp_path, is_prefix_passed_on):
    (block,) = re.findall(r"```nginx\n(.*?)```", (ROOT / "docs/hosting.md").read_text(), re.DOTALL)
    own_port, port = driver.free_port(), driver.free_port()
    block = block.replace("listen 80;", f"listen 127.0.0.1:{port};").replace(
        "example.org", "class.localhost"
    )
    block = block.replace(":8501;", f":{own_port}{'' if is_prefix_passed_on else '/'};")
    public = f"http://class.localhost:{port}/reliability"
    with driver.serving("--public-url", public, port=own_port) as (own, _), nginx(tmp_path, block):
        assert not is_admitted(own, "other.localhost")
        large = rc.load_sample("series").replace(description="x" * 1000)
        content = rc.dumps(large) + b" " * 2_000_000  # More than nginx takes by default.
        student = new_visitor(public).arrive().upload("mine.json", content)
        expect(student.go_to("What if").main.locator(".bars")).to_contain_text("0.684")
        assert rc.loads(student.download("Download")) == large

        lecturer = new_visitor(own).arrive("paths_and_cuts").open_sample("Parallel").press("Share")
        link = lecturer.page.locator("pre code").inner_text()
        assert link.startswith(f"{public}/paths_and_cuts?s=")
        student.page.goto(link)
        student.sees("3 minimal paths")


def test_small_systems_need_no_compiler_and_a_wait_for_it_is_explained(new_visitor, tmp_path):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    with driver.serving(first=NO_COMPILER, env=environment) as (address, _):
        visitor = new_visitor(address).arrive()
        for sample in ("Bridge", "Cooling water"):
            visitor.open_sample(sample)
            for title in ["Practice", *VIEWS]:
                check(visitor.go_to(title), title)
        visitor.go_to("Sensitivity curve").press("Start").sees(work.COMPILING)
        visitor.go_to("Paths and cuts").sees("minimal cuts")
        visitor.go_to("Variance lab").main.get_by_text("Strata", exact=True).click()
        visitor.sees(work.COMPILING).press("Cancel").sees("was cancelled")
        visitor.arrive("what_if?lesson=reliability&revealed=1")
        visitor.sees("Both must work").sees("Pin as baseline")
    assert not list(tmp_path.rglob("*.nbc"))


@pytest.mark.parametrize("script", ["readout", "editor"])
def test_a_widget_whose_script_arrives_after_newer_data_stays(new_visitor, script):
    visitor, held = new_visitor(), []
    visitor.page.route(f"**/{script}.js", lambda route: held.append(route))
    visitor.page.goto(visitor.address)
    field = visitor.main.get_by_label("p of 3", exact=True)
    field.fill("1")
    field.press("Enter")
    expect(visitor.main.get_by_label("q of 3", exact=True)).to_have_value("0")
    visitor.settle(drawn="document.querySelector('[data-test-script-state=notRunning]') !== null")
    held[0].continue_()
    expect(visitor.settle().h).to_have_text("0.9801")
    expect(visitor.main.get_by_label("Drawing area")).to_be_visible()
