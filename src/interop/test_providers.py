"""Right numbers, in as few jobs as the limits allow, through stand-ins that are built on the vendors' code."""

import json
import re
from collections import Counter

import pytest
import requests
from cloud import STAND_INS, TARGET, User
from harness import ROOT, projected, state_of
from qiskit.quantum_info import state_fidelity
from standins import BraketStandIn, IbmStandIn, IonqStandIn
from standins.amazon_devices import capabilities

FORMS = {
    "ibm-executor": (IbmStandIn, {}, []),
    "ibm-sampler": (IbmStandIn, {}, ["--provider-option", "ibm-program=sampler"]),
    "ibm-typed": (IbmStandIn, {"typed": True}, ["--provider-option", "ibm-program=sampler"]),
    "braket-garnet": (BraketStandIn, {}, []),
    "braket-cepheus": (BraketStandIn, {"device": "Cepheus-1-108Q"}, []),
    "braket-forte-probabilities": (BraketStandIn, {"device": "Forte-1", "probabilities": True}, []),
    "ionq": (IonqStandIn, {}, []),
    "ionq-v1": (IonqStandIn, {"results": "v1"}, []),
    "ionq-url": (IonqStandIn, {"results": "url", "list_children": False}, []),
}


def tilted(user):
    """A preparation that is not the target, and its fidelity by Qiskit."""
    prepared = user.folder / "prepared.qasm"
    prepared.write_text(TARGET + "rx(1.2) q[0];")
    return prepared, state_fidelity(state_of(prepared), state_of(user.target))


def assert_clean(user):
    assert user.server.violations == []
    assert user.leaked() == []


@pytest.mark.parametrize("form", FORMS)
def test_bob_remote_gets_the_fidelity(form, tmp_path):
    kind, variant, flags = FORMS[form]
    with kind(check_every=10, **variant) as server:
        user = User(server, tmp_path)
        prepared, truth = tilted(user)
        result = user.qfid(*user.bob("--prepared", prepared, "-N", 100, "--shots", 100, "--yes", *flags)).json
    assert 0.65 < truth < 0.8
    assert abs(result["fidelity"] - truth) < 3 * result["standardError"] < 0.2
    assert (result["snapshots"], result["cost"]["copies"], result["trueFidelity"]) == (100, 10_000, None)
    assert len(server.jobs) == 1
    assert user.counted() == user.delivered()
    # Much sharper than the fidelity: each basis's outcomes follow the distribution of that very basis.
    state = state_of(prepared)
    rounds = [json.loads(line) for line in (user.run / "shadow.jsonl").read_text().splitlines()[1:]]
    chi_square = 0
    for line in rounds[:25]:
        for outcome in (f"{y:03b}" for y in range(8)):
            expected = 100 * projected(state, line["basis"], outcome)
            chi_square += (line["outcomes"].count(outcome) - expected) ** 2 / (expected + 1)
    assert chi_square < 250
    assert_clean(user)


@pytest.mark.parametrize("provider", STAND_INS)
@pytest.mark.parametrize("method", ["qae", "grover"])
def test_alice_remote_agrees_with_exact_overlaps(provider, method, tmp_path):
    with STAND_INS[provider](check_every=40) as server:
        user = User(server, tmp_path)
        qubits = 1 if method == "qae" else 3
        if method == "qae":
            user.target.write_text('OPENQASM 2.0; include "qelib1.inc"; qreg q[1]; u3(0.9, 1.3, 0) q[0];')
        prepared = tmp_path / "prepared.qasm"
        prepared.write_text(user.target.read_text() + "rx(1.2) q[0];")
        common = ("estimate", user.target, "--prepared", prepared, "-N", 60, "--seed", 2)
        shape = ("-M", 32, "-K", 15) if method == "qae" else ("-K", 400)
        remote = ("--alice-backend", server.backend, "--method", method, "--yes", "--force", "--out", user.run)
        result = user.qfid(*common, *shape, *remote).json
        exact = user.qfid(*common, "--method", "exact").json
    assert result["qubits"] == qubits
    assert result["fidelity"] == pytest.approx(exact["fidelity"], abs=0.06)
    assert abs(result["fidelity"] - result["trueFidelity"]) < 3 * result["standardError"]
    assert result["cost"]["targetUses"] == (60 * 15 * 32 if method == "qae" else 60 * 400)
    assert_clean(user)


