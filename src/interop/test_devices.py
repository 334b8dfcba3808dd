"""The vendors' own checks accept qfid's device circuits, and their simulators get the right distribution from them."""

import json
from pathlib import Path

import numpy as np
import pytest
from braket.circuits import Circuit
from braket.default_simulator import StateVectorSimulator
from braket.emulation.local_emulator import LocalEmulator
from braket.ir.openqasm import Program
from harness import (
    ROOT,
    basis_distribution,
    compiled,
    measured_distribution,
    projected,
    qae_distribution,
    qfid,
    state_of,
)
from qiskit import QuantumCircuit, qasm2, qasm3
from qiskit_aer import AerSimulator
from qiskit_ibm_runtime import fake_provider
from qiskit_ibm_runtime.utils.utils import is_isa_circuit
from standins.amazon_devices import capabilities, profile

TARGET = ROOT / "circuits/random4.qasm"
BRAKET_DEVICES = ["iqm_garnet", "rigetti_cepheus", "ionq_forte"]


@pytest.fixture(scope="module")
def shadow(tmp_path_factory):
    file = tmp_path_factory.mktemp("bob") / "shadow.jsonl"
    qfid("shadow", ROOT / "circuits/qft4.qasm", "-N", 2, "--seed", 2, "-o", file)
    return file


def bobs(folder, *flags):
    """Each circuit with the distribution that it should give."""
    return [
        (e, basis_distribution(state_of(TARGET), e["basis"]))
        for e in compiled(folder, "shadow", TARGET, "-N", 3, *flags)
    ]


def alices(folder, shadow, *flags, iterations=8):
    rounds = [json.loads(line) for line in shadow.read_text().splitlines()[1:]]
    overlaps = [projected(state_of(TARGET), bob["basis"], bob["outcomes"][0]) for bob in rounds]
    entries = compiled(folder, "qae", TARGET, "--shadow", shadow, "-M", iterations, *flags)
    return [(entry, qae_distribution(overlaps[entry["snapshot"]], iterations, entry["dither"])) for entry in entries]


def both(folder, shadow, *flags):
    return bobs(folder / "bob", *flags) + alices(folder / "alice", shadow, *flags)


def assert_sampled_from(outcomes, distribution):
    """Bit j of each outcome has weight 2^j. The bound is six standard deviations, as Braket takes no seed."""
    seen = np.bincount(outcomes, minlength=len(distribution)) / len(outcomes)
    assert np.all(abs(seen - distribution) <= 6 * np.sqrt(distribution / len(outcomes)) + 3 / len(outcomes))


def test_ibm_accepts_and_runs_both_parties(tmp_path, shadow):
    target = fake_provider.FakeKingston().target
    for entry, distribution in both(tmp_path, shadow, "--device", "ibm_kingston", "--format", "qasm3"):
        circuit = qasm3.loads(entry["text"])
        assert is_isa_circuit(circuit, target) == ""
        assert measured_distribution(circuit) == pytest.approx(distribution, abs=1e-9)
        steps = [(s.name, tuple(circuit.find_bit(q).index for q in s.qubits)) for s in circuit.data]
        probability = np.prod([1 - target[name][qubits].error for name, qubits in steps if name != "barrier"])
        assert entry["errorFreeChance"] == pytest.approx(probability, rel=1e-3)
        assert entry["seconds"] == pytest.approx(circuit.estimate_duration(target), rel=1e-6)


@pytest.mark.parametrize("powers", ["two-way", "textbook"])
def test_ibm_accepts_and_runs_one_phase_qubit(tmp_path, shadow, powers):
    flags = ["--device", "ibm_kingston", "--format", "qasm3", "--one-phase-qubit", "--powers", powers]
    for entry, distribution in alices(tmp_path, shadow, *flags):
        circuit = qasm3.loads(entry["text"])
        assert is_isa_circuit(circuit, fake_provider.FakeKingston().target) == ""
        simulator = AerSimulator(method="statevector", shot_branching_enable=True)
        memory = simulator.run(circuit, shots=1500, seed_simulator=1, memory=True).result().get_memory()
        assert_sampled_from([int(bits, 2) for bits in memory], distribution)


@pytest.mark.parametrize("device", ["ibm_kingston", "line", *BRAKET_DEVICES])
def test_qiskit_reads_every_gate_set_in_both_versions(tmp_path, shadow, device):
    for entry, distribution in bobs(tmp_path / "2", "--device", device):
        for load in (qasm2.loads, QuantumCircuit.from_qasm_str):
            assert measured_distribution(load(entry["text"])) == pytest.approx(distribution, abs=1e-9)
    entry, distribution = alices(tmp_path / "3", shadow, "--device", device, "--format", "qasm3")[0]
    assert measured_distribution(qasm3.loads(entry["text"])) == pytest.approx(distribution, abs=1e-9)


