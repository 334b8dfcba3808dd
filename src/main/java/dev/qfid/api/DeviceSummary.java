package dev.qfid.api;

import java.util.List;

/** The outline of a device profile. Errors are medians over the parts that work. */
public record DeviceSummary(
        String name,
        int qubits,
        int workingQubits,
        List<String> nativeGates,
        double twoQubitError,
        double readoutError,
        boolean feedForward,
        String source,
        String date,
        List<String> typical) {}
