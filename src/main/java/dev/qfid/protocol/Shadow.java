package dev.qfid.protocol;

import dev.qfid.support.Workers;
import java.util.function.Consumer;
import java.util.function.Function;

/** Bob's rounds, made or read as they are needed. */
public interface Shadow {
    /** Beyond this, 2^n leaves the range of a double. */
    int MOST_QUBITS = 1000;

    int qubits();

    int rounds();

    /** The shots of all rounds. */
    long copies();

    Provenance provenance();

    /** Whether some rounds come with a calibration. */
    boolean isCalibrated();

    /** Applies {@code work} to each round on the workers, and gives the results to {@code sink} in order. */
    <R> void map(Workers workers, Function<Round, R> work, Consumer<R> sink);
}
