package dev.qfid.overlap.grover;

import dev.qfid.api.Depth;
import dev.qfid.export.Manifest;
import dev.qfid.overlap.CircuitDesign;
import dev.qfid.protocol.Meaning;
import dev.qfid.protocol.Measured;
import dev.qfid.protocol.Sample;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Json;
import dev.qfid.support.JsonValue;
import java.math.BigInteger;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.util.CombinatoricsUtils;
import org.jspecify.annotations.Nullable;

/**
 * Weighted Grover depths. With a = sin²θ, the hit rate at depth L over L² is a smooth function of L², and is a at L = 1.
 * The weights extrapolate it there, so each snapshot's estimate is unbiased up to an order that grows with the depths.
 *
 * @param twirls how many circuits share a depth's shots, each twirled on its own
 */
public record GroverDesign(List<Depth> depths, int twirls) implements CircuitDesign {
    public GroverDesign(List<Depth> depths) {
        this(depths, 1);
    }

    /** A coherent error leaves one circuit's state pure, so her calibration compares two. Each gets at least so many shots. */
    GroverDesign twirledTwice(int leastShots) {
        return new GroverDesign(
                withShots(2 * Math.max(leastShots, (depths.get(0).shots() + 1) / 2)).depths, 2);
    }

    /** Beyond this, depths leave the range in which a double holds them exactly. */
    public static final int MOST_QUBITS = 100;

    public static final int MOST_SHOTS = 1 << 20;
    private static final int MOST_DEPTHS = 6;
    // As much as Bob's random bases give. Less would save copies, and more would save uses of the target.
    static final double WANTED_VARIANCE = 2;
    // In units of √d. Beyond it the hit rate of the larger overlaps stops growing.
    private static final double DEEPEST = 0.4;
    private static final int GRID = 40;
    private static final double SAVING_WORTH_A_BIAS = 1.5;

    /** What limits the choice: the bias that may be left, Bob's shots in a basis, and the shots that a device takes. */
    public record Constraints(int qubits, double bias, int bobShots, int leastShots, int mostShots) {
        public Constraints {
            InvalidInputException.inRange("the number of qubits for the grover method", qubits, 1, MOST_QUBITS);
        }
    }

    /** The cheapest design within the bias, of those that {@code survives} accepts. Depth 1 alone has none, and is the fallback. */
    public static GroverDesign chosen(Constraints constraints, Predicate<GroverDesign> survives) {
        GroverDesign plain = of(constraints, List.of(1L));
        double deepest = DEEPEST * Math.sqrt(Math.scalb(1.0, constraints.qubits()));
        List<Long> grid = IntStream.rangeClosed(1, GRID)
                .mapToObj(step -> ((long) (deepest * step / GRID) - 1) | 1)
                .filter(uses -> uses > 1)
                .distinct()
                .toList();
        return grid.stream()
                .flatMap(first -> Stream.concat(
                        Stream.of(List.of(first)),
                        grid.stream().filter(second -> second > first).map(second -> List.of(first, second))))
                .map(uses -> of(constraints, uses))
                .filter(design -> design.bias(constraints.qubits(), 1) <= constraints.bias())
                .min(Comparator.comparingDouble(design -> design.cost(constraints)))
                .filter(design -> SAVING_WORTH_A_BIAS * design.cost(constraints) < plain.cost(constraints))
                .filter(survives)
                .orElse(plain);
    }

    /** Shots go to each depth in proportion to its noise over the root of its cost, which minimises their product. */
    public static GroverDesign of(Constraints constraints, List<Long> uses) {
        if (uses.isEmpty()
                || uses.size() > MOST_DEPTHS
                || Set.copyOf(uses).size() != uses.size()
                || uses.stream().anyMatch(count -> count < 1 || count % 2 == 0)) {
            throw new InvalidInputException(
                    "the depths must be up to " + MOST_DEPTHS + " different odd numbers, but are " + uses);
        }
        if (uses.size() > 1 && uses.contains(1L)) {
            throw new InvalidInputException(
                    "depth 1 gives the overlap itself, and would leave the others of " + uses + " no weight");
        }
        List<Depth> weighted = uses.stream()
                .sorted()
                .map(count -> new Depth(count, weight(constraints.qubits(), count, uses), 1))
                .toList();
        double total = weighted.stream()
                .mapToDouble(depth -> Math.sqrt(variance(constraints.qubits(), depth) * (double) depth.uses()))
                .sum();
        return new GroverDesign(weighted.stream()
                .map(depth -> {
                    double shots = total
                            * Math.sqrt(variance(constraints.qubits(), depth) / (double) depth.uses())
                            / WANTED_VARIANCE
                            / constraints.bobShots();
                    return new Depth(depth.uses(), depth.weight(), (int) Math.min(
                            Math.min(MOST_SHOTS, constraints.mostShots()),
                            Math.max(constraints.leastShots(), Math.ceil(shots))));
                })
                .toList());
    }

    public static GroverDesign of(JsonValue depths) {
        List<Depth> listed = depths.items().stream()
                .map(depth -> new Depth(
                        depth.get("targetUses").whole().longValue(),
                        depth.get("weight").number(-1e40, 1e40),
                        depth.get("shots").integer(1, Integer.MAX_VALUE)))
                .toList();
        if (listed.isEmpty()) {
            throw depths.expected("at least one depth");
        }
        return new GroverDesign(listed);
    }

    public GroverDesign withShots(int shots) {
        return new GroverDesign(depths.stream()
                .map(depth -> new Depth(depth.uses(), depth.weight(), shots))
                .toList());
    }

