"""Finds out how well a quantum device prepared a state.

    result = qfid.estimate(target, prepared=circuit, backend=backend, sampler=sampler, method="exact")

Keywords are the Java API's names and results the JSON fields, both in snake case. All the work is done in Java.
"""

import shutil
import tempfile
import time
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Unpack

from qfid import _counts, _inputs, _java, _options, _result, _sampling
from qfid._fields import Fields
from qfid._java import QfidWarning
from qfid._options import FilePath, Options
from qfid._result import Compilation, Estimate, Plan, RunStatus, Shadow, report

__all__ = [
    "Compilation",
    "Estimate",
    "Fields",
    "Options",
    "Plan",
    "QfidWarning",
    "RunStatus",
    "Shadow",
    "cancel",
    "check",
    "compile",
    "estimate",
    "ingest",
    "plan",
    "report",
    "resume",
    "shadow",
    "status",
]

_RUNS = Path("qfid-runs")
_SIMULATORS = ("statevector", "strange", "model")
_FOR_THE_SAMPLER = ("circuits_per_job", "max_shots")
_FOR_RESUMING_IT = (*_FOR_THE_SAMPLER, "resend", "found", "partial")


def estimate(
    target: Any, prepared: Any = None, *, shadow: Any = None, sampler: Any = None, **options: Unpack[Options]
) -> Estimate:
    """The fidelity of the state that `prepared` makes, or that `shadow` is of, with the ideal state `target`.

    A state is a circuit of Qiskit, Cirq or Stim, a Statevector, Clifford or StabilizerState, a NumPy vector with
    `bit_order=`, or a path. A shadow is a path, or PennyLane's (bits, recipes). `sampler` is a SamplerV2 that runs
    the circuits, which are compiled for `backend=`. With no sampler, qfid simulates them.

    A run on one of qfid's providers that is told not to wait gives a RunStatus instead.
    """
    given = _options.given("estimate", options)
    if sampler is not None:
        return _as_estimate(_on_sampler("estimate", sampler, given, target=target, prepared=prepared, shadow=shadow))
    # Kept even if nobody asked, so that the result can write its report.
    backends = [given.get(name) for name in ("backend", "bob_backend", "alice_backend")]
    is_local = all(name in _SIMULATORS for name in backends if isinstance(name, str))
    scratch = Path(tempfile.mkdtemp(prefix="qfid-run-")) if is_local and "keep_in" not in given else None
    try:
        json = _on_own_backend("estimate", given, scratch, target=target, prepared=prepared, shadow=shadow)
    except BaseException:
        if scratch is not None:
            shutil.rmtree(scratch, ignore_errors=True)
        raise
    return Estimate.of(json, scratch) if "fidelity" in json else _as_estimate(json)


def shadow(prepared: Any, output: FilePath | None = None, *, sampler: Any = None, **options: Unpack[Options]) -> Shadow:
    """Measures the state in random bases, and writes the shadow to `output`, or to a new file in qfid-runs."""
    given = _options.given("shadow", {**options, "output": output})
    if sampler is not None:
        json = _on_sampler("shadow", sampler, given, prepared=prepared)
    else:
        given["output"] = output or _new_in_runs("-shadow.jsonl")
        json = _on_own_backend("shadow", given, None, prepared=prepared)
    result: Shadow = _result.outcome(json)
    return result


def plan(target: Any = None, prepared: Any = None, **options: Unpack[Options]) -> Plan:
    """Sizes each method for `epsilon` and `delta`, and recommends one. With no target, give `qubits`."""
    if target is None and prepared is not None:
        raise ValueError("a plan for a preparation needs its target too")
    with _inputs.written(_options.given("plan", options), target=target, prepared=prepared, runs_target=True) as inputs:
        return Plan(_java.run("plan", *inputs.words()))


def compile(
    kind: str, state: Any, output: FilePath, *, prepared: Any = None, shadow: Any = None, **options: Unpack[Options]
) -> Compilation:
    """Writes circuits and their manifest into the folder `output`.

    `state` is the preparation for the kind "shadow", any circuit for "circuit", and the target for "pauli", "parity",
    "qae", "grover" and "state".
    """
    if not isinstance(kind, str):
        raise TypeError('compile() takes the kind first, as in compile("shadow", circuit, folder)')
    given = _options.given("compile", {**options, "output": output})
    if kind in ("shadow", "circuit") and prepared is not None:
        raise ValueError(f"compile({kind!r}) takes one circuit, so give no prepared=")
    if kind == "circuit":
        files = _inputs.written(given, whole=state, shadow=shadow)
    elif kind == "shadow":
        files = _inputs.written(given, prepared=state, shadow=shadow)
    else:
        files = _inputs.written(given, target=state, prepared=prepared, shadow=shadow, runs_target=kind != "state")
    with files as inputs:
        return Compilation(_java.run("compile", kind, *inputs.words()))


