"""Runs one qfid command, and turns what it says into results, warnings, errors and a progress bar."""

import contextlib
import json
import os
import re
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Iterator
from types import FrameType
from typing import Any

from qfid import _runtime

BAD_INPUT = 2
INPUTS_PREFIX = "qfid-inputs-"
SECONDS_TO_CLEAN_UP = 5
SECONDS_BEFORE_A_BAR = 1


class QfidWarning(UserWarning):
    """One of qfid's notes: how a file was read, or why a result needs care."""


# Python shows a warning once for each line of code, but a note that recurs in a loop is about another result.
warnings.filterwarnings("always", category=QfidWarning, append=True)


def warn(text: str) -> None:
    """Warns at the line of the user's code that called qfid."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_globals.get("__name__", "").split(".")[0] in ("qfid", "contextlib"):
        frame, level = frame.f_back, level + 1
    warnings.warn(text, QfidWarning, stacklevel=level)


def run(*words: object, may_fail: bool = False) -> dict[str, Any]:
    """The JSON that `qfid WORDS --json` prints. Bad input raises ValueError, and a failed run RuntimeError.

    A check that `may_fail` has its say in the JSON, whatever its status.
    """
    arguments = [*map(str, words), "--json"]
    error = None
    last_note = ""
    other_lines = []
    # A file takes any amount of output while only the other stream is being read.
    with tempfile.TemporaryFile() as output, contextlib.closing(_Progress()) as progress:
        with _started(arguments, output) as process:
            assert process.stdin is not None and process.stderr is not None
            for line in process.stderr:
                event = _event(line)
                if "task" in event:
                    progress.show(event["task"], event["done"], event["total"])
                elif "note" in event:
                    last_note = _tidy(event["note"])
                    warn(last_note)
                elif "question" in event:
                    process.stdin.write(_ask(f"{last_note}\nqfid: {event['question']}") + "\n")
                    process.stdin.flush()
                elif "error" in event:
                    error = _tidy(event["error"])
                elif line.strip() and not line.startswith(_runtime.INCUBATOR_WARNING):
                    other_lines.append(line)
            status = process.wait()
        output.seek(0)
        printed = output.read().decode("utf-8", "replace").strip()
    if error is not None:
        raise ValueError(error) if status == BAD_INPUT else RuntimeError(error)
    if status != 0 and not (may_fail and printed.endswith("}")):
        raise RuntimeError(f"Java ended with status {status}\n{''.join(other_lines)}{printed}".strip())
    # Java's own logging, if someone turned it on, shares the stream.
    result: dict[str, Any] = json.loads(next(line for line in printed.split("\n") if line.startswith("{")))
    if "warnings" in result:
        result["warnings"] = [_tidy(text) for text in result["warnings"]]
    return result


def _tidy(text: str) -> str:
    """Leaves out the folder of the temporary files that stand for Python objects."""
    return re.sub(re.escape(os.path.join(tempfile.gettempdir(), INPUTS_PREFIX)) + r"\w+[/\\]", "", text)


@contextlib.contextmanager
def _started(arguments: list[str], output: Any) -> Iterator[subprocess.Popen[str]]:
    """Java, which is stopped if the block is left early, as on an interrupt."""
    with subprocess.Popen(
        _runtime.command(arguments),
        stdin=subprocess.PIPE,
        stdout=output,
        stderr=subprocess.PIPE,
        env=_runtime.environment(arguments) | {"QFID_EVENTS": "1"},
        encoding="utf-8",
        errors="replace",
    ) as process:
        try:
            yield process
        finally:
            try:
                # Asked first, so that it can clear away half-written output.
                process.terminate()
                with contextlib.suppress(subprocess.TimeoutExpired):
                    process.wait(SECONDS_TO_CLEAN_UP)
            finally:
                process.kill()
                process.wait()


def _event(line: str) -> dict[str, Any]:
    try:
        event = json.loads(line)
    except ValueError:
        return {}
    return event if isinstance(event, dict) else {}


def _ask(question: str) -> str:
    """Where nobody can answer, as in a batch job, the answer is no."""
    try:
        return input(question)
    except (EOFError, OSError, NotImplementedError):
        return "no"


class _Progress:
    """One bar at a time, which short tasks never show."""

    def __init__(self) -> None:
        self._task = ""
        self._bar: Any = None

    def show(self, task: str, done: int, total: int) -> None:
        if self._bar is None or task != self._task or total != self._bar.total:
            self.close()
            self._task, self._bar = task, progress_bar(task, total)
        self._bar.update(done - self._bar.n)
        if done == total:
            self.close()

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
            self._bar = None


def progress_bar(task: str, total: int) -> Any:
    """A tqdm bar in plain text, which notebooks show with no widgets. TQDM_DISABLE=1 hides it."""
    from tqdm import tqdm

    return tqdm(desc=task, total=total, delay=SECONDS_BEFORE_A_BAR, leave=False)
