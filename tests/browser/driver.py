"""Starts the real dashboard on loopback, and drives it in Chromium."""

import os
import shutil
import socket
import subprocess
import sys
from contextlib import contextmanager

from playwright.sync_api import expect

PATIENCE_MS = int(os.environ.get("PATIENCE_MS", 120_000))  # The first launch compiles the kernels.
_QUIET = "--disable-gpu --disable-quic --disable-background-networking --disable-component-update"


def chromium_path():
    names = (os.environ.get("CHROMIUM"), "chromium", "chromium-browser", "google-chrome")
    return next((path for name in names if name and (path := shutil.which(name))), None)


def launch_chromium(playwright):
    expect.set_options(timeout=PATIENCE_MS)
    return playwright.chromium.launch(executable_path=chromium_path(), args=_QUIET.split())


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def command(*arguments):
    return [sys.executable, "-c", "from dashboard.launch import main; main()", *map(str, arguments)]


@contextmanager
def serving(*arguments, port=None, host=None, **options):
    """Yields the address, and the process."""
    port = port or free_port()
    arguments += ("--host", host) if host else ()
    address = f"http://{host or '127.0.0.1'}:{port}"
    process = subprocess.Popen(
        command("--no-browser", "--port", port, *arguments),
        stdout=subprocess.PIPE,
        text=True,
        **options,
    )
    try:
        assert address in process.stdout.readline()
        yield address, process
    finally:
        process.kill()
        process.communicate()


class Visitor:
    """One browser tab, with words for what a user does."""

    def __init__(self, page, address):
        self.page, self.address = page, address
        self.script_errors = []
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

    def settle(self):
        """Waits until the script has run and stayed idle for a moment."""
        self.page.evaluate(
            """async () => {
                const app = document.querySelector("[data-testid=stApp]");
                for (let calm = 0; calm < 6; ) {
                    await new Promise((resume) => setTimeout(resume, 30));
                    calm = app.dataset.testScriptState === "notRunning" ? calm + 1 : 0;
                }
            }"""
        )
        return self

    def go_to(self, title):
        self.page.get_by_test_id("stHeader").get_by_role("link", name=title).click()
        expect(self.main.get_by_role("heading", level=1)).to_have_text(title)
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
        field.fill(entry)
        field.press("Enter")
        return self.settle()

    def upload(self, name, content):
        self.press("Open a file")
        content = content.encode() if isinstance(content, str) else content
        file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
        with self.page.expect_response(lambda response: "upload_file" in response.url):
            self.page.locator("input[type=file]").set_input_files(file)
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
