package dev.qfid.run;

import dev.qfid.api.Listener;
import dev.qfid.provider.Provider;
import dev.qfid.provider.Settings;
import dev.qfid.provider.UnansweredException;
import dev.qfid.support.RunFailedException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Gets a job accepted exactly once, through crashes and lost replies, or stops where it cannot know. */
record Submission(Provider provider, Settings settings, Listener listener) {
    private static final int MOST_SENDS = 5;
    // How soon a new job is listed is not published, so a job counts as absent only after all these waits.
    private static final List<Integer> SECONDS_BEFORE_EACH_LOOK = List.of(0, 5, 10, 20, 40);

    /** For a job that is unsent or in doubt. */
    void send(JobFiles job) {
        if (job.state() == JobFiles.State.IN_DOUBT
                && turnsUp(job, provider.ignoresRepeats() ? List.of(0) : SECONDS_BEFORE_EACH_LOOK)) {
            return;
        }
        for (int sends = 1; ; sends++) {
            Optional<JobFiles.Sending> before = job.sending();
            JobFiles.Sending intent = before.orElseGet(() -> new JobFiles.Sending(
                            Providers.asking(provider::account), Instant.now(), 0, Optional.empty()))
                    .again();
            String request = job.request();
            job.write(Optional.of(intent));
            try {
                job.write(Optional.of(intent.accepted(provider.submit(request))));
                cancelTwins(job);
                return;
            } catch (UnansweredException e) {
                listener.note("job " + job.number()
                        + " got no clear answer, so qfid makes sure that it is not made twice: " + e.getMessage());
                if (provider.ignoresRepeats()) {
                    settings.pause(sends);
                } else if (turnsUp(job, SECONDS_BEFORE_EACH_LOOK)) {
                    return;
                }
                if (sends == MOST_SENDS) {
                    throw new RunFailedException(
                            "job " + job.number() + " was sent " + sends + " times with no clear answer", e);
                }
            } catch (RunFailedException e) {
                job.write(before);
                throw new RunFailedException("job " + job.number() + " was not accepted: " + e.getMessage(), e);
            }
        }
    }

    /** Settles a job that is in doubt, and does not send it. */
    void settle(JobFiles job) {
        if (!turnsUp(job, SECONDS_BEFORE_EACH_LOOK)) {
            job.write(Optional.empty());
        }
    }

    private boolean turnsUp(JobFiles job, List<Integer> waits) {
        JobFiles.Sending sent = job.sending().orElseThrow();
        try {
            if (!Providers.asking(provider::account).equals(sent.account())) {
                throw new RunFailedException("it was sent to another account or endpoint than the one that is set now");
            }
            for (int wait : waits) {
                settings.pause(wait);
                List<String> ids = Providers.asking(() -> provider.find(job.token(), sent.first()));
                if (!ids.isEmpty()) {
                    job.write(Optional.of(sent.accepted(ids.get(0))));
                    return true;
                }
            }
            return false;
        } catch (RunFailedException e) {
            throw new RunFailedException(
                    "it cannot be known whether job " + job.number() + ", with the token " + job.token()
                            + ", was accepted, so it is not sent again: " + e.getMessage(),
                    e);
        }
    }

    /** A job that was sent again could have been listed late after all. */
    void cancelTwins(JobFiles job) {
        JobFiles.Sending sent = job.sending().orElseThrow();
        if (sent.times() == 1 || provider.ignoresRepeats()) {
            return;
        }
        try {
            for (String id : Providers.asking(() -> provider.find(job.token(), sent.first()))) {
                if (!id.equals(job.id())) {
                    listener.note("job " + job.number() + " was also accepted as " + id
                            + ", which the provider listed too late; that one is being cancelled, and is not used");
                    provider.cancel(id);
                }
            }
        } catch (RunFailedException e) {
            listener.note("job " + job.number()
                    + " was sent more than once, and could not be checked for a twin with the token " + job.token()
                    + ": " + e.getMessage());
        }
    }
}
