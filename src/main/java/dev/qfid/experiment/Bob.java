package dev.qfid.experiment;

import dev.qfid.api.Noise;
import dev.qfid.circuit.Circuit;
import dev.qfid.compile.BobLayout;
import dev.qfid.compile.Compiler;
import dev.qfid.compile.Draft;
import dev.qfid.method.Protocol;
import dev.qfid.overlap.Pooling;
import dev.qfid.protocol.Analysis;
import dev.qfid.protocol.Destination;
import dev.qfid.protocol.Ensemble;
import dev.qfid.protocol.Party;
import dev.qfid.protocol.Prediction;
import dev.qfid.protocol.Provenance;
import dev.qfid.protocol.ShotFilter;
import dev.qfid.protocol.Task;
import dev.qfid.protocol.Trial;
import dev.qfid.protocol.Workload;
import dev.qfid.run.Usage;
import dev.qfid.scheme.BobCircuits;
import dev.qfid.scheme.InitProbes;
import dev.qfid.scheme.Scheme;
import dev.qfid.sim.noise.NoiseModel;
import dev.qfid.sim.noise.NoisySimulator;
import dev.qfid.spec.Conflicts;
import dev.qfid.spec.RunOption;
import dev.qfid.spec.RunSpec;
import dev.qfid.stabilizer.CliffordAction;
import dev.qfid.state.Preparation;
import dev.qfid.state.TrueFidelity;
import dev.qfid.statistics.Accuracy;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Lazy;
import dev.qfid.support.LazyList;
import dev.qfid.support.Text;
import dev.qfid.support.Workers;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Bob's work in one run: a scheme's measurements of the preparation, at the sizes that were asked for or chosen. */
public final class Bob implements Workload {
    private static final int DEFAULT_BASES = 1000;
    private static final int TYPICAL_ROUNDS = 16;
    // Each shot of a wider vector takes longer than all the gates of a block shadow do.
    private static final int WIDEST_CLOSED_FORM_ON_BLOCKS = 14;

    private final Inputs inputs;
    private final RunSpec spec;
    private final Protocol protocol;
    private final Destination destination;
    private final Supplier<BobCircuits> circuits;
    private final Supplier<Ensemble> ensemble;
    private final Supplier<Provenance> provenance;
    private final Supplier<Optional<InitProbes>> probes = new Lazy<>(this::chooseProbes);
    private final Supplier<Long> bases = new Lazy<>(this::chooseBases);
    private final Supplier<Integer> shots;

    public Bob(Inputs inputs, Protocol protocol, Destination destination) {
        this.inputs = inputs;
        this.protocol = protocol;
        this.destination = destination;
        spec = inputs.spec();
        shots = new Lazy<>(() -> destination.shots(RunOption.SHOTS, 1));
        circuits = new Lazy<>(this::place);
        ensemble = new Lazy<>(this::chooseEnsemble);
        provenance = new Lazy<>(this::plan);
    }

    private Bob(Bob same, int count) {
        inputs = same.inputs;
        protocol = same.protocol;
        destination = same.destination;
        spec = same.spec;
        circuits = same.circuits;
        ensemble = same.ensemble;
        provenance = same.provenance;
        shots = () -> count;
    }

    /** The same measurements, with so many shots of each. */
    public Bob withShots(int count) {
        return new Bob(this, count);
    }

    public long bases() {
        return bases.get();
    }

    /** The predicted variance for each basis of so many shots, if the estimator pools the rounds. */
    public Optional<Double> pooledVariance(int shotsInBasis) {
        return pooling().map(pooling -> pooling.variance(mitigated(), shotsInBasis));
    }

    public Optional<Pooling> pooling() {
        return inputs.matching().target().isEmpty() ? Optional.empty() : inputs.pooling(ensemble());
    }

    public Ensemble ensemble() {
        return ensemble.get();
    }

    private Provenance mitigated() {
        return spec.get(RunOption.MITIGATE) ? provenance() : Provenance.IDEAL.drawnFrom(ensemble());
    }

    private long chooseBases() {
        boolean mitigate = spec.get(RunOption.MITIGATE);
        int least = protocol.scheme().leastBases(qubits(), mitigate);
        spec.find(RunOption.BASES)
                .ifPresent(given -> Conflicts.refuseIf(
                        given < least,
                        "the " + protocol.method() + " method needs -N to be at least " + least + " for "
                                + Text.count(qubits(), "qubit") + (mitigate ? " with --mitigate" : "") + ", but it is "
                                + given + "; take more circuits, and fewer --shots"));
        return Math.max(least, wantedBases());
    }

    private long wantedBases() {
        return Accuracy.of(spec)
                .map(accuracy -> pooling()
                        .map(pooled -> accuracy.less(pooled.bias()).bases(pooled.variance(mitigated(), shots()), false))
                        .orElseGet(() -> protocol.bases(
                                accuracy, qubits(), () -> inputs.target().isStabilizer(), mitigated())))
                .orElse((long) spec.find(RunOption.BASES).orElse(DEFAULT_BASES));
    }

    /** The least of any setting. */
    public int shots() {
        return shots.get();
    }

    public Provenance provenance() {
        return provenance.get();
    }

    /** Without {@code withGates}, they are good only for their closed forms. */
    public LazyList<Trial> trials(int count, int least, boolean withGates) {
        Scheme.Measurements measurements = protocol.scheme()
                .measurements(
                        circuits.get(),
                        ensemble.get(),
                        inputs::target,
                        least,
                        destination.limits().mostShots());
        Optional<InitProbes> probing = probes.get();
        return LazyList.counted(count, round -> {
            List<Task> own = measurements.tasks(round, withGates);
            List<Task> tasks = probing.map(probe -> Stream.concat(
                                    own.stream(), probe.tasks(round, own.get(0).shots()).stream())
                            .toList())
                    .orElse(own);
            return new Trial(round, tasks, Optional.empty());
        });
    }

