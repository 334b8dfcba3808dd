package dev.qfid.protocol;

import dev.qfid.stabilizer.Basis;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * One basis of a shadow, numbered from zero, with the outcome of each shot in it.
 *
 * @param calibration the mean of ±1, for right or wrong, that the same measurement gave on a known eigenstate
 */
public record Round(int index, Basis basis, List<BigInteger> outcomes, OptionalDouble calibration) {
    /** Empty if the measurement in the basis is not among a round's results. */
    static Optional<Round> of(int index, List<Measured> results) {
        for (Measured result : results) {
            if (result.role() instanceof Role.InBasis role) {
                return Optional.of(new Round(index, role.basis(), result.outcomes(), Measured.calibration(results)));
            }
        }
        return Optional.empty();
    }

    public List<Snapshot> snapshots() {
        Snapshot[] snapshots = new Snapshot[outcomes.size()];
        for (int shot = 0; shot < snapshots.length; shot++) {
            snapshots[shot] = new Snapshot(index, shot, basis.stateOf(outcomes.get(shot)));
        }
        return List.of(snapshots);
    }
}
