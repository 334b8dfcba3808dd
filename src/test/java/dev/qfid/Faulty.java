package dev.qfid;

import dev.qfid.backend.Backend;

/** Lets tests in other packages reach what the API does not offer. */
public final class Faulty {
    private Faulty() {}

    public static Qfid withAlice(Qfid job, Backend backend) {
        job.options.ownAliceBackend = backend;
        return job;
    }
}
