package dev.qfid.overlap.factored;

import dev.qfid.marginal.BlockShadow;
import dev.qfid.marginal.DistantBlocks;
import dev.qfid.overlap.BlockPooling;
import dev.qfid.overlap.Window;
import dev.qfid.protocol.Ensemble;
import dev.qfid.spec.Messages;
import dev.qfid.spec.RunSpec;
import dev.qfid.state.Target;
import dev.qfid.statistics.Reading;
import dev.qfid.support.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.stat.StatUtils;
import org.hipparchus.util.MathArrays;

/** Multiplies the overlaps of neighbouring blocks, and holds the product to what wider windows and distant blocks show. */
final class FactoredOverlaps extends BlockPooling {
    // A window that is fewer standard errors above zero cannot be divided by.
    private static final double CLEAR_ERRORS = 2;
    private static final int FEWEST_BASES = 30;
    // A sum of checks is this far out once in 2,000 runs, and one of a hundred single checks about as rarely.
    private static final double SUM_ERRORS = 3.5;
    private static final double SINGLE_ERRORS = 4.5;
    private static final double NOTABLE_DISAGREEMENT = 0.01;

    private final FactoredTarget target;
    private final Clusters clusters;

    /** By how much, in the logarithm, the data speak against the product. */
    record Disagreement(String where, double size) {}

    FactoredOverlaps(Target ideal, Ensemble ensemble, RunSpec spec) {
        super(ensemble, spec);
        target = new FactoredTarget(ideal, blocks, workers);
        clusters = target.clusters;
    }

    @Override
    protected List<Window> singles() {
        return IntStream.range(0, blocks.size())
                .mapToObj(block -> target.window(List.of(block)))
                .toList();
    }

    @Override
    protected double[] powers() {
        double[] powers = new double[blocks.size()];
        clusters.powers().forEach((cluster, power) -> {
            for (int place = 0; place < cluster.size(); place++) {
                powers[cluster.get(place)] += power * powerIn(cluster, cluster.get(place));
            }
        });
        return powers;
    }

    /** The power of a block's λ in a window of one or two blocks. */
    private double powerIn(List<Integer> cluster, int block) {
        double rest = cluster.size() == 1
                ? 1
                : target.window(List.of(cluster.get(0) + cluster.get(1) - block))
                        .purity();
        return target.window(cluster).power(blocks.get(block).size(), rest);
    }

    /** By how much the pairs of a triple overcorrect its middle block, as the product would without {@link #powers}. */
    private double overcorrection(List<Integer> triple, double[] survivals) {
        int middle = triple.get(1);
        double ofPairs = powerIn(Clusters.pair(triple.get(0), middle), middle)
                + powerIn(Clusters.pair(middle, triple.get(2)), middle)
                - powerIn(List.of(middle), middle);
        return Math.pow(survivals[middle], powerOfWhole(middle, target.window(List.of(middle))) - ofPairs);
    }

    @Override
    protected boolean spansAllBlocks() {
        return blocks.size() <= 2;
    }

    @Override
    protected List<String> assumptions() {
        return spansAllBlocks() ? List.of() : List.of("errors are correlated over less than a block");
    }

    /** The allowance is in proportion to −F ln F, which is at most 1/e. */
    @Override
    public double bias() {
        return target.relativeBias() / Math.E + target.truncation();
    }

    /** The variances add up with the same powers as the logarithms do. */
    @Override
    protected Spread spreadOfValues(double[] survivals) {
        double ofShot = 0;
        double ofBasis = 0;
        for (Map.Entry<List<Integer>, Integer> term : clusters.powers().entrySet()) {
            Window window = target.window(term.getKey());
            Spread own = Spread.of(window.train().moments(noShadow(), survivals), window.purity(), wantsControl);
            ofShot += term.getValue() * own.ofShot();
            ofBasis += term.getValue() * own.ofBasis();
        }
        return new Spread(ofShot, ofBasis);
    }

