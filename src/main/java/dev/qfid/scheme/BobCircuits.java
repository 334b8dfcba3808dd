package dev.qfid.scheme;

import dev.qfid.backend.Job;
import dev.qfid.circuit.Gate;
import dev.qfid.circuit.Operation;
import dev.qfid.circuit.Sequence;
import dev.qfid.compile.BobLayout;
import dev.qfid.protocol.Eigenstate;
import dev.qfid.protocol.Ensemble;
import dev.qfid.protocol.Task;
import dev.qfid.stabilizer.Pauli;
import dev.qfid.state.Preparation;
import dev.qfid.support.Bits;
import dev.qfid.support.Draw;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;

/**
 * Bob's circuits: the preparation, a fence, the basis rotation V, and a measurement of every qubit.
 *
 * @param twirled whether all that follows the fence is twirled
 * @param calibrated whether calibration circuits go between them
 */
public record BobCircuits(Preparation prepared, BobLayout layout, boolean twirled, boolean calibrated, long seed) {
    // A calibration varies less than a snapshot does, and this share of them costs least at equal error.
    public static final int ROUNDS_PER_CALIBRATION = 2;

    public int qubits() {
        return prepared.qubits();
    }

    public RandomGenerator stream(Draw purpose, int round) {
        return purpose.stream(seed, round);
    }

    public Optional<RandomGenerator> twirl(int round) {
        return twirled ? Optional.of(stream(Draw.TWIRL, round)) : Optional.empty();
    }

    public long circuits(long rounds) {
        return rounds + (calibrated ? (rounds + ROUNDS_PER_CALIBRATION - 1) / ROUNDS_PER_CALIBRATION : 0);
    }

    public boolean calibrates(int round) {
        return calibrated && round % ROUNDS_PER_CALIBRATION == 0;
    }

    /** An entry's measurement, on a random product eigenstate of a Pauli in its basis. Each block has a right parity. */
    public Task calibration(int round, BobLayout.Entry entry, Pauli letters, int shots, Ensemble ensemble) {
        BigInteger flipped = Bits.random(qubits(), stream(Draw.CALIBRATION, round));
        BigInteger mask = entry.basis().maskOf(letters);
        int[] blockOfBit = ensemble.hasBlocks() ? ensemble.blockOfBit(entry.basis()) : new int[qubits()];
        BigInteger ideal = BigInteger.ZERO;
        for (int block = 0; block < Math.max(1, ensemble.blocks().size()); block++) {
            int own = block;
            BigInteger part = Bits.of(qubits(), bit -> blockOfBit[bit] == own).and(mask);
            ideal = isOdd(entry.basis().product(part), flipped) ? ideal.setBit(part.getLowestSetBit()) : ideal;
        }
        List<Integer> blocks =
                ensemble.hasBlocks() ? Arrays.stream(blockOfBit).boxed().toList() : List.of();
        int sign = ideal.bitCount() % 2 == 1 ? -1 : 1;
        return task(
                new Eigenstate(round, mask, sign, letters.support(), List.of(), blocks, ideal),
                entry,
                letters,
                flipped,
                shots);
    }

    /** The same for an entry that measures each qubit on its own, so that every bit has a right value. */
    public Task calibrationOfEach(int round, BobLayout.Entry entry, Pauli letters, int shots) {
        BigInteger flipped = Bits.random(qubits(), stream(Draw.CALIBRATION, round));
        BigInteger mask = entry.basis().maskOf(letters);
        List<Pauli> measured = entry.basis().paulis();
        List<Integer> qubitOfBit =
                measured.stream().map(single -> single.support().indexOf('1')).toList();
        BigInteger ideal =
                Bits.of(qubits(), bit -> measured.get(bit).isNegative() ^ flipped.testBit(qubitOfBit.get(bit)));
        int sign = isOdd(entry.basis().product(mask), flipped) ? -1 : 1;
        return task(
                new Eigenstate(round, mask, sign, letters.support(), qubitOfBit, List.of(), ideal),
                entry,
                letters,
                flipped,
                shots);
    }

    /** Whether the Pauli is −1 on the product of its letters' eigenstates, each −1 where it is {@code flipped}. */
    private boolean isOdd(Pauli signed, BigInteger flipped) {
        BigInteger support = Bits.of(qubits(), qubit -> signed.letter(qubit) != Pauli.I);
        return signed.isNegative() ^ (support.and(flipped).bitCount() % 2 == 1);
    }

    private Task task(Eigenstate meaning, BobLayout.Entry entry, Pauli letters, BigInteger flipped, int shots) {
        List<Operation> eigenstate = new ArrayList<>();
        for (int qubit = 0; qubit < qubits(); qubit++) {
            int letter = letters.letter(qubit);
            eigenstate.addAll(flipped.testBit(qubit) ? List.of(Gate.X.on(qubit)) : List.of());
            eigenstate.addAll(letter == Pauli.X || letter == Pauli.Y ? List.of(Gate.H.on(qubit)) : List.of());
            eigenstate.addAll(letter == Pauli.Y ? List.of(Gate.S.on(qubit)) : List.of());
        }
        return new Task(
                meaning,
                shots,
                new Job(() -> layout.onProductState(entry, Sequence.of(eigenstate)), unused -> meaning::ideal),
                stream(Draw.CALIBRATION_SHOTS, meaning.round()));
    }
}
