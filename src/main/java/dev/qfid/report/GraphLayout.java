package dev.qfid.report;

import dev.qfid.device.Coupling;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;

/** Places a graph in the plane so that distances follow the lengths of shortest paths, which unfolds a chip's lattice. */
final class GraphLayout {
    private static final int MOST_PAIR_VISITS = 40_000_000;
    private static final int MOST_SWEEPS = 500;

    final double[] x;
    final double[] y;
    private final double[][] apart;

    GraphLayout(Coupling graph) {
        int count = graph.qubits();
        x = new double[count];
        y = new double[count];
        apart = distances(graph);
        if (graph.isComplete() || (count > 12 && isChain(graph))) {
            inRows();
            return;
        }
        project(x);
        project(y);
        for (int sweep = 0; sweep < Math.min(MOST_SWEEPS, MOST_PAIR_VISITS / count / count); sweep++) {
            IntStream.range(0, count).forEach(this::relax);
        }
        layFlat();
    }

    /** Parts that are not joined lie a little further apart than any that are. */
    private static double[][] distances(Coupling graph) {
        int count = graph.qubits();
        double[][] apart = new double[count][count];
        boolean[] all = new boolean[count];
        Arrays.fill(all, true);
        int[] parents = new int[count];
        for (int root = 0; root < count; root++) {
            Arrays.fill(apart[root], -1);
            for (int node : graph.spreadFrom(root, all, parents)) {
                apart[root][node] = node == root ? 0 : apart[root][parents[node]] + 1;
            }
        }
        double beyond =
                Arrays.stream(apart).flatMapToDouble(Arrays::stream).max().orElseThrow() / 2 + 2;
        Arrays.stream(apart).forEach(row -> Arrays.setAll(row, node -> row[node] < 0 ? beyond : row[node]));
        return apart;
    }

    private static boolean isChain(Coupling graph) {
        return IntStream.range(0, graph.qubits())
                .allMatch(node -> graph.degree(node) == (node == 0 || node == graph.qubits() - 1 ? 1 : 2)
                        && (node == 0 || graph.couples(node - 1, node)));
    }

    /** Back and forth, so that neighbours by number stay neighbours. */
    private void inRows() {
        int width = (int) Math.ceil(Math.sqrt(1.6 * x.length));
        for (int node = 0; node < x.length; node++) {
            int row = node / width;
            x[node] = row % 2 == 0 ? node % width : width - 1 - node % width;
            y[node] = -row;
        }
    }

    /** A start without folds: each node's place between the two that are furthest apart, in what is not yet accounted for. */
    private void project(double[] axis) {
        int from = furthest(furthest(0));
        int to = furthest(from);
        double span = Math.sqrt(Math.max(1, unexplained(from, to)));
        // The sine parts nodes that would otherwise start on one spot.
        double[] places = IntStream.range(0, x.length)
                .mapToDouble(
                        node -> (unexplained(from, node) - unexplained(to, node)) / (2 * span) + 0.01 * Math.sin(node))
                .toArray();
        System.arraycopy(places, 0, axis, 0, axis.length);
    }

    private int furthest(int from) {
        return IntStream.range(0, x.length)
                .boxed()
                .max(Comparator.comparingDouble(node -> unexplained(from, node)))
                .orElseThrow();
    }

    private double unexplained(int a, int b) {
        return apart[a][b] * apart[a][b] - (x[a] - x[b]) * (x[a] - x[b]);
    }

    /** Stress majorization: each other node votes for the spot at its proper distance, and near ones count most. */
    private void relax(int node) {
        double sumX = 0;
        double sumY = 0;
        double weights = 0;
        for (int other = 0; other < x.length; other++) {
            if (other != node) {
                double dx = x[node] - x[other];
                double dy = y[node] - y[other];
                double stretch = apart[node][other] / Math.max(1e-9, Math.sqrt(dx * dx + dy * dy));
                double weight = 1 / (apart[node][other] * apart[node][other]);
                sumX += weight * (x[other] + stretch * dx);
                sumY += weight * (y[other] + stretch * dy);
                weights += weight;
            }
        }
        x[node] = sumX / weights;
        y[node] = sumY / weights;
    }

    /** Turns the graph to where it is lowest, as a chart is wider than it is high. */
    private void layFlat() {
        double turn = Math.toRadians(IntStream.range(0, 180)
                .boxed()
                .min(Comparator.comparingDouble(degrees -> {
                    DoubleSummaryStatistics heights = IntStream.range(0, x.length)
                            .mapToDouble(node -> height(node, Math.toRadians(degrees)))
                            .summaryStatistics();
                    return heights.getMax() - heights.getMin();
                }))
                .orElseThrow());
        for (int node = 0; node < x.length; node++) {
            double height = height(node, turn);
            x[node] = x[node] * Math.cos(turn) - y[node] * Math.sin(turn);
            y[node] = height;
        }
    }

    private double height(int node, double turn) {
        return x[node] * Math.sin(turn) + y[node] * Math.cos(turn);
    }
}
