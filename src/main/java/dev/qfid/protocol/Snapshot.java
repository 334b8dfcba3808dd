package dev.qfid.protocol;

import dev.qfid.stabilizer.Basis;
import dev.qfid.support.Draw;
import java.util.random.RandomGenerator;

/** The stabilizer state that one of Bob's shots found. */
public record Snapshot(int round, int shot, Basis state) {
    public RandomGenerator stream(Draw purpose, long seed) {
        return purpose.stream(seed, (long) shot << 32 | round);
    }
}
