"""What a notebook sees of qfid: keywords, results, warnings, errors and interrupts."""

import gc
import os
import pickle
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest
import qfid
from cloud import User
from harness import ROOT
from matplotlib.figure import Figure
from qfid import _java
from qiskit import QuantumCircuit, qasm2, transpile
from qiskit.providers.basic_provider import BasicSimulator
from qiskit.quantum_info import Statevector, state_fidelity
from qiskit_aer.primitives import SamplerV2
from standins import IbmStandIn

pytestmark = [pytest.mark.filterwarnings("ignore::qfid.QfidWarning"), pytest.mark.usefixtures("brief_java")]
TARGET = ROOT / "circuits/random4.qasm"


def test_keywords_and_fields_are_those_of_the_command_line():
    flags = "-N 40 --shots 2 -M 16 -K 3 -P 2 --no-dither --noise z:0.2 --backend model --threshold 0.3 --seed 4"
    json = _java.run("estimate", TARGET, *flags.split())
    sizes = {"bases": 40, "shots": 2, "iterations": 16, "repeats": 3, "groups": 2, "dither": False}
    result = qfid.estimate(TARGET, noise="z:0.2", backend="model", threshold=0.3, seed=4, **sizes)
    assert (result.fidelity, result.standard_error) == (json["fidelity"], json["standardError"])
    assert result.interval == tuple(json["interval"]) and result.cost.target_uses == json["cost"]["targetUses"]
    assert result.raw_fidelity is None and result.run_folder is None
    assert pickle.loads(pickle.dumps(result)) == result and len({result, qfid.Estimate.of(json)}) == 1
    with pytest.raises(AttributeError, match="cannot be changed"):
        result.fidelity = 1


def test_a_result_shows_plots_and_reports_itself(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(tempfile, "tempdir", tempfile.mkdtemp(dir=tmp_path))
    circuit = QuantumCircuit(3)
    circuit.h(0)
    circuit.cx(0, [1, 2])
    result = qfid.estimate(circuit, method="exact", bases=300, noise="z:0.1", threshold=0.5, seed=1)
    assert result.certified and "certified above 0.5 at 95% confidence" in repr(result)
    assert f"{result.fidelity:.4f}" in result._repr_html_()
    axes = result.plot(Figure().subplots())
    assert axes.collections[0].get_segments()[0][:, 1].tolist() == list(result.interval)
    assert list(axes.containers[0][0].get_ydata()) == [part.fidelity for part in result.local_fidelities]
    first, second = result.report(), result.report()
    assert first != second and f"{result.fidelity:.4f}" in first.read_text()
    del result
    gc.collect()
    assert not list(Path(tempfile.tempdir).glob("qfid-*"))


def test_notes_are_warnings_at_the_callers_line_and_stay_text(tmp_path):
    file = tmp_path / "<b>é.qasm"
    file.write_text("qreg q[1]; creg c[1]; h q[0]; measure q -> c;")
    with pytest.warns(qfid.QfidWarning) as notes:
        result = qfid.estimate(file, method="exact", bases=20, repeats=3, keep_in=tmp_path / "<i>run", seed=1)
    assert "-K does not affect the exact method" in [str(note.message) for note in notes]
    assert {note.filename for note in notes} == {__file__}
    assert "&lt;i&gt;run" in result._repr_html_() and "<b>" not in result._repr_html_()
    assert qfid.resume(result.run_folder).fidelity == result.fidelity


def test_bad_input_is_refused_by_name():
    with pytest.raises(ValueError, match="^absent.qasm: no such file$"):
        qfid.estimate("absent.qasm")
    with pytest.raises(ValueError, match="^prepared.qasm: has 2 qubits, but the target"):
        qfid.estimate(TARGET, QuantumCircuit(2).compose(qasm2.loads("qreg q[2]; CX q[0], q[1];")))
    for keywords, message in [
        ({"basis": 5}, "did you mean 'bases'"),
        ({"overwrite": True}, "no keyword 'overwrite'"),
        ({"mitigate": "no"}, "True or False"),
        ({"prepared": 0.5}, "is a float"),
    ]:
        with pytest.raises(TypeError, match=message):
            qfid.estimate(TARGET, **keywords)


def test_a_plan_shows_keywords_that_an_estimate_takes():
    plan = qfid.plan(qasm2.load(TARGET), epsilon=0.1)
    assert plan.choice.method == plan.recommended and f"bases={plan.choice.N}" in repr(plan)
    assert plan.practical.N < plan.theorem.N


def test_qiskits_results_are_ingested_in_qiskits_order(tmp_path):
    ideal = qasm2.load(TARGET)
    made = ideal.copy()
    made.rx(0.9, 0)
    compiled = qfid.compile("shadow", made, tmp_path / "bob", bases=150, shots=8, seed=1)
    circuits = [qasm2.load(file) for file in sorted(Path(compiled).glob("*.qasm"))]
    simulator = BasicSimulator()
    old_style = simulator.run(transpile(circuits, simulator, optimization_level=0), shots=8, seed_simulator=1).result()
    forms = [SamplerV2(seed=1).run(circuits, shots=8).result(), old_style, old_style.get_counts()]
    for results in forms:
        result = qfid.estimate(ideal, shadow=qfid.ingest(compiled, results, overwrite=True), method="exact")
        wanted = state_fidelity(Statevector(ideal), Statevector(made))
        assert result.fidelity == pytest.approx(wanted, abs=3 * result.standard_error) and result.fidelity > 0.5
    with pytest.raises(ValueError, match="bit-order"):
        qfid.ingest(compiled, [dict(counts) for counts in old_style.get_counts()], overwrite=True)


def test_an_interrupt_stops_java_while_a_bar_shows_its_progress(tmp_path):
    script = f"""
import signal
import qfid
# A shell's background job starts with interrupts ignored.
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    qfid.estimate({str(TARGET)!r}, bases=200_000, threads=1, keep_in=False)
except KeyboardInterrupt:
    print("interrupted", flush=True)
    input()
"""
    environment = os.environ | {"PYTHONPATH": str(ROOT / "src/main/python")}
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen([sys.executable, "-c", script], env=environment, cwd=tmp_path, **pipes) as python:
        try:
            shown = b""
            while b"%|" not in shown:
                assert (more := python.stderr.read1()), shown
                shown += more
            [java] = Path(f"/proc/{python.pid}/task/{python.pid}/children").read_text().split()
            # To Python alone, as some notebooks send it.
            python.send_signal(signal.SIGINT)
            assert python.stdout.readline() == b"interrupted\n"
            assert not Path("/proc", java).exists()
        finally:
            python.kill()


def test_a_provider_is_paid_only_after_a_yes(tmp_path, monkeypatch):
    with IbmStandIn() as server:
        user = User(server, tmp_path)
        for name in set(os.environ) - {"QFID_COMMAND"}:
            monkeypatch.delenv(name)
        for name, value in user.env.items():
            monkeypatch.setenv(name, value)
        # Nobody answers under pytest.
        with pytest.raises(ValueError, match="the cost was not agreed to"):
            qfid.estimate(user.target, bob_backend=server.backend, method="exact", bases=6, keep_in=user.run, seed=1)
        assert server.jobs == []
        asked = []
        monkeypatch.setattr("builtins.input", lambda question: asked.append(question) or "y")
        waiting = qfid.resume(user.run, waits=False)
        assert waiting.state == "waiting" and len(server.jobs) == 1 and "6 circuits" in asked[0]
        assert qfid.resume(waiting).snapshots == 6 and len(asked) == 1
