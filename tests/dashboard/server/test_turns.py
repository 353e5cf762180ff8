import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from dashboard.server.turns import SingleFile
from tests.dashboard.server.test_jobs import eventually

PATIENCE = 30


def take_turn(line, action):
    with line.turn():
        return action()


def test_turns_come_one_at_a_time_in_order_of_arrival():
    line, served = SingleFile(10 * PATIENCE), []
    with ThreadPoolExecutor(6) as pool, line.turn():
        for place in range(5):
            pool.submit(take_turn, line, lambda place=place: served.append(place))
            assert eventually(lambda place=place: len(line._line) == place + 2)
        with line.turn():
            passing = pool.submit(line.let_pass)
        assert served == [] and not passing.done()
    assert served == list(range(5))


def test_slow_turns_hold_up_nobody():
    line, everyone_is_inside = SingleFile(0.01), threading.Barrier(5, timeout=PATIENCE)
    with ThreadPoolExecutor(4) as pool, line.turn():
        pool.submit(line.let_pass).result(PATIENCE)
        slow = [pool.submit(take_turn, line, everyone_is_inside.wait) for _ in range(4)]
        everyone_is_inside.wait()
    assert not any(each.exception() for each in slow) and not line._line


def test_a_turn_that_fails_is_over():
    line = SingleFile(10 * PATIENCE)
    with pytest.raises(ZeroDivisionError):
        take_turn(line, lambda: 1 / 0)
    assert not line._line
    assert take_turn(line, lambda: len(line._line)) == 1
