package dev.qfid.cli;

import dev.qfid.Qfid;
import dev.qfid.api.Powers;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The shape of Alice's circuits. */
final class QaeFlags {
    @Option(
            names = "-M",
            paramLabel = "M",
            description = "QAE iterations. Default: the least power of two from 20 sqrt(2^n) up.")
    @Nullable
    BigInteger iterations;

    @Option(
            names = "--no-dither",
            description = "Leave out the random phase that keeps QAE's rounding from biasing the mean.")
    boolean noDither;

    @Option(
            names = "--powers",
            paramLabel = "FORM",
            description = "two-way (the default), or textbook at twice the gates.")
    @Nullable
    Powers powers;

    @Option(
            names = "--work-qubits",
            paramLabel = "W",
            description =
                    "The most clean qubits that reflections may use. Default: 1, or 4 when compiling for a sparse device.")
    @Nullable
    Integer workQubits;

    @Option(
            names = "--one-phase-qubit",
            description = "Measure, reset and reuse one phase qubit. Needs feed-forward, and --format qasm3.")
    boolean onePhaseQubit;

    void configure(Qfid job) {
        job.dither(!noDither).onePhaseQubit(onePhaseQubit);
        JobCommand.ifGiven(iterations, job::iterations);
        JobCommand.ifGiven(powers, job::powers);
        JobCommand.ifGiven(workQubits, job::workQubits);
    }
}
