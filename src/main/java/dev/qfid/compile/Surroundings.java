package dev.qfid.compile;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/** The qubits that Alice needs beside her state: some that may serve as work qubits, and a connected phase register. */
final class Surroundings {
    final int[] work;
    /** The port first. */
    final int[] phase;

    private Surroundings(int[] work, int[] phase) {
        this.work = work;
        this.phase = phase;
    }

    /**
     * Takes up to {@code mostWork} neighbours of the state, as long as room for the phase register is left. Its port is
     * coupled to the state, or if {@code throughWork} perhaps only to a work qubit.
     */
    static Optional<Surroundings> of(Chip chip, int[] state, int phaseQubits, int mostWork, boolean throughWork) {
        Optional<Surroundings> found = withWork(chip, state, new int[0], phaseQubits, throughWork);
        for (int candidate : rim(chip, state, chip.outside(state))) {
            if (found.isEmpty() || found.get().work.length == mostWork) {
                break;
            }
            Optional<Surroundings> wider =
                    withWork(chip, state, AliceLayout.joined(found.get().work, candidate), phaseQubits, throughWork);
            found = wider.isPresent() ? wider : found;
        }
        return found;
    }

    private static Optional<Surroundings> withWork(
            Chip chip, int[] state, int[] work, int phaseQubits, boolean throughWork) {
        if (phaseQubits == 0) {
            return Optional.of(new Surroundings(work, new int[0]));
        }
        int[] core = AliceLayout.joined(state, work);
        boolean[] free = chip.outside(core);
        for (int[] beside : throughWork ? List.of(state, work) : List.of(state)) {
            for (int port : rim(chip, beside, free)) {
                int[] room = chip.around(port, free);
                if (room.length >= phaseQubits) {
                    return Optional.of(new Surroundings(work, Arrays.copyOf(room, phaseQubits)));
                }
            }
        }
        return Optional.empty();
    }

    /** The free neighbours of a set, those with the most and the best couplings to it first. */
    private static List<Integer> rim(Chip chip, int[] set, boolean[] free) {
        SortedMap<Integer, Double> contact = new TreeMap<>();
        for (int member : set) {
            for (int neighbour : chip.neighbours(member)) {
                if (free[neighbour]) {
                    contact.merge(neighbour, 1 / chip.cost(member, neighbour), Double::sum);
                }
            }
        }
        return contact.entrySet().stream()
                .sorted(Map.Entry.<Integer, Double>comparingByValue().reversed())
                .map(Map.Entry::getKey)
                .toList();
    }
}
