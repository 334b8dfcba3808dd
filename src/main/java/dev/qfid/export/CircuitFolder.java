package dev.qfid.export;

import dev.qfid.api.Compilation;
import dev.qfid.circuit.Circuit;
import dev.qfid.circuit.CriticalPath;
import dev.qfid.circuit.GateCounts;
import dev.qfid.compile.Draft;
import dev.qfid.device.Device;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Json;
import dev.qfid.support.RepeatedText;
import dev.qfid.support.StagedOutput;
import dev.qfid.support.Text;
import dev.qfid.synth.Lowering;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A folder of circuits and their manifest. It appears whole or not at all. */
public final class CircuitFolder implements AutoCloseable {

    // A file takes at least one block.
    private static final int BLOCK_BYTES = 4096;

    /** A circuit that has been written, with the manifest's entry for it. */
    public record Written(
            Map<String, @Nullable Object> entry,
            int qubits,
            GateCounts counts,
            long twoQubitDepth,
            long depth,
            double seconds,
            double errorFreeChance,
            long bytes) {}

    private final Path folder;
    private final long expected;
    private final Exporter exporter;
    private final StagedOutput output;
    private final long freeBytes;
    private final List<Written> circuits = new ArrayList<>();

    public CircuitFolder(Path folder, boolean overwrite, long expected, Exporter exporter) {
        this.folder = folder;
        this.expected = expected;
        this.exporter = exporter;
        output = StagedOutput.ofFolder(folder, overwrite);
        freeBytes = output.folder().toFile().getUsableSpace();
    }

    /** Safe on any thread. Refuses before writing if as many circuits of this size would fill the disk. */
    public Written write(String stem, Circuit circuit, Map<String, @Nullable Object> fields) {
        Device device = exporter.device();
        Circuit lowered = device == null ? Lowering.lower(circuit) : circuit;
        RepeatedText text = exporter.text(lowered);
        double total = Math.max(text.bytes(), BLOCK_BYTES) * (double) expected;
        if (total > 0.9 * (double) freeBytes) {
            throw new InvalidInputException(
                    folder + ": " + Text.count(expected, "circuit") + " would take about "
                            + Text.size(total) + ", and the disk has " + Text.size((double) freeBytes)
                            + " free; ask for fewer, or for --format qasm3, which keeps loops unless --flat or the device forbids them");
        }
        String file = stem + exporter.extension();
        text.writeTo(output.folder().resolve(file));
        GateCounts counts = lowered.body().counts();
        long twoQubitDepth = CriticalPath.twoQubitDepth(lowered);
        long depth = CriticalPath.depth(lowered);
        int qubits = device == null ? lowered.qubits() : lowered.body().qubits().length;
        double seconds = device == null ? 0 : CriticalPath.length(lowered, device::seconds);
        double probability = device == null ? 1 : Math.exp(device.logProbabilityOfNoError(lowered.body()));
        Integer[] measured = new Integer[lowered.bits()];
        Exporter.measurements(exporter.numbered(lowered)).forEach(measure -> measured[measure.bit()] = measure.qubit());
        Map<String, @Nullable Object> entry = Json.object(
                "file",
                file,
                "qubits",
                qubits,
                "twoQubitGates",
                counts.twoQubit(),
                "twoQubitDepth",
                twoQubitDepth,
                "oneQubitGates",
                counts.oneQubit(),
                "depth",
                depth,
                "measuredQubits",
                Arrays.asList(measured));
        entry.putAll(device == null ? Json.object() : Json.object("seconds", seconds, "errorFreeChance", probability));
        entry.putAll(fields);
        return new Written(entry, qubits, counts, twoQubitDepth, depth, seconds, probability, (long) text.bytes());
    }

    /** Lists a circuit in the manifest, in the order of these calls. */
    public void list(Written written) {
        circuits.add(written);
    }

    /** {@code input} is the user's circuit as it was placed. */
    public Compilation commit(String kind, long seed, Draft input, Map<String, @Nullable Object> fields) {
        Map<String, @Nullable Object> manifest = Json.object(
                "format",
                Manifest.FORMAT,
                "version",
                Manifest.VERSION,
                "kind",
                kind,
                "seed",
                seed,
                "circuitFormat",
                exporter.format().toString());
        Optional<Device> device = Optional.ofNullable(exporter.device());
        manifest.put("stateQubits", input.start().size());
        device.ifPresent(used -> manifest.putAll(Json.object(
                "device",
                used.name(),
                "deviceDate",
                used.date(),
                "layout",
                input.start(),
                "finalLayout",
                input.end())));
        manifest.putAll(fields);
        manifest.put("circuits", circuits.stream().map(Written::entry).toList());
        try {
            Files.writeString(output.folder().resolve(Manifest.FILE), Json.indented(manifest) + "\n");
            List<Path> outdated = listedBefore();
            output.commitFolder(Manifest.FILE);
            for (Path file : outdated) {
                Files.deleteIfExists(file);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return new Compilation(
                folder.resolve(Manifest.FILE),
                circuits.size(),
                circuits.stream().mapToInt(Written::qubits).max().orElse(0),
                mean(circuit -> circuit.counts().oneQubit()),
                mean(circuit -> circuit.counts().twoQubit()),
                mean(Written::twoQubitDepth),
                mean(Written::depth),
                device.map(used -> new Compilation.OnDevice(
                        used.name(), input.start(), mean(Written::seconds), mean(Written::errorFreeChance))),
                circuits.stream().mapToLong(Written::bytes).sum(),
                seed);
    }

    /** The circuits of the manifest being replaced that the new ones do not overwrite. Left there, they would get run. */
    private List<Path> listedBefore() {
        try {
            return Manifest.read(folder).entries().stream()
                    .map(Manifest.Entry::file)
                    .filter(file ->
                            file.getFileName().toString().matches("(bob|alice|circuit)[-0-9a-zL]*\\.(qasm|json)")
                                    && !Files.exists(output.folder().resolve(file.getFileName())))
                    .toList();
        } catch (InvalidInputException noManifestOfOurs) {
            return List.of();
        }
    }

    /** A number with enough leading zeros for the files to sort. */
    public static String padded(int index, int count) {
        String digits = Integer.toString(index);
        return "0".repeat(Math.max(4, Integer.toString(count - 1).length()) - digits.length()) + digits;
    }

    @Override
    public void close() {
        output.close();
    }

    private double mean(ToDoubleFunction<Written> figure) {
        return circuits.stream().mapToDouble(figure).average().orElse(0);
    }
}