def ingest(folder: FilePath, results: Any, output: FilePath | None = None, **options: Unpack[Options]) -> Any:
    """Reads the results of compiled circuits, and gives a Shadow, an Estimate, or the counts of a plain circuit.

    `results` is a path, a sampler's or a backend's result, or a list of these, or of counts, in the manifest's order.
    """
    given = _options.given("ingest", {**options, "output": output})
    with tempfile.TemporaryDirectory(prefix=_java.INPUTS_PREFIX) as scratch:
        files, from_qiskit = _counts.write_results(results, Path(scratch))
        if from_qiskit and given.setdefault("bit_order", "right") not in ("right", "qiskit"):
            raise ValueError("Qiskit's results have their own order, so leave bit_order out")
        json = _java.run("ingest", *map(_options.path_word, [folder, *files]), *_options.words(_options.flags(given)))
    return json["counts"] if "counts" in json else _result.outcome(json)


def resume(folder: FilePath, *, sampler: Any = None, **options: Any) -> Any:
    """Goes on with a kept run, and gives its Estimate or Shadow. A run on a sampler needs that sampler again."""
    if _sampling.is_sampler_run(Path(folder)):
        for name in options.keys() - set(_FOR_RESUMING_IT):
            raise TypeError(f"resume() takes no keyword {name!r} for a run on a sampler")
        return _result.outcome(_sampling.resume_on_sampler(sampler, Path(folder), **options))
    if sampler is not None:
        raise ValueError(f"{Path(folder)}: holds no run on a sampler")
    flags = _options.flags(_options.given("resume", options))
    return _result.outcome(_java.run("resume", _options.path_word(folder), *_options.words(flags)))


def status(folder: FilePath) -> Any:
    """A kept run's result, or its RunStatus if it has none yet. Nothing is sent."""
    return _result.outcome(_java.run("status", _options.path_word(folder)))


def cancel(folder: FilePath) -> Any:
    """Cancels the unfinished jobs of a kept run on one of qfid's providers."""
    if _sampling.is_sampler_run(Path(folder)):
        raise ValueError(f"{Path(folder)}: its jobs went through a sampler, so cancel them with its vendor's SDK")
    return _result.outcome(_java.run("cancel", _options.path_word(folder)))


def check(backend: str, provider_options: Mapping[str, str] | None = None) -> Fields:
    """Whether your account is ready for a backend such as "ibm:ibm_kingston", step by step. Nothing is spent."""
    flags = _options.flags({"provider_options": provider_options or {}})
    return Fields(_java.run("check", _options.path_word(backend), *_options.words(flags), may_fail=True))


def _as_estimate(json: dict[str, Any]) -> Estimate:
    result: Estimate = _result.outcome(json)
    return result


def _on_sampler(goal: str, sampler: Any, options: dict[str, Any], **states: Any) -> dict[str, Any]:
    choices = {name: options.pop(name) for name in _FOR_THE_SAMPLER if name in options}
    folder = Path(options.pop("keep_in", None) or _new_in_runs(""))
    with _inputs.written(options, runs_target=True, **states) as inputs:
        return _sampling.run_on_sampler(sampler, folder, _sampling.Job(goal, inputs.files, inputs.flags), **choices)


def _on_own_backend(goal: str, options: dict[str, Any], scratch: Path | None, **states: Any) -> dict[str, Any]:
    for name in options.keys() & set(_FOR_THE_SAMPLER):
        raise TypeError(f"{name} is for a run on a sampler")
    if not isinstance(options.get("backend", ""), str) and "noisy" not in options and states.get("shadow") is None:
        _java.warn(
            "with no sampler, nothing runs on the backend: qfid simulates its circuits, and without its errors."
            " Give sampler= to run them, noisy=True to simulate the errors, or noisy=False if this is what you meant"
        )
    options["keep_in"] = options.get("keep_in", scratch)
    if not options["keep_in"]:
        del options["keep_in"]
    with _inputs.written(options, runs_target=True, **states) as inputs:
        return _java.run(goal, *inputs.words())


def _new_in_runs(ending: str) -> Path:
    _RUNS.mkdir(exist_ok=True)
    return _result.unused(_RUNS / (time.strftime("%Y%m%d-%H%M%S") + ending))
