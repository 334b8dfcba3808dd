package dev.qfid.api;

/**
 * One step of the check of an account.
 *
 * @param name "credentials", "device", "profile", "bucket" or "price"
 * @param detail what was found, what went wrong, or why the step was not tried
 * @param remedy what to do about a failure, and otherwise ""
 */
public record CheckStep(String name, Result result, String detail, String remedy) {
    public enum Result {
        PASSED,
        FAILED,
        /** It needs an earlier step, which failed. */
        SKIPPED
    }
}
