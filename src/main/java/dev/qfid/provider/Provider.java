package dev.qfid.provider;

import dev.qfid.api.Format;
import dev.qfid.device.Device;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;

/**
 * One device at a cloud service. Calls retry what is safe to
 * retry, and then throw {@link dev.qfid.support.RunFailedException}.
 */
public interface Provider {
    Format format();

    /** Refuses, naming what is missing, unless there are credentials. It sends nothing. */
    void requireCredentials();

    /** What the user should hear before any call is made. */
    default List<String> cautions() {
        return List.of();
    }

    /** Shows the credentials to the service, which costs nothing, and says what it knows them as. */
    String signIn();

    /** For a service that leaves results in a place of the user's: looks for that place, and names it. */
    default Optional<String> storage() {
        return Optional.empty();
    }

    /** Tells one account from another without giving away a secret. A job can be found only where it was sent. */
    String account();

    /** Whether the device takes jobs from this account now, in a few words. Refuses if it does not. */
    String availability();

    /** The device as it is calibrated now. */
    Device device();

    /** Whether one job can hold this much. */
    boolean fits(Load load);

    Price price(List<Batch> jobs);

    /** The least limit in dollars under which jobs of this price should be sent. It asks nothing of the service. */
    default double leastLimit(double dollars, long jobs) {
        return dollars;
    }

    /**
     * The body that creates a job.
     *
     * @param token marks the job, so that {@link #find} can tell whether it was accepted
     * @param headroom by what factor the bill may exceed {@link #leastLimit}, for a service that can be told so
     */
    String request(Batch batch, String token, double headroom);

    /** The service's own price for a request, if it can name one without running it. */
    default OptionalDouble confirmedPrice(String request) {
        return OptionalDouble.empty();
    }

    /**
     * Sends a request at most once, and returns the job's id. Any failure but an {@link UnansweredException} means
     * that no job was made.
     */
    String submit(String request);

    /** The ids of the jobs that carry a token which was first sent at about {@code sent}. */
    List<String> find(String token, Instant sent);

    /** Whether a request that is sent again is answered with the job that it made the first time. */
    boolean ignoresRepeats();

    Progress progress(String id);

    /** What a finished job gave for each circuit, in order. Every reply that is read goes to {@code replies} first. */
    List<Delivery> collect(String id, Batch batch, String request, Consumer<Reply> replies);

    /** Does nothing to a job that has finished. */
    void cancel(String id);

    /** {@code state} is in the service's own words. */
    record Progress(String state, boolean finished) {}

    /** The estimated price of each job in US dollars, NaN if it is not known, and what the user should know about it. */
    record Price(List<Double> dollars, List<String> remarks) {}
}
