package dev.qfid.overlap;

import dev.qfid.export.Manifest;
import dev.qfid.protocol.Design;
import dev.qfid.protocol.Meaning;
import dev.qfid.protocol.Measured;
import dev.qfid.protocol.Sample;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;

/** The design of an estimator that has circuits. It reads their outcomes, and needs no target for that. */
public interface CircuitDesign extends Design {
    int circuitsPerSnapshot();

    /** Runs of the target's circuit or its inverse, for one snapshot. */
    BigInteger usesPerSnapshot();

    /** The inverse of {@link Meaning#fields}. */
    Meaning meaning(Manifest.Entry entry, int round);

    /** From the results of one round's circuits. Empty if what came back is too little for any of Bob's shots. */
    Optional<Sample> sample(int qubits, List<Measured> results, boolean withPurity);

    /** How far a device would move an estimate near 1, given each of a snapshot's circuits' probability of no error. */
    double shift(int qubits, double[] errorFree);

    /** Whether {@link #shift} takes longer than compiling does, so that for a folder it is left until results come. */
    default boolean defersShift() {
        return false;
    }
}