    @Override
    protected Readings read(
            BlockShadow shadow, List<double[]> survivals, List<Window.Shares> singles, Messages messages) {
        Map<List<Integer>, Window.Shares> shares = new HashMap<>();
        IntStream.range(0, singles.size()).forEach(block -> shares.put(List.of(block), singles.get(block)));
        List<double[]> last = survivals.subList(survivals.size() - 1, survivals.size());
        Stream.concat(clusters.pairs().stream(), clusters.triples().stream())
                .forEach(messages.counting(
                        "Estimating",
                        (long) clusters.pairs().size() + clusters.triples().size(),
                        cluster -> shares.put(
                                cluster,
                                target.window(cluster)
                                        .read(shadow, cluster.size() == 2 ? survivals : last, wantsControl, workers))));
        Function<List<Integer>, Window.Shares> of = cluster -> Objects.requireNonNull(shares.get(cluster));
        List<Reading> series = new ArrayList<>();
        Optional<List<Integer>> faint = Optional.empty();
        for (int index = 0; index < survivals.size(); index++) {
            int which = index;
            Function<List<Integer>, double[]> values =
                    cluster -> of.apply(cluster).series().get(which);
            faint = faintest(values);
            series.add(faint.map(cluster -> ceiling(values.apply(cluster))).orElseGet(() -> product(values, shadow)));
        }
        if (faint.isPresent()) {
            return new Readings(
                    series,
                    List.of(
                            "the overlap on the qubits " + qubits(faint.get())
                                    + " cannot be told from zero with these shots, so no product can be formed. The figure is that overlap, and the fidelity is about that or less"),
                    true);
        }
        Reading product = series.get(series.size() - 1);
        double allowed = NOTABLE_DISAGREEMENT + product.bias() / product.mean();
        List<Disagreement> disagreements = Stream.concat(
                        ofTriples(cluster -> of.apply(cluster).last(), last.get(0), shadow.size()).stream(),
                        ofDistantBlocks(shadow, last.get(0), singles).stream())
                .filter(found -> Math.abs(found.size) > allowed)
                .toList();
        // What these windows show, still wider ones may show again.
        double down = disagreements.stream()
                .mapToDouble(found -> Math.min(0, 2 * found.size))
                .sum();
        double up = disagreements.stream()
                .mapToDouble(found -> Math.max(0, 2 * found.size))
                .sum();
        series.set(
                series.size() - 1,
                new Reading(
                        product.values(),
                        product.leastError(),
                        product.bias(),
                        product.lowShare() * Math.exp(down),
                        product.highShare() * Math.exp(-up)));
        return new Readings(
                series,
                disagreements.stream()
                        .map(
                                found -> "the factored method's assumption fails on these data: " + found.where
                                        + ". The interval is widened and no threshold is decided; larger blocks may help, and --method exact assumes nothing")
                        .toList(),
                disagreements.isEmpty());
    }

    /** The lowest window, if any is too near zero. */
    private Optional<List<Integer>> faintest(Function<List<Integer>, double[]> values) {
        Set<List<Integer>> used = new LinkedHashSet<>(clusters.powers().keySet());
        used.addAll(clusters.powersWithoutLoops().keySet());
        return used.stream()
                .filter(cluster -> !isClear(values.apply(cluster)))
                .min(Comparator.comparingDouble(cluster -> StatUtils.mean(values.apply(cluster))));
    }

    private static boolean isClear(double[] values) {
        Reading window = new Reading(values);
        return window.mean() > CLEAR_ERRORS * window.standardError() + 1e-9;
    }

    private static Reading ceiling(double[] window) {
        return new Reading(window, 0, 0, 0, 1);
    }

