"""Compiled circuits are run by the vendors' own simulators, and qfid reads the results as their code writes them."""

import json

import numpy as np
import pytest
from braket.default_simulator import StateVectorSimulator
from braket.ir.openqasm import Program, ProgramSet
from cloud import TARGET
from harness import compiled, qfid, state_of
from qiskit import qasm2
from qiskit.primitives import StatevectorSampler
from qiskit.quantum_info import state_fidelity
from qiskit_aer import AerSimulator
from qiskit_ibm_runtime import RuntimeEncoder


def loaded(entries):
    return [qasm2.loads(entry["text"]) for entry in entries]


def by_aer(entries, shots):
    return AerSimulator(seed_simulator=1).run(loaded(entries), shots=shots).result()


def sampler_json(entries, shots):
    sampler = StatevectorSampler(seed=np.random.default_rng(1))
    return json.dumps(sampler.run(loaded(entries), shots=shots).result(), cls=RuntimeEncoder)


def braket_set(entries, shots):
    programs = ProgramSet(programs=[Program(source=entry["text"], inputs={}) for entry in entries])
    return StateVectorSimulator().run(programs, shots=shots * len(entries)).json()


def braket_tasks(entries, shots):
    results = [StateVectorSimulator().run(Program(source=entry["text"]), shots=shots).json() for entry in entries]
    return f"[{','.join(results)}]"


WRITERS = {
    "sampler": ("qasm2", sampler_json, []),
    "result": ("qasm2", lambda entries, shots: json.dumps(by_aer(entries, shots).to_dict(), default=str), []),
    "counts": (
        "qasm2",
        lambda entries, shots: json.dumps(by_aer(entries, shots).get_counts()),
        ["--bit-order", "qiskit"],
    ),
    "braket-set": ("braket", braket_set, []),
    "braket-tasks": ("braket", braket_tasks, []),
}


@pytest.fixture
def states(tmp_path):
    # Braket's simulator draws from NumPy's global generator.
    np.random.seed(1)
    target, prepared = tmp_path / "target.qasm", tmp_path / "prepared.qasm"
    target.write_text(TARGET)
    prepared.write_text(TARGET + "rx(1.2) q[0];")
    return target, prepared, state_fidelity(state_of(prepared), state_of(target))


@pytest.mark.parametrize("writer", WRITERS)
def test_bobs_results_become_a_shadow_with_the_right_fidelity(writer, states, tmp_path):
    target, prepared, truth = states
    circuit_format, write, flags = WRITERS[writer]
    entries = compiled(tmp_path / "bob", "shadow", prepared, "-N", 100, "--format", circuit_format)
    (tmp_path / "results.json").write_text(write(entries, 50))
    shadow = qfid("ingest", tmp_path / "bob", tmp_path / "results.json", *flags)
    result = qfid("estimate", target, "--shadow", shadow["file"], "--method", "exact")
    assert shadow["copies"] == 5000
    assert abs(result["fidelity"] - truth) < 3 * result["standardError"] < 0.2


@pytest.mark.parametrize(("method", "flags", "shots"), [("qae", ["-M", 32], 15), ("grover", [], 3000)])
def test_alices_results_become_an_estimate(method, flags, shots, states, tmp_path):
    target, prepared, _ = states
    qfid("shadow", prepared, "-N", 40, "--seed", 1, "-o", tmp_path / "shadow.jsonl")
    entries = compiled(tmp_path / "alice", method, target, "--shadow", tmp_path / "shadow.jsonl", *flags)
    (tmp_path / "results.json").write_text(json.dumps(by_aer(entries, shots).to_dict(), default=str))
    exact = qfid("estimate", target, "--shadow", tmp_path / "shadow.jsonl", "--method", "exact")
    result = qfid("ingest", tmp_path / "alice", tmp_path / "results.json")
    assert result["fidelity"] == pytest.approx(exact["fidelity"], abs=0.1 if method == "qae" else 0.03)
    assert result["cost"]["targetUses"] == 40 * shots * (32 if method == "qae" else 1)


def test_the_pauli_methods_results_become_an_estimate(states, tmp_path):
    target, prepared, truth = states
    entries = compiled(tmp_path / "bob", "pauli", target, "--prepared", prepared, "-N", 200, "--mitigate")
    (tmp_path / "results.json").write_text(sampler_json(entries, 500))
    result = qfid("ingest", tmp_path / "bob", tmp_path / "results.json")
    assert result["fidelity"] == pytest.approx(result["rawFidelity"])
    assert abs(result["fidelity"] - truth) < 3 * result["standardError"] < 0.2


def test_a_sampler_result_of_more_than_one_byte_a_shot(tmp_path):
    (tmp_path / "x.qasm").write_text(
        'OPENQASM 2.0; include "qelib1.inc"; qreg q[11]; creg c[11]; x q[1]; x q[9]; x q[10]; measure q -> c;'
    )
    (tmp_path / "results.json").write_text(sampler_json(compiled(tmp_path / "out", "circuit", tmp_path / "x.qasm"), 5))
    assert qfid("ingest", tmp_path / "out", tmp_path / "results.json") == {"counts": {"01000000011": 5}}
