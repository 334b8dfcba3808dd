package dev.qfid.experiment;

import dev.qfid.api.RunStatus;
import dev.qfid.backend.Backend;
import dev.qfid.method.Methods;
import dev.qfid.protocol.Destination;
import dev.qfid.protocol.Party;
import dev.qfid.run.Budget;
import dev.qfid.run.PartyFolder;
import dev.qfid.run.Providers;
import dev.qfid.run.RunFolder;
import dev.qfid.run.RunLock;
import dev.qfid.run.RunRecord;
import dev.qfid.sampler.ExternalSampler;
import dev.qfid.sampler.LocalSampler;
import dev.qfid.sampler.ProviderSampler;
import dev.qfid.sampler.Sampler;
import dev.qfid.spec.Conflicts;
import dev.qfid.spec.Goal;
import dev.qfid.spec.RunOption;
import dev.qfid.spec.RunSpec;
import dev.qfid.support.Lazy;
import dev.qfid.support.StagedOutput;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Carries a run that has a folder as far as it will go. */
public final class KeptRun {
    private final Inputs inputs;
    private final RunSpec spec;
    private final RunFolder folder;
    private final Budget budget;
    private final Supplier<Experiment> experiment = new Lazy<>(this::setUp);
    private final Supplier<CircuitCheck> check;

    public KeptRun(Inputs inputs, RunFolder folder) {
        this.inputs = inputs;
        this.folder = folder;
        spec = inputs.spec();
        budget = new Budget(folder, spec.get(RunOption.CLOUD), spec.get(RunOption.LISTENER));
        check = new Lazy<>(() -> new CircuitCheck(inputs));
    }

    /** The folder is made only once nothing is left that could refuse the run for free. */
    public static RunStatus start(Inputs inputs) {
        RunSpec spec = inputs.spec();
        RunFolder folder = freeFolder(spec);
        spec.find(RunOption.OUTPUT)
                .ifPresent(file ->
                        StagedOutput.ofFile(file, spec.get(RunOption.OVERWRITE)).close());
        KeptRun run = new KeptRun(inputs, folder);
        run.requireFeasible();
        try (RunLock lock = folder.claim()) {
            if (spec.get(RunOption.ON_SPARK) || Methods.of(spec).usesProvider(spec)) {
                spec.get(RunOption.LISTENER).note("the run is kept in " + folder.path());
            }
            RunRecord.write(folder, spec, inputs.matching().qubits(), inputs.shadowSource());
            return run.advance();
        }
    }

    /** For a caller that holds the lock. */
    public RunStatus resume() {
        if (!Files.exists(folder.shadow()) && folder.parties().stream().noneMatch(PartyFolder::isPlanned)) {
            requireFeasible();
        }
        return advance();
    }

    private void requireFeasible() {
        if (spec.goal() == Goal.CROSSCHECK) {
            Objects.requireNonNull(check.get());
        } else {
            experiment.get().requireFeasible();
        }
    }

    private RunStatus advance() {
        folder.advance(() -> {
            if (spec.goal() == Goal.CROSSCHECK) {
                folder.finish(check.get().runIn(folder));
            } else {
                experiment.get().run().ifPresent(folder::finish);
            }
        });
        return folder.status(budget.quotes());
    }

    private Experiment setUp() {
        Methods.of(spec).backends(spec).stream()
                .filter(Providers::isSimulator)
                .forEach(backend -> inputs.messages()
                        .note(backend + " is a noiseless simulator, so what it gives says nothing about any QPU"));
        return new Experiment(inputs, new FolderStore(inputs, folder), this::sampler);
    }

    private Sampler sampler(Party party) {
        if (Backend.isRemote(party.backendIn(spec))) {
            return new ProviderSampler(
                    spec,
                    inputs.messages(),
                    inputs::compiler,
                    folder.party(party),
                    budget,
                    party == Party.BOB ? () -> experiment.get().aliceForecast() : Optional::empty);
        }
        if (party.backendIn(spec).equals(Backend.EXTERNAL)) {
            return new ExternalSampler(inputs.destination(party, Destination.Kind.PROVIDER), folder.party(party));
        }
        // The profile is then that of Bob's device, which a simulated Alice need not fit.
        return new LocalSampler(
                Party.BOB.backendIn(spec).equals(Backend.EXTERNAL)
                        ? new Destination(spec, inputs.messages(), party, Destination.Kind.SIMULATOR, Optional::empty)
                        : inputs.destination(party, Destination.Kind.SIMULATOR));
    }

    /** Starting a run empties its folder, so none of its files may be inside. */
    private static RunFolder freeFolder(RunSpec spec) {
        String stamp = Instant.now().toString().replaceAll("[-:]|\\..*|Z", "").replace('T', '-');
        RunFolder folder = new RunFolder(spec.find(RunOption.FOLDER)
                .orElseGet(() -> Path.of(
                        "qfid-runs", stamp + "-" + UUID.randomUUID().toString().substring(0, 4))));
        folder.requireFree();
        Stream.concat(RunOption.INPUTS.stream(), Stream.of(RunOption.OUTPUT))
                .flatMap(option -> spec.find(option).stream())
                .forEach(file -> Conflicts.refuseIf(
                        file.toAbsolutePath()
                                .normalize()
                                .startsWith(folder.path().toAbsolutePath().normalize()),
                        file + ": is inside the run's folder " + folder.path()
                                + ", which holds only the run's own files"));
        return folder;
    }
}
