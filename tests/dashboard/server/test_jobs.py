import contextvars
import threading
from types import SimpleNamespace

import numpy as np
import pytest

import reliacore as rc
from dashboard.answers.answer import RoughAnswer
from dashboard.pages import live
from dashboard.server import jobs
from dashboard.server.scheduler import Scheduler
from dashboard.session import generators
from dashboard.ui import work
from reliacore.budget import report_compiling, report_progress
from reliacore.cache import ByteBoundedCache
from tests.waiting import Clock, eventually

SEATS = 2


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    clock = Clock()
    monkeypatch.setattr(jobs, "monotonic", clock)
    monkeypatch.setattr(jobs, "scheduler", Scheduler({"page": 1, "simulation": SEATS}))
    yield clock
    clock.now = float("inf")  # Every lease is over.
    eventually(lambda: jobs.watched_runs() == 0)


def endless(counts, name):
    while True:
        counts[name] += 1
        yield 0.001


def test_many_endless_jobs_all_advance_but_only_a_few_at_once():
    counts, at_work, crowds = dict.fromkeys(range(12), 0), set(), set()
    seats_are_full = threading.Event()

    def watched(name):
        for _ in endless(counts, name):
            at_work.add(name)
            crowds.add(len(at_work))
            if len(at_work) == SEATS:
                seats_are_full.set()
            seats_are_full.wait()
            at_work.remove(name)
            yield 0

    for name in counts:
        jobs.Job(watched(name))
    eventually(lambda: min(counts.values()) > 20)
    assert max(crowds) == SEATS


def test_long_steps_give_way_and_are_broken_off_when_stopped(clock):
    counts = dict.fromkeys(range(SEATS + 2), 0)

    def one_endless_step(name):
        for _ in endless(counts, name):
            report_progress(0.5)
        yield 0

    running = [jobs.Job(one_endless_step(name)) for name in counts]

    def all_have_run_as_time_passes():
        for job in running:
            job.renew()
        clock.now += 0.2
        return min(counts.values()) > 1

    eventually(all_have_run_as_time_passes)
    assert [job.error for job in running] == [None] * len(running)
    for job in running:
        job.stop()
    eventually(lambda: setattr(clock, "now", clock.now + 1) or all(j.is_done for j in running))
    assert all("broken off" in job.error for job in running)


def test_jobs_that_wait_for_one_build_leave_its_builder_a_turn(clock, monkeypatch):
    monkeypatch.setattr(jobs, "LEASE_SECONDS", 1e9)
    cache, arrived = ByteBoundedCache(10**6), []

    def build():
        while len(arrived) < SEATS + 2:
            report_progress(0.5)
        return np.zeros(1)

    def steps():
        arrived.append(True)
        yield cache.get("it", build)[0]

    running = [jobs.Job(steps()) for _ in range(SEATS + 2)]
    eventually(lambda: setattr(clock, "now", clock.now + 1) or all(j.is_done for j in running))
    assert [job.error for job in running] == [None] * len(running)


def test_a_job_that_gives_way_within_a_cached_value_holds_up_no_other(monkeypatch):
    monkeypatch.setattr(jobs, "scheduler", Scheduler({"page": 1, "simulation": 1}))
    monkeypatch.setattr(jobs, "_TURN_SECONDS", -1)  # So that it gives way at every report.
    grid, inside, crowds = generators.grid(4, 4), set(), set()
    answers = [RoughAnswer.at_once(grid, rc.bracket(grid)) for _ in range(2)]

    def steps(number):
        def give_way_until_both_are_inside(share):
            inside.add(number)
            while len(inside) < 2:
                outside.run(report_progress, share)
            crowds.add(len(inside))

        outside = contextvars.copy_context()
        with rc.budget(on_progress=give_way_until_both_are_inside):
            _ = answers[number].bounds
        yield 0

    running = [jobs.Job(steps(number)) for number in range(2)]
    eventually(lambda: all(job.is_done for job in running))
    assert crowds == {2} and [job.error for job in running] == [None, None]
    assert answers[0].bounds is answers[0].bounds


def test_a_job_ends_when_its_visitor_has_gone_and_resumes_on_return(clock):
    counts = {"job": 0}
    job = jobs.Job(endless(counts, "job"))
    clock.now += jobs.LEASE_SECONDS
    eventually(lambda: jobs.watched_runs() == 0)
    left_at = counts["job"]
    job.renew()
    eventually(lambda: counts["job"] > left_at)


def test_a_job_that_waits_for_the_compiler_says_so_and_takes_no_seat():
    compiled, counts = threading.Event(), {"other": 0}

    def steps():
        report_compiling()
        compiled.wait()
        yield 0

    waiting = [jobs.Job(steps()) for _ in range(SEATS)]
    try:
        eventually(lambda: all(job.awaits_kernels for job in waiting))
        assert live._status(SimpleNamespace(job=waiting[0]), True, "") == work.COMPILING
        jobs.Job(endless(counts, "other"))
        eventually(lambda: counts["other"])
    finally:
        compiled.set()
    eventually(lambda: all(job.is_done and not job.awaits_kernels for job in waiting))


def test_many_runs_redraw_less_often_but_within_their_lease():
    counts, alone = dict.fromkeys(range(40), 0), live._interval()
    for name in counts:
        jobs.Job(endless(counts, name))
        assert (live._interval() == alone) == (name < 2)
    assert 10 * alone < live._interval() < jobs.LEASE_SECONDS


def test_a_refusal_ends_its_job_with_the_message():
    job = jobs.Job(rc.estimate(rc.load_sample("bridge"), samples=1) for _ in [0])
    eventually(lambda: job.is_done)
    assert job.error.startswith("Too few samples")
