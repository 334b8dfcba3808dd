package dev.qfid.protocol;

import dev.qfid.api.Depth;
import dev.qfid.api.Method;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Json;
import dev.qfid.support.JsonValue;
import java.math.BigInteger;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.util.CombinatoricsUtils;
import org.jspecify.annotations.Nullable;

/**
 * Weighted Grover depths. With a = sin²θ, the hit rate at depth L over L² is a smooth function of L², and is a at L = 1.
 * The weights extrapolate it there, so each snapshot's estimate is unbiased up to an order that grows with the depths.
 */
public record GroverDesign(List<Depth> depths) implements Design {
    /** Beyond this, depths leave the range in which a double holds them exactly. */
    public static final int MOST_QUBITS = 100;

    public static final int MOST_SHOTS = 1 << 20;
    private static final int MOST_DEPTHS = 6;
    // As much as Bob's random bases give. Less would save copies, and more would save uses of the target.
    private static final double WANTED_VARIANCE = 2;
    // In units of √d. Beyond it the hit rate of the larger overlaps stops growing.
    private static final double DEEPEST = 0.4;
    private static final int GRID = 40;
    private static final double SAVING_WORTH_A_BIAS = 1.5;

    /** What limits the choice: the bias that may be left, Bob's shots in a basis, and the shots that a device takes. */
    public record Wishes(int qubits, double bias, int bobShots, int leastShots, int mostShots) {
        public Wishes {
            InvalidInputException.inRange("the number of qubits for the grover method", qubits, 1, MOST_QUBITS);
        }
    }

    /** The cheapest design within the bias, of those that {@code survives} accepts. Depth 1 alone has none, and is the fallback. */
    public static GroverDesign chosen(Wishes wishes, Predicate<GroverDesign> survives) {
        GroverDesign plain = of(wishes, List.of(1L));
        double deepest = DEEPEST * Math.sqrt(Math.scalb(1.0, wishes.qubits()));
        List<Long> grid = IntStream.rangeClosed(1, GRID)
                .mapToObj(step -> ((long) (deepest * step / GRID) - 1) | 1)
                .filter(uses -> uses > 1)
                .distinct()
                .toList();
        return grid.stream()
                .flatMap(first -> Stream.concat(
                        Stream.of(List.of(first)),
                        grid.stream().filter(second -> second > first).map(second -> List.of(first, second))))
                .map(uses -> of(wishes, uses))
                .filter(design -> design.bias(wishes.qubits(), 1) <= wishes.bias())
                .min(Comparator.comparingDouble(design -> design.cost(wishes)))
                .filter(design -> SAVING_WORTH_A_BIAS * design.cost(wishes) < plain.cost(wishes))
                .filter(survives)
                .orElse(plain);
    }

    /** Shots go to each depth in proportion to its noise over the root of its cost, which minimises their product. */
    public static GroverDesign of(Wishes wishes, List<Long> uses) {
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
                .map(count -> new Depth(count, weight(wishes.qubits(), count, uses), 1))
                .toList();
        double total = weighted.stream()
                .mapToDouble(depth -> Math.sqrt(variance(wishes.qubits(), depth) * (double) depth.uses()))
                .sum();
        return new GroverDesign(weighted.stream()
                .map(depth -> {
                    double shots = total
                            * Math.sqrt(variance(wishes.qubits(), depth) / (double) depth.uses())
                            / WANTED_VARIANCE
                            / wishes.bobShots();
                    return new Depth(depth.uses(), depth.weight(), (int) Math.min(
                            Math.min(MOST_SHOTS, wishes.mostShots()), Math.max(wishes.leastShots(), Math.ceil(shots))));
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

    /** Runs of the target's circuit or its inverse, for one snapshot. */
    public BigInteger usesPerSnapshot() {
        return depths.stream()
                .map(depth -> BigInteger.valueOf(depth.uses()).multiply(BigInteger.valueOf(depth.shots())))
                .reduce(BigInteger.ZERO, BigInteger::add);
    }

    /** Uses at equal standard error. A reflection counts as much as a run of the target. */
    private double cost(Wishes wishes) {
        double work = depths.stream()
                .mapToDouble(depth -> (2.0 * (double) depth.uses() - 1) * depth.shots())
                .sum();
        return work * (WANTED_VARIANCE + addedVariance(wishes.qubits()) / wishes.bobShots());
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
        return Design.super.greatestVariance(qubits) + addedVariance(qubits);
    }

    @Override
    public double worthOfOneShot() {
        return depths.stream()
                .mapToDouble(depth -> Math.abs(depth.weight()) / depth.shots())
                .max()
                .orElseThrow();
    }

    /** Whether Alice runs the target once, so that her outcomes also show the purity of her own state. */
    public boolean isPlain() {
        return targetUses().equals(BigInteger.ONE);
    }

    @Override
    public Method method() {
        return Method.GROVER;
    }

    @Override
    public BigInteger targetUses() {
        return BigInteger.valueOf(depths.stream().mapToLong(Depth::uses).max().orElseThrow());
    }

    @Override
    public Map<String, @Nullable Object> fields() {
        return Json.object(
                "depths",
                depths.stream()
                        .map(depth -> Json.object(
                                "targetUses", depth.uses(), "weight", depth.weight(), "shots", depth.shots()))
                        .toList());
    }

    private static double square(long value) {
        return (double) value * (double) value;
    }
}
