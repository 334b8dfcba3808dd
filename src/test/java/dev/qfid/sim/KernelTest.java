package dev.qfid.sim;

import static org.assertj.core.api.Assertions.assertThat;

import dev.qfid.circuit.Matrix;
import dev.qfid.testing.Dense;
import dev.qfid.testing.Randomly;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class KernelTest {
    @Property(tries = 300, seed = "1")
    void bothKernelsMatchThePlainProduct(
            @ForAll @IntRange(min = 1, max = 5) int width,
            @ForAll @IntRange(min = 0, max = 12) int gates,
            @ForAll long seed) {
        RandomGenerator random = new SplittableRandom(seed);
        Matrix matrix = Dense.unitary(Randomly.gates(width, gates, random), width);
        int[] bits = Randomly.qubits(width, 11, random);
        double[][] start = {
            random.doubles(1 << 11).toArray(), random.doubles(1 << 11).toArray()
        };
        double[][] expected = start.clone();
        Dense.apply(matrix, bits, expected);
        for (Kernel.Factory factory : List.of(ScalarKernel.FACTORY, Kernel.fastest())) {
            double[] re = start[0].clone();
            double[] im = start[1].clone();
            for (int part : new int[] {2, 0, 3, 1}) {
                factory.create(matrix, bits, 9).apply(re, im, 1 << 11, part, 4);
            }
            assertThat(Dense.distance(expected, re, im)).isLessThan(1e-12);
        }
    }
}
