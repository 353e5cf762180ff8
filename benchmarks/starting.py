"""How soon the dashboard answers after a launch, with its kernels compiled and without."""

import os
import socket
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path
from typing import Any

from playwright.sync_api import sync_playwright

import reliacore as rc
from benchmarks.harness import heading, report
from dashboard.session import links
from tests.browser import driver
from tests.browser.test_walk import VIEWS

_SMALL = 10  # Components.


def run(rounds: int) -> None:
    heading("Starting")
    with sync_playwright() as playwright:
        browser = driver.launch_chromium(playwright)
        _launching(browser, rounds)
        _first_pages(browser, rounds)


def _until_shown(
    browser: Any, command: list[str], port: int, words: str, cache: str | None
) -> float:
    page = browser.new_page()
    environment = os.environ | ({"NUMBA_CACHE_DIR": cache} if cache else {})
    began = time.perf_counter()
    process = subprocess.Popen(
        command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, env=environment
    )
    try:
        for _ in range(3000):
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            time.sleep(0.02)
        page.goto(f"http://127.0.0.1:{port}")
        page.get_by_text(words).first.wait_for(timeout=120_000)
        return time.perf_counter() - began
    finally:
        page.close()
        process.terminate()
        process.wait()


def _launching(browser: Any, rounds: int) -> None:
    seconds: dict[str, list[float]] = {"one line": [], "warm": [], "empty": []}
    for _ in range(rounds):
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            script, port = Path(folder, "app.py"), driver.free_port()
            script.write_text('import streamlit as st; st.write("Hello")')
            options = f"--server.address 127.0.0.1 --server.port {port} --server.headless true"
            options += " --browser.gatherUsageStats false --logger.hideWelcomeMessage true"
            plain = [sys.executable, "-m", "streamlit", "run", str(script), *options.split()]
            ours = driver.command("--no-browser", "--port", port)
            seconds["one line"].append(_until_shown(browser, plain, port, "Hello", None))
            seconds["warm"].append(_until_shown(browser, ours, port, "0.97848", None))
            seconds["empty"].append(_until_shown(browser, ours, port, "0.97848", folder))
    plain_seconds = statistics.median(seconds.pop("one line"))
    for (cache, own), most in zip(seconds.items(), (2, 5), strict=True):
        measured = f"{statistics.median(own):.2f} s; a one-line app {plain_seconds:.2f} s"
        report(
            f"Launch to first result, {cache} kernel cache",
            measured,
            statistics.median(own) / plain_seconds,
            most=most,
        )


def _first_pages(browser: Any, rounds: int) -> None:
    """Each small sample gets a launch of its own, and its pages are opened one after another."""
    for system in map(rc.load_sample, rc.SAMPLES):
        if len(system.components) >= _SMALL:
            continue
        seconds: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
        for _ in range(rounds):
            with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
                for cache, environment in (("warm", {}), ("empty", {"NUMBA_CACHE_DIR": folder})):
                    for title, taken in _pages_of(browser, system, environment).items():
                        seconds[title][cache].append(taken)
        times = {
            title: [statistics.median(own[cache]) for cache in ("empty", "warm")]
            for title, own in seconds.items()
        }
        title, (empty, warm) = max(times.items(), key=lambda each: each[1][0] / each[1][1])
        report(
            f"{system.name}: its worst page, empty cache over warm",
            f"{title}: {empty:.2f} s and {warm:.2f} s",
            empty / warm,
            most=2,
        )


def _pages_of(browser: Any, system: rc.System, environment: dict[str, str]) -> dict[str, float]:
    if not all(each.lifetime for each in system.components.values()):
        system = rc.with_exponential_lifetimes(system)  # Or that page would compute nothing.
    seconds = {}
    with (
        driver.serving(env=os.environ | environment) as (address, _),
        browser.new_context() as tabs,
    ):
        visitor, began = driver.Visitor(tabs.new_page(), address), time.perf_counter()
        for title in VIEWS:
            if title == "Build":
                visitor.arrive(str(links.share_link("", system)))
            else:
                visitor.go_to(title)
            seconds[title], began = time.perf_counter() - began, time.perf_counter()
    return seconds
