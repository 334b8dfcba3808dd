"""Where qfid and Java are, and how to run them."""

import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
JAR = ROOT / "target/launcher/run.jar"
QFID = ROOT / "qfid"
JAVA_BIN = Path(os.environ["JAVA_HOME"], "bin") if os.environ.get("JAVA_HOME") else Path()
TIMEOUT = 1800


def output(*command: object, **variables: str) -> str:
    line = list(map(str, command))
    environment = {**os.environ, **variables}
    done = subprocess.run(line, cwd=ROOT, env=environment, capture_output=True, text=True, timeout=TIMEOUT)
    if done.returncode:
        raise SystemExit(f"{' '.join(line)} failed:\n{done.stderr}")
    return done.stdout
