package dev.qfid.protocol;

import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The outcome of each shot of one circuit. There is at least one. */
public record Measured(Meaning meaning, List<BigInteger> outcomes) {
    /** What it measured, and the mean that it found. */
    public Map<String, @Nullable Object> summary(int bits) {
        Map<String, @Nullable Object> fields = meaning.fields(bits);
        fields.put("shots", outcomes.size());
        if (meaning instanceof Meaning.Parity parity) {
            fields.put("mean", parity.mean(outcomes));
        }
        return fields;
    }
}
