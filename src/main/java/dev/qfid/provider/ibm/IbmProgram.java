package dev.qfid.provider.ibm;

import dev.qfid.support.Json;
import java.util.Collections;
import java.util.List;

/** The parameters of IBM's two primitives, in the form that its own client gives them, but with OpenQASM for QPY. */
final class IbmProgram {
    // Circuits with no parameters still need values: an empty array, deflated, as raw bytes and as a NumPy file.
    private static final String NO_BYTES = "eJwDAAAAAAE=";
    private static final String EMPTY_NPY =
            "eJyb7BfqGxDJyFDGUK2eklqcXKRupaBuk2ahrqOgnpZfVFKUmBefX5SSChJ3S8wpTgWKF2ckFqQC+RoGOpo6CrUKFAAuAFOzG1s=";

    private IbmProgram() {}

    static Object params(String program, List<String> circuits, int shots) {
        return program.equals("sampler") ? sampler(circuits, shots) : executor(circuits, shots);
    }

    private static Object sampler(List<String> circuits, int shots) {
        Object values = Json.object("__type__", "ndarray", "__value__", EMPTY_NPY);
        return Json.object(
                "version",
                2,
                "support_qiskit",
                false,
                "pubs",
                circuits.stream()
                        .map(circuit -> List.of(circuit, values, shots))
                        .toList());
    }

    private static Object executor(List<String> circuits, int shots) {
        Object item = Json.object(
                "item_type", "circuit",
                "shape", List.of(),
                "circuit_arguments", Json.object("dtype", "f64", "shape", List.of(0), "data", NO_BYTES));
        Object program = Json.object(
                "shots",
                shots,
                "meas_level",
                "classified",
                "circuits",
                Json.object("data", circuits),
                "items",
                Collections.nCopies(circuits.size(), item));
        return Json.object(
                "schema_version", "v2.0", "options", Json.object("init_qubits", true), "quantum_program", program);
    }
}
