"""Runs qfid against a stand-in, with made-up credentials and an empty home folder, and reads what the run kept."""

import json
import os
import subprocess
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from harness import ROOT
from standins import BraketStandIn, IbmStandIn, InspectingProxy, IonqStandIn

STAND_INS: dict[str, Any] = {"ibm": IbmStandIn, "braket": BraketStandIn, "ionq": IonqStandIn}

# Complex, and different on every qubit, so that a reversed or conjugated reading gets another fidelity.
TARGET = """OPENQASM 2.0; include "qelib1.inc"; qreg q[3];
u3(2.6, 0.4, 0) q[0]; u3(0.9, 1.3, 0) q[1]; cx q[0], q[1]; u3(0.5, 2.1, 0.3) q[2]; cx q[1], q[2]; t q[2];
"""


@dataclass
class Done:
    status: int
    out: str
    err: str

    @property
    def json(self) -> Any:
        assert self.status == 0, self.err
        return json.loads(self.out)


class User:
    """Someone with an account at one stand-in, who works in one folder."""

    def __init__(self, server: Any, folder: Path) -> None:
        self.server = server
        self.folder = folder
        self.run = folder / "run"
        self.home = folder / "home"
        self.home.mkdir(parents=True)
        self.target = folder / "target.qasm"
        self.target.write_text(TARGET)
        self.printed = ""
        self.process: subprocess.Popen[str] | None = None
        self.env = {
            **{name: os.environ[name] for name in ("PATH", "JAVA_HOME") if name in os.environ},
            "HOME": str(self.home),
            "QFID_WAIT_SCALE": "0.002",
            # These runs are over before the optimising compiler would pay.
            "QFID_JAVA_OPTS": "-XX:TieredStopAtLevel=1",
            **server.env,
        }

    def go_through(self, proxy: InspectingProxy) -> None:
        """From now on the stand-in has a name that only the proxy can reach, by TLS."""
        self.env = {name: value.replace(self.server.url, "https://service.invalid") for name, value in self.env.items()}
        bundle = "AWS_CA_BUNDLE" if isinstance(self.server, BraketStandIn) else "REQUESTS_CA_BUNDLE"
        self.env |= {"HTTPS_PROXY": proxy.url, bundle: str(proxy.bundle)}

    def start(self, *args: object) -> subprocess.Popen[str]:
        pipe = subprocess.PIPE
        command = [str(ROOT / "qfid"), *map(str, args), "--json"]
        self.process = subprocess.Popen(
            command, cwd=self.folder, env=self.env, stdin=pipe, stdout=pipe, stderr=pipe, text=True
        )
        return self.process

    def finish(self, process: subprocess.Popen[str], typed: str = "") -> Done:
        try:
            out, err = process.communicate(typed, timeout=600)
        finally:
            process.kill()
        self.printed += out + err
        return Done(process.returncode, out, err)

    def qfid(self, *args: object, typed: str = "") -> Done:
        return self.finish(self.start(*args), typed)

    def bob(self, *args: object) -> tuple[object, ...]:
        """The command for Bob at the stand-in, with classical overlaps."""
        flags = ("--method", "exact", "--seed", 1, "--out", self.run)
        return ("estimate", self.target, "--bob-backend", self.server.backend, *flags, *args)

    def flagged(self) -> Path:
        """The target, spoilt unless the flag f reads 0. Only IBM runs feed-forward, so the others get none."""
        flagged = TARGET.replace("qreg q[3];", "qreg q[3]; qreg a[1]; creg f[1]; ry(1.4) a[0]; cx a[0], q[0];")
        feedback = "if (f == 1) x q[1]; reset a[0];" if isinstance(self.server, IbmStandIn) else ""
        prepared = self.folder / "prepared.qasm"
        prepared.write_text(flagged + "measure a[0] -> f[0];" + feedback)
        return prepared

    def leaked(self) -> list[str]:
        kept = "".join(file.read_text() for file in self.run.rglob("*") if file.is_file())
        return [secret for secret in self.server.secrets if secret in kept + self.printed]

    def ran(self) -> list[tuple[dict[str, Any], list[str]]]:
        """Each of Bob's results that the stand-in produced, after the manifest's entry of the circuit that it ran."""
        circuits = self.run / "bob" / "circuits"
        entries = json.loads((circuits / "manifest.json").read_text())["circuits"]
        plans = [json.loads(plan.read_text()) for plan in (self.run / "bob").glob("plan-*.json")]
        planned = {job["token"]: job["circuits"] for plan in plans for job in plan["jobs"]}
        results = []
        for job in self.server.jobs:
            indices = planned[job.token.removeprefix("qfid-")]
            for index, program, shots in zip(indices, job.programs, job.outcomes, strict=True):
                entry = entries[index]
                # IonQ reads every qubit, and a job of one circuit there does not name it.
                if isinstance(self.server, IonqStandIn):
                    assert len(indices) == 1 or program == Path(entry["file"]).stem
                    shots = ["".join(shot[q] for q in entry["measuredQubits"]) for shot in shots or []]
                else:
                    assert program == (circuits / entry["file"]).read_text()
                if shots:
                    results.append((entry, shots))
        return results

    def delivered(self) -> Counter[tuple[str, ...]]:
        """Those results, each with its basis."""
        return Counter((*entry["basis"], *sorted(shots)) for entry, shots in self.ran())

    def counted(self) -> Counter[tuple[str, ...]]:
        """The same for the shadow that the estimate was made from."""
        rounds = map(json.loads, (self.run / "shadow.jsonl").read_text().splitlines()[1:])
        return Counter((*line["basis"], *sorted(line["outcomes"])) for line in rounds)
