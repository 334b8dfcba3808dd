package dev.qfid.api;

import dev.qfid.support.Text;

/** The language of compiled circuits. */
public enum Format {
    /** OpenQASM 2.0, always flat. */
    QASM2,
    /** OpenQASM 3.0, with gate definitions and loops unless it is asked for flat. */
    QASM3,
    /** Amazon Braket's OpenQASM, in a verbatim box if there is a device. */
    BRAKET,
    /** IonQ's JSON in native gates. */
    IONQ;

    @Override
    public String toString() {
        return Text.label(this);
    }
}
