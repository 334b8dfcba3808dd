package dev.qfid.compile.graph;

import static org.assertj.core.api.Assertions.assertThat;

import dev.qfid.device.Device;
import dev.qfid.device.ProfileFile;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EmbeddingsTest {
    private static final Sites KINGSTON = sites("ibm_kingston");
    private static final double[] LEAST_COSTS = leastCosts();

    private static Sites sites(String name) {
        Device device = ProfileFile.shipped(name);
        return new Sites(
                device.span(),
                (a, b) -> device.works(a, b) ? 0.5 + 250 * device.link(a, b).error() : 0,
                site -> device.works(site) ? 250 * device.qubit(site).readoutError() : 0);
    }

    private static int[] find(Sites sites, double[][] weights) {
        Interactions circuit = new Interactions(weights);
        int[] roots = IntStream.range(0, sites.size()).toArray();
        List<int[]> found = Embeddings.find(sites, roots, circuit, 1, new SplittableRandom(1));
        assertThat(found).isNotEmpty();
        for (int[] layout : found) {
            assertThat(layout).doesNotHaveDuplicates();
            for (int qubit = 0; qubit < layout.length; qubit++) {
                for (int other : circuit.partners(qubit)) {
                    assertThat(sites.cost(layout[qubit], layout[other])).isPositive();
                }
            }
        }
        return found.get(0);
    }

    private static double[][] chain(int qubits, boolean closed) {
        double[][] weights = new double[qubits][qubits];
        for (int i = closed ? 0 : 1; i < qubits; i++) {
            int before = (i + qubits - 1) % qubits;
            weights[i][before] = 2;
            weights[before][i] = 2;
        }
        return weights;
    }

    /** The least cost of a path on each number of qubits, by trying them all. */
    private static double[] leastCosts() {
        double[] least = new double[KINGSTON.size() + 1];
        Arrays.fill(least, Double.POSITIVE_INFINITY);
        for (int site = 0; site < KINGSTON.size(); site++) {
            extend(site, 1, KINGSTON.readout(site), new boolean[KINGSTON.size()], least);
        }
        return least;
    }

    private static void extend(int end, int qubits, double cost, boolean[] taken, double[] least) {
        least[qubits] = Math.min(least[qubits], cost);
        taken[end] = true;
        for (int next : KINGSTON.neighbours(end)) {
            if (!taken[next]) {
                extend(next, qubits + 1, cost + 2 * KINGSTON.cost(end, next) + KINGSTON.readout(next), taken, least);
            }
        }
        taken[end] = false;
    }

    @ParameterizedTest
    @CsvSource({"30", "96", "113"})
    void aLongChainGetsNearlyTheBestPathThatThereIs(int qubits) {
        double[][] weights = chain(qubits, false);
        assertThat(new Interactions(weights).cost(KINGSTON, find(KINGSTON, weights), 1))
                .isLessThan(1.05 * LEAST_COSTS[qubits]);
    }

    @Test
    void kingstonHasNoLongerPath() {
        assertThat(LEAST_COSTS[114]).isInfinite();
    }

    @ParameterizedTest
    @CsvSource({"ibm_kingston, 12", "ibm_kingston, 60", "ibm_kingston, 96", "rigetti_cepheus, 84"})
    void aRingIsFound(String device, int qubits) {
        find(sites(device), chain(qubits, true));
    }

    @ParameterizedTest
    @CsvSource({
        "ibm_kingston, 40, false",
        "ibm_kingston, 100, false",
        "ibm_kingston, 150, false",
        "ibm_kingston, 100, true",
        "rigetti_cepheus, 60, false",
        "rigetti_cepheus, 103, false",
        "rigetti_cepheus, 50, true"
    })
    void aShuffledPartOfTheChipIsFoundAgain(String device, int qubits, boolean tree) {
        Sites sites = sites(device);
        RandomGenerator random = new SplittableRandom(qubits);
        int[] qubitOf = new int[sites.size()];
        Arrays.fill(qubitOf, -1);
        int[] names = random.ints(0, qubits).distinct().limit(qubits).toArray();
        double[][] weights = new double[qubits][qubits];
        qubitOf[22] = names[0];
        for (int grown = 1; grown < qubits; ) {
            int site = random.nextInt(sites.size());
            int[] beside = Arrays.stream(sites.neighbours(site))
                    .map(other -> qubitOf[other])
                    .filter(qubit -> qubit >= 0)
                    .limit(tree ? 1 : 4)
                    .toArray();
            if (qubitOf[site] < 0 && beside.length > 0) {
                qubitOf[site] = names[grown++];
                for (int other : beside) {
                    weights[other][qubitOf[site]] = 1;
                    weights[qubitOf[site]][other] = 1;
                }
            }
        }
        find(sites, weights);
    }
}
