package dev.qfid.provider.ionq;

import dev.qfid.api.Format;
import dev.qfid.device.Device;
import dev.qfid.device.NativeGates;
import dev.qfid.device.VendorImport;
import dev.qfid.provider.Batch;
import dev.qfid.provider.Delivery;
import dev.qfid.provider.Http;
import dev.qfid.provider.Load;
import dev.qfid.provider.Provider;
import dev.qfid.provider.Reply;
import dev.qfid.provider.Secrets;
import dev.qfid.provider.Settings;
import dev.qfid.support.Json;
import dev.qfid.support.JsonValue;
import dev.qfid.support.Lazy;
import dev.qfid.support.RunFailedException;
import dev.qfid.support.Text;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Multi-circuit jobs in native gates, which alone get past IonQ's optimiser. There is no idempotency key, so a job
 * carries its token in its metadata.
 */
public final class Ionq implements Provider {
    /** On a circuit that is sent to IonQ itself. Braket sets others for the same machines. */
    public static final Device.Limits LIMITS = new Device.Limits(1, 1_000_000, 150_000, Long.MAX_VALUE);

    public static final String SIMULATOR = "simulator";
    private static final String MANY = "ionq.multi-circuit.v1";
    private static final String ONE = "ionq.circuit.v1";
    private static final String TOKEN = "qfid_token";
    private static final int DRY_RUN_POLLS = 150;

    private final String backend;
    private final Settings settings;
    private final boolean offline;
    private final Supplier<IonqApi> api;
    private final Supplier<String> account;

    /** An {@code offline} one needs no credentials, and can only write requests. */
    public Ionq(String name, Settings settings, boolean offline) {
        backend = name.equals(SIMULATOR) || name.startsWith("qpu.")
                ? name
                : "qpu." + (name.matches("(ionq_)?forte") ? "forte-1" : name);
        this.settings = settings;
        this.offline = offline;
        api = new Lazy<>(() -> new IonqApi(settings));
        account = new Lazy<>(() -> Secrets.fingerprint(
                api.get().base + api.get().get("whoami").get("project_id").textOr("")));
    }

    @Override
    public void requireCredentials() {
        Objects.requireNonNull(api.get());
    }

    @Override
    public String signIn() {
        return "IonQ project " + api.get().get("whoami").get("project_id").textOr("(not named)") + ", at "
                + api.get().network.describe(api.get().base);
    }

    @Override
    public Format format() {
        return Format.IONQ;
    }

    @Override
    public String account() {
        return account.get();
    }

    @Override
    public String availability() {
        return description().get("status").textOr("listed");
    }

    /** A device that is only unavailable for now still queues jobs. */
    private JsonValue description() {
        JsonValue description = api.get().get("backends", backend);
        if (description.get("status").textOr("").equals("retired")) {
            throw new RunFailedException(backend + " is retired");
        }
        return description;
    }

    @Override
    public Device device() {
        JsonValue description = description();
        if (backend.equals(SIMULATOR)) {
            return Device.ideal(description.get("qubits").integer(1, 100), NativeGates.GPI_GPI2_ZZ)
                    .named(backend);
        }
        JsonValue id = description.get("characterization_id");
        JsonValue characterization = id.isPresent()
                ? api.get().get("backends", backend, "characterizations", id.text())
                : api.get()
                        .get(
                                api.get()
                                        .at("backends", backend, "characterizations")
                                        .addQueryParameter("limit", "1"),
                                reply -> {});
        return VendorImport.from(List.of(description, characterization));
    }

    @Override
    public boolean fits(Load load) {
        return load.circuits() <= 5000
                && load.oneQubitGates() + load.twoQubitGates() <= LIMITS.mostGates()
                && load.bytes() <= 10_000_000;
    }

    @Override
    public Price price(List<Batch> jobs) {
        if (backend.equals(SIMULATOR) || offline) {
            return new Price(
                    Collections.nCopies(jobs.size(), backend.equals(SIMULATOR) ? 0 : Double.NaN),
                    backend.equals(SIMULATOR) ? List.of() : List.of("IonQ's rates come with the account"));
        }
        List<Double> dollars = new ArrayList<>();
        for (Batch job : jobs) {
            Load load = job.load();
            JsonValue estimate = api.get()
                    .get(
                            api.get()
                                    .at("jobs", "estimate")
                                    .addQueryParameter("backend", backend)
                                    .addQueryParameter("type", load.circuits() == 1 ? ONE : MANY)
                                    .addQueryParameter(
                                            "qubits",
                                            Text.fixed(
                                                    job.circuits().stream()
                                                            .mapToDouble(circuit -> circuit.figure("qubits"))
                                                            .max()
                                                            .orElseThrow(),
                                                    0))
                                    .addQueryParameter("shots", Integer.toString(load.shots()))
                                    .addQueryParameter("1q_gates", Text.fixed(load.oneQubitGates(), 0))
                                    .addQueryParameter("2q_gates", Text.fixed(load.twoQubitGates(), 0))
                                    .addQueryParameter("error_mitigation", "false"),
                            reply -> {});
            dollars.add(dollars(estimate.get("estimated_total_cost"), estimate.get("estimated_unit")));
        }
        return new Price(
                dollars,
                List.of(
                        "that is IonQ's estimate; its minimum charge may apply to each circuit, so an IonQ dry run confirms the price before anything runs"));
    }

