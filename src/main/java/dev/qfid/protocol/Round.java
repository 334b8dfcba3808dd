package dev.qfid.protocol;

import dev.qfid.state.Target;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** What one party's circuits gave for one basis, numbered from zero. Bob's measurement of the state comes first. */
public record Round(int index, List<Measured> results, Optional<Calibration> calibration) {
    /** For one of Bob's. */
    public Meaning.Setting setting() {
        return (Meaning.Setting) results.get(0).meaning();
    }

    public List<BigInteger> outcomes() {
        return results.get(0).outcomes();
    }

    /** For one of Bob's whose setting has a value of its own. */
    public Sample sample(Supplier<Target> target) {
        return Sample.classical(
                ((Meaning.Valued) setting()).value(outcomes(), target),
                outcomes().size());
    }

    public Round withOutcomes(List<BigInteger> outcomes) {
        List<Measured> changed = new ArrayList<>(results);
        changed.set(0, new Measured(setting(), outcomes));
        return new Round(index, changed, calibration);
    }
}
