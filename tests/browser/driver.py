"""Starts the real dashboard on loopback, and drives it in Chromium or Firefox."""

import base64
import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import time
from contextlib import contextmanager

from playwright.sync_api import expect
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

PATIENCE_MS = int(os.environ.get("PATIENCE_MS", 120_000))  # The first launch compiles the kernels.
MENUS = {
    "Analysis": ["Derivation", "Bounds and dependence", "Lifetimes"],
    "Simulation": ["Variance lab", "Sensitivity curve"],
    "Course": ["Lessons", "Practice", "Sheets and handout"],
}
_QUIET = "--disable-gpu --disable-quic --disable-background-networking --disable-component-update"
# Lets the page work off what it has queued, then says whether all that was sent to it is drawn.
_IS_DRAWN = """async () => {
    for (let turn = 0; turn < 2; turn++) {
        await new Promise(requestAnimationFrame);
        await new Promise((resume) => setTimeout(resume));
    }
    const hosts = [...document.querySelectorAll("[data-testid^=stBidiComponent]")];
    const ready = ".widget:not([aria-busy])";
    return hosts.every((host) => (host.shadowRoot ?? host).querySelector(ready))
        && !document.querySelector(".board[aria-busy]")
        && !document.querySelector("[data-testid=stSkeleton]")
        && document.querySelector("[data-testid=stApp]")?.dataset.testScriptState === "notRunning";
}"""
# Firefox does not tell Playwright of a WebSocket's frames, so there the page keeps them.
_KEEP_FRAMES = """{
    const frames = (window.keptFrames = []);
    const keep = (isSent, data) => frames.push([isSent, new Uint8Array(data).toBase64()]);
    window.WebSocket = class extends WebSocket {
        constructor(...given) {
            super(...given);
            this.addEventListener("message", ({ data }) => keep(false, data));
        }
        send(data) {
            keep(true, data);
            super.send(data);
        }
    };
}"""


def firefox_path():
    names = (os.environ.get("FIREFOX"), "firefox-esr", "firefox")
    return next((path for name in names if name and (path := shutil.which(name))), None)


def launch_firefox(playwright):
    """The system's own, over WebDriver BiDi, and not Playwright's patched build."""
    expect.set_options(timeout=PATIENCE_MS)
    return playwright.firefox.launch(channel="moz-firefox", executable_path=firefox_path())


def chromium_path():
    names = (os.environ.get("CHROMIUM"), "chromium", "chromium-browser", "google-chrome")
    return next((path for name in names if name and (path := shutil.which(name))), None)


def launch_chromium(playwright):
    expect.set_options(timeout=PATIENCE_MS)
    return playwright.chromium.launch(executable_path=chromium_path(), args=_QUIET.split())


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def command(*arguments, first=""):
    """``first`` is Python that the server runs before it starts."""
    program = f"{first}\nfrom dashboard.launch import main; main()"
    return [sys.executable, "-c", program, *map(str, arguments)]


@contextmanager
def serving(*arguments, port=None, host=None, first="", **options):
    """Yields the address, and the process."""
    port = port or free_port()
    arguments += ("--host", host) if host else ()
    with running(
        command("--no-browser", "--port", port, *arguments, first=first), **options
    ) as started:
        assert started[0].startswith(f"http://{host or '127.0.0.1'}:{port}")
        yield started


@contextmanager
def running(command, **options):
    """Yields the address that the command prints, and the process."""
    process = subprocess.Popen(
        command, stdout=subprocess.PIPE, text=True, start_new_session=True, **options
    )
    try:
        yield re.search(r"http://[^\s,]+", process.stdout.readline())[0], process
    finally:
        if hasattr(os, "killpg") and process.poll() is None:
            os.killpg(process.pid, signal.SIGKILL)  # With its compiler, if it has started one.
        process.kill()
        process.communicate()


class _Scripts:
    """Follows a tab's connection, to know whether the server still owes it a script's result."""

    def __init__(self, page, is_told):
        self.is_owed = self._has_begun = self._is_whole_page = False
        self._page, self._is_told = page, is_told
        if self._is_told:
            page.on("websocket", self._follow)
        else:
            page.add_init_script(_KEEP_FRAMES)

    def owes(self):
        for is_sent, frame in [] if self._is_told else self._page.evaluate("keptFrames.splice(0)"):
            (self._sent if is_sent else self._received)(base64.b64decode(frame))
        return self.is_owed

    def _follow(self, connection):
        connection.on("framesent", self._sent)
        connection.on("framereceived", self._received)

    def _sent(self, frame):
        request = BackMsg.FromString(frame)
        if request.HasField("rerun_script") and not request.rerun_script.is_auto_rerun:
            self.is_owed, self._has_begun = True, False
            self._is_whole_page |= not request.rerun_script.fragment_id

    def _received(self, frame):
        message = ForwardMsg.FromString(frame)
        if message.HasField("new_session"):
            self._has_begun = True
        elif message.HasField("script_finished") and self._has_begun:
            self._is_whole_page &= message.script_finished != message.FINISHED_SUCCESSFULLY
            was_cut_off = message.script_finished == message.FINISHED_EARLY_FOR_RERUN
            self.is_owed = was_cut_off or self._is_whole_page


