package dev.qfid.protocol;

import dev.qfid.support.Json;
import dev.qfid.support.JsonValue;
import java.util.Map;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** All that one round adds to an estimate. */
public record Contribution(Sample sample, OptionalDouble calibration) {
    public static Contribution of(Alice alice, Round round) {
        return new Contribution(alice.sample(round), round.calibration());
    }

    public static Contribution of(JsonValue json) {
        return new Contribution(
                new Sample(
                        json.get("value").number(),
                        json.get("purity").numberIfPresent(),
                        json.get("copies").whole().longValue(),
                        json.get("targetUses").whole()),
                json.get("calibration").numberIfPresent());
    }

    public Map<String, @Nullable Object> fields() {
        Map<String, @Nullable Object> fields =
                Json.object("value", sample.value(), "copies", sample.copies(), "targetUses", sample.targetUses());
        sample.purity().ifPresent(purity -> fields.put("purity", purity));
        calibration.ifPresent(agreement -> fields.put("calibration", agreement));
        return fields;
    }
}
