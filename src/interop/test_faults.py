"""Seeded trials in which much goes wrong. QFID_FAULT_TRIALS sets how many each provider gets."""

import contextlib
import json
import os
import random
import resource
import threading
from collections import Counter

import pytest
from cloud import STAND_INS, User
from standins import Faults

TRIALS = int(os.environ.get("QFID_FAULT_TRIALS", 4))
BASES = 9
MISHAPS = ["kill at a request", "kill at a submission", "full disk", "kill at a file"]
# In the order in which a run writes them.
FILES = [
    "run.json",
    "bob/device.json",
    "bob/circuits",
    "bob/jobs/0002/request.json",
    "bob/plan-0001.json",
    "bob/jobs/0002/sending.json",
    "bob/jobs/0001/replies.jsonl",
    "bob/jobs/0003/outcomes.json",
    "shadow.jsonl",
]


def arm(mishap, user, process, rng, struck):
    """Has one mishap strike the process at a random point, if it gets that far."""
    phase = rng.choice(["before", "after"])
    countdown = [rng.randint(1, 3 if mishap == "kill at a submission" else 25)]

    def on_request(method, path, now):
        submission = method == "POST" and path.endswith(("/jobs", "/quantum-task"))
        if now == phase and (submission or mishap != "kill at a submission"):
            countdown[0] -= 1
            if countdown[0] == 0:
                strike(f"{mishap}, {phase}" if mishap == "kill at a submission" else mishap)

    def strike(name):
        struck.append(name)
        if mishap == "full disk":
            # From now on no file can grow past a few bytes, so a write fails part of the way through.
            with contextlib.suppress(ProcessLookupError):
                resource.prlimit(process.pid, resource.RLIMIT_FSIZE, (40, 40))
        else:
            process.kill()
            process.wait()

    def watch(file):
        while not file.exists():
            if stop.wait(0.001):
                return
        strike(f"kill at {file.name}")

    stop = threading.Event()
    user.server.on_request = None if mishap == "kill at a file" else on_request
    if mishap == "kill at a file":
        threading.Thread(target=watch, args=[user.run / rng.choice(FILES)], daemon=True).start()
    return stop


@pytest.mark.parametrize("trial", range(TRIALS))
@pytest.mark.parametrize("provider", STAND_INS)
def test_every_result_counts_once_and_no_job_is_accepted_twice(provider, trial, tmp_path, record_property):
    rng = random.Random(f"{provider} {trial}")
    faults = Faults(rng.getrandbits(32), rate=0.15, budget=rng.randint(2, 8))
    failures = {(rng.randrange(4), rng.randrange(3)): kind for kind in ("retryable", "final") if rng.random() < 0.5}
    mishaps = [MISHAPS[trial % len(MISHAPS)], *rng.sample(MISHAPS, rng.randrange(2))]
    struck = []
    with STAND_INS[provider](seed=trial, faults=faults, check_every=99) as server:
        server.page_size = rng.choice([1, 2, 25])
        server.listing_lag = rng.randrange(3)
        server.polls_to_finish = rng.randint(1, 3)
        server.echo_secrets = True
        server.fail_circuits = lambda job, circuit: failures.get((job, circuit))
        user = User(server, tmp_path)
        start = user.bob("-N", BASES, "--shots", rng.choice([1, 4]), "--provider-option", "circuits-per-job=3", "--yes")
        for _ in range(6):
            server.on_request = None
            process = user.start(*(("resume", user.run, "--yes") if (user.run / "run.json").exists() else start))
            stop = arm(mishaps.pop(0), user, process, rng, struck) if mishaps else threading.Event()
            done = user.finish(process)
            stop.set()
            assert "--debug shows where" not in done.err
            if done.status == 0:
                break
    record_property("faults", [*struck, *faults.injected, *(f"{kind} failure" for kind in failures.values())])
    assert max(Counter(job.token for job in server.jobs).values()) == 1
    delivered = user.delivered()
    assert user.counted() == delivered
    assert done.json["snapshots"] == delivered.total() == BASES - done.json["lostSnapshots"]
    # No circuit that had come back, or had failed for good, was paid for again.
    retried = sum(3 if provider == "ibm" else 1 for (job, circuit), kind in failures.items() if kind == "retryable")
    assert sum(len(job.programs) for job in server.jobs) <= BASES + retried
    assert done.json["lostSnapshots"] == 0 or "final" in failures.values()
    assert server.violations == [] and user.leaked() == []
    for file in user.run.rglob("[!.]*.json"):
        json.loads(file.read_text())