    /** Lagrange's weight at 1 for the node L², times (d + 1)/L². */
    private static double weight(int qubits, long uses, List<Long> all) {
        double weight = (Math.scalb(1.0, qubits) + 1) / square(uses);
        for (long other : all) {
            weight *= other == uses ? 1 : (1 - square(other)) / (square(uses) - square(other));
        }
        return weight;
    }

    /** At most what one shot adds to a snapshot's variance: the mean overlap is at most 2/(d + 1). */
    private static double variance(int qubits, Depth depth) {
        return depth.weight()
                * depth.weight()
                * Math.min(0.25, 2 * square(depth.uses()) / (Math.scalb(1.0, qubits) + 1));
    }

    /** At most what Alice's shots add to the variance of one snapshot's value. */
    public double addedVariance(int qubits) {
        return depths.stream()
                .mapToDouble(depth -> variance(qubits, depth) / depth.shots())
                .sum();
    }

    @Override
    public BigInteger usesPerSnapshot() {
        return depths.stream()
                .map(depth -> BigInteger.valueOf(depth.uses()).multiply(BigInteger.valueOf(depth.shots())))
                .reduce(BigInteger.ZERO, BigInteger::add);
    }

    /** Uses at equal standard error. A reflection counts as much as a run of the target. */
    private double cost(Constraints constraints) {
        double work = depths.stream()
                .mapToDouble(depth -> (2.0 * (double) depth.uses() - 1) * depth.shots())
                .sum();
        return work * (WANTED_VARIANCE + addedVariance(constraints.qubits()) / constraints.bobShots());
    }

    /**
     * A bound for every target and every state. With k depths the extrapolation errs by at most
     * 2^(2k+1)/(2k+2)!·θ^(2k+2)·Π(L² − 1). As θ²/a is convex, θ^(2k+2) is at most a^(k+1) + ((π/2)^(2k+2) − 1)·a^(k+2).
     */
    @Override
    public double bias(int qubits, double fidelity) {
        int k = depths.size();
        double dimension = Math.scalb(1.0, qubits);
        double bound = Math.scalb(2.0, 2 * k) / CombinatoricsUtils.factorialDouble(2 * k + 2);
        for (Depth depth : depths) {
            bound *= (square(depth.uses()) - 1) / (dimension + 1);
        }
        return bound
                * (moment(k + 1, dimension)
                        + (Math.pow(Math.PI / 2, 2 * k + 2) - 1) * moment(k + 2, dimension) / (dimension + 1));
    }

    /** The mean of ((d + 1)·a)^order over snapshots is greatest for a stabilizer target that is prepared perfectly. */
    private static double moment(int order, double dimension) {
        double moment = 1;
        for (int j = 0; j < order; j++) {
            moment *= (Math.scalb(1.0, j) + 1) * (dimension + 1) / (dimension + Math.scalb(1.0, j));
        }
        return moment;
    }

    @Override
    public double greatestVariance(int qubits) {
        return CircuitDesign.super.greatestVariance(qubits) + addedVariance(qubits);
    }

    @Override
    public double worthOfOneShot() {
        return depths.stream()
                .mapToDouble(depth -> Math.abs(depth.weight()) / depth.shots())
                .max()
                .orElseThrow();
    }

    /** Whether Alice runs the target only once. */
    public boolean isPlain() {
        return targetUses().equals(BigInteger.ONE);
    }

    @Override
    public boolean showsPurity() {
        return isPlain();
    }

    @Override
    public int circuitsPerSnapshot() {
        return depths.size() * twirls;
    }

    @Override
    public Meaning meaning(Manifest.Entry entry, int round) {
        JsonValue uses = entry.fields().get("targetUses");
        Depth depth = depths.stream()
                .filter(listed -> listed.uses() == uses.whole().longValue())
                .findFirst()
                .orElseThrow(() -> uses.expected("one of the manifest's depths"));
        return new Hits(round, entry.fields().get("shot").integer(), depth, entry.outcome("hit"));
    }

    @Override
    public Optional<Sample> sample(int qubits, List<Measured> results, boolean withPurity) {
        return Hits.sample(qubits, depths.size(), twirls, results, withPurity);
    }

    /** A shot with an error is taken to read at random. */
    @Override
    public double shift(int qubits, double[] errorFree) {
        double dimension = Math.scalb(1.0, qubits);
        double shift = 0;
        for (int i = 0; i < errorFree.length; i++) {
            Depth depth = depths.get(i / twirls);
            shift += depth.weight()
                    * (1 - errorFree[i])
                    * (1 / dimension - Hits.rate(depth, 2 / (dimension + 1)))
                    / twirls;
        }
        return shift;
    }

    @Override
    public String biasWarning(String size) {
        return "these depths may bias the estimate by " + size
                + ", and the interval is widened for that; use smaller ones";
    }

    @Override
    public BigInteger targetUses() {
        return BigInteger.valueOf(depths.stream().mapToLong(Depth::uses).max().orElseThrow());
    }

    @Override
    public Map<String, @Nullable Object> fields(int qubits) {
        List<?> listed = depths.stream()
                .map(depth -> Json.object("targetUses", depth.uses(), "weight", depth.weight(), "shots", depth.shots()))
                .toList();
        Map<String, @Nullable Object> fields = Json.object("depths", listed, "biasBound", bias(qubits, 1));
        fields.putAll(twirls == 1 ? Json.object() : Json.object("twirls", twirls));
        return fields;
    }

    private static double square(long value) {
        return (double) value * (double) value;
    }
}
