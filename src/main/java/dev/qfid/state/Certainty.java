package dev.qfid.state;

/** How far the files and the flags say which of Bob's qubits is which of the target's. */
public enum Certainty {
    STATED,
    GUESSED,
    /** A guess at a shadow that records nothing of its file. It decides no threshold. */
    UNKNOWN
}
