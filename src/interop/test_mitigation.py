"""`--mitigate` does not flatter a state under Aer's noise. src/bench/mitigation has the full table."""

from functools import cache

import numpy as np
import pytest
from drawn_counts import as_json, hits_rounded, rounded, sampled
from faulty_device import PLACED, REALISTIC, Faults, FaultyDevice, read
from harness import measured_distribution, qfid
from mitigation_cases import case, faultless_alice, faultless_values, truth
from qiskit import qasm2

# The twirl averages an asymmetric readout only over many circuits, and the Pauli method's are cheap.
BASES = {"shadow": 480, "pauli": 2400}
SHOTS = 200
WANTED_BIAS = 0.01


class Job:
    """Bob's circuits, run on the device. `fair` is the truth as his bases would show it to a faultless measurement."""

    def __init__(self, folder, kind, state, faults, bases):
        self.kind, self.files, self.folder = kind, case(state, folder), folder / "bob"
        circuits = [self.files.target, "--prepared"] if kind == "pauli" else []
        flags = [*PLACED, "--mitigate", "-N", bases, "--seed", 1, "-o", self.folder]
        qfid("compile", kind, *circuits, self.files.prepared, *flags)
        manifest = read(self.folder)
        self.entries, self.device = manifest["circuits"], FaultyDevice(faults)
        results = self.device.run(self.entries)
        self.distributions = [result.distribution for result in results]
        self.counts = rounded(self.distributions, SHOTS, np.random.default_rng(1))
        self.truth = truth(self.files.target, manifest, results)
        self.fair = faultless_values(self.files.target, self.entries, results).mean()

    def estimate(self, counts, side="right"):
        """They are handed in as a listing of the folder would order them."""
        counts = [counts[i] for i in sorted(range(len(counts)), key=lambda i: self.entries[i]["file"])]
        question = ["--threshold", self.fair]
        if self.kind == "pauli":
            return ingested(self.folder, counts, *question, side=side)
        shadow = ingested(self.folder, counts, "--force", side=side)["file"]
        return qfid("estimate", self.files.target, "--shadow", shadow, "--method", "exact", "--mitigate", *question)


@pytest.fixture(scope="module")
def jobs(tmp_path_factory):
    """Each is compiled and simulated once."""

    @cache
    def job(kind, state, noise, strength, bases):
        return Job(tmp_path_factory.mktemp(kind), kind, state, REALISTIC[noise].times(strength), bases)

    return job


def ingested(folder, counts, *flags, side="right"):
    results = folder.with_suffix(".json")
    results.write_text(as_json(counts))
    return qfid("ingest", folder, results, "--bit-order", side, *flags)


def warns(result, words):
    return any(words in warning for warning in result["warnings"])


def test_the_device_runs_what_qiskit_reads(tmp_path):
    job = Job(tmp_path, "shadow", "generic", Faults(), bases=8)
    for entry, distribution in zip(job.entries, job.distributions, strict=True):
        distance = abs(distribution - measured_distribution(qasm2.loads(entry["text"]))).sum() / 2
        assert 0 < distance < 1.1 * (1 - entry["errorFreeChance"])


@pytest.mark.parametrize(
    ("kind", "state", "noise", "strength"),
    [
        ("shadow", "ghz", "thermal", 3),
        ("shadow", "phase", "coherent", 1),
        ("shadow", "generic", "damping", 1),
        ("pauli", "ghz", "thermal", 1),
        ("pauli", "phase", "readout", 1),
    ],
)
def test_bobs_faults_are_divided_out_and_the_states_are_not(jobs, kind, state, noise, strength):
    job = jobs(kind, state, noise, strength, BASES[kind])
    result = job.estimate(job.counts)
    assert result["fidelity"] == pytest.approx(job.fair, abs=WANTED_BIAS)
    assert result["interval"][0] < job.fair
    assert result["threshold"]["verdict"] != "above"
    assert not warns(result, "bits reversed")
    # The bases are a fair sample, and there was something to mitigate.
    assert job.fair == pytest.approx(job.truth, abs=4 * result["standardError"])
    assert result["rawFidelity"] < job.fair - 2 * WANTED_BIAS


def test_a_device_worse_than_its_profile_is_named_and_still_measured(jobs):
    job = jobs("pauli", "ghz", "all", 1, 1200)
    result = job.estimate(job.counts)
    assert warns(result, "far worse than expected")
    assert job.fair - 0.03 < result["interval"][0] < result["interval"][1] < job.fair + 0.03


def test_an_alice_who_starts_as_warm_as_bob_does_not_flatter_him(jobs, tmp_path):
    job, random = jobs("shadow", "ghz", "thermal", 3, BASES["shadow"]), np.random.default_rng(2)
    # Alice has a circuit for each of Bob's shots, so only his calibrations take many.
    single = sampled(job.distributions, [1] * len(job.distributions), random)
    counts = [
        one if "basis" in entry else many for entry, one, many in zip(job.entries, single, job.counts, strict=True)
    ]
    shadow, alice = ingested(job.folder, counts, "--force")["file"], tmp_path / "alice"
    qfid("compile", "grover", job.files.target, "--shadow", shadow, *PLACED, "--mitigate", "--seed", 1, "-o", alice)
    entries = read(alice)["circuits"]
    hits = [int(entry["hit"][::-1], 2) for entry in entries]
    noisy = ingested(
        alice, hits_rounded([result.distribution for result in job.device.run(entries)], hits, SHOTS, random)
    )
    faultless = faultless_alice(job.files.target, job.entries, counts, entries)
    quiet = ingested(alice, hits_rounded(faultless, hits, SHOTS, random))
    assert noisy["rawFidelity"] < quiet["rawFidelity"] - 0.05
    assert noisy["fidelity"] == pytest.approx(quiet["fidelity"], abs=2 * WANTED_BIAS)
    # Her errors may coincide with his, and the lower end must allow for that.
    assert noisy["interval"][0] < quiet["interval"][0]


@pytest.fixture(params=[("shadow", "ghz", "thermal", 3, BASES["shadow"]), ("pauli", "ghz", "thermal", 1, 120)])
def job(request, jobs):
    return jobs(*request.param)


def test_the_wrong_bit_order_is_named_and_decides_nothing(job):
    backwards = job.estimate(job.counts, side="left")
    assert warns(backwards, "bits reversed")
    assert backwards["threshold"]["verdict"] == "undecided"


def test_results_out_of_order_are_named_and_the_interval_holds(job):
    # The pattern of widths repeats after 24 circuits, so nothing but the calibrations can show this.
    shifted = job.estimate(job.counts[24:] + job.counts[:24])
    assert warns(shifted, "manifest's order")
    assert shifted["interval"][0] < job.fair < shifted["interval"][1]
