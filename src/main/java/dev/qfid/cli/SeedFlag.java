package dev.qfid.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

final class SeedFlag {
    @Option(
            names = "--seed",
            order = 90,
            paramLabel = "S",
            description = "Repeat a run exactly. Default: drawn, and printed.")
    @Nullable
    Long value;
}
