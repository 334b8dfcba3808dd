package dev.qfid.circuit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.qfid.testing.Dense;
import dev.qfid.testing.Randomly;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SequenceTest {
    @ParameterizedTest
    @EnumSource(Gate.class)
    void everyGateIsUndoneByItsInverse(Gate gate) {
        GateOp placed = Randomly.placed(gate, 3, new SplittableRandom(1));
        assertThat(Dense.unitary(Sequence.of(placed, placed.inverse()), 3).distance(Matrix.identity(3)))
                .isLessThan(1e-14);
    }

    @Property(tries = 50, seed = "1")
    void countsAndDepthsOfBlocksEqualThoseOfTheUnrolledCircuit(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 40) int repeats) {
        RandomGenerator random = new SplittableRandom(seed);
        Sequence inner = Sequence.of(
                new Conjugated(Randomly.gates(5, 3, random), Randomly.gates(5, 2, random)),
                new Repeat(7, Randomly.gates(5, 2, random)));
        Circuit nested = new Circuit(
                        5, 0, Sequence.of(new Block("b", Randomly.gates(5, 5, random)), new Repeat(repeats, inner)))
                .measured();
        List<Operation> operations = new ArrayList<>();
        nested.body().unroll(operations::add);
        Circuit flat = nested.with(Sequence.of(operations));
        assertThat(nested.body().counts()).isEqualTo(flat.body().counts());
        assertThat(CriticalPath.depth(nested)).isEqualTo(CriticalPath.depth(flat));
        assertThat(CriticalPath.twoQubitDepth(nested)).isEqualTo(CriticalPath.twoQubitDepth(flat));
    }

    @Test
    void gatesThatNoMeasurementSeesAreTrimmed() {
        Sequence body = Sequence.of(
                Gate.H.on(2), Conjugated.of(Gate.H.on(1), Gate.CX.on(1, 0)), Gate.CX.on(1, 2), new Measure(0, 0));
        assertThat(LightCone.trim(new Circuit(3, 1, body)).body().operations())
                .containsExactly(Gate.H.on(1), Gate.CX.on(1, 0), new Measure(0, 0));
    }
}
