"""Braket's device documents, with the qubits, couplings and figures of qfid's own profiles."""

import json
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from braket.emulation.local_emulator import LocalEmulator
from braket.schema_common import BraketSchemaBase

PROGRAM = "braket.ir.openqasm.program"
PROGRAM_SET = "braket.ir.openqasm.program_set"
MOST_EXECUTABLES = 100
SIMULATED_QUBITS = {"SV1": 34, "DM1": 17}
SIMULATOR_REGIONS = ("us-east-1", "us-west-1", "us-west-2", "eu-west-2")
# Those of the simulators' gates that have one or two qubits. They take neither U nor prx.
SIMULATED_GATES = [
    *("cnot", "cphaseshift", "cy", "cz", "ecr", "iswap", "ms", "pswap", "swap", "xx", "xy", "yy", "zz"),
    *("gpi", "gpi2", "h", "i", "phaseshift", "rx", "ry", "rz", "s", "si", "t", "ti", "v", "vi", "x", "y", "z"),
]


class Device(NamedTuple):
    """A simulator has no region and no profile, takes no sets, and is priced by the minute."""

    name: str
    provider: str
    region: str
    profile: str
    shots: tuple[int, int]
    most_total_shots: int
    price: float

    @property
    def simulates(self) -> bool:
        return self.name in SIMULATED_QUBITS

    @property
    def arn(self) -> str:
        if self.simulates:
            return f"arn:aws:braket:::device/quantum-simulator/amazon/{self.name.lower()}"
        return f"arn:aws:braket:{self.region}::device/qpu/{self.provider.lower()}/{self.name}"


DEVICES = [
    Device("Garnet", "IQM", "eu-north-1", "iqm_garnet", (1, 20_000), 200_000, 0.00145),
    # Its own terms, on Garnet's chip.
    Device("Emerald", "IQM", "eu-north-1", "iqm_garnet", (1, 20_000), 200_000, 0.0016),
    Device("Cepheus-1-108Q", "Rigetti", "us-west-1", "rigetti_cepheus", (10, 50_000), 200_000, 0.000425),
    Device("Forte-1", "IonQ", "us-east-1", "ionq_forte", (100, 5_000), 100_000, 0.08),
    Device("Ibex-Q1", "AQT", "eu-north-1", "aqt_ibex", (1, 2_000), 10_000, 0.0235),
    # Their documents allow 100,000 shots, and the list of quotas half that.
    *(Device(name, "Amazon Braket", "", "", (0, 100_000), 50_000, 0.075) for name in SIMULATED_QUBITS),
]


@cache
def profile(name: str) -> Any:
    return json.loads((Path(__file__).resolve().parents[3] / "backends" / f"{name}.json").read_text())


@cache
def emulator(name: str) -> Any:
    return LocalEmulator.from_json(json.dumps(capabilities(name)))


def _header(name: str, version: str = "1") -> dict[str, Any]:
    return {"braketSchemaHeader": {"name": f"braket.device_schema.{name}", "version": version}}


def capabilities(name: str) -> dict[str, Any]:
    """The document of the first device that has the profile of this name."""
    return document(next(device for device in DEVICES if device.profile == name))


@cache
def document(device: Device) -> dict[str, Any]:
    """A device's capabilities, which Braket's schema has accepted."""
    fields = _simulator(device) if device.simulates else _qpu(device)
    BraketSchemaBase.parse_raw_schema(json.dumps(fields))
    return fields


def _service(device: Device) -> dict[str, Any]:
    windows = [("Everyday", "00:00:00", "23:59:59")]
    if device.provider == "AQT":
        windows = [("Monday", "11:00:00", "15:00:00"), ("Friday", "08:00:00", "15:00:00")]
    return {
        **_header("device_service_properties"),
        "executionWindows": [
            {"executionDay": day, "windowStartHour": start, "windowEndHour": end} for day, start, end in windows
        ],
        "shotsRange": list(device.shots),
        "deviceCost": {"price": device.price, "unit": "minute" if device.simulates else "shot"},
    }


