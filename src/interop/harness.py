"""Runs qfid, and holds the closed forms that the tests compare with."""

import json
import os
import subprocess
from pathlib import Path
from typing import Any

import numpy as np
from qiskit import QuantumCircuit, qasm2
from qiskit.quantum_info import Pauli, Statevector
from resident import Resident

ROOT = Path(__file__).resolve().parents[2]
JAR = ROOT / "target/launcher/run.jar"
# For a Java that is over before the optimising compiler would pay.
BRIEF_JAVA = "-XX:TieredStopAtLevel=1"
# Each of pytest's workers has one. The benchmarks have none.
resident: Resident | None = None


def qfid(*args: object) -> Any:
    done = attempt(*args)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def attempt(*args: object) -> subprocess.CompletedProcess[str]:
    """A command that may fail, in the resident Java if that can run it, and else by the launcher."""
    words = [*map(str, args), "--json"]
    if resident and resident.is_at_home():
        return resident.run(words)
    return subprocess.run([ROOT / "qfid", *words], capture_output=True, text=True, check=False)


def java_with(sources: list[str], classes: Path) -> list[str]:
    """Compiles these of the Java tests' sources, and gives the start of a command that has them beside qfid."""
    subprocess.run([ROOT / "qfid", "--version"], stdout=subprocess.DEVNULL, check=True)
    tools = Path(os.environ["JAVA_HOME"], "bin") if "JAVA_HOME" in os.environ else Path()
    files = [ROOT / "src/test/java/dev/qfid" / source for source in sources]
    subprocess.run([tools / "javac", f"-J{BRIEF_JAVA}", "-proc:none", "-cp", JAR, "-d", classes, *files], check=True)
    return [str(tools / "java"), "-cp", f"{JAR}{os.pathsep}{classes}"]


def compiled(folder: Path, *args: object) -> list[dict[str, Any]]:
    """The manifest's entries for one `qfid compile`, each with the text of its file."""
    qfid("compile", *args, "-o", folder, "--seed", 1)
    entries = json.loads((folder / "manifest.json").read_text())["circuits"]
    return [{**entry, "text": (folder / entry["file"]).read_text()} for entry in entries]


def state_of(file: Path) -> Any:
    return Statevector(qasm2.load(file))


def projected(state: Any, basis: list[str], outcome: str) -> float:
    """The probability that measuring the signed Paulis gives the outcome. Both have qubit 0 leftmost."""
    vector = state.data
    for label, bit in zip(basis, outcome, strict=True):
        matrix = Pauli(label[0] + label[:0:-1]).to_matrix()
        vector = (vector + (-1) ** int(bit) * matrix @ vector) / 2
    return float(np.vdot(vector, vector).real)


def basis_distribution(state: Any, basis: list[str]) -> Any:
    """Indexed by outcome, with bit j at weight 2^j."""
    return np.array([projected(state, basis, f"{y:0{len(basis)}b}"[::-1]) for y in range(2 ** len(basis))])


def qae_distribution(overlap: float, iterations: int, dither: float) -> Any:
    """By the Fourier sum itself, which qfid never uses."""
    theta = np.arcsin(np.sqrt(min(1.0, overlap)))
    steps = np.arange(iterations)
    signals = [np.exp(2j * steps * (sign * theta + np.pi * dither / iterations)) for sign in (1, -1)]
    return sum(abs(np.fft.fft(signal)) ** 2 for signal in signals) / (2 * iterations**2)


def measured_distribution(circuit: Any) -> Any:
    """The distribution of a Qiskit circuit's final measurements, on its active qubits only, with loops unrolled."""
    steps = list(_unrolled(circuit, list(range(circuit.num_qubits))))
    active = sorted({qubit for _, qubits, _ in steps for qubit in qubits})
    gates = QuantumCircuit(len(active))
    measured = {}
    for operation, qubits, bits in steps:
        if operation.name == "measure":
            measured[bits[0]] = active.index(qubits[0])
        else:
            gates.append(operation, [active.index(qubit) for qubit in qubits])
    return Statevector(gates).probabilities([measured[bit] for bit in sorted(measured)])


def _unrolled(circuit: Any, wires: list[int]) -> Any:
    for step in circuit.data:
        qubits = [wires[circuit.find_bit(qubit).index] for qubit in step.qubits]
        if step.name == "for_loop":
            for _ in step.params[0]:
                yield from _unrolled(step.params[2], qubits)
        elif step.name != "barrier":
            yield step.operation, qubits, [circuit.find_bit(bit).index for bit in step.clbits]
