package dev.qfid.synth;

import dev.qfid.circuit.Gate;
import dev.qfid.circuit.Operation;
import dev.qfid.circuit.Sequence;
import dev.qfid.device.Coupling;
import dev.qfid.stabilizer.Basis;
import dev.qfid.stabilizer.Pauli;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * Circuits for stabilizer bases and states, from H, S† and CZ on coupled pairs, with no swaps. Only the group is
 * matched, not its generators, which is what makes them several times shorter than a whole Clifford operator. The
 * time is polynomial in the number of qubits.
 */
public final class BasisSynthesis {
    private static final int WIDEST_FOR_BEAM = 24;
    private static final int QUICK_BEAM = 3;
    private static final int THOROUGH_BEAM = 24;
    private static final int BRANCHES = 3;

    private BasisSynthesis() {}

    /** A circuit V that maps the group of {@code basis} to Z-type operators. */
    public static Sequence rotation(Basis basis, Coupling coupling, RandomGenerator random) {
        return rotation(basis, coupling, QUICK_BEAM, random);
    }

    private static Sequence rotation(Basis basis, Coupling coupling, int width, RandomGenerator random) {
        int qubits = basis.qubits();
        int branches = qubits <= WIDEST_FOR_BEAM ? BRANCHES : 1;
        List<BasisSearch> beam = List.of(new BasisSearch(basis, coupling, random));
        for (int step = 0; step < qubits; step++) {
            List<BasisSearch> next = new ArrayList<>();
            for (BasisSearch search : beam) {
                // The last three qubits leave nothing to choose.
                for (int choice = 0; choice < (qubits - step > 3 ? branches : 1); choice++) {
                    next.add(new BasisSearch(search, choice));
                }
            }
            next.sort(Comparator.comparingInt(BasisSearch::outlook));
            beam = next.subList(0, Math.min(width, next.size()));
        }
        int[] letters = new int[qubits];
        List<PauliControlled> gates = beam.get(0).gates(letters);
        Axes axes = new Axes(qubits);
        for (PauliControlled gate : gates) {
            axes.turnToZ(gate.first(), gate.firstLetter());
            axes.turnToZ(gate.second(), gate.secondLetter());
            axes.written.add(Gate.CZ.on(gate.first(), gate.second()));
        }
        for (int qubit = 0; qubit < qubits; qubit++) {
            axes.turnToZ(qubit, letters[qubit]);
        }
        return Sequence.of(axes.written);
    }

    /** A circuit B that takes all zeros to the state stabilized by {@code state}, up to a global phase. */
    public static Sequence preparation(Basis state, Coupling coupling, RandomGenerator random) {
        // Alice runs B hundreds of times in a circuit, which pays for a wider search.
        Sequence rotation = rotation(state, coupling, THOROUGH_BEAM, random);
        List<Pauli> bits = state.after(rotation).canonical().paulis();
        List<Operation> operations = new ArrayList<>();
        for (int qubit = 0; qubit < bits.size(); qubit++) {
            if (bits.get(qubit).isNegative()) {
                operations.add(Gate.X.on(qubit));
            }
        }
        operations.addAll(rotation.inverse().operations());
        return Sequence.of(operations);
    }

    /** Which of each qubit's original letters the gates written so far have turned to X and to Z. */
    private static final class Axes {
        private final List<Operation> written = new ArrayList<>();
        private final int[] atX;
        private final int[] atZ;

        Axes(int qubits) {
            atX = new int[qubits];
            atZ = new int[qubits];
            Arrays.fill(atX, Pauli.X);
            Arrays.fill(atZ, Pauli.Z);
        }

        void turnToZ(int qubit, int letter) {
            if (letter == atZ[qubit]) {
                return;
            }
            if (letter != atX[qubit]) {
                written.add(Gate.SDG.on(qubit));
            }
            written.add(Gate.H.on(qubit));
            atX[qubit] = atZ[qubit];
            atZ[qubit] = letter;
        }
    }
}