def test_both_parties_remote_with_calibration_and_a_limit_on_the_whole_cost(tmp_path):
    with BraketStandIn(check_every=50) as server:
        user = User(server, tmp_path)
        flags = ("--backend", server.backend, "--method", "grover", "--mitigate", "-N", 60, "-K", 200, "--seed", 3)
        refused = user.qfid("estimate", user.target, *flags, "--out", user.run, "--max-cost", 5)
        # Bob alone would fit the limit, and his shots would be wasted.
        assert (refused.status, server.jobs) == (2, [])
        assert "about $0.77" in refused.err and "$18.77 in all" in refused.err
        result = user.qfid("resume", user.run, "--max-cost", 18.8).json
    assert [(len(job.programs), job.shots) for job in server.jobs] == [(100, 1), (20, 1), (100, 100), (20, 100)]
    assert abs(result["fidelity"] - 1) < 3 * result["standardError"]
    # The stand-in is faultless, so the calibration finds nothing to correct.
    assert result["fidelity"] == pytest.approx(result["rawFidelity"], abs=0.1)
    assert_clean(user)


def test_the_pauli_method_sends_one_job_for_each_number_of_shots(tmp_path):
    with IonqStandIn() as server:
        user = User(server, tmp_path)
        prepared, truth = tilted(user)
        result = user.qfid(
            "estimate",
            user.target,
            "--prepared",
            prepared,
            "--method",
            "pauli",
            "-N",
            300,
            "--backend",
            server.backend,
            "--yes",
            "--seed",
            1,
            "--out",
            user.run,
        ).json
    assert abs(result["fidelity"] - truth) < 3 * result["standardError"] < 0.2
    assert len({job.shots for job in server.jobs}) == len(server.jobs) > 3
    assert result["cost"]["copies"] == sum(job.shots * len(job.programs) for job in server.jobs)
    assert_clean(user)


def test_ionqs_ideal_simulator_gives_a_distribution_from_which_shots_are_drawn(tmp_path):
    with IonqStandIn() as server:
        user = User(server, tmp_path)
        prepared, truth = tilted(user)
        server.backend = "ionq:simulator"
        result = user.qfid(*user.bob("--prepared", prepared, "-N", 100, "--shots", 50, "--max-cost", 0)).json
    assert "says nothing about any QPU" in " ".join(result["warnings"])
    assert abs(result["fidelity"] - truth) < 3 * result["standardError"] < 0.2
    assert_clean(user)


@pytest.mark.parametrize(("provider", "jobs"), [("ibm", [1000]), ("braket", [100] * 10)])
def test_a_thousand_circuits_on_nine_qubits_take_few_jobs(provider, jobs, tmp_path):
    with STAND_INS[provider](check_every=200) as server:
        server.polls_to_finish = 10**6
        user = User(server, tmp_path)
        user.target = ROOT / "circuits" / "random9.qasm"
        status = user.qfid(*user.bob("--yes", "--no-wait")).json
    assert [len(job.programs) for job in server.jobs] == jobs
    assert (status["state"], [job["id"] for job in status["jobs"]]) == ("waiting", [job.id for job in server.jobs])
    assert_clean(user)


def test_a_floor_on_shots_is_announced_and_the_basis_stays_the_unit_of_error(tmp_path):
    with BraketStandIn(device="Cepheus-1-108Q", check_every=50) as server:
        user = User(server, tmp_path)
        refused = user.qfid(*user.bob("-N", 40, "--shots", 1, "--yes"))
        assert refused.status == 2 and "10 to 50,000 shots" in refused.err and not user.run.exists()
        done = user.qfid(*user.bob("-N", 40, "--yes"))
    assert "--shots is raised" in done.err and "400 shots" in done.err
    state = state_of(user.target)
    values = [
        9 * sum(projected(state, list(key[:3]), shot) for shot in key[3:]) / 10 - 1 for key in user.counted().elements()
    ]
    mean = sum(values) / 40
    assert done.json["fidelity"] == pytest.approx(mean)
    assert done.json["standardError"] == pytest.approx((sum((v - mean) ** 2 for v in values) / 39 / 40) ** 0.5)


@pytest.mark.parametrize(
    ("device", "profile", "flags", "dollars"),
    [
        ("Forte-1", "ionq_forte", ("-N", 20), 0.3 + 20 * 100 * 0.08),
        ("Forte-1", "ionq_forte", ("-N", 100, "--provider-option", "braket-shot-floor=task"), 0.3 + 100 * 0.08),
        ("Garnet", "iqm_garnet", ("-N", 20, "--shots", 10_000), 0.3 + 200_000 * 0.00145),
    ],
)
def test_a_quote_made_offline_is_the_one_that_braket_would_give(device, profile, flags, dollars, tmp_path):
    with BraketStandIn(device=device) as server:
        user = User(server, tmp_path)
        [offline] = user.qfid(*user.bob(*flags, "--dry-run", "--device", profile)).json["quotes"]
        assert server.requests == []
        [live] = user.qfid(*user.bob(*flags, "--dry-run")).json["quotes"]
    assert offline["dollars"] == live["dollars"] == pytest.approx(dollars)
    assert (offline["jobs"], offline["shots"]) == (live["jobs"], live["shots"])


