package dev.qfid.api;

import java.util.SortedMap;

/** What results that were got elsewhere come to. It depends on the kind of circuits that were compiled. */
public sealed interface Ingested {
    /** For Bob's random bases. {@code lostSnapshots} had no result. */
    record OfShadow(ShadowSummary shadow, int lostSnapshots) implements Ingested {}

    /** For Alice's circuits, and those of the Pauli method. */
    record OfEstimate(Estimate estimate) implements Ingested {}

    /** For any other circuit. Character i of a key is bit i. */
    record OfCounts(SortedMap<String, Long> counts) implements Ingested {}
}
