package dev.qfid.device;

import dev.qfid.support.Json;
import dev.qfid.support.JsonValue;
import dev.qfid.support.Text;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Braket's GetDevice reply, or the capabilities inside it. A part with no fidelity is taken to be out of service. */
public final class BraketImport {
    // Braket gives no durations for superconducting devices, so these are only the order of magnitude.
    private static final double TYPICAL_GATE_SECONDS = 40e-9;
    private static final double TYPICAL_PAIR_SECONDS = 80e-9;
    private static final double TYPICAL_READOUT_SECONDS = 1.5e-6;
    private static final long IONQ_GATE_QUOTA = 2000;
    // The simulators' capabilities allow twice what Amazon's list of quotas does.
    private static final long SIMULATOR_SHOT_QUOTA = 50_000;
    private static final int WIDEST_SIMULATOR = 100;
    private static final String SOURCE = "Amazon Braket's capabilities of the device";

    private BraketImport() {}

    /** One of Amazon's simulators: faultless and fully coupled, with no reset, condition or delay. */
    public static Device simulator(String name, int qubits, long mostShots) {
        Device ideal = Device.ideal(qubits, NativeGates.U3_CX);
        return new Device(
                        name,
                        SOURCE,
                        "",
                        List.of(),
                        ideal.gates(),
                        false,
                        false,
                        false,
                        new Device.Limits(1, Math.min(mostShots, SIMULATOR_SHOT_QUOTA), Long.MAX_VALUE, Long.MAX_VALUE),
                        ideal.qubits(),
                        ideal.links())
                .timed(DelayRules.NO_DELAYS);
    }

    static Device device(JsonValue document) {
        JsonValue wrapped = document.get("deviceCapabilities");
        JsonValue capabilities = wrapped.value() instanceof String text
                ? Json.parse(text, document.place() + ": deviceCapabilities")
                : wrapped.or(document);
        JsonValue paradigm = capabilities.get("paradigm");
        String name = document.get("deviceName").textOr("braket_device");
        List<JsonValue> shots = capabilities.get("service").get("shotsRange").items();
        if (shots.size() != 2) {
            throw capabilities.get("service").get("shotsRange").expected("the least and the most shots");
        }
        int mostShots = shots.get(1).integer(1, Integer.MAX_VALUE);
        if (paradigm.get("braketSchemaHeader").orEmpty().get("name").textOr("").contains(".simulators.")) {
            return simulator(name, paradigm.get("qubitCount").integer(1, WIDEST_SIMULATOR), mostShots);
        }
        NativeGates gates = gates(paradigm.get("nativeGateSet"));
        SortedSet<Integer> labels = new TreeSet<>();
        Set<List<Integer>> pairs = pairs(paradigm, labels);
        JsonValue figures = capabilities.get("standardized");
        boolean perQubit = figures.get("twoQubitProperties").isPresent();
        SortedMap<Integer, Device.Qubit> qubits = new TreeMap<>();
        labels.forEach(label -> qubits.put(
                label,
                perQubit
                        ? ownQubit(properties(figures, label))
                        : sharedQubit(figures, gateError(figures, label, capabilities))));
        Map<List<Integer>, Device.Link> links = new HashMap<>();
        pairs.forEach(pair -> links.put(
                pair,
                perQubit
                        ? ownLink(figures.get("twoQubitProperties"), pair)
                        : new Device.Link(
                                error(figures.get("twoQubitGateFidelity"), entry -> true),
                                VendorImport.seconds(figures.get("twoQubitGateDuration")))));
        Device.Limits limits = new Device.Limits(
                Math.max(1, shots.get(0).integer()),
                mostShots,
                gates == NativeGates.GPI_GPI2_ZZ ? IONQ_GATE_QUOTA : Long.MAX_VALUE,
                Long.MAX_VALUE);
        return new Device(
                name,
                SOURCE,
                VendorImport.day(capabilities.get("service").get("updatedAt")),
                List.of(
                        perQubit
                                ? "all durations of gates and readout"
                                : ownGateFidelity(figures, labels.first()).isPresent()
                                        ? "all figures but the errors of one-qubit gates, as they are for the whole device"
                                        : "all figures, which are for the whole device"),
                gates,
                false,
                false,
                false,
                // Braket has delays only in pulse programs, which qfid does not write.
                DelayRules.NO_DELAYS,
                limits,
                qubits,
                links,
                Directions.NONE);
    }

    /** Braket calls AQT's r and rxx prx and xx. */
    private static NativeGates gates(JsonValue listed) {
        List<String> names = listed.texts();
        return names.containsAll(List.of("prx", "rz", "xx"))
                ? NativeGates.R_RZ_RXX
                : listed.blamedFor(() -> NativeGates.among(names));
    }

