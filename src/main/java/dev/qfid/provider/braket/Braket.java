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
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import okhttp3.HttpUrl;
import org.jspecify.annotations.Nullable;

/**
 * Tasks that each hold a set of verbatim programs for a QPU, or one program for a simulator, with results in S3. A job's
 * token is the task's client token.
 */
public final class Braket implements Provider {
    private static final long MOST_ACTION_BYTES = 5_000_000;
    private static final int READERS = 8;
    // As in Amazon's SDK. A simulator refuses tasks beyond the account's quota, where a QPU queues them.
    private static final int MOST_SIMULATING = 10;
    private static final Pattern TASK_ARN = Pattern.compile("arn:aws:braket:(" + AwsHosts.REGION + "):.*");

    private final BraketDevice device;
    private final Settings settings;
    private final Supplier<AwsKeys> keys;
    private final Supplier<JsonValue> description;
    private final Supplier<Terms> terms;
    private final Supplier<String> account;
    private final Supplier<AwsHosts> home;
    private final Deque<String> simulating = new ArrayDeque<>();
    private boolean bucketUnchecked;

    /** An {@code offline} one needs no credentials, and can only price and write requests. */
    public Braket(String name, Settings settings, boolean offline) {
        this.settings = settings;
        device = BraketDevice.named(name);
        home = new Lazy<>(() -> new AwsHosts(settings, device.region(settings, offline)));
        keys = new Lazy<>(() -> new AwsKeys(settings, new Secrets()));
        description = new Lazy<>(() -> http(home.get())
                .get(Http.under(home.get().braket(), "device", device.arn))
                .json());
        terms = new Lazy<>(() -> offline ? device.listedTerms : liveTerms());
        account = new Lazy<>(() -> offline ? "000000000000" : callerAccount());
        bucketUnchecked = !offline;
    }

    @Override
    public void requireCredentials() {
        keys.get().network.prepare(home.get().braket());
    }

    @Override
    public String signIn() {
        return "AWS account " + account.get() + ", at "
                + keys.get().network.describe(home.get().braket());
    }

    @Override
    public Optional<String> storage() {
        boolean readable =
                new Bucket(settings, keys.get(), place().bucket(), home.get().region()).requireExists(place().prefix());
        bucketUnchecked = false;
        return Optional.of("s3://" + place().bucket() + "/" + place().prefix()
                + (readable ? "" : ", which exists, but S3 does not say whether these keys may read it"));
    }

    @Override
    public Format format() {
        return Format.BRAKET;
    }

    /** A bucket belongs to one account, so with one named there is no need to ask whose keys these are. */
    @Override
    public String account() {
        return Secrets.fingerprint(home.get().braket() + place().bucket());
    }

    @Override
    public String availability() {
        requireOnline();
        JsonValue queues = description.get().get("deviceQueueInfo");
        // A size is text, such as "12" or ">4000".
        List<String> sizes = (queues.isPresent() ? queues.items().stream() : Stream.<JsonValue>empty())
                .filter(queue -> queue.get("queue").textOr("").equals("QUANTUM_TASKS_QUEUE")
                        && queue.get("queuePriority").textOr("Normal").equals("Normal"))
                .map(queue -> queue.get("queueSize").text())
                .toList();
        return "online"
                + (sizes.isEmpty()
                        ? ""
                        : ", with " + sizes.get(0) + (sizes.get(0).equals("1") ? " task" : " tasks") + " in the queue")
                + terms.get().waiting().map(hours -> "; " + hours).orElse("");
    }

    @Override
    public Device device() {
        requireOnline();
        return BraketDevice.withChosenFloor(VendorImport.from(List.of(description.get())), settings);
    }

    private void requireOnline() {
        String status = description.get().get("deviceStatus").textOr("ONLINE");
        if (!status.equals("ONLINE")) {
            throw new RunFailedException(
                    device.name() + " is " + status.toLowerCase(Locale.ROOT) + ", and takes no tasks");
        }
    }

    private Terms liveTerms() {
        JsonValue wrapped = description.get().get("deviceCapabilities");
        return Terms.read(
                Json.parse(wrapped.text(), wrapped.place()), device.simulator.isPresent() ? "minute" : "shot");
    }

