package dev.qfid.sim;

import java.math.BigInteger;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/** The chance of each outcome. Bit i of an outcome is classical bit i; outcomes that cannot occur may be missing. */
public record Law(Map<BigInteger, Double> chances) {
    public Law {
        chances = Collections.unmodifiableMap(new TreeMap<>(chances));
    }

    public double chanceOf(long outcome) {
        return chances.getOrDefault(BigInteger.valueOf(outcome), 0.0);
    }

    public double totalVariation(Law other) {
        Map<BigInteger, Double> difference = new TreeMap<>(chances);
        other.chances.forEach((outcome, chance) -> difference.merge(outcome, -chance, Double::sum));
        return difference.values().stream().mapToDouble(Math::abs).sum() / 2;
    }
}
