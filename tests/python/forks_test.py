"""A docked run forks, and holds off forks while its policy works. Each test passes by ending at all."""

import subprocess

import pytest
from support import script

PRELUDE = """
    import os, threading
    from concurrent.futures import ThreadPoolExecutor
    import numpy, tourloop
    FLEET = tourloop.example("fleet")

    class First(tourloop.Policy):
        def next_stop(self, now):
            return now.allowed[0]

    def days_of(policy):
        return tourloop.run(FLEET, policy, replications=1, report=False).to_dict()["results"][0]["replications"]

    def status_of_child(work):
        child = os.fork()
        if child == 0:
            os._exit(work())
        return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
"""


def output_of(code):
    result = subprocess.run(script(PRELUDE + code), capture_output=True, text=True, timeout=120)
    assert result.returncode == 0, result.stderr
    return result.stdout


def test_a_child_that_is_forked_during_a_decision_runs_a_policy_of_its_own():
    assert output_of("""
    deciding, forked = threading.Event(), threading.Event()

    class Held(First):
        def begin_day(self, day):
            deciding.set()
            forked.wait()

    with ThreadPoolExecutor(1) as pool:
        run = pool.submit(days_of, Held)
        deciding.wait()
        print(status_of_child(lambda: 40 + days_of(First)))
        forked.set()
        print(run.result())
    """) == "41\n1\n"


def test_a_fork_waits_for_a_policy_to_leave_a_library_that_it_would_deadlock():
    assert output_of("""
    deciding, forked = threading.Event(), threading.Event()
    weights = numpy.ones((300, 300))

    class Network(First):
        def next_stop(self, now):
            deciding.set()
            if not forked.is_set():
                weights @ weights  # OpenBLAS shares this out among its threads.
            return now.allowed[0]

    with ThreadPoolExecutor(1) as pool:
        run = pool.submit(tourloop.run, FLEET, Network, replications=200, report=False)
        deciding.wait()
        print({status_of_child(lambda: 7) for _ in range(20)})
        forked.set()
        print(run.result().to_dict()["complete"])
    """) == "{7}\nTrue\n"


@pytest.mark.parametrize("call", ["days_of(inner)", "ThreadPoolExecutor(1).submit(days_of, inner).result()",
                                  "status_of_child(lambda: days_of(inner))"])
def test_a_policy_starts_docked_runs_of_its_own(call):
    assert output_of(f"""
    inner_days = []

    class Rollout(First):
        def begin_day(self, day):
            for inner in ["edd", First] * (len(inner_days) < 30):
                inner_days.append({call})

    tourloop.run(FLEET, Rollout, replications=5, report=False)
    print(len(inner_days), set(inner_days))
    """) == "30 {1}\n"
