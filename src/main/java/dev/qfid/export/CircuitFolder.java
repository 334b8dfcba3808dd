package dev.qfid.export;

import dev.qfid.api.Compilation;
import dev.qfid.circuit.Circuit;
import dev.qfid.circuit.CriticalPath;
import dev.qfid.circuit.GateCounts;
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
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** A folder of circuits and their manifest. It appears whole or not at all. */
public final class CircuitFolder implements AutoCloseable {
    private static final String MANIFEST = "manifest.json";
    private static final int VERSION = 1;
    // A file takes at least one block.
    private static final int BLOCK_BYTES = 4096;

    /** A circuit that has been written, with the manifest's entry for it. */
    public record Written(
            Map<String, @Nullable Object> entry,
            int qubits,
            GateCounts counts,
            long twoQubitDepth,
            long depth,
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
        Circuit lowered = Lowering.lower(circuit);
        RepeatedText text = exporter.text(lowered);
        double total = Math.max(text.bytes(), BLOCK_BYTES) * (double) expected;
        if (total > 0.9 * (double) freeBytes) {
            throw new InvalidInputException(folder + ": " + Text.count(expected, "circuit") + " would take about "
                    + Text.size(total) + ", and the disk has " + Text.size((double) freeBytes)
                    + " free; --format qasm3 without --flat keeps loops, and does not grow with M");
        }
        String file = stem + exporter.extension();
        text.writeTo(output.folder().resolve(file));
        GateCounts counts = lowered.body().counts();
        long twoQubitDepth = CriticalPath.twoQubitDepth(lowered);
        Map<String, @Nullable Object> entry = Json.object(
                "file",
                file,
                "qubits",
                lowered.qubits(),
                "twoQubitGates",
                counts.twoQubit(),
                "twoQubitDepth",
                twoQubitDepth);
        entry.putAll(fields);
        return new Written(
                entry, lowered.qubits(), counts, twoQubitDepth, CriticalPath.depth(lowered), (long) text.bytes());
    }

    /** Lists a circuit in the manifest, in the order of these calls. */
    public void list(Written written) {
        circuits.add(written);
    }

    public Compilation commit(String kind, long seed, Map<String, @Nullable Object> fields) {
        Map<String, @Nullable Object> manifest = Json.object(
                "format",
                "qfid-manifest",
                "version",
                VERSION,
                "kind",
                kind,
                "seed",
                seed,
                "circuitFormat",
                exporter.format().toString());
        manifest.putAll(fields);
        manifest.put("circuits", circuits.stream().map(Written::entry).toList());
        try {
            Files.writeString(output.folder().resolve(MANIFEST), Json.indented(manifest) + "\n");
            output.commitFolder(MANIFEST);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return new Compilation(
                folder.resolve(MANIFEST),
                circuits.size(),
                circuits.stream().mapToInt(Written::qubits).max().orElse(0),
                mean(circuit -> circuit.counts().oneQubit()),
                mean(circuit -> circuit.counts().twoQubit()),
                mean(Written::twoQubitDepth),
                mean(Written::depth),
                circuits.stream().mapToLong(Written::bytes).sum(),
                seed);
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

    private double mean(ToLongFunction<Written> figure) {
        return circuits.stream().mapToLong(figure).asDoubleStream().average().orElse(0);
    }
}
