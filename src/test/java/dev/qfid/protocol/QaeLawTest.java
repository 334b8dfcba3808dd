package dev.qfid.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.stat.inference.ChiSquareTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QaeLawTest {
    @ParameterizedTest
    @CsvSource({"2, 0.3, 0", "7, 0.9, 0.6", "16, 0.01, 0", "50, 0, 0.5", "64, 1, 0.25", "500, 0.002, 0.9"})
    void samplesFollowTheLawTailsIncluded(int iterations, double overlap, double dither) {
        QaeLaw law = new QaeLaw(BigInteger.valueOf(iterations), dither);
        RandomGenerator random = new SplittableRandom(iterations);
        long[] counts = new long[iterations];
        for (int shot = 0; shot < 2_000_000; shot++) {
            counts[law.sample(overlap, random).intValueExact()]++;
        }
        double[] expected = IntStream.range(0, iterations)
                .mapToDouble(y -> law.chance(y, overlap))
                .toArray();
        assertThat(Arrays.stream(expected).sum()).isCloseTo(1, within(1e-12));
        assertThat(new ChiSquareTest().chiSquareTest(expected, counts)).isGreaterThan(0.001);
    }

    @Test
    void tinyOverlapsSurviveAHugeM() {
        QaeLaw law = new QaeLaw(BigInteger.TWO.pow(310), 0.3);
        RandomGenerator random = new SplittableRandom(1);
        assertThat(law.medianReading(Stream.generate(() -> law.sample(0x1p-600, random))
                                .limit(11)
                                .toList())
                        / 0x1p-600)
                .isCloseTo(1, within(0.01));
    }

    @ParameterizedTest
    @CsvSource({"1, 32", "2, 64", "5, 128", "9, 512", "10, 1024"})
    void mDefaultsToThePowerOfTwoFromTwentyRootD(int qubits, long iterations) {
        assertThat(QaeSettings.defaultIterations(qubits)).isEqualTo(iterations);
    }
}
