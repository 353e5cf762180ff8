import time

import numpy as np
import pytest

import reliacore as rc
from dashboard.server import jobs, warm_up
from dashboard.server.turns import Turns
from dashboard.ui import live
from reliacore.budget import report_progress
from reliacore.cache import ByteBoundedCache


@pytest.fixture(autouse=True)
def _kernels_are_ready(monkeypatch):
    monkeypatch.setattr(warm_up, "is_ready", lambda *_, **__: True)


def eventually(condition):
    for _ in range(3000):
        if condition():
            return True
        time.sleep(0.01)
    return False


def endless(counts, name):
    while True:
        counts[name] += 1
        time.sleep(0.001)
        yield 0


def one_endless_step(counts, name):
    for _ in endless(counts, name):
        report_progress(0.5)
    yield 0


def stop_all(running):
    for job in running:
        job.stop()
    assert eventually(lambda: not any(job._has_thread for job in running))


def test_many_endless_jobs_all_advance_but_only_a_few_at_once():
    counts, at_work, crowds = dict.fromkeys(range(12), 0), set(), set()

    def watched(name):
        while True:
            at_work.add(name)
            time.sleep(0.002)
            crowds.add(len(at_work))
            at_work.remove(name)
            counts[name] += 1
            yield 0

    running = [jobs.Job(watched(name)) for name in counts]
    assert eventually(lambda: [job.renew() for job in running] and min(counts.values()) > 20)
    stop_all(running)
    assert max(crowds) == jobs.WORKERS


def test_long_steps_give_way_and_are_broken_off_when_stopped(monkeypatch):
    monkeypatch.setattr(jobs, "LONG_STEP_SECONDS", 0)
    counts = dict.fromkeys(range(jobs.WORKERS + 2), 0)
    running = [jobs.Job(one_endless_step(counts, name)) for name in counts]
    assert eventually(lambda: [job.renew() for job in running] and min(counts.values()) > 1)
    stop_all(running)
    assert all("broken off" in job.error for job in running)


def test_jobs_that_wait_for_one_build_leave_its_builder_a_turn():
    cache = ByteBoundedCache(10**6)

    def build():
        for _ in range(5):
            time.sleep(0.06)
            report_progress(0.5)
        return np.zeros(1)

    running = [jobs.Job(cache.get("it", build)[0] for _ in [0]) for _ in range(jobs.WORKERS + 2)]
    assert eventually(lambda: [job.renew() for job in running] and all(j.is_done for j in running))
    assert [job.error for job in running] == [None] * len(running)


def test_a_job_ends_when_its_visitor_has_gone_and_resumes_on_return(monkeypatch):
    monkeypatch.setattr(jobs, "LEASE_SECONDS", 0.05)
    counts = {"job": 0}
    job = jobs.Job(endless(counts, "job"))
    assert eventually(lambda: not job._has_thread)
    left_at = counts["job"]
    job.renew()
    assert eventually(lambda: counts["job"] > left_at)
    stop_all([job])


def test_many_runs_redraw_less_often_but_within_their_lease():
    assert eventually(lambda: jobs.watched_runs() == 0)
    counts, alone = dict.fromkeys(range(40), 0), live._interval()
    running = [jobs.Job(endless(counts, name)) for name in range(2)]
    assert live._interval() == alone
    running += [jobs.Job(endless(counts, name)) for name in range(2, 40)]
    assert 10 * alone < live._interval() < jobs.LEASE_SECONDS
    stop_all(running)


def test_a_refusal_ends_its_job_with_the_message():
    job = jobs.Job(rc.estimate(rc.load_sample("bridge"), samples=1) for _ in [0])
    assert eventually(lambda: job.is_done)
    assert job.error.startswith("Too few samples")


def test_turns_come_in_order_of_arrival():
    turns = Turns(2)
    assert [turns.wait(who, 0) for who in "abcd"] == [True, True, False, False]
    turns.leave("a")
    assert [turns.wait(who, 0) for who in "dca"] == [False, True, False]
