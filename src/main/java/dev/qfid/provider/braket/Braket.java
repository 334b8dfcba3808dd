package dev.qfid.provider.braket;

import dev.qfid.api.Format;
import dev.qfid.device.Device;
import dev.qfid.device.VendorImport;
import dev.qfid.provider.Batch;
import dev.qfid.provider.Delivery;
import dev.qfid.provider.Http;
import dev.qfid.provider.Load;
import dev.qfid.provider.Outcomes;
import dev.qfid.provider.Provider;
import dev.qfid.provider.Reply;
import dev.qfid.provider.Secrets;
import dev.qfid.provider.Settings;
import dev.qfid.provider.braket.BraketDevice.Terms;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Json;
import dev.qfid.support.JsonValue;
import dev.qfid.support.Lazy;
import dev.qfid.support.RunFailedException;
import dev.qfid.support.Text;
import dev.qfid.support.Workers;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import okhttp3.HttpUrl;
import org.jspecify.annotations.Nullable;

/** Tasks that each hold a set of verbatim programs, with results in S3. A job's token is the task's client token. */
public final class Braket implements Provider {
    private static final String PROGRAM = "braket.ir.openqasm.program";
    private static final String PROGRAM_SET = PROGRAM + "_set";
    private static final double TASK_DOLLARS = 0.30;
    private static final long MOST_ACTION_BYTES = 5_000_000;
    private static final int READERS = 8;

    private final BraketDevice device;
    private final Settings settings;
    private final Supplier<AwsKeys> keys;
    private final Supplier<JsonValue> description;
    private final Supplier<Terms> terms;
    private final Supplier<String> account;
    private final HttpUrl api;
    private boolean bucketUnchecked;

    /** An {@code offline} one needs no credentials, and can only price and write requests. */
    public Braket(String name, Settings settings, boolean offline) {
        this.settings = settings;
        device = BraketDevice.named(name);
        api = settings.endpoint(
                "https://braket." + device.region() + ".amazonaws.com",
                "BRAKET_ENDPOINT",
                "AWS_ENDPOINT_URL_BRAKET",
                "AWS_ENDPOINT_URL");
        keys = new Lazy<>(() -> new AwsKeys(settings, new Secrets()));
        description = new Lazy<>(
                () -> http().get(Http.under(api, "device", device.arn())).json());
        terms = new Lazy<>(() -> offline ? device.listedTerms() : liveTerms());
        account = new Lazy<>(() -> offline ? "000000000000" : callerAccount());
        bucketUnchecked = !offline;
    }

    /** Whether qfid has a list price for the device of this name. */
    public static boolean isListed(String name) {
        return BraketDevice.listed(name).isPresent();
    }

    /** Whether this is Braket's own name for a listed device, which a profile imported from Braket has. */
    public static boolean isOwnName(String name) {
        return BraketDevice.listed(name)
                .filter(known -> known.name().equals(name))
                .isPresent();
    }

    /** The limits on a circuit, without asking the service. For a device that is not listed they are the profile's. */
    public static Device.Limits listedLimits(String name, Settings settings, Device.Limits ofProfile) {
        return withChosenFloor(BraketDevice.named(name).listedLimits().orElse(ofProfile), settings);
    }

    private static Device.Limits withChosenFloor(Device.Limits limits, Settings settings) {
        return settings.option("braket-shot-floor").orElse("circuit").equals("circuit")
                ? limits
                : new Device.Limits(1, limits.mostShots(), limits.mostGates(), limits.mostTwoQubitGates());
    }

    @Override
    public void requireCredentials() {
        Objects.requireNonNull(keys.get());
    }

    @Override
    public String signIn() {
        return "AWS account " + account.get();
    }

    @Override
    public Optional<String> storage() {
        new Bucket(settings, keys.get(), place().bucket(), device.region()).requireExists(place().prefix());
        bucketUnchecked = false;
        return Optional.of("s3://" + place().bucket() + "/" + place().prefix());
    }

    @Override
    public Format format() {
        return Format.BRAKET;
    }

    /** A bucket belongs to one account, so with one named there is no need to ask whose keys these are. */
    @Override
    public String account() {
        return Secrets.fingerprint(api + place().bucket());
    }

