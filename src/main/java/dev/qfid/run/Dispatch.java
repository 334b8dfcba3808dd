package dev.qfid.run;

import dev.qfid.api.Cloud;
import dev.qfid.api.Listener;
import dev.qfid.api.Quote;
import dev.qfid.export.Manifest;
import dev.qfid.export.Recording;
import dev.qfid.provider.Batch;
import dev.qfid.provider.Delivery;
import dev.qfid.provider.MissingException;
import dev.qfid.provider.Provider;
import dev.qfid.provider.Reply;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.RunFailedException;
import dev.qfid.support.Text;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedQueue;

/** Takes one party's circuits through a provider: quote, send, wait, collect, and try again what may be tried again. */
public final class Dispatch {

    private static final double FIRST_POLL_SECONDS = 2;
    private static final double LAST_POLL_SECONDS = 30;
    // A confirmed price may exceed the estimate that was agreed to by this much without a second question.
    private static final double ROUNDING = 1.01;

    private final PartyFolder party;
    private final Manifest manifest;
    private final Pricing pricing;
    private final Provider provider;
    private final Submission submission;
    private final Listener listener;
    private final Map<Integer, RunFailedException> unusable = new TreeMap<>();
    // The caller holds the lock, so the plans change only here.
    private List<JobFiles> agreed;

    public Dispatch(PartyFolder party, Pricing pricing, Listener listener) {
        this.party = party;
        this.pricing = pricing;
        this.listener = listener;
        manifest = Manifest.read(party.circuits());
        agreed = party.jobs();
        provider = pricing.provider();
        submission = new Submission(provider, pricing.settings(), listener);
    }

    /** Goes as far as {@code cloud} allows. Returns the outcomes once no more can come. */
    public Optional<Recording> advance(Cloud cloud, Budget budget) {
        if (cloud.dryRun()) {
            listener.note("this is a dry run, so nothing was sent"
                    + draft(budget)
                            .map(draft -> "; the requests are in "
                                    + party.jobFolder(1).getParent())
                            .orElse(""));
            return Optional.empty();
        }
        double pause = FIRST_POLL_SECONDS;
        int reported = 0;
        while (true) {
            collectFinished();
            if (party.isCancelled()) {
                withState(JobFiles.State.IN_DOUBT).forEach(submission::settle);
            } else {
                if (withState(JobFiles.State.COLLECTED).size() == agreed.size()) {
                    draft(budget).ifPresent(draft -> agree(draft, budget));
                }
                withState(JobFiles.State.IN_DOUBT).forEach(submission::send);
                sendUnsent();
            }
            int waiting = withState(JobFiles.State.ACCEPTED).size() - unusable.size();
            // The other jobs are seen to their end first, so that giving these up cancels none of them.
            if (!unusable.isEmpty() && (waiting == 0 || !cloud.waits())) {
                throw unusable.values().iterator().next();
            }
            if (waiting == 0) {
                listener.progress("Waiting", agreed.size(), agreed.size());
                return Optional.of(party.recording());
            }
            if (!cloud.waits()) {
                return Optional.empty();
            }
            if (reported == 0) {
                listener.note("waiting for " + Text.count(waiting, "job") + " on " + pricing.backend()
                        + "; it is safe to stop with Ctrl-C, and to resume later");
            }
            if (reported != waiting) {
                listener.progress("Waiting", agreed.size() - waiting, agreed.size());
                reported = waiting;
            }
            pricing.settings().pause(pause);
            pause = Math.min(LAST_POLL_SECONDS, 1.5 * pause);
        }
    }

    /** The mark comes first, so that nothing more is sent even if this is cut short. */
    public void cancel() {
        party.markCancelled();
        List<Runnable> steps = new ArrayList<>();
        withState(JobFiles.State.ACCEPTED).forEach(job -> steps.add(() -> cancel(job.id())));
        withState(JobFiles.State.IN_DOUBT)
                .forEach(job -> steps.add(() -> {
                    submission.settle(job);
                    job.sending().flatMap(JobFiles.Sending::id).ifPresent(this::cancel);
                }));
        runAll(steps);
    }

    private void cancel(String id) {
        try {
            provider.cancel(id);
        } catch (MissingException e) {
            listener.note("this account has no job " + id + " to cancel: " + e.getMessage());
        }
    }

    private record Draft(List<JobFiles> jobs, List<Batch> batches, Quote quote) {}

