package dev.qfid.experiment;

import dev.qfid.api.Compilation;
import dev.qfid.api.Estimate;
import dev.qfid.api.Ingested;
import dev.qfid.api.Outcome;
import dev.qfid.api.Quote;
import dev.qfid.api.ShadowSummary;
import dev.qfid.method.Methods;
import dev.qfid.method.Protocol;
import dev.qfid.overlap.OverlapEstimator;
import dev.qfid.overlap.Pooling;
import dev.qfid.protocol.Analysis;
import dev.qfid.protocol.Calibration;
import dev.qfid.protocol.Destination;
import dev.qfid.protocol.Party;
import dev.qfid.protocol.Provenance;
import dev.qfid.protocol.Results;
import dev.qfid.protocol.Shadow;
import dev.qfid.protocol.Workload;
import dev.qfid.sampler.CompiledFolder;
import dev.qfid.sampler.LocalSampler;
import dev.qfid.sampler.ProviderSampler;
import dev.qfid.sampler.Sampler;
import dev.qfid.scheme.Scheme;
import dev.qfid.shadow.ShadowFile;
import dev.qfid.spec.Goal;
import dev.qfid.spec.RunOption;
import dev.qfid.spec.RunSpec;
import dev.qfid.state.Certainty;
import dev.qfid.statistics.BobCalibration;
import dev.qfid.statistics.Conclusion;
import dev.qfid.statistics.Statistics;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Lazy;
import dev.qfid.support.Text;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The one driver. A scheme's circuits go to Bob's sampler and give a shadow; an estimator turns that into values, through
 * Alice's sampler if it has circuits; and the statistics of those are the estimate. A step is empty while its outcomes
 * are still to come.
 */
public final class Experiment {
    private static final double NOTABLE_ERROR = 0.2;

    private final Inputs inputs;
    private final RunSpec spec;
    private final Protocol protocol;
    private final Store store;
    private final Function<Party, Sampler> samplers;
    private final Sampler bobSampler;
    private final Bob bob;
    private final Supplier<Optional<Shadow>> given;
    private @Nullable Evaluator evaluator;

    /** Alice for a shadow of one size, with the place where she runs. */
    private record Evaluator(Alice alice, Sampler sampler, long bases, long copies) {}

    /** On this machine's simulators, with nothing kept. */
    public Experiment(Inputs inputs) {
        this(inputs, party -> new LocalSampler(inputs.destination(party, Destination.Kind.SIMULATOR)));
    }

    private Experiment(Inputs inputs, Function<Party, Sampler> samplers) {
        this(inputs, new Store.Streaming(inputs), samplers);
    }

    Experiment(Inputs inputs, Store store, Function<Party, Sampler> samplers) {
        this.inputs = inputs;
        this.store = store;
        this.samplers = samplers;
        spec = inputs.spec();
        protocol = Methods.of(spec);
        bobSampler = samplers.apply(Party.BOB);
        bob = new Bob(inputs, protocol, bobSampler.destination());
        given = new Lazy<>(() ->
                spec.find(RunOption.SHADOW).map(file -> inputs.shadow(file, spec.find(RunOption.BASES))));
    }

    /** Goes as far as the circuits that the method needs someone else to run, and writes those. */
    public static Compilation compile(Inputs inputs) {
        Party party = Methods.of(inputs.spec()).compiledParty();
        CompiledFolder folder = new CompiledFolder(inputs.destination(party, Destination.Kind.EXPORT));
        Experiment experiment = new Experiment(inputs, whoever -> folder);
        if (party == Party.BOB) {
            folder.sample(experiment.bob);
        } else {
            Shadow shadow = experiment
                    .given
                    .get()
                    .orElseThrow(() -> new InvalidInputException(
                            "Alice's circuits are made from Bob's shadow; name it with --shadow"));
            folder.sample(
                    experiment.evaluator(shadow.size(), shadow.copies()).alice.on(shadow));
        }
        return folder.written();
    }

    /** Goes on from the results of what {@link #compile} wrote. */
    public static Ingested ingest(Inputs inputs, Results results) {
        // Nothing is left to run, so a sampler only says where the circuits went.
        Experiment experiment =
                new Experiment(inputs, party -> new LocalSampler(inputs.destination(party, Destination.Kind.EXPORT)));
        if (results.party() == Party.ALICE) {
            return new Ingested.OfEstimate(experiment.concluded(Values.of(results)));
        }
        Shadow shadow = results.asShadow();
        Scheme scheme = experiment.protocol.scheme();
        if (!scheme.followsTarget()) {
            return new Ingested.OfShadow(
                    experiment.delivered(shadow), shadow.provenance().lost());
        }
        // The estimate is what was asked for, so the shadow is written only if it was given a name.
        inputs.spec().find(RunOption.OUTPUT).ifPresent(file -> {
            if (scheme.makesShadow()) {
                experiment.write(shadow, file);
            } else {
                inputs.messages().note("the " + scheme.kind() + " method makes no shadow, so -o does not affect it");
            }
        });
        return new Ingested.OfEstimate(experiment.estimate(shadow).orElseThrow());
    }

