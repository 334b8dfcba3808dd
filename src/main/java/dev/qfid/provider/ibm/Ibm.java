package dev.qfid.provider.ibm;

import dev.qfid.api.Format;
import dev.qfid.device.Device;
import dev.qfid.device.VendorImport;
import dev.qfid.export.Manifest;
import dev.qfid.provider.Batch;
import dev.qfid.provider.Delivery;
import dev.qfid.provider.FedBits;
import dev.qfid.provider.Http;
import dev.qfid.provider.Load;
import dev.qfid.provider.Outcomes;
import dev.qfid.provider.Provider;
import dev.qfid.provider.Reply;
import dev.qfid.provider.Secrets;
import dev.qfid.provider.Settings;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Json;
import dev.qfid.support.JsonValue;
import dev.qfid.support.Lazy;
import dev.qfid.support.RunFailedException;
import dev.qfid.support.Text;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import okhttp3.HttpUrl;

/** Executor or Sampler jobs of OpenQASM 3 circuits. IBM has no idempotency key, so a job carries its token as a tag. */
public final class Ibm implements Provider {
    private static final double SECONDS_BETWEEN_JOBS = 13;
    private static final int PAGE = 200;
    private static final double JOB_SECONDS = 2;
    private static final double USUAL_REST_SECONDS = 250e-6;
    // IBM's own rule of thumb, 350 microseconds a shot, is up to 1.4 times our estimate.
    private static final double LEAST_CAP_FACTOR = 1.5;
    // For loading the circuits, and for the overhead of each part if IBM splits the job.
    private static final double LEAST_SPARE_SECONDS = 10;
    private static final long MOST_QPU_SECONDS = 10_800;
    // IBM marks no failure as retryable, but its registry of errors words the passing ones like this.
    private static final Pattern PASSING_FAILURE =
            Pattern.compile("(?i)try (\\w+ ){0,2}again|retry|temporar|internal error|failed to run job");

    private final String backend;
    private final Settings settings;
    private final Supplier<IbmAccount> account;
    private final Supplier<Http> http;
    private final Supplier<JsonValue> configuration;
    private final boolean offline;
    private Instant lastSubmitted = Instant.EPOCH;

    /** An {@code offline} one needs no credentials, and can only price and write requests. */
    public Ibm(String backend, Settings settings, boolean offline) {
        if (backend.startsWith("mock_")) {
            throw new InvalidInputException(backend + " returns random bits, so no fidelity can be estimated on it");
        }
        this.backend = backend;
        this.settings = settings;
        this.offline = offline;
        account = new Lazy<>(() -> new IbmAccount(settings, new Secrets(), backend));
        http = new Lazy<>(() -> account.get().client());
        configuration = new Lazy<>(
                () -> http.get().get(at("backends", backend, "configuration")).json());
    }

    @Override
    public void requireCredentials() {
        Objects.requireNonNull(account.get());
    }

    @Override
    public List<String> cautions() {
        return account.get().cautions();
    }

    @Override
    public String signIn() {
        return account.get().signIn();
    }

    @Override
    public Format format() {
        return Format.QASM3;
    }

    @Override
    public String account() {
        IbmAccount.Instance instance = account.get().instance();
        return Secrets.fingerprint(instance.api() + instance.crn());
    }

    /** A paused device still queues jobs. Not every key may read the instance's usage. */
    @Override
    public String availability() {
        JsonValue status = http.get().get(at("backends", backend, "status")).json();
        if (!status.get("state").isTrue()) {
            throw new RunFailedException(
                    backend + " is offline" + status.get("message").textOr("").replaceFirst("^(?=.)", ": "));
        }
        Reply usage = http.get().call("GET", at("instances", "usage"), null);
        if (usage.succeeded() && usage.json().get("usage_limit_reached").isTrue()) {
            throw new RunFailedException(
                    "the instance has reached its limit of usage, so IBM runs none of its jobs until the limit is raised or renewed");
        }
        JsonValue queue = status.get("length_queue");
        return status.get("status").textOr("online")
                + (queue.isPresent() ? ", with " + Text.count(queue.integer(), "job") + " in its queue" : "");
    }

