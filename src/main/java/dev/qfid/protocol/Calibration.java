package dev.qfid.protocol;

import dev.qfid.support.Json;
import dev.qfid.support.JsonValue;
import dev.qfid.support.Text;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a round's calibration circuits found. The first release recorded only the agreement.
 *
 * @param agreement the mean of ±1, for right or wrong, that the measurement gave on a known eigenstate
 * @param support the qubits that its Pauli acts on, or nothing if they are not known
 * @param qubitAgreements the same mean for each qubit, if each was measured on its own
 * @param blocks the same mean for each block, if the basis had blocks
 * @param probes of initialisation, in the rounds that have them
 */
public record Calibration(
        double agreement,
        String support,
        List<Double> qubitAgreements,
        Optional<ByBlock> blocks,
        List<InitProbe.Counts> probes) {
    /** {@code meanSquare} is that of the sum of all blocks' values in a shot, which shows how they err together. */
    public record ByBlock(List<Double> agreements, double meanSquare) {}

    public Calibration(double agreement) {
        this(agreement, "", List.of(), Optional.empty(), List.of());
    }

    public static Optional<Calibration> among(List<Measured> results) {
        for (Measured result : results) {
            if (result.meaning() instanceof Eigenstate known) {
                return Optional.of(new Calibration(
                        known.sign() * known.mean(result.outcomes()),
                        known.support(),
                        known.qubitAgreements(result.outcomes()),
                        known.byBlock(result.outcomes()),
                        InitProbe.among(results)));
            }
        }
        return Optional.empty();
    }

    /** From the object that holds its fields. Lines may have further fields, so one of some other shape is the user's own. */
    public static Optional<Calibration> in(JsonValue json, int qubits) {
        if (!(json.get("calibration").value() instanceof Number)) {
            return Optional.empty();
        }
        List<Double> each = items(json.get("calibrationByQubit"))
                .map(mean -> mean.number(-1, 1))
                .toList();
        if (!each.isEmpty() && each.size() != qubits) {
            throw json.get("calibrationByQubit").expected(Text.count(qubits, "number"));
        }
        return Optional.of(new Calibration(
                json.get("calibration").number(-1, 1),
                support(json.get("calibrationSupport"), qubits),
                each,
                json.get("calibrationByBlock")
                        .optional(list -> new ByBlock(
                                items(list).map(mean -> mean.number(-1, 1)).toList(),
                                json.get("calibrationMeanSquare").number(0, (double) qubits * qubits))),
                items(json.get("initProbes"))
                        .map(probe -> InitProbe.Counts.of(probe, qubits))
                        .toList()));
    }

    /** Nothing if it is missing. */
    static String support(JsonValue json, int qubits) {
        String support = json.textOr("");
        if (json.isPresent() && (support.length() != qubits || !support.matches("[01]*"))) {
            throw json.expected("a 0 or 1 for each of " + Text.count(qubits, "qubit"));
        }
        return support;
    }

    public Map<String, @Nullable Object> fields() {
        Map<String, @Nullable Object> fields = Json.object("calibration", agreement);
        fields.putAll(support.isEmpty() ? Json.object() : Json.object("calibrationSupport", support));
        fields.putAll(qubitAgreements.isEmpty() ? Json.object() : Json.object("calibrationByQubit", qubitAgreements));
        blocks.ifPresent(found -> fields.putAll(
                Json.object("calibrationByBlock", found.agreements, "calibrationMeanSquare", found.meanSquare)));
        fields.putAll(probes.isEmpty() ? Json.object() : Json.object("initProbes", probes));
        return fields;
    }

    private static Stream<JsonValue> items(JsonValue list) {
        return list.isPresent() ? list.items().stream() : Stream.of();
    }
}
