"""The options that belong to one method reach it, and no other method ignores them."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest

import reliacore as rc
from reliacore.sampling.estimators import METHODS
from reliacore.sampling.estimators.crude import Crude

OPTIONS = {
    "paths": [["1", "4"]],
    "cuts": [],
    "subset": ["3"],
    "allocation": "proportional",
    "steps": 1,
}


class Recording(Crude):
    options = tuple(OPTIONS)
    drawn_with: list[dict] = []  # noqa: RUF012

    def __init__(self, system, **given):
        super().__init__(system)
        self.given = given

    def draw(self, stream, start, count):
        self.drawn_with.append(self.given)
        return super().draw(stream, start, count)

    def true_variance(self, truth):
        self.drawn_with.append(self.given)
        return super().true_variance(truth)


class PicklingExecutor(ThreadPoolExecutor):
    def submit(self, function, *arguments):
        return super().submit(function, *pickle.loads(pickle.dumps(arguments)))


@pytest.mark.parametrize("name", OPTIONS)
def test_only_what_is_given_reaches_the_method_and_its_workers(name, monkeypatch):
    monkeypatch.setitem(METHODS, "crude", Recording)
    monkeypatch.setattr(Recording, "drawn_with", [])
    bridge, given = rc.load_sample("bridge"), {name: OPTIONS[name]}
    with PicklingExecutor(1) as executor:
        rc.estimate(bridge, "crude", 100, executor=executor, **given)
    rc.Run(bridge, "crude", 100, **given).advance()
    rc.exact_variance(bridge, "crude", **given)
    assert Recording.drawn_with == [given] * 3


@pytest.mark.parametrize("name", OPTIONS)
@pytest.mark.parametrize(
    ("call", "method"),
    [(rc.estimate, "auto"), (rc.Run, "crude"), (rc.exact_variance, "frontier")],
)
def test_a_method_refuses_the_options_of_another(call, method, name):
    with pytest.raises(rc.InvalidSystemError, match=f"{name} is not an option of .*{method}"):
        call(rc.load_sample("bridge"), method, **{name: OPTIONS[name]})
