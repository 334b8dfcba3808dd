"""Shadows pass between qfid and Stim in both directions."""

import json

import numpy as np
import pytest
import stim
from harness import ROOT, qfid, state_of

TARGET = ROOT / "circuits/random4.qasm"


def scrambled(random):
    """Stim's own sampler takes no seed, so a long seeded walk stands in for it."""
    lines = ["I 0 1 2 3"]
    for gate in random.choice(["H", "S", "X", "CX"], 250):
        lines.append(" ".join(map(str, [gate, *random.permutation(4)[: 2 if gate == "CX" else 1]])))
    return stim.Circuit("\n".join(lines)).to_tableau()


def test_a_shadow_that_stim_wrote(tmp_path):
    random = np.random.default_rng(1)
    target = state_of(TARGET).data
    prepared = scrambled(random)
    lines = [{"format": "qfid-shadow", "version": 1, "qubits": 4}]
    values = []
    for seed in range(1500):
        clifford = scrambled(random)
        simulator = stim.TableauSimulator(seed=seed)
        simulator.do_tableau(prepared.then(clifford), range(4))
        bits = simulator.measure_many(0, 1, 2, 3)
        basis = [clifford.inverse_z_output(j) for j in range(4)]
        lines.append({"basis": [str(pauli) for pauli in basis], "outcomes": ["".join(str(int(b)) for b in bits)]})
        signed = [-pauli if bit else pauli for pauli, bit in zip(basis, bits, strict=True)]
        snapshot = stim.Tableau.from_stabilizers(signed).to_state_vector(endian="little")
        values.append(17 * abs(np.vdot(snapshot, target)) ** 2 - 1)
    shadow = tmp_path / "stim.jsonl"
    shadow.write_text("".join(json.dumps(line) + "\n" for line in lines))

    exact = qfid("estimate", TARGET, "--shadow", shadow, "--method", "exact")
    assert exact["fidelity"] == pytest.approx(np.mean(values), abs=1e-5)
    assert exact["standardError"] == pytest.approx(np.std(values, ddof=1) / np.sqrt(len(values)), abs=1e-5)
    assert exact["warnings"] == []
    low, high = qfid("estimate", TARGET, "--shadow", shadow, "--seed", 1, "-N", 600, "-M", 64)["interval"]
    assert low < abs(np.vdot(prepared.to_state_vector(endian="little"), target)) ** 2 < high


@pytest.mark.parametrize("backend", ["statevector", "model"])
def test_stim_finds_every_outcome_of_a_wide_shadow_possible(tmp_path, backend):
    random = np.random.default_rng(2)
    gates = [(str(random.choice(["h", "s", "cx"])), random.permutation(70)[:2].tolist()) for _ in range(900)]
    gates = [(name, qubits if name == "cx" else qubits[:1]) for name, qubits in gates]
    file = tmp_path / "wide.qasm"
    file.write_text("qreg q[70];" + "".join(f"{g} {','.join(f'q[{q}]' for q in qubits)};" for g, qubits in gates))
    qfid("shadow", file, "-N", 40, "--seed", 3, "--backend", backend, "-o", tmp_path / "s.jsonl")
    certain = 0
    for line in (tmp_path / "s.jsonl").read_text().splitlines()[1:]:
        bob = json.loads(line)
        simulator = stim.TableauSimulator()
        for name, qubits in gates:
            getattr(simulator, name)(*qubits)
        for label, bit in zip(bob["basis"], bob["outcomes"][0], strict=True):
            certain += abs(simulator.peek_observable_expectation(stim.PauliString(label)))
            simulator.postselect_observable(stim.PauliString(label), desired_value=bit == "1")
    assert certain >= 20
