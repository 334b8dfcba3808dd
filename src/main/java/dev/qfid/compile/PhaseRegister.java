package dev.qfid.compile;

import dev.qfid.circuit.Gate;
import dev.qfid.circuit.Measure;
import dev.qfid.circuit.Operation;
import dev.qfid.circuit.Sequence;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Where QAE's phase qubits are. On a sparse device each in turn is swapped into one *port* beside the reflection, so
 * that one controlled reflection serves them all.
 *
 * @param turns indexed by l, for the qubit of weight 2^l; they run from the last to the first
 * @param readout the inverse Fourier transform and the measurements
 */
public record PhaseRegister(List<Turn> turns, Sequence readout) {
    /** {@code approach} brings a fresh qubit to {@code waiting}, next to the last one, and {@code entry} on to {@code control}. */
    public record Turn(List<Operation> approach, int waiting, List<Operation> entry, int control) {}

    /** Fully coupled qubits stay where they are. */
    static PhaseRegister inPlace(int[] qubits) {
        return new PhaseRegister(
                Arrays.stream(qubits)
                        .mapToObj(qubit -> new Turn(List.of(), qubit, List.of(), qubit))
                        .toList(),
                inverseFourier(qubits.length).onQubits(l -> qubits[l]));
    }

    /** The port is the patch's first qubit. */
    static PhaseRegister through(Patch patch, RandomGenerator random) {
        int size = patch.size();
        int[] place = Placement.identity(size);
        int[] ofWeight = new int[size];
        BitSet used = new BitSet();
        Turn[] turns = new Turn[size];
        for (int l = size - 1; l >= 0; l--) {
            int fresh = IntStream.range(0, size)
                    .filter(qubit -> !used.get(qubit))
                    .boxed()
                    .min(Comparator.comparingInt(qubit -> patch.distances[place[qubit]][0]))
                    .orElseThrow();
            used.set(fresh);
            ofWeight[l] = fresh;
            List<Operation> approach = new ArrayList<>();
            while (patch.distances[place[fresh]][0] > 1) {
                Routing.swap(place[fresh], patch.stepTowards(place[fresh], 0), patch, place, approach);
            }
            int waiting = patch.labels[place[fresh]];
            List<Operation> entry = new ArrayList<>();
            if (place[fresh] != 0) {
                Routing.swap(place[fresh], 0, patch, place, entry);
            }
            turns[l] = new Turn(approach, waiting, entry, patch.labels[0]);
        }
        return new PhaseRegister(
                List.of(turns),
                Routing.route(
                        Flattening.apply(inverseFourier(size)),
                        patch,
                        Arrays.stream(ofWeight).map(qubit -> place[qubit]).toArray(),
                        false,
                        random));
    }

    /** With no swaps: the qubit of the largest power holds the lowest bit, and is measured into it. */
    private static Sequence inverseFourier(int size) {
        List<Operation> body = new ArrayList<>();
        for (int l = size - 1; l >= 0; l--) {
            for (int known = size - 1; known > l; known--) {
                body.add(Gate.CP.by(-Math.scalb(Math.PI, l - known), known, l));
            }
            body.add(Gate.H.on(l));
        }
        for (int bit = 0; bit < size; bit++) {
            body.add(new Measure(size - 1 - bit, bit));
        }
        return Sequence.of(body);
    }
}