    private Reading product(Function<List<Integer>, double[]> values, BlockShadow shadow) {
        Product product = Product.of(clusters.powers(), values, shadow.size());
        double fidelity = Math.exp(product.log());
        double onTree =
                Product.of(clusters.powersWithoutLoops(), values, shadow.size()).log();
        // The spread of a few bases says too little, and a pair of blocks has a variance of up to 3² − 1.
        double least = shadow.size() < FEWEST_BASES ? Math.sqrt(8.0 * blocks.size() / shadow.size()) : 0;
        // It is the logarithm whose error is symmetric.
        double reach = 2 * product.error();
        return new Reading(
                product.values(),
                least,
                fidelity * Math.abs(product.log()) * target.relativeBias() + target.truncation(),
                Math.min(1, Math.exp(onTree - product.log())),
                (1 + reach) / Math.exp(reach));
    }

    Optional<Disagreement> ofTriples(Function<List<Integer>, double[]> values, double[] survivals, int bases) {
        Product all = new Product(0, new double[bases]);
        Optional<Disagreement> worst = Optional.empty();
        for (List<Integer> triple : clusters.triples()) {
            Map<List<Integer>, Integer> powers = new LinkedHashMap<>(clusters.excess(triple));
            powers.remove(triple);
            if (bases < FEWEST_BASES || !powers.keySet().stream().map(values).allMatch(FactoredOverlaps::isClear)) {
                continue;
            }
            // As a ratio and not its logarithm, since the triple's own overlap may be zero.
            Product inverse = Product.of(powers, values, bases);
            double[] own =
                    MathArrays.scale(Math.exp(inverse.log()) * overcorrection(triple, survivals), values.apply(triple));
            double ratio = StatUtils.mean(own);
            Product excess =
                    new Product(ratio - 1, MathArrays.ebeAdd(own, MathArrays.scale(ratio, inverse.influences())));
            all = all.times(excess);
            if (Math.abs(excess.log()) > SINGLE_ERRORS * excess.error()
                    && worst.filter(found -> Math.abs(found.size) > Math.abs(excess.log()))
                            .isEmpty()) {
                worst = Optional.of(new Disagreement(
                        "the overlap on the qubits " + qubits(triple) + " is " + Text.fixed(ratio, 2)
                                + " times what its pairs of blocks predict",
                        Math.log(Math.max(1e-3, ratio))));
            }
        }
        double sum = all.log();
        return Math.abs(sum) > SUM_ERRORS * all.error()
                        && worst.filter(found -> Math.abs(found.size) > Math.abs(sum))
                                .isEmpty()
                ? Optional.of(new Disagreement(
                        "windows of three blocks give " + Text.fixed(Math.exp(sum), 2) + " times what those of two do",
                        sum))
                : worst;
    }

    private Optional<Disagreement> ofDistantBlocks(
            BlockShadow shadow, double[] survivals, List<Window.Shares> singles) {
        List<List<Integer>> near = clusters.near();
        if (shadow.size() < FEWEST_BASES || near.size() == blocks.size() * (blocks.size() - 1) / 2) {
            return Optional.empty();
        }
        List<double[]> expected = new ArrayList<>();
        double[] means = new double[blocks.size()];
        for (Window window : singles()) {
            Window.Shares own = singles.get(expected.size());
            double mean = StatUtils.mean(own.last());
            means[expected.size()] = window.purity() * mean;
            // The mean, with this basis's luck.
            expected.add(IntStream.range(0, shadow.size())
                    .mapToDouble(basis -> window.purity() * (mean + own.plain()[basis] - own.last()[basis]))
                    .toArray());
        }
        Reading together = new Reading(DistantBlocks.products(
                shadow, singles().stream().map(Window::train).toList(), survivals, expected, means, near, workers));
        return Math.abs(together.mean()) > SUM_ERRORS * together.standardError()
                ? Optional.of(new Disagreement(
                        "the errors of distant blocks are " + (together.mean() > 0 ? "correlated" : "anticorrelated"),
                        together.mean()))
                : Optional.empty();
    }

    private List<Integer> qubits(List<Integer> cluster) {
        return cluster.stream()
                .flatMap(block -> blocks.get(block).stream())
                .sorted()
                .toList();
    }
}
