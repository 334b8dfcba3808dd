package dev.qfid.protocol;

import dev.qfid.support.Json;
import dev.qfid.support.JsonValue;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a device's profile predicts of Bob's basis circuits and readout. Both are 1 if nothing is known to be lost.
 *
 * @param errorFree the probability that they run with no error
 * @param survival the least share of the signal that they leave, which is lower where an error counts against the state
 */
public record Prediction(double errorFree, double survival) {
    public static final Prediction NO_LOSS = new Prediction(1, 1);

    /** {@code lossPerError} is the most signal that a rare error costs, as a multiple of its probability. */
    public static Prediction of(double errorFree, double lossPerError) {
        return new Prediction(errorFree, Math.pow(errorFree, lossPerError));
    }

    static Prediction in(JsonValue json) {
        double survival = json.get("predictedSurvival")
                .optional(share -> share.number(0, 1))
                .orElse(1.0);
        return new Prediction(
                json.get("predictedErrorFree")
                        .optional(chance -> chance.number(0, 1))
                        .orElse(survival),
                survival);
    }

    Map<String, @Nullable Object> fields() {
        Map<String, @Nullable Object> fields =
                survival < 1 ? Json.object("predictedSurvival", survival) : Json.object();
        fields.putAll(errorFree == survival ? Json.object() : Json.object("predictedErrorFree", errorFree));
        return fields;
    }

    /** For one of so many equal parts. */
    Prediction ofOneIn(int parts) {
        return new Prediction(Math.pow(errorFree, 1.0 / parts), Math.pow(survival, 1.0 / parts));
    }
}
