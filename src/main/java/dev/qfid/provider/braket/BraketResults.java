package dev.qfid.provider.braket;

import dev.qfid.export.Manifest;
import dev.qfid.provider.Delivery;
import dev.qfid.provider.Outcomes;
import dev.qfid.provider.Shots;
import dev.qfid.support.JsonValue;
import dev.qfid.support.Workers;
import java.math.BigInteger;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** Results of one program or of a set, whether inline or spread over files. Both go through one decoder of bits. */
public final class BraketResults {
    private static final String PREFIX = "braket.task_result.";
    private static final int LONGEST_PATH = 255;

    /** One circuit's result, with the text of the program that it is for, or "" if that is not given. */
    public record Result(JsonValue data, String source, int shots) {
        /** {@code others} has the {@link #plain} text of every circuit that this could have been mixed up with. */
        public Delivery delivery(Manifest.Entry circuit, Set<String> others) {
            if (others.contains(plain(source))
                    && Files.exists(circuit.file())
                    && !plain(source).equals(plain(circuit.text()))) {
                throw data.error("stands in the place of " + circuit.name() + ", but is the result of another circuit");
            }
            JsonValue failure = data.get("failureMetadata");
            if (failure.isPresent()) {
                return Delivery.failed(
                        failure.get("failureReason").textOr("failed"),
                        failure.get("retryable").isTrue());
            }
            if (schema(data).endsWith("cancellation")
                    || "CANCELLED".equals(data.get("status").value())) {
                return Delivery.failed("cancelled", false);
            }
            List<Integer> qubits = data.get("measuredQubits").items().stream()
                    .map(JsonValue::integer)
                    .toList();
            List<Integer> wanted = circuit.measuredQubits().stream()
                    .filter(qubit -> qubit >= 0)
                    .toList();
            if (qubits.size() != wanted.size() || !qubits.containsAll(wanted)) {
                throw data.get("measuredQubits").expected("the qubits " + wanted + " of " + circuit.name());
            }
            List<BigInteger> rows = data.get("measurements").isPresent()
                    ? data.get("measurements").items().stream()
                            .map(row -> Outcomes.ofRow(row, qubits.size()))
                            .toList()
                    : Outcomes.ofShares(
                            data.get("measurementProbabilities"),
                            shots,
                            key -> Outcomes.ofString(key, qubits.size(), data));
            List<Integer> columns =
                    circuit.measuredQubits().stream().map(qubits::indexOf).toList();
            return Delivery.of(new Shots(rows.size(), shot -> Outcomes.picked(rows.get(shot), columns)));
        }
    }

    private BraketResults() {}

    public static boolean recognises(JsonValue document) {
        return schema(document).startsWith(PREFIX)
                || (document.get("measuredQubits").isPresent()
                        && document.get("taskMetadata").isPresent());
    }

    /** A program's text, less what a service may change in passing. */
    public static String plain(String source) {
        return source.replaceAll("\\s+", "");
    }

    /** The results in the order of submission. {@code file} reads a path that is relative to the document. */
    public static List<Result> of(JsonValue document, Function<String, JsonValue> file, Workers workers) {
        JsonValue metadata = resolved(document.get("taskMetadata"), "", file);
        if (!document.get("programResults").isPresent()) {
            JsonValue source = document.get("additionalMetadata")
                    .orEmpty()
                    .get("action")
                    .orEmpty()
                    .get("source");
            return List.of(new Result(
                    document, source.textOr(""), metadata.get("shots").integer(0, Shots.MOST)));
        }
        List<JsonValue> programs = document.get("programResults").items();
        int shots = metadata.get("requestedShots").integer() / Math.max(1, programs.size());
        List<Result> results = new ArrayList<>();
        workers.map(
                programs.iterator(),
                listed -> {
                    JsonValue program = resolved(listed, "", file);
                    String folder =
                            listed.value() instanceof String path ? path.substring(0, path.lastIndexOf('/') + 1) : "";
                    // In S3 the program is a file of its own.
                    JsonValue written = program.get("source");
                    JsonValue source = written.value() instanceof String path && path.endsWith(".json")
                            ? resolved(written, folder, file)
                            : written;
                    return new Result(
                            resolved(
                                    Outcomes.oneEach(program.get("executableResults"), 1)
                                            .get(0),
                                    folder,
                                    file),
                            source.value() instanceof String text
                                    ? text
                                    : source.orEmpty().get("source").textOr(""),
                            shots);
                },
                results::add);
        return results;
    }

    private static JsonValue resolved(JsonValue value, String folder, Function<String, JsonValue> file) {
        if (!(value.value() instanceof String path)) {
            return value;
        }
        if (path.length() > LONGEST_PATH || !path.matches("(\\w[-\\w]*/)*\\w[-\\w]*\\.json")) {
            throw value.expected("the path of a file beside this one");
        }
        return file.apply(folder + path);
    }

    private static String schema(JsonValue document) {
        return document.get("braketSchemaHeader").orEmpty().get("name").textOr("");
    }
}
