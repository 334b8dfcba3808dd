package dev.qfid.overlap.exact;

import dev.qfid.overlap.OverlapEstimator;
import dev.qfid.overlap.Pooling;
import dev.qfid.protocol.Ensemble;
import dev.qfid.spec.RunOption;
import dev.qfid.spec.RunSpec;
import dev.qfid.state.Target;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Each snapshot's overlap with the target, worked out classically, for a shadow in global bases or on blocks. */
public final class ExactEstimator implements OverlapEstimator.Classical {
    @Override
    public List<RunOption<?>> options() {
        return List.of(RunOption.CONTROL_VARIATE);
    }

    @Override
    public boolean reads(Ensemble ensemble) {
        return ensemble.isGlobal() || ensemble.hasBlocks();
    }

    @Override
    public boolean pools(RunSpec spec) {
        return spec.has(RunOption.BLOCK_SIZE)
                || spec.find(RunOption.CONTROL_VARIATE).orElse(false);
    }

    @Override
    public Optional<Pooling> pooling(Supplier<Target> target, Ensemble ensemble, RunSpec spec) {
        if (ensemble.hasBlocks()) {
            return Optional.of(new ExactOnBlocks(target.get(), ensemble, spec));
        }
        return spec.find(RunOption.CONTROL_VARIATE).orElse(false)
                ? Optional.of(new ControlledOverlaps(target.get(), spec))
                : Optional.empty();
    }
}
