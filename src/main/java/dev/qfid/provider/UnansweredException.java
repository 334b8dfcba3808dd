package dev.qfid.provider;

import dev.qfid.support.RunFailedException;

/** A request may or may not have made a job. */
public final class UnansweredException extends RunFailedException {
    private static final long serialVersionUID = 1;

    UnansweredException(String message) {
        super(message);
    }
}
