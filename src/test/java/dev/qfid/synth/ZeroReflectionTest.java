package dev.qfid.synth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.qfid.circuit.Circuit;
import dev.qfid.circuit.CriticalPath;
import dev.qfid.circuit.Sequence;
import dev.qfid.testing.Dense;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ZeroReflectionTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
    void negatesZeroAloneAndReturnsItsWorkQubits(int qubits) {
        for (int work = 0; work <= Math.min(qubits, 10 - qubits); work++) {
            Sequence reflection = reflection(qubits, work);
            for (int input = 0; input < 1 << qubits; input++) {
                assertThat(Dense.state(reflection, qubits + work, input)[0][input])
                        .isCloseTo(input == 0 ? -1 : 1, within(1e-12));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {8, 16, 32})
    void growsLinearlyWithWorkQubitsAndQuadraticallyWithout(int qubits) {
        assertThat(reflection(qubits, 1).counts().twoQubit()).isEqualTo(6L * qubits - 12);
        assertThat(reflection(qubits, 0).counts().twoQubit()).isLessThan(8L * qubits * qubits);
        int work = ZeroReflection.usefulWork(qubits);
        assertThat(reflection(qubits, work).counts().twoQubit()).isEqualTo(6L * qubits - 12);
        assertThat(CriticalPath.twoQubitDepth(new Circuit(qubits + work, 0, reflection(qubits, work))))
                .isLessThanOrEqualTo(6L * Integer.numberOfTrailingZeros(qubits));
    }

    private static Sequence reflection(int qubits, int work) {
        return Sequence.of(ZeroReflection.on(
                IntStream.range(0, qubits).toArray(),
                IntStream.range(qubits, qubits + work).toArray()));
    }
}
