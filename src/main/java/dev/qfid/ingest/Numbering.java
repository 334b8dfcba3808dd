package dev.qfid.ingest;

/** What names such as job9 and job10 say of their order, where the manifest does not know them. */
final class Numbering {
    private Numbering() {}

    /** Whether the names differ only in their numbers, and those of {@code second} are higher. */
    static boolean rises(String first, String second) {
        return first.replaceAll("\\d+", "0").equals(second.replaceAll("\\d+", "0"))
                && (first.length() == second.length() ? first.compareTo(second) < 0 : first.length() < second.length());
    }
}
