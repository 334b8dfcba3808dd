"""Judges and runs the programs of a Braket task. A QPU takes only verbatim programs, and a simulator none."""

import math
import re
from functools import lru_cache
from typing import Any

from braket.circuits import Circuit
from braket.default_simulator import (
    DensityMatrixSimulation,
    DensityMatrixSimulator,
    StateVectorSimulation,
    StateVectorSimulator,
)
from braket.default_simulator.gate_operations import BRAKET_GATES
from braket.ir.openqasm import Program, ProgramSet
from braket.schema_common import BraketSchemaBase

from .amazon_devices import MOST_EXECUTABLES, SIMULATED_GATES, SIMULATED_QUBITS, Device, document, emulator
from .service import WIDEST_STATE
from .wire import judged, require

MOST_ACTION_BYTES = 5_000_000
MOST_IONQ_GATES = 2000
_SHAPE = re.compile(
    r"\s*OPENQASM 3(?:\.0)?;\s*bit\[(?P<bits>\d+)\] \w+;\s*#pragma braket verbatim\s+box\s*\{(?P<box>[^{}]*)\}"
    r"(?P<measures>(?:\s*\w+\[\d+\] = measure \$\d+;)+)\s*"
)
_PLAIN_SHAPE = re.compile(
    r"\s*OPENQASM 3(?:\.0)?;\s*bit\[(?P<bits>\d+)\] b;\s*qubit\[(?P<qubits>\d+)\] q;(?P<gates>[^{}#$=]*;)"
    r"(?P<measures>(?:\s*b\[\d+\] = measure q\[\d+\];)+)\s*"
)
_GATE = re.compile(r"\s*(\w+)(?:\((.*)\))?([\s$\d,]*)")


def programs_and_shots(action: str, total: int, device: Device, floor_each: bool) -> tuple[list[str], int]:
    require(len(action.encode()) <= MOST_ACTION_BYTES, "the action is larger than 5 MB")
    with judged("action"):
        parsed = BraketSchemaBase.parse_raw_schema(action)
    require(isinstance(parsed, (Program, ProgramSet)), "the action must be an OpenQASM program or program set")
    require(not (device.simulates and isinstance(parsed, ProgramSet)), f"{device.name} takes no program sets")
    programs = parsed.programs if isinstance(parsed, ProgramSet) else [parsed]
    require(not any(program.inputs for program in programs), "expected programs without inputs")
    require(len(programs) <= MOST_EXECUTABLES, f"a set may have {MOST_EXECUTABLES} executables")
    require(total <= device.most_total_shots, f"a task may have {device.most_total_shots} shots")
    shots, rest = divmod(total, len(programs))
    require(shots and not rest, f"{total} shots do not divide over {len(programs)} executables")
    least, most = device.shots
    require(least <= (shots if floor_each else total) and shots <= most, f"shots must be from {least} to {most}")
    return [program.source for program in programs], shots