    @Override
    public Device device() {
        String status = description.get().get("deviceStatus").textOr("ONLINE");
        if (!status.equals("ONLINE")) {
            throw new RunFailedException(
                    device.name() + " is " + status.toLowerCase(Locale.ROOT) + ", and takes no tasks");
        }
        Device found = VendorImport.from(List.of(description.get()));
        return found.limited(withChosenFloor(found.limits(), settings));
    }

    private Terms liveTerms() {
        JsonValue wrapped = description.get().get("deviceCapabilities");
        JsonValue capabilities = Json.parse(wrapped.text(), wrapped.place());
        JsonValue sets = capabilities.get("action").get(PROGRAM_SET);
        JsonValue cost = capabilities.get("service").get("deviceCost").orEmpty();
        return new Terms(
                sets.isPresent(),
                (int) sets.orEmpty().get("maximumExecutables").numberOr(1),
                (long) sets.orEmpty().get("minimumTotalShots").numberOr(1),
                (long) sets.orEmpty().get("maximumTotalShots").numberOr(Integer.MAX_VALUE),
                cost.get("unit").textOr("").equals("shot") ? cost.get("price").numberOr(Double.NaN) : Double.NaN);
    }

    private String callerAccount() {
        HttpUrl sts = settings.endpoint(
                "https://sts." + device.region() + ".amazonaws.com", "AWS_ENDPOINT_URL_STS", "AWS_ENDPOINT_URL");
        Reply reply = keys.get()
                .client("sts", device.region())
                .call("GET", sts.newBuilder().query("Action=GetCallerIdentity&Version=2011-06-15"), null);
        // XML, or JSON for a client that accepts it.
        Matcher id = Pattern.compile("Account(?:>|\"\\s*:\\s*\")(\\d{12})").matcher(reply.body());
        if (!reply.succeeded() || !id.find()) {
            throw new RunFailedException(
                    "could not work out the account's Braket bucket; name one with --provider-option s3-bucket=NAME. "
                            + reply.describe());
        }
        return id.group(1);
    }

    private Bucket.Place place() {
        return Bucket.chosen(settings).orElseGet(() -> Bucket.usual(device.region(), account.get()));
    }

    @Override
    public boolean fits(Load load) {
        return load.circuits() <= terms.get().mostCircuits()
                && load.executions() <= terms.get().mostTotalShots()
                && load.bytes() <= MOST_ACTION_BYTES;
    }

    /** No one is asked to agree to tasks whose results would have nowhere to go. */
    @Override
    public Price price(List<Batch> jobs) {
        double shot = terms.get().shotDollars();
        for (Batch job : jobs) {
            if (job.executions() < terms.get().leastTotalShots()) {
                throw new InvalidInputException(device.name() + " takes at least "
                        + Text.count(terms.get().leastTotalShots(), "shot") + " in a task, and one would have "
                        + job.executions() + "; choose an -N or --shots that fills every task");
            }
        }
        if (bucketUnchecked) {
            storage();
        }
        return new Price(
                jobs.stream()
                        .map(job -> TASK_DOLLARS + shot * (double) job.executions())
                        .toList(),
                List.of("that is $" + Text.fixed(TASK_DOLLARS, 2) + " a task and "
                        + (Double.isNaN(shot) ? "an unknown price" : "$" + Text.plain(shot))
                        + " a shot; results go to the bucket " + place().bucket()));
    }

    @Override
    public String request(Batch batch, String token, double headroom) {
        List<?> programs = batch.circuits().stream()
                .map(circuit -> Json.object(
                        "braketSchemaHeader", header(PROGRAM), "source", circuit.text(), "inputs", Json.object()))
                .toList();
        Object action = terms.get().sets()
                ? Json.object("braketSchemaHeader", header(PROGRAM_SET), "programs", programs)
                : programs.get(0);
        return Json.compact(Json.object(
                "clientToken", token,
                "deviceArn", device.arn(),
                "shots", batch.executions(),
                "outputS3Bucket", place().bucket(),
                "outputS3KeyPrefix", place().prefix() + "/" + token,
                "action", Json.compact(action)));
    }

    private static Object header(String name) {
        return Json.object("name", name, "version", "1");
    }

    @Override
    public String submit(String request) {
        return http().create(Http.under(api, "quantum-task"), request, "quantumTaskArn");
    }