    @Override
    public LazyList<Trial> trials() {
        int count = InvalidInputException.inRange(
                "N", (int) Math.min(Integer.MAX_VALUE, bases()), 1, Integer.MAX_VALUE - 1);
        // Placing comes first, so that a state which does not fit is refused before anything is said of shots.
        placed();
        return trials(count, shots(), destination.runsGates() || !hasClosedForm());
    }

    @Override
    public LazyList<Trial> examples() {
        return trials().first(Usage.SAMPLED_ROUNDS);
    }

    @Override
    public Party party() {
        return Party.BOB;
    }

    @Override
    public String kind() {
        return protocol.scheme().kind();
    }

    @Override
    public long circuits() {
        return circuits.get().circuits(bases()) + (probes.get().isPresent() ? InitProbes.circuits(bases()) : 0);
    }

    @Override
    public long copies() {
        return bases() * shots();
    }

    @Override
    public Draft placed() {
        return circuits.get().layout().prepared();
    }

    @Override
    public Analysis analysis() {
        return new Analysis(qubits(), protocol.classicalDesign(), provenance(), 0, spec.get(RunOption.MITIGATE));
    }

    @Override
    public Optional<ShotFilter> postselection() {
        return inputs.preparation().isPure()
                ? Optional.empty()
                : Optional.of(new ShotFilter(inputs.preparation().postselect()));
    }

    @Override
    public boolean hasClosedForm() {
        Preparation prepared = inputs.preparation();
        return prepared.isPure()
                && (!ensemble().hasBlocks()
                        || qubits() <= WIDEST_CLOSED_FORM_ON_BLOCKS
                        || CliffordAction.covers(prepared.circuit().body()));
    }

    @Override
    public Map<String, @Nullable Object> manifestFields() {
        Map<String, @Nullable Object> fields = analysis().fields();
        postselection().ifPresent(selection -> fields.putAll(selection.fields()));
        return fields;
    }

    private int qubits() {
        return inputs.matching().qubits();
    }

    OptionalDouble trueFidelity() {
        if (spec.has(RunOption.SHADOW)
                || destination.kind() != Destination.Kind.SIMULATOR
                || !inputs.target().hasQuickCircuit()) {
            return OptionalDouble.empty();
        }
        Noise noise = spec.find(RunOption.NOISE).orElse(Noise.NONE);
        Circuit target = inputs.target().circuit();
        return destination
                .noisyDevice()
                .map(device -> TrueFidelity.of(
                        placed(),
                        inputs.preparation().postselect(),
                        new NoisySimulator(device, spec.workers().threads()),
                        noise,
                        target,
                        spec.seed()))
                .orElseGet(() -> TrueFidelity.of(inputs.preparation(), noise, target));
    }

    private BobCircuits place() {
        Preparation prepared = inputs.preparation();
        Compiler compiler = destination.compiler();
        List<Integer> pins = prepared.reordered(destination.pins(prepared.labels()));
        BobLayout layout = inputs.layout(
                compiler,
                () -> compiler == null
                        ? new BobLayout(prepared.circuit(), prepared.qubits())
                        : new BobLayout(
                                prepared.circuit(), prepared.qubits(), compiler, pins, spec.get(RunOption.KEEP_GATES)));
        destination.noteLosses(prepared.circuit(), pins, "the preparation");
        boolean mitigate = spec.get(RunOption.MITIGATE);
        // Only a faultless simulator has no use for twirling.
        boolean twirled = mitigate || compiler != null || destination.kind() != Destination.Kind.SIMULATOR;
        return new BobCircuits(prepared, layout, twirled, mitigate, spec.seed());
    }

    private Ensemble chooseEnsemble() {
        return protocol.scheme().ensemble(circuits.get(), spec);
    }

    private Optional<InitProbes> chooseProbes() {
        return spec.get(RunOption.MITIGATE) && !spec.has(RunOption.INIT_ERROR)
                ? InitProbes.of(circuits.get(), destination.noisyDevice())
                : Optional.empty();
    }

    /** A profile's figure may be stale, so it serves only where nothing can be measured. */
    private Optional<Double> knownInitError() {
        if (!spec.get(RunOption.MITIGATE) || probes.get().isPresent()) {
            return Optional.empty();
        }
        return spec.find(RunOption.INIT_ERROR)
                .or(() -> destination
                        .noisyDevice()
                        .map(device -> device.qubit(placed().end().get(0)).initError())
                        .filter(error -> error > 0));
    }

    private Provenance plan() {
        Prediction prediction = destination
                .noisyDevice()
                .map(NoiseModel::new)
                .map(this::predict)
                .orElse(Prediction.NO_LOSS);
        Provenance planned = Provenance.planned(
                        prediction,
                        knownInitError(),
                        Optional.of(inputs.preparation().source()))
                .drawnFrom(ensemble());
        // A shadow that is taken for any target is paired only when it is read.
        return protocol.scheme().followsTarget()
                ? planned.paired(inputs.matching().certainty())
                : planned;
    }

    private Prediction predict(NoiseModel noise) {
        DoubleStream.Builder errorFree = DoubleStream.builder();
        trials(TYPICAL_ROUNDS, 1, true)
                .forEach(
                        new Workers(1),
                        trial -> errorFree.add(Math.exp(noise.logProbabilityOfNoErrorAfterFence(
                                trial.tasks().get(0).circuit()))));
        return Prediction.of(
                errorFree.build().average().orElseThrow(), protocol.scheme().lossPerError(ensemble()));
    }
}
