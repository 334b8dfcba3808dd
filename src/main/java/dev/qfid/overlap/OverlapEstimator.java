package dev.qfid.overlap;

import dev.qfid.export.Manifest;
import dev.qfid.protocol.Ensemble;
import dev.qfid.spec.RunOption;
import dev.qfid.spec.RunSpec;
import dev.qfid.state.Target;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** A way for Alice to turn Bob's rounds into values. */
public sealed interface OverlapEstimator {
    /** Each setting's own value, and nothing more. */
    Classical BY_SETTING = new Classical() {};

    /** The options that it takes, of those that some methods do not. */
    default List<RunOption<?>> options() {
        return List.of();
    }

    /** What it adds to the variance of one value, at the sizes that it chooses. */
    default double addedVariance() {
        return 0;
    }

    /** Whether it rests on an assumption about the prepared state. */
    default boolean assumes() {
        return false;
    }

    default boolean reads(Ensemble ensemble) {
        return ensemble.isGlobal();
    }

    /** Whether a new run with these options will have a {@link #pooling}, which takes the target to set up. */
    default boolean pools(RunSpec spec) {
        return false;
    }

    /** Present if it takes such a shadow's rounds all together. A target that does not suit it is refused. */
    default Optional<Pooling> pooling(Supplier<Target> target, Ensemble ensemble, RunSpec spec) {
        return Optional.empty();
    }

    /** One that runs no circuit. Unless it pools the rounds, each has the value of its setting. */
    non-sealed interface Classical extends OverlapEstimator {}

    /** One that runs circuits for each snapshot. */
    non-sealed interface Quantum extends OverlapEstimator {
        OverlapCircuits circuits(OverlapRequest request);

        /** Its shortest circuits and the flags that ask for them, if those are worth a try on a device that swamps others. */
        default Optional<Map.Entry<String, OverlapCircuits>> shortest(OverlapRequest request) {
            return Optional.empty();
        }

        /** The inverse of {@link Design#fields}. {@code shots} is how many a typical circuit turned out to get. */
        CircuitDesign design(Manifest manifest, int shots);
    }
}
