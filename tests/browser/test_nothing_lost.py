import json

import pytest
from playwright.sync_api import expect

import reliacore as rc
from dashboard.session import generators
from tests.browser import driver
from tests.dashboard.session.test_links import LINK_FORMAT_1
from tests.formats.system_file.test_format_2 import FORMAT_2
from tests.formats.system_file.test_system_file import FORMAT_1
from tests.systems import grid

pytestmark = pytest.mark.slow

# The draft comes from the server, whereas the browser can work out h by itself.
DRAFT_HAS_PERFECT = """(name) =>
    JSON.parse(JSON.parse(sessionStorage["reliacore.draft"])).components[name].p === 1"""


def test_two_tabs_keep_their_own_work_and_a_closed_one_leaves_a_draft(visitor, new_visitor):
    other = new_visitor(beside=visitor).arrive()
    visitor.type_into("p of 3", "1")
    other.type_into("p of 3", "0")
    for tab, h in ((visitor, "0.9801"), (other, "0.9639")):
        tab.page.reload()
        expect(tab.h).to_have_text(h)
    visitor.page.close()
    other.settle().press("Drafts").page.get_by_role("button", name="Reopen").nth(1).click()
    expect(other.h).to_have_text("0.9801")


def test_work_survives_a_restart_of_the_server_and_goes_on_meanwhile(new_visitor):
    port = driver.free_port()
    with driver.serving(port=port) as (address, _):
        visitor = new_visitor(address).arrive("what_if")
        visitor.type_into("Typed reliability of component 3", "1")
    entry = visitor.main.get_by_label("Typed reliability of component 1")
    entry.fill("1")
    entry.press("Enter")
    with driver.serving(port=port):
        visitor.page.wait_for_function(DRAFT_HAS_PERFECT, arg="1")
        expect(visitor.main.get_by_role("figure", name="Birnbaum")).to_contain_text("0.099")
        expect(visitor.h).to_have_text("0.99")


def test_a_bad_link_and_a_system_too_large_for_one(visitor):
    visitor.page.goto(f"{visitor.address}/?s={LINK_FORMAT_1[:40]}")
    visitor.sees("The link is cut short").upload("a.json", rc.dumps(generators.ladder(400)))
    assert len(rc.loads(visitor.press("Share").download("System file")).components) == 1198


def test_drafts_of_each_format_open_and_newer_ones_are_refused_but_kept(new_visitor):
    newer = FORMAT_1.replace('"format": 1', '"format": 3')
    for text, h in ((FORMAT_1, "0.45"), (FORMAT_2, "0.766695"), (newer, None)):
        visitor = new_visitor().arrive()
        entry = json.dumps({"text": text, "name": "Mill", "time": 1})
        visitor.page.evaluate("text => localStorage.setItem('reliacore.recent.a', text)", entry)
        tab = new_visitor(beside=visitor).arrive()
        if h:
            expect(tab.h).to_have_text(h)
            assert rc.loads(tab.download("Download")) == rc.loads(text)
        else:
            tab.sees("draft cannot be opened. The file has format 3")
        assert tab.page.evaluate("localStorage.getItem('reliacore.recent.a')") == entry


def test_a_file_that_is_slow_to_open_keeps_its_own_name(visitor):
    visitor.upload("large.json", rc.dumps(grid(90).replace(name="Large", description="Its own.")))
    expect(visitor.sidebar.locator(".readout")).not_to_have_attribute("data-kind", "exact")
    expect(visitor.sidebar.get_by_role("heading")).to_have_text("Large")
    expect(visitor.sidebar.get_by_text("16,020 components. Its own.")).to_be_visible()
