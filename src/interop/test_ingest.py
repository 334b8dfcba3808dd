"""Compiled circuits are run by the vendors' own simulators, and qfid reads the results as their code writes them."""

import json
from collections import Counter

import numpy as np
import pytest
from braket import task_result
from braket.default_simulator import StateVectorSimulator
from braket.device_schema.error_mitigation import Debias
from braket.device_schema.ionq import IonqDeviceParameters
from braket.ir.openqasm import Program, ProgramSet
from cloud import TARGET, User
from harness import attempt, compiled, qfid, state_of
from ibm_quantum_schemas.common import CompressedTensorModel, TensorModel
from ibm_quantum_schemas.executor import version_1_1, version_2_0
from ionq_core import models as ionq
from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister, qasm2, qasm3
from qiskit.primitives import StatevectorSampler
from qiskit.primitives.containers import BitArray, DataBin, PrimitiveResult, SamplerPubResult
from qiskit.quantum_info import state_fidelity
from qiskit.result import Result
from qiskit_aer import AerSimulator
from qiskit_ibm_runtime import RuntimeEncoder
from qiskit_ibm_runtime.decoders.executor.decoder import ExecutorResultDecoder
from qiskit_ibm_runtime.decoders.executor_sampler.utils import undo_twirling
from standins import IbmStandIn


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


@pytest.fixture(scope="module")
def folders(tmp_path_factory):
    """A circuit that sets bits 0 and 1 of three, compiled for each vendor. For IonQ they are on qubits 2 and 0."""
    root = tmp_path_factory.mktemp("circuits")
    start = 'OPENQASM 2.0; include "qelib1.inc"; qreg q[3]; creg c[3];'
    (root / "x.qasm").write_text(f"{start} x q[0]; x q[1]; measure q -> c;")
    (root / "y.qasm").write_text(
        f"{start} x q[2]; x q[0]; measure q[2] -> c[0]; measure q[0] -> c[1]; measure q[1] -> c[2];"
    )
    compiled(root / "qasm", "circuit", root / "x.qasm", "--format", "qasm2")
    compiled(root / "ionq", "circuit", root / "y.qasm", "--format", "ionq", "--device", "ionq_forte")
    return root


def ingested(folder, text, tmp_path, *flags):
    """The counts, or the complaint."""
    (tmp_path / "results.json").write_text(text)
    done = attempt("ingest", folder, tmp_path / "results.json", *flags)
    assert done.returncode in (0, 2), done.stderr
    return done.stderr if done.returncode else json.loads(done.stdout)["counts"]


def tally(rows):
    return Counter("".join(str(int(bit)) for bit in row) for row in np.reshape(rows, (-1, 3)))


def executor_json(results, version=version_2_0, **fields):
    tensor = CompressedTensorModel if version is version_2_0 else TensorModel
    data = [{"results": {name: tensor.from_numpy(array) for name, array in results.items()}, "metadata": {}}]
    return version.QuantumProgramResultModel(data=data, metadata={"chunk_timing": []}, **fields).model_dump_json()


def typed_json(metadata=None, **fields):
    return json.dumps(PrimitiveResult([SamplerPubResult(DataBin(**fields), metadata)]), cls=RuntimeEncoder)


@pytest.mark.parametrize(
    ("version", "axes", "flip_axes"),
    [
        (version_2_0, (7,), (1,)),
        (version_2_0, (5, 5), (5, 1)),
        (version_2_0, (2, 3, 4), (2, 3, 1)),
        (version_2_0, (2, 3, 4), (1, 3, 1)),
        (version_1_1, (4, 3), (4, 1)),
    ],
)
def test_an_executors_flips_are_undone_as_ibm_undoes_them(version, axes, flip_axes, folders, tmp_path):
    generator = np.random.default_rng(3)
    truth = generator.random((*axes, 3)) < [0.9, 0.6, 0.1]
    flips = generator.random((*flip_axes, 3)) < 0.5
    text = executor_json({"c": truth ^ flips, "measurement_flips.c": flips}, version)
    item = ExecutorResultDecoder.decode(text)[0]
    undo_twirling(item)
    assert ingested(folders / "qasm", text, tmp_path) == tally(item["c"]) == tally(truth) != tally(truth ^ flips)


