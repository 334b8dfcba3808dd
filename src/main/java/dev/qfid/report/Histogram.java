package dev.qfid.report;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Counts in bins whose edges are round numbers. */
public final class Histogram {
    private final double width;
    private final double start;
    private final long[] counts;

    /** For values from {@code least} to {@code most}, in at most about {@code bins} bins. */
    public Histogram(double least, double most, int bins) {
        double rough = Math.max(most - least, 1e-6 * Math.max(1, Math.abs(most))) / bins;
        double decade = Math.pow(10, Math.floor(Math.log10(rough)));
        width = DoubleStream.of(1, 2, 2.5, 5)
                .map(step -> step * decade)
                .filter(step -> step >= rough)
                .findFirst()
                .orElse(10 * decade);
        // Values are often round numbers too, so those are the bins' middles, where rounding cannot split them.
        start = (Math.rint(least / width) - 0.5) * width;
        counts = new long[(int) ((most - start) / width) + 1];
    }

    public void add(double value) {
        counts[Math.max(0, Math.min(counts.length - 1, (int) ((value - start) / width)))]++;
    }

    public double width() {
        return width;
    }

    public List<Series.Point> bars() {
        return IntStream.range(0, counts.length)
                .filter(bin -> counts[bin] > 0)
                .mapToObj(bin -> Series.Point.bar(start + bin * width, start + (bin + 1) * width, (double) counts[bin]))
                .toList();
    }
}
