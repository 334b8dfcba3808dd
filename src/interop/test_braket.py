"""Braket's simulators and AQT's device, its options, and the folders that its tasks leave in S3."""

import json

import pytest
from cloud import TARGET, User
from harness import basis_distribution, compiled, qfid, state_of
from standins import BraketStandIn, amazon_results
from standins.amazon_devices import DEVICES

ARNS = {device.name: device.arn for device in DEVICES}
pytestmark = pytest.mark.filterwarnings("ignore:You are running a noise-free circuit")
NOISELESS = "is a noiseless simulator"
# The state is on three scattered qubits of a wide chip, and a fourth is entangled with it.
MAPPED = """OPENQASM 3.0; include "stdgates.inc";
U(2.6, 0.4, 0) $72; U(0.9, 1.3, 0) $5; cx $72, $5; U(0.5, 2.1, 0.3) $40; cx $5, $40; t $40; cry(1.4) $5, $9;
"""


def tilted(user):
    prepared = user.folder / "prepared.qasm"
    prepared.write_text(TARGET + "rx(1.2) q[0];")
    return prepared


def assert_shots_follow(state, shadow):
    """Far sharper than a fidelity from so few bases: each basis's outcomes have that very basis's distribution."""
    rounds = [json.loads(line) for line in shadow.read_text().splitlines()[1:]]
    assert rounds
    for line in rounds:
        shots = len(line["outcomes"])
        for outcome, chance in enumerate(basis_distribution(state, line["basis"])):
            seen = line["outcomes"].count(f"{outcome:03b}"[::-1])
            assert abs(seen - shots * chance) < 4.5 * (shots * max(chance, 0)) ** 0.5 + 1


@pytest.mark.parametrize(("device", "name"), [("SV1", "SV1"), ("DM1", ARNS["DM1"]), ("Ibex-Q1", ARNS["Ibex-Q1"])])
def test_bob_runs_with_mitigation(device, name, tmp_path):
    with BraketStandIn(device=device, check_every=4) as server:
        user = User(server, tmp_path)
        server.backend = f"braket:{name}"
        done = user.qfid(*user.bob("--prepared", tilted(user), "-N", 4, "--shots", 1000, "--mitigate", "--yes"))
    assert_shots_follow(state_of(tmp_path / "prepared.qasm"), user.run / "shadow.jsonl")
    assert done.json["fidelity"] == pytest.approx(done.json["rawFidelity"])
    simulated = device != "Ibex-Q1"
    assert any(NOISELESS in warning for warning in done.json["warnings"]) == simulated
    assert ("Monday 11:00 to 15:00, Friday 08:00 to 15:00" in done.err) != simulated
    assert (server.violations, user.leaked()) == ([], [])


@pytest.mark.parametrize(("device", "method"), [("SV1", "qae"), ("Ibex-Q1", "grover")])
def test_alice_agrees_with_exact_overlaps(device, method, tmp_path):
    with BraketStandIn(device=device, check_every=4) as server:
        user = User(server, tmp_path)
        if method == "qae":
            user.target.write_text('OPENQASM 2.0; include "qelib1.inc"; qreg q[1]; u3(0.9, 1.3, 0) q[0];')
        common = ("estimate", user.target, "-N", 3, "--seed", 2)
        shape = ("-M", 32, "-K", 41) if method == "qae" else ("-K", 2000)
        remote = ("--alice-backend", server.backend, "--method", method, "--yes", "--force", "--out", user.run)
        result = user.qfid(*common, *shape, *remote).json
        exact = qfid(*common, "--method", "exact")
    assert result["fidelity"] == pytest.approx(exact["fidelity"], abs=0.12)
    assert server.violations == []


