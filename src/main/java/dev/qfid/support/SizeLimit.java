package dev.qfid.support;

/** A bound on what is held in memory at once. A small heap lowers it, so that the refusal comes before the heap is full. */
public record SizeLimit(long bytes) {
    // Text is copied as it is gathered and decoded, and may take two bytes for each character.
    private static final long HEAP_SHARE = Runtime.getRuntime().maxMemory() / 8;

    public long allowed() {
        return Math.min(bytes, HEAP_SHARE);
    }

    /** What is wrong with something of at least this size. */
    public String complaint(long size) {
        return size > bytes
                ? "is larger than the limit of " + Text.size((double) bytes)
                : "is larger than the limit of " + Text.size((double) HEAP_SHARE)
                        + ", an eighth of Java's memory; QFID_JAVA_OPTS=-Xmx<size> raises it as far as "
                        + Text.size((double) bytes);
    }
}
