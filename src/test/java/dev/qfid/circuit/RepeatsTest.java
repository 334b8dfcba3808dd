package dev.qfid.circuit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.qfid.testing.Randomly;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RepeatsTest {
    private static Sequence fold(List<Operation> operations) {
        return Sequence.of(Repeats.fold(operations, 2, RepeatsTest::fold));
    }

    private static List<Operation> unrolled(Sequence sequence) {
        List<Operation> operations = new ArrayList<>();
        sequence.unroll(operations::add);
        return operations;
    }

    @Test
    void whatIsFoldedUnrollsToTheSameOperations() {
        RandomGenerator random = new SplittableRandom(1);
        List<Operation> few =
                List.of(Gate.H.on(0), Gate.CX.on(0, 1), Gate.RZ.by(0.5, 1), Gate.RZ.by(Math.nextUp(0.5), 1));
        int saved = 0;
        for (int trial = 0; trial < 300; trial++) {
            List<Operation> operations = random.ints(random.nextInt(120), 0, 2 + trial % 3)
                    .mapToObj(few::get)
                    .toList();
            Sequence folded = fold(operations);
            assertThat(unrolled(folded)).isEqualTo(operations);
            saved += operations.size() - folded.operations().size();
        }
        assertThat(saved).isGreaterThan(5000);
    }

    @Test
    void theThueMorseWordFoolsTheHashButNotTheFolding() {
        List<Operation> word = IntStream.range(0, 4096)
                .<Operation>mapToObj(i -> Gate.H.on(Integer.bitCount(i) % 2))
                .toList();
        assertThat(unrolled(fold(word))).isEqualTo(word);
    }

    @Test
    void powersAreFoundAmongAHundredThousandGates() {
        Sequence step = Randomly.gates(6, 500, new SplittableRandom(2));
        Sequence powers = Sequence.of(new Repeat(128, step), Gate.H.on(7), new Repeat(72, step));
        List<Operation> folded = fold(unrolled(powers)).operations();
        assertThat(folded.stream().map(operation -> operation instanceof Repeat repeat ? repeat.count() : 1L))
                .containsExactly(128L, 1L, 72L);
    }

    @Test
    void measurementsStayInSight() {
        List<Operation> measurements = Collections.nCopies(20, new Measure(0, 0));
        assertThat(fold(measurements).operations()).isEqualTo(measurements);
    }
}
