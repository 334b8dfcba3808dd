package dev.qfid.compile;

/**
 * How a compiled circuit falls short of the one that was written. Everything is counted as often as it runs.
 *
 * @param twoQubitGates the entangling gates that cancel, merge or become a relabelling, before routing adds any
 * @param oneQubitGates the gates that cancel or merge with their own neighbours so that pulses go
 * @param identities the {@code id} gates, which no device is given
 * @param roundedDelays the delays whose length the device's grid changes
 */
public record CompileLosses(
        long twoQubitGates, long oneQubitGates, long identities, long roundedDelays, double largestRoundingSeconds) {
    public static final CompileLosses NONE = new CompileLosses(0, 0, 0, 0, 0);
}
