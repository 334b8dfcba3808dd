package dev.qfid.protocol;

import dev.qfid.export.Manifest;
import dev.qfid.support.Bits;
import dev.qfid.support.Json;
import dev.qfid.support.JsonValue;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One of two circuits that measure how often qubits start in 1.
 *
 * @param copies whether each qubit is copied onto its witness, or this is the reference without that
 * @param ideal the outcome if there is no error
 */
public record InitProbe(int round, boolean copies, List<Pair> pairs, BigInteger ideal) implements Meaning.Parity {
    /**
     * A qubit of the state, the bit that reads it, and the bit that reads its witness.
     *
     * @param gateShare how often the copying itself is predicted to get both wrong
     * @param flipped whether the qubit is flipped before it is copied
     */
    public record Pair(int qubit, int bit, int witnessBit, double gateShare, boolean flipped) {}

    /** The shots in which neither bit of a pair was wrong, only the qubit's, only the witness's, and both. */
    public record Counts(int qubit, double gateShare, boolean flipped, List<Integer> copy, List<Integer> reference) {
        static Counts of(JsonValue json, int qubits) {
            return new Counts(
                    json.get("qubit").integer(0, qubits - 1),
                    InitProbe.gateShare(json),
                    json.get("flipped").isTrue(),
                    four(json.get("copy")),
                    four(json.get("reference")));
        }

        private static List<Integer> four(JsonValue json) {
            List<Integer> counts = json.items().stream()
                    .map(count -> count.integer(0, Integer.MAX_VALUE))
                    .toList();
            if (counts.size() != 4 || counts.stream().allMatch(count -> count == 0)) {
                throw json.expected("four counts, not all zero");
            }
            return counts;
        }
    }

    public static InitProbe of(Manifest.Entry entry, int qubits) {
        JsonValue json = entry.fields();
        List<Pair> pairs = json.get("pairs").items().stream()
                .map(pair -> new Pair(
                        pair.get("qubit").integer(0, qubits - 1),
                        pair.get("bit").integer(0, entry.bits() - 1),
                        pair.get("witnessBit").integer(0, entry.bits() - 1),
                        gateShare(pair),
                        pair.get("flipped").isTrue()))
                .toList();
        if (pairs.isEmpty()) {
            throw json.get("pairs").expected("at least one pair");
        }
        if (!json.get("initProbe").text().matches("copy|reference")) {
            throw json.get("initProbe").expected("copy or reference");
        }
        return new InitProbe(
                json.get("calibrates").integer(),
                json.get("initProbe").text().equals("copy"),
                pairs,
                entry.outcome("idealOutcome"));
    }

    /** Nothing unless both of a round's probes came back. */
    static List<Counts> among(List<Measured> results) {
        Map<Boolean, Measured> probes = new HashMap<>();
        for (Measured result : results) {
            if (result.meaning() instanceof InitProbe probe) {
                probes.put(probe.copies, result);
            }
        }
        Measured copy = probes.get(true);
        Measured reference = probes.get(false);
        return copy == null || reference == null
                ? List.of()
                : ((InitProbe) copy.meaning())
                        .pairs.stream()
                                .map(pair -> new Counts(
                                        pair.qubit,
                                        pair.gateShare,
                                        pair.flipped,
                                        counts(copy, pair),
                                        counts(reference, pair)))
                                .toList();
    }

    private static List<Integer> counts(Measured probe, Pair pair) {
        int[] counts = new int[4];
        for (BigInteger outcome : probe.outcomes()) {
            BigInteger errors = outcome.xor(((InitProbe) probe.meaning()).ideal);
            counts[(errors.testBit(pair.bit) ? 1 : 0) + (errors.testBit(pair.witnessBit) ? 2 : 0)]++;
        }
        return Arrays.stream(counts).boxed().toList();
    }

    private static double gateShare(JsonValue json) {
        double share = json.get("gateShare").number(0, 1);
        if (share >= 0.5) {
            throw json.get("gateShare").expected("a probability below 0.5");
        }
        return share;
    }

    @Override
    public BigInteger mask() {
        return BigInteger.ONE.shiftLeft(pairs.get(0).bit);
    }

    @Override
    public double expectation() {
        return ideal.testBit(pairs.get(0).bit) ? -1 : 1;
    }

    @Override
    public String suffix() {
        return copies ? "-init" : "-init-reference";
    }

    /** It has the fields of any calibration too, for programs that know only those. */
    @Override
    public Map<String, @Nullable Object> fields(int bits) {
        return Json.object(
                "calibrates",
                round,
                "parityBits",
                Bits.format(mask(), bits),
                "expectation",
                (int) expectation(),
                "initProbe",
                copies ? "copy" : "reference",
                "idealOutcome",
                Bits.format(ideal, bits),
                "pairs",
                pairs);
    }
}