def test_a_file_for_a_wide_chip_runs_on_a_simulator_and_is_collected_after_the_region_has_changed(tmp_path):
    with BraketStandIn(device="SV1", region="eu-west-2") as server:
        user = User(server, tmp_path)
        (tmp_path / "mapped.qasm").write_text(MAPPED)
        flags = ("--prepared", tmp_path / "mapped.qasm", "--state-qubits", "72,5,40", "--method", "pauli", "-N", 11)
        common = ("estimate", user.target, *flags, "--shots", 1000, "--seed", 3)
        sent = user.qfid(*common, "--bob-backend", server.backend, "--max-cost", 0.05, "--no-wait", "--out", user.run)
        user.env["AWS_REGION"] = "us-east-1"
        remote = user.qfid("resume", user.run).json
        local = qfid(*common)
    assert json.loads(sent.out)["quotes"][0]["dollars"] == pytest.approx(11 * 3 / 60 * 0.075)
    assert all("qubit[4] q;" in job.programs[0] and ":eu-west-2:" in job.id for job in server.jobs)
    assert 0.6 < local["trueFidelity"] < 0.97
    assert remote["fidelity"] == pytest.approx(local["fidelity"], abs=0.04)
    assert any(NOISELESS in warning for warning in remote["warnings"])
    assert server.violations == []


def test_emeralds_quote_is_the_same_offline_and_live_and_its_status_adds_up_to_it(tmp_path):
    with BraketStandIn(device="Emerald", check_every=20) as server:
        user = User(server, tmp_path)
        size = ("-N", 11, "--shots", 20_000)
        [offline] = user.qfid(*user.bob(*size, "--dry-run", "--device", "iqm_garnet")).json["quotes"]
        server.polls_to_finish = 10
        sent = user.qfid(*user.bob(*size, "--yes", "--no-wait"))
        jobs = user.qfid("status", user.run)
    [live] = json.loads(sent.out)["quotes"]
    billed = [job["dollars"] for job in json.loads(jobs.out)["jobs"]]
    assert billed == pytest.approx([0.3 + 200_000 * 0.0016, 0.3 + 20_000 * 0.0016])
    assert offline["dollars"] == live["dollars"] == pytest.approx(sum(billed))
    assert server.violations == []


def test_the_lower_shot_floor_and_a_named_bucket_reach_the_service(tmp_path):
    with BraketStandIn(device="Cepheus-1-108Q", floor_per_executable=False, check_every=20) as server:
        user = User(server, tmp_path)
        server.buckets = {"amazon-braket-lab": "us-west-1"}
        options = ("--provider-option", "braket-shot-floor=task", "--provider-option", "s3-bucket=amazon-braket-lab")
        done = user.qfid(*user.bob("-N", 12, "--yes", *options))
    assert done.json["cost"]["copies"] == 12
    assert [(job.shots, job.body["outputS3Bucket"]) for job in server.jobs] == [(1, "amazon-braket-lab")]


@pytest.mark.parametrize(("device", "shipped"), [("Ibex-Q1", "aqt_ibex"), ("SV1", "all_to_all")])
def test_the_folders_that_tasks_leave_in_s3_are_ingested(device, shipped, tmp_path):
    """A set on the QPU, and on the simulator a task for each circuit, in folders of random names."""
    with BraketStandIn(device=device, check_every=6) as server:
        user = User(server, tmp_path)
        entries = compiled(tmp_path / "bob", "shadow", tilted(user), "--device", shipped, "--format", "braket", "-N", 6)
        jobs = server.run_as_user([entry["text"] for entry in entries], 1000)
    for job in jobs:
        folder = tmp_path / amazon_results.directory(job)
        for path, text in amazon_results.files(job, None, False).items():
            (folder / path).parent.mkdir(parents=True, exist_ok=True)
            (folder / path).write_text(text)
    assert qfid("ingest", tmp_path / "bob", tmp_path / "tasks", "-o", tmp_path / "shadow.jsonl")["copies"] == 6000
    assert_shots_follow(state_of(tmp_path / "prepared.qasm"), tmp_path / "shadow.jsonl")
    assert server.violations == []
