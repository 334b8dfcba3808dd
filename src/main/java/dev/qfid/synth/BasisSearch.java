package dev.qfid.synth;

import dev.qfid.device.Coupling;
import dev.qfid.stabilizer.Basis;
import dev.qfid.stabilizer.Pauli;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * One partial answer in the search for a basis circuit. A step takes a cheap element of the group, folds it along a
 * tree of couplings onto one qubit, and is done with that qubit.
 */
final class BasisSearch {
    private static final int TIES_KEPT = 4;

    private final Coupling coupling;
    private final RandomGenerator random;
    private final GroupRows rows;
    private final List<PauliControlled> newGates = new ArrayList<>();
    private final List<long[]> cheapest = new ArrayList<>();
    private final @Nullable BasisSearch previous;
    private final Region region;
    private final boolean[] inTree;
    private final int gatesSoFar;
    private int finishedQubit;
    private int finishedLetter;
    private int nextCost = Integer.MAX_VALUE / 2;
    private int ties;

    BasisSearch(Basis basis, Coupling coupling, RandomGenerator random) {
        this.coupling = coupling;
        this.random = random;
        rows = new GroupRows(basis);
        previous = null;
        inTree = new boolean[basis.qubits()];
        region = Region.whole(coupling);
        gatesSoFar = 0;
        findCheapest();
    }

    /** The step after {@code previous}. Different choices take different elements, as far as there are ties. */
    BasisSearch(BasisSearch previous, int choice) {
        this.previous = previous;
        coupling = previous.coupling;
        random = previous.random;
        inTree = previous.inTree;
        rows = new GroupRows(previous.rows);
        long[] element =
                previous.cheapest.get(choice % previous.cheapest.size()).clone();
        int[] support = support(element);
        finishedQubit = coupling.isComplete()
                ? foldInPairs(element, support)
                : foldAlongTree(element, support.length, previous.region);
        finishedLetter = GroupRows.letter(element, finishedQubit);
        rows.drop(finishedQubit);
        region = previous.region.without(finishedQubit);
        gatesSoFar = previous.gatesSoFar + newGates.size();
        findCheapest();
    }

    /** The gates so far and in the next step. */
    int outlook() {
        return gatesSoFar + nextCost;
    }

    /** Lists the gates in order, and writes into {@code letters} the Pauli to be measured on each qubit. */
    List<PauliControlled> gates(int[] letters) {
        Deque<BasisSearch> steps = new ArrayDeque<>();
        for (BasisSearch step = this; step.previous != null; step = step.previous) {
            letters[step.finishedQubit] = step.finishedLetter;
            steps.push(step);
        }
        List<PauliControlled> gates = new ArrayList<>(gatesSoFar);
        steps.forEach(step -> gates.addAll(step.newGates));
        return gates;
    }

    /** Small groups are searched whole; larger ones among the elements that lie near a qubit on the rim. */
    private void findCheapest() {
        int size = region.size();
        if (size == 0) {
            nextCost = 0;
            return;
        }
        int small = coupling.isComplete() ? 12 : 8;
        int generators = size <= 32 ? small : small - 5;
        for (int pass = size <= generators || size > 32 ? 1 : 3; pass > 0; pass--) {
            rows.eliminate(region.randomOrder(random));
            rows.enumerate(generators, nextCost + 1, this::consider);
        }
    }

    private int consider(long[] element, int weight) {
        // Each edge of the tree costs a gate, and each qubit outside the support one more.
        int nodes =
                coupling.isComplete() ? weight : region.connect(element, weight, (nextCost + weight + 1) / 2, inTree);
        int cost = 2 * nodes - weight - 1;
        if (cost < nextCost) {
            nextCost = cost;
            cheapest.clear();
            ties = 0;
        }
        if (cost == nextCost) {
            int slot = random.nextInt(++ties);
            if (cheapest.size() < TIES_KEPT) {
                cheapest.add(slot, element.clone());
            } else if (slot < TIES_KEPT) {
                cheapest.set(slot, element.clone());
            }
        }
        return nextCost + 1;
    }

    private int[] support(long[] element) {
        int[] qubits = new int[inTree.length];
        int found = 0;
        for (int qubit = 0; qubit < qubits.length; qubit++) {
            if (GroupRows.letter(element, qubit) != Pauli.I) {
                int at = random.nextInt(found + 1);
                qubits[found++] = qubits[at];
                qubits[at] = qubit;
            }
        }
        return Arrays.copyOf(qubits, found);
    }

    private int foldInPairs(long[] element, int[] support) {
        for (int stride = 1; stride < support.length; stride *= 2) {
            for (int i = 0; i + stride < support.length; i += 2 * stride) {
                fold(element, support[i + stride], support[i]);
            }
        }
        return support[0];
    }

    private int foldAlongTree(long[] element, int weight, Region before) {
        int[] nodes = new int[before.connect(element, weight, inTree.length, inTree)];
        for (int qubit = 0, found = 0; found < nodes.length; qubit++) {
            if (inTree[qubit]) {
                nodes[found++] = qubit;
            }
        }
        int[] parents = new int[inTree.length];
        int[] order = coupling.spreadFrom(before.removable(nodes), inTree, parents);
        for (int i = order.length - 1; i > 0; i--) {
            int child = order[i];
            int letter = GroupRows.letter(element, child);
            if (letter != Pauli.I) {
                if (GroupRows.letter(element, parents[child]) == Pauli.I) {
                    add(new PauliControlled(child, otherThan(letter), parents[child], 1 + random.nextInt(3)), element);
                }
                fold(element, child, parents[child]);
            }
        }
        return order[0];
    }

    private void fold(long[] element, int child, int parent) {
        add(
                new PauliControlled(
                        child, GroupRows.letter(element, child), parent, otherThan(GroupRows.letter(element, parent))),
                element);
    }

    private void add(PauliControlled gate, long[] element) {
        newGates.add(gate);
        rows.apply(gate);
        GroupRows.apply(gate, element);
    }

    private int otherThan(int letter) {
        return 1 + (letter + random.nextInt(2)) % 3;
    }
}
