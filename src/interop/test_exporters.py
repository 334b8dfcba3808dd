"""What the real exporters write gives the state that their own libraries compute, phases included."""

import inspect
import json
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from harness import BRIEF_JAVA, java_with
from scipy.linalg import fractional_matrix_power
from scipy.stats import unitary_group

QUBITS = 5
# A name, the exported text, and the exporter's state with qubit 0 as the lowest bit.
Case = tuple[str, str, Any]


def lowest_first(state: Any) -> Any:
    return np.asarray(state).reshape([2] * QUBITS).T.flatten()


def angles(random: Any, count: int) -> list[float]:
    return [float(angle) for angle in random.uniform(-6, 6, count)]


def wires(random: Any, count: int) -> list[int]:
    return [int(qubit) for qubit in random.permutation(QUBITS)[:count]]


def shuffled(random: Any, items: list[Any]) -> list[Any]:
    return [items[i] for i in random.permutation(len(items))]


def from_qiskit(random: Any) -> Iterator[Case]:
    from qiskit import QuantumCircuit, qasm2, qasm3
    from qiskit.circuit import Gate, library
    from qiskit.quantum_info import Statevector

    gates = [
        gate.base_class(*angles(random, len(gate.params)))
        for gate in library.get_standard_gate_name_mapping().values()
        if isinstance(gate, Gate)
    ]
    gates += [
        library.C4XGate(),
        library.MCXGate(3),
        library.MCPhaseGate(0.7, 3),
        library.HGate().control(1, ctrl_state=0),
        library.UGate(*angles(random, 3)).control(2, ctrl_state=1, annotated=False),
        library.UnitaryGate(unitary_group.rvs(4, random_state=random)),
    ]
    circuit = QuantumCircuit(QUBITS)
    for qubit in range(QUBITS):
        circuit.u(*angles(random, 3), qubit)
    for gate in shuffled(random, gates):
        circuit.append(gate, wires(random, gate.num_qubits))
    circuit.delay(100, 0)
    state = Statevector(circuit).data
    circuit.measure_all()
    yield "qiskit 3", qasm3.dumps(circuit), state
    # The other two exports refuse a gate on no qubits, and one with no definition.
    circuit.data = [step for step in circuit.data if step.qubits]
    yield "qiskit 2", qasm2.dumps(circuit), state
    circuit.data = [step for step in circuit.data if step.name != "id"]
    yield "qiskit 3 without includes", qasm3.dumps(circuit, includes=()), state
    initialized = QuantumCircuit(QUBITS)
    initialized.initialize(unitary_group.rvs(8, random_state=random)[0], wires(random, 3))
    yield "qiskit initialize", qasm2.dumps(initialized), Statevector(initialized).data


def from_cirq(random: Any) -> Iterator[Case]:
    import cirq

    line = cirq.LineQubit.range(QUBITS)
    bases = [cirq.X, cirq.Y, cirq.Z, cirq.H, cirq.CZ, cirq.CX, cirq.CY, cirq.SWAP, cirq.ISWAP]
    bases += [cirq.XX, cirq.YY, cirq.ZZ, cirq.CCX, cirq.CCZ]
    gates = [base**power for base in bases for power in (1, 0.5, -0.5, *angles(random, 1))]
    gates += [make(*angles(random, 1)) for make in (cirq.rx, cirq.ry, cirq.rz, cirq.ms, cirq.givens, cirq.cphase)]
    gates += [cirq.I, cirq.T, cirq.T**-1, cirq.CSWAP, cirq.FSimGate(*angles(random, 2))]
    gates += [cirq.PhasedXPowGate(phase_exponent=0.3, exponent=power) for power in (0.5, -0.5, 0.8)]
    gates += [cirq.PhasedXZGate(x_exponent=0.3, z_exponent=0.7, axis_phase_exponent=-0.2)]
    gates += [cirq.PhasedFSimGate(*angles(random, 5)), cirq.H.controlled(), cirq.Y.controlled(control_values=[0])]
    gates += [cirq.MatrixGate(unitary_group.rvs(size, random_state=random)) for size in (2, 4)]
    circuit = cirq.Circuit(cirq.MatrixGate(unitary_group.rvs(2, random_state=random))(qubit) for qubit in line)
    circuit.append(gate(*(line[i] for i in wires(random, gate.num_qubits()))) for gate in shuffled(random, gates))
    state = lowest_first(circuit.final_state_vector(dtype=np.complex128))
    circuit.append([cirq.measure(*line[:2], key="a", invert_mask=(False, True)), cirq.measure(line[4], key="b")])
    for version in ("2.0", "3.0"):
        yield f"cirq {version}", circuit.to_qasm(version=version), state


