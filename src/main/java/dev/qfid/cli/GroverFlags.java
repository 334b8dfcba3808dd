package dev.qfid.cli;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The shape of the Grover method's circuits. */
final class GroverFlags {
    @Option(
            names = "--depths",
            split = ",",
            paramLabel = "L",
            description = "For grover: odd numbers of uses of the target. Default: chosen.")
    List<Long> depths = new ArrayList<>();
}
