package dev.qfid.api;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * Where a kept run stands. Once it is finished, it has the outcome that it was started for.
 *
 * @param quotes the costs that this call worked out
 */
public record RunStatus(Path folder, State state, List<Job> jobs, List<Quote> quotes, Optional<Outcome> outcome) {
    public RunStatus {
        jobs = List.copyOf(jobs);
        quotes = List.copyOf(quotes);
    }

    public Optional<Estimate> estimate() {
        return outcomeAs(Estimate.class);
    }

    public Optional<ShadowSummary> shadow() {
        return outcomeAs(ShadowSummary.class);
    }

    public Optional<Crosscheck> crosscheck() {
        return outcomeAs(Crosscheck.class);
    }

    public Optional<Reproduction> reproduction() {
        return outcomeAs(Reproduction.class);
    }

    private <T> Optional<T> outcomeAs(Class<T> type) {
        return outcome.filter(type::isInstance).map(type::cast);
    }

    public enum State {
        FINISHED,
        /** A provider has jobs whose results have not been collected. */
        WAITING,
        /** A request went out, and it is not known whether it made a job. */
        IN_DOUBT,
        /** Resuming sends none of the cancelled circuits, and uses what came back. */
        CANCELLED,
        /** Nothing is at a provider, and work is left. */
        UNFINISHED
    }

    /**
     * One job at a provider.
     *
     * @param id the provider's, once it is known
     * @param state "unsent", "in-doubt", "accepted" or "collected", or the provider's own word if it was asked
     * @param delivered the circuits whose results are in the folder
     * @param failure the first reason why one is not, or ""
     */
    public record Job(
            String party,
            int number,
            Optional<String> id,
            String state,
            int circuits,
            int delivered,
            OptionalDouble dollars,
            String failure) {}
}