    /** Labels come from the graph, since they need not start at zero or be contiguous. */
    private static Set<List<Integer>> pairs(JsonValue paradigm, Set<Integer> labels) {
        JsonValue graph = paradigm.get("connectivity").get("connectivityGraph").orEmpty();
        Set<List<Integer>> pairs = new HashSet<>();
        for (String name : graph.names()) {
            int from = label(name, graph);
            labels.add(from);
            for (String neighbour : graph.get(name).texts()) {
                int to = label(neighbour, graph.get(name));
                labels.add(to);
                if (to != from) {
                    pairs.add(Device.pair(from, to));
                }
            }
        }
        if (labels.isEmpty()) {
            IntStream.range(0, paradigm.get("qubitCount").integer(1, Device.HIGHEST_LABEL + 1))
                    .forEach(labels::add);
        }
        return paradigm.get("connectivity").get("fullyConnected").isTrue()
                ? ProfileFile.allPairs(labels, new Device.Link(0, 0), paradigm).keySet()
                : pairs;
    }

    private static int label(String text, JsonValue place) {
        if (!text.matches("\\d{1,4}") || Integer.parseInt(text) > Device.HIGHEST_LABEL) {
            throw place.error(
                    "expected a qubit's number up to " + Device.HIGHEST_LABEL + ", but found " + Text.quoted(text));
        }
        return Integer.parseInt(text);
    }

    private static Device.Qubit ownQubit(JsonValue qubit) {
        JsonValue fidelities = qubit.get("oneQubitFidelity");
        Device.Qubit symmetric = new Device.Qubit(
                error(fidelities, entry -> type(entry).endsWith("BENCHMARKING") && wasRun(entry)),
                error(fidelities, entry -> type(entry).equals("READOUT")),
                TYPICAL_GATE_SECONDS,
                TYPICAL_READOUT_SECONDS,
                0,
                VendorImport.seconds(qubit.get("T1")),
                VendorImport.seconds(qubit.get("T2")));
        // These two are probabilities of error, though their field is named "fidelity".
        return VendorImport.withDirections(
                symmetric, figure(fidelities, "READOUT_ERROR_0_TO_1"), figure(fidelities, "READOUT_ERROR_1_TO_0"));
    }

    /** Rigetti reports a fidelity of 0 for a simultaneous benchmark that it did not run. */
    private static boolean wasRun(JsonValue entry) {
        return !type(entry).startsWith("SIMULTANEOUS") || entry.get("fidelity").number(0, 1) > 0;
    }

    private static String type(JsonValue entry) {
        return entry.get("fidelityType").get("name").text();
    }

    private static JsonValue figure(JsonValue fidelities, String type) {
        List<JsonValue> entries = fidelities.isPresent() ? fidelities.items() : List.of();
        return entries.stream()
                .filter(entry -> type(entry).equals(type))
                .map(entry -> entry.get("fidelity"))
                .findFirst()
                .orElseGet(() -> new JsonValue(null, fidelities.place(), fidelities.path()));
    }

    private static JsonValue properties(JsonValue figures, int label) {
        return figures.get("oneQubitProperties")
                .orEmpty()
                .get(Integer.toString(label))
                .orEmpty();
    }

    private static JsonValue ownGateFidelity(JsonValue figures, int label) {
        return properties(figures, label).get("oneQubitFidelity");
    }

    /** On an ion trap. AQT gives it for each qubit, and IonQ only in its own part of the document. */
    private static double gateError(JsonValue figures, int label, JsonValue capabilities) {
        JsonValue listed = ownGateFidelity(figures, label).or(figures.get("singleQubitFidelity"));
        return listed.isPresent()
                ? error(listed, entry -> true)
                : 1
                        - capabilities
                                .get("provider")
                                .get("fidelity")
                                .get("1Q")
                                .get("mean")
                                .number(0, 1);
    }

    private static Device.Qubit sharedQubit(JsonValue figures, double gateError) {
        return new Device.Qubit(
                gateError,
                error(figures.get("readoutFidelity"), entry -> true),
                VendorImport.seconds(figures.get("singleQubitGateDuration")),
                VendorImport.seconds(figures.get("readoutDuration")),
                VendorImport.seconds(figures.get("activeResetDuration")),
                VendorImport.seconds(figures.get("T1")),
                VendorImport.seconds(figures.get("T2")));
    }

    private static Device.Link ownLink(JsonValue all, List<Integer> pair) {
        JsonValue link = all.get(pair.get(0) + "-" + pair.get(1))
                .or(all.get(pair.get(1) + "-" + pair.get(0)))
                .orEmpty();
        return new Device.Link(
                error(
                        link.get("twoQubitGateFidelity"),
                        entry -> entry.get("gateName").textOr("").equalsIgnoreCase("CZ")),
                TYPICAL_PAIR_SECONDS);
    }

    /** The worst of the fidelities that apply. */
    private static double error(JsonValue fidelities, Predicate<JsonValue> applies) {
        return !fidelities.isPresent()
                ? 1
                : fidelities.items().stream()
                        .filter(applies)
                        .mapToDouble(entry -> 1 - entry.get("fidelity").number(0, 1))
                        .max()
                        .orElse(1);
    }
}
