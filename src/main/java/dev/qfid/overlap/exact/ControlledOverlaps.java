package dev.qfid.overlap.exact;

import dev.qfid.marginal.DenseState;
import dev.qfid.overlap.Pooling;
import dev.qfid.overlap.PredictedVariance;
import dev.qfid.protocol.Analysis;
import dev.qfid.protocol.Contribution;
import dev.qfid.protocol.Design;
import dev.qfid.protocol.Provenance;
import dev.qfid.protocol.Sample;
import dev.qfid.protocol.Shadow;
import dev.qfid.scheme.InitProbes;
import dev.qfid.shadow.BasisSetting;
import dev.qfid.sim.PureState;
import dev.qfid.spec.Messages;
import dev.qfid.spec.RunOption;
import dev.qfid.spec.RunSpec;
import dev.qfid.stabilizer.Basis;
import dev.qfid.state.Target;
import dev.qfid.statistics.ControlVariate;
import dev.qfid.statistics.Statistics;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Exact overlaps in global bases, with the {@link ControlVariate}. */
final class ControlledOverlaps implements Pooling {
    private final Target target;
    private final PureState state;
    private final RunSpec spec;

    ControlledOverlaps(Target target, RunSpec spec) {
        this.target = target;
        this.spec = spec;
        state = target.state();
    }

    @Override
    public double variance(Provenance mitigated, int shots) {
        return 2.0 / shots / Math.pow(mitigated.survival(), 2)
                + PredictedVariance.ofCalibration(mitigated.survival(), shots)
                + 2 * Math.pow(PredictedVariance.TYPICAL_LOSS, 2)
                + InitProbes.variance(mitigated, target.qubits()) / shots;
    }

    @Override
    public Evaluation evaluate(Shadow shadow, Analysis analysis, Messages messages) {
        List<Contribution> plain = new ArrayList<>();
        DoubleStream.Builder ideal = DoubleStream.builder();
        shadow.rounds()
                .map(round -> Map.entry(
                        new Contribution(round.sample(() -> target), "", round.calibration()),
                        ideal(BasisSetting.basisOf(round))))
                .forEach(spec.workers(), messages.counting("Estimating", shadow.size(), round -> {
                    plain.add(round.getKey());
                    ideal.add(round.getValue());
                }));
        double[] values = ControlVariate.applied(
                plain.stream().mapToDouble(round -> round.sample().value()).toArray(),
                ideal.build().toArray(),
                1);
        List<Contribution> contributions = IntStream.range(0, values.length)
                .mapToObj(i -> new Contribution(
                        Sample.classical(values[i], plain.get(i).sample().copies()),
                        "",
                        plain.get(i).calibration()))
                .toList();
        // Every shot of a stabilizer state that has no error gives the ideal value, so errors are counted one by one.
        Analysis counting =
                new Analysis(analysis.qubits(), new Design.Classical(2), analysis.bob(), 0, analysis.mitigate());
        Statistics statistics = new Statistics(counting, values.length, spec.get(RunOption.GROUPS));
        contributions.forEach(statistics::add);
        return new Evaluation(contributions, statistics.result());
    }

    private double ideal(Basis basis) {
        // All the outcomes that a stabilizer state can give are equally likely.
        double collision = state.amplitudes()
                .map(vector -> DenseState.collision(vector, basis))
                .orElseGet(() -> state.overlap(basis.stateOf(state.measure(basis, new SplittableRandom(0)))));
        return Sample.scale(basis.qubits()) * collision - 1;
    }
}
