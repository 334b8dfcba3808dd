package dev.qfid.api;

import dev.qfid.support.Text;

/** How Alice finds the overlap of each snapshot with the target. */
public enum Method {
    /** Quantum amplitude estimation. */
    QAE,
    /** Classical arithmetic, which is exponential in the number of qubits unless the target is a Clifford circuit. */
    EXACT;

    @Override
    public String toString() {
        return Text.label(this);
    }
}
