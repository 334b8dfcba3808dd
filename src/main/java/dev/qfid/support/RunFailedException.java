package dev.qfid.support;

/** A run cannot go on, through no fault of its input. The message is for the user, and holds no secret. */
public class RunFailedException extends IllegalStateException {
    private static final long serialVersionUID = 1;

    public RunFailedException(String message) {
        super(message);
    }

    public RunFailedException(String message, Throwable cause) {
        super(message, cause);
    }
}
