#!/usr/bin/env bash
# Runs EstimateFidelity.java against the jar that the launcher builds.
set -euo pipefail
cd "$(dirname "$0")/.."
./qfid --version
java -cp target/launcher/run.jar examples/EstimateFidelity.java
