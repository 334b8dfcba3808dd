package dev.qfid;

import static org.assertj.core.api.Assertions.assertThat;

import dev.qfid.api.Estimate;
import dev.qfid.api.Method;
import dev.qfid.api.Noise;
import dev.qfid.api.Verdict;
import dev.qfid.support.Workers;
import dev.qfid.testing.States;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Shares of 1,000 seeded runs on the closed form. Each prints its figure for the manual. */
class CoverageTest {
    private static final int RUNS = 1000;

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "QAE, ghz, 1, 1",
        "QAE, random, 1, 1",
        "QAE, ghz, 100, 1",
        "QAE, random, 100, 1",
        "QAE, ghz, 1, 5",
        "GROVER, ghz, 1, 1",
        "GROVER, random, 1, 1",
        "GROVER, ghz, 100, 1",
        "GROVER, random, 100, 1",
        "EXACT, ghz, 1, 1",
        "EXACT, ghz, 100, 1",
        "EXACT, random, 1, 1",
        "EXACT, random, 100, 1",
        "PAULI, ghz, 1, 1",
        "PAULI, ghz, 100, 1",
        "PAULI, random, 1, 1",
        "PAULI, random, 100, 1"
    })
    void theIntervalCoversTheTruthNineteenTimesInTwenty(Method method, String kind, int shots, int groups) {
        Path target = States.write(kind, shots == 1 && kind.equals("ghz") ? 5 : 3, folder);
        int covered = count(seed -> {
            Estimate estimate = job(target, kind, method, seed)
                    .shots(shots)
                    .bases(shots == 1 ? 400 : 60)
                    .groups(groups)
                    .estimate();
            double truth = estimate.trueFidelity().orElseThrow();
            return estimate.low() <= truth && truth <= estimate.high();
        });
        System.out.println("covered " + covered + ": " + method + " " + kind + ", " + shots + " shots, P = " + groups);
        assertThat(covered).isBetween(930, 970);
    }

    @ParameterizedTest
    @CsvSource({"QAE, ghz", "GROVER, ghz", "EXACT, ghz", "PAULI, ghz", "PAULI, random"})
    void aPracticalPlanSeldomMissesEpsilon(Method method, String kind) {
        Path target = States.write(kind, 5, folder);
        int missed = count(seed -> {
            Estimate estimate =
                    job(target, kind, method, seed).epsilon(0.15).delta(0.1).estimate();
            return Math.abs(estimate.fidelity() - estimate.trueFidelity().orElseThrow()) > 0.15;
        });
        System.out.println("missed " + missed + ": " + method + " " + kind);
        assertThat(missed).isLessThanOrEqualTo(RUNS / 10);
    }

    @Test
    void aStateOnTheThresholdIsSeldomCertified() {
        Path target = States.write("ghz", 5, folder);
        int certified = count(seed -> job(target, "ghz", Method.EXACT, seed)
                        .bases(200)
                        .threshold(0.9)
                        .estimate()
                        .verdict()
                        .orElseThrow()
                        .outcome()
                == Verdict.Outcome.ABOVE);
        assertThat(certified).isBetween(1, RUNS / 40);
    }

    @Test
    void theMitigatedIntervalCoversTheNoisyState() {
        Path target = States.write("random", 3, folder);
        int covered = count(seed -> {
            Estimate estimate = States.quietly(target)
                    .threads(1)
                    .seed(seed)
                    .device(Path.of("iqm_garnet"))
                    .layout(List.of(1, 2, 5))
                    .noisy(true)
                    .mitigate(true)
                    .method(Method.GROVER)
                    .bases(80)
                    .shots(2)
                    .estimate();
            double truth = estimate.trueFidelity().orElseThrow();
            return estimate.low() <= truth && truth <= estimate.high();
        });
        System.out.println("covered " + covered + ": mitigated");
        assertThat(covered).isBetween(930, 970);
    }

    private static Qfid job(Path target, String kind, Method method, int seed) {
        Noise noise = kind.equals("ghz") ? Noise.z(0.1) : Noise.twirl(0.5);
        return States.quietly(target)
                .backend("model")
                .noise(noise)
                .method(method)
                .seed(seed)
                .threads(1);
    }

    private static int count(Function<Integer, Boolean> run) {
        List<Boolean> results = new ArrayList<>();
        Workers.allCores().map(RUNS, run, results::add);
        return Collections.frequency(results, true);
    }
}
