"""Preparations as labs run them, against Qiskit's own partial trace and fidelity, on random complex states."""

import json
import re

import numpy as np
import pytest
from cloud import STAND_INS, User
from harness import qfid
from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister, qasm2, qasm3, transpile
from qiskit.circuit.classical import expr
from qiskit.circuit.library import XGate
from qiskit.quantum_info import DensityMatrix, Statevector, partial_trace, state_fidelity
from qiskit.transpiler import PassManager
from qiskit.transpiler.passes import ALAPScheduleAnalysis, PadDynamicalDecoupling
from qiskit_aer import AerSimulator
from qiskit_ibm_runtime.fake_provider import FakeKingston

SIZE = ("-N", 300, "--shots", 40, "--seed", 1)


def generic(seed, qubits=3):
    """A triangle of gates, which no chip of IBM's holds without routing."""
    random = np.random.default_rng(seed)
    circuit = QuantumCircuit(qubits)
    for a, b in [(0, 1), (1, 2), (2, 0), (0, 1)]:
        for qubit in (a, b):
            circuit.u(*random.uniform(0.4, 2.7, 3), qubit)
        circuit.cx(a, b)
    return circuit


def tilted(circuit):
    prepared = circuit.copy()
    prepared.rx(0.9, 0)
    return prepared


def written(circuit, file, version=qasm3):
    file.write_text(version.dumps(circuit))
    return file


def assert_near(result, truth):
    assert abs(result["fidelity"] - truth) < 3.5 * result["standardError"] < 0.2


def loaded(texts):
    """Qiskit's full reader takes a third of a second for each file. So it reads only the preparation, which they all
    share, and the quick reader, which knows no conditions, reads what follows the fence."""
    parts = [text.rpartition("barrier") for text in texts]
    (shared,) = {before for before, _, _ in parts}
    preparation = qasm3.loads(shared)
    registers = f"qubit[{preparation.num_qubits}] q; bit[{preparation.num_clbits}] c;"
    header = f'OPENQASM 3.0; include "stdgates.inc"; {registers}'
    rests = [re.sub(r"\$(\d+)", r"q[\1]", fence + after) for _, fence, after in parts]
    circuits = [preparation.compose(qasm3.loads_experimental(header + rest)) for rest in rests]
    assert circuits[0] == qasm3.loads(texts[0])
    return circuits


def run_on_aer(folder):
    """Counts as Qiskit gives them, from the compiled files as they are."""
    entries = json.loads((folder / "manifest.json").read_text())["circuits"]
    circuits = loaded([(folder / entry["file"]).read_text() for entry in entries])
    counts = AerSimulator().run(circuits, shots=entries[0]["shots"], seed_simulator=1).result().get_counts()
    (folder / "counts.json").write_text(json.dumps(counts))
    return folder / "counts.json"


@pytest.mark.parametrize(("seed", "version"), [(1, qasm2), (2, qasm3)])
def test_a_layout_with_gaps_needs_no_flag(seed, version, tmp_path):
    ideal = generic(seed)
    prepared = tilted(ideal)
    truth = state_fidelity(Statevector(prepared), Statevector(ideal))
    mapped = [
        transpile(circuit.measure_all(inplace=False), FakeKingston(), initial_layout=layout, seed_transpiler=seed)
        for circuit, layout in [(prepared, [24, 20, 22]), (ideal, [5, 4, 6])]
    ]
    assert len({qubit for step in mapped[0].data if step.name == "cz" for qubit in step.qubits}) > 3
    file = written(mapped[0], tmp_path / "prepared.qasm", version)
    qfid("shadow", file, *SIZE, "-o", tmp_path / "shadow.jsonl")
    for circuit in (ideal, mapped[1]):
        target = written(circuit, tmp_path / "target.qasm", qasm2)
        direct = qfid("estimate", target, "--prepared", file, "--method", "exact", *SIZE)
        assert direct["trueFidelity"] == pytest.approx(truth, abs=1e-8)
        assert_near(direct, truth)
        stored = qfid("estimate", target, "--shadow", tmp_path / "shadow.jsonl", "--method", "exact")
        assert stored["fidelity"] == pytest.approx(direct["fidelity"], abs=1e-8)


