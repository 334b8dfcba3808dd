package dev.qfid.device;

import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Json;
import dev.qfid.support.JsonValue;
import dev.qfid.support.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Device profiles as versioned JSON. Unknown fields are refused, as a misspelt error rate would read as no error. */
public final class ProfileFile {
    /** The profiles inside the jar, which can be named without a path. */
    public static final List<String> SHIPPED =
            List.of("all_to_all", "ibm_kingston", "ionq_forte", "iqm_garnet", "line", "rigetti_cepheus");

    /** In bytes, for a profile and for a vendor's document. */
    public static final int LONGEST_FILE = 64 << 20;

    private static final String FORMAT = "qfid-device";
    private static final int VERSION = 1;
    private static final int MOST_FULLY_COUPLED = 1000;
    private static final List<String> QUBIT_FIELDS = List.of(
            "gateError", "readoutError", "gateSeconds", "readoutSeconds", "resetSeconds", "t1Seconds", "t2Seconds");
    private static final List<String> LINK_FIELDS = List.of("error", "seconds");
    private static final List<String> LIMIT_FIELDS = List.of("minShots", "maxShots", "maxGates", "maxTwoQubitGates");

    private ProfileFile() {}

    /** Reads a file, or the shipped profile of that name if there is no such file. */
    public static Device read(Path file) {
        if (!Files.exists(file) && SHIPPED.contains(file.toString())) {
            return shipped(file.toString());
        }
        if (!Files.exists(file)) {
            throw new InvalidInputException(
                    file + ": no such file; the profiles that need no file are " + String.join(", ", SHIPPED));
        }
        return parse(Json.read(file, LONGEST_FILE));
    }