    private static double dollars(JsonValue amount, JsonValue unit) {
        return unit.textOr("usd").equalsIgnoreCase("usd") ? amount.numberOr(Double.NaN) : Double.NaN;
    }

    @Override
    public String request(Batch batch, String token, double headroom) {
        List<JsonValue> inputs = batch.circuits().stream()
                .map(circuit -> Json.parse(circuit.text(), circuit.file().toString()))
                .toList();
        int qubits = IntStream.concat(
                        inputs.stream().mapToInt(input -> input.get("qubits").integer()),
                        batch.circuits().stream()
                                .flatMap(circuit -> circuit.measuredQubits().stream())
                                .mapToInt(qubit -> qubit + 1))
                .max()
                .orElseThrow();
        List<?> circuits = IntStream.range(0, inputs.size())
                .mapToObj(i -> Json.object(
                        "name",
                        batch.circuits().get(i).name(),
                        "circuit",
                        inputs.get(i).get("circuit").value()))
                .toList();
        boolean many = inputs.size() > 1;
        return Json.compact(Json.object(
                "type", many ? MANY : ONE,
                "backend", backend,
                "shots", batch.shots(),
                "name", "qfid-" + token,
                "metadata", Json.object(TOKEN, token),
                "settings",
                        Json.object(
                                "error_mitigation", Json.object("debiasing", false, "symmetry_verification", false)),
                "input",
                        Json.object(
                                "gateset",
                                "native",
                                "qubits",
                                qubits,
                                many ? "circuits" : "circuit",
                                many ? circuits : inputs.get(0).get("circuit").value())));
    }

    /** The dry run goes without the token, so that it is never taken for the job. It is safe to repeat. */
    @Override
    public OptionalDouble confirmedPrice(String request) {
        if (backend.equals(SIMULATOR)) {
            return OptionalDouble.empty();
        }
        JsonValue original = Json.parse(request, "the request");
        Map<String, @Nullable Object> dry = Json.object("dry_run", true, "name", "qfid-dry-run");
        original.names().stream()
                .filter(name -> !name.equals("metadata"))
                .forEach(name -> dry.putIfAbsent(name, original.get(name).value()));
        String id = Http.successful(api.get().http.call("POST", api.get().at("jobs"), Json.compact(dry)))
                .json()
                .get("id")
                .text();
        Progress progress = progress(id);
        for (int polls = 0; !progress.finished() && polls < DRY_RUN_POLLS; polls++) {
            settings.pause(2);
            progress = progress(id);
        }
        if (!progress.state().equals("completed")) {
            throw new RunFailedException(
                    "IonQ's dry run " + id + " is " + progress.state() + ", so the price is not confirmed: "
                            + api.get()
                                    .get("jobs", id)
                                    .get("failure")
                                    .orEmpty()
                                    .get("message")
                                    .textOr("it gives no reason"));
        }
        JsonValue cost = api.get().get("jobs", id, "cost").get("estimated_cost").orEmpty();
        return OptionalDouble.of(dollars(cost.get("value"), cost.get("unit")));
    }

    @Override
    public String submit(String request) {
        return api.get().http.create(api.get().at("jobs"), request, "id");
    }

    /** The list cannot be searched and its order is not promised, so it is read until it is seen to run back past the job. */
    @Override
    public List<String> find(String token, Instant sent) {
        String dayBefore = sent.minus(Duration.ofDays(1)).toString();
        Predicate<List<JsonValue>> pastIt = page -> {
            List<String> times =
                    page.stream().map(job -> job.get("submitted_at").textOr("")).toList();
            return Set.copyOf(times).size() > 2
                    && !times.contains("")
                    && times.get(0).compareTo(dayBefore) < 0
                    && times.equals(
                            times.stream().sorted(Comparator.reverseOrder()).toList());
        };
        return api.get().jobs("target", backend, pastIt, reply -> {}).stream()
                .filter(job -> !job.get("parent_job_id").isPresent()
                        && token.equals(job.get("metadata").orEmpty().get(TOKEN).value()))
                .map(job -> job.get("id").text())
                .toList();
    }

    @Override
    public boolean ignoresRepeats() {
        return false;
    }

    @Override
    public Progress progress(String id) {
        String state = api.get().get("jobs", id).get("status").text();
        return new Progress(state, state.matches("completed|failed|canceled"));
    }

    @Override
    public List<Delivery> collect(String id, Batch batch, String request, Consumer<Reply> replies) {
        int qubits =
                Json.parse(request, "the request").get("input").get("qubits").integer();
        return new IonqResults(
                        api.get(),
                        batch,
                        qubits,
                        settings.option("ionq-pairing").orElse("name").equals("order"),
                        replies)
                .collect(id);
    }

    /** Cancelling a parent is not promised to reach its children. */
    @Override
    public void cancel(String id) {
        Http.successful(api.get().http.call("PUT", api.get().at("jobs", id, "status", "cancel"), null));
        JsonValue children = api.get().get("jobs", id).get("child_job_ids");
        if (children.isPresent() && !children.items().isEmpty()) {
            Http.successful(api.get()
                    .http
                    .call(
                            "PUT",
                            api.get().at("jobs", "status", "cancel"),
                            Json.compact(Json.object("ids", children.texts()))));
        }
    }
}
