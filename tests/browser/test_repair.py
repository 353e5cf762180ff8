"""Rates, repair and the beta factor, as a visitor meets them."""

import pytest
from playwright.sync_api import expect

import reliacore as rc
from dashboard.session import generators, times
from tests.browser.test_access import violations

pytestmark = pytest.mark.slow


def card(visitor, title):
    return visitor.main.locator(".rc-cards div", has=visitor.page.get_by_text(title, exact=True))


def test_a_repaired_system_opens_on_its_availability(visitor):
    visitor.go_to("Lifetimes").open_sample("Web shop")
    expect(card(visitor, "Downtime in a year")).to_contain_text("19.68 hours")
    expect(card(visitor, "Outages")).to_contain_text("9.378 a year")
    expect(visitor.plot("Shares of the outages")).to_contain_text("93%")
    expect(visitor.plot("Availability against time")).to_be_in_viewport(ratio=1)
    assert violations(visitor) == []
    visitor.pick("Survival").sees("ignores repair").sees("Mean time to failure: 802.518 hours")
    visitor.choose("Unit of time", "In days").sees("Mean time to failure: 33.4382 days")
    visitor.press("Undo").sees("802.518 hours")

    visitor.go_to("Build").choose("Components are given by", "Probabilities")
    visitor.type_into("p of uplink", "0.5").go_to("Lifetimes").pick("Availability")
    visitor.sees("The p does not match the times for uplink")
    expect(card(visitor, "Availability")).to_contain_text("0.997754")
    expect(visitor.press("Take p from the times").h).to_have_text("0.997754")

    visitor.type_into("Mean time to repair", "1 day").press("Apply")
    assert [row[2:] for row in visitor.table("Lifetimes")[::3]] == [
        ["1000 hours", "24 hours"],
        ["20000 hours", "24 hours"],
    ]


def test_a_lesson_shows_its_times_and_gives_the_visitor_s_tab_back(visitor):
    visitor.go_to("Lifetimes").pick("Importance").go_to("Lessons").press("Repair and availability")
    expect(visitor.press("Reveal").main.get_by_label("MTTR (hours) of uplink")).to_have_value("0.5")
    visitor.press("Next").press("Reveal").sees("Downtime in a year")
    tab = visitor.press("Leave").main.get_by_role("radio", name="Importance", exact=True)
    expect(tab).to_be_checked()
    bar = visitor.page.get_by_test_id("stHeader")
    expect(bar.get_by_text("Analysis")).to_have_css("font-weight", "600")
    expect(bar.get_by_text("Course")).to_have_css("font-weight", "400")
    expect(visitor.go_to("Build").main.get_by_label("p of 3", exact=True)).to_have_value("0.9")


def test_one_click_leads_in_and_the_unit_is_asked_for(visitor):
    visitor.go_to("Lifetimes").pick("Availability").press("Start with repair")
    expect(card(visitor, "Availability")).to_contain_text("0.97848")
    expect(card(visitor, "Downtime in a year")).to_contain_text("Which unit?")
    visitor.choose("Unit of time", "In days")
    expect(card(visitor, "Downtime in a year")).to_contain_text("7.855 days")


def test_the_table_takes_rates_times_and_labels(visitor):
    visitor.choose("Components are given by", "MTTF and repair")
    visitor.type_into("MTTF (time units) of All", "4 days").type_into("MTTR (days) of All", "24 h")
    expect(visitor.h).to_have_text("0.91136")
    visitor.type_into("MTTR (days) of 3", "-1").sees('Component "3", MTTR must be a number above 0')
    expect(visitor.main.get_by_label("MTTR (days) of 3", exact=True)).to_have_value("1")

    visitor.open_sample("Sprinklers").type_into("Label of valve", "<b>Shut</b>")
    assert violations(visitor) == []
    visitor.choose("Components are given by", "Rate and mission")
    visitor.type_into("Rate (per time unit) of Type pump", "2/year")
    visitor.type_into("Mission (years) of Type pump", "6 months")
    assert violations(visitor) == []
    components = rc.loads(visitor.download("Download")).components
    assert components["valve"].label == "<b>Shut</b>"
    assert [round(components[name].p, 4) for name in ("pump B", "grid")] == [0.3679, 0.9]


def test_a_beta_factor_is_one_step(visitor):
    visitor.open_sample("Sprinklers").go_to("Bounds and dependence").pick("Common causes")
    before = visitor.q.inner_text()
    visitor.press("Beta factor").choose("The group", "All of type pump").press("Add the cause")
    expect(visitor.main.get_by_label("Its p (θ)")).to_have_value("0.997")
    system = rc.with_beta_factor(rc.load_sample("sprinklers"), ["pump A", "pump B"], 0.1)
    assert rc.loads(visitor.download("Download")) == system
    expect(visitor.press("Undo").q).to_have_text(before)


def test_past_the_budget_the_downtime_is_still_given(visitor):
    system = times.with_repair(generators.grid(14, 14)).replace(time_unit="hour")
    visitor.upload("grid.json", rc.dumps(system)).go_to("Lifetimes").sees("need the exact answer")
    expect(card(visitor, "Downtime in a year")).to_contain_text("213.")


@pytest.mark.parametrize("sample", ["sprinklers", "web_shop"])
def test_build_s_table_cuts_off_no_number(visitor, sample):
    system = rc.load_sample(sample)
    chances = dict(zip(system.components, (2.39997e-5, 1.234567e-12, 1.234567e-4), strict=False))
    visitor.upload("a.json", rc.dumps(system.with_probabilities(q=chances)))
    visitor.choose("Components are given by", "Probabilities")
    cells = visitor.main.locator("td.number input")
    expect(cells.nth(3)).to_have_value("1.23e-12")
    assert cells.evaluate_all("all => all.filter(c => c.scrollWidth > c.clientWidth).length") == 0
