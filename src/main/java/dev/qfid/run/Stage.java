package dev.qfid.run;

import dev.qfid.api.RunStatus;
import dev.qfid.export.CircuitFolder;
import dev.qfid.export.Manifest;
import dev.qfid.provider.Delivery;
import dev.qfid.support.Durable;
import dev.qfid.support.Json;
import dev.qfid.support.JsonValue;
import dev.qfid.support.Text;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One party's part of a run folder: its circuits, and the jobs that carry them to a provider. */
public record Stage(String party, Path folder) {
    public Path circuits() {
        return folder.resolve("circuits");
    }

    /** The profile that the circuits were compiled for. */
    public Path device() {
        return folder.resolve("device.json");
    }

    /** Whether any job has been agreed to. Until then nothing here is worth keeping. */
    public boolean isPlanned() {
        return !plans().isEmpty();
    }

    public boolean isCancelled() {
        return Files.exists(folder.resolve("cancelled"));
    }

    void markCancelled() {
        Durable.write(folder.resolve("cancelled"), Instant.now() + "\n");
    }

    List<JobFiles> jobs() {
        List<JobFiles> jobs = new ArrayList<>();
        for (Path plan : plans()) {
            for (JsonValue job : Json.read(plan).get("jobs").items()) {
                int number = job.get("number").integer(jobs.size() + 1, jobs.size() + 1);
                jobs.add(new JobFiles(
                        number,
                        jobFolder(number),
                        job.get("token").text(),
                        job.get("circuits").items().stream()
                                .map(index -> index.integer(0, Integer.MAX_VALUE))
                                .toList(),
                        job.get("dollars").numberIfPresent()));
            }
        }
        return jobs;
    }

    Path jobFolder(int number) {
        return folder.resolve("jobs").resolve(CircuitFolder.padded(number, 0));
    }

    /** Clears away the requests that were written for a quote and never agreed to. */
    void dropDrafts() {
        Set<Path> agreed = jobs().stream().map(JobFiles::folder).collect(Collectors.toSet());
        Durable.list(folder.resolve("jobs")).stream()
                .filter(job -> !agreed.contains(job))
                .forEach(Durable::delete);
    }

    /** One file for all of them, so that a crash leaves all agreed to or none. */
    void agree(List<JobFiles> jobs) {
        List<?> listed = jobs.stream()
                .map(job -> Json.object(
                        "number",
                        job.number(),
                        "token",
                        job.token(),
                        "dollars",
                        job.dollars(),
                        "circuits",
                        job.circuits()))
                .toList();
        Durable.writeJson(
                folder.resolve("plan-" + CircuitFolder.padded(plans().size() + 1, 0) + ".json"),
                Json.object("agreed", Instant.now().toString(), "jobs", listed));
    }

    private List<Path> plans() {
        return Durable.list(folder).stream()
                .filter(file -> file.getFileName().toString().matches("plan-\\d+\\.json"))
                .toList();
    }

    /** What has come back for each circuit, in the order of its tries. */
    List<List<Delivery>> deliveries(Manifest manifest) {
        List<List<Delivery>> tries = Stream.<List<Delivery>>generate(ArrayList::new)
                .limit(manifest.entries().size())
                .toList();
        for (JobFiles job : jobs()) {
            List<Delivery> deliveries = job.deliveries(manifest);
            for (int i = 0; i < deliveries.size(); i++) {
                tries.get(job.circuits().get(i)).add(deliveries.get(i));
            }
        }
        return tries;
    }

    /** {@code live} gives the provider's word for the state of a job that it has, or nothing. */
    public List<RunStatus.Job> describe(Function<String, Optional<String>> live) {
        if (!isPlanned()) {
            return List.of();
        }
        Manifest manifest = Manifest.read(circuits());
        return jobs().stream()
                .map(job -> {
                    List<Delivery> deliveries = job.deliveries(manifest);
                    JobFiles.State state = job.state();
                    Optional<String> id = job.sending().flatMap(JobFiles.Sending::id);
                    return new RunStatus.Job(
                            party,
                            job.number(),
                            id,
                            id.filter(known -> state == JobFiles.State.ACCEPTED)
                                    .flatMap(live)
                                    .orElse(Text.label(state)),
                            job.circuits().size(),
                            (int) deliveries.stream().filter(Delivery::arrived).count(),
                            job.dollars(),
                            deliveries.stream()
                                    .map(Delivery::failure)
                                    .filter(reason -> !reason.isEmpty())
                                    .findFirst()
                                    .orElse(""));
                })
                .toList();
    }

    public RunStatus.State state() {
        Set<JobFiles.State> states = jobs().stream().map(JobFiles::state).collect(Collectors.toSet());
        if (states.contains(JobFiles.State.IN_DOUBT)) {
            return RunStatus.State.IN_DOUBT;
        }
        if (isCancelled()) {
            return RunStatus.State.CANCELLED;
        }
        return states.contains(JobFiles.State.ACCEPTED) ? RunStatus.State.WAITING : RunStatus.State.UNFINISHED;
    }
}
