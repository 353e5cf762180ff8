from urllib.parse import parse_qsl

import pytest

import reliacore as rc
from dashboard.figures.style import METHODS
from dashboard.frame.layout import _PAGES
from dashboard.pages.variance_lab import watch
from dashboard.pages.what_if import improving
from dashboard.pages.what_if.importance import MEASURES
from dashboard.session import links, view

# Lecturers have handed out such links: this one must open for ever, as it stands.
RELEASED_QUERY = "tab=Where+Q+lies&methods=crude%2Cconditional&seed=7&cut_rule=likeliest"


def read(page, query):
    return {name: view.checked(page, name, text) for name, text in parse_qsl(query)}


def test_a_released_view_opens():
    assert read("variance_lab", RELEASED_QUERY) == {
        "tab": "Where Q lies",
        "methods": ("crude", "conditional"),
        "seed": 7,
        "cut_rule": "likeliest",
    }


def test_the_settings_know_every_page_tab_measure_and_method():
    assert view.SETTINGS.keys() == _PAGES.keys()
    for route, page in _PAGES.items():
        if hasattr(page, "_VIEWS"):
            assert view.SETTINGS[route]["tab"].options == tuple(page._VIEWS)
    assert tuple(MEASURES) == view.MEASURES
    assert view.checked("variance_lab", "methods", list(METHODS)) == tuple(METHODS)
    assert view.SETTINGS["variance_lab"]["watch"].options == tuple(watch._PROGRAMMES)
    what_if = view.SETTINGS["what_if"]
    assert what_if["tab"].options == (improving.SLIDERS, improving.SPARES, improving.LINKS)
    assert what_if["link_length"].options == improving.links._LENGTHS


@pytest.mark.parametrize("page", view.SETTINGS)
def test_every_value_of_every_setting_survives_a_link(page):
    for name, setting in view.SETTINGS[page].items():
        assert name not in (links.PARAMETER, *links.LESSON_PARAMETERS)
        ends = (setting.least, setting.most) if isinstance(setting, view.Number) else ()
        free = ["{a, b} & é=?"] if type(setting) is view.Setting else ()
        free = [["a, b", '"c"']] if name == "subset" else free
        free = [{"a, b": 2.5, "c": float("inf")}] if name == "costs" else free
        for value in (*getattr(setting, "options", ()), *ends, *free):
            query = links.share_link("", None, {name: value}).removeprefix("?")
            assert read(page, query) == {name: value}


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("seed=1.5", "seed must be a whole number from 0 to 4,294,967,296"),
        ("seed=" + "9" * 5000, "seed must be a whole number"),
        ("tab=Rase", 'Did you mean "Race"'),
        ("methods=rvr,x", 'no method "x". Choose from: crude, rvr'),
    ],
    ids=lambda value: value[:12],
)
def test_a_bad_setting_is_named(query, message):
    with pytest.raises(rc.InvalidSystemError, match=message):
        read("variance_lab", query)
