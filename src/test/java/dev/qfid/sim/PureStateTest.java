package dev.qfid.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.qfid.circuit.Block;
import dev.qfid.circuit.Circuit;
import dev.qfid.circuit.Sequence;
import dev.qfid.stabilizer.Basis;
import dev.qfid.testing.Randomly;
import java.math.BigInteger;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The closed form, beside running the basis's circuit gate by gate. */
class PureStateTest {
    private static final int SHOTS = 4000;

    @ParameterizedTest
    @CsvSource({"1, false", "2, false", "3, false", "5, false", "3, true", "5, true"})
    void overlapsExpectationsAndShotsFollowTheCircuitsLaw(int qubits, boolean clifford) {
        RandomGenerator random = new SplittableRandom(qubits);
        Circuit target = clifford
                ? new Circuit(qubits, 0, Randomly.cliffordGates(qubits, 60, random))
                : Randomly.target(qubits, 7);
        PureState state = PureState.preparedBy(target);
        for (int gates = 0; gates < 60; gates += 6) {
            Sequence rotation = Randomly.cliffordGates(qubits, gates, random);
            Basis basis = Basis.measuredBy(rotation, qubits);
            Law law = Simulator.stateVector(1)
                    .law(target.with(Sequence.of(new Block("a", target.body()), new Block("v", rotation)))
                            .measured());
            long[] counts = new long[1 << qubits];
            for (int shot = 0; shot < SHOTS; shot++) {
                counts[state.measure(basis, random).intValueExact()]++;
            }
            double firstBit = 0;
            for (int outcome = 0; outcome < counts.length; outcome++) {
                double chance = law.chanceOf(outcome);
                assertThat(state.overlap(basis.stateOf(BigInteger.valueOf(outcome))))
                        .isCloseTo(chance, within(1e-12));
                // Five standard deviations, and a few counts for the rarest outcomes.
                double slack = chance < 1e-12 ? 1e-6 : 3 + 5 * Math.sqrt(SHOTS * chance);
                assertThat((double) counts[outcome]).isCloseTo(SHOTS * chance, within(slack));
                firstBit += outcome % 2 == 0 ? chance : -chance;
            }
            assertThat(state.expectation(basis.paulis().get(0))).isCloseTo(firstBit, within(1e-12));
        }
    }
}
