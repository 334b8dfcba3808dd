package dev.qfid.stabilizer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.qfid.support.Draw;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.hipparchus.stat.inference.ChiSquareTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CliffordTest {
    @ParameterizedTest
    @CsvSource({"1, 24, 24000", "2, 11520, 500000"})
    void everyCliffordIsEquallyLikely(int qubits, int elements, int samples) {
        assertUniform(random -> Clifford.random(qubits, random), elements, samples);
    }

    @ParameterizedTest
    @CsvSource({"1, 3", "2, 15", "3, 135", "4, 2295"})
    void everyBasisIsEquallyLikely(int qubits, int bases) {
        assertUniform(
                random -> Clifford.random(qubits, random).basis().canonical().labels().stream()
                        .map(label -> label.substring(1))
                        .toList(),
                bases,
                200 * bases);
    }

    @Test
    void oneTwoQubitCliffordInTwentyIsASwapBetweenLocalGates() {
        // These are the elements that need three CX: both images of qubit 0 lie on qubit 1 alone.
        RandomGenerator random = new SplittableRandom(3);
        long swaps = Stream.generate(() -> Clifford.random(2, random).images())
                .limit(200_000)
                .filter(images ->
                        images.get(0).letter(0) == Pauli.I && images.get(2).letter(0) == Pauli.I)
                .count();
        assertThat(swaps / 200_000.0).isCloseTo(0.05, within(0.002));
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 63, 64, 65, 130})
    void imagesKeepTheCommutationOfXAndZ(int qubits) {
        List<Pauli> images =
                Clifford.random(qubits, new SplittableRandom(qubits)).images();
        for (int i = 0; i < 2 * qubits; i++) {
            for (int j = 0; j < i; j++) {
                assertThat(images.get(i).commutesWith(images.get(j))).isEqualTo(i != j + qubits);
            }
        }
    }

    private static void assertUniform(Function<RandomGenerator, Object> draw, int elements, int samples) {
        Map<Object, Long> counts = new HashMap<>();
        for (int i = 0; i < samples; i++) {
            counts.merge(draw.apply(Draw.BASIS.stream(11, i)), 1L, Long::sum);
        }
        assertThat(counts).hasSize(elements);
        double[] expected = new double[elements];
        Arrays.fill(expected, (double) samples / elements);
        long[] observed = counts.values().stream().mapToLong(Long::longValue).toArray();
        assertThat(new ChiSquareTest().chiSquareTest(expected, observed)).isBetween(0.001, 0.999);
    }
}
