package dev.qfid.overlap.qae;

import dev.qfid.api.Powers;
import dev.qfid.export.Manifest;
import dev.qfid.overlap.CircuitDesign;
import dev.qfid.protocol.Meaning;
import dev.qfid.protocol.Measured;
import dev.qfid.protocol.Sample;
import dev.qfid.shadow.Snapshot;
import dev.qfid.support.Draw;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Json;
import dev.qfid.support.JsonValue;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * How Alice runs amplitude estimation.
 *
 * @param iterations M
 * @param repeats K, the shots of each circuit
 * @param workQubits how many clean qubits the reflections may use
 * @param onePhaseQubit whether one qubit is measured, reset and used again for each bit of the outcome
 */
public record QaeSettings(
        BigInteger iterations, int repeats, boolean dithered, Powers powers, int workQubits, boolean onePhaseQubit)
        implements CircuitDesign {
    private static final int MOST_PHASE_QUBITS = 48;

    /** A QAE circuit for one of Bob's shots. */
    record Phase(int round, int shot, QaeDistribution distribution) implements Meaning {

        @Override
        public Map<String, @Nullable Object> fields(int bits) {
            return Json.object("snapshot", round, "shot", shot, "dither", distribution.dither());
        }
    }

    /** The least power of two that is at least 20√d. */
    public static BigInteger defaultIterations(int qubits) {
        // M² ≥ 400·d first holds at 2^(n + 9).
        return BigInteger.TWO.pow((qubits + 10) / 2);
    }

    /** Refuses an M that no circuit has. */
    public int phaseBits() {
        int exponent = iterations.bitLength() - 1;
        if (iterations.bitCount() != 1) {
            throw new InvalidInputException("a circuit needs M to be a power of two, and " + iterations
                    + " is not; use " + BigInteger.TWO.pow(exponent) + " or " + BigInteger.TWO.pow(exponent + 1)
                    + ", or --backend model for any M");
        }
        if (exponent > MOST_PHASE_QUBITS) {
            throw new InvalidInputException("a circuit with M = 2^" + exponent
                    + " has too many gates to count; use a smaller -M, --backend model or --method exact");
        }
        return exponent;
    }

    public QaeDistribution distributionOf(Snapshot snapshot, long seed) {
        return new QaeDistribution(
                iterations, dithered ? snapshot.stream(Draw.DITHER, seed).nextDouble() : 0);
    }

    @Override
    public Optional<BigInteger> resolution() {
        return Optional.of(iterations);
    }

    @Override
    public int circuitsPerSnapshot() {
        return 1;
    }

    @Override
    public BigInteger usesPerSnapshot() {
        return targetUses().multiply(BigInteger.valueOf(repeats));
    }

    @Override
    public Meaning meaning(Manifest.Entry entry, int round) {
        JsonValue json = entry.fields();
        return new Phase(
                round,
                json.get("shot").integer(),
                new QaeDistribution(iterations, json.get("dither").number(0, 1)));
    }

    @Override
    public Optional<Sample> sample(int qubits, List<Measured> results, boolean withPurity) {
        double sum = 0;
        long shots = 0;
        for (Measured result : results) {
            sum += Sample.scale(qubits)
                    * ((Phase) result.meaning()).distribution().medianReading(result.outcomes());
            shots += result.outcomes().size();
        }
        return results.isEmpty()
                ? Optional.empty()
                : Optional.of(new Sample(
                        sum / results.size() - 1,
                        OptionalDouble.empty(),
                        results.size(),
                        targetUses().multiply(BigInteger.valueOf(shots))));
    }

    @Override
    public double shift(int qubits, double[] errorFree) {
        return new ResolutionBias(qubits, this).addedByNoise(errorFree[0]);
    }

    @Override
    public boolean defersShift() {
        return true;
    }

    @Override
    public String biasWarning(String size) {
        return "QAE's resolution may bias this estimate by " + size
                + ", and the interval is widened for that; a larger -M, with dither and -K of 10 or so, shrinks it";
    }

    @Override
    public double bias(int qubits, double fidelity) {
        return new ResolutionBias(qubits, this).predicted(fidelity);
    }

    @Override
    public Map<String, @Nullable Object> fields(int qubits) {
        return Json.object("iterations", iterations, "powers", powers.toString(), "onePhaseQubit", onePhaseQubit);
    }

    @Override
    public BigInteger targetUses() {
        return powers == Powers.TWO_WAY ? iterations : iterations.shiftLeft(1).subtract(BigInteger.ONE);
    }
}
