package dev.qfid.api;

/** Hears from a running job, on the thread that started it. */
public interface Listener {
    /** Prints notes to standard error, since a warning that nobody sees could let a wrong number through. */
    Listener DEFAULT = text -> System.err.println("qfid: " + text);

    /** Something the user should know: how a file was read, or why a result needs care. */
    void note(String text);

    /** Whether to pay for jobs that no limit covers. The quote has been given as a note. */
    default boolean approve(Quote quote) {
        return false;
    }

    default void progress(String task, long done, long total) {}
}
