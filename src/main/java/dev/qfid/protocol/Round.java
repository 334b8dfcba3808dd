package dev.qfid.protocol;

import dev.qfid.stabilizer.Basis;
import java.math.BigInteger;
import java.util.List;
import java.util.stream.IntStream;

/** One basis of a shadow, numbered from zero, with the outcome of each shot in it. */
public record Round(int index, Basis basis, List<BigInteger> outcomes) {
    public List<Snapshot> snapshots() {
        return IntStream.range(0, outcomes.size())
                .mapToObj(shot -> new Snapshot(index, shot, basis.stateOf(outcomes.get(shot))))
                .toList();
    }
}
