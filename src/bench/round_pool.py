"""Many compiled rounds with their exact distributions, from which runs are drawn and handed to qfid."""

import json
import subprocess
from collections.abc import Sequence
from copy import copy
from pathlib import Path
from typing import Any

import numpy as np
from drawn_counts import as_json
from processes import JAVA_BIN, ROOT

DRIVER = ROOT / "src/bench/java/dev/qfid/MitigationDriver.java"
# Rounds are drawn in blocks, after which the pattern of calibrations and probes repeats on a line of five qubits.
BLOCK = 12
# Fields that `ingest` does not read, which would only take time to write.
UNREAD = {"text", "qubits", "twoQubitGates", "twoQubitDepth", "oneQubitGates", "depth", "seconds"}
RENUMBERED = {"file", "snapshot", "calibrates"}


class Driver:
    """A running qfid."""

    def __init__(self, jar: Path) -> None:
        command = [str(JAVA_BIN / "java"), "-XX:+UseSerialGC", "-Xmx2g", "-Xmn400m", "-cp", str(jar), str(DRIVER)]
        self.java = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)

    def ask(self, *words: object) -> Any:
        assert self.java.stdin and self.java.stdout
        print(*words, sep="\t", file=self.java.stdin, flush=True)
        return json.loads(self.java.stdout.readline())

    def close(self) -> None:
        self.java.communicate()


class Pool:
    def __init__(self, manifest: dict[str, Any], target: Path, folder: Path) -> None:
        self.target, self.folder = target, folder
        self.entries = manifest["circuits"]
        self.head = {key: value for key, value in manifest.items() if key != "circuits"}
        self.rounds: list[list[int]] = []
        for i, entry in enumerate(self.entries):
            if entry.get("snapshot") == len(self.rounds):
                self.rounds.append([])
            self.rounds[-1].append(i)
        self.tails = [
            json.dumps({key: entry[key] for key in entry.keys() - UNREAD - RENUMBERED})[1:] for entry in self.entries
        ]
        folder.mkdir(exist_ok=True)

    def told_of_perfect_starts(self) -> "Pool":
        told = copy(self)
        told.head = self.head | {"initError": 0}
        return told

    def drawn(self, bases: int, random: Any) -> list[int]:
        """Rounds for one run, with replacement."""
        starts = BLOCK * random.integers(len(self.rounds) // BLOCK, size=bases // BLOCK + 1)
        return [int(start) + offset for start in starts for offset in range(BLOCK)][:bases]

    def circuits(self, rounds: Sequence[int], probes: bool = True) -> list[int]:
        return [i for at in rounds for i in self.rounds[at] if probes or "initProbe" not in self.entries[i]]

    def estimate(self, driver: Driver, rounds: Sequence[int], counts: list[Any], probes: bool = True) -> Any:
        """From the counts of those rounds' circuits, under a manifest that lists only them."""
        lines: list[str] = []
        for number, at in enumerate(rounds):
            for i in self.circuits([at], probes):
                role = "snapshot" if "snapshot" in self.entries[i] else "calibrates"
                lines.append(f'{{"file":"c-{len(lines)}.qasm","{role}":{number},{self.tails[i]}')
        head = dict(self.head)
        if "calibrations" in head:
            by_round = {found["snapshot"]: found for found in head["calibrations"]}
            head["calibrations"] = [by_round[at] | {"snapshot": new} for new, at in enumerate(rounds) if at in by_round]
            head["calibration"] = [found["calibration"] for found in head["calibrations"]]
        (self.folder / "manifest.json").write_text(f'{json.dumps(head)[:-1]},"circuits":[{",".join(lines)}]}}')
        (self.folder / "results.json").write_text(as_json(counts))
        return driver.ask("ingest", self.folder, self.target)

    def parts(self, count: int) -> list[list[int]]:
        """The blocks dealt out in turn, so that each part spans the job."""
        rounds = np.arange(len(self.rounds))
        return [rounds[rounds // BLOCK % count == part].tolist() for part in range(count)]
