package dev.qfid.synth;

/**
 * A CZ in other axes: the sign −1 where both letters read −1. Searching over these leaves the one-qubit gates, which
 * cost next to nothing, until the circuit is written out.
 */
record PauliControlled(int first, int firstLetter, int second, int secondLetter) {}
