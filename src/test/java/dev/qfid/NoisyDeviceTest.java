package dev.qfid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.qfid.api.Estimate;
import dev.qfid.api.Method;
import dev.qfid.api.Noise;
import dev.qfid.api.Verdict;
import dev.qfid.testing.States;
import java.nio.file.Path;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class NoisyDeviceTest {
    @TempDir
    Path folder;

    /** A stabilizer target needs many bases, as its shots in one basis all give the same value. */
    @ParameterizedTest
    @CsvSource({
        "ibm_kingston, ghz, 5", "ibm_kingston, ghz, 9", "ibm_kingston, random, 5", "ibm_kingston, random, 9",
        "iqm_garnet, ghz, 5", "iqm_garnet, ghz, 9", "iqm_garnet, random, 5", "iqm_garnet, random, 9"
    })
    void mitigationFindsTheFidelityAtTheFence(String device, String kind, int qubits) {
        Estimate estimate = noisy(kind, qubits, device)
                .method(Method.EXACT)
                .mitigate(true)
                .bases(kind.equals("ghz") ? 50_000 : 12_000)
                .shots(kind.equals("ghz") ? 4 : 16)
                .estimate();
        double truth = estimate.trueFidelity().orElseThrow();
        System.out.printf(
                "%s %s %d: true %.4f, raw %.4f, mitigated %.4f +- %.4f%n",
                device,
                kind,
                qubits,
                truth,
                estimate.rawFidelity().orElseThrow(),
                estimate.fidelity(),
                estimate.standardError());
        assertThat(estimate.fidelity()).isCloseTo(truth, within(0.02));
        assertThat(estimate.rawFidelity().orElseThrow()).isLessThan(truth - 0.02);
    }

    @ParameterizedTest
    @ValueSource(strings = {"ghz", "random"})
    void groverWorksWithBothPartiesOnKingston(String kind) {
        Estimate estimate = noisy(kind, 5, "ibm_kingston")
                .method(Method.GROVER)
                .mitigate(true)
                .bases(20_000)
                .estimate();
        System.out.printf(
                "both %s: true %.4f, raw %.4f, mitigated %.4f +- %.4f%n",
                kind,
                estimate.trueFidelity().orElseThrow(),
                estimate.rawFidelity().orElseThrow(),
                estimate.fidelity(),
                estimate.standardError());
        assertThat(estimate.fidelity()).isCloseTo(estimate.trueFidelity().orElseThrow(), within(0.05));
        assertThat(estimate.warnings()).isEmpty();
    }

    @Test
    void anUnmitigatedRunIsWarnedOfAndItsIntervalStillReachesTheTruth() {
        Estimate estimate = noisy("random", 5, "iqm_garnet")
                .method(Method.EXACT)
                .bases(300)
                .shots(100)
                .threshold(0.01)
                .estimate();
        double truth = estimate.trueFidelity().orElseThrow();
        assertThat(truth)
                .isGreaterThan(estimate.fidelity() + 4 * estimate.standardError())
                .isLessThan(estimate.high());
        assertThat(estimate.warnings()).singleElement().asString().contains("% low", "--mitigate");
        assertThat(noisy("random", 5, "iqm_garnet")
                        .method(Method.EXACT)
                        .bases(300)
                        .shots(100)
                        .threshold(truth - 0.01)
                        .estimate()
                        .verdict()
                        .orElseThrow()
                        .outcome())
                .isEqualTo(Verdict.Outcome.UNDECIDED);
    }

    @Test
    void theGuardRefusesQaeAndPredictsWhatForcingItGives() {
        Qfid job = noisy("random", 3, "ibm_kingston").bases(60).threshold(0.5);
        Throwable refusal = Assertions.catchThrowable(job::estimate);
        assertThat(refusal)
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContainingAll("--method grover", "fewer qubits", "local Alice", "--force");
        double predicted = Double.parseDouble(refusal.getMessage().replaceAll("(?s).*by about ([\\d.]+),.*", "$1"));
        Estimate forced = job.ignoreGuard(true).estimate();
        assertThat((forced.fidelity() - forced.trueFidelity().orElseThrow()) / predicted)
                .isBetween(0.6, 1.6);
        assertThat(forced.physical()).isFalse();
        assertThat(forced.verdict().orElseThrow().outcome()).isEqualTo(Verdict.Outcome.UNDECIDED);
    }

    @ParameterizedTest
    @CsvSource({"ghz, 20, 1000, 20", "random, 5, 6000, 1"})
    void thePauliMethodIsMitigatedToo(String kind, int qubits, int rounds, int shots) {
        Estimate estimate = noisy(kind, qubits, "ibm_kingston")
                .method(Method.PAULI)
                .mitigate(true)
                .bases(rounds)
                .shots(shots)
                .estimate();
        System.out.printf(
                "pauli %s: true %.4f, raw %.4f, mitigated %.4f +- %.4f%n",
                kind,
                estimate.trueFidelity().orElseThrow(),
                estimate.rawFidelity().orElseThrow(),
                estimate.fidelity(),
                estimate.standardError());
        assertThat(estimate.trueFidelity().orElseThrow()).isBetween(estimate.low(), estimate.high());
        assertThat(estimate.fidelity()).isGreaterThan(estimate.rawFidelity().orElseThrow() + 0.02);
    }

    @Test
    void aHundredQubitsNeedNoStateVectorAndACalibrationThatIsLostInNoiseIsNotUsed() {
        Qfid faultless = States.quietly(States.write("ghz", 100, folder))
                .method(Method.PAULI)
                .noise(Noise.depolarizing(0.3))
                .seed(1)
                .bases(300);
        assertThat(0.7)
                .isBetween(faultless.estimate().low(), faultless.estimate().high());
        Estimate estimate = noisy("ghz", 100, "ibm_kingston")
                .method(Method.PAULI)
                .mitigate(true)
                .bases(60)
                .estimate();
        assertThat(estimate.trueFidelity().orElseThrow()).isBetween(0.001, 0.1);
        assertThat(estimate.warnings()).anyMatch(warning -> warning.contains("not mitigated"));
        assertThat(estimate.high()).isGreaterThan(estimate.trueFidelity().orElseThrow());
    }

    @Test
    void aCalibratedShadowFileGivesWhatOneRunGives() {
        Path file = folder.resolve("shadow.jsonl");
        Qfid bob = noisy("random", 3, "iqm_garnet")
                .method(Method.EXACT)
                .mitigate(true)
                .bases(200)
                .shots(3);
        bob.writeShadow(file);
        Qfid alice =
                States.quietly(States.write("random", 3, folder)).shadow(file).method(Method.EXACT);
        assertThat(alice.estimate().fidelity())
                .isEqualTo(bob.estimate().rawFidelity().orElseThrow());
        assertThat(alice.estimate().warnings()).singleElement().asString().contains("--mitigate");
        assertThat(alice.mitigate(true).estimate().high())
                .isEqualTo(bob.estimate().high());
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void threadsNeverChangeAnEstimate(Method method) {
        Qfid job = States.quietly(States.write("ghz", 12, folder))
                .backend("model")
                .method(method)
                .mitigate(true)
                .noise(Noise.twirl(0.3))
                .bases(method == Method.PAULI ? 20_000 : 600)
                .seed(1);
        assertThat(job.threads(8).estimate()).isEqualTo(job.threads(1).estimate());
    }

    private Qfid noisy(String kind, int qubits, String device) {
        return States.quietly(States.write(kind, qubits, folder))
                .device(Path.of(device))
                .noisy(true)
                .seed(1);
    }
}
