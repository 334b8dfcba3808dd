package dev.qfid.protocol;

import java.util.Locale;

/** Bob measures the state, and Alice compares his snapshots with the target. */
public enum Party {
    BOB("Bob"),
    ALICE("Alice");

    private final String title;

    Party(String title) {
        this.title = title;
    }

    /** In a sentence. */
    public String title() {
        return title;
    }

    /** In file names and JSON. */
    public String label() {
        return title.toLowerCase(Locale.ROOT);
    }
}
