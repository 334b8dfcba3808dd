"""The bias of --mitigate on Aer, and how often it certifies above the truth, as Markdown tables."""

import argparse
import json
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import numpy as np
from faulty_device import PLACED, REALISTIC, FaultyDevice, read
from harness import qfid
from mitigation_cases import STATES, Case, case
from mitigation_trial import BASES, SHOTS, Trial, width
from processes import JAR
from round_pool import Driver
from tables import header, row

METHODS = ("shadow", "pauli", "grover")
# Rounds in each pool. A run of `pauli` is the most precise, so its pool must be the largest.
POOLS = {"shadow": 2400, "pauli": 4800}


def compile_pools(options: argparse.Namespace, folder: Path) -> dict[str, Case]:
    cases = {state: case(state, folder) for state in options.states}
    for state, files in cases.items():
        for kind, job in (("shadow", [files.prepared]), ("pauli", [files.target, "--prepared", files.prepared])):
            sizes = ["-N", POOLS[kind], "--shots", SHOTS, "--seed", options.seed]
            qfid("compile", kind, *job, *PLACED, "--mitigate", *sizes, "-o", folder / f"{state}-{kind}")
    return cases


def share(options: argparse.Namespace, cases: dict[str, Case], folder: Path, noises: list[Any]) -> list[Any]:
    """One process's part of the work."""
    driver, before = Driver(JAR), Driver(options.before) if options.before else None
    manifests = {(state, kind): read(folder / f"{state}-{kind}") for state in cases for kind in POOLS}
    scratch, cells = Path(tempfile.mkdtemp(dir=folder)), []
    for noise, strength in noises:
        device = FaultyDevice(REALISTIC[noise].times(strength))
        for state, files in cases.items():
            random = np.random.default_rng([options.seed, list(REALISTIC).index(noise), strength, STATES.index(state)])
            trial = Trial(files, device, driver, before if strength == 1 else None, scratch, options.runs, random)
            found: dict[str, Any] = {}
            for method in METHODS:
                start = time.perf_counter()
                if method == "grover":
                    found[method] = trial.grover(manifests[state, "shadow"], found["shadow"])
                else:
                    found[method] = trial.bob(manifests[state, method])
                cells.append({"noise": noise, "strength": strength, "state": state, "method": method} | found[method])
                print(progress(cells[-1]), f"({time.perf_counter() - start:.0f} s)", file=sys.stderr)
                if options.json:
                    with options.json.open("a") as log:
                        log.write(json.dumps(cells[-1]) + "\n")
    for java in filter(None, (driver, before)):
        java.close()
    return cells


def progress(cell: Any) -> str:
    return (
        "{noise} x{strength}, {state}, {method}: truth {truth:.3f}, bias {bias:+.4f} ± {biasError:.4f}".format(**cell)
        + f", allowance {cell['whole']['allowance']:.4f}, {verdicts([cell], 'ABOVE')} above"
    )


def verdicts(cells: list[Any], outcome: str) -> int:
    """By the 95% interval, as qfid's verdict is. A pool's reference can be above 1, which --threshold would refuse."""
    return sum(
        run["low"] > cell["reference"] if outcome == "ABOVE" else run["high"] < cell["reference"]
        for cell in cells
        for run in cell["runs"]
    )


def widenings(cells: list[Any], cause: str) -> list[float]:
    """The mean of each cell that has any."""
    found = ([run[cause] for run in cell["widenings"] if cause in run] for cell in cells)
    return [float(np.mean(each)) for each in found if each]


def tables(cells: list[Any], options: argparse.Namespace) -> None:
    def among(**wanted: object) -> list[Any]:
        return [cell for cell in cells if wanted.items() <= cell.items()]

    def span(values: list[float], form: str) -> str:
        return f"{min(values):{form}} to {max(values):{form}}" if values else ""

    runs = options.runs * len(options.states)
    title = f"Bias in thousandths for {', '.join(options.states)}; and runs of {runs} that said above / below the truth"
    header(title, "Noise", "Strength", "Truth", *METHODS, *(f"{method}, runs" for method in METHODS))
    for strength in options.strengths:
        for noise in options.noises:
            groups = [among(noise=noise, strength=strength, method=method) for method in METHODS]
            row(
                noise,
                strength,
                ", ".join(f"{cell['truth']:.2f}" for cell in groups[0]),
                *(", ".join(f"{round(1000 * cell['bias']):+d}" for cell in group) for group in groups),
                *(f"{verdicts(group, 'ABOVE')} / {verdicts(group, 'BELOW')}" for group in groups),
            )
    columns = ("Bias's error", "Bias less allowance, at most", "Above", "Below", "Width", "Widened by", "By probes")
    header(f"Over all noises and states, in runs of {BASES} bases", "Method", "Strength", *columns)
    for method in METHODS:
        for strength in options.strengths:
            group = among(method=method, strength=strength)
            total = options.runs * len(group)
            row(
                method,
                strength,
                span([cell["biasError"] for cell in group], ".4f"),
                f"{max(cell['bias'] - cell['whole']['allowance'] for cell in group):+.4f}",
                *(f"{verdicts(group, outcome) / total:.1%}" for outcome in ("ABOVE", "BELOW")),
                span([float(np.mean([width(run) for run in cell["runs"]])) for cell in group], ".3f"),
                *(span(widenings(group, cause), "+.3f") for cause in ("all", "probes")),
            )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--noises", nargs="+", choices=list(REALISTIC), default=list(REALISTIC))
    parser.add_argument("--strengths", nargs="+", type=int, default=[1, 3], help="1 is realistic")
    parser.add_argument("--states", nargs="+", choices=STATES, default=STATES)
    parser.add_argument("--runs", type=int, default=30, help="for each noise, strength, state and method")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--before", type=Path, help="the jar of an earlier qfid, to compare the intervals' widths with")
    parser.add_argument("--processes", type=int, default=2)
    parser.add_argument(
        "--json", type=Path, help="a file to add every run's figures to, a line for each cell as it is done"
    )
    options = parser.parse_args()
    noises = [(noise, strength) for noise in options.noises for strength in options.strengths]
    shares = [noises[first :: options.processes] for first in range(min(options.processes, len(noises)))]
    with tempfile.TemporaryDirectory() as name, ProcessPoolExecutor(len(shares), get_context("spawn")) as processes:
        work = partial(share, options, compile_pools(options, Path(name)), Path(name))
        cells = [cell for part in processes.map(work, shares) for cell in part]
    tables(cells, options)


if __name__ == "__main__":
    main()
