package dev.qfid.support;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

public final class Median {
    private Median() {}

    /** Of an even number of values, the mean of the middle two; of none, zero. Sorts its argument. */
    public static double of(double[] values) {
        return of(values, value -> value);
    }

    /** The median of what a rising function makes of the values. It is applied to the middle two alone. */
    public static double of(double[] values, DoubleUnaryOperator rising) {
        if (values.length == 0) {
            return 0;
        }
        Arrays.sort(values);
        double low = values[(values.length - 1) / 2];
        double high = values[values.length / 2];
        return low == high ? rising.applyAsDouble(low) : (rising.applyAsDouble(low) + rising.applyAsDouble(high)) / 2;
    }
}
