package dev.qfid.protocol;

import dev.qfid.circuit.Circuit;
import dev.qfid.compile.BobLayout;
import dev.qfid.stabilizer.Basis;
import dev.qfid.stabilizer.Clifford;
import dev.qfid.support.Draw;

/** Bob's circuits: the preparation, a fence, the basis rotation V, and a measurement of every qubit. */
public record BobCircuits(Circuit prepared, BobLayout layout, long seed) {
    /** For no device. */
    public BobCircuits(Circuit prepared, long seed) {
        this(prepared, new BobLayout(prepared), seed);
    }

    public int qubits() {
        return prepared.qubits();
    }

    /** The uniformly drawn basis of a round. Its circuit measures the same group by other generators. */
    Basis drawn(int round) {
        return Clifford.random(qubits(), Draw.BASIS.stream(seed, round)).basis();
    }

    public BobLayout.Entry circuit(int round) {
        return layout.measuring(drawn(round), Draw.BASIS_SYNTHESIS.stream(seed, round));
    }
}
