"""The Python package hands Java the state that its user means. Qiskit's and Cirq's own simulators say which that is."""

import warnings

import cirq
import numpy as np
import pytest
import qfid
import stim
from qiskit import AncillaRegister, ClassicalRegister, QuantumCircuit, QuantumRegister, transpile
from qiskit.circuit import Gate, Parameter, ParameterVector, Qubit
from qiskit.circuit.library import PauliEvolutionGate, PermutationGate, QFTGate, UnitaryGate
from qiskit.circuit.library import get_standard_gate_name_mapping as standard_gates
from qiskit.providers.fake_provider import GenericBackendV2
from qiskit.quantum_info import (
    SparsePauliOp,
    StabilizerState,
    Statevector,
    partial_trace,
    random_clifford,
    random_statevector,
    random_unitary,
    state_fidelity,
)
from qiskit.transpiler import CouplingMap

pytestmark = [pytest.mark.filterwarnings("ignore::qfid.QfidWarning"), pytest.mark.usefixtures("brief_java")]


def scrambled(width, seed, nudge=0.0):
    """Complex, with no symmetry, and with gates between all pairs, so that a line of qubits needs swaps."""
    angles = iter(np.random.default_rng(seed).uniform(0.3, 2.8, 200))
    circuit = QuantumCircuit(width)
    for a in range(width):
        for b in range(a + 1, width):
            circuit.u(next(angles) + nudge, next(angles), next(angles), a)
            circuit.u(next(angles), next(angles), next(angles), b)
            circuit.cx(a, b)
    circuit.rz(0.9, 0)
    return circuit


def routed(circuit, places, width=7, level=1):
    line = CouplingMap.from_line(width)
    gates = ["rz", "sx", "x", "cz", "measure", "reset"]
    done = transpile(circuit, None, gates, line, initial_layout=places, optimization_level=level, seed_transpiler=5)
    assert done.layout.final_index_layout() != places, "the test needs a final permutation"
    return done


def truth(target, prepared=None, **options):
    """Java's exact fidelity between the two files that it was given."""
    return qfid.estimate(target, prepared, method="exact", bases=20, seed=1, keep_in=False, **options).true_fidelity


def exactly(first, second):
    return pytest.approx(
        state_fidelity(*(Statevector(s) if isinstance(s, QuantumCircuit) else s for s in (first, second))), abs=1e-7
    )


