package dev.qfid.method;

import dev.qfid.protocol.Eigenstate;
import dev.qfid.protocol.Meaning;
import dev.qfid.protocol.Round;
import dev.qfid.support.Bits;
import java.math.BigInteger;
import java.util.List;
import org.hipparchus.stat.StatUtils;

/** Catches results whose bits were read from the wrong end, by the circuits whose parity is known beforehand. */
final class BitOrderCheck {
    private static final double CLEAR_ERRORS = 4;
    private static final int FEWEST_CIRCUITS = 10;

    private BitOrderCheck() {}

    /** A calibration has a bit for each qubit, and a circuit that runs the preparation has {@code settingBits}. */
    static boolean reversedFits(List<Round> rounds, int qubits, int settingBits) {
        // Where there are calibrations they decide, as a state may itself be wrong in a way that reversing mends.
        boolean calibrated =
                rounds.stream().anyMatch(round -> round.calibration().isPresent());
        double[] gains = rounds.stream()
                .flatMap(round -> round.results().stream())
                .filter(result -> calibrated
                        ? result.meaning() instanceof Eigenstate
                        : result.meaning() instanceof Meaning.Parity)
                .mapToDouble(result ->
                        gain((Meaning.Parity) result.meaning(), result.outcomes(), calibrated ? qubits : settingBits))
                .toArray();
        return gains.length >= FEWEST_CIRCUITS
                && StatUtils.mean(gains) > CLEAR_ERRORS * Math.sqrt(StatUtils.variance(gains) / gains.length);
    }

    private static double gain(Meaning.Parity known, List<BigInteger> outcomes, int bits) {
        List<BigInteger> reversed = outcomes.stream()
                .map(outcome -> Bits.of(bits, bit -> outcome.testBit(bits - 1 - bit)))
                .toList();
        return known.fit(reversed) - known.fit(outcomes);
    }
}
