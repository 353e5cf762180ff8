import threading
import time
from contextlib import ExitStack

import pytest

import reliacore as rc
from dashboard import jobs, warm_up, work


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


def test_many_endless_jobs_share_a_few_threads_and_all_advance():
    counts = dict.fromkeys(range(12), 0)
    running = [jobs.Job(endless(counts, name)) for name in counts]
    assert eventually(lambda: [job.renew() for job in running] and min(counts.values()) > 20)
    assert sum(thread.name == "simulation" for thread in threading.enumerate()) == jobs.WORKERS
    for job in running:
        job.stop()
    assert eventually(lambda: not any(job._is_queued for job in running))


def test_a_job_ends_when_its_visitor_has_gone_and_resumes_on_return(monkeypatch):
    monkeypatch.setattr(jobs, "LEASE_SECONDS", 0.05)
    counts = {"job": 0}
    job = jobs.Job(endless(counts, "job"))
    assert eventually(lambda: not job._is_queued)
    left_at = counts["job"]
    job.renew()
    assert eventually(lambda: counts["job"] > left_at)


def test_a_refusal_ends_its_job_with_the_message():
    job = jobs.Job(rc.estimate(rc.load_sample("bridge"), samples=1) for _ in [0])
    assert eventually(lambda: job.is_done)
    assert job.error.startswith("Too few samples")


def test_only_a_few_long_computations_hold_a_permit_in_order_of_arrival():
    stacks = [ExitStack() for _ in range(work.LONG_COMPUTATIONS + 2)]
    watches = [work._Watch("it", None, None, stack) for stack in stacks]
    assert [each._has_permit() for each in watches] == [True] * work.LONG_COMPUTATIONS + [False] * 2
    stacks[0].close()
    assert [each._has_permit() for each in watches[-2:]] == [True, False]
    for stack in stacks:
        stack.close()