def measured_qubits(source: str, device: Device) -> list[int]:
    """The qubit of each classical bit, after the checks that Braket's emulator lacks.

    The fixed shape also keeps `include` and file names from Braket's parser, which would open them.
    """
    shape = (_PLAIN_SHAPE if device.simulates else _SHAPE).fullmatch(source)
    middle = "one qubit array, gates" if device.simulates else "one verbatim box"
    require(shape and "include" not in source, f"expected one bit array, {middle}, then assigned measurements")
    assert shape
    assigned = re.findall(r"(\d+)\] = measure (?:\$|q\[)(\d+)", shape["measures"])
    pairs = sorted((int(bit), int(qubit)) for bit, qubit in assigned)
    require([bit for bit, _ in pairs] == list(range(int(shape["bits"]))), "each bit must be measured once")
    if device.simulates:
        every = list(range(int(shape["qubits"])))
        require(len(every) <= SIMULATED_QUBITS[device.name], f"{device.name} has too few qubits")
        require(sorted(qubit for _, qubit in pairs) == every, "every qubit must be measured")
        used = {int(qubit) for qubit in re.findall(r"q\[(\d+)", shape["gates"])}
        require(sorted(used) == every, "the qubits that have gates must be contiguous")
    if device.provider == "AQT":
        # The ranges of AQT's own service. Braket publishes none.
        for name, angles in re.findall(r"\b(prx|xx)\(([^)]*)\)", shape["box"]):
            for angle, most in zip(angles.split(","), {"prx": (1, 2), "xx": (0.5,)}[name], strict=True):
                require(0 <= float(angle) <= most * math.pi, f"{name}({angles}) is out of range")
    if device.provider == "IonQ":
        require(shape["box"].count(";") <= MOST_IONQ_GATES, f"a circuit may have {MOST_IONQ_GATES} gates")
    if device.provider == "Rigetti":
        for angle in set(re.findall(r"\brx\(([^)]*)\)", shape["box"])):
            require(abs(float(angle)) in (math.pi / 2, math.pi), f"rx({angle}) is not a native gate")
    return [qubit for _, qubit in pairs]


@lru_cache(maxsize=1024)
def check(source: str, device: Device) -> None:
    if device.simulates:
        names = set(re.findall(r"^\s*(\w+)[ (]", source, re.MULTILINE)) - {"OPENQASM"}
        require(names <= set(SIMULATED_GATES), f"{device.name} lacks {names - set(SIMULATED_GATES)}")
    else:
        emulator(device.profile).validate(Circuit.from_ir(source))


def run(source: str, measured: list[int], shots: int, generator: Any, device: Device) -> list[str]:
    """Through Braket's parser and simulator. Character i of each shot is classical bit i."""
    mixed = device.name == "DM1"
    _active(source, WIDEST_STATE // 2 if mixed else WIDEST_STATE)
    simulator = DensityMatrixSimulator() if mixed else StateVectorSimulator()
    simulator.initialize_simulation = lambda **sizes: _simulation(sizes["qubit_count"], shots, generator, mixed)
    result = simulator.run(Program(source=source), shots=shots)
    columns = [result.measuredQubits.index(qubit) for qubit in measured]
    return ["".join(str(row[column]) for column in columns) for row in result.measurements]


def run_quickly(source: str, measured: list[int], shots: int, generator: Any, device: Device) -> list[str]:
    """As `run`, with Braket's gates and state vector but without its parser, which takes most of the time."""
    wires = _active(source, WIDEST_STATE)
    native = [name.lower() for name in document(device)["paradigm"]["nativeGateSet"]]
    operations = []
    for statement in source[source.index("{") + 1 : source.index("}")].split(";")[:-1]:
        gate = _GATE.fullmatch(statement)
        require(gate and gate[1] in native, f"{statement.strip()} is not native")
        assert gate
        if gate[1] == "barrier":
            continue
        targets = [wires[int(label)] for label in re.findall(r"\d+", gate[3])]
        operations.append(BRAKET_GATES[gate[1]](targets, *map(float, gate[2].split(",") if gate[2] else [])))
    simulation = _simulation(len(wires), shots, generator)
    simulation.evolve(operations)
    rows = [f"{sample:0{len(wires)}b}" for sample in simulation.retrieve_samples()]
    return ["".join(row[wires[qubit]] for qubit in measured) for row in rows]


def _active(source: str, most: int) -> dict[int, int]:
    labels = sorted({int(label) for label in re.findall(r"(?:\$|\bq\[)(\d+)", source)})
    require(len(labels) <= most, f"the stand-in simulates at most {most} qubits")
    return {label: wire for wire, label in enumerate(labels)}


def _simulation(qubits: int, shots: int, generator: Any, mixed: bool = False) -> Any:
    simulation = DensityMatrixSimulation(qubits, shots) if mixed else StateVectorSimulation(qubits, shots, 1)
    # Braket has no public way to set a seed.
    simulation._rng_generator = generator
    return simulation
