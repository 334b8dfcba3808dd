package dev.qfid.api;

import java.nio.file.Path;

/** What Bob wrote. */
public record ShadowSummary(Path file, int qubits, int snapshots, long copies, long seed) implements Outcome {}