    /** Writes the requests for the circuits that are still wanted, if any are, and shows their cost. */
    private Optional<Draft> draft(Budget budget) {
        List<Manifest.Entry> wanted = party.wanted(manifest);
        if (wanted.isEmpty()) {
            return Optional.empty();
        }
        if (party.isPlanned()) {
            listener.note(Text.count(wanted.size(), "circuit")
                    + " failed in a way that may pass, and can be sent again; 'qfid cancel' would do without them");
        }
        List<Batch> batches = pricing.pack(wanted, manifest.seed());
        if (!Providers.isSimulator(pricing.backend())
                && batches.stream().anyMatch(batch -> batch.circuits().get(0).isCalibration())) {
            listener.note(
                    "some calibrations go in other jobs than the circuits that they calibrate; if the device drifts between those jobs, the estimate is biased");
        }
        Provider.Price price = provider.price(batches);
        Quote quote = pricing.quote(batches, price, 1);
        double headroom = budget.headroom(quote);
        party.dropDrafts();
        int before = agreed.size();
        List<JobFiles> jobs = new ArrayList<>();
        for (Batch batch : batches) {
            int number = before + jobs.size() + 1;
            JobFiles job = new JobFiles(
                    number,
                    party.jobFolder(number),
                    UUID.randomUUID().toString(),
                    batch.circuits().stream().map(Manifest.Entry::index).toList(),
                    Pricing.known(price.dollars().get(jobs.size())));
            job.writeRequest(provider.request(batch, job.token(), Math.max(1, headroom)));
            jobs.add(job);
        }
        budget.show(quote);
        return Optional.of(new Draft(jobs, batches, quote));
    }

    private void agree(Draft draft, Budget budget) {
        budget.approve(draft.quote());
        List<JobFiles> jobs = draft.jobs().stream()
                .map(job -> {
                    OptionalDouble confirmed = Providers.asking(() -> provider.confirmedPrice(job.request()));
                    return confirmed.isPresent() ? job.costing(Pricing.known(confirmed.getAsDouble())) : job;
                })
                .toList();
        Quote confirmed = pricing.quote(
                draft.batches(),
                new Provider.Price(
                        jobs.stream()
                                .map(job -> job.dollars().orElse(Double.NaN))
                                .toList(),
                        List.of("the provider's own dry run puts it so")),
                1);
        if (confirmed.dollars().orElse(Double.MAX_VALUE)
                        > ROUNDING * draft.quote().dollars().orElse(Double.MAX_VALUE)
                || (confirmed.dollars().isPresent() && draft.quote().dollars().isEmpty())) {
            budget.show(confirmed);
            budget.approve(confirmed);
        }
        budget.requireWithinLimit(confirmed);
        party.agree(jobs);
        agreed = party.jobs();
    }

    private void sendUnsent() {
        List<JobFiles> unsent = withState(JobFiles.State.UNSENT);
        if (!unsent.isEmpty()) {
            listener.progress("Sending", 0, unsent.size());
        }
        for (int sent = 0; sent < unsent.size(); sent++) {
            submission.send(unsent.get(sent));
            listener.progress("Sending", sent + 1, unsent.size());
        }
    }

    private void collectFinished() {
        runAll(withState(JobFiles.State.ACCEPTED).stream()
                .filter(job -> !unusable.containsKey(job.number()))
                .<Runnable>map(job -> () -> collectIfFinished(job))
                .toList());
    }

    /** Results that are gone, or cannot be right, stop the run until the user gives them up by cancelling. */
    private void collectIfFinished(JobFiles job) {
        String name = "job " + job.number() + " (" + job.id() + ")";
        Batch batch = job.batch(manifest);
        List<Delivery> deliveries;
        try {
            if (!Providers.asking(() -> provider.progress(job.id())).finished()) {
                return;
            }
            deliveries = collect(job, batch);
        } catch (InvalidInputException | MissingException e) {
            if (!provider.account().equals(job.sending().orElseThrow().account())) {
                throw new RunFailedException(
                        name + " was sent to another account or endpoint than the one that is set now: "
                                + e.getMessage(),
                        e);
            }
            if (!party.isCancelled()) {
                unusable.put(
                        job.number(),
                        new RunFailedException(
                                "the results of " + name + " are not used: " + e.getMessage() + ". What came is in "
                                        + job.folder() + "; 'qfid cancel' gives them up",
                                e));
                return;
            }
            deliveries = batch.allFailed("its results could not be read: " + e.getMessage(), false);
        }
        job.writeDeliveries(batch, deliveries);
        List<Delivery> failed =
                deliveries.stream().filter(delivery -> !delivery.arrived()).toList();
        if (!failed.isEmpty()) {
            listener.note(
                    name + " has no result for " + failed.size() + " of " + Text.count(deliveries.size(), "circuit")
                            + ": " + failed.get(0).failure());
        }
        submission.cancelTwins(job);
    }

    /** Replies are kept whether or not they can be read. */
    private List<Delivery> collect(JobFiles job, Batch batch) {
        Collection<Reply> replies = new ConcurrentLinkedQueue<>();
        try {
            return provider.collect(job.id(), batch, job.request(), replies::add);
        } finally {
            job.addReplies(replies);
        }
    }

    /** One job's failure must not keep the others from being seen to. */
    private static void runAll(List<Runnable> steps) {
        RunFailedException first = null;
        for (Runnable step : steps) {
            try {
                step.run();
            } catch (RunFailedException e) {
                first = first == null ? e : first;
            }
        }
        if (first != null) {
            throw first;
        }
    }

    private List<JobFiles> withState(JobFiles.State state) {
        return agreed.stream().filter(job -> job.state() == state).toList();
    }
}
