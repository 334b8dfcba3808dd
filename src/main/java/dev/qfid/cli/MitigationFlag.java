package dev.qfid.cli;

import picocli.CommandLine.Option;

/** Whether circuits are calibrated. */
final class MitigationFlag {
    @Option(names = "--mitigate", description = "Calibrate the measurements, so that their errors can be divided out.")
    boolean on;
}
