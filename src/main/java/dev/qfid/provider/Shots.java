package dev.qfid.provider;

import dev.qfid.support.JsonValue;
import dev.qfid.support.Text;
import java.math.BigInteger;
import java.util.AbstractList;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntFunction;

/** One circuit's outcomes, decoded as they are asked for, so that a few bytes that claim many shots take no memory. */
public final class Shots extends AbstractList<BigInteger> {
    /** For one circuit. */
    public static final int MOST = 10_000_000;

    private final int size;
    private final IntFunction<BigInteger> outcome;

    public Shots(int size, IntFunction<BigInteger> outcome) {
        this.size = size;
        this.outcome = outcome;
    }

    public static void requireWithinLimit(long shots, JsonValue place) {
        if (shots > MOST) {
            throw place.error("has more shots than the limit of " + Text.grouped(MOST) + " for one circuit");
        }
    }

    @Override
    public BigInteger get(int shot) {
        return outcome.apply(Objects.checkIndex(shot, size));
    }

    @Override
    public int size() {
        return size;
    }

    /** Gathers counts, in order. */
    public static final class Counter {
        private final TreeMap<Integer, BigInteger> byFirstShot = new TreeMap<>();
        private int total;

        public void add(BigInteger outcome, long count, JsonValue place) {
            requireWithinLimit(total + count, place);
            byFirstShot.put(total, outcome);
            total += (int) count;
        }

        public Shots shots() {
            return new Shots(
                    total,
                    shot -> Objects.requireNonNull(byFirstShot.floorEntry(shot)).getValue());
        }
    }
}