    /** How long Braket remembers a token is not published. A task's folder has the token in its name for good. */
    @Override
    public List<String> find(String token, Instant sent) {
        String since =
                sent.minus(Duration.ofDays(1)).truncatedTo(ChronoUnit.SECONDS).toString();
        List<Object> filters = List.of(
                Json.object("name", "deviceArn", "operator", "EQUAL", "values", List.of(device.arn())),
                Json.object("name", "createdAt", "operator", "GTE", "values", List.of(since)));
        Map<String, @Nullable Object> search = Json.object("filters", filters, "maxResults", 100);
        Set<String> found = new LinkedHashSet<>();
        Set<String> pages = new HashSet<>();
        while (true) {
            JsonValue page = Http.successful(
                            http().call("POST", Http.under(api, "quantum-tasks"), Json.compact(search)))
                    .json();
            page.get("quantumTasks").items().stream()
                    .filter(task -> task.get("outputS3Directory").textOr("").contains(token))
                    .forEach(task -> found.add(task.get("quantumTaskArn").text()));
            String next = page.get("nextToken").textOr("");
            if (next.isEmpty()) {
                return List.copyOf(found);
            }
            if (!pages.add(next)) {
                throw page.get("nextToken").error("leads back to an earlier page");
            }
            search.put("nextToken", next);
        }
    }

    @Override
    public boolean ignoresRepeats() {
        return true;
    }

    @Override
    public Progress progress(String id) {
        String state = task(id).json().get("status").text();
        return new Progress(state.toLowerCase(Locale.ROOT), state.matches("COMPLETED|FAILED|CANCELLED"));
    }

    /** A set that failed or was cancelled can still have results for some of its circuits. */
    @Override
    public List<Delivery> collect(String id, Batch batch, String request, Consumer<Reply> replies) {
        Reply reply = task(id);
        replies.accept(reply);
        JsonValue task = reply.json();
        // The bucket is part of a host's name, so it is the one that was asked for and never the reply's.
        String name = Json.parse(request, "the request").get("outputS3Bucket").text();
        if (!task.get("outputS3Bucket").textOr(name).equals(name)) {
            throw task.get("outputS3Bucket").expected("the bucket " + name);
        }
        Bucket bucket = new Bucket(settings, keys.get(), name, device.region());
        Function<String, Reply> read = path -> {
            Reply file = bucket.read(task.get("outputS3Directory").text().replaceFirst("/+$", "") + "/" + path);
            replies.accept(file);
            return file;
        };
        Reply root = read.apply("results.json");
        String state = task.get("status").text().toLowerCase(Locale.ROOT);
        // To keys that may not list the bucket, S3 answers 403 for a file that is not there.
        boolean absent = root.status() == 404
                || (root.status() == 403 && task.get("numSuccessfulShots").numberOr(1) == 0);
        if (absent && !state.equals("completed")) {
            return batch.allFailed(state + task.get("failureReason").textOr("").replaceFirst("^(?=.)", ": "), false);
        }
        JsonValue document = Http.successful(root).json();
        List<BraketResults.Result> results = BraketResults.of(
                document, path -> Http.successful(read.apply(path)).json(), new Workers(READERS));
        Outcomes.oneEach(
                new JsonValue(results, document.place(), ""), batch.circuits().size());
        Set<String> sources = batch.circuits().stream()
                .map(circuit -> BraketResults.plain(circuit.text()))
                .collect(Collectors.toSet());
        List<Delivery> deliveries = new ArrayList<>();
        for (BraketResults.Result result : results) {
            Delivery delivery = result.delivery(batch.circuits().get(deliveries.size()), sources);
            if (delivery.arrived()) {
                Outcomes.requireShots(delivery.outcomes().size(), batch.shots(), result.data());
            }
            deliveries.add(delivery);
        }
        return deliveries;
    }

    @Override
    public void cancel(String id) {
        String body = Json.compact(Json.object("clientToken", UUID.randomUUID().toString()));
        Reply reply = http().call("PUT", Http.under(api, "quantum-task", id, "cancel"), body);
        if (!reply.succeeded() && !progress(id).finished()) {
            throw new RunFailedException(reply.describe());
        }
    }

    /** A new task can be unknown for a moment. */
    private Reply task(String id) {
        Reply reply = http().call("GET", Http.under(api, "quantum-task", id), null);
        for (int wait = 1; reply.status() == 404 && wait <= 8; wait *= 2) {
            settings.pause(wait);
            reply = http().call("GET", Http.under(api, "quantum-task", id), null);
        }
        return Http.successful(reply);
    }

    private Http http() {
        return keys.get().client("braket", device.region());
    }
}
