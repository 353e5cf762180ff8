from concurrent.futures import ThreadPoolExecutor

import pytest

from dashboard.server.scheduler import MOMENT_SECONDS, Scheduler
from tests.waiting import Clock, eventually

LONG = "long computation"


@pytest.fixture
def clock():
    return Clock()


@pytest.fixture
def scheduler(clock):
    return Scheduler({"page": 1, LONG: 2, "simulation": 1}, clock)


@pytest.fixture
def ask(scheduler):
    """Asks for a turn, or leaves, in the thread of that name."""
    threads = {name: ThreadPoolExecutor(1) for name in "abcd"}

    def ask(name, kind, leaves=False):
        call = (scheduler.leave, kind) if leaves else (scheduler.wait, kind, 0)
        return threads[name].submit(*call).result()

    yield ask
    for each in threads.values():
        each.shutdown()


def test_seats_are_taken_in_order_of_arrival(ask, clock):
    assert [ask(name, LONG) for name in "abcd"] == [True, True, False, False]
    clock.now += 3600
    ask("a", LONG, leaves=True)
    assert [ask(name, LONG) for name in "dca"] == [False, True, False]


def test_a_slow_page_holds_up_each_of_the_next_for_one_moment(ask, clock):
    assert [ask(name, "page") for name in "abc"] == [True, False, False]
    clock.now += MOMENT_SECONDS
    assert [ask(name, "page") for name in "cbc"] == [False, True, False]
    clock.now += MOMENT_SECONDS
    assert ask("c", "page")


def test_a_simulation_holds_back_for_pages_but_only_for_a_moment(ask, clock):
    assert ask("a", "page") and not ask("b", "simulation")
    ask("a", "page", leaves=True)
    assert ask("b", "simulation")
    ask("b", "simulation", leaves=True)
    assert ask("a", "page") and not ask("c", "page") and not ask("b", "simulation")
    clock.now += MOMENT_SECONDS
    assert ask("c", "page") and ask("b", "simulation")


def test_waiting_pages_are_served_one_by_one_and_a_fragment_shares_its_turn(scheduler):
    served = []

    def visit(place):
        with scheduler.page():
            served.append(place)

    with ThreadPoolExecutor(5) as pool, scheduler.page():
        for place in range(5):
            pool.submit(visit, place)
            eventually(lambda place=place: len(scheduler._lines["page"]) == place + 2)
        with scheduler.page():
            pass
        assert served == [] and len(scheduler._lines["page"]) == 6
    assert served == list(range(5))


def test_a_page_that_fails_gives_up_its_seat(scheduler, ask):
    with pytest.raises(ZeroDivisionError), scheduler.page():
        raise ZeroDivisionError
    assert ask("a", "page")