def _simulator(device: Device) -> dict[str, Any]:
    program = {"version": ["1.0"], "actionType": PROGRAM, "supportedOperations": SIMULATED_GATES}
    rules = {"supportPhysicalQubits": False, "requiresContiguousQubitIndices": True}
    return {
        **_header("simulators.gate_model_simulator_device_capabilities"),
        "service": _service(device),
        "action": {PROGRAM: program | rules | {"requiresAllQubitsMeasurement": True}},
        "deviceParameters": {},
        "paradigm": {
            **_header("simulators.gate_model_simulator_paradigm_properties"),
            "qubitCount": SIMULATED_QUBITS[device.name],
        },
    }


def _qpu(device: Device) -> dict[str, Any]:
    ours = profile(device.profile)
    vendor = device.provider.lower()
    ionq = vendor == "ionq"
    ion = ours["couplings"] == "all"
    least, most = device.shots
    graph = {} if ion else {str(qubit["label"]): _neighbours(ours, qubit["label"]) for qubit in ours["qubits"]}
    gates = {"ionq": ["GPI", "GPI2", "ZZ"], "aqt": ["prx", "xx", "rz"]}.get(vendor, [*ours["nativeGates"], "barrier"])
    return {
        **_header(f"{vendor}.{vendor}_device_capabilities", "2" if vendor == "rigetti" else "1"),
        "service": _service(device) | {"updatedAt": f"{ours['date']}T00:00:00+00:00"},
        "action": {
            PROGRAM: {
                "version": ["1"],
                "actionType": PROGRAM,
                "supportedOperations": [],
                "supportedPragmas": ["verbatim"],
                "supportPhysicalQubits": True,
                "supportsPartialVerbatimBox": not ionq,
                "supportsUnassignedMeasurements": ionq,
                "maximumClassicalArrays": 1,
                "supportedResultTypes": [{"name": "Probability", "minShots": least, "maxShots": most}],
            },
            PROGRAM_SET: {
                "version": ["1"],
                "actionType": PROGRAM_SET,
                "maximumExecutables": MOST_EXECUTABLES,
                "maximumTotalShots": device.most_total_shots,
                **({"minimumTotalShots": least} if ionq else {}),
            },
        },
        "deviceParameters": {},
        "paradigm": {
            **_header("gate_model_qpu_paradigm_properties"),
            "qubitCount": ours["qubits"] if ionq else len(ours["qubits"]),
            "nativeGateSet": gates,
            "connectivity": {"fullyConnected": ion, "connectivityGraph": graph},
        },
        **{"ionq": _device_wide, "aqt": _aqt}.get(vendor, _per_qubit)(ours),
    }


def _neighbours(ours: Any, label: int) -> list[str]:
    return [str(sum(pair["qubits"]) - label) for pair in ours["couplings"] if label in pair["qubits"]]


def _per_qubit(ours: Any) -> dict[str, Any]:
    def fidelity(kind: str, error: float) -> dict[str, Any]:
        return {"fidelityType": {"name": kind}, "fidelity": 1 - error}

    # Rigetti reports a fidelity of 0 for a benchmark that it did not run.
    not_run = [fidelity("SIMULTANEOUS_RANDOMIZED_BENCHMARKING", 1)] if ours["name"].startswith("rigetti") else []
    qubits = {
        str(qubit["label"]): {
            # The schema requires both times, and a profile leaves out those that were zero.
            "T1": {"value": qubit.get("t1Seconds", 0), "unit": "S"},
            "T2": {"value": qubit.get("t2Seconds", 0), "unit": "S"},
            "oneQubitFidelity": [
                fidelity("RANDOMIZED_BENCHMARKING", qubit["gateError"]),
                *not_run,
                fidelity("READOUT", qubit["readoutError"]),
            ],
        }
        for qubit in ours["qubits"]
    }
    pairs = {
        "-".join(map(str, pair["qubits"])): {
            "twoQubitGateFidelity": [
                fidelity("INTERLEAVED_RANDOMIZED_BENCHMARKING", pair["error"]) | {"gateName": "CZ"}
            ]
        }
        for pair in ours["couplings"]
    }
    header = _header("standardized_gate_model_qpu_device_properties")
    return {"standardized": {**header, "oneQubitProperties": qubits, "twoQubitProperties": pairs}}