ROWS = np.array([[1, 1, 0], [1, 1, 0], [1, 1, 0], [1, 0, 0]], dtype=bool)
BITS = BitArray.from_bool_array(ROWS, "little")
SIGNALS = ROWS * (1 + 2j)
SWEEP = np.stack([ROWS, ROWS])


def qiskit_json(data, **fields):
    header = {"name": "a", "memory_slots": 3, "creg_sizes": [["a", 1], ["b", 2]]}
    experiment = {"shots": 4, "success": True, "data": data, "header": header} | fields
    job = {"backend_name": "b", "backend_version": "1", "job_id": "j", "success": True, "results": [experiment]}
    return json.dumps(Result.from_dict(job), cls=RuntimeEncoder)


def braket_json(parameters=None, more=None, **fields):
    metadata = task_result.TaskMetadata(id="t", shots=4, deviceId="d", deviceParameters=parameters)
    fields = fields or {"measurementProbabilities": {"011": 0.75, "010": 0.25}}
    return task_result.GateModelTaskResult(
        measuredQubits=[2, 0, 1], taskMetadata=metadata, additionalMetadata=more or {}, **fields
    ).json()


def sampler_passthrough(twirling):
    return {"semantic_role": "sampler_v2", "passthrough_data": {"post_processor": {"twirling": twirling}}}


READ = {
    "both-levels": lambda: executor_json({"c": ROWS, "c_iq": SIGNALS}),
    "gates-twirled": lambda: executor_json({"c": ROWS.reshape(2, 2, 3)}, **sampler_passthrough(True)),
    "sampler-twirled": lambda: typed_json({"num_randomizations": 2, "shots": 4}, meas=BITS),
    "binary-keys": lambda: qiskit_json({"counts": BITS.get_counts()}),
    "memory": lambda: qiskit_json({"memory": BITS.get_bitstrings()}),
    "braket": braket_json,
}


@pytest.mark.parametrize("name", READ)
def test_harmless_fields_leave_the_bits_as_they_are(name, folders, tmp_path):
    assert ingested(folders / "qasm", READ[name](), tmp_path) == {"110": 3, "100": 1}


DEBIASED = {"paradigmParameters": {"qubitCount": 3}, "errorMitigation": [Debias()]}
REFUSED = {
    "pauli_signs": lambda: executor_json({"c": ROWS, "pauli_signs": np.ones((1, 2), bool)}),
    "c_iq: holds numbers": lambda: executor_json({"c_iq": SIGNALS}),
    "'c_ps'": lambda: executor_json({"c": ROWS, "c_ps": ~ROWS}),
    "measurement_flips.d": lambda: executor_json({"c": ROWS, "measurement_flips.d": ROWS[:1]}),
    "does not fit": lambda: executor_json({"c": SWEEP[:, :2], "measurement_flips.c": ROWS[:2]}),
    "flips are lost": lambda: executor_json({"c": SWEEP}),
    "[2, 4, 3], as for a sweep": lambda: executor_json({"c": SWEEP}, **sampler_passthrough(False)),
    "semantic_role": lambda: executor_json({"c": ROWS}, semantic_role="estimator_v2"),
    "c: holds numbers": lambda: typed_json(c=SIGNALS),
    "'flag'": lambda: typed_json(c=BITS, flag=BITS),
    "[2], as for a sweep": lambda: typed_json(c=BitArray.from_bool_array(SWEEP), shape=(2,)),
    "metadata.shots": lambda: typed_json({"shots": 4}, c=BITS.postselect([1], [1])),
    "evs": lambda: typed_json(evs=np.ones(1), stds=np.ones(1)),
    "meas_level": lambda: qiskit_json({"memory": [[[0.1, 0.2]] * 3] * 4}, meas_level=1),
    "errorMitigation": lambda: braket_json(IonqDeviceParameters(**DEBIASED)),
    "sharpenedProbabilities": lambda: braket_json(more={"ionqMetadata": {"sharpenedProbabilities": {"011": 1}}}),
    "outputs": lambda: braket_json(outputs=[{"c": [True, True, False]}]),
}


