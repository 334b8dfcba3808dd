package dev.qfid.api;

/**
 * One step of the check of an account.
 *
 * @param step "credentials", "device", "profile", "bucket" or "price"
 * @param detail what was found, what went wrong, or why the step was not tried
 * @param remedy what to do about a failure, and otherwise ""
 */
public record Finding(String step, Result result, String detail, String remedy) {
    public enum Result {
        PASSED,
        FAILED,
        /** It needs an earlier step, which failed. */
        SKIPPED
    }
}
