"""What a Qiskit user would build by hand for each of qfid's jobs."""

import math
from typing import Any

import numpy as np
import stim
from mqt.bench import BenchmarkLevel, get_benchmark
from qiskit import QuantumCircuit, synthesis, transpile
from qiskit.circuit.library import QFTGate
from qiskit.quantum_info import StabilizerState, random_clifford
from qiskit_algorithms import AmplitudeEstimation, EstimationProblem

TARGETS = ["ghz", "w", "random"]
STABILIZER_METHODS = ["stim-graph-state", "qiskit-layers", "qiskit-line"]
STANDARD_GATES = "u p x y z h s sdg t tdg sx rx ry rz cx cy cz ch cp crx cry crz cu rxx ryy rzz swap ccx cswap"
MQT_ALGORITHMS = (
    "ae bv cdkm_ripple_carry_adder dj draper_qft_adder ghz graphstate hhl modular_adder multiplier qaoa qft "
    "qftentangled qnn qpeexact qpeinexact randomcircuit rg_qft_multiplier vqe_real_amp vqe_su2 vqe_two_local wstate"
)


def state(kind: str, qubits: int) -> Any:
    circuit = QuantumCircuit(qubits)
    if kind == "ghz":
        circuit.h(0)
        circuit.cx(range(qubits - 1), range(1, qubits))
    elif kind == "w":
        circuit.x(0)
        for i in range(qubits - 1):
            angle = math.acos(math.sqrt(1 / (qubits - i)))
            circuit.ry(-angle, i + 1)
            circuit.cz(i, i + 1)
            circuit.ry(angle, i + 1)
            circuit.cx(i + 1, i)
    else:
        random = np.random.default_rng(qubits)
        for layer in range(5):
            for qubit in range(qubits):
                circuit.u(*random.uniform(0, 3, 3), qubit)
            order = random.permutation(qubits).tolist()
            for i in range(0, qubits - 1 if layer < 4 else 0, 2):
                circuit.cx(order[i], order[i + 1])
    return circuit


def stabilizer_state(method: str, qubits: int, seed: int) -> Any:
    """A circuit that prepares a uniformly random stabilizer state."""
    clifford = random_clifford(qubits, seed=seed)
    if method == "clifford":
        return clifford.to_circuit()
    if method == "qiskit-layers":
        return synthesis.synth_stabilizer_layers(StabilizerState(clifford)).decompose()
    if method == "qiskit-line":
        return synthesis.synth_stabilizer_depth_lnn(StabilizerState(clifford)).decompose()
    stabilizers = [stim.PauliString(label[0] + label[:0:-1]) for label in clifford.to_labels(mode="S")]
    circuit = QuantumCircuit(qubits)
    for step in stim.Tableau.from_stabilizers(stabilizers).to_circuit("graph_state"):
        wires = [wire.value for wire in step.targets_copy()]
        if step.name == "CZ":
            circuit.cz(wires[::2], wires[1::2])
        elif step.name != "TICK":
            getattr(circuit, {"RX": "h", "S_DAG": "sdg"}.get(step.name, step.name.lower()))(wires)
    return circuit


def shadow(kind: str, qubits: int, method: str, seed: int) -> Any:
    circuit = state(kind, qubits)
    circuit.barrier()
    basis = stabilizer_state(method, qubits, seed)
    circuit.compose(basis if method == "clifford" else basis.inverse(), inplace=True)
    circuit.measure_all()
    return circuit


def library_qae(kind: str, qubits: int, bits: int, seed: int) -> Any:
    preparation = state(kind, qubits).compose(stabilizer_state("stim-graph-state", qubits, seed).inverse())
    preparation.x(range(qubits))
    problem = EstimationProblem(preparation, objective_qubits=list(range(qubits)))
    return AmplitudeEstimation(bits).construct_circuit(problem, measurement=True)


def _best_mcx(controls: int, work: int) -> Any:
    if work == 0:
        return synthesis.synth_mcx_noaux_hp24(controls)
    if work >= controls - 2:
        return synthesis.synth_mcx_n_clean_m15(controls)
    return (synthesis.synth_mcx_1_clean_kg24 if work == 1 else synthesis.synth_mcx_2_clean_kg24)(controls)


def careful_qae(kind: str, qubits: int, bits: int, work: int, seed: int) -> Any:
    """Textbook QAE with only the two reflections controlled, and a graph-state circuit for the snapshot."""
    system = list(range(qubits))
    mcx = _best_mcx(qubits, work)
    spare = list(range(qubits + bits, bits + mcx.num_qubits - 1))
    target = state(kind, qubits)
    snapshot = stabilizer_state("stim-graph-state", qubits, seed)
    circuit = QuantumCircuit(qubits + bits + len(spare), bits)
    circuit.compose(target, system, inplace=True)
    for weight in range(bits):
        control = qubits + weight
        step = QuantumCircuit(circuit.num_qubits)
        for frame in (snapshot, target):
            step.compose(frame.inverse(), system, inplace=True)
            step.x(system)
            step.h(control)
            step.compose(mcx, [*system, control, *spare], inplace=True)
            step.h(control)
            step.x(system)
            step.compose(frame, system, inplace=True)
        step.z(control)
        circuit.h(control)
        for _ in range(2**weight):
            circuit.compose(step, inplace=True)
    circuit.append(QFTGate(bits).inverse(), range(qubits, qubits + bits))
    circuit.measure(range(qubits, qubits + bits), range(bits))
    return circuit


def mqt(algorithm: str, qubits: int) -> Any:
    """With its matrix gates opened up, since every compiler gets it as OpenQASM 2."""
    circuit = get_benchmark(algorithm, BenchmarkLevel.INDEP, qubits)
    return transpile(circuit, basis_gates=STANDARD_GATES.split(), optimization_level=0)
