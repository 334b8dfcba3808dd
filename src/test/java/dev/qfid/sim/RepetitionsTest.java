package dev.qfid.sim;

import static org.assertj.core.api.Assertions.assertThat;

import dev.qfid.circuit.Gate;
import dev.qfid.circuit.Measure;
import dev.qfid.circuit.Operation;
import dev.qfid.circuit.Repeat;
import dev.qfid.circuit.Sequence;
import dev.qfid.testing.Randomly;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class RepetitionsTest {
    @Property(tries = 100, seed = "1")
    void foldingKeepsEveryOperationInOrder(@ForAll long seed) {
        RandomGenerator random = new SplittableRandom(seed);
        List<Operation> parts = new ArrayList<>();
        for (int part = 0; part < 4; part++) {
            Repeat inner = new Repeat(random.nextInt(1, 30), Randomly.cliffordGates(2, random.nextInt(1, 6), random));
            parts.add(new Repeat(
                    random.nextInt(1, 8),
                    Sequence.of(inner, new Repeat(1, Randomly.gates(3, random.nextInt(40), random)))));
        }
        List<Operation> flat = unrolled(Sequence.of(parts));
        flat.set(random.nextInt(flat.size()), Gate.RZ.by(random.nextDouble(), 0));
        assertThat(unrolled(Repetitions.folded(Sequence.of(flat)))).isEqualTo(flat);
    }

    @Test
    void loopsAreFoundInsideLoopsAndAroundPartsThatRecur() {
        RandomGenerator random = new SplittableRandom(2);
        Repeat twice = new Repeat(1, Randomly.gates(5, 50, random));
        Sequence step = Sequence.of(
                twice,
                new Repeat(40, Randomly.gates(5, 7, random)),
                twice,
                new Repeat(1, Randomly.gates(5, 30, random)));
        Sequence flat = Sequence.of(unrolled(Sequence.of(Gate.H.on(0), new Repeat(25, step), Gate.H.on(1))));
        List<Operation> distinct = new ArrayList<>();
        Repetitions.folded(flat).forEachDistinct(distinct::add);
        assertThat(distinct).hasSizeLessThan(flat.operations().size() / 25);
    }

    @Test
    void measurementsStayWhereTheyAre() {
        Sequence flat =
                Sequence.of(unrolled(Sequence.of(new Repeat(200, Sequence.of(Gate.H.on(0), new Measure(0, 0))))));
        assertThat(Repetitions.folded(flat)).isSameAs(flat);
    }

    private static List<Operation> unrolled(Sequence sequence) {
        List<Operation> flat = new ArrayList<>();
        sequence.unroll(flat::add);
        return flat;
    }
}
