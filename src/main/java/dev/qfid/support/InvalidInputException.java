package dev.qfid.support;

/** The user's file, flag or request cannot be used. The message names the place and the cause. */
public final class InvalidInputException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    public InvalidInputException(String message) {
        super(message);
    }

    public InvalidInputException(String message, Throwable cause) {
        super(message, cause);
    }

    /** Returns {@code value} if it lies in the closed range, and refuses it by {@code name} otherwise. */
    public static int inRange(String name, int value, int least, int most) {
        if (value < least || value > most) {
            String allowed = value < least ? "at least " + least : "at most " + most;
            throw new InvalidInputException(name + " must be " + allowed + ", but is " + value);
        }
        return value;
    }
}
