"""One Java that runs command after command, since starting and warming up take most of the time of a small one."""

import json
import os
import subprocess
import threading
from pathlib import Path


def _surroundings() -> tuple[Path, dict[str, str]]:
    return Path.cwd(), {name: value for name, value in os.environ.items() if name != "PYTEST_CURRENT_TEST"}


class Resident:
    def __init__(self, command: list[str]) -> None:
        self._started_in = _surroundings()
        self._turn = threading.Lock()
        self._java = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8")

    def is_at_home(self) -> bool:
        """A process cannot follow a test into another folder or environment."""
        return _surroundings() == self._started_in

    def run(self, words: list[str]) -> subprocess.CompletedProcess[str]:
        assert self._java.stdin and self._java.stdout
        with self._turn:
            print(json.dumps(words), file=self._java.stdin, flush=True)
            answer = self._java.stdout.readline()
        assert answer, f"Java ended with status {self._java.wait()}"
        return subprocess.CompletedProcess(words, *json.loads(answer))

    def close(self) -> None:
        self._java.kill()
        self._java.communicate()
