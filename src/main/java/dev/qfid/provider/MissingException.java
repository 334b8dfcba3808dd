package dev.qfid.provider;

import dev.qfid.support.RunFailedException;

/** The service says that it has no such job or result. */
public final class MissingException extends RunFailedException {
    private static final long serialVersionUID = 1;

    MissingException(String message) {
        super(message);
    }
}
