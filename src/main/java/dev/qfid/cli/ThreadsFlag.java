package dev.qfid.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

final class ThreadsFlag {
    @Option(
            names = "--threads",
            order = 90,
            paramLabel = "T",
            description = "Changes the time, never the result. Default: all cores.")
    @Nullable
    Integer count;
}
