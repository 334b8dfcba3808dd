package dev.qfid.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The question that an estimate is to answer. */
final class ThresholdFlags {
    @Option(
            names = "--threshold",
            paramLabel = "T",
            description = "Say whether the fidelity is above T, below it, or undecided.")
    @Nullable
    Double threshold;

    @Option(
            names = "--delta",
            paramLabel = "D",
            description = "The share of runs that may be wrong about T, or miss epsilon. Default: 0.05.")
    @Nullable
    Double delta;

    @Option(names = "-P", paramLabel = "P", description = "Groups for the median of means. Default: 1, the plain mean.")
    @Nullable
    Integer groups;
}
