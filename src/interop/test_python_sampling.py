"""Whole runs on the samplers of Qiskit, Aer and IBM, against Qiskit's own fidelities."""

from pathlib import Path

import numpy as np
import pytest
from qfid import QfidWarning, _java
from qfid._device import write_profile
from qfid._sampling import Job, run_on_sampler
from qfid._sampling_vendor import Vendor, counts_of
from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister, qasm3, transpile
from qiskit.primitives import BackendSamplerV2, StatevectorSampler
from qiskit.quantum_info import Statevector, state_fidelity
from qiskit_aer import AerSimulator
from qiskit_aer.primitives import SamplerV2 as AerSampler
from qiskit_ibm_runtime import SamplerV2 as IbmSampler
from qiskit_ibm_runtime.fake_provider import FakeManilaV2
from qiskit_ibm_runtime.server_side import Sampler as ServerSampler
from sampler_cases import PaidBackend, lopsided, noisy_fidelity

pytestmark = pytest.mark.usefixtures("brief_java")


def job(folder, target, prepared, flags, backend=None):
    files = {"target": folder / "target.qasm", "--prepared": folder / "prepared.qasm"}
    files["target"].write_text(qasm3.dumps(target))
    files["--prepared"].write_text(qasm3.dumps(prepared))
    if backend is not None:
        write_profile(backend, files.setdefault("--device", folder / "device.json"))
    return Job("estimate", files, {"--seed": 1, **flags})


def assert_near(result, truth, error):
    assert result["standardError"] < error
    assert result["fidelity"] == pytest.approx(truth, abs=3.5 * result["standardError"])


def test_a_wider_preparation_is_paired_by_its_measurements(tmp_path):
    actual = lopsided()
    actual.rx(0.8, 0)
    prepared = QuantumCircuit(5, 3).compose(actual, [4, 0, 2])
    prepared.measure([4, 0, 2], [0, 1, 2])
    flags = {"--method": "exact", "--block-size": 2, "-N": 300, "--shots": 20}
    result = run_on_sampler(StatevectorSampler(seed=1), tmp_path / "run", job(tmp_path, lopsided(), prepared, flags))
    assert_near(result, state_fidelity(Statevector(actual), Statevector(lopsided())), 0.03)
    assert result["trueFidelity"] is None and result["cost"]["copies"] == 6000


def test_mitigation_finds_the_density_matrix_of_a_fake_device(tmp_path):
    backend = FakeManilaV2()
    prepared = transpile(lopsided(), backend, seed_transpiler=1, initial_layout=[0, 2, 4])
    flags = {"--method": "pauli", "-N": 300, "--shots": 50, "--mitigate": True, "--init-error": 0}
    flags["--state-qubits"] = prepared.layout.final_index_layout()
    sampler = AerSampler.from_backend(backend, seed=1)
    result = run_on_sampler(sampler, tmp_path / "run", job(tmp_path, lopsided(), prepared, flags, backend))
    truth = noisy_fidelity(lopsided(), prepared, backend)
    assert_near(result, truth, 0.025)
    assert result["rawFidelity"] < truth - 0.1
    assert "Bob" in Path(_java.run("report", tmp_path / "run")["file"]).read_text(encoding="utf-8")


def test_feed_forward_and_postselection(tmp_path):
    """Qubit 0 is teleported to qubit 4. A flag, which is 1 in a quarter of the shots, marks those with a Z error."""
    bell, flag = ClassicalRegister(2, "m"), ClassicalRegister(1, "f")
    prepared = QuantumCircuit(QuantumRegister(6), bell, flag).compose(lopsided(), [0, 1, 2])
    prepared.h(3)
    prepared.cx([3, 0], [4, 3])
    prepared.h(0)
    prepared.measure([0, 3], bell)
    for bit, correct in ((1, prepared.x), (0, prepared.z)):
        with prepared.if_test((bell[bit], True)):
            correct(4)
    prepared.ry(np.pi / 3, 5)
    prepared.cz(5, 1)
    prepared.measure(5, flag)
    flags = {"--method": "pauli", "-N": 150, "--shots": 30, "--state-qubits": [4, 1, 2], "--postselect": "f=0"}
    sampler = BackendSamplerV2(backend=AerSimulator(seed_simulator=1))
    result = run_on_sampler(sampler, tmp_path / "run", job(tmp_path, lopsided(), prepared, flags))
    assert_near(result, 1, 0.03)
    assert result["acceptance"] == pytest.approx(0.75, abs=0.03)


def test_nothing_is_sent_of_a_run_that_would_be_refused(tmp_path):
    backend = PaidBackend(tmp_path / "account")
    sampler = BackendSamplerV2(backend=backend)
    for prepared, flags, message in (
        (QuantumCircuit(2), {"--method": "exact"}, "3 qubits"),
        (lopsided(), {"--method": "parity"}, "only for GHZ"),
    ):
        with pytest.raises(ValueError, match=message):
            run_on_sampler(sampler, tmp_path / "run", job(tmp_path, lopsided(), prepared, flags))
    small = job(tmp_path, lopsided(), lopsided(), {"--method": "exact", "-N": 5, "--shots": 3})
    with pytest.raises(ValueError, match="5 circuits and 15 shots, and max_shots is 14"):
        run_on_sampler(sampler, tmp_path / "run", small, max_shots=14)
    with pytest.raises(ValueError, match="fake_manila has no .* pass that same backend as backend="):
        run_on_sampler(IbmSampler(FakeManilaV2()), tmp_path / "run", small)
    assert backend.bill() == []


def coins(vendor, stream):
    """The counts of two equal circuits in one job."""
    circuit = QuantumCircuit(QuantumRegister(5), ClassicalRegister(5, "c"))
    circuit.sx(range(5))
    circuit.measure(range(5), range(5))
    result = vendor.send([circuit, circuit], 30, stream, lambda job_id: None).result()
    return counts_of(result, [{"file": "coins", "measuredQubits": range(5), "shots": 30}] * 2)


@pytest.mark.parametrize(
    "make",
    [
        lambda: StatevectorSampler(seed=1),
        lambda: AerSampler(seed=1),
        lambda: AerSampler(options={"backend_options": {"seed_simulator": 1}}),
        lambda: BackendSamplerV2(backend=AerSimulator(), options={"seed_simulator": 1}),
        lambda: ServerSampler(FakeManilaV2(), options={"simulator": {"seed_simulator": 1}}),
    ],
)
def test_a_seed_repeats_a_run_but_no_circuit_or_job(make):
    vendor = Vendor(make())
    first, second = coins(vendor, 1), coins(vendor, 2)
    assert first[0] != first[1] and first[0] != second[0]
    assert coins(vendor, 1) == coins(Vendor(make()), 1) == first


def test_ibms_local_seed_is_set_aside_with_a_warning():
    sampler = IbmSampler(FakeManilaV2(), options={"simulator": {"seed_simulator": 1}})
    with pytest.warns(QfidWarning, match="same random numbers"):
        Vendor(sampler).warn_of_settings()
    first, second = coins(Vendor(sampler), 1)
    assert first != second and sampler.options.simulator.seed_simulator == 1