    @Override
    public Device device() {
        return VendorImport.from(List.of(
                configuration.get(),
                http.get().get(at("backends", backend, "properties")).json()));
    }

    /** No qubit has more operations than the circuits' depth, and none weighs more than a reset's 17 instructions. */
    @Override
    public boolean fits(Load load) {
        return load.executions() <= 10_000_000
                && load.twoQubitGates() <= 5e6
                && load.oneQubitGates() <= 20e6
                && 17 * load.depth() + 50.0 * load.circuits() <= 26.8e6
                && load.transfers() <= 2400
                && leastCap(seconds(load.circuits(), load.shots(), load.seconds())) <= MOST_QPU_SECONDS
                && load.bytes()
                        <= 1_000_000L
                                * Integer.parseInt(
                                        settings.option("ibm-megabytes").orElse("16"));
    }

    @Override
    public Price price(List<Batch> jobs) {
        String rate = dollarsPerMinute();
        return new Price(
                jobs.stream()
                        .map(job -> seconds(job) / 60 * Double.parseDouble(rate))
                        .toList(),
                Stream.concat(
                                Stream.of(
                                        "that is "
                                                + Text.fixed(
                                                        jobs.stream()
                                                                .mapToDouble(this::seconds)
                                                                .sum(),
                                                        1) + " s of QPU time at $"
                                                + rate
                                                + " a minute; your plan's rate may differ, and the Open plan is free",
                                        "IBM stops a job at 60 s plus four times its estimate, or sooner to stay within --max-cost"),
                                Stream.concat(
                                        offline ? Stream.empty() : account.get().instance().remark().stream(),
                                        unloadable(jobs)))
                        .toList());
    }

    private String dollarsPerMinute() {
        return settings.option("ibm-dollars-per-minute").orElse("96");
    }

    @Override
    public double leastLimit(double dollars, long jobs) {
        return LEAST_CAP_FACTOR * dollars
                + (double) jobs * LEAST_SPARE_SECONDS / 60 * Double.parseDouble(dollarsPerMinute());
    }

    private static Stream<String> unloadable(List<Batch> jobs) {
        Set<Path> seen = new HashSet<>();
        return jobs.stream()
                .flatMap(job -> job.circuits().stream())
                .filter(circuit -> seen.add(circuit.file()))
                .flatMap(circuit -> Stream.of(FedBits.of(circuit).expression())
                        .filter(condition -> !condition.isEmpty())
                        .map(condition -> "IBM is likely to refuse " + circuit.name() + ": it takes only OpenQASM that"
                                + " Qiskit can load, which " + Text.quoted(condition)
                                + " is not; test single bits or equalities instead"))
                .limit(1);
    }

    private static double leastCap(double seconds) {
        return LEAST_CAP_FACTOR * seconds + LEAST_SPARE_SECONDS;
    }

    private double seconds(Batch job) {
        return seconds(
                job.circuits().size(),
                job.shots(),
                job.circuits().stream()
                        .mapToDouble(circuit -> circuit.figure("seconds"))
                        .sum());
    }

    private double seconds(int circuits, int shots, double oneShotOfEach) {
        double rest = offline
                ? USUAL_REST_SECONDS
                : configuration.get().get("default_rep_delay").numberOr(USUAL_REST_SECONDS * 1e6) / 1e6;
        return JOB_SECONDS + shots * (circuits * rest + oneShotOfEach);
    }

    /** A job that reaches its cap is billed and returns nothing, so the cap is generous unless a budget forbids that. */
    @Override
    public String request(Batch batch, String token, double headroom) {
        double cap = Math.min(headroom * leastCap(seconds(batch)), 60 + 4 * seconds(batch));
        String program = settings.option("ibm-program").orElse("executor");
        List<String> circuits =
                batch.circuits().stream().map(Manifest.Entry::text).toList();
        return Json.compact(Json.object(
                "program_id",
                program,
                "backend",
                backend,
                "tags",
                List.of("qfid-" + token),
                "cost",
                Math.min(MOST_QPU_SECONDS, (long) cap),
                "params",
                IbmProgram.params(program, circuits, batch.shots())));
    }

