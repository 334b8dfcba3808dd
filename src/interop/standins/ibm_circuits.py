"""Judges and runs the circuits of an IBM job."""

import json
import re
import warnings
from functools import cache, lru_cache
from typing import Any

import numpy as np
from ibm_quantum_schemas.executor.version_2_0 import ParamsModel as ExecutorParams
from ibm_quantum_schemas.sampler.version_0_1 import ParamsModel as SamplerParams
from qiskit import qasm3
from qiskit.primitives.containers.sampler_pub import SamplerPub
from qiskit_aer import AerSimulator
from qiskit_ibm_runtime import RuntimeEncoder, fake_provider
from qiskit_ibm_runtime.utils.validations import validate_classical_registers, validate_isa_circuits

from .service import WIDEST_STATE
from .wire import judged, require

DEFAULT_SHOTS = 4096
MOST_EXECUTIONS = 10_000_000
MOST_FEED_FORWARD_BITS = 2400


@cache
def _target() -> Any:
    return fake_provider.FakeKingston().target


def programs_and_shots(program: str, params: dict[str, Any]) -> tuple[list[str], int]:
    with judged("params"):
        programs, shots = _sampler(params) if program == "sampler" else _executor(params)
    require(programs and all(isinstance(text, str) for text in programs), "expected circuits in OpenQASM 3")
    require(shots * len(programs) <= MOST_EXECUTIONS, f"a job may have {MOST_EXECUTIONS} executions")
    conditions = sum(len(set(re.findall(r"\bif\s*\(!?(\w+(?:\[\d+\])?)", text))) for text in programs)
    require(conditions <= MOST_FEED_FORWARD_BITS, f"a job may feed {MOST_FEED_FORWARD_BITS} bits forward")
    return programs, shots


def _sampler(params: dict[str, Any]) -> tuple[list[str], int]:
    """The REST API takes short PUBs, null values and `shots`. IBM's model does not, so they are spelled out first."""
    require(params.get("version") == 2, "version must be 2")
    shots = params.get("shots") or params.get("options", {}).get("default_shots") or DEFAULT_SHOTS
    no_values = json.loads(json.dumps(np.empty(0), cls=RuntimeEncoder))
    pubs: list[list[Any]] = []
    for pub in params["pubs"]:
        require(isinstance(pub, list) and 1 <= len(pub) <= 3, "a PUB is [circuit, values, shots]")
        text, values, own_shots = [*pub, None, None][:3]
        pubs.append([text, values or no_values, shots if own_shots is None else own_shots])
    SamplerParams.model_validate({name: params[name] for name in params if name != "shots"} | {"pubs": pubs})
    require(len({pub[2] for pub in pubs}) == 1, "all PUBs must have the same shots")
    return [pub[0] for pub in pubs], int(pubs[0][2])


def _executor(params: dict[str, Any]) -> tuple[list[str], int]:
    require("schema_version" in params, "schema_version is missing")
    program = ExecutorParams.model_validate(params).quantum_program
    for item in program.items:
        require(item.shape == [] and item.circuit_arguments.to_numpy().shape == (0,), "expected no parameter sweep")
    return program.circuits.data, program.shots


@lru_cache(maxsize=256)
def checked(text: str) -> Any:
    """The circuit as IBM's schemas load it, which takes milliseconds for each line."""
    return _fitting(qasm3.loads(text))


def quickly_checked(text: str) -> Any:
    """Qiskit's Rust importer is far quicker, but it knows neither physical qubits nor conditions."""
    if "{" in text or re.search(r"\bif\b", text):
        return checked(text)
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
    return circuit


def run(circuit: Any, text: str, shots: int, generator: Any) -> list[str]:
    """Character i of each shot is classical bit i. Aer drops the idle qubits."""
    wide = len(set(re.findall(r"\$\d+", text))) > WIDEST_STATE
    result = _simulator(wide).run(circuit, shots=shots, memory=True, seed_simulator=int(generator.integers(2**31)))
    rows = [bits.replace(" ", "")[::-1] for bits in result.result().get_memory()]
    # Shots that share a branch come out together.
    generator.shuffle(rows)
    return rows


@cache
def _simulator(wide: bool) -> Any:
    if wide:
        return AerSimulator(method="matrix_product_state", max_parallel_threads=1)
    return AerSimulator(method="statevector", shot_branching_enable=True, max_parallel_threads=1)
