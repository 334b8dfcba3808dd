package dev.qfid.overlap.grover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.qfid.Qfid;
import dev.qfid.api.Crosscheck;
import dev.qfid.api.Depth;
import dev.qfid.api.Estimate;
import dev.qfid.api.Method;
import dev.qfid.api.Noise;
import dev.qfid.api.Powers;
import dev.qfid.circuit.Circuit;
import dev.qfid.compile.Compiler;
import dev.qfid.device.Device;
import dev.qfid.device.NativeGates;
import dev.qfid.protocol.Measured;
import dev.qfid.protocol.Sample;
import dev.qfid.protocol.Task;
import dev.qfid.qasm.QasmReader;
import dev.qfid.shadow.Snapshot;
import dev.qfid.sim.PureState;
import dev.qfid.sim.Simulator;
import dev.qfid.stabilizer.Clifford;
import dev.qfid.testing.Pipelines;
import dev.qfid.testing.RandomDevice;
import dev.qfid.testing.Randomly;
import dev.qfid.testing.States;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.random.RandomGenerator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.hipparchus.stat.regression.SimpleRegression;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GroverTest {
    @TempDir
    Path folder;

    @Property(tries = 150, seed = "1")
    void gateLevelHitRatesAreTheSquaredSine(
            @ForAll @IntRange(min = 1, max = 6) int qubits,
            @ForAll @IntRange(min = 0, max = 6) int steps,
            @ForAll NativeGates gates,
            @ForAll boolean onDevice,
            @ForAll boolean randomHits,
            @ForAll long seed) {
        RandomGenerator random = new SplittableRandom(seed);
        Circuit target = Randomly.target(qubits, seed);
        Device device = RandomDevice.of(2 * qubits + 6, gates, random);
        GroverDesign design = GroverDesign.of(constraints(qubits), List.of(2L * steps + 1));
        GroverCircuits circuits = new GroverCircuits(
                target,
                design,
                random.nextInt(3),
                onDevice ? new Compiler(device, seed) : null,
                List.of(),
                random.nextBoolean(),
                seed);
        Snapshot snapshot = new Snapshot(0, 0, Clifford.random(qubits, random).basis());
        Task task = new GroverOverlaps(Pipelines.target(target), design, () -> circuits, randomHits, seed)
                .tasks(snapshot)
                .get(0);
        Circuit circuit = task.job().circuit().get();
        if (onDevice) {
            RandomDevice.assertRunsOn(circuit, device);
        }
        double theta = Math.asin(Math.sqrt(PureState.preparedBy(target).overlap(snapshot.state())));
        assertThat(Simulator.stateVector(1)
                        .distribution(circuit)
                        .probabilityOf(((Hits) task.meaning()).hit().longValue()))
                .isCloseTo(Math.pow(Math.sin((2 * steps + 1) * theta), 2), within(1e-9));
    }

    /** Alone, each circuit would look pure. Together they agree in one pair of shots in four, once their hits are taken off. */
    @Test
    void purityComesFromShotsOfDifferentTwirls() {
        Depth plain = new Depth(1, 5, 4);
        BiFunction<Integer, List<Integer>, Measured> circuit = (hit, outcomes) -> new Measured(
                new Hits(0, 0, plain, BigInteger.valueOf(hit)),
                outcomes.stream().map(BigInteger::valueOf).toList());
        Sample sample = new GroverDesign(List.of(plain), 2)
                .sample(2, List.of(circuit.apply(1, List.of(1, 1, 1, 1)), circuit.apply(2, List.of(2, 1, 1, 1))), true)
                .orElseThrow();
        assertThat(sample.value()).isEqualTo(5 * 5 / 8.0 - 1);
        assertThat(sample.purity()).hasValue(5 / 4.0 - 1);
    }

    /** Each snapshot's expected value is set beside its exact overlap, which leaves no shot noise in the bias. */
    @ParameterizedTest
    @CsvSource({"ghz, 20000", "random, 400"})
    void atFifteenQubitsItIsNearlyUnbiasedShallowAndFarCheaperThanQae(String kind, int rounds) {
        Path file = States.write(kind, 15, folder);
        Estimate grover = States.quietly(file)
                .backend("model")
                .method(Method.GROVER)
                .bases(1000)
                .seed(1)
                .estimate();
        Estimate qae = States.quietly(file)
                .backend("model")
                .powers(Powers.TEXTBOOK)
                .bases(1000)
                .seed(1)
                .estimate();
        Circuit target = QasmReader.read(file).circuit();

        DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
        Pipelines.overlaps(target, rounds, 2, overlap -> {
            errors.accept(grover.depths().stream()
                            .mapToDouble(depth -> depth.weight() * Hits.rate(depth, overlap))
                            .sum()
                    - 32_769 * overlap);
        });
        double saving = usesAtUnitError(qae) / usesAtUnitError(grover);
        System.out.println(kind + ": " + grover.depths() + ", bias " + errors.getAverage() + ", bound "
                + grover.biasAllowance() + ", saving " + saving);
        assertThat(Math.abs(errors.getAverage())).isLessThan(grover.biasAllowance());
        assertThat(grover.biasAllowance()).isLessThanOrEqualTo(0.005);
        assertThat(grover.fidelity()).isCloseTo(1, within(3 * grover.standardError()));
        assertThat(grover.cost().deepestTargetUses()).isLessThanOrEqualTo(BigInteger.valueOf(81));
        assertThat(qae.cost().deepestTargetUses()).isEqualTo(8191);
        assertThat(saving).isGreaterThan(5);
    }

    @Test
    void itsCostGrowsAsTheRootOfTheDimension() {
        SimpleRegression fit = new SimpleRegression();
        for (int qubits = 15; qubits <= 41; qubits += 2) {
            Estimate estimate = States.quietly(States.write("ghz", qubits, folder))
                    .backend("model")
                    .method(Method.GROVER)
                    .noise(Noise.z(0.1))
                    .seed(qubits)
                    .estimate();
            assertThat(estimate.fidelity()).isCloseTo(0.9, within(3.5 * estimate.standardError()));
            fit.addData(qubits * Math.log(2), Math.log(usesAtUnitError(estimate)));
        }
        System.out.println("exponent " + fit.getSlope() + " +- " + fit.getSlopeStdErr());
        assertThat(fit.getSlope()).isCloseTo(0.5, within(0.02));
    }

    /** A perfect stabilizer state shares j generators with a random basis with a probability that is known exactly. */
    @ParameterizedTest
    @CsvSource({"4, 3, 0", "6, 3, 5", "9, 3, 7", "9, 5, 9", "15, 9, 0", "15, 27, 55", "30, 4001, 12001"})
    void theBoundHoldsForTheHeaviestTailAndIsNotFarAboveIt(int qubits, long first, long second) {
        GroverDesign design =
                GroverDesign.of(constraints(qubits), second == 0 ? List.of(first) : List.of(first, second));
        double total = 0;
        double error = 0;
        double weight = 1;
        for (int shared = 0; shared <= qubits; shared++) {
            double overlap = Math.scalb(1.0, shared - qubits);
            double value = design.depths().stream()
                    .mapToDouble(depth -> depth.weight() * Hits.rate(depth, overlap))
                    .sum();
            error += weight * (value - (Math.scalb(1.0, qubits) + 1) * overlap);
            total += weight;
            weight *= (1 - overlap) / (Math.scalb(2.0, shared) - 1);
        }
        assertThat(Math.abs(error / total) / design.bias(qubits, 1)).isBetween(0.1, 1.0);
    }

    @Test
    void fewQubitsOrANoisyDeviceGetDepthOne() {
        assertThat(GroverDesign.chosen(constraints(7), deep -> true).depths()).containsExactly(new Depth(1, 129, 129));
        Qfid job = States.quietly(States.write("ghz", 12, folder))
                .method(Method.GROVER)
                .bases(2)
                .seed(1);
        assertThat(job.backend("model").estimate().depths()).hasSize(2);
        assertThat(job.backend("statevector")
                        .device(Path.of("ibm_kingston"))
                        .noisy(true)
                        .mitigate(true)
                        .estimate()
                        .depths())
                .extracting(Depth::uses)
                .containsExactly(1L);
    }

    @Test
    void tooFewShotsToSeeAHitGiveAWideIntervalAndNotAnExactZero() {
        Estimate estimate = States.quietly(States.write("ghz", 15, folder))
                .backend("model")
                .method(Method.GROVER)
                .depths(List.of(1L))
                .repeats(1)
                .seed(1)
                .estimate();
        assertThat(estimate.fidelity()).isEqualTo(-1);
        assertThat(estimate.high()).isGreaterThan(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"statevector", "strange"})
    void everyGateBackendPassesTheCrosscheck(String backend) {
        Crosscheck check = States.quietly(States.write("random", 4, folder))
                .backend(backend)
                .method(Method.GROVER)
                .depths(List.of(3L, 9L))
                .seed(1)
                .crosscheck();
        assertThat(List.of(check.passed(), check.circuits())).isEqualTo(List.of(true, 20));
    }

    private static double usesAtUnitError(Estimate estimate) {
        return estimate.cost().targetUses().doubleValue() * estimate.standardError() * estimate.standardError();
    }

    private static GroverDesign.Constraints constraints(int qubits) {
        return new GroverDesign.Constraints(qubits, 0.004, 1, 1, Integer.MAX_VALUE);
    }
}