def test_a_plan_has_the_price_of_the_service_that_sells_the_machine(tmp_path):
    with BraketStandIn(device="Forte-1") as server:
        user = User(server, tmp_path)
        document, profile = tmp_path / "reply.json", tmp_path / "forte.json"
        document.write_text(json.dumps({"deviceName": "Forte-1", "deviceCapabilities": capabilities("ionq_forte")}))
        assert user.qfid("devices", "import", document, "-o", profile).status == 0
        plan = user.qfid("plan", user.target, "--device", profile, "--epsilon", 0.3).json
        run = ("estimate", user.target, "--dry-run", "--out", user.run, "--bob-backend")
        auto = ("--method", "auto", "--epsilon", 0.3, "--mitigate", "--device", "ionq_forte")
        [quote] = user.qfid(*run, server.backend, *auto).json["quotes"]
        [direct] = user.qfid(*run, "ionq:forte-1", "--method", "exact", "-N", 5, "--device", profile).json["quotes"]
    planned = [row["dollars"] for row in plan["methods"] if row["method"] == plan["recommended"]]
    assert pytest.approx(quote["dollars"], rel=0.01) in planned
    assert direct["shots"] == 5


def test_a_new_account_is_told_how_to_make_its_bucket_before_any_price(tmp_path):
    with BraketStandIn(check_every=9) as server:
        user = User(server, tmp_path)
        bucket = "amazon-braket-eu-north-1-123456789012"
        region = server.buckets.pop(bucket)
        refused = user.qfid(*user.bob("-N", 3, "--yes"))
        assert (refused.status, server.jobs) == (2, []) and "about $" not in refused.err
        assert f"aws s3 mb s3://{bucket} --region {region}" in refused.err
        server.buckets[bucket] = region
        assert user.qfid(*user.bob("-N", 3, "--yes")).json["snapshots"] == 3
    assert_clean(user)


def test_ibm_gets_no_job_whose_time_cap_leaves_too_little_room(tmp_path):
    with IbmStandIn(check_every=9) as server:
        user = User(server, tmp_path)
        # The quote is for 7.1 s, and the stand-in takes 9 s.
        refused = user.qfid(*user.bob("-N", 4, "--shots", 5000, "--yes", "--max-cost", 12))
        assert (refused.status, server.jobs) == (2, []) and "too little room" in refused.err
        [enough] = map(int, re.findall(r"--max-cost (\d+)' leaves enough", refused.err))
        assert user.qfid("resume", user.run, "--max-cost", enough - 1).status == 2
        assert user.qfid("resume", user.run, "--max-cost", enough).json["snapshots"] == 4
    [job] = server.jobs
    assert 20 <= job.body["cost"] <= enough / 96 * 60
    assert_clean(user)


@pytest.mark.parametrize(("results", "shots"), [("v2", 4), ("v1", 4), ("v2", 1)])
def test_ionqs_surplus_leaks_and_padding_lose_no_job(results, shots, tmp_path):
    with IonqStandIn(results=results, surplus=1, leakage=0.2, padding=2) as server:
        user = User(server, tmp_path)
        assert user.qfid(*user.bob("-N", 12, "--shots", shots, "--yes")).status == 0
    sent, used = (
        [(key[:3], Counter(key[3:])) for key in side.elements()] for side in (user.delivered(), user.counted())
    )
    assert len(used) == len(sent) and max(rows.total() for _, rows in sent) > shots
    for basis, rows in used:
        assert any(basis == same and rows <= ran and rows.total() == min(shots, ran.total()) for same, ran in sent)
    assert_clean(user)


def test_cepheus_is_imported_as_the_aws_command_line_prints_it(tmp_path):
    with BraketStandIn(device="Cepheus-1-108Q") as server:
        user = User(server, tmp_path)
    document, file = tmp_path / "capabilities.json", tmp_path / "cepheus.json"
    document.write_text(json.dumps(json.dumps(capabilities("rigetti_cepheus"))))
    assert "SIMULTANEOUS" in document.read_text()
    assert user.qfid("devices", "import", document, "-o", file).status == 0
    found, shipped = (json.loads(path.read_text())["qubits"] for path in (file, ROOT / "backends/rigetti_cepheus.json"))
    assert [qubit["gateError"] for qubit in found] == pytest.approx([qubit["gateError"] for qubit in shipped])


def test_ionqs_empty_list_of_characterizations_is_named_as_the_fault(tmp_path):
    with IonqStandIn() as server:
        user = User(server, tmp_path)
        page = tmp_path / "page.json"
        page.write_text(requests.get(f"{server.url}/v0.4/backends/simulator/characterizations").text)
    done = user.qfid("devices", "import", page, "-o", tmp_path / "profile.json")
    assert done.status == 2 and "IonQ lists no characterization" in done.err
