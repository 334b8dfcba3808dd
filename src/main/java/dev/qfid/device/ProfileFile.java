package dev.qfid.device;

import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Json;
import dev.qfid.support.JsonValue;
import dev.qfid.support.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Device profiles as versioned JSON. Unknown fields are refused, as a misspelt error rate would read as no error. */
public final class ProfileFile {
    /** The profiles inside the jar, which can be named without a path. */
    public static final List<String> SHIPPED =
            List.of("all_to_all", "aqt_ibex", "ibm_kingston", "ionq_forte", "iqm_garnet", "line", "rigetti_cepheus");

    /** In bytes, for a profile and for a vendor's document. */
    public static final int LONGEST_FILE = 64 << 20;

    private static final String FORMAT = "qfid-device";
    private static final int NEWEST_VERSION = 3;
    private static final int MOST_FULLY_COUPLED = 1000;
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
        json.requireFormat(FORMAT, NEWEST_VERSION);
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
                "delays",
                "dtSeconds",
                "delayStepTicks",
                "limits",
                "qubitDefaults",
                "couplingDefaults",
                "qubits",
                "couplings"));
        int version = json.get("version").integer();
        JsonValue qubitDefaults = QubitFields.checked(json.get("qubitDefaults").orEmpty(), version, List.of());
        JsonValue linkDefaults = json.get("couplingDefaults").orEmpty().allowOnly(CouplingFields.FIGURES);
        SortedMap<Integer, Device.Qubit> qubits = qubits(json.get("qubits"), qubitDefaults, version);
        JsonValue limits = json.get("limits").orEmpty().allowOnly(LIMIT_FIELDS);
        long[] bounds = new long[LIMIT_FIELDS.size()];
        Arrays.setAll(
                bounds,
                i -> limits.get(LIMIT_FIELDS.get(i)).isPresent()
                        ? (long) limits.get(LIMIT_FIELDS.get(i)).number(1, 1e18)
                        : i == 0 ? 1 : Long.MAX_VALUE);
        List<String> names = json.get("nativeGates").texts();
        NativeGates gates = json.get("nativeGates").blamedFor(() -> NativeGates.among(names, version));
        CouplingFields couplings =
                CouplingFields.read(json.get("couplings"), linkDefaults, qubits.keySet(), gates, version);
        Device device = new Device(
                json.get("name").text(),
                json.get("source").textOr(""),
                json.get("date").textOr(""),
                json.get("typical").isPresent() ? json.get("typical").texts() : List.of(),
                gates,
                json.get("reset").isTrue(),
                json.get("feedForward").isTrue(),
                json.get("loops").isTrue(),
                DelayRules.read(json, version),
                new Device.Limits(bounds[0], bounds[1], bounds[2], bounds[3]),
                qubits,
                couplings.undirected(),
                couplings.directions());
        // Earlier versions were written without this check, and must still open.
        return version < CouplingFields.DIRECTED_VERSION
                ? device
                : json.get("qubits").blamedFor(device::requireWorkingQubit);
    }

    private static SortedMap<Integer, Device.Qubit> qubits(JsonValue json, JsonValue defaults, int version) {
        SortedMap<Integer, Device.Qubit> qubits = new TreeMap<>();
        if (json.value() instanceof Number) {
            IntStream.range(0, json.integer(1, Device.HIGHEST_LABEL + 1))
                    .forEach(label -> qubits.put(label, QubitFields.read(defaults, defaults)));
            return qubits;
        }
        for (JsonValue item : json.items()) {
            int label = QubitFields.checked(item, version, List.of("label"))
                    .get("label")
                    .integer(0, Device.HIGHEST_LABEL);
            if (qubits.put(label, QubitFields.read(item, defaults)) != null) {
                throw item.error("this label is listed twice");
            }
        }
        if (qubits.isEmpty()) {
            throw json.expected("at least one qubit");
        }
        return qubits;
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

    /** One line for each qubit and coupling, with what they all share stated once. */
    public static String text(Device device) {
        Device.Limits limits = device.limits();
        long[] bounds = {limits.leastShots(), limits.mostShots(), limits.mostGates(), limits.mostTwoQubitGates()};
        Map<String, Long> finite = new LinkedHashMap<>();
        IntStream.range(0, bounds.length)
                .filter(i -> bounds[i] < Long.MAX_VALUE)
                .forEach(i -> finite.put(LIMIT_FIELDS.get(i), bounds[i]));
        List<Map<String, @Nullable Object>> qubits = new ArrayList<>();
        device.qubits().forEach((label, qubit) -> qubits.add(QubitFields.row(label, qubit)));
        // The oldest version that will do, so that an older qfid can still read the profile.
        Map<String, Object> timing = device.timing().fields();
        int version = IntStream.concat(
                        qubits.stream().mapToInt(QubitFields::versionOf),
                        IntStream.of(
                                timing.isEmpty() ? 1 : 2,
                                device.gates().version(),
                                device.directions().ways().isEmpty() ? 1 : CouplingFields.DIRECTED_VERSION))
                .max()
                .orElseThrow();
        List<Map<String, @Nullable Object>> links = CouplingFields.rows(device);
        Map<String, @Nullable Object> head = Json.object(
                "format",
                FORMAT,
                "version",
                version,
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
                device.loops());
        head.putAll(timing);
        head.putAll(Json.object(
                "limits",
                finite,
                "qubitDefaults",
                takeShared(qubits, QubitFields.GROUPS),
                "couplingDefaults",
                takeShared(links, CouplingFields.FIGURES.stream().map(List::of).toList())));
        boolean plainQubits = qubits.size() == device.span() && qubits.stream().allMatch(row -> row.size() == 1);
        boolean plainLinks = 2 * links.size() == qubits.size() * (qubits.size() - 1)
                && links.stream().allMatch(row -> row.size() == 1);
        StringBuilder text = new StringBuilder("{\n");
        head.forEach((name, value) ->
                text.append("  \"" + name + "\": " + Json.compact(Objects.requireNonNull(value)) + ",\n"));
        return text + "  \"qubits\": " + (plainQubits ? String.valueOf(qubits.size()) : lines(qubits))
                + ",\n  \"couplings\": " + (plainLinks ? "\"all\"" : lines(links)) + "\n}\n";
    }

    /** Moves each group of fields that is the same in all the rows out of them. */
    private static Map<String, @Nullable Object> takeShared(
            List<Map<String, @Nullable Object>> rows, List<List<String>> groups) {
        Map<String, @Nullable Object> shared = Json.object();
        for (List<String> group : groups) {
            if (group.stream()
                    .allMatch(field ->
                            rows.stream().map(row -> row.get(field)).distinct().count() == 1)) {
                for (String field : group) {
                    if (rows.get(0).containsKey(field)) {
                        shared.put(field, rows.get(0).get(field));
                        rows.forEach(row -> row.remove(field));
                    }
                }
            }
        }
        return shared;
    }

    private static String lines(List<Map<String, @Nullable Object>> rows) {
        return rows.stream().map(row -> "\n    " + Json.compact(row)).collect(Collectors.joining(",", "[", "\n  ]"));
    }
}
