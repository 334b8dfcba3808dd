"""Seeded trials in which much goes wrong. QFID_FAULT_TRIALS sets how many each provider gets."""

import contextlib
import json
import os
import random
import resource
import threading
from collections import Counter
from pathlib import Path

import pytest
from cloud import STAND_INS, User
from harness import ROOT
from standins import Faults, InspectingProxy

TRIALS = int(os.environ.get("QFID_FAULT_TRIALS", 4))
BASES = 9
# Their number is odd, so that each meets every mishap.
KINDS = {
    "global": ("--method", "exact"),
    "dynamic": ("--method", "exact", "--prepared", "prepared.qasm", "--state-qubits", "0,1,2", "--postselect", "f=0"),
    "blocks": ("--method", "exact", "--block-size", 2, "--mitigate"),
    "parity": ("--method", "parity"),
    "local": ("--method", "exact", "--block-size", 1),
    "pauli": ("--method", "pauli"),
    "mitigated": ("--method", "exact", "--mitigate"),
}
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


def command(kind, user, shots):
    if kind == "parity":
        user.target.write_text((ROOT / "circuits/ghz3.qasm").read_text() + "x q[1]; rz(0.7) q[2];")
    if kind == "dynamic":
        user.flagged()
    flags = ("-N", BASES, "--provider-option", "circuits-per-job=3", "--yes", "--seed", 1, "--out", user.run)
    return ("estimate", user.target, "--bob-backend", user.server.backend, *flags, *KINDS[kind], "--shots", shots)


def unordered(line):
    """Neither Braket nor IonQ keeps the order of the shots."""
    return json.loads(
        line, object_hook=lambda fields: {k: sorted(v) if k == "outcomes" else v for k, v in fields.items()}
    )


def assert_counted_once(kind, user, result):
    """The run gives what `ingest` makes of the stand-in's own record, which has been through no fault."""
    ran = {Path(entry["file"]).stem: shots for entry, shots in user.ran()}
    assert len(ran) == len(user.ran())
    (user.folder / "record.json").write_text(json.dumps(ran))
    ingest = ("ingest", user.run / "bob/circuits", "record.json", "--bit-order", "left")
    if kind in ("pauli", "parity"):
        again = user.qfid(*ingest).json
        assert [*again["interval"], again["snapshots"]] == pytest.approx([*result["interval"], result["snapshots"]])
    else:
        assert user.qfid(*ingest, "-o", "again.jsonl").json["snapshots"] == result["snapshots"]
        kept, again = (
            file.read_text().splitlines()[1:] for file in (user.run / "shadow.jsonl", user.folder / "again.jsonl")
        )
        assert [*map(unordered, kept)] == [*map(unordered, again)]
    if kind in ("global", "local"):
        assert user.counted() == user.delivered()
        assert result["snapshots"] == len(ran) == BASES - result["lostSnapshots"]


@pytest.mark.parametrize("trial", range(TRIALS))
@pytest.mark.parametrize("provider", STAND_INS)
def test_every_result_counts_once_and_no_job_is_accepted_twice(provider, trial, tmp_path, record_property):
    rng = random.Random(f"{provider} {trial}")
    kind = list(KINDS)[(trial + 2 * list(STAND_INS).index(provider)) % len(KINDS)]
    faults = Faults(rng.getrandbits(32), rate=0.15, budget=rng.randint(2, 8))
    failures = {(rng.randrange(4), rng.randrange(3)): end for end in ("retryable", "final") if rng.random() < 0.5}
    mishaps = [MISHAPS[trial % len(MISHAPS)], *rng.sample(MISHAPS, rng.randrange(2))]
    struck = []
    with (
        STAND_INS[provider](seed=trial, faults=faults, check_every=99) as server,
        InspectingProxy(server.url, tmp_path) as proxy,
    ):
        server.page_size = rng.choice([1, 2, 25])
        server.listing_lag = rng.randrange(3)
        server.polls_to_finish = rng.randint(1, 3)
        server.echo_secrets = True
        server.fail_circuits = lambda job, circuit: failures.get((job, circuit))
        user = User(server, tmp_path)
        if trial % 3 == 2:
            user.go_through(proxy)
        start = command(kind, user, rng.choice([1, 4]) if kind in ("global", "local") else 16)
        for _ in range(6):
            server.on_request = None
            process = user.start(*(("resume", user.run, "--yes") if (user.run / "run.json").exists() else start))
            stop = arm(mishaps.pop(0), user, process, rng, struck) if mishaps else threading.Event()
            done = user.finish(process)
            stop.set()
            assert "--debug shows where" not in done.err
            if done.status == 0:
                break
    record_property("faults", [*struck, *faults.injected, *(f"{end} failure" for end in failures.values())])
    assert max(Counter(job.token for job in server.jobs).values()) == 1
    assert_counted_once(kind, user, done.json)
    # No circuit that had come back, or had failed for good, was paid for again.
    circuits = len(json.loads((user.run / "bob/circuits/manifest.json").read_text())["circuits"])
    retried = sum(3 if provider == "ibm" else 1 for end in failures.values() if end == "retryable")
    assert sum(len(job.programs) for job in server.jobs) <= circuits + retried
    assert (done.json["lostSnapshots"], len(user.ran())) == (0, circuits) or "final" in failures.values()
    assert server.violations == [] and user.leaked() == []
    for file in user.run.rglob("[!.]*.json"):
        json.loads(file.read_text())
