package dev.qfid.overlap.qae;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.qfid.api.Powers;
import dev.qfid.backend.Backend;
import dev.qfid.circuit.Block;
import dev.qfid.circuit.Circuit;
import dev.qfid.circuit.Conjugated;
import dev.qfid.circuit.Gate;
import dev.qfid.circuit.Operation;
import dev.qfid.circuit.Repeat;
import dev.qfid.circuit.Sequence;
import dev.qfid.overlap.OverlapCircuits;
import dev.qfid.shadow.BasisSetting;
import dev.qfid.shadow.Snapshot;
import dev.qfid.sim.Distribution;
import dev.qfid.sim.Simulator;
import dev.qfid.stabilizer.Basis;
import dev.qfid.stabilizer.Clifford;
import dev.qfid.synth.Lowering;
import dev.qfid.testing.Dense;
import dev.qfid.testing.Pipelines;
import dev.qfid.testing.Randomly;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class QaeCircuitsTest {
    static QaeSettings settings(long iterations, boolean dither, Powers powers, int workQubits) {
        return new QaeSettings(BigInteger.valueOf(iterations), 10, dither, powers, workQubits, false);
    }

    @ParameterizedTest
    @CsvSource({
        "statevector, TWO_WAY, 6, 1e-9",
        "statevector, TEXTBOOK, 6, 1e-9",
        "strange, TWO_WAY, 4, 1e-3",
        "strange, TEXTBOOK, 4, 1e-3"
    })
    void gatesGiveTheClosedForm(String backend, Powers powers, int mostBits, double tolerance) {
        RandomGenerator random = new SplittableRandom(1);
        for (int qubits = 1; qubits <= 5; qubits++) {
            for (int m = 1; m <= mostBits; m++) {
                Sequence stabilizer = Randomly.cliffordGates(qubits, 50, random);
                Snapshot snapshot = new Snapshot(m, 0, Basis.measuredBy(stabilizer.inverse(), qubits));
                Circuit generic = Randomly.target(qubits, random.nextLong());
                // The snapshot's own state, and one orthogonal to it, each behind gates that are no Clifford gates.
                Operation disguise = new Conjugated(generic.body(), Sequence.of());
                Circuit same = generic.with(Sequence.of(disguise, Gate.RZ.by(0.4, 0), new Block("s", stabilizer)));
                Circuit orthogonal = generic.with(
                        Sequence.of(disguise, Gate.X.on(qubits - 1), Gate.T.on(0), new Block("s", stabilizer)));
                Map<Circuit, Double> overlaps =
                        Map.of(generic, Dense.fidelity(generic.body(), stabilizer, qubits), same, 1.0, orthogonal, 0.0);
                for (Circuit target : List.of(generic, same, orthogonal)) {
                    QaeSettings settings = settings(1L << m, random.nextBoolean(), powers, random.nextInt(3));
                    QaeDistribution closedForm = settings.distributionOf(snapshot, 7);
                    Distribution expected = new Distribution(LongStream.range(0, 1L << m)
                            .boxed()
                            .collect(Collectors.toMap(
                                    BigInteger::valueOf, y -> closedForm.probability(y, overlaps.get(target)))));
                    Distribution found = Backend.named(backend, 1)
                            .distribution(new QaeCircuits(target, settings, 7).circuit(snapshot));
                    assertThat(found.totalVariation(expected))
                            .as("n = %d, %s", qubits, settings)
                            .isLessThan(tolerance);
                }
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"0.75, 8, 1, 7, 0.146447", "0.875, 16, 1, 15, 0.038060"})
    void theSignAndTheBitOrderAreRight(double halfTurns, int iterations, int low, int high, double overlap) {
        for (Powers powers : Powers.values()) {
            Distribution distribution =
                    distributionAgainstZero(halfTurns * Math.PI, settings(iterations, false, powers, 1));
            assertThat(distribution.probabilityOf(low)).isCloseTo(0.5, within(1e-12));
            assertThat(distribution.probabilityOf(high)).isCloseTo(0.5, within(1e-12));
        }
        assertThat(new QaeDistribution(BigInteger.valueOf(iterations), 0).reading(BigInteger.valueOf(high)))
                .isCloseTo(overlap, within(1e-6));
    }

    @Test
    void theMedianIsNotPulledTowardsAHalfAsTheMeanIs() {
        Distribution distribution = distributionAgainstZero(2.941258, settings(16, false, Powers.TWO_WAY, 1));
        QaeDistribution closedForm = new QaeDistribution(BigInteger.valueOf(16), 0);
        assertThat(IntStream.range(0, 16)
                        .mapToDouble(y -> distribution.probabilityOf(y) * closedForm.reading(BigInteger.valueOf(y)))
                        .sum())
                .isCloseTo(0.072, within(1e-3));
        OverlapCircuits probes = new QaeOverlaps(
                Pipelines.target(tilted(2.941258)), settings(16, true, Powers.TWO_WAY, 1), null, List.of(), 1);
        Backend backend = Backend.named("statevector", 1);
        Basis zero = Basis.measuredBy(Sequence.of(), 1);
        assertThat(IntStream.range(0, 1000)
                        .mapToDouble(i -> (probes.design()
                                                .sample(
                                                        1,
                                                        probes.trial(new BasisSetting(i, zero, 0)
                                                                        .giving(
                                                                                List.of(BigInteger.ZERO),
                                                                                Optional.empty()))
                                                                .run(backend)
                                                                .results(),
                                                        false)
                                                .orElseThrow()
                                                .value()
                                        + 1)
                                / 3)
                        .average()
                        .orElseThrow())
                .isBetween(0.005, 0.02);
    }

    @ParameterizedTest
    @EnumSource(Powers.class)
    void theReportedCostIsWhatTheCircuitHolds(Powers powers) {
        for (long iterations : new long[] {2, 4, 64, 1L << 40}) {
            QaeSettings settings = settings(iterations, true, powers, 1);
            Circuit circuit = new QaeCircuits(Randomly.target(4, 2), settings, 1)
                    .circuit(new Snapshot(
                            0, 0, Clifford.random(4, new SplittableRandom(3)).basis()));
            assertThat(targetUses(circuit.body()))
                    .isEqualTo(settings.targetUses().longValueExact());
        }
    }

    @Test
    void nineQubitGhzStaysWithinItsGateBudget() {
        QaeCircuits circuits = new QaeCircuits(Pipelines.ghz(9), settings(512, true, Powers.TWO_WAY, 1), 1);
        RandomGenerator random = new SplittableRandom(4);
        assertThat(IntStream.range(0, 200)
                        .mapToLong(i -> Lowering.lower(circuits.circuit(new Snapshot(
                                                i, 0, Clifford.random(9, random).basis()))
                                        .body())
                                .counts()
                                .twoQubit())
                        .max()
                        .orElseThrow())
                .isLessThanOrEqualTo(32_000);
    }

    private static Circuit tilted(double angle) {
        return new Circuit(1, 0, Sequence.of(Gate.RY.by(angle, 0)));
    }

    private static Distribution distributionAgainstZero(double angle, QaeSettings settings) {
        return Simulator.stateVector(1)
                .distribution(new QaeCircuits(tilted(angle), settings, 1)
                        .circuit(new Snapshot(0, 0, Basis.measuredBy(Sequence.of(), 1))));
    }

    private static long targetUses(Sequence sequence) {
        long uses = 0;
        for (Operation operation : sequence.operations()) {
            if (operation instanceof Block block && block.name().startsWith(QaeCircuits.TARGET)) {
                uses++;
            } else {
                uses += (operation instanceof Repeat repeat ? repeat.count() : 1)
                        * operation.parts().stream()
                                .mapToLong(QaeCircuitsTest::targetUses)
                                .sum();
            }
        }
        return uses;
    }
}