def from_pytket(random: Any) -> Iterator[Case]:
    from pytket import Circuit, OpType
    from pytket.qasm import circuit_to_qasm_str

    # By the numbers of qubits and of angles.
    shared = {
        (1, 0): "X Y Z H S Sdg T Tdg SX SXdg V Vdg noop",
        (1, 1): "Rx Ry Rz U1",
        (1, 2): "U2",
        (1, 3): "U3 TK1",
        (2, 0): "CX CY CZ CH CSX CSXdg CV CVdg CS CSdg SWAP ECR ZZMax ISWAPMax",
        (2, 1): "CRx CRy CRz CU1 XXPhase YYPhase ZZPhase ISWAP ESWAP",
        (2, 2): "PhasedISWAP FSim",
        (2, 3): "CU3 TK2",
        (3, 0): "CCX CSWAP BRIDGE",
        (3, 1): "XXPhase3",
        (4, 0): "CnX",
        (5, 0): "CnX",
    }
    gates = [(getattr(OpType, name), *shape) for shape, names in shared.items() for name in names.split()]
    circuit = Circuit(QUBITS)
    for qubit in range(QUBITS):
        circuit.add_gate(OpType.U3, angles(random, 3), [qubit])
    for kind, width, count in shuffled(random, gates):
        circuit.add_gate(kind, angles(random, count), wires(random, width))
    yield "pytket qelib1", circuit_to_qasm_str(circuit.copy().measure_all()), lowest_first(circuit.get_statevector())
    circuit.add_gate(OpType.PhasedX, angles(random, 2), [1])
    text = circuit_to_qasm_str(circuit.copy().measure_all(), header="hqslib1")
    yield "pytket hqslib1", text, lowest_first(circuit.get_statevector())


def braket_state(circuit: Any) -> Any:
    """From Braket's matrix for each gate, since its `to_unitary` reads a control state backwards."""
    state = np.zeros([2] * QUBITS, dtype=complex)
    state[(0,) * QUBITS] = 1
    for step in circuit.instructions:
        matrix = fractional_matrix_power(step.operator.to_matrix(), step.power)
        view = np.moveaxis(state, [*step.control, *step.target], range(len(step.control) + len(step.target)))
        part = view[(*step.control_state.as_tuple, ...)]
        part[...] = (matrix @ part.reshape(len(matrix), -1)).reshape(part.shape)
    return state


def from_braket(random: Any) -> Iterator[Case]:
    from braket.circuits import Circuit, Gate, Instruction, Observable
    from braket.circuits.serialization import IRType

    kinds = [kind for name, kind in sorted(vars(Gate).items()) if inspect.isclass(kind) and issubclass(kind, Gate)]
    gates = [
        kind(*angles(random, len(inspect.signature(kind).parameters)))
        for kind in kinds
        if kind not in (Gate.PulseGate, Gate.Unitary)
    ]
    steps = [Instruction(gate, wires(random, gate.qubit_count)) for gate in gates]
    # A control shows each gate's global phase.
    for gate in gates:
        first, second, *targets = wires(random, gate.qubit_count + 2)
        power = int(random.choice([1, -1, 2]))
        steps.append(Instruction(gate, targets, control=[first, second], control_state="01", power=power))
    steps += [Instruction(Gate.Ry(2.5), [1], power=0.3), Instruction(Gate.CNot(), [3, 0], power=0.5)]
    for width in (1, 2, 3, 4):
        steps.append(Instruction(Gate.Unitary(unitary_group.rvs(2**width, random_state=random)), wires(random, width)))
    circuit = Circuit()
    for qubit in range(QUBITS):
        circuit.u(qubit, *angles(random, 3))
    circuit.add(shuffled(random, steps))
    state = lowest_first(braket_state(circuit))
    yield "braket", circuit.to_ir(IRType.OPENQASM).source, state
    circuit.barrier().expectation(Observable.X(), 0)
    yield "braket with a result", circuit.to_ir(IRType.OPENQASM).source, state


def amplitudes(files: list[Path], classes: Path) -> list[Any]:
    """By qfid's reader and the Java tests' plain simulator, in one process."""
    java = java_with(["qasm/ReadStates.java", "testing/Dense.java"], classes)
    command = [*java, BRIEF_JAVA, "dev.qfid.qasm.ReadStates", *files]
    return [json.loads(line) for line in subprocess.check_output(command, text=True).splitlines()]


def test_every_exporter_gives_its_own_state(tmp_path: Path) -> None:
    exporters = (from_qiskit, from_cirq, from_pytket, from_braket)
    cases = [case for exporter in exporters for seed in (1, 2) for case in exporter(np.random.default_rng(seed))]
    files = [tmp_path / f"{index} {name}.qasm" for index, (name, _, _) in enumerate(cases)]
    for file, (_, text, _) in zip(files, cases, strict=True):
        file.write_text(text, encoding="utf-8")
    faults = {}
    for file, (_, _, expected), read in zip(files, cases, amplitudes(files, tmp_path), strict=True):
        if isinstance(read, str):
            faults[file.name] = read
            continue
        found = np.array(read[0]) + 1j * np.array(read[1])
        distance = np.linalg.norm(found * np.exp(1j * np.angle(np.vdot(found, expected))) - expected)
        # Cirq rounds its angles to ten decimals.
        if not distance < 1e-7:
            faults[file.name] = f"off by {distance}"
    assert not faults