    public static Device shipped(String name) {
        try (InputStream in =
                Objects.requireNonNull(ProfileFile.class.getResourceAsStream("/backends/" + name + ".json"))) {
            return parse(Json.parse(new String(in.readAllBytes(), StandardCharsets.UTF_8), name));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static Device parse(JsonValue json) {
        if (!FORMAT.equals(json.get("format").value())) {
            throw json.error(
                    "expected a qfid device profile; 'qfid devices import' makes one from a vendor's document");
        }
        json.requireFormat(FORMAT, VERSION);
        json.allowOnly(List.of(
                "format",
                "version",
                "name",
                "source",
                "date",
                "typical",
                "nativeGates",
                "reset",
                "feedForward",
                "loops",
                "limits",
                "qubitDefaults",
                "couplingDefaults",
                "qubits",
                "couplings"));
        JsonValue qubitDefaults = json.get("qubitDefaults").orEmpty().allowOnly(QUBIT_FIELDS);
        JsonValue linkDefaults = json.get("couplingDefaults").orEmpty().allowOnly(LINK_FIELDS);
        SortedMap<Integer, Device.Qubit> qubits = qubits(json.get("qubits"), qubitDefaults);
        JsonValue limits = json.get("limits").orEmpty().allowOnly(LIMIT_FIELDS);
        long[] bounds = new long[LIMIT_FIELDS.size()];
        Arrays.setAll(
                bounds,
                i -> limits.get(LIMIT_FIELDS.get(i)).isPresent()
                        ? (long) limits.get(LIMIT_FIELDS.get(i)).number(1, 1e18)
                        : i == 0 ? 1 : Long.MAX_VALUE);
        List<String> gates = json.get("nativeGates").texts();
        return new Device(
                json.get("name").text(),
                json.get("source").textOr(""),
                json.get("date").textOr(""),
                json.get("typical").isPresent() ? json.get("typical").texts() : List.of(),
                json.get("nativeGates").blamedFor(() -> NativeGates.among(gates)),
                json.get("reset").isTrue(),
                json.get("feedForward").isTrue(),
                json.get("loops").isTrue(),
                new Device.Limits(bounds[0], bounds[1], bounds[2], bounds[3]),
                qubits,
                links(json.get("couplings"), linkDefaults, qubits.keySet()));
    }

    private static SortedMap<Integer, Device.Qubit> qubits(JsonValue json, JsonValue defaults) {
        SortedMap<Integer, Device.Qubit> qubits = new TreeMap<>();
        if (json.value() instanceof Number) {
            IntStream.range(0, json.integer(1, Device.HIGHEST_LABEL + 1))
                    .forEach(label -> qubits.put(label, qubit(defaults, defaults)));
            return qubits;
        }
        List<String> fields =
                Stream.concat(Stream.of("label"), QUBIT_FIELDS.stream()).toList();
        for (JsonValue item : json.items()) {
            if (qubits.put(item.allowOnly(fields).get("label").integer(0, Device.HIGHEST_LABEL), qubit(item, defaults))
                    != null) {
                throw item.error("this label is listed twice");
            }
        }
        if (qubits.isEmpty()) {
            throw json.expected("at least one qubit");
        }
        return qubits;
    }

    private static Map<List<Integer>, Device.Link> links(JsonValue json, JsonValue defaults, Set<Integer> labels) {
        if ("all".equals(json.value())) {
            return allPairs(labels, link(defaults, defaults), json);
        }
        Map<List<Integer>, Device.Link> links = new HashMap<>();
        List<String> fields = List.of("qubits", "error", "seconds");
        for (JsonValue item : json.items()) {
            if (links.put(pair(item.allowOnly(fields).get("qubits"), labels), link(item, defaults)) != null) {
                throw item.error("this pair is listed twice; couplings have no direction");
            }
        }
        return links;
    }

    static Map<List<Integer>, Device.Link> allPairs(Set<Integer> labels, Device.Link link, JsonValue place) {
        if (labels.size() > MOST_FULLY_COUPLED) {
            throw place.error("couples every pair of " + Text.count(labels.size(), "qubit") + ", and the limit is "
                    + Text.grouped(MOST_FULLY_COUPLED));
        }
        return Device.allPairs(labels, link);
    }

    static List<Integer> pair(JsonValue json, Set<Integer> labels) {
        List<Integer> ends = json.items().stream().map(JsonValue::integer).toList();
        if (ends.size() != 2 || ends.get(0).equals(ends.get(1)) || !labels.containsAll(ends)) {
            throw json.expected("two different qubits of the device");
        }
        return Device.pair(ends.get(0), ends.get(1));
    }

    private static Device.Qubit qubit(JsonValue own, JsonValue defaults) {
        double[] figures = figures(QUBIT_FIELDS, own, defaults);
        return new Device.Qubit(figures[0], figures[1], figures[2], figures[3], figures[4], figures[5], figures[6]);
    }

    private static Device.Link link(JsonValue own, JsonValue defaults) {
        double[] figures = figures(LINK_FIELDS, own, defaults);
        return new Device.Link(figures[0], figures[1]);
    }

    private static double[] figures(List<String> fields, JsonValue own, JsonValue defaults) {
        double[] figures = new double[fields.size()];
        for (int i = 0; i < figures.length; i++) {
            JsonValue figure = own.get(fields.get(i)).or(defaults.get(fields.get(i)));
            figures[i] = figure.isPresent() ? figure.number(0, fields.get(i).endsWith("rror") ? 1 : 1e9) : 0;
        }
        return figures;
    }

    /** One line for each qubit and coupling, with what they all share stated once. */
    public static String text(Device device) {
        Device.Limits limits = device.limits();
        long[] bounds = {limits.leastShots(), limits.mostShots(), limits.mostGates(), limits.mostTwoQubitGates()};
        Map<String, Long> finite = new LinkedHashMap<>();
        IntStream.range(0, bounds.length)
                .filter(i -> bounds[i] < Long.MAX_VALUE)
                .forEach(i -> finite.put(LIMIT_FIELDS.get(i), bounds[i]));
        List<Map<String, @Nullable Object>> qubits = new ArrayList<>();
        device.qubits()
                .forEach((label, q) -> qubits.add(row(
                        "label",
                        label,
                        QUBIT_FIELDS,
                        q.gateError(),
                        q.readoutError(),
                        q.gateSeconds(),
                        q.readoutSeconds(),
                        q.resetSeconds(),
                        q.t1Seconds(),
                        q.t2Seconds())));
        List<Map<String, @Nullable Object>> links = new ArrayList<>();
        device.links().entrySet().stream()
                .sorted(Comparator.comparingInt(link ->
                        link.getKey().get(0) * device.span() + link.getKey().get(1)))
                .forEach(link -> links.add(row(
                        "qubits",
                        link.getKey(),
                        LINK_FIELDS,
                        link.getValue().error(),
                        link.getValue().seconds())));
        Map<String, @Nullable Object> head = Json.object(
                "format",
                FORMAT,
                "version",
                VERSION,
                "name",
                device.name(),
                "source",
                device.source(),
                "date",
                device.date(),
                "typical",
                device.typical(),
                "nativeGates",
                device.gates().labels(),
                "reset",
                device.reset(),
                "feedForward",
                device.feedForward(),
                "loops",
                device.loops(),
                "limits",
                finite,
                "qubitDefaults",
                takeShared(qubits, QUBIT_FIELDS),
                "couplingDefaults",
                takeShared(links, LINK_FIELDS));
        boolean plainQubits = qubits.size() == device.span() && qubits.stream().allMatch(row -> row.size() == 1);
        boolean plainLinks = 2 * links.size() == qubits.size() * (qubits.size() - 1)
                && links.stream().allMatch(row -> row.size() == 1);
        StringBuilder text = new StringBuilder("{\n");
        head.forEach((name, value) ->
                text.append("  \"" + name + "\": " + Json.compact(Objects.requireNonNull(value)) + ",\n"));
        return text + "  \"qubits\": " + (plainQubits ? String.valueOf(qubits.size()) : lines(qubits))
                + ",\n  \"couplings\": " + (plainLinks ? "\"all\"" : lines(links)) + "\n}\n";
    }

    private static Map<String, @Nullable Object> row(
            String keyName, Object key, List<String> fields, double... figures) {
        Map<String, @Nullable Object> row = Json.object(keyName, key);
        // Calibrations are not good to more than four digits.
        IntStream.range(0, figures.length)
                .filter(i -> figures[i] != 0)
                .forEach(i -> row.put(
                        fields.get(i),
                        new BigDecimal(figures[i]).round(new MathContext(4)).doubleValue()));
        return row;
    }

    private static Map<String, @Nullable Object> takeShared(
            List<Map<String, @Nullable Object>> rows, List<String> fields) {
        Map<String, @Nullable Object> shared = Json.object();
        for (String field : fields) {
            if (!rows.isEmpty()
                    && rows.get(0).containsKey(field)
                    && rows.stream().map(row -> row.get(field)).distinct().count() == 1) {
                shared.put(field, rows.get(0).get(field));
                rows.forEach(row -> row.remove(field));
            }
        }
        return shared;
    }

    private static String lines(List<Map<String, @Nullable Object>> rows) {
        return rows.stream().map(row -> "\n    " + Json.compact(row)).collect(Collectors.joining(",", "[", "\n  ]"));
    }
}