    private String callerAccount() {
        Reply reply = keys.get()
                .client("sts", home.get().region())
                .call("GET", home.get().sts().newBuilder().query("Action=GetCallerIdentity&Version=2011-06-15"), null);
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
        return Bucket.chosen(settings).orElseGet(() -> Bucket.usual(home.get().region(), account.get()));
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
        Price price = device.simulator
                .map(simulator -> terms.get().byTheMinute(jobs, simulator))
                .orElseGet(() -> terms.get().byTheShot(jobs));
        return new Price(
                price.dollars(),
                Stream.concat(price.remarks().stream(), Stream.of("results go to the bucket " + place().bucket()))
                        .toList());
    }

    @Override
    public String request(Batch batch, String token, double headroom) {
        List<?> programs = batch.circuits().stream()
                .map(circuit -> Json.object(
                        "braketSchemaHeader", header(Terms.PROGRAM), "source", circuit.text(), "inputs", Json.object()))
                .toList();
        Object action = terms.get().sets()
                ? Json.object("braketSchemaHeader", header(Terms.PROGRAM_SET), "programs", programs)
                : programs.get(0);
        return Json.compact(Json.object(
                "clientToken",
                token,
                "deviceArn",
                device.arn,
                "shots",
                batch.executions(),
                "outputS3Bucket",
                place().bucket(),
                "outputS3KeyPrefix",
                place().prefix() + "/" + token,
                "action",
                Json.compact(action)));
    }

    private static Object header(String name) {
        return Json.object("name", name, "version", "1");
    }

    @Override
    public String submit(String request) {
        while (simulating.size() == MOST_SIMULATING) {
            if (progress(simulating.element()).finished()) {
                simulating.remove();
            } else {
                settings.pause(1);
            }
        }
        String id = http(home.get()).create(Http.under(home.get().braket(), "quantum-task"), request, "quantumTaskArn");
        if (device.simulator.isPresent()) {
            simulating.add(id);
        }
        return id;
    }

    /** How long Braket remembers a token is not published. A task's folder has the token in its name for good. */
    @Override
    public List<String> find(String token, Instant sent) {
        String since =
                sent.minus(Duration.ofDays(1)).truncatedTo(ChronoUnit.SECONDS).toString();
        List<Object> filters = List.of(
                Json.object("name", "deviceArn", "operator", "EQUAL", "values", List.of(device.arn)),
                Json.object("name", "createdAt", "operator", "GTE", "values", List.of(since)));
        Map<String, @Nullable Object> search = Json.object("filters", filters, "maxResults", 100);
        Set<String> found = new LinkedHashSet<>();
        Set<String> pages = new HashSet<>();
        while (true) {
            JsonValue page = Http.successful(http(home.get())
                            .call("POST", Http.under(home.get().braket(), "quantum-tasks"), Json.compact(search)))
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
        Bucket bucket = new Bucket(settings, keys.get(), name, hostsOf(id).region());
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
        Reply reply = http(hostsOf(id)).call("PUT", taskUrl(id).addPathSegment("cancel"), body);
        if (!reply.succeeded() && !progress(id).finished()) {
            throw new RunFailedException(reply.describe());
        }
    }

    /** A new task can be unknown for a moment. */
    private Reply task(String id) {
        Reply reply = http(hostsOf(id)).call("GET", taskUrl(id), null);
        for (int wait = 1; reply.status() == 404 && wait <= 8; wait *= 2) {
            settings.pause(wait);
            reply = http(hostsOf(id)).call("GET", taskUrl(id), null);
        }
        return Http.successful(reply);
    }

    private HttpUrl.Builder taskUrl(String id) {
        return Http.under(hostsOf(id).braket(), "quantum-task", id);
    }

    /** A simulator's task stays in the region that it was sent to, whichever the user has chosen since. */
    private AwsHosts hostsOf(String task) {
        Matcher arn = TASK_ARN.matcher(task);
        return arn.matches() ? new AwsHosts(settings, arn.group(1)) : home.get();
    }

    private Http http(AwsHosts hosts) {
        return keys.get().client("braket", hosts.region());
    }
}