    @Override
    public String submit(String request) {
        settings.pause(SECONDS_BETWEEN_JOBS
                - (double) Duration.between(lastSubmitted, Instant.now()).toSeconds());
        lastSubmitted = Instant.now();
        return http.get().create(at("jobs"), request, "id");
    }

    @Override
    public List<String> find(String token, Instant sent) {
        String tag = "qfid-" + token;
        Set<String> seen = new HashSet<>();
        List<String> found = new ArrayList<>();
        for (int offset = -1; offset < seen.size(); ) {
            offset = seen.size();
            HttpUrl.Builder page = at("jobs")
                    .addQueryParameter("tags", tag)
                    .addQueryParameter("limit", Integer.toString(PAGE))
                    .addQueryParameter("offset", Integer.toString(offset));
            for (JsonValue job : http.get().get(page).json().get("jobs").items()) {
                if (seen.add(job.get("id").text())
                        && job.get("tags").isPresent()
                        && job.get("tags").texts().contains(tag)) {
                    found.add(job.get("id").text());
                }
            }
        }
        return found;
    }

    @Override
    public boolean ignoresRepeats() {
        return false;
    }

    @Override
    public Progress progress(String id) {
        String state = stateOf(job(id).json());
        return new Progress(state, state.matches("completed|failed|cancelled.*"));
    }

    @Override
    public List<Delivery> collect(String id, Batch batch, String request, Consumer<Reply> replies) {
        Reply job = job(id);
        replies.accept(job);
        String state = stateOf(job.json());
        if (!state.equals("completed")) {
            JsonValue details = job.json().get("state").orEmpty();
            Object code =
                    details.get("reason_code").or(details.get("reasonCode")).value();
            String reason = (details.get("reason").textOr("") + " "
                            + details.get("reason_solution").textOr(""))
                    .strip();
            return batch.allFailed(
                    state + (code == null ? "" : " with code " + code) + (reason.isEmpty() ? "" : ": " + reason),
                    state.equals("failed") && PASSING_FAILURE.matcher(reason).find());
        }
        Reply reply = http.get().get(at("jobs", id, "results"));
        for (int wait = 1; reply.status() == 204 && wait <= 16; wait *= 2) {
            settings.pause(wait);
            reply = http.get().get(at("jobs", id, "results"));
        }
        replies.accept(reply);
        // The specification types a Sampler's result as a string.
        JsonValue document = reply.json().value() instanceof String inner
                ? Json.parse(inner, "the reply to " + reply.call())
                : reply.json();
        List<IbmResults.Item> results = IbmResults.perCircuit(document, false)
                .orElseThrow(() -> document.expected("a Sampler's or an Executor's result"));
        Outcomes.oneEach(
                new JsonValue(results, document.place(), ""), batch.circuits().size());
        List<Delivery> deliveries = new ArrayList<>();
        for (IbmResults.Item result : results) {
            List<BigInteger> outcomes = result.decoder()
                    .apply(batch.circuits().get(deliveries.size()).bits());
            Outcomes.requireShots(outcomes.size(), batch.shots(), result.place());
            deliveries.add(Delivery.of(outcomes));
        }
        return deliveries;
    }

    @Override
    public void cancel(String id) {
        Reply reply = http.get().call("POST", at("jobs", id, "cancel"), null);
        if (reply.status() != 409) {
            Http.successful(reply);
        }
    }

    private Reply job(String id) {
        return http.get().get(at("jobs", id).addQueryParameter("exclude_params", "true"));
    }

    private static String stateOf(JsonValue job) {
        return job.get("state")
                .orEmpty()
                .get("status")
                .or(job.get("status"))
                .text()
                .toLowerCase(Locale.ROOT);
    }

    private HttpUrl.Builder at(String... segments) {
        return Http.under(account.get().instance().api(), segments);
    }
}
