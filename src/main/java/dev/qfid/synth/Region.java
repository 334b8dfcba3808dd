package dev.qfid.synth;

import dev.qfid.device.Coupling;
import dev.qfid.stabilizer.Pauli;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/** The qubits that a basis search has not finished with, which always stay connected. */
final class Region {
    private final Coupling coupling;
    private final boolean[] active;
    private final int size;
    // Removing one of these would cut the rest in two.
    private final boolean[] cut;
    // Each qubit's neighbours as a mask, or nothing if there are more than 64 qubits.
    private final long[] neighbourMasks;

    /** All the qubits. */
    static Region whole(Coupling coupling) {
        boolean[] all = new boolean[coupling.qubits()];
        Arrays.fill(all, true);
        long[] masks = new long[all.length <= Long.SIZE && !coupling.isComplete() ? all.length : 0];
        for (int qubit = 0; qubit < masks.length; qubit++) {
            for (int i = 0; i < coupling.degree(qubit); i++) {
                masks[qubit] |= 1L << coupling.neighbour(qubit, i);
            }
        }
        return new Region(coupling, all, all.length, masks);
    }

    private Region(Coupling coupling, boolean[] active, int size, long[] neighbourMasks) {
        this.neighbourMasks = neighbourMasks;
        this.coupling = coupling;
        this.active = active;
        this.size = size;
        cut = new boolean[active.length];
        if (!coupling.isComplete() && size > 2) {
            int root = 0;
            while (!active[root]) {
                root++;
            }
            markCuts(root, 1, new int[active.length]);
        }
    }

    int size() {
        return size;
    }

    Region without(int qubit) {
        boolean[] left = active.clone();
        left[qubit] = false;
        return new Region(coupling, left, size - 1, neighbourMasks);
    }

    /** All the qubits, by distance from a random one on the rim. */
    int[] randomOrder(RandomGenerator random) {
        int[] order = new int[size];
        for (int qubit = 0, found = 0; found < size; qubit++) {
            if (active[qubit]) {
                int at = random.nextInt(found + 1);
                order[found++] = order[at];
                order[at] = qubit;
            }
        }
        if (coupling.isComplete()) {
            return order;
        }
        return coupling.spreadFrom(removable(order), active, new int[active.length]);
    }

    /** Of the given qubits that can go without cutting the region, the first with the fewest neighbours left. */
    int removable(int[] qubits) {
        int best = -1;
        int fewest = Integer.MAX_VALUE;
        for (int qubit : qubits) {
            int neighbours = 0;
            for (int i = 0; i < coupling.degree(qubit); i++) {
                neighbours += active[coupling.neighbour(qubit, i)] ? 1 : 0;
            }
            if (!cut[qubit] && neighbours < fewest) {
                best = qubit;
                fewest = neighbours;
            }
        }
        return best;
    }

    /**
     * Marks a small connected set that holds the element's support and a removable qubit, by attaching the nearest
     * missing qubit each time. Returns its size, or any number above {@code most} once that is certain.
     */
    int connect(long[] element, int weight, int most, boolean[] inTree) {
        if (neighbourMasks.length > 0 && !joinsWithin(element[0] | element[1], most - weight)) {
            return most + 1;
        }
        int[] queue = new int[size];
        int[] from = new int[active.length];
        Arrays.fill(inTree, false);
        while (GroupRows.letter(element, queue[0]) == Pauli.I) {
            queue[0]++;
        }
        inTree[queue[0]] = true;
        int nodes = 1;
        int missing = weight - 1;
        boolean canRemove = !cut[queue[0]];
        while ((missing > 0 || !canRemove) && nodes + missing <= most) {
            int reached = nearest(element, missing > 0, nodes, queue, from);
            missing -= missing > 0 ? 1 : 0;
            for (int qubit = reached; !inTree[qubit]; qubit = from[qubit]) {
                inTree[qubit] = true;
                queue[nodes++] = qubit;
                canRemove |= !cut[qubit];
            }
        }
        return nodes + missing + (canRemove || missing > 0 ? 0 : 1);
    }

    /**
     * A quick test that most candidates fail. It spreads from one qubit, freely through the support and a layer at a
     * time outside it; a tree needs a qubit from each such layer.
     */
    private boolean joinsWithin(long support, int spareQubits) {
        long reached = Long.lowestOneBit(support);
        long rim = 0;
        int layers = 0;
        for (long fresh = reached; layers <= spareQubits && (support & ~reached) != 0; reached |= fresh) {
            for (; fresh != 0; fresh &= fresh - 1) {
                rim |= neighbourMasks[Long.numberOfTrailingZeros(fresh)];
            }
            fresh = rim & support & ~reached;
            if (fresh == 0) {
                fresh = rim & ~reached;
                layers++;
            }
        }
        return layers <= spareQubits;
    }

    /** Searches outwards from the tree, which fills the front of the queue. */
    private int nearest(long[] element, boolean inSupport, int nodes, int[] queue, int[] from) {
        Arrays.fill(from, -1);
        for (int i = 0; i < nodes; i++) {
            from[queue[i]] = queue[i];
        }
        for (int next = 0, found = nodes; next < found; next++) {
            for (int i = 0; i < coupling.degree(queue[next]); i++) {
                int qubit = coupling.neighbour(queue[next], i);
                if (active[qubit] && from[qubit] < 0) {
                    from[qubit] = queue[next];
                    if (inSupport ? GroupRows.letter(element, qubit) != Pauli.I : !cut[qubit]) {
                        return qubit;
                    }
                    queue[found++] = qubit;
                }
            }
        }
        throw new IllegalArgumentException("the qubits of a basis must be connected");
    }

    /** Returns the least depth that the subtree below {@code qubit} has an edge to. */
    private int markCuts(int qubit, int depth, int[] depths) {
        depths[qubit] = depth;
        int highest = depth;
        int subtreesCutOff = 0;
        for (int i = 0; i < coupling.degree(qubit); i++) {
            int next = coupling.neighbour(qubit, i);
            if (active[next] && depths[next] == 0) {
                int reach = markCuts(next, depth + 1, depths);
                subtreesCutOff += reach >= depth ? 1 : 0;
                highest = Math.min(highest, reach);
            } else if (active[next]) {
                highest = Math.min(highest, depths[next]);
            }
        }
        cut[qubit] = subtreesCutOff > (depth == 1 ? 1 : 0);
        return highest;
    }
}