    /** The estimate, or for a run of Bob alone the shadow in its file. */
    public Optional<Outcome> run() {
        return spec.goal() == Goal.SHADOW ? shadow().map(this::delivered) : shadow().flatMap(this::estimate);
    }

    private Optional<Estimate> estimate(Shadow shadow) {
        Optional<Pooling> pooling = inputs.pooling(shadow.provenance().ensemble());
        if (pooling.isEmpty()) {
            return values(shadow).map(this::concluded);
        }
        requireCalibration(shadow);
        Pooling.Evaluation evaluation = pooling.get().evaluate(shadow, classical(shadow), inputs.messages());
        store.record(evaluation.contributions());
        return Optional.of(concluded(evaluation.result()));
    }

    private Analysis classical(Shadow shadow) {
        return new Analysis(
                shadow.qubits(), protocol.classicalDesign(), shadow.provenance(), 0, spec.get(RunOption.MITIGATE));
    }

    public Optional<Shadow> shadow() {
        return given.get()
                .or(store::shadow)
                .or(() -> sample(bobSampler, bob).map(results -> {
                    if (bobSampler.destination().kind() == Destination.Kind.PROVIDER) {
                        // His queue may have lasted hours, so her device's profile is fetched anew.
                        evaluator = null;
                    }
                    return protocol.scheme().makesShadow() ? store.keep(results.asShadow()) : results.asShadow();
                }));
    }

    public Optional<Values> values(Shadow shadow) {
        if (protocol.estimator() instanceof OverlapEstimator.Classical) {
            requireCalibration(shadow);
            if (spec.goal() != Goal.INGEST) {
                // A target that does not fit is refused before Bob's first round.
                requireTargetFits();
            }
            return Optional.of(Values.of(classical(shadow), shadow, inputs::target));
        }
        Evaluator chosen = evaluator(shadow.size(), shadow.copies());
        // At a provider this was checked before anything was paid for, and would need credentials again.
        if (chosen.sampler.destination().kind() != Destination.Kind.PROVIDER) {
            requireCalibration(shadow);
        }
        return sample(chosen.sampler, chosen.alice.on(shadow)).map(Values::of);
    }

    /** Checks both parties before either spends a shot: inputs, then credentials, then devices. */
    void requireFeasible() {
        Optional<Shadow> shadow = given.get();
        Objects.requireNonNull(inputs.matching());
        boolean withAlice = spec.goal() == Goal.ESTIMATE;
        if (shadow.isEmpty()) {
            bobSampler.requireAccess();
        }
        if (withAlice && protocol.quantum().isPresent()) {
            samplers.apply(Party.ALICE).requireAccess();
        }
        int bases = shadow.map(Shadow::size).orElseGet(() -> bob.trials().size());
        Statistics.requireGroups(spec.get(RunOption.GROUPS), bases);
        if (withAlice && protocol.quantum().isPresent()) {
            evaluator(bases, shadow.map(Shadow::copies).orElseGet(bob::copies))
                    .alice
                    .requireFeasible();
        } else if (withAlice
                && inputs.pooling(
                                shadow.map(file -> file.provenance().ensemble()).orElseGet(bob::ensemble))
                        .isEmpty()) {
            requireTargetFits();
        } else if (withAlice && shadow.isEmpty()) {
            bob.pooledVariance(bob.shots())
                    .map(variance -> Math.sqrt(variance / bases))
                    .filter(error -> error > NOTABLE_ERROR)
                    .ifPresent(error -> spec.get(RunOption.LISTENER)
                            .note("these sizes are predicted to give a standard error of about " + Text.fixed(error, 2)
                                    + "; 'qfid plan' works out what would do"));
        }
        shadow.filter(file -> withAlice).ifPresent(this::requireCalibration);
    }

    /** What Alice will cost after Bob, if she is to run at a provider. */
    Optional<Quote> aliceForecast() {
        if (spec.goal() != Goal.ESTIMATE || protocol.quantum().isEmpty()) {
            return Optional.empty();
        }
        Evaluator chosen = evaluator(bob.bases(), bob.copies());
        return chosen.sampler instanceof ProviderSampler provider
                ? Optional.of(provider.forecast(chosen.alice.onTypical(4, bob.copies())))
                : Optional.empty();
    }

