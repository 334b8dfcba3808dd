package dev.qfid.protocol;

import dev.qfid.backend.Job;
import dev.qfid.circuit.Circuit;
import dev.qfid.circuit.Gate;
import dev.qfid.circuit.Operation;
import dev.qfid.circuit.Sequence;
import dev.qfid.compile.BobLayout;
import dev.qfid.stabilizer.Basis;
import dev.qfid.stabilizer.Pauli;
import dev.qfid.support.Bits;
import dev.qfid.support.Draw;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * Bob's circuits: the preparation, a fence, the basis rotation V, and a measurement of every qubit.
 *
 * @param calibrated whether calibration circuits go between them
 */
public record BobCircuits(Circuit prepared, BobLayout layout, boolean calibrated, long seed) {
    // A calibration varies less than a snapshot does, and this share of them costs least at equal error.
    static final int ROUNDS_PER_CALIBRATION = 2;

    /** For no device. */
    public BobCircuits(Circuit prepared, long seed) {
        this(prepared, new BobLayout(prepared), false, seed);
    }

    public int qubits() {
        return prepared.qubits();
    }

    /** The uniformly drawn basis of a round. Its circuit measures the same group by other generators. */
    Basis drawn(int round) {
        return Basis.random(qubits(), Draw.BASIS.stream(seed, round));
    }

    public BobLayout.Entry circuit(int round) {
        return circuit(round, drawn(round));
    }

    BobLayout.Entry circuit(int round, Basis group) {
        return layout.measuring(group, flips(round), Draw.BASIS_SYNTHESIS.stream(seed, round));
    }

    /** Calibration assumes that 0 and 1 are misread alike, which random flips before the readout make true. */
    BigInteger flips(int round) {
        return calibrated ? Bits.random(qubits(), Draw.READOUT_FLIPS.stream(seed, round)) : BigInteger.ZERO;
    }

    long circuits(int rounds) {
        return rounds + (calibrated ? (rounds + ROUNDS_PER_CALIBRATION - 1L) / ROUNDS_PER_CALIBRATION : 0);
    }

    boolean calibrates(int round) {
        return calibrated && round % ROUNDS_PER_CALIBRATION == 0;
    }

    /** An entry's measurement, on a random product eigenstate of a Pauli in its basis. */
    Task calibration(int round, BobLayout.Entry entry, Pauli letters, int shots) {
        RandomGenerator random = Draw.CALIBRATION.stream(seed, round);
        BigInteger mask = entry.basis().maskOf(letters);
        Pauli pauli = entry.basis().product(mask);
        boolean odd = pauli.isNegative();
        List<Operation> eigenstate = new ArrayList<>();
        for (int qubit = 0; qubit < qubits(); qubit++) {
            int letter = pauli.letter(qubit);
            if (random.nextBoolean()) {
                eigenstate.add(Gate.X.on(qubit));
                odd ^= letter != Pauli.I;
            }
            eigenstate.addAll(letter == Pauli.X || letter == Pauli.Y ? List.of(Gate.H.on(qubit)) : List.of());
            eigenstate.addAll(letter == Pauli.Y ? List.of(Gate.S.on(qubit)) : List.of());
        }
        BigInteger faultless = odd ? BigInteger.ONE.shiftLeft(mask.getLowestSetBit()) : BigInteger.ZERO;
        Job job = new Job(() -> layout.onProductState(entry, Sequence.of(eigenstate)), unused -> () -> faultless);
        return new Task(
                new Role.Calibration(round, mask, odd ? -1 : 1),
                shots,
                job,
                Draw.CALIBRATION_SHOTS.stream(seed, round));
    }
}
