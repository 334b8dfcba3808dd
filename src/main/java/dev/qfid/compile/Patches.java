package dev.qfid.compile;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Proposes where on a chip a circuit could go. */
final class Patches {
    private static final int EMBEDDING_STEPS = 400_000;

    private final Chip chip;
    private final int[][] weights;
    private final double readoutWeight;
    private final int[] order;
    private final int[][] earlierPartners;
    private final int[] placed;
    private final boolean[] free;
    private int[] best = new int[0];
    private double bestCost;
    private int stepsLeft;

    /** {@code weights} counts the gates between each two of the circuit's qubits. */
    Patches(Chip chip, int[][] weights, double readoutWeight) {
        this.chip = chip;
        this.weights = weights;
        this.readoutWeight = readoutWeight;
        order = searchOrder(weights);
        earlierPartners = new int[order.length][];
        Arrays.setAll(
                earlierPartners,
                depth -> Arrays.stream(order, 0, depth)
                        .filter(other -> weights[order[depth]][other] > 0)
                        .toArray());
        placed = new int[order.length];
        free = chip.outside();
    }

    /** Layouts that need no swap, by a bounded search: the best found from each first qubit. */
    List<int[]> embeddings() {
        int widest = Arrays.stream(chip.qubits).map(chip.coupling::degree).max().orElse(0);
        if (Arrays.stream(weights).anyMatch(row -> partners(row) > widest)) {
            return List.of();
        }
        List<int[]> found = new ArrayList<>();
        for (int root : chip.qubits) {
            stepsLeft = Math.min(EMBEDDING_STEPS / chip.qubits.length, 3 * order.length * order.length);
            bestCost = Double.POSITIVE_INFINITY;
            tryAt(0, root, 0);
            if (bestCost < Double.POSITIVE_INFINITY) {
                found.add(best);
            }
        }
        return found;
    }

    /** From each qubit, a compact set of good qubits and a winding one. */
    List<int[]> grown() {
        List<int[]> found = new ArrayList<>();
        for (int seed : chip.qubits) {
            for (boolean compact : new boolean[] {true, false}) {
                int[] patch = grow(seed, compact);
                if (patch.length == order.length) {
                    found.add(patch);
                }
            }
        }
        return found;
    }

    private int[] grow(int seed, boolean compact) {
        int span = free.length;
        boolean[] open = chip.outside(seed);
        double[] price = new double[span];
        int[] depth = new int[span];
        int[] contacts = new int[span];
        int[] patch = new int[order.length];
        patch[0] = seed;
        List<Integer> rim = new ArrayList<>();
        for (int size = 1; size < patch.length; size++) {
            int newest = patch[size - 1];
            for (int next : chip.neighbours(newest)) {
                if (open[next] && contacts[next]++ == 0) {
                    rim.add(next);
                    depth[next] = depth[newest] + 1;
                    price[next] =
                            (chip.cost(newest, next) + readoutWeight * chip.readoutCost(next) / 4) / chip.usualCost;
                }
            }
            if (rim.isEmpty()) {
                return new int[0];
            }
            Integer chosen = Collections.min(
                    rim,
                    Comparator.comparingDouble(
                            next -> price[next] - contacts[next] + (compact ? 0.5 : -0.2) * depth[next]));
            rim.remove(chosen);
            open[chosen] = false;
            patch[size] = chosen;
        }
        return patch;
    }

    private void tryAt(int depth, int site, double costSoFar) {
        int qubit = order[depth];
        double cost = costSoFar + readoutWeight * chip.readoutCost(site);
        for (int partner : earlierPartners[depth]) {
            double pair = chip.cost(site, placed[partner]);
            cost += pair == 0 ? Double.POSITIVE_INFINITY : weights[qubit][partner] * pair;
        }
        if (stepsLeft-- <= 0 || cost >= bestCost) {
            return;
        }
        placed[qubit] = site;
        if (depth + 1 == order.length) {
            best = placed.clone();
            bestCost = cost;
            return;
        }
        free[site] = false;
        // A qubit with no partner yet goes beside any placed one, which keeps the patch connected.
        int[] anchors = earlierPartners[depth + 1].length > 0
                ? new int[] {earlierPartners[depth + 1][0]}
                : Arrays.copyOf(order, depth + 1);
        for (int i = anchors.length - 1; i >= 0 && stepsLeft > 0; i--) {
            for (int next : chip.neighbours(placed[anchors[i]])) {
                if (free[next]) {
                    tryAt(depth + 1, next, cost);
                }
            }
        }
        free[site] = true;
    }

    /** Depth first through the circuit's pairs, from a qubit with few partners. */
    static int[] searchOrder(int[][] weights) {
        Deque<Integer> stack = new ArrayDeque<>(IntStream.range(0, weights.length)
                .boxed()
                .sorted(Comparator.comparingLong(
                        qubit -> partners(weights[qubit]) == 0 ? Long.MAX_VALUE : partners(weights[qubit])))
                .toList());
        Set<Integer> order = new LinkedHashSet<>();
        while (!stack.isEmpty()) {
            int qubit = stack.pop();
            if (order.add(qubit)) {
                for (int other = weights.length - 1; other >= 0; other--) {
                    if (weights[qubit][other] > 0) {
                        stack.push(other);
                    }
                }
            }
        }
        return order.stream().mapToInt(Integer::intValue).toArray();
    }

    private static long partners(int[] weights) {
        return Arrays.stream(weights).filter(weight -> weight > 0).count();
    }
}