class Visitor:
    """One browser tab, with words for what a user does."""

    def __init__(self, page, address):
        self.page, self.address = page, address
        self.is_firefox = page.context.browser.browser_type.name == "firefox"
        self.script_errors, self._scripts = [], _Scripts(page, is_told=not self.is_firefox)
        page.set_default_timeout(PATIENCE_MS)
        page.on("pageerror", lambda error: self.script_errors.append(str(error)))
        self.main = page.get_by_test_id("stMain")
        self.sidebar = page.get_by_test_id("stSidebar")
        self.h = self.sidebar.locator("[data-value=h]")
        self.q = self.sidebar.locator("[data-value=q]")

    def arrive(self, path=""):
        self.page.goto(f"{self.address}/{path}")
        self.h.wait_for(state="attached")
        return self.settle()

    def settle(self, drawn=_IS_DRAWN):
        """Waits until the server has answered all that was asked, and the answer is drawn."""
        deadline = time.monotonic() + PATIENCE_MS / 1000
        while True:
            was_owed = self._scripts.owes()
            if self.page.evaluate(drawn) and not (was_owed or self._scripts.owes()):
                return self
            assert time.monotonic() < deadline, "The page never came to rest"

    def go_to(self, title):
        bar = self.page.get_by_test_id("stHeader")
        if menu := next((menu for menu, titles in MENUS.items() if title in titles), None):
            bar.get_by_role("button", name=menu).click()
            self.page.get_by_role("menuitem", name=title).click()
        else:
            bar.get_by_role("link", name=title).click()
        expect(self.main.locator("h1")).to_have_text(title)
        return self.settle()

    def choose(self, label, option):
        self.page.get_by_role("combobox", name=label).click()
        self.page.keyboard.type(option)
        self.page.get_by_role("option", name=option).first.click()
        return self.settle()

    def open_sample(self, title):
        self.choose("Open a sample", title)
        expect(self.sidebar.get_by_role("heading")).to_have_text(title)
        return self.settle()

    def press(self, name):
        self.page.get_by_role("button", name=name).first.click()
        return self.settle()

    def pick(self, name):
        self.main.get_by_text(name, exact=True).first.click()
        return self.settle()

    def type_into(self, label, entry):
        field = self.page.get_by_label(label, exact=True)
        if self.is_firefox:  # There a filled field does not count as changed.
            field.select_text()
            field.press_sequentially(entry)
        else:
            field.fill(entry)
        field.press("Enter")
        return self.settle()

    def upload(self, name, content, more=(), menu="Open a file"):
        """``more`` are the names and contents of files that are picked with it."""
        self.press(menu)
        files = [
            {
                "name": name,
                "mimeType": "application/octet-stream",
                "buffer": content.encode() if isinstance(content, str) else content,
            }
            for name, content in [(name, content), *more]
        ]
        with self.page.expect_response(lambda response: "upload_file" in response.url):
            self.page.locator("input[type=file]").set_input_files(files)
        self.page.get_by_test_id("stPopoverBody").wait_for(state="hidden")
        return self.settle()

    def download(self, name):
        with self.page.expect_download() as started:
            self.page.get_by_role("button", name=name).first.click()
        return started.value.path().read_bytes()

    def sees(self, words):
        expect(self.main.get_by_text(words).first).to_be_visible()
        return self

    def table(self, label):
        rows = self.main.locator(f'table[aria-label="{label}"] tbody tr')
        rows.first.wait_for()
        return [row.locator("td").all_inner_texts() for row in rows.all()]

    def plot(self, title):
        plot = self.main.get_by_role("figure", name=title)
        plot.locator(".main-svg").first.wait_for()
        return plot

    def traces(self, title):
        return {t.get("name"): t for t in self.plot(title).evaluate("plot => plot.data")}

    def drag(self, start, end):
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(*end, steps=4)
        self.page.mouse.up()


def centre(locator):
    locator.wait_for()
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
