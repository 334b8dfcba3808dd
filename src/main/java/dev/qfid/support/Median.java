package dev.qfid.support;

import java.util.Arrays;

public final class Median {
    private Median() {}

    /** Of an even number of values, the mean of the middle two; of none, zero. Sorts its argument. */
    public static double of(double[] values) {
        Arrays.sort(values);
        return values.length == 0 ? 0 : (values[(values.length - 1) / 2] + values[values.length / 2]) / 2;
    }
}
