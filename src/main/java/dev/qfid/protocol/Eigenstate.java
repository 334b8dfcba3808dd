package dev.qfid.protocol;

import dev.qfid.export.Manifest;
import dev.qfid.support.Bits;
import dev.qfid.support.Json;
import dev.qfid.support.JsonValue;
import dev.qfid.support.Text;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Bob's measurement of a known eigenstate. With no error, the bits of {@code mask} would multiply to {@code sign}.
 *
 * @param support the state's qubits that the Pauli acts on, which the first release did not record
 * @param qubitOfBit the state's qubit that each bit reads, if each reads only one
 * @param blockOfBit the block that each bit reads, if the basis has blocks. The mask then has a known parity in each
 * @param ideal in either case, an outcome that there could be with no error
 */
public record Eigenstate(
        int round,
        BigInteger mask,
        int sign,
        String support,
        List<Integer> qubitOfBit,
        List<Integer> blockOfBit,
        BigInteger ideal)
        implements Meaning.Parity {
    public static Eigenstate of(Manifest.Entry entry, int qubits) {
        JsonValue json = entry.fields();
        List<Integer> qubitOfBit = json.get("qubitOfBit").optional(JsonValue::items).orElse(List.of()).stream()
                .map(qubit -> qubit.integer(0, qubits - 1))
                .toList();
        if (!qubitOfBit.isEmpty()
                && (qubitOfBit.size() != qubits || Set.copyOf(qubitOfBit).size() != qubits)) {
            throw json.get("qubitOfBit").expected("each of the state's qubits once");
        }
        List<Integer> blockOfBit = json.get("blockOfBit").optional(JsonValue::items).orElse(List.of()).stream()
                .map(block -> block.integer(0, qubits - 1))
                .toList();
        if (!blockOfBit.isEmpty() && blockOfBit.size() != qubits) {
            throw json.get("blockOfBit").expected("a block for each of " + Text.count(qubits, "bit"));
        }
        return new Eigenstate(
                json.get("calibrates").integer(),
                entry.outcome("parityBits"),
                json.get("expectation").integer(-1, 1),
                Calibration.support(json.get("support"), qubits),
                qubitOfBit,
                blockOfBit,
                qubitOfBit.isEmpty() && blockOfBit.isEmpty() ? BigInteger.ZERO : entry.outcome("idealOutcome"));
    }

    @Override
    public double expectation() {
        return sign;
    }

    /** The mean over the smallest parts that have a right value: qubits, blocks, or else the whole. */
    @Override
    public double fit(List<BigInteger> outcomes) {
        return byBlock(outcomes)
                .map(Calibration.ByBlock::agreements)
                .orElseGet(() -> qubitAgreements(outcomes))
                .stream()
                .mapToDouble(Double::doubleValue)
                .average()
                .orElseGet(() -> Meaning.Parity.super.fit(outcomes));
    }

    /** For each of the state's qubits, the mean of ±1 for its bit being right or wrong. */
    List<Double> qubitAgreements(List<BigInteger> outcomes) {
        long[] wrong = new long[qubitOfBit.size()];
        for (BigInteger outcome : wrong.length == 0 ? List.<BigInteger>of() : outcomes) {
            BigInteger errors = outcome.xor(ideal);
            for (int bit = 0; bit < wrong.length; bit++) {
                wrong[qubitOfBit.get(bit)] += errors.testBit(bit) ? 1 : 0;
            }
        }
        return Arrays.stream(wrong)
                .mapToObj(count -> 1 - 2.0 * (double) count / outcomes.size())
                .toList();
    }

    Optional<Calibration.ByBlock> byBlock(List<BigInteger> outcomes) {
        if (blockOfBit.isEmpty()) {
            return Optional.empty();
        }
        long[] sums = new long[Collections.max(blockOfBit) + 1];
        int[] values = new int[sums.length];
        long squares = 0;
        for (BigInteger outcome : outcomes) {
            Arrays.fill(values, 1);
            BigInteger errors = outcome.xor(ideal).and(mask);
            for (int bit = 0; bit < blockOfBit.size(); bit++) {
                values[blockOfBit.get(bit)] *= errors.testBit(bit) ? -1 : 1;
            }
            long total = 0;
            for (int block = 0; block < sums.length; block++) {
                sums[block] += values[block];
                total += values[block];
            }
            squares += total * total;
        }
        return Optional.of(new Calibration.ByBlock(
                Arrays.stream(sums)
                        .mapToObj(sum -> (double) sum / outcomes.size())
                        .toList(),
                (double) squares / outcomes.size()));
    }

    @Override
    public String suffix() {
        return "-calibration";
    }

    @Override
    public Map<String, @Nullable Object> fields(int bits) {
        Map<String, @Nullable Object> fields =
                Json.object("calibrates", round, "parityBits", Bits.format(mask, bits), "expectation", sign);
        fields.putAll(support.isEmpty() ? Json.object() : Json.object("support", support));
        fields.putAll(
                qubitOfBit.isEmpty()
                        ? Json.object()
                        : Json.object("qubitOfBit", qubitOfBit, "idealOutcome", Bits.format(ideal, bits)));
        fields.putAll(
                blockOfBit.isEmpty()
                        ? Json.object()
                        : Json.object("blockOfBit", blockOfBit, "idealOutcome", Bits.format(ideal, bits)));
        return fields;
    }
}
