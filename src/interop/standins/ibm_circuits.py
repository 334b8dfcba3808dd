"""Judges and runs the circuits of an IBM job."""

import json
import math
import re
import warnings
from collections import Counter
from functools import cache, lru_cache
from typing import Any

from ibm_quantum_schemas.executor.version_2_0 import ParamsModel as ExecutorParams
from ibm_quantum_schemas.sampler.version_0_1 import ParamsModel as SamplerParams
from qiskit import ClassicalRegister, qasm3
from qiskit.primitives.containers.sampler_pub import SamplerPub
from qiskit.utils import apply_prefix
from qiskit_aer import AerSimulator
from qiskit_ibm_runtime import RuntimeDecoder, fake_provider
from qiskit_ibm_runtime.utils.validations import validate_classical_registers, validate_isa_circuits

from .ibm_expressions import loads_with_expressions
from .service import WIDEST_STATE
from .wire import judged, require

MOST_EXECUTIONS = 10_000_000
MOST_TRANSFERS = 2400
MOST_OPERAND_BITS = 32


@cache
def _target() -> Any:
    return fake_provider.FakeKingston().target


def programs_and_shots(program: str, params: dict[str, Any]) -> tuple[list[str], int]:
    with judged("params"):
        programs, shots = _sampler(params) if program == "sampler" else _executor(params)
    require(programs and all(isinstance(text, str) for text in programs), "expected circuits in OpenQASM 3")
    require(shots * len(programs) <= MOST_EXECUTIONS, f"a job may have {MOST_EXECUTIONS} executions")
    require(sum(map(_transfers, programs)) <= MOST_TRANSFERS, f"a job may feed {MOST_TRANSFERS} bits forward")
    return programs, shots


def _transfers(text: str) -> float:
    """IBM allows 2400 transfers of one bit or 300 of 60, and sends bits again only once they have changed."""
    widths = {name: int(size) for size, name in re.findall(r"\bbit\[(\d+)\] (\w+)", text)}
    versions: Counter[tuple[str, int]] = Counter()
    sent = set()
    for name, bit, condition in re.findall(r"(\w+)\[(\d+)\] *= *measure|\bif *\(([^;]*?)\) *[{a-z\n]", text):
        if name:
            versions[name, int(bit)] += 1
            continue
        bits = [
            (register, int(index))
            for register, listed in re.findall(r"([a-z]\w*)(?:\[(.*?)\])?", condition)
            for index in re.findall(r"\d+", listed) or range(widths.get(register, 0))
        ]
        sent.add(frozenset((each, versions[each]) for each in bits))
    return sum(1 + 7 * (len(each) - 1) / 59 for each in sent)


def _sampler(params: dict[str, Any]) -> tuple[list[str], int]:
    pubs = [pub.root for pub in SamplerParams.model_validate(params).pubs]
    for _, values, _ in json.loads(json.dumps(params["pubs"]), cls=RuntimeDecoder):
        require(values.shape == (0,), "expected no parameter sweep")
    require(len({shots for _, _, shots in pubs}) == 1, "all PUBs must have the same shots")
    return [text for text, _, _ in pubs], pubs[0][2]


def _executor(params: dict[str, Any]) -> tuple[list[str], int]:
    require("schema_version" in params, "schema_version is missing")
    model = ExecutorParams.model_validate(params)
    require(not _unknown(params, model.model_dump(mode="json")), "has fields that IBM's model would ignore")
    program = model.quantum_program
    require(model.options.init_qubits and program.meas_level == "classified", "expected fresh qubits and plain bits")
    for item in program.items:
        require(item.shape == [] and item.circuit_arguments.to_numpy().shape == (0,), "expected no parameter sweep")
    return program.circuits.data, program.shots


def _unknown(sent: Any, kept: Any) -> bool:
    if isinstance(sent, dict):
        return any(name not in kept or _unknown(value, kept[name]) for name, value in sent.items())
    return isinstance(sent, list) and any(map(_unknown, sent, kept))


@lru_cache(maxsize=256)
def checked(text: str, expressions: bool = False) -> Any:
    """The circuit as IBM's schemas load it, which takes milliseconds for each line."""
    return _fitting(loads_with_expressions(text) if expressions else qasm3.loads(text))


def quickly_checked(text: str, expressions: bool = False) -> Any:
    """Qiskit's Rust importer is far quicker, but it knows no physical qubits, conditions or delays."""
    if "{" in text or re.search(r"\b(if|delay|reset)\b", text):
        return checked(text, expressions)
    declared = text.replace('"stdgates.inc";', f'"stdgates.inc"; qubit[{_target().num_qubits}] physical;', 1)
    with warnings.catch_warnings(action="ignore"):
        return _fitting(qasm3.loads_experimental(re.sub(r"\$(\d+)", r"physical[\1]", declared)))


def _fitting(circuit: Any) -> Any:
    validate_isa_circuits([circuit], _target())
    require(circuit.cregs, "the circuit has no classical register")
    validate_classical_registers([SamplerPub(circuit)])
    for step in circuit.get_instructions("if_else"):
        inside = {name for block in step.operation.blocks for name in block.count_ops()}
        require(not inside & {"if_else", "measure", "reset"}, "an if may hold no if, measure or reset")
        tested = step.operation.condition[0] if isinstance(step.operation.condition, tuple) else None
        narrow = not isinstance(tested, ClassicalRegister) or tested.size <= MOST_OPERAND_BITS
        require(narrow, f"an if may compare {MOST_OPERAND_BITS} bits")
    _check_delays(circuit)
    return circuit


def _check_delays(circuit: Any) -> None:
    """IBM's check of the instruction set does not look at durations."""
    target = _target()
    for step in circuit.data:
        for block in getattr(step.operation, "blocks", ()):
            _check_delays(block)
        if step.name == "delay":
            unit, length = step.operation.unit, step.operation.duration
            ticks = length if unit == "dt" else apply_prefix(length, unit) / target.dt
            steps = ticks / math.lcm(target.pulse_alignment, target.acquire_alignment)
            require(abs(steps - round(steps)) < 1e-6, f"a delay of {length} {unit} is off the device's grid")


def run(circuit: Any, text: str, shots: int, generator: Any) -> list[str]:
    """Character i of each shot is classical bit i. Aer drops the idle qubits."""
    wide = len(set(re.findall(r"\$\d+", text))) > WIDEST_STATE
    result = _simulator(wide).run(circuit, shots=shots, memory=True, seed_simulator=int(generator.integers(2**31)))
    rows = [f"{int(shot, 16):0{circuit.num_clbits}b}"[::-1] for shot in result.result().data()["memory"]]
    # Shots that share a branch come out together.
    generator.shuffle(rows)
    return rows


@cache
def _simulator(wide: bool) -> Any:
    if wide:
        return AerSimulator(method="matrix_product_state", max_parallel_threads=1)
    return AerSimulator(method="statevector", shot_branching_enable=True, max_parallel_threads=1)
