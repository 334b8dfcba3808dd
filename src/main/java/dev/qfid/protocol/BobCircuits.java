package dev.qfid.protocol;

import dev.qfid.circuit.Block;
import dev.qfid.circuit.Circuit;
import dev.qfid.circuit.Fence;
import dev.qfid.circuit.Sequence;
import dev.qfid.device.Coupling;
import dev.qfid.stabilizer.Basis;
import dev.qfid.stabilizer.Clifford;
import dev.qfid.support.Draw;
import dev.qfid.synth.BasisSynthesis;
import java.util.stream.IntStream;

/** Bob's circuits: the preparation, a fence, the basis rotation V, and a measurement of every qubit. */
public record BobCircuits(Circuit prepared, long seed) {
    /** Bit j of the circuit measures Pauli j of the basis. */
    public record Entry(Circuit circuit, Basis basis, long basisTwoQubitGates) {}

    public int qubits() {
        return prepared.qubits();
    }

    /** The uniformly drawn basis of a round. Its circuit measures the same group by other generators. */
    Basis drawn(int round) {
        return Clifford.random(qubits(), Draw.BASIS.stream(seed, round)).basis();
    }

    public Entry circuit(int round) {
        int qubits = qubits();
        Sequence rotation = BasisSynthesis.rotation(
                drawn(round), Coupling.allToAll(qubits), Draw.BASIS_SYNTHESIS.stream(seed, round));
        Sequence body = Sequence.of(
                new Block("prepare", prepared.body()),
                Fence.on(IntStream.range(0, qubits).toArray()),
                new Block("basis", rotation));
        return new Entry(
                new Circuit(qubits, 0, body).measured(),
                Basis.measuredBy(rotation, qubits),
                rotation.counts().twoQubit());
    }
}
