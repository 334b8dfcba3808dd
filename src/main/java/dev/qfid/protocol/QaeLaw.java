package dev.qfid.protocol;

import dev.qfid.support.Median;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;

/** The closed form of QAE's outcome y, for any whole number M of iterations and a dither u in [0, 1). */
public record QaeLaw(BigInteger iterations, double dither) {
    /** Pr(y) = ½·D((y − u)/M − θ/π) + ½·D((y − u)/M + θ/π), where the overlap is sin²θ. */
    public double chance(long outcome, double overlap) {
        double centre = centre(overlap);
        return (kernel((double) outcome - dither - centre) + kernel((double) outcome - dither + centre)) / 2;
    }

    /** Exact, tails included, in time that does not grow with M: D is sinc² on the integers, wrapped modulo M. */
    public BigInteger sample(double overlap, RandomGenerator random) {
        double peak = dither + (random.nextBoolean() ? centre(overlap) : -centre(overlap));
        double below = Math.floor(peak);
        double outcome = below + offset(peak - below, random);
        return (Math.abs(outcome) < 0x1p62
                        ? BigInteger.valueOf((long) outcome)
                        : new BigDecimal(outcome).toBigInteger())
                .mod(iterations);
    }

    /** The overlap that an outcome stands for. */
    public double reading(BigInteger outcome) {
        // Outcomes near M are taken as negative, which keeps small overlaps precise however large M is.
        BigInteger signed = outcome.shiftLeft(1).compareTo(iterations) > 0 ? outcome.subtract(iterations) : outcome;
        double sine = Math.sin(Math.PI * (signed.doubleValue() - dither) / iterations.doubleValue());
        return sine * sine;
    }

    /** The median reading. Of an even number it is the mean of the middle two. */
    public double medianReading(List<BigInteger> outcomes) {
        double[] readings = new double[outcomes.size()];
        Arrays.setAll(readings, i -> reading(outcomes.get(i)));
        return Median.of(readings);
    }

    private double centre(double overlap) {
        return iterations.doubleValue() * Math.asin(Math.sqrt(overlap)) / Math.PI;
    }

    private double kernel(double distance) {
        double size = iterations.doubleValue();
        double x = Math.PI * Math.IEEEremainder(distance, size);
        double amplitude = Math.abs(x) < 1e-9 ? 1 : Math.sin(x) / (size * Math.sin(x / size));
        return amplitude * amplitude;
    }

    /** Draws a whole number k with chance sinc²(k − fraction). */
    private static double offset(double fraction, RandomGenerator random) {
        if (fraction < 1e-9 || fraction > 1 - 1e-9) {
            return Math.rint(fraction);
        }
        double scale = Math.sin(Math.PI * fraction) / Math.PI;
        double atZero = scale / fraction;
        double atOne = scale / (1 - fraction);
        double draw = random.nextDouble();
        if (draw < atZero * atZero + atOne * atOne) {
            return draw < atZero * atZero ? 0 : 1;
        }
        while (true) {
            // Proposes j with chance 1/(j(j + 1)), which is never less than half of 1/j².
            double j = Math.floor(1 / (1 - random.nextDouble()));
            double k = random.nextBoolean() ? j + 1 : -j;
            if (2 * (k - fraction) * (k - fraction) * random.nextDouble() < j * (j + 1)) {
                return k;
            }
        }
    }
}
