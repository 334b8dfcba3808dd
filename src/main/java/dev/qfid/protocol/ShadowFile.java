package dev.qfid.protocol;

import dev.qfid.stabilizer.Basis;
import dev.qfid.stabilizer.Pauli;
import dev.qfid.support.Bits;
import dev.qfid.support.Durable;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Json;
import dev.qfid.support.JsonValue;
import dev.qfid.support.StagedOutput;
import dev.qfid.support.Text;
import dev.qfid.support.TextLines;
import dev.qfid.support.Workers;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A shadow on disk, as JSON Lines. It is checked whole when opened, and never held in memory. */
public final class ShadowFile implements Shadow {
    private static final String FORMAT = "qfid-shadow";
    private static final int VERSION = 1;

    private final Path file;
    private final int limit;
    private final List<String> warnings = new ArrayList<>();
    private int qubits;
    private int rounds;
    private long copies;
    private boolean calibrated;
    private boolean uniform = true;
    private Provenance stated = Provenance.IDEAL;
    private JsonValue announcedRounds = new JsonValue(null, "", "");

    private ShadowFile(Path file, int limit) {
        this.limit = limit;
        this.file = file;
    }

    /** Takes the first {@code wanted} rounds, or all of them. */
    public static ShadowFile open(Path file, OptionalInt wanted, Workers workers) {
        if (Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file)) {
            throw new InvalidInputException(
                    file + ": a shadow is read twice, so it must be a plain file and not a pipe");
        }
        ShadowFile shadow = new ShadowFile(file, wanted.orElse(Integer.MAX_VALUE));
        UniformityCheck uniformity = new UniformityCheck();
        shadow.read(workers, round -> round, round -> {
            shadow.rounds++;
            shadow.copies += round.outcomes().size();
            shadow.calibrated |= round.calibration().isPresent();
            uniformity.add(round);
        });
        if (shadow.rounds == 0) {
            throw new InvalidInputException(file + ": expected snapshots after the header, but there are none");
        }
        if (wanted.isPresent() && shadow.rounds < shadow.limit) {
            throw new InvalidInputException(
                    file + ": holds " + Text.count(shadow.rounds, "snapshot") + ", but N is " + shadow.limit);
        }
        if (wanted.isEmpty()
                && shadow.announcedRounds.value() instanceof Integer announced
                && announced != shadow.rounds) {
            shadow.warnings.add(file + " announces " + Text.count(announced, "snapshot") + " but holds "
                    + Text.grouped(shadow.rounds));
        }
        uniformity.complaint().ifPresent(complaint -> shadow.warnings.add(file + ": " + complaint));
        shadow.uniform = uniformity.complaint().isEmpty();
        return shadow;
    }

    /** {@code lines} passes on the {@link #line} of each round in order. The file appears only once it is complete. */
    public static void write(Shadow shadow, long seed, Path file, boolean overwrite, Consumer<Consumer<String>> lines) {
        try (StagedOutput output = StagedOutput.ofFile(file, overwrite)) {
            try (Writer out = Files.newBufferedWriter(output.file())) {
                Map<String, @Nullable Object> header = Json.object(
                        "format",
                        FORMAT,
                        "version",
                        VERSION,
                        "qubits",
                        shadow.qubits(),
                        "snapshots",
                        shadow.rounds(),
                        "seed",
                        seed);
                header.putAll(shadow.provenance().fields());
                out.write(Json.compact(header) + "\n");
                lines.accept(Durable.lineWriter(out));
            }
            output.commitFile();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static String line(Round round) {
        List<String> outcomes = round.outcomes().stream()
                .map(outcome -> Bits.format(outcome, round.basis().qubits()))
                .toList();
        Map<String, @Nullable Object> line = Json.object("basis", round.basis().labels(), "outcomes", outcomes);
        round.calibration().ifPresent(agreement -> line.put("calibration", agreement));
        return Json.compact(line);
    }

    /** Reasons to doubt a file that is nevertheless well formed. */
    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    @Override
    public int qubits() {
        return qubits;
    }

    @Override
    public int rounds() {
        return rounds;
    }

    @Override
    public Provenance provenance() {
        return new Provenance(stated.survival(), stated.lost(), uniform);
    }

    @Override
    public boolean isCalibrated() {
        return calibrated;
    }

    @Override
    public long copies() {
        return copies;
    }

    @Override
    public <R> void map(Workers workers, Function<Round, R> work, Consumer<R> sink) {
        int[] seen = {0};
        read(workers, work, result -> {
            if (++seen[0] <= rounds) {
                sink.accept(result);
            }
        });
        if (seen[0] != rounds) {
            throw new InvalidInputException(file + ": changed while it was being read");
        }
    }

    /** The first shot in each of the first few bases. */
    public Shadow firstShots(int most) {
        return new HeldShadow(
                read(lines -> lines.limit(most)
                        .map(this::round)
                        .map(round -> new Round(
                                round.index(), round.basis(), round.outcomes().subList(0, 1), OptionalDouble.empty()))
                        .toList()),
                provenance());
    }

    /** Lends out the text of each round, for {@link #round} to read elsewhere. */
    public <R> R withLines(Function<Stream<String>, R> use) {
        return read(lines -> use.apply(lines.map(line -> line.source().text())));
    }

    private record Line(TextLines.Line source, int round) {}

    private <R> void read(Workers workers, Function<Round, R> work, Consumer<R> sink) {
        read(lines -> {
            workers.map(lines.iterator(), line -> work.apply(round(line)), sink);
            return this;
        });
    }

    private <R> R read(Function<Stream<Line>, R> use) {
        try (TextLines lines = new TextLines(file)) {
            TextLines.Line header = lines.next();
            if (header == null) {
                throw new InvalidInputException(file + ": expected a shadow, but the file is empty");
            }
            readHeader(json(header));
            int[] round = {0};
            return use.apply(Stream.generate(lines::next)
                    .takeWhile(Objects::nonNull)
                    .map(line -> new Line(line, round[0]++))
                    .limit(limit));
        }
    }

    private void readHeader(JsonValue header) {
        header.requireFormat(FORMAT, VERSION);
        qubits = header.get("qubits").integer();
        if (qubits < 1 || qubits > MOST_QUBITS) {
            throw header.get("qubits").expected("1 to " + MOST_QUBITS);
        }
        announcedRounds = header.get("snapshots");
        stated = Provenance.of(header);
    }

    public static Round round(JsonValue json, int index, int qubits) {
        if (!json.get("basis").isPresent() && json.get("format").isPresent()) {
            throw json.error(
                    "expected a snapshot, but found a second header; to join shadows, keep only the first header");
        }
        List<Pauli> paulis = json.get("basis").items().stream()
                .map(item -> item.parsed(Pauli::parse))
                .toList();
        if (paulis.size() != qubits) {
            throw json.get("basis").error("expected " + Text.count(qubits, "Pauli") + ", but found " + paulis.size());
        }
        List<BigInteger> outcomes = new ArrayList<>();
        for (JsonValue outcome : json.get("outcomes").items()) {
            if (outcome.text().length() != qubits) {
                throw outcome.expected(Text.count(qubits, "bit"));
            }
            outcomes.add(outcome.parsed(Bits::parse));
        }
        if (outcomes.isEmpty()) {
            throw json.get("outcomes").expected("at least one shot");
        }
        // Further fields are allowed, so a calibration of some other shape is the user's own.
        JsonValue calibration = json.get("calibration");
        return new Round(
                index,
                json.get("basis").blamedFor(() -> Basis.of(paulis)),
                outcomes,
                calibration.value() instanceof Number
                        ? OptionalDouble.of(calibration.number(-1, 1))
                        : OptionalDouble.empty());
    }

    private Round round(Line line) {
        return round(json(line.source()), line.round(), qubits);
    }

    private static JsonValue json(TextLines.Line line) {
        return Json.parse(line.text(), line.place());
    }
}
