"""A standalone Spark master with two workers, all on loopback, from the distribution that pyspark carries."""

import contextlib
import os
import signal
import socket
import subprocess
import time
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path

from harness import BRIEF_JAVA, JAR

HOST = "127.0.0.1"
# These JVMs are short-lived, and share two cores. Much of their time would go on verifying Spark's classes.
LEAN_JAVA = "-XX:+UseSerialGC -XX:+UnlockDiagnosticVMOptions -XX:-BytecodeVerificationRemote"
QUICK_JAVA = f"{LEAN_JAVA} {BRIEF_JAVA}"


def wait_for(condition: Callable[[], object], what: str, seconds: float = 180) -> None:
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.02)


def kill(process: subprocess.Popen[str]) -> None:
    """With all that it started, as when its machine goes down."""
    with contextlib.suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL)
    process.wait()


class Spark:
    def __init__(self, folder: Path) -> None:
        package = find_spec("pyspark")
        assert package and package.origin
        self.home = Path(package.origin).parent
        self.folder = folder
        self.processes: list[subprocess.Popen[str]] = []
        self.workers: list[subprocess.Popen[str]] = []
        self.environment = os.environ | {
            "SPARK_HOME": str(self.home),
            "SPARK_LOCAL_IP": HOST,
            "SPARK_LOCAL_DIRS": str(folder),
            "SPARK_LAUNCHER_OPTS": QUICK_JAVA,
            "SPARK_DAEMON_JAVA_OPTS": f"{QUICK_JAVA} -Dspark.master.rest.enabled=false",
        }
        with socket.socket() as probe:
            probe.bind((HOST, 0))
            self.port = probe.getsockname()[1]
        self.url = f"spark://{HOST}:{self.port}"

    def start(self) -> None:
        self._daemon("master", "master.Master", "--port", self.port)
        self._wait_for_master("Starting Spark master", 1)
        self.add_workers(2)

    def add_workers(self, count: int) -> None:
        for _ in range(count):
            name = f"worker-{len(self.workers)}"
            room = ("--cores", 1, "--memory", "1g", "--work-dir", self.folder / name)
            self.workers.append(self._daemon(name, "worker.Worker", *room, self.url))
        self._wait_for_master("Registering worker", len(self.workers))

    def submit(self, *args: object, executors: str = QUICK_JAVA) -> subprocess.Popen[str]:
        """The launcher's own jar, as the driver. `executors` are the options of their Java."""
        settings = {"spark.ui.enabled": "false", "spark.driver.host": HOST, "spark.driver.bindAddress": HOST}
        settings["spark.executor.extraJavaOptions"] = executors
        flags = [word for name, value in settings.items() for word in ("--conf", f"{name}={value}")]
        command = ("--master", self.url, "--driver-java-options", QUICK_JAVA, *flags, JAR, *args, "--json")
        return self._start("driver", "spark-submit", *command, stdout=subprocess.PIPE)

    def log(self, name: str) -> str:
        return (self.folder / f"{name}.log").read_text()

    def stop(self) -> None:
        for process in self.processes:
            kill(process)

    def _wait_for_master(self, words: str, times: int) -> None:
        wait_for(lambda: self.log("master").count(words) >= times, f"the master to say '{words}'")

    def _daemon(self, name: str, role: str, *args: object) -> subprocess.Popen[str]:
        return self._start(
            name, "spark-class", f"org.apache.spark.deploy.{role}", "--host", HOST, "--webui-port", 0, *args
        )

    def _start(self, name: str, script: str, *args: object, stdout: int | None = None) -> subprocess.Popen[str]:
        with (self.folder / f"{name}.log").open("w") as log:
            process = subprocess.Popen(
                [self.home / "bin" / script, *map(str, args)],
                env=self.environment,
                cwd=self.folder,
                stdin=subprocess.DEVNULL,
                stdout=stdout or log,
                stderr=log,
                text=True,
                start_new_session=True,
            )
        self.processes.append(process)
        return process
