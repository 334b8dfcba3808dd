package dev.qfid.provider.braket;

import dev.qfid.export.Manifest;
import dev.qfid.provider.Delivery;
import dev.qfid.provider.Outcomes;
import dev.qfid.provider.Shots;
import dev.qfid.support.Json;
import dev.qfid.support.JsonValue;
import dev.qfid.support.Text;
import dev.qfid.support.Workers;
import java.math.BigInteger;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Results of one program or of a set, whether inline or spread over files. Both go through one decoder of bits. */
public final class BraketResults {
    private static final String PREFIX = "braket.task_result.";
    private static final int LONGEST_PATH = 255;

    /**
     * One circuit's result.
     *
     * @param source the text of the program that it is for, or "" if that is not given
     * @param fate what the task's metadata says of it
     */
    public record Result(JsonValue data, String source, int shots, JsonValue fate) {
        /** {@code others} has the {@link #plain} text of every circuit that this could have been mixed up with. */
        public Delivery delivery(Manifest.Entry circuit, Set<String> others) {
            if (others.contains(plain(source))
                    && Files.exists(circuit.file())
                    && !plain(source).equals(plain(circuit.text()))) {
                throw data.error("stands in the place of " + circuit.name() + ", but is the result of another circuit");
            }
            JsonValue failure = data.get("failureMetadata").or(fate);
            String status = data.get("status").or(fate.get("status")).textOr("");
            if (data.get("failureMetadata").isPresent()
                    || fate.get("failureReason").isPresent()
                    || status.equals("FAILED")) {
                return Delivery.failed(
                        failure.get("failureReason").textOr("failed"),
                        failure.get("retryable").isTrue());
            }
            if (schema(data).endsWith("cancellation") || status.equals("CANCELLED")) {
                return Delivery.failed("cancelled", false);
            }
            requireShotsOfOneCircuit(data);
            List<Integer> qubits = data.get("measuredQubits").items().stream()
                    .map(JsonValue::integer)
                    .toList();
            List<Integer> columns = columns(qubits, circuit);
            List<BigInteger> rows = data.get("measurements").isPresent()
                    ? data.get("measurements").items().stream()
                            .map(row -> Outcomes.ofRow(row, qubits.size()))
                            .toList()
                    : Outcomes.ofShares(
                            data.get("measurementProbabilities"),
                            shots,
                            key -> Outcomes.ofString(key, qubits.size(), data));
            return Delivery.of(new Shots(rows.size(), shot -> Outcomes.picked(rows.get(shot), columns)));
        }

        /** The column of each bit. Several columns for one qubit can be told apart only in the order of the bits. */
        private List<Integer> columns(List<Integer> qubits, Manifest.Entry circuit) {
            List<Integer> wanted = circuit.measuredQubits().stream()
                    .filter(qubit -> qubit >= 0)
                    .toList();
            if (qubits.equals(wanted)) {
                List<Integer> columns = new ArrayList<>();
                int next = 0;
                for (int qubit : circuit.measuredQubits()) {
                    columns.add(qubit < 0 ? -1 : next++);
                }
                return columns;
            }
            // A simulator's program measures even the qubits that no bit reads.
            boolean all = qubits.size() == circuit.figure("qubits")
                    && qubits.equals(IntStream.range(0, qubits.size()).boxed().toList());
            if ((!all && qubits.size() != Set.copyOf(wanted).size()) || !qubits.containsAll(wanted)) {
                throw data.get("measuredQubits").expected("the qubits " + wanted + " of " + circuit.name());
            }
            return circuit.measuredQubits().stream().map(qubits::indexOf).toList();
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
        requireNoDebiasing(metadata);
        if (!document.get("programResults").isPresent()) {
            requireNoSharpening(document);
            JsonValue source = document.get("additionalMetadata")
                    .orEmpty()
                    .get("action")
                    .orEmpty()
                    .get("source");
            return List.of(new Result(
                    document, source.textOr(""), metadata.get("shots").integer(0, Shots.MOST), metadata));
        }
        List<JsonValue> programs = document.get("programResults").items();
        int shots = metadata.get("requestedShots").integer() / Math.max(1, programs.size());
        List<Result> results = new ArrayList<>();
        JsonValue listedFates = metadata.get("programMetadata");
        List<JsonValue> fates = listedFates.isPresent() ? listedFates.items() : List.of();
        workers.map(
                programs.size(),
                index -> {
                    JsonValue listed = programs.get(index);
                    JsonValue fate = index < fates.size()
                            ? only(fates.get(index).get("executables"))
                            : new JsonValue(Map.of(), metadata.place(), "");
                    // A program that never ran may have no files.
                    if (fate.get("status").textOr("").equals("CANCELLED")) {
                        return new Result(fate, "", shots, fate);
                    }
                    JsonValue program = resolved(listed, "", file);
                    requireNoSharpening(program);
                    String folder =
                            listed.value() instanceof String path ? path.substring(0, path.lastIndexOf('/') + 1) : "";
                    // In S3 the program is a file of its own.
                    JsonValue written = program.get("source");
                    JsonValue source = written.value() instanceof String path && path.endsWith(".json")
                            ? resolved(written, folder, file)
                            : written;
                    return new Result(
                            resolved(only(program.get("executableResults")), folder, file),
                            source.value() instanceof String text
                                    ? text
                                    : source.orEmpty().get("source").textOr(""),
                            shots,
                            fate);
                },
                results::add);
        return results;
    }

    private static JsonValue only(JsonValue executables) {
        List<JsonValue> items = executables.items();
        if (items.size() != 1) {
            throw executables.error("has " + Text.count(items.size(), "executable") + ", but a circuit has no inputs"
                    + " or observables to sweep; run each circuit as a program of its own");
        }
        return items.get(0);
    }

    private static void requireShotsOfOneCircuit(JsonValue data) {
        if (data.get("inputsIndex").numberOr(0) != 0) {
            throw data.get("inputsIndex").expected("0, as a circuit has no inputs to sweep");
        }
        if (data.get("measurements").isPresent()
                || data.get("measurementProbabilities").isPresent()) {
            // Braket turns the qubits into an observable's basis before it measures them.
            if (data.get("resultTypes").isPresent()) {
                for (JsonValue result : data.get("resultTypes").items()) {
                    JsonValue observable = result.get("type").get("observable");
                    if (observable.isPresent()) {
                        throw observable.error(
                                "changes the basis of the measurements; run the circuit as it was compiled");
                    }
                }
            }
            return;
        }
        for (String name : List.of("outputs", "resultTypes")) {
            if (data.get(name).value() instanceof List<?> values && !values.isEmpty()) {
                throw data.get(name)
                        .error("stands in the place of measurements; run the circuit as it was compiled, with shots");
            }
        }
    }

    private static void requireNoDebiasing(JsonValue metadata) {
        JsonValue parameters = metadata.get("deviceParameters").orEmpty();
        JsonValue mitigation = (parameters.value() instanceof String text
                        ? Json.parse(text, parameters.place())
                        : parameters)
                .get("errorMitigation");
        if (mitigation.isPresent() && !mitigation.items().isEmpty()) {
            throw mitigation.error("debiasing mixes other circuits in, which would bias the estimate; turn it off");
        }
    }

    private static void requireNoSharpening(JsonValue result) {
        JsonValue sharpened = result.get("additionalMetadata")
                .orEmpty()
                .get("ionqMetadata")
                .orEmpty()
                .get("sharpenedProbabilities");
        if (sharpened.isPresent() && !sharpened.names().isEmpty()) {
            throw sharpened.error("shows that the task was debiased, which would bias the estimate; turn that off");
        }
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
