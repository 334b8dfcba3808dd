package dev.qfid.compile;

import dev.qfid.device.Coupling;
import java.util.Arrays;

/** A connected set of a chip's qubits, numbered from zero in the order of {@code labels}. */
final class Patch {
    // A coupling this many times worse than usual is left out, where the patch holds together without it.
    private static final double POOR = 4;

    final Chip chip;
    final int[] labels;
    final Coupling coupling;
    final int[][] distances;
    /** The mean cost of a gate here, times the factor by which the patch's shape multiplies gates. */
    final double spreadCost;

    final double readoutCost;

    Patch(Chip chip, int... labels) {
        this.chip = chip;
        this.labels = labels;
        Coupling kept = Coupling.of(labels.length, (a, b) -> cost(a, b) > 0);
        for (int b = 0; b < labels.length; b++) {
            for (int a = 0; a < b; a++) {
                if (cost(a, b) > POOR * chip.usualCost) {
                    Coupling without = kept.without(a, b);
                    kept = without.isConnected() ? without : kept;
                }
            }
        }
        coupling = kept;
        distances = coupling.distances();
        spreadCost = spreadCost();
        readoutCost = Arrays.stream(labels).mapToDouble(chip::readoutCost).sum();
    }

    int size() {
        return labels.length;
    }

    double cost(int a, int b) {
        return chip.cost(labels[a], labels[b]);
    }

    private double spreadCost() {
        double costs = 0;
        double couplings = 0;
        double distance = 0;
        for (int b = 0; b < labels.length; b++) {
            for (int a = 0; a < b; a++) {
                distance += distances[a][b];
                costs += distances[a][b] == 1 ? cost(a, b) : 0;
                couplings += distances[a][b] == 1 ? 1 : 0;
            }
        }
        // Basis circuits grow about as the root of the mean distance.
        return couplings == 0 ? 0 : costs / couplings * Math.sqrt(2 * distance / size() / (size() - 1));
    }

    /** The neighbour of {@code from} on a shortest path to {@code to}. */
    int stepTowards(int from, int to) {
        int i = 0;
        while (distances[coupling.neighbour(from, i)][to] >= distances[from][to]) {
            i++;
        }
        return coupling.neighbour(from, i);
    }
}
