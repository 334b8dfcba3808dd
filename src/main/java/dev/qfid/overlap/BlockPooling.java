package dev.qfid.overlap;

import static dev.qfid.overlap.PredictedVariance.TYPICAL_LOSS;

import dev.qfid.api.LocalFidelity;
import dev.qfid.marginal.BlockShadow;
import dev.qfid.marginal.ReducedState;
import dev.qfid.protocol.Analysis;
import dev.qfid.protocol.Calibration;
import dev.qfid.protocol.Contribution;
import dev.qfid.protocol.Ensemble;
import dev.qfid.protocol.Provenance;
import dev.qfid.protocol.Sample;
import dev.qfid.protocol.Shadow;
import dev.qfid.scheme.InitProbes;
import dev.qfid.spec.Messages;
import dev.qfid.spec.RunOption;
import dev.qfid.spec.RunSpec;
import dev.qfid.statistics.BlockCalibration;
import dev.qfid.statistics.Reading;
import dev.qfid.statistics.Statistics;
import dev.qfid.support.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the estimators on blocks share: gathering the shadow, its calibration, and each block's own fidelity. */
public abstract class BlockPooling implements Pooling {
    protected final List<List<Integer>> blocks;
    protected final Workers workers;
    protected final boolean wantsControl;
    private final RunSpec spec;

    private final Map<Double, Spread> spreads = new ConcurrentHashMap<>();

    /** The variance of a basis: what its shots divide, and what they leave. */
    public record Spread(double ofShot, double ofBasis) {
        /** From the target's own moments on some blocks, relative to its purity there. */
        public static Spread of(ReducedState.Moments moments, double purity, boolean controlled) {
            double square = purity * purity;
            double ofBases = Math.max(0, moments.ofBasis() / square - 1);
            return new Spread(
                    moments.withinBasis() / square + TYPICAL_LOSS * (ofBases + 1),
                    controlled ? TYPICAL_LOSS * TYPICAL_LOSS * ofBases : ofBases);
        }
    }

    /** What an estimator made of a shadow: a reading for each set of λ, and what to say of the last. */
    public record Readings(List<Reading> series, List<String> warnings, boolean trusted) {}

    protected BlockPooling(Ensemble ensemble, RunSpec spec) {
        this.spec = spec;
        blocks = ensemble.blocks();
        workers = spec.workers();
        wantsControl = spec.find(RunOption.CONTROL_VARIATE).orElse(true);
    }

    /** Each block on its own. */
    protected abstract List<Window> singles();

    /** {@code singles} are those of {@link #singles}, already read. */
    protected abstract Readings read(
            BlockShadow shadow, List<double[]> survivals, List<Window.Shares> singles, Messages messages);

    /** As {@link BlockCalibration#applied} takes them. */
    protected double[] powers() {
        return powersOfWhole();
    }

    private double[] powersOfWhole() {
        List<Window> singles = singles();
        return IntStream.range(0, blocks.size())
                .mapToDouble(block -> powerOfWhole(block, singles.get(block)))
                .toArray();
    }

    /** In a pure state, all the other blocks together are as pure as this one. */
    protected final double powerOfWhole(int block, Window single) {
        return 1 - Math.scalb(single.purity(), -blocks.get(block).size());
    }

    protected abstract boolean spansAllBlocks();

    protected abstract List<String> assumptions();

    /** Relative, for each basis, of the shots on the state alone. */
    protected abstract Spread spreadOfValues(double[] survivals);

    @Override
    public final double variance(Provenance mitigated, int shots) {
        double survival = mitigated.survivalOfBlock();
        int qubits = blocks.stream().mapToInt(List::size).sum();
        Spread spread = spreads.computeIfAbsent(survival, each -> spreadOfValues(filled(each)));
        return Math.max(0, spread.ofShot / shots + spread.ofBasis)
                + blocks.size() * PredictedVariance.ofCalibration(survival, shots)
                + InitProbes.variance(mitigated, qubits) / shots;
    }

    @Override
    public final Evaluation evaluate(Shadow shadow, Analysis analysis, Messages messages) {
        List<BlockShadow.Row> rows = new ArrayList<>();
        List<Optional<Calibration>> beside = new ArrayList<>();
        shadow.rounds()
                .map(round ->
                        Map.entry(new BlockShadow.Row(round, analysis.bob().ensemble()), round.calibration()))
                .forEach(workers, messages.counting("Measuring", shadow.size(), round -> {
                    rows.add(round.getKey());
                    beside.add(round.getValue());
                }));
        BlockShadow held = new BlockShadow(blocks, rows);
        BlockCalibration calibration = new BlockCalibration(
                analysis.qubits(),
                analysis.bob(),
                Stream.concat(
                                analysis.bob().unpaired().stream(),
                                beside.stream().flatMap(Optional::stream))
                        .toList());
        boolean mitigated = analysis.mitigate() && calibration.isUsable();
        List<double[]> survivals = mitigated ? List.of(filled(1), calibration.survivals()) : List.of(filled(1));
        List<Window.Shares> singles = singles().stream()
                .map(single -> single.read(held, survivals, wantsControl, workers))
                .toList();
        Readings readings = read(held, survivals, singles, messages);

        double[] values = readings.series.get(0).values();
        List<Contribution> contributions = IntStream.range(0, values.length)
                .mapToObj(i ->
                        new Contribution(Sample.classical(values[i], rows.get(i).shots()), "", beside.get(i)))
                .toList();
        Statistics statistics = new Statistics(analysis, values.length, spec.get(RunOption.GROUPS));
        contributions.forEach(statistics::add);
        Statistics.Result result = statistics.result(
                statistics.finding(readings.series.get(0), false),
                calibration,
                raw -> calibration.applied(
                        statistics.finding(readings.series.get(1), true),
                        raw,
                        powers(),
                        powersOfWhole(),
                        spansAllBlocks()));
        List<LocalFidelity> locals = IntStream.range(0, blocks.size())
                .mapToObj(block -> {
                    Reading own = new Reading(singles.get(block).last());
                    double ofSurvival = mitigated
                            ? singles().get(block).power(blocks.get(block).size(), 1)
                                    * Math.sqrt(calibration.relativeVariance(block))
                            : 0;
                    return new LocalFidelity(
                            blocks.get(block), own.mean(), Math.hypot(own.standardError(), own.mean() * ofSurvival));
                })
                .toList();
        return new Evaluation(
                contributions,
                result.adding(
                                readings.warnings,
                                assumptions(),
                                readings.trusted,
                                readings.series.get(survivals.size() - 1).highShare())
                        .with(locals));
    }

    private double[] filled(double survival) {
        return DoubleStream.generate(() -> survival).limit(blocks.size()).toArray();
    }

    /** For the moments of a shadow that is yet to be taken. */
    protected final BlockShadow noShadow() {
        return new BlockShadow(blocks, List.of());
    }
}
