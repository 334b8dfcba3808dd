package dev.qfid;

import dev.qfid.api.Estimate;
import dev.qfid.api.Method;
import dev.qfid.api.Outcome;
import dev.qfid.api.Quote;
import dev.qfid.api.RunStatus;
import dev.qfid.api.ShadowSummary;
import dev.qfid.device.ProfileFile;
import dev.qfid.export.Exporter;
import dev.qfid.protocol.BobRounds;
import dev.qfid.protocol.Contribution;
import dev.qfid.protocol.Estimator;
import dev.qfid.protocol.Experiment;
import dev.qfid.protocol.HeldShadow;
import dev.qfid.protocol.Party;
import dev.qfid.protocol.Provenance;
import dev.qfid.protocol.Recording;
import dev.qfid.protocol.Shadow;
import dev.qfid.protocol.ShadowFile;
import dev.qfid.run.Budget;
import dev.qfid.run.Dispatch;
import dev.qfid.run.Goal;
import dev.qfid.run.PartyFolder;
import dev.qfid.run.RunFolder;
import dev.qfid.run.RunLock;
import dev.qfid.support.Durable;
import dev.qfid.support.StagedOutput;
import dev.qfid.support.Text;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Carries a run that has a folder as far as it will go. Each step is skipped if the folder shows that it is done. */
final class KeptRun {
    private static final int FORECAST_SNAPSHOTS = 4;

    private final Inputs inputs;
    private final Options options;
    private final RunFolder folder;
    private final Optional<Path> shadowOutput;
    private final Running running;
    private final SimulatedSteps simulated;
    private final Budget budget;
    private Optional<AliceSetup> foreseen = Optional.empty();

    /** {@code shadowOutput} is present for a run of Bob alone. */
    KeptRun(Inputs inputs, RunFolder folder, Optional<Path> shadowOutput) {
        this.inputs = inputs;
        this.folder = folder;
        this.shadowOutput = shadowOutput;
        options = inputs.options;
        running = new Running(inputs);
        simulated = new SimulatedSteps(running, folder);
        budget = new Budget(folder, options.cloud, options.listener);
    }

    /** The folder is made only once nothing is left that could refuse the run for free. */
    static RunStatus start(Inputs inputs, Optional<Path> shadowOutput) {
        Options options = inputs.options;
        RunFolder folder = Preflight.freeFolder(options, shadowOutput);
        shadowOutput.ifPresent(
                file -> StagedOutput.ofFile(file, options.overwrite).close());
        KeptRun run = new KeptRun(inputs, folder, shadowOutput);
        run.foresee();
        try (RunLock lock = folder.claim()) {
            RunRecord.write(folder, inputs, shadowOutput.isPresent() ? Goal.SHADOW : Goal.ESTIMATE, shadowOutput);
            return run.advance();
        }
    }

    /** For a caller that holds the lock. */
    RunStatus resume() {

        if (!Files.exists(folder.shadow()) && folder.parties().stream().noneMatch(PartyFolder::isPlanned)) {
            foresee();
        }
        return advance();
    }

    private void foresee() {
        foreseen = Preflight.check(inputs, running, shadowOutput.isEmpty());
    }

    private RunStatus advance() {
        folder.advance(() -> outcome().ifPresent(folder::finish));
        return folder.status(budget.quotes());
    }

    private Optional<? extends Outcome> outcome() {
        if (options.method == Method.PAULI) {
            return running.bob.site.isRemote() ? bobRemotely().map(this::concluded) : Optional.of(simulated.byPaulis());
        }
        if (shadowOutput.isPresent()) {
            return shadow().map(shadow -> delivered(shadow, shadowOutput.get()));
        }
        return shadow().flatMap(shadow -> options.isAliceRemote()
                ? aliceRemotely(shadow).map(this::concluded)
                : Optional.of(simulated.estimate(shadow)));
    }

    private Optional<ShadowFile> shadow() {
        if (options.shadow != null) {
            return Optional.of((ShadowFile) running.shadow());
        }
        if (!Files.exists(folder.shadow())) {
            if (running.bob.site.isRemote()) {
                bobRemotely().ifPresent(recording -> running.write(recording.shadow(), folder.shadow(), false));
            } else {
                simulated.takeShadow();
            }
        }
        return Optional.of(folder.shadow()).filter(Files::exists).map(file -> inputs.shadow(file, OptionalInt.empty()));
    }

