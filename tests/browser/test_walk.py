"""Every view of every page, with every sample and with the awkward systems."""

import re

import pytest
from playwright.sync_api import expect

import reliacore as rc
from dashboard.session import edits, generators

VIEWS = {
    "Build": [],
    "Paths and cuts": [],
    "What if": ["Spares", "New links"],
    "Derivation": ["Factoring", "Polynomial", "One component", "Signatures"],
    "Bounds and dependence": ["Common causes", "Alpha model", "Joint law"],
    "Lifetimes": ["Importance", "Availability"],
    "Variance lab": ["Watch", "Where Q lies", "Repeated runs", "Rarer failures", "Strata"],
    "Sensitivity curve": [],
    "Sheets and handout": ["Handout"],
}
SIMULATIONS = {  # And the chart that each draws.
    "Variance lab": "Estimates",
    "Repeated runs": "95% intervals of repeated runs",
    "Rarer failures": re.compile("."),
    "Sensitivity curve": "Q along the curve",
}
OFFERS = re.compile("Start from the reliabilities|Start with repair")
BRIDGE = rc.load_sample("bridge")
AWKWARD = {
    "one component": generators.series(1),
    "none yet": edits.empty_system(),
    "nothing can fail": rc.System(rc.Network("st", [rc.Edge("s", "t")]), []),
    "disconnected": BRIDGE.replace(
        structure=rc.Network("st", BRIDGE.structure.edges[:3], [rc.Node("t")])
    ),
    "p of 0 and 1": BRIDGE.with_probabilities(p={"1": 0, "2": 1, "3": 1, "4": 1, "5": 0}),
    "200 components": generators.ladder(68),
    "too large": generators.grid(14, 14),
}
WITHOUT = {"none yet": list(VIEWS)[1:-1]}
# What may be shown in red: a fact about the system, rather than a fault.
EXPECTED_ALERTS = re.compile("never works|never fails|The system has failed")
SIGNS_OF_TROUBLE = re.compile(
    r"Traceback|\b(nan|NaN|undefined|None|inf|null)\b|\[object|\b1\.000+\b"
)


def walk(visitor, *, simulate, without=()):
    """Yields the name of each view while it is on show. A page that has nothing to show for this
    system must be listed in ``without``, so that no view is passed over by accident."""
    for title, views in VIEWS.items():
        main = visitor.go_to(title).main
        if title in without:
            yield f"{title}: None"
            expect(main.get_by_role("link").first, title).to_be_visible()
            assert not any(main.get_by_text(view, exact=True).count() for view in views), title
            continue
        if title == "Lifetimes":
            visitor.pick("Survival")
        for view in [None, *views]:
            if view == "Spares" and not rc.loads(visitor.download("Download")).components:
                break
            if view == "Spares":
                visitor.press("Improve")
            elif view == "New links" and not main.get_by_text(view, exact=True).count():
                assert not isinstance(rc.loads(visitor.download("Download")).structure, rc.Network)
                continue
            elif view:
                visitor.pick(view)
            if title == "Lifetimes" and (offer := main.get_by_role("button", name=OFFERS)).count():
                offer.click()
                visitor.settle()
            if simulate and (view or title) in SIMULATIONS:
                main.get_by_role("button", name="Start", exact=True).click()
                results = main.get_by_role("figure", name=SIMULATIONS[view or title])
                expect(
                    results.locator(".main-svg").or_(main.get_by_role("alert")).first
                ).to_be_visible()
                visitor.settle()
            yield f"{title}: {view}"


def words_on(visitor):
    """All text that is shown, inside the widgets too."""
    widgets = visitor.page.locator(".widget:not([role=figure])").all_inner_texts()
    charts = visitor.page.locator(".widget[role=figure] text").all_text_contents()
    fields = visitor.page.locator("input[type=text]").evaluate_all("all => all.map(f => f.value)")
    return "\n".join([visitor.page.locator("body").inner_text(), *fields, *widgets, *charts])


def check(visitor, where):
    expect(
        visitor.main.locator(".widget:visible, .rc-note, .katex-display, iframe").first, where
    ).to_be_visible()
    alerts = [each.inner_text() for each in visitor.page.get_by_role("alert").all()]
    assert all(map(EXPECTED_ALERTS.search, alerts)), (where, alerts)
    assert not visitor.page.locator("[data-testid=stException], .katex-error").count(), where
    assert not SIGNS_OF_TROUBLE.findall(words_on(visitor)), where


@pytest.mark.parametrize(
    "sample",
    [
        pytest.param(name, marks=[pytest.mark.slow] * (name != "cooling_water"))
        for name in rc.SAMPLES
    ],
)
def test_every_sample_on_every_page(visitor, sample):
    visitor.open_sample(rc.load_sample(sample).name)
    for where in walk(visitor, simulate=sample in ("series", "cooling_water", "common_cause")):
        check(visitor, where)


@pytest.mark.slow
@pytest.mark.parametrize("name", AWKWARD)
def test_every_awkward_system_on_every_page(visitor, name):
    visitor.upload("system.json", rc.dumps(AWKWARD[name]))
    for where in walk(visitor, simulate=True, without=WITHOUT.get(name, ())):
        check(visitor, where)


@pytest.mark.slow
def test_markup_stays_text_and_nothing_is_asked_of_the_outside(new_visitor):
    names = ["<b>a</b>", "**b** $x$", r"}\bf{%{x}", "![](/x.png)", "<img src=x>"]
    system = BRIDGE
    for old, new in zip(BRIDGE.components, names, strict=True):
        system = edits.with_component(edits.with_name(system, old, new), new, type="`t` :red[t]")
    description = "# Big\n[link](/x) www.localhost <script>alert(1)</script> $$x^2$$ :smile:"
    system = system.replace(
        name="*<i>Mine</i>*", description=description, common_causes={names[0]: names[1:]}
    )

    visitor, requests = new_visitor(), []
    visitor.page.on("request", lambda request: requests.append(request.url))
    visitor.page.on("websocket", lambda socket: requests.append(socket.url.replace("ws:", "http:")))
    visitor.arrive().upload("a.json", rc.dumps(system))
    expect(visitor.sidebar.get_by_role("heading")).to_have_text(system.name)
    expect(visitor.sidebar).to_contain_text(description)
    seen = set()
    for where in walk(visitor, simulate=True):
        check(visitor, where)
        assert not visitor.page.locator(
            "img[src*='x'], a[href*='localhost'], a[href='/x']"
        ).count(), where
        words = words_on(visitor)
        assert not re.search(r"&lt;|&#|&amp;", words), where
        seen |= {(where.partition(":")[0], name) for name in names if name in words}
    for title in (
        "Build",
        "Paths and cuts",
        "What if",
        "Derivation",
        "Bounds and dependence",
        "Lifetimes",
    ):
        assert {name for page, name in seen if page == title} == set(names), title
    assert all(url.removeprefix("blob:").startswith((visitor.address, "data:")) for url in requests)
    assert not any(url.endswith(("/x", "/x.png")) for url in requests)
