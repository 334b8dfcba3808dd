package dev.qfid.overlap.grover;

import dev.qfid.api.Depth;
import dev.qfid.protocol.Meaning;
import dev.qfid.protocol.Measured;
import dev.qfid.protocol.Sample;
import dev.qfid.support.Bits;
import dev.qfid.support.Json;
import java.math.BigInteger;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** The Grover circuit at one depth for one of Bob's shots. {@code hit} is the outcome that counts. */
record Hits(int round, int shot, Depth depth, BigInteger hit) implements Meaning {
    @Override
    public String suffix() {
        return "-L" + depth.uses();
    }

    @Override
    public Map<String, @Nullable Object> fields(int bits) {
        return Json.object(
                "snapshot",
                round,
                "shot",
                shot,
                "dither",
                0,
                "targetUses",
                depth.uses(),
                "weight",
                depth.weight(),
                "hit",
                Bits.format(hit, bits));
    }

    static double rate(Depth depth, double overlap) {
        double sine = Math.sin((double) depth.uses() * Math.asin(Math.sqrt(overlap)));
        return sine * sine;
    }

    /** A snapshot counts only if all of its circuits came back. */
    static Optional<Sample> sample(int qubits, int depths, int twirls, List<Measured> results, boolean withPurity) {
        Map<Integer, Integer> circuitsByShot = new HashMap<>();
        results.forEach(result -> circuitsByShot.merge(((Hits) result.meaning()).shot, 1, Integer::sum));
        circuitsByShot.values().removeIf(circuits -> circuits != depths * twirls);
        double sum = 0;
        BigInteger uses = BigInteger.ZERO;
        for (Measured result : results) {
            Hits meaning = (Hits) result.meaning();
            int shots = result.outcomes().size();
            sum += circuitsByShot.containsKey(meaning.shot)
                    ? meaning.depth.weight() * Collections.frequency(result.outcomes(), meaning.hit) / shots / twirls
                    : 0;
            uses = uses.add(BigInteger.valueOf(shots).multiply(BigInteger.valueOf(meaning.depth.uses())));
        }
        OptionalDouble purity = !withPurity
                ? OptionalDouble.empty()
                : collisionRates(results, twirls)
                        .map(rate -> Sample.scale(qubits) * rate - 1)
                        .average();
        int snapshots = circuitsByShot.size();
        return snapshots == 0
                ? Optional.empty()
                : Optional.of(new Sample(sum / snapshots - 1, purity, snapshots, uses));
    }

    private static DoubleStream collisionRates(List<Measured> results, int twirls) {
        if (twirls == 1) {
            return results.stream()
                    .map(Measured::outcomes)
                    .filter(outcomes -> outcomes.size() > 1)
                    .mapToDouble(Hits::collisionRate);
        }
        return results.stream()
                .collect(Collectors.groupingBy(
                        result -> ((Hits) result.meaning()).shot, TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .filter(pair -> pair.size() == 2)
                .mapToDouble(pair -> collisionRate(pair.get(0), pair.get(1)));
    }

    /** The probability that a shot of one circuit agrees with a shot of the other, each taken from its own hit. */
    private static double collisionRate(Measured first, Measured second) {
        BigInteger between = ((Hits) first.meaning()).hit.xor(((Hits) second.meaning()).hit);
        Map<BigInteger, Long> seen =
                first.outcomes().stream().collect(Collectors.groupingBy(between::xor, Collectors.counting()));
        return (double) second.outcomes().stream()
                        .mapToLong(outcome -> seen.getOrDefault(outcome, 0L))
                        .sum()
                / first.outcomes().size()
                / second.outcomes().size();
    }

    /** The probability that two different shots agree, estimated without bias. */
    private static double collisionRate(List<BigInteger> outcomes) {
        Map<BigInteger, Integer> seen = new HashMap<>();
        long pairs = 0;
        for (BigInteger outcome : outcomes) {
            pairs += seen.merge(outcome, 1, Integer::sum) - 1;
        }
        return 2.0 * (double) pairs / outcomes.size() / (outcomes.size() - 1);
    }
}
