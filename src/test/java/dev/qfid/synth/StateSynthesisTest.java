package dev.qfid.synth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.qfid.circuit.Circuit;
import dev.qfid.circuit.Gate;
import dev.qfid.circuit.Operation;
import dev.qfid.circuit.Sequence;
import dev.qfid.sim.PureState;
import dev.qfid.stabilizer.Basis;
import dev.qfid.synth.state.DenseSynthesis;
import dev.qfid.synth.state.GraphForm;
import dev.qfid.synth.state.Ket;
import dev.qfid.synth.state.Stabilizers;
import dev.qfid.synth.state.StateSynthesis;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StateSynthesisTest {
    private final RandomGenerator random = new SplittableRandom(5);

    @Tag("full")
    @ParameterizedTest
    @CsvSource({"1,0", "2,1", "3,3", "4,7", "5,15", "6,33", "7,68", "9,450"})
    void aGenericVectorTakesFewGates(int qubits, int most) {
        assertMade(vector(qubits, index -> true), most);
    }

    @Test
    void structureSavesGates() {
        assertMade(vector(12, index -> Integer.bitCount(index) == 1), 2 * 11);
        assertMade(vector(10, index -> Integer.bitCount(index) == 2), 140);
        assertMade(vector(10, index -> (index & ~0b0100100000) == 0b0000000101), 1);
        assertMade(vector(9, index -> index == 37 || index == 300 || index == 511 || index == 2), 90);
    }

    @Test
    void onATreeItUsesOnlyTheTreesCouplings() {
        int[] parents = {0, 0, 0, 0, 1, 2, 3, 4, 4, 7};
        Ket ket = vector(10, index -> true);
        Circuit circuit = DenseSynthesis.of(ket, size -> Optional.of(parents), Long.MAX_VALUE)
                .orElseThrow();
        assertThat(fidelity(ket, circuit)).isCloseTo(1, within(1e-10));
        assertThat(circuit.body().operations().stream().map(Operation::qubits).filter(pair -> pair.length == 2))
                .allMatch(pair -> parents[Math.max(pair[0], pair[1])] == Math.min(pair[0], pair[1]));
    }

    @Test
    void everyFormOfAStabilizerStateHasItsSigns() {
        for (int qubits : new int[] {1, 2, 2, 3, 3, 3, 4, 4, 5, 6, 8, 11, 70}) {
            Stabilizers state = new Stabilizers(Basis.random(qubits, random));
            for (Circuit circuit : StateSynthesis.forStabilizers(new GraphForm(state), state)) {
                assertThat(PureState.preparedBy(circuit).overlap(state.group())).isEqualTo(1);
            }
        }
    }

    @Test
    void aStabilizerVectorIsRecognisedAndANearOneIsNot() {
        for (int trial = 0; trial < 60; trial++) {
            Basis group = Basis.random(1 + trial % 6, random);
            PureState.Vector vector = PureState.vectorOf(new GraphForm(new Stabilizers(group)).circuit());
            Ket ket = new Ket(vector.re(), vector.im());
            assertThat(StateSynthesis.stabilizers(ket).orElseThrow().group().canonical())
                    .isEqualTo(group.canonical());
            ket.re()[trial % ket.re().length] += 1e-4;
            assertThat(StateSynthesis.stabilizers(ket)).isEmpty();
        }
    }

    @Test
    void aClusterStateIsFoundBehindOneQubitGates() {
        List<Operation> gates = new ArrayList<>();
        IntStream.range(0, 25).forEach(qubit -> gates.add(Gate.H.on(qubit)));
        IntStream.range(0, 25).filter(qubit -> qubit % 5 < 4).forEach(qubit -> gates.add(Gate.CZ.on(qubit, qubit + 1)));
        IntStream.range(0, 20).forEach(qubit -> gates.add(Gate.CZ.on(qubit, qubit + 5)));
        IntStream.range(0, 200).forEach(i -> gates.add((random.nextBoolean() ? Gate.H : Gate.S).on(i % 25)));
        Stabilizers state = Stabilizers.of(new Circuit(25, 0, Sequence.of(gates)));
        assertThat(StateSynthesis.of(state).body().counts().twoQubit()).isLessThanOrEqualTo(40);
    }

    private void assertMade(Ket ket, int mostGates) {
        Circuit circuit = StateSynthesis.of(ket);
        assertThat(fidelity(ket, circuit)).isCloseTo(1, within(1e-10));
        assertThat(circuit.body().counts().twoQubit()).isLessThanOrEqualTo(mostGates);
    }

    private Ket vector(int qubits, IntPredicate support) {
        double[][] parts = new double[2][1 << qubits];
        Stream.of(parts).forEach(part -> Arrays.setAll(part, index -> support.test(index) ? random.nextGaussian() : 0));
        double norm = Math.sqrt(
                Stream.of(parts).flatMapToDouble(Arrays::stream).map(x -> x * x).sum());
        Stream.of(parts).forEach(part -> Arrays.setAll(part, index -> part[index] / norm));
        return new Ket(parts[0], parts[1]);
    }

    private static double fidelity(Ket ket, Circuit circuit) {
        PureState.Vector made = PureState.vectorOf(circuit);
        double re = 0;
        double im = 0;
        for (int i = 0; i < ket.re().length; i++) {
            re += ket.re()[i] * made.re()[i] + ket.im()[i] * made.im()[i];
            im += ket.re()[i] * made.im()[i] - ket.im()[i] * made.re()[i];
        }
        return re * re + im * im;
    }
}