    private Optional<Recording> bobRemotely() {
        PartyFolder party = folder.party(Party.BOB);
        BobSetup bob = running.bob;
        if (!party.isPlanned()) {
            compile(party, bob.site, bob.rounds(), bob.manifestFields());
            party.describe(bob.usage());
            double survival = bob.provenance().survival();
            // Before the quote, as calibration cannot be added once the shots are paid for.
            Provenance.warning(survival, options.mitigate)
                    .filter(warning -> !options.mitigate || survival < Provenance.LEAST_WORTH_MITIGATING)
                    .ifPresent(options.listener::note);
            budget.reserve(foreseen.map(this::forecast));
        }
        return dispatch(party, bob.site);
    }

    private Quote forecast(AliceSetup alice) {
        Path scratch = folder.party(Party.ALICE).circuits();
        Experiment typical =
                alice.probes().on(HeldShadow.typical(inputs.target().qubits(), FORECAST_SNAPSHOTS, inputs.seed));
        BobRounds rounds = running.bob.rounds();
        Quote quote = alice.site
                .pricing()
                .forecast(
                        new Compiling(inputs).sample(typical, exporter(alice.site), scratch),
                        (long) rounds.rounds() * rounds.shots() * alice.probes().circuitsPerSnapshot());
        Durable.delete(scratch);
        return quote;
    }

    /** Bob's queue may have lasted hours, so her device's profile is fetched anew. */
    private Optional<Recording> aliceRemotely(ShadowFile shadow) {
        PartyFolder party = folder.party(Party.ALICE);
        AliceSetup alice = foreseen.filter(same -> !options.isBobRemote())
                .orElseGet(() -> running.alice(shadow.rounds(), shadow.copies()));
        budget.reserve(Optional.empty());
        if (!party.isPlanned()) {
            alice.requireSurvival();
            compile(party, alice.site, alice.probes().on(shadow), alice.manifestFields(shadow));
            party.describe(alice.usage(shadow));
        }
        return dispatch(party, alice.site);
    }

    /** Once all is collected, the folder alone is enough, and the credentials may be long gone. */
    private Optional<Recording> dispatch(PartyFolder party, Site site) {
        Optional<Recording> recording = party.isComplete()
                ? Optional.of(party.recording())
                : new Dispatch(party, site.pricing(), options.listener).advance(options.cloud, budget);
        recording
                .map(Recording::discardedShots)
                .filter(shots -> shots > 0)
                .ifPresent(shots -> inputs.note("the device discarded " + Text.count(shots, "shot")
                        + " that leaked; the estimate is for those that did not"));
        return recording;
    }

    private void compile(PartyFolder party, Site site, Experiment experiment, Map<String, @Nullable Object> fields) {
        Exporter exporter = exporter(site);
        party.clear();
        Durable.write(party.device(), ProfileFile.text(Objects.requireNonNull(exporter.device())));
        Durable.sync(new Compiling(inputs)
                .write(experiment, fields, exporter, party.circuits(), false)
                .manifest());
    }

    private static Exporter exporter(Site site) {
        return new Exporter(
                site.pricing().provider().format(),
                true,
                Objects.requireNonNull(site.compiler()).device());
    }

    private Estimate concluded(Recording recording) {
        List<Contribution> values = new ArrayList<>();
        Estimator.Result result = recording.estimate(options.groups, values::add);
        folder.writeValues(values::forEach);
        return running.concluded(result);
    }

    /** A file that has appeared since the run began is left alone. */
    private ShadowSummary delivered(Shadow shadow, Path output) {
        Conclusion.noteLost(inputs, shadow.provenance().lost(), shadow.rounds());
        Path written = output;
        if (Files.exists(output) && !options.overwrite) {
            inputs.note(output + " exists and is not replaced; the shadow is in " + folder.shadow());
            written = folder.shadow();
        } else {
            running.write(shadow, output, options.overwrite);
        }
        return new ShadowSummary(written, shadow.qubits(), shadow.rounds(), shadow.copies(), inputs.seed);
    }
}