IDEAL, MADE = scrambled(4, 1), scrambled(4, 1, nudge=0.3)
VECTOR = Statevector(IDEAL)
FORMS = {
    "routed through spare qubits": lambda: (VECTOR, routed(MADE, [6, 0, 4, 2]), {}),
    "routed on a chip that it fills": lambda: (IDEAL, routed(MADE, [2, 0, 3, 1], 4, level=3), {}),
    "both routed, differently": lambda: (routed(IDEAL, [3, 1, 2, 0], 4), routed(MADE, [2, 0, 3, 1], 4), {}),
    "target routed through spare qubits": lambda: (routed(IDEAL, [6, 0, 4, 2], level=3), MADE, {}),
    "vector from the right": lambda: (VECTOR.data, MADE, {"bit_order": "right"}),
    "vector from the left, beside Qiskit's": lambda: (
        VECTOR.data.reshape([2] * 4).T.ravel(),
        Statevector(MADE),
        {"bit_order": "left"},
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_qiskits_fidelity(form):
    target, prepared, options = FORMS[form]()
    assert 0.5 < state_fidelity(VECTOR, Statevector(MADE)) < 0.9
    assert truth(target, prepared, **options) == exactly(VECTOR, MADE)


def test_a_routed_target_runs_on_its_own_physical_qubits(tmp_path):
    backend = GenericBackendV2(7, ["rz", "sx", "x", "cz"], coupling_map=CouplingMap.from_line(7), seed=1)
    circuit = transpile(IDEAL, backend, initial_layout=[5, 2, 4, 3], seed_transpiler=1)
    compiled = qfid.compile("pauli", circuit, tmp_path / "circuits", backend=backend, bases=2, seed=1)
    assert list(compiled.layout) == circuit.layout.final_index_layout()
    assert truth(circuit, backend=backend, noisy=False) == pytest.approx(1)


def test_swaps_that_transpile_elides_and_idle_qubits_are_followed():
    circuit = QuantumCircuit(4)
    circuit.compose(scrambled(3, 2), [0, 1, 3], inplace=True)
    circuit.swap(0, 3)
    circuit.swap(0, 2)
    elided = transpile(circuit, basis_gates=["u", "cx"], optimization_level=3)
    assert elided.layout.final_index_layout() != [0, 1, 2, 3]
    other = random_statevector(16, seed=3)
    assert truth(other, elided) == exactly(other, circuit)
    assert truth(elided, other) == exactly(other, circuit)


def test_ancillas_are_traced_out_wherever_routing_leaves_them():
    target = random_statevector(8, seed=4)
    marked = QuantumCircuit(AncillaRegister(1), QuantumRegister(3)).compose(MADE)
    assert truth(target, routed(marked, [6, 0, 4, 2])) == exactly(target, partial_trace(Statevector(MADE), [0]))
    unmarked = routed(MADE, [6, 0, 4, 2])
    with pytest.raises(ValueError, match="had 4 qubits before it was transpiled, but the target has 3"):
        truth(target, unmarked)
    backwards = partial_trace(Statevector(MADE), [1]).reverse_qargs()
    assert truth(target, unmarked, state_qubits=[MADE.qubits[i] for i in (3, 2, 0)]) == exactly(target, backwards)


def test_a_postselected_flag_is_no_part_of_a_routed_state():
    flagged = MADE.copy()
    flagged.add_register(ClassicalRegister(1, "f"))
    flagged.measure(1, 0)
    kept = Statevector(MADE).data.reshape(4, 2, 2)[:, 1, :].ravel()
    kept = Statevector(kept / np.linalg.norm(kept))
    options = {"method": "exact", "bases": 600, "shots": 4, "seed": 1, "postselect": {"f": 1}}
    result = qfid.estimate(kept, routed(flagged, [2, 0, 3, 1], 4), **options)
    assert result.interval[0] < 1 < result.interval[1] and result.fidelity > 0.9
    assert result.acceptance == pytest.approx(Statevector(MADE).probabilities([1])[1], abs=0.04)


def test_measuring_before_transpile_is_warned_of_since_it_loses_phases():
    with warnings.catch_warnings(record=True, action="always") as notes:
        assert truth(MADE, routed(MADE.measure_all(inplace=False), [6, 0, 4, 2], level=3)) == pytest.approx(1)
    assert not any("drops phase gates" in str(note.message) for note in notes)
    unfenced = QuantumCircuit(4, 4).compose(MADE)
    unfenced.measure(range(4), range(4))
    measured = routed(unfenced, [6, 0, 4, 2], level=3)
    with pytest.warns(qfid.QfidWarning, match="drops phase gates"):
        assert truth(MADE, measured) < 0.99


def test_a_shadow_of_a_routed_circuit_is_in_the_original_order(tmp_path):
    shadow = qfid.shadow(routed(MADE, [6, 0, 4, 2]), tmp_path / "s.jsonl", bases=600, shots=5, seed=2)
    result = qfid.estimate(routed(IDEAL, [3, 1, 2, 0], 4), shadow=shadow, method="exact")
    assert result.fidelity == pytest.approx(state_fidelity(VECTOR, Statevector(MADE)), abs=3 * result.standard_error)
    assert result.standard_error < 0.05


def test_every_standard_gate_and_composite_keeps_its_meaning():
    random = np.random.default_rng(6)
    # Loose qubits come after the register here, and before it in Qiskit's own export.
    circuit = QuantumCircuit(QuantumRegister(3, "z"), [Qubit(), Qubit()], ClassicalRegister(1, "q"))
    circuit.initialize("+r1", [4, 0, 2])
    expected = Statevector(circuit)
    rest = circuit.copy_empty_like()
    rest.compose(scrambled(5, 6), inplace=True)
    gates = [gate for gate in standard_gates().values() if isinstance(gate, Gate)]
    gates = [gate.base_class(*random.uniform(0.2, 3, len(gate.params))) for gate in gates]
    twins = [scrambled(2, seed).to_gate() for seed in (1, 2)]
    twins[0].name = twins[1].name = "h"
    gates += [
        *twins,
        scrambled(2, 3).to_gate().control(2, ctrl_state=1, annotated=True),
        UnitaryGate(random_unitary(8, seed=1)),
    ]
    gates += [random_clifford(3, seed=1), PermutationGate([2, 0, 1]), QFTGate(3)]
    for gate in [*gates, PauliEvolutionGate(SparsePauliOp(["XY", "YX"], [0.3, 0.8]))]:
        rest.append(gate, random.permutation(5)[: gate.num_qubits].tolist())
    assert truth(expected.evolve(rest), circuit.compose(rest)) == pytest.approx(1, abs=1e-9)


def test_feed_forward_runs_as_written():
    teleport = QuantumCircuit(3, 2)
    teleport.u(1.1, 0.7, 0.2, 0)
    sent = partial_trace(Statevector(teleport), [1, 2]).to_statevector()
    teleport.h(1)
    teleport.cx([1, 0], [2, 1])
    teleport.h(0)
    teleport.measure([0, 1], [0, 1])
    for bit, gate in ((1, teleport.x), (0, teleport.z)):
        with teleport.if_test((bit, 1)):
            gate(2)
    placed = transpile(teleport, coupling_map=CouplingMap.from_line(5), initial_layout=[3, 2, 1], seed_transpiler=1)
    result = qfid.estimate(sent, placed, method="exact", bases=800, seed=1)
    assert result.fidelity == pytest.approx(1, abs=0.08)


def test_parameters_go_by_name_or_in_qiskits_order(tmp_path):
    angles, tilt = ParameterVector("θ", 12), Parameter("a tilt")
    ansatz = QuantumCircuit(3)
    for at, angle in enumerate(angles):
        (ansatz.rx if at % 2 else ansatz.ry)(angle * (1 + tilt), at % 3)
        ansatz.cx(at % 3, (at + 1) % 3)
    values = np.linspace(0.1, 2.9, 13)
    bound, target = ansatz.assign_parameters(values), random_statevector(8, seed=8)
    assert truth(target, routed(ansatz, [4, 0, 2], 5), parameters=values) == exactly(target, bound)
    file = tmp_path / "open.qasm"
    file.write_text("OPENQASM 3; input float beta; qubit[3] q; rx(beta) q[0];")
    turned = QuantumCircuit(3)
    turned.rx(-0.4, 0)
    named = {angles: values[1:], "a tilt": values[0], "beta": -0.4}
    assert truth(file, ansatz, parameters=named) == exactly(turned, bound)
    for wrong, message in [(None, "no value for a tilt"), (values[1:], "lists 12 values"), (named, "sets beta")]:
        with pytest.raises(ValueError, match=message):
            truth(ansatz, parameters=wrong)


@pytest.mark.parametrize("form", [lambda clifford: clifford, StabilizerState])
def test_stabilizer_states_keep_their_order_and_signs(form):
    clifford = random_clifford(4, seed=11)
    made = clifford.to_circuit()
    made.ry(0.5, 0)
    assert truth(form(clifford), made) == exactly(clifford.to_circuit(), made)


def test_a_stim_circuit_is_numbered_as_in_stim():
    circuit = stim.Circuit("H 0\nS 0\nCX 0 2\nX 1\nSQRT_X 2")
    vector = stim.Tableau.from_circuit(circuit).to_state_vector(endian="little").astype(complex)
    other = random_statevector(8, seed=2)
    assert truth(circuit, other) == exactly(Statevector(vector / np.linalg.norm(vector)), other)


def test_a_vector_never_gets_an_order_by_default(tmp_path):
    np.save(tmp_path / "v.npy", VECTOR.data)
    for target in (VECTOR.data, tmp_path / "v.npy"):
        with pytest.raises(ValueError, match="needs bit_order"):
            truth(target, Statevector(MADE))
    with pytest.raises(ValueError, match="have their own order"):
        truth(VECTOR, MADE, bit_order="left")


def in_cirq(qubits, nudge=0.0):
    a, b, c = qubits
    return cirq.Circuit(
        cirq.ry(0.7 + nudge)(c), cirq.rx(1.9)(b), cirq.ISWAP(c, a) ** 0.37, cirq.T(a), cirq.CZ(b, a) ** 0.6, cirq.H(b)
    )


def test_cirq_qubits_are_sorted_as_in_cirq_and_paired_by_name():
    qubits = [cirq.NamedQubit("q10"), cirq.NamedQubit("q2"), cirq.NamedQubit("r")]
    target, made = in_cirq(qubits), in_cirq(qubits, 0.8)
    vectors = [circuit.final_state_vector(dtype=np.complex128) for circuit in (target, made)]
    overlap = pytest.approx(abs(np.vdot(*vectors)) ** 2, abs=1e-9)
    assert truth(vectors[0], made, bit_order="left") == overlap
    ordered = made.final_state_vector(qubit_order=qubits, dtype=np.complex128)
    assert truth(target, ordered, bit_order="left", qubit_order=qubits) == overlap
    # The keys are declared in different orders, and the ancilla sorts first.
    target.append(cirq.Moment(cirq.measure(qubit)) for qubit in qubits)
    made.append([cirq.X(cirq.NamedQubit("a")), *(cirq.Moment(cirq.measure(qubit)) for qubit in qubits[::-1])])
    with pytest.warns(qfid.QfidWarning, match="a are not in the target"):
        assert truth(target, made) == overlap


def test_pennylanes_recipes_are_x_y_z_with_wire_0_first():
    """Drawn by PennyLane's documented rule, with Cirq's simulator, which orders its wires alike."""
    qubits, random = cirq.LineQubit.range(3), np.random.default_rng(3)
    vector = in_cirq(qubits).final_state_vector(dtype=np.complex128)
    hadamard = cirq.unitary(cirq.H)
    turns = [hadamard, hadamard @ np.diag([1, -1j]), np.eye(2)]
    recipes = random.integers(3, size=(3000, 3))
    chances = [abs(cirq.kron(*(turns[letter] for letter in recipe)) @ vector) ** 2 for recipe in recipes]
    bits = np.array([cirq.big_endian_int_to_bits(random.choice(8, p=p), bit_count=3) for p in chances])

    class ClassicalShadow:
        wire_map = [2, 0, 1]

    shadow = ClassicalShadow()
    shadow.bits, shadow.recipes = bits[:, shadow.wire_map], recipes[:, shadow.wire_map]
    with warnings.catch_warnings(action="error"):
        result = qfid.estimate(vector, shadow=np.stack([bits, recipes]), bit_order="left")
    assert result.fidelity == pytest.approx(1, abs=0.06) and result.snapshots == 3000
    assert qfid.estimate(in_cirq(qubits), shadow=shadow).fidelity == pytest.approx(result.fidelity)
    with pytest.raises(ValueError, match="in that order"):
        qfid.estimate(vector, shadow=(recipes, bits), bit_order="left")
