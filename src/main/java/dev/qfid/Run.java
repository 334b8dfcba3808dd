package dev.qfid;

import dev.qfid.api.Cloud;
import dev.qfid.api.Listener;
import dev.qfid.api.RunStatus;
import dev.qfid.protocol.Party;
import dev.qfid.provider.Settings;
import dev.qfid.report.RunPage;
import dev.qfid.run.Cluster;
import dev.qfid.run.Dispatch;
import dev.qfid.run.Goal;
import dev.qfid.run.PartyFolder;
import dev.qfid.run.RunFolder;
import dev.qfid.run.RunLock;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.RunFailedException;
import dev.qfid.support.StagedOutput;
import dev.qfid.support.Workers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A run that is kept in a folder. {@link Qfid#keepIn} and every provider's backend make one. */
public final class Run {
    private final RunFolder folder;
    private Cloud cloud = Cloud.DEFAULT;
    private Listener listener = Listener.DEFAULT;
    private Workers workers = Workers.allCores();
    private boolean ignoresGuard;
    private @Nullable Cluster cluster;

    private Run(RunFolder folder) {
        this.folder = folder;
    }

    /** Refuses a folder that holds no run. */
    public static Run in(Path folder) {
        return new Run(RunFolder.existing(folder));
    }

    /** A limit or an option that this leaves unset stays as the run has it. */
    public Run cloud(Cloud cloud) {
        this.cloud = cloud;
        return this;
    }

    /** Hears notes and progress. */
    public Run listener(Listener listener) {
        this.listener = listener;
        return this;
    }

    /** Changes the time, never the result. All cores by default. */
    public Run threads(int count) {
        workers = new Workers(count);
        return this;
    }

    /** As {@link Qfid#onSpark}, wherever the run began. */
    public Run onSpark() {
        cluster = Spreading.spark();
        return this;
    }

    /** As {@link Qfid#ignoreGuard}. */
    public Run ignoreGuard(boolean on) {
        ignoresGuard = on;
        return this;
    }

    /** Asks the provider about the jobs that it has, if it can be reached. Changes nothing, and needs no lock. */
    public RunStatus status() {
        if (!folder.current().isPlanned()) {
            return folder.status(List.of());
        }
        Inputs inputs = inputs();
        Map<Party, Site> sites = new EnumMap<>(Party.class);
        Set<Party> unreachable = EnumSet.noneOf(Party.class);
        return folder.status(List.of(), (party, id) -> {
            Site site = sites.computeIfAbsent(party.owner(), owner -> Site.running(inputs, owner));
            try {
                return unreachable.contains(party.owner())
                        ? Optional.empty()
                        : Optional.of(site.pricing().provider().progress(id).state());
            } catch (InvalidInputException | RunFailedException e) {
                unreachable.add(party.owner());
                inputs.note("this is the state on record, as " + site.name + " could not be asked: " + e.getMessage());
                return Optional.empty();
            }
        });
    }

    /** Goes on from wherever the run stopped. One that has finished only gives its result. */
    public RunStatus resume() {
        try (RunLock lock = folder.lock()) {
            if (Files.exists(folder.result())) {
                return folder.status(List.of());
            }
            if (folder.goal() == Goal.PAPER) {
                return new Reproducing(folder, here(new Options(folder.path()))).resume();
            }
            Inputs inputs = inputs();
            RunRecord.update(folder, inputs.options.cloud);
            return folder.goal() == Goal.CROSSCHECK
                    ? new Checking(new Running(inputs)).resume(folder)
                    : new KeptRun(inputs, folder, RunRecord.shadowOutput(folder)).resume();
        }
    }

    /** Cancels the jobs that have not finished, and sends no more of their circuits. Resuming then uses what came back. */
    public RunStatus cancel() {
        try (RunLock lock = folder.lock()) {
            PartyFolder party = folder.current();
            if (Files.exists(folder.result()) || !party.isPlanned()) {
                listener.note("this run has no job to cancel");
            } else {
                new Dispatch(party, Site.running(inputs(), party.owner()).pricing(), listener).cancel();
            }
        }
        return status();
    }

    /** Writes the run's page as report.html in its folder, and returns that file. Without {@code overwrite} it replaces only a page as qfid wrote it. */
    public Path report(boolean overwrite) {
        String page = page();
        StagedOutput.write(folder.report(), overwrite || folder.hasOwnReport(), page);
        return folder.report();
    }

    /** Writes the run's page to a file of the caller's choice. */
    public Path report(Path file, boolean overwrite) {
        StagedOutput.write(file, overwrite, page());
        return file;
    }

    private String page() {
        return folder.goal() == Goal.PAPER ? Reproducing.drawn(folder).page() : RunPage.html(folder);
    }

    private Inputs inputs() {
        cloud.options().forEach(Settings::checkedOption);
        return new Inputs(here(RunRecord.read(folder, cloud).options));
    }

    /** Adds what belongs to this call and not to the run. */
    private Options here(Options options) {
        options.listener = listener;
        options.workers = workers;
        options.cluster = cluster;
        options.ignoresGuard |= ignoresGuard;
        return options;
    }
}
