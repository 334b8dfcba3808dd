package dev.qfid.synth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.qfid.circuit.Operation;
import dev.qfid.circuit.Sequence;
import dev.qfid.device.Coupling;
import dev.qfid.stabilizer.Basis;
import dev.qfid.stabilizer.Clifford;
import dev.qfid.stabilizer.Pauli;
import dev.qfid.testing.Dense;
import dev.qfid.testing.Randomly;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BasisSynthesisTest {
    @Property(tries = 300, seed = "1")
    void measuresTheGroupOnCoupledPairsOnly(
            @ForAll @IntRange(min = 1, max = 40) int qubits, @ForAll long seed, @ForAll boolean complete) {
        RandomGenerator random = new SplittableRandom(seed);
        check(complete ? Coupling.allToAll(qubits) : Randomly.coupling(qubits, random), random);
    }

    @Test
    void worksAcrossWordBoundaries() {
        check(Coupling.allToAll(130), new SplittableRandom(1));
        check(Randomly.coupling(156, new SplittableRandom(2)), new SplittableRandom(3));
    }

    @Property(tries = 100, seed = "2")
    void preparesTheSignedState(@ForAll @IntRange(min = 1, max = 6) int qubits, @ForAll long seed) {
        RandomGenerator random = new SplittableRandom(seed);
        Sequence original = Randomly.cliffordGates(qubits, 60, random);
        Basis state = Basis.measuredBy(original.inverse(), qubits);
        Sequence found = BasisSynthesis.preparation(state, Coupling.line(qubits), random);
        assertThat(Dense.fidelity(original, found, qubits)).isCloseTo(1, within(1e-12));
    }

    @ParameterizedTest
    @CsvSource({"9, true, 11", "9, false, 20.5", "16, true, 31", "16, false, 69"})
    void staysWithinItsGateBudget(int qubits, boolean complete, double budget) {
        Coupling coupling = complete ? Coupling.allToAll(qubits) : Coupling.line(qubits);
        RandomGenerator random = new SplittableRandom(4);
        double mean = IntStream.range(0, 300)
                .mapToLong(i -> BasisSynthesis.rotation(
                                Clifford.random(qubits, random).basis(), coupling, random)
                        .counts()
                        .twoQubit())
                .average()
                .orElseThrow();
        assertThat(mean).isLessThanOrEqualTo(budget);
    }

    private static void check(Coupling coupling, RandomGenerator random) {
        Basis basis = Clifford.random(coupling.qubits(), random).basis();
        Sequence rotation = BasisSynthesis.rotation(basis, coupling, random);
        for (Pauli measured : Basis.measuredBy(rotation, coupling.qubits()).paulis()) {
            assertThat(basis.flippedBy(measured)).isZero();
        }
        assertThat(rotation.operations())
                .map(Operation::qubits)
                .allMatch(pair -> pair.length == 1 || coupling.couples(pair[0], pair[1]));
    }
}
