package dev.qfid.device;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** Which pairs of qubits can share a two-qubit gate. Undirected and immutable. */
public final class Coupling {
    private final int qubits;
    // Null if every pair is coupled.
    private final int @Nullable [][] neighbours;

    private Coupling(int qubits, int @Nullable [][] neighbours) {
        this.qubits = qubits;
        this.neighbours = neighbours;
    }

    public static Coupling allToAll(int qubits) {
        return new Coupling(qubits, null);
    }

    public static Coupling line(int qubits) {
        return of(qubits, (a, b) -> Math.abs(a - b) == 1);
    }

    /** Asks {@code coupled} once for each pair, lower qubit first. */
    public static Coupling of(int qubits, BiPredicate<Integer, Integer> coupled) {
        BitSet[] sets = new BitSet[qubits];
        Arrays.setAll(sets, qubit -> new BitSet());
        boolean complete = true;
        for (int b = 0; b < qubits; b++) {
            for (int a = 0; a < b; a++) {
                boolean edge = coupled.test(a, b);
                sets[a].set(b, edge);
                sets[b].set(a, edge);
                complete &= edge;
            }
        }
        return complete
                ? allToAll(qubits)
                : new Coupling(
                        qubits,
                        Arrays.stream(sets).map(set -> set.stream().toArray()).toArray(int[][]::new));
    }

    public int qubits() {
        return qubits;
    }

    public boolean isComplete() {
        return neighbours == null;
    }

    public int degree(int qubit) {
        return neighbours == null ? qubits - 1 : neighbours[qubit].length;
    }

    /** Neighbours are numbered in ascending order, from zero to the degree. */
    public int neighbour(int qubit, int index) {
        if (neighbours == null) {
            return index < qubit ? index : index + 1;
        }
        return neighbours[qubit][index];
    }

    public boolean couples(int a, int b) {
        return neighbours == null ? a != b : Arrays.binarySearch(neighbours[a], b) >= 0;
    }

    public Coupling without(int a, int b) {
        return of(qubits, (low, high) -> couples(low, high) && !(low == Math.min(a, b) && high == Math.max(a, b)));
    }

    public boolean isConnected() {
        return spreadFrom(0, everywhere(), new int[qubits]).length == qubits;
    }

    /** The couplings on a shortest path between each two qubits, which must be connected. */
    public int[][] distances() {
        int[][] distances = new int[qubits][qubits];
        int[] parents = new int[qubits];
        boolean[] all = everywhere();
        for (int root = 0; root < qubits; root++) {
            for (int qubit : spreadFrom(root, all, parents)) {
                distances[root][qubit] = qubit == root ? 0 : distances[root][parents[qubit]] + 1;
            }
        }
        return distances;
    }

    private boolean[] everywhere() {
        boolean[] all = new boolean[qubits];
        Arrays.fill(all, true);
        return all;
    }

    /** The qubits that can be reached from {@code root} through {@code allowed} ones, nearest first. */
    public int[] spreadFrom(int root, boolean[] allowed, int[] parents) {
        int[] order = new int[qubits];
        Arrays.fill(parents, -1);
        parents[root] = root;
        order[0] = root;
        int found = 1;
        for (int next = 0; next < found && found < qubits; next++) {
            for (int i = 0; i < degree(order[next]); i++) {
                int neighbour = neighbour(order[next], i);
                if (allowed[neighbour] && parents[neighbour] < 0) {
                    parents[neighbour] = order[next];
                    order[found++] = neighbour;
                }
            }
        }
        return Arrays.copyOf(order, found);
    }
}
