package dev.qfid.report;

/** An end or a step that is not a number is left to the chart. A {@code logBase} of zero is a linear scale. */
public record Axis(String label, int logBase, double least, double most, double step) {
    /** An axis with no label is not drawn. */
    public static Axis linear(String label) {
        return log(label, 0);
    }

    public static Axis log(String label, int base) {
        return new Axis(label, base, Double.NaN, Double.NaN, Double.NaN);
    }

    public Axis over(double from, double to) {
        return new Axis(label, logBase, from, to, step);
    }

    public Axis inSteps(double size) {
        return new Axis(label, logBase, least, most, size);
    }
}
