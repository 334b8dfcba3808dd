package dev.qfid.overlap.parity;

import dev.qfid.overlap.OverlapEstimator;
import dev.qfid.overlap.Pooling;
import dev.qfid.protocol.Ensemble;
import dev.qfid.spec.Goal;
import dev.qfid.spec.RunSpec;
import dev.qfid.state.Ghz;
import dev.qfid.state.Target;
import java.util.Optional;
import java.util.function.Supplier;

/** F = (P + C)/2 for a GHZ state, from the share P of Z shots that fit it and the coherence C that its parity shows. */
public final class ParityEstimator implements OverlapEstimator.Classical {
    @Override
    public boolean reads(Ensemble ensemble) {
        return ensemble.kind() == Ensemble.Kind.PARITY;
    }

    @Override
    public boolean pools(RunSpec spec) {
        return true;
    }

    @Override
    public Optional<Pooling> pooling(Supplier<Target> target, Ensemble ensemble, RunSpec spec) {
        return Optional.of(new ParityPooling(
                spec.goal() == Goal.INGEST ? Optional.empty() : Optional.of(Ghz.of(target.get())), spec));
    }
}
