package dev.qfid.overlap.factored;

import dev.qfid.overlap.OverlapEstimator;
import dev.qfid.overlap.Pooling;
import dev.qfid.protocol.Ensemble;
import dev.qfid.spec.RunOption;
import dev.qfid.spec.RunSpec;
import dev.qfid.state.Target;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** The fidelity of a shallow state as a product over neighbouring blocks, whose variance grows only as the width. */
public final class FactoredEstimator implements OverlapEstimator.Classical {
    @Override
    public List<RunOption<?>> options() {
        return List.of(RunOption.CONTROL_VARIATE);
    }

    @Override
    public boolean assumes() {
        return true;
    }

    @Override
    public boolean reads(Ensemble ensemble) {
        return ensemble.hasBlocks();
    }

    @Override
    public boolean pools(RunSpec spec) {
        return true;
    }

    @Override
    public Optional<Pooling> pooling(Supplier<Target> target, Ensemble ensemble, RunSpec spec) {
        return Optional.of(new FactoredOverlaps(target.get(), ensemble, spec));
    }
}