    private Optional<Results> sample(Sampler sampler, Workload workload) {
        Optional<Results> results = sampler.sample(workload);
        if (sampler.destination().kind() == Destination.Kind.SIMULATOR
                && sampler.destination().runsGates()) {
            store.describe(workload, sampler.destination());
        }
        return results;
    }

    private Evaluator evaluator(long bases, long copies) {
        if (evaluator == null || evaluator.bases != bases || evaluator.copies != copies) {
            Sampler sampler = samplers.apply(Party.ALICE);
            evaluator = new Evaluator(
                    new Alice(inputs.target(), protocol, sampler.destination(), bases, copies), sampler, bases, copies);
        }
        return evaluator;
    }

    private void requireTargetFits() {
        Objects.requireNonNull(
                protocol.scheme().followsTarget()
                        ? inputs.target().paulis()
                        : inputs.target().state());
    }

    private void requireCalibration(Shadow shadow) {
        if (spec.get(RunOption.MITIGATE)
                && spec.has(RunOption.SHADOW)
                && !shadow.isCalibrated()
                && (protocol.quantum().isEmpty()
                        || !evaluator(shadow.size(), shadow.copies())
                                .alice
                                .analysis(Provenance.IDEAL)
                                .calibratesAlice())) {
            throw new InvalidInputException(spec.get(RunOption.SHADOW)
                    + ": has no calibration for --mitigate to apply; take the shadow with --mitigate");
        }
    }

    private Estimate concluded(Values values) {
        Statistics statistics =
                new Statistics(values.analysis(), values.rounds().size(), spec.get(RunOption.GROUPS));
        store.evaluate(values, statistics::add);
        return concluded(statistics.result());
    }

    private Estimate concluded(Statistics.Result result) {
        Certainty pairing = spec.goal() == Goal.INGEST
                ? recalled(result.analysis().bob().pairing())
                : inputs.matching().certainty();
        return Conclusion.of(result, spec, inputs.messages(), bob.trueFidelity(), pairing != Certainty.UNKNOWN);
    }

    /** Whoever ingests the results may never have seen what compiling said. */
    private Certainty recalled(Certainty pairing) {
        if (pairing != Certainty.STATED) {
            inputs.messages()
                    .note("warning: when these circuits were compiled, it was only a guess which qubit is which of the"
                            + " target's. If that was wrong, so is the fidelity"
                            + (pairing == Certainty.UNKNOWN ? ", and no threshold is decided" : "")
                            + "; compiling with --state-qubits settles it");
        }
        return pairing;
    }

    /** A file that has appeared since a kept run began is left alone. */
    private ShadowSummary delivered(Shadow shadow) {
        Conclusion.noteLost(inputs.messages(), shadow.provenance().lost(), shadow.size());
        if (bobSampler.destination().kind() != Destination.Kind.SIMULATOR) {
            List<Calibration> calibrations = new ArrayList<>(shadow.provenance().unpaired());
            shadow.rounds().forEach(spec.workers(), round -> round.calibration().ifPresent(calibrations::add));
            BobCalibration.of(shadow.qubits(), shadow.provenance(), calibrations)
                    .slips()
                    .forEach(inputs.messages()::note);
        }
        shadow.provenance()
                .returns()
                .acceptance()
                .ifPresent(share -> inputs.messages()
                        .note(Text.fixed(100 * share, 1)
                                + "% of the shots passed the postselection, and the shadow has only those"));
        Path file = spec.get(RunOption.OUTPUT);
        if (store instanceof FolderStore kept && Files.exists(file) && !spec.get(RunOption.OVERWRITE)) {
            inputs.messages()
                    .note(file + " exists and is not replaced; the shadow is in "
                            + kept.folder().shadow());
            file = kept.folder().shadow();
        } else {
            write(shadow, file);
        }
        return new ShadowSummary(file, shadow.qubits(), shadow.size(), shadow.copies(), spec.seed());
    }

    private void write(Shadow shadow, Path file) {
        boolean measuring = store instanceof Store.Streaming && !shadow.rounds().isHeld();
        ShadowFile.write(
                shadow,
                spec.seed(),
                file,
                spec.get(RunOption.OVERWRITE),
                out -> shadow.rounds()
                        .map(ShadowFile::line)
                        .forEach(
                                spec.workers(),
                                measuring ? inputs.messages().counting(Stage.SHADOW.task, shadow.size(), out) : out));
    }
}
