package dev.qfid.provider;

import dev.qfid.support.RunFailedException;

/** No request got as far as the service, so the fault lies in the network and not in the account. */
public final class UnreachableException extends RunFailedException {
    private static final long serialVersionUID = 1;

    UnreachableException(String message) {
        super(message);
    }
}