@pytest.mark.parametrize("name", REFUSED)
def test_what_changes_the_meaning_of_bits_is_refused_by_name(name, folders, tmp_path):
    complaint = ingested(folders / "qasm", REFUSED[name](), tmp_path)
    assert isinstance(complaint, str) and name in complaint


def test_registers_with_spaces_and_rows_of_bits(folders, tmp_path):
    circuit = QuantumCircuit(QuantumRegister(3), ClassicalRegister(1), ClassicalRegister(2))
    circuit.x([0, 1])
    circuit.measure(range(3), range(3))
    counts = AerSimulator(seed_simulator=1).run(circuit, shots=4).result().get_counts()
    assert counts == {"01 1": 4}
    assert ingested(folders / "qasm", qiskit_json({"counts": counts}), tmp_path) == {"110": 4}
    assert ingested(folders / "qasm", json.dumps(counts), tmp_path, "--bit-order", "qiskit") == {"110": 4}
    rows = json.dumps(BITS.to_bool_array().tolist())
    assert ingested(folders / "qasm", rows, tmp_path, "--bit-order", "qiskit") == tally(ROWS)


def test_the_register_that_qiskits_importer_adds_for_a_condition_is_passed_over(folders, tmp_path):
    circuit = qasm3.loads(
        'include "stdgates.inc"; bit[3] c; qubit[3] q; x q[0]; c[0] = measure q[0];'
        " if (c[{2, 0}] == 2) { x q[1]; } c[1] = measure q[1];"
    )
    assert len(circuit.cregs) == 2
    result = AerSimulator(seed_simulator=1).run(circuit, shots=4).result()
    assert ingested(folders / "qasm", json.dumps(result.to_dict(), default=str), tmp_path) == {"110": 4}
    fields = {circuit.cregs[1].name: BITS.slice_bits([2, 0]), "c": BITS}
    assert ingested(folders / "qasm", typed_json(**fields), tmp_path) == tally(ROWS)


def test_ionqs_artifacts_are_mapped_from_qubits_to_bits(folders, tmp_path):
    (entry,) = json.loads((folders / "ionq/manifest.json").read_text())["circuits"]
    first, second, _ = entry["measuredQubits"]
    both, one = 1 << first | 1 << second, 1 << first
    text = {number: f"{number:0{max(entry['measuredQubits']) + 1}b}"[::-1] for number in (both, one)}
    shots = [{"registers": {"output_all": list(map(int, text[number]))}} for number in (both, both, one, both)]
    artifacts = {
        ionq.IonqResultHistogramJsonV1: {str(both): 3, str(one): 1},
        ionq.IonqResultProbabilitiesJsonV1: {str(both): 0.75, str(one): 0.25},
        ionq.IonqResultHistogramJsonV2: {"histogram": {"registers": {"output_all": {text[both]: 3, text[one]: 1}}}},
        ionq.IonqResultShotsJsonV2: {"shots": shots},
    }
    for model, fields in artifacts.items():
        assert ingested(folders / "ionq", json.dumps(model.from_dict(fields).to_dict()), tmp_path) == tally(ROWS)


def test_the_client_undoes_an_executors_flips(tmp_path):
    with IbmStandIn(check_every=20, twirled=True) as server:
        user = User(server, tmp_path)
        flags = ("-N", 40, "--shots", 20, "--yes", "--provider-option", "ibm-program=executor")
        result = user.qfid(*user.bob(*flags)).json
    assert not server.violations
    assert abs(result["fidelity"] - 1) < 3 * result["standardError"] < 0.5
