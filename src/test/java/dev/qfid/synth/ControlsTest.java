package dev.qfid.synth;

import static org.assertj.core.api.Assertions.assertThat;

import dev.qfid.circuit.Gate;
import dev.qfid.circuit.GateOp;
import dev.qfid.circuit.Matrix;
import dev.qfid.circuit.Sequence;
import dev.qfid.testing.Dense;
import dev.qfid.testing.Randomly;
import java.util.Arrays;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ControlsTest {
    @ParameterizedTest
    @EnumSource(Gate.class)
    void loweringAndControllingAreExactPhaseIncluded(Gate gate) {
        RandomGenerator random = new SplittableRandom(5);
        for (int controls = 0; controls <= 3; controls++) {
            int qubits = controls + gate.qubits();
            int[] order = Randomly.qubits(qubits, qubits, random);
            GateOp plain = new GateOp(
                    gate, random.doubles(gate.angles(), -7, 7).toArray(), Arrays.copyOfRange(order, controls, qubits));
            Matrix expected = plain.matrix();
            for (int i = 0; i < controls; i++) {
                expected = expected.controlled();
            }
            Sequence lowered = Lowering.lower(Controls.over(Sequence.of(plain), Arrays.copyOf(order, controls)));
            assertThat(Dense.unitary(lowered, qubits)
                            .distance(Matrix.identity(qubits).then(expected, order)))
                    .isLessThan(1e-12);
            lowered.unroll(operation -> assertThat(operation.qubits().length == 1
                            || Set.of(Gate.CX, Gate.CZ).contains(((GateOp) operation).gate()))
                    .isTrue());
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {7, 8})
    void manyControlsAreRightOnEveryInput(int controls) {
        Matrix gate = Gate.U3.matrix(0.3, 1.1, -2.5).timesPhase(0.7);
        Matrix expected = gate;
        for (int i = 0; i < controls; i++) {
            expected = expected.controlled();
        }
        Sequence built = Sequence.of(
                MultiControlled.gate(gate, IntStream.range(0, controls).toArray(), controls));
        assertThat(Dense.unitary(built, controls + 1).distance(expected)).isLessThan(1e-11);
    }

    @ParameterizedTest
    @CsvSource({"CY, 1", "CH, 1", "CP, 2", "CRY, 2", "CU3, 2", "RYY, 2", "SWAP, 3", "CCX, 6", "CSWAP, 8"})
    void loweringCostsWhatItShould(Gate gate, int cost) {
        assertThat(Lowering.lower(Sequence.of(Randomly.placed(gate, 3, new SplittableRandom(6))))
                        .counts()
                        .twoQubit())
                .isEqualTo(cost);
    }
}