def _device_wide(ours: Any) -> dict[str, Any]:
    qubit, pair = ours["qubitDefaults"], ours["couplingDefaults"]
    errors = {"1Q": qubit["gateError"], "2Q": pair["error"], "spam": qubit["readoutError"]}
    times = [
        ("T1", "T1", qubit["t1Seconds"]),
        ("T2", "T2", qubit["t2Seconds"]),
        ("1Q", "singleQubitGateDuration", qubit["gateSeconds"]),
        ("2Q", "twoQubitGateDuration", pair["seconds"]),
        ("readout", "readoutDuration", qubit["readoutSeconds"]),
        ("reset", "activeResetDuration", qubit["resetSeconds"]),
    ]
    return {
        "provider": {
            **_header("ionq.ionq_provider_properties"),
            "fidelity": {part: {"mean": 1 - error} for part, error in errors.items()},
            "timing": {name: seconds for name, _, seconds in times},
        },
        "standardized": {
            **_header("standardized_gate_model_qpu_device_properties", "3"),
            **{name: {"value": seconds, "unit": "s"} for _, name, seconds in times},
            "readoutFidelity": [{"fidelity": 1 - errors["spam"], "unit": "fraction"}],
            "twoQubitGateFidelity": [{"fidelity": 1 - errors["2Q"], "unit": "fraction"}],
        },
    }


def _aqt(ours: Any) -> dict[str, Any]:
    """Only the fidelity of one-qubit gates is given for each qubit. AQT's own part has percentages."""
    qubit, pair = ours["qubitDefaults"], ours["couplingDefaults"]
    errors = {str(each["label"]): each["gateError"] for each in ours["qubits"]}
    micros = {"readout": qubit["readoutSeconds"], "one": qubit["gateSeconds"], "two": pair["seconds"]}
    micros = {name: 1e6 * seconds for name, seconds in micros.items()}

    def measured(value: float) -> dict[str, float]:
        return {"value": value, "uncertainty": 0}

    def benchmark(error: float) -> list[dict[str, Any]]:
        return [{"fidelityType": {"name": "RANDOMIZED_BENCHMARKING"}, "fidelity": 1 - error, "unit": "fraction"}]

    own = {
        "single_qubit_gate_fidelity": {label: measured(100 - 100 * error) for label, error in errors.items()},
        "mean_two_qubit_gate_fidelity": measured(100 - 100 * pair["error"]),
        "spam_fidelity_lower_bound": 100 - 100 * qubit["readoutError"],
        "t1_s": measured(qubit["t1Seconds"]),
        "t2_coherence_time_s": measured(qubit["t2Seconds"]),
        "readout_time_micros": micros["readout"],
        "single_qubit_gate_duration_micros": micros["one"],
        "two_qubit_gate_duration_micros": micros["two"],
        "updated_at": f"{ours['date']}T00:00:00+00:00",
    }
    return {
        "provider": {**_header("aqt.aqt_provider_properties"), "properties": own},
        "standardized": {
            **_header("standardized_gate_model_qpu_device_properties", "3"),
            "oneQubitProperties": {label: {"oneQubitFidelity": benchmark(error)} for label, error in errors.items()},
            "singleQubitFidelity": benchmark(sum(errors.values()) / len(errors)),
            "twoQubitGateFidelity": benchmark(pair["error"]),
            "readoutFidelity": [{"fidelity": 1 - qubit["readoutError"], "unit": "fraction"}],
            "T1": {"value": qubit["t1Seconds"], "unit": "s"},
            "T2": {"value": qubit["t2Seconds"], "unit": "s"},
            "readoutDuration": {"value": micros["readout"], "unit": "us"},
            "singleQubitGateDuration": {"value": micros["one"], "unit": "us"},
            "twoQubitGateDuration": {"value": micros["two"], "unit": "us"},
        },
    }
