package dev.qfid.protocol;

import dev.qfid.support.Json;
import dev.qfid.support.JsonValue;
import dev.qfid.support.Records;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** All that one round adds to an estimate. {@code support} is that of its {@linkplain Meaning.Setting#support setting}. */
public record Contribution(
        Sample sample, String support, Optional<Calibration> calibration, List<GeneratorCheck.Found> generators) {
    public Contribution(Sample sample, String support, Optional<Calibration> calibration) {
        this(sample, support, calibration, List.of());
    }

    public static Contribution of(JsonValue json, int qubits) {
        return new Contribution(
                Records.read(json, Sample.class),
                Calibration.support(json.get("support"), qubits),
                Calibration.in(json, qubits),
                json.get("generators").optional(JsonValue::items).orElse(List.of()).stream()
                        .map(found -> Records.read(found, GeneratorCheck.Found.class))
                        .toList());
    }

    public Map<String, @Nullable Object> fields() {
        Map<String, @Nullable Object> fields =
                Json.object("value", sample.value(), "copies", sample.copies(), "targetUses", sample.targetUses());
        sample.purity().ifPresent(purity -> fields.put("purity", purity));
        fields.putAll(support.isEmpty() ? Json.object() : Json.object("support", support));
        calibration.ifPresent(found -> fields.putAll(found.fields()));
        fields.putAll(GeneratorCheck.fields(generators));
        return fields;
    }
}