def braket_outcomes(entry):
    result = StateVectorSimulator().run(Program(source=entry["text"]), shots=20000)
    columns = [result.measuredQubits.index(qubit) for qubit in entry["measuredQubits"]]
    return np.array(result.measurements, dtype=int)[:, columns] @ 2 ** np.arange(len(columns))


@pytest.mark.parametrize("device", BRAKET_DEVICES)
def test_braket_accepts_and_runs_both_parties(tmp_path, shadow, device):
    emulator = LocalEmulator.from_json(json.dumps(capabilities(device)))
    flags = ("--device", device, "--format", "braket")
    # The emulator's time grows with the square of a circuit's length.
    for entry, distribution in alices(tmp_path / "alice", shadow, *flags, iterations=4)[:1] + bobs(
        tmp_path / "bob", *flags
    ):
        emulator.validate(Circuit.from_ir(entry["text"]))
        assert entry["text"].count("box{") == 1
        assert_sampled_from(braket_outcomes(entry), distribution)
    with pytest.raises(Exception, match="not a native gate"):
        emulator.validate(Circuit.from_ir(entry["text"].replace("box{", "box{ h $1;")))


def test_braket_runs_circuits_for_no_device(tmp_path, shadow):
    for entry, distribution in both(tmp_path, shadow, "--format", "braket"):
        assert_sampled_from(braket_outcomes(entry), distribution)


def test_ionq_files_are_in_turns_and_in_range(tmp_path, shadow):
    for entry, distribution in both(tmp_path, shadow, "--device", "ionq_forte", "--format", "ionq"):
        job = json.loads(entry["text"])
        assert job["gateset"] == "native"
        circuit = Circuit().i(range(job["qubits"]))
        for gate in job["circuit"]:
            if gate["gate"] == "zz":
                assert 0 < gate["angle"] <= 0.25
                circuit.zz(*gate["targets"], 2 * np.pi * gate["angle"])
            else:
                assert abs(gate["phase"]) <= 1
                getattr(circuit, gate["gate"])(gate["target"], 2 * np.pi * gate["phase"])
        program = circuit.probability(entry["measuredQubits"][::-1]).to_ir("OPENQASM")
        assert StateVectorSimulator().run(program, shots=0).resultTypes[0].value == pytest.approx(
            distribution, abs=1e-9
        )


def test_braket_reads_its_own_gates_as_qfid_does(tmp_path):
    random = np.random.default_rng(1)
    circuit = Circuit()
    gates = "ecr iswap cv cy swap xy:1 pswap:1 xx:1 yy:1 zz:1 cphaseshift00:1 cphaseshift01:1 cphaseshift10:1 ms:3"
    for name, _, angles in (gate.partition(":") for gate in gates.split()):
        for qubit in range(3):
            circuit.prx(qubit, *random.uniform(0, 3, 2)).gpi2(qubit, random.uniform()).gpi(qubit, 1).vi(qubit).ti(qubit)
        getattr(circuit, name)(*random.permutation(3)[:2].tolist(), *random.uniform(0, 3, int(angles or 0)))
    (tmp_path / "braket.qasm").write_text(circuit.h(range(3)).to_ir("OPENQASM").source)
    distribution = qfid("simulate", tmp_path / "braket.qasm")["probabilities"]
    assert [distribution[f"{i:03b}"] for i in range(8)] == pytest.approx(abs(circuit.to_unitary()[:, 0]) ** 2, abs=1e-9)


def test_ibms_documents_import_as_ibms_own_client_reads_them(tmp_path):
    folder = Path(fake_provider.__file__).parent / "backends/kingston"
    qfid("devices", "import", folder / "props_kingston.json", folder / "conf_kingston.json", "-o", tmp_path / "p.json")
    imported = json.loads((tmp_path / "p.json").read_text())
    assert {**imported, "source": ""} == {**profile("ibm_kingston"), "source": ""}
    cz = fake_provider.FakeKingston().target["cz"]
    errors = {tuple(link["qubits"]): link["error"] for link in imported["couplings"]}
    assert errors == pytest.approx({pair: cz[pair].error for pair in cz if pair[0] < pair[1]}, rel=1e-3)


@pytest.mark.parametrize(
    ("name", "fields"),
    [("rigetti_cepheus", []), ("aqt_ibex", ["nativeGates", "limits", "typical", "qubits", "qubitDefaults"])],
)
def test_brakets_documents_import_with_their_labels(name, fields, tmp_path):
    reply = {"deviceName": name, "deviceCapabilities": json.dumps(capabilities(name))}
    (tmp_path / "reply.json").write_text(json.dumps(reply))
    qfid("devices", "import", tmp_path / "reply.json", "-o", tmp_path / "p.json")
    imported = json.loads((tmp_path / "p.json").read_text())
    for field in ["couplings", "couplingDefaults", *fields]:
        assert imported[field] == profile(name)[field]