def test_dynamical_decoupling_is_kept_gate_for_gate(tmp_path):
    backend = FakeKingston()
    ideal = generic(3)
    slow = tilted(ideal)
    slow.delay(4000, 0)
    slow.measure_all()
    mapped = transpile(slow, backend, initial_layout=[21, 22, 23], seed_transpiler=1)
    padding = PadDynamicalDecoupling(target=backend.target, dd_sequence=[XGate(), XGate()])
    padded = PassManager([ALAPScheduleAnalysis(target=backend.target), padding]).run(mapped)
    assert padded.count_ops()["x"] > mapped.count_ops().get("x", 0)
    files = (written(ideal, tmp_path / "target.qasm"), "--prepared", written(padded, tmp_path / "padded.qasm"))
    truth = state_fidelity(Statevector(tilted(ideal)), Statevector(ideal))
    assert qfid("estimate", *files, "--method", "exact", *SIZE)["trueFidelity"] == pytest.approx(truth, abs=1e-8)
    qfid("compile", "pauli", *files, "-N", 1, "--device", "ibm_kingston", "--format", "qasm3", "-o", tmp_path / "out")
    compiled = qasm3.load(tmp_path / "out/bob-0000.qasm")

    def timeline(circuit, qubit):
        steps = [step for step in circuit.data if circuit.qubits[qubit] in step.qubits]
        fence = max(index for index, step in enumerate(steps) if step.name == "barrier")
        before = [step for step in steps[:fence] if step.name != "barrier"]
        return [(step.name, step.params[:1] if step.name == "delay" else []) for step in before]

    for qubit in (21, 22, 23):
        assert timeline(compiled, qubit) == timeline(padded, qubit)
    noisy = qfid("estimate", *files, "--method", "pauli", "--device", "ibm_kingston", "--noisy", "--mitigate", *SIZE)
    assert noisy["trueFidelity"] < truth - 0.02
    assert_near(noisy, noisy["trueFidelity"])


def dynamic(seed):
    """Two ancillas that are entangled with the state, a correction on their parity, and the same with no
    measurement."""
    random = np.random.default_rng(seed)
    bits = ClassicalRegister(2, "m")
    circuit = QuantumCircuit(QuantumRegister(5, "q"), bits)
    circuit.compose(generic(seed), range(3), inplace=True)
    for ancilla, qubit in [(3, 0), (4, 2)]:
        circuit.ry(random.uniform(0.6, 1.2), ancilla)
        circuit.crx(random.uniform(0.6, 1.2), qubit, ancilla)
    deferred = circuit.copy()
    circuit.measure([3, 4], bits)
    with circuit.if_test(expr.bit_xor(bits[0], bits[1])):
        circuit.x(1)
    deferred.cx(3, 1)
    deferred.cx(4, 1)
    return circuit, deferred


@pytest.mark.filterwarnings("ignore:This is an experimental native version")
@pytest.mark.parametrize("postselect", [False, True])
def test_a_dynamic_circuit_gives_the_partial_trace_here_and_on_aer(postselect, tmp_path):
    circuit, deferred = dynamic(4)
    vector = Statevector(deferred).data.copy()
    if postselect:
        vector[np.arange(32) >> 3 & 1 == 1] = 0
    kept = np.vdot(vector, vector).real
    truth = state_fidelity(partial_trace(DensityMatrix(vector / np.sqrt(kept)), [3, 4]), Statevector(generic(4)))
    assert truth < 0.9
    target = written(generic(4), tmp_path / "target.qasm")
    prepared = written(circuit, tmp_path / "prepared.qasm")
    flags = ("--state-qubits", "0,1,2", *(("--postselect", "m[0]=0") if postselect else ()), *SIZE)
    direct = qfid("estimate", target, "--prepared", prepared, "--method", "exact", *flags)
    assert direct["trueFidelity"] == pytest.approx(truth, abs=1e-8)
    out = tmp_path / "out"
    device = ("--device", "ibm_kingston", "--format", "qasm3")
    qfid("compile", "shadow", prepared, *flags, *device, "-o", out)
    qfid("ingest", out, run_on_aer(out), "--bit-order", "qiskit")
    for result in (direct, qfid("estimate", target, "--shadow", out / "shadow.jsonl", "--method", "exact")):
        assert_near(result, truth)
        assert result.get("acceptance", 1) == pytest.approx(kept, abs=0.02)


@pytest.mark.parametrize("provider", STAND_INS)
def test_flags_are_read_at_every_provider(provider, tmp_path):
    with STAND_INS[provider](check_every=20) as server:
        user = User(server, tmp_path)
        prepared = user.flagged()
        flags = ("--prepared", prepared, "--state-qubits", "0,1,2", "--postselect", "f=0", "--mitigate")
        result = user.qfid(*user.bob(*flags, "-N", 120, "--shots", 100, "--yes")).json
    assert_near(result, 1)
    assert result["acceptance"] == pytest.approx(np.cos(0.7) ** 2, abs=0.025)
    assert "calibration" in json.loads((user.run / "values.jsonl").read_text().splitlines()[0])
    assert server.violations == []
