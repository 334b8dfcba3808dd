"""One state under one kind of noise: each method's bias, and how its runs come out with the threshold at the truth."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from drawn_counts import hits_rounded, rounded, sampled
from faulty_device import DEVICE, PLACED, FaultyDevice, read
from mitigation_cases import Case, faultless_alice, faultless_values, truth
from round_pool import Driver, Pool

BASES = 800
SHOTS = 100
PARTS = 8
# For the bias. They are not drawn at random but rounded, so few are enough.
EXACT_SHOTS = 200
EXACT_ALICE_SHOTS = 250
COMPARED_RUNS = 3
# By how much the safeguards widen a run's interval, from its pool, rounds, counts and result.
Widening = Callable[[Pool, list[int], list[Any], Any], dict[str, float]]


@dataclass(frozen=True)
class Bias:
    """`reference` is what the pool would give with no bias, and `whole` is qfid's answer for all of it."""

    value: float
    error: float
    reference: float
    whole: dict[str, Any]


@dataclass(frozen=True)
class Trial:
    """`before` is an earlier qfid, which is given a few of the same runs without their probes."""

    case: Case
    device: FaultyDevice
    driver: Driver
    before: Driver | None
    folder: Path
    runs: int
    random: Any

    def bob(self, manifest: Any) -> dict[str, Any]:
        results = self.device.run(manifest["circuits"])
        pool, distributions = (
            Pool(manifest, self.case.target, self.folder / "run"),
            [result.distribution for result in results],
        )
        faultless = faultless_values(self.case.target, pool.entries, results)
        counts = rounded(distributions, EXACT_SHOTS, self.random)
        bias = self._bias(pool, counts, lambda rounds: float(faultless[rounds].mean()))
        return {"truth": truth(self.case.target, manifest, results)} | self._judged(
            pool, distributions, bias, self._beyond_earlier
        )

    def grover(self, bob: Any, shadows: dict[str, Any]) -> dict[str, Any]:
        """Bob takes one shot in each basis. The bias is what Alice's faults add, plus that of his `shadows`."""
        distributions = [result.distribution for result in self.device.run(bob["circuits"])]
        shots = sampled(distributions, [1] * len(distributions), self.random)
        Pool(bob, self.case.target, self.folder / "bob").estimate(self.driver, range(rounds_of(bob)), shots)
        shadow = self.folder / "bob/shadow.jsonl"
        self.driver.ask("grover", self.folder / "alice", self.case.target, DEVICE, PLACED[-1], shadow)
        manifest = read(self.folder / "alice")
        assert [depth["targetUses"] for depth in manifest["depths"]] == [1], "a faultless Alice is only known at L = 1"
        pool = Pool(manifest, self.case.target, self.folder / "run")
        distributions = [result.distribution for result in self.device.run(pool.entries)]
        hits = [int(entry["hit"][::-1], 2) for entry in pool.entries]
        faultless = faultless_alice(self.case.target, bob["circuits"], shots, pool.entries)
        faultless = hits_rounded(faultless, hits, EXACT_ALICE_SHOTS, self.random)

        def reference(rounds: list[int]) -> float:
            found = pool.estimate(self.driver, rounds, [faultless[i] for i in pool.circuits(rounds)])
            return float(found["fidelity"] - shadows["bias"])

        bias = self._bias(pool, hits_rounded(distributions, hits, EXACT_ALICE_SHOTS, self.random), reference)
        found = self._judged(pool, distributions, bias, self._beyond_symmetric)
        return found | {"truth": shadows["truth"], "biasError": float(np.hypot(bias.error, shadows["biasError"]))}

    def _bias(self, pool: Pool, counts: list[Any], reference: Callable[[list[int]], float]) -> Bias:
        def estimate(rounds: list[int]) -> Any:
            return pool.estimate(self.driver, rounds, [counts[i] for i in pool.circuits(rounds)])

        (everything,) = pool.parts(1)
        whole, unbiased = estimate(everything), reference(everything)
        gaps = [estimate(part)["fidelity"] - reference(part) for part in pool.parts(PARTS)]
        return Bias(whole["fidelity"] - unbiased, float(np.std(gaps, ddof=1) / np.sqrt(PARTS)), unbiased, whole)

    def _judged(self, pool: Pool, distributions: list[Any], bias: Bias, widening: Widening) -> dict[str, Any]:
        runs, widenings = [], []
        for run in range(self.runs):
            rounds = pool.drawn(BASES, self.random)
            circuits = pool.circuits(rounds)
            counts = sampled(
                [distributions[i] for i in circuits], [pool.entries[i]["shots"] for i in circuits], self.random
            )
            runs.append(pool.estimate(self.driver, rounds, counts))
            if self.before and run < COMPARED_RUNS:
                widenings.append(widening(pool, rounds, counts, runs[-1]))
        return {
            "bias": bias.value,
            "biasError": bias.error,
            "reference": bias.reference,
            "whole": bias.whole,
            "runs": runs,
            "widenings": widenings,
        }

    def _beyond_earlier(self, pool: Pool, rounds: list[int], counts: list[Any], run: Any) -> dict[str, float]:
        assert self.before
        kept = [row for i, row in zip(pool.circuits(rounds), counts, strict=True) if "initProbe" not in pool.entries[i]]
        return {"all": width(run) - width(pool.estimate(self.before, rounds, kept, probes=False))}

    def _beyond_symmetric(self, pool: Pool, rounds: list[int], counts: list[Any], run: Any) -> dict[str, float]:
        """The earlier qfid would take a snapshot's two twirls for a fault. Today's reads as it did if it is told that
        no qubit starts in 1, except that the lower end allows for errors that Alice shares with Bob."""
        told = pool.told_of_perfect_starts().estimate(self.driver, rounds, counts)
        return {"all": width(run) - 2 * (told["high"] - told["fidelity"]), "probes": width(run) - width(told)}


def width(run: Any) -> float:
    return float(run["high"] - run["low"])


def rounds_of(manifest: Any) -> int:
    return sum("snapshot" in entry for entry in manifest["circuits"])
