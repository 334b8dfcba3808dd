package dev.qfid.scheme;

import dev.qfid.export.Manifest;
import dev.qfid.protocol.Ensemble;
import dev.qfid.protocol.Meaning;
import dev.qfid.protocol.Task;
import dev.qfid.spec.RunOption;
import dev.qfid.spec.RunSpec;
import dev.qfid.state.Target;
import java.util.List;
import java.util.function.Supplier;

/** A way for Bob to measure. It draws settings, builds their circuits and calibrations, and reads them back. */
public interface Scheme {
    /** That of its manifests, and its name under {@code qfid compile}. */
    String kind();

    /** What {@code qfid compile} says that it writes. */
    String description();

    /** The options that it takes, of those that some methods do not. */
    default List<RunOption<?>> options() {
        return List.of();
    }

    /**
     * Whether its settings are drawn from the target. Any other scheme must not ask for the target, as Bob may have none.
     */
    boolean followsTarget();

    /** Whether its records can be kept in a shadow file. If not, they are evaluated as they come. */
    default boolean makesShadow() {
        return !followsTarget();
    }

    /** The fewest rounds that take every setting which the estimate needs, and every kind of calibration often enough. */
    default int leastBases(int qubits, boolean mitigated) {
        return 1;
    }

    /** At most that of one setting's value, from one shot. */
    double variance(Supplier<Boolean> stabilizerTarget);

    /** As {@link Design#worthOfOneShot}. */
    default double worthOfOneShot() {
        return 0;
    }

    /**
     * The most signal that a rare error costs on average, as a multiple of its probability. It is 1 where a wrong outcome
     * is worth nothing, and more where it counts against the state.
     */
    default double lossPerError(Ensemble ensemble) {
        return 1;
    }

    /** The mean shots of a setting for a generic target. */
    default double genericShots(int qubits) {
        return 1;
    }

    /** What its settings are drawn from, if they make a shadow. */
    default Ensemble ensemble(BobCircuits circuits, RunSpec spec) {
        return Ensemble.GLOBAL;
    }

    /** {@code shots} is the least for any setting, and {@code mostShots} the most that the device takes. */
    Measurements measurements(
            BobCircuits circuits, Ensemble ensemble, Supplier<Target> target, int shots, long mostShots);

    /** The inverse of {@link Meaning#fields}. */
    Meaning.Setting setting(Manifest.Entry entry, int round, int qubits);

    interface Measurements {
        /** A setting, and then any calibration, with the same shots. Without {@code withGates}, they are good only for their closed forms. */
        List<Task> tasks(int round, boolean withGates);
    }
}
