package dev.qfid.api;

import java.nio.file.Path;

/** A folder of compiled circuits, and their mean figures. The manifest there has each circuit's own. */
public record Compilation(
        Path manifest,
        int circuits,
        int qubits,
        double oneQubitGates,
        double twoQubitGates,
        double twoQubitDepth,
        double depth,
        long bytes,
        long seed) {}
