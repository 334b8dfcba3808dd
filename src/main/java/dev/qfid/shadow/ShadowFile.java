package dev.qfid.shadow;

import dev.qfid.protocol.Calibration;
import dev.qfid.protocol.Ensemble;
import dev.qfid.protocol.Meaning;
import dev.qfid.protocol.Measured;
import dev.qfid.protocol.Provenance;
import dev.qfid.protocol.Round;
import dev.qfid.protocol.Shadow;
import dev.qfid.spec.Conflicts;
import dev.qfid.support.Bits;
import dev.qfid.support.Durable;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Item;
import dev.qfid.support.Json;
import dev.qfid.support.JsonValue;
import dev.qfid.support.LazyList;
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
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A classical shadow on disk, as JSON Lines. It is checked whole when opened, and never held in memory. */
public final class ShadowFile {
    private static final String FORMAT = "qfid-shadow";
    private static final int VERSION = 2;

    private final Path file;
    private final int limit;
    private final JsonValue header;
    private final int qubits;
    private final Ensemble ensemble;
    private int rounds;
    private long copies;
    private boolean calibrated;

    private ShadowFile(Path file, int limit) {
        Conflicts.refuseIf(
                Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file),
                file + ": a shadow is read twice, so it must be a plain file and not a pipe");
        this.file = file;
        this.limit = limit;
        try (TextLines lines = new TextLines(file)) {
            TextLines.Line first = lines.next();
            if (first == null) {
                throw new InvalidInputException(file + ": expected a shadow, but the file is empty");
            }
            header = Json.parse(first.text(), first.place());
        }
        header.requireFormat(FORMAT, VERSION);
        qubits = header.get("qubits").integer();
        if (qubits < 1 || qubits > Shadow.MOST_QUBITS) {
            throw header.get("qubits").expected("1 to " + Shadow.MOST_QUBITS);
        }
        // In version 1 a field of that name is the user's own.
        ensemble = header.get("version").integer() == 1 ? Ensemble.GLOBAL : Ensemble.of(header, qubits);
    }

    /** Takes the first {@code wanted} rounds, or all. {@code warnings} hears reasons to doubt a file that is well formed. */
    public static Shadow open(Path file, Optional<Integer> wanted, Workers workers, Consumer<String> warnings) {
        return new ShadowFile(file, wanted.orElse(Integer.MAX_VALUE)).checked(workers, warnings);
    }

    /** For a machine that is sent the lines as items, and cannot see the file. */
    public static Shadow elsewhere(int qubits, int rounds, long copies) {
        return new Shadow(
                qubits,
                new LazyList<>(rounds, none -> {}, reader("the shadow", qubits, Ensemble.GLOBAL), false),
                copies,
                true,
                Provenance.IDEAL);
    }

    /** {@code lines} passes on the {@link #line} of each round in order. The file appears only once it is complete. */
    public static void write(Shadow shadow, long seed, Path file, boolean overwrite, Consumer<Consumer<String>> lines) {
        try (StagedOutput output = StagedOutput.ofFile(file, overwrite)) {
            try (Writer out = Files.newBufferedWriter(output.file())) {
                Map<String, @Nullable Object> header = Json.object(
                        "format",
                        FORMAT,
                        "version",
                        shadow.provenance().ensemble().isGlobal() ? 1 : VERSION,
                        "qubits",
                        shadow.qubits(),
                        "snapshots",
                        shadow.size(),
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

    public static String line(Round taken) {
        Round round = ParitySetting.plain(taken);
        Map.Entry<String, List<?>> setting = round.setting() instanceof AxesSetting along
                ? Map.entry("axes", along.vectors())
                : Map.entry("basis", BasisSetting.basisOf(round).labels());
        List<String> outcomes = round.outcomes().stream()
                .map(outcome -> Bits.format(outcome, setting.getValue().size()))
                .toList();
        Map<String, @Nullable Object> line = Json.object(setting.getKey(), setting.getValue(), "outcomes", outcomes);
        round.calibration().ifPresent(found -> line.putAll(found.fields()));
        return Json.compact(line);
    }

    private Shadow checked(Workers workers, Consumer<String> warnings) {
        Provenance stated = Provenance.of(header, qubits).drawnFrom(ensemble);
        UniformityCheck uniformity = new UniformityCheck(ensemble, qubits);
        read(
                (line, index) -> Map.entry(line, index),
                lines -> workers.map(
                        lines,
                        line -> round(
                                Json.parse(line.getKey().text(), line.getKey().place()),
                                line.getValue(),
                                qubits,
                                ensemble),
                        round -> {
                            rounds++;
                            copies += round.outcomes().size();
                            calibrated |= round.calibration().isPresent();
                            uniformity.add(round.setting());
                        }));
        boolean whole = limit == Integer.MAX_VALUE;
        Conflicts.refuseIf(rounds == 0, file + ": expected snapshots after the header, but there are none");
        Conflicts.refuseIf(
                !whole && rounds < limit, file + ": holds " + Text.count(rounds, "snapshot") + ", but N is " + limit);
        if (whole && header.get("snapshots").value() instanceof Integer announced && announced != rounds) {
            warnings.accept(
                    file + " announces " + Text.count(announced, "snapshot") + " but holds " + Text.grouped(rounds));
        }
        uniformity.complaint().ifPresent(complaint -> warnings.accept(file + ": " + complaint));
        return new Shadow(
                qubits,
                new LazyList<>(rounds, this::lend, reader(file.toString(), qubits, ensemble), false),
                copies,
                calibrated,
                stated.tested(uniformity.complaint().isEmpty()));
    }

    private void lend(Consumer<Iterator<Item>> use) {
        read(
                (line, index) -> new Item(index, line.text()),
                items -> use.accept(IntStream.range(0, rounds)
                        .mapToObj(index -> {
                            Item next = items.hasNext() ? items.next() : null;
                            if (next == null || items.hasNext() != (index + 1 < rounds)) {
                                throw new InvalidInputException(file + ": changed while it was being read");
                            }
                            return next;
                        })
                        .iterator()));
    }

    private <T> void read(BiFunction<TextLines.Line, Integer, T> numbered, Consumer<Iterator<T>> use) {
        try (TextLines lines = new TextLines(file)) {
            lines.next();
            int[] index = {0};
            use.accept(Stream.generate(lines::next)
                    .takeWhile(Objects::nonNull)
                    .limit(limit)
                    .map(line -> numbered.apply(line, index[0]++))
                    .iterator());
        }
    }

    private static Function<Item, Round> reader(String place, int qubits, Ensemble ensemble) {
        return item -> round(Json.parse(item.input(), place), item.index(), qubits, ensemble);
    }

    private static Round round(JsonValue json, int index, int qubits, Ensemble ensemble) {
        if (!json.get("basis").isPresent() && json.get("format").isPresent()) {
            throw json.error(
                    "expected a snapshot, but found a second header; to join shadows, keep only the first header");
        }
        Meaning.Setting setting = setting(json, index, qubits, ensemble);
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
        Optional<Calibration> calibration = Calibration.in(json, qubits);
        if (ensemble.hasBlocks()
                && calibration.isPresent()
                && calibration
                                .get()
                                .blocks()
                                .map(found -> found.agreements().size())
                                .orElse(0)
                        != ensemble.blocks().size()) {
            throw json.get("calibrationByBlock")
                    .expected("a number for each of "
                            + Text.count(ensemble.blocks().size(), "block"));
        }
        return new Round(index, List.of(new Measured(setting, outcomes)), calibration);
    }

    private static Meaning.Setting setting(JsonValue json, int index, int qubits, Ensemble ensemble) {
        boolean local = ensemble.kind() == Ensemble.Kind.LOCAL;
        if (local && json.get("axes").isPresent() == json.get("basis").isPresent()) {
            throw json.error("expected either axes or a basis");
        }
        if (ensemble.kind() == Ensemble.Kind.PARITY) {
            return AxesSetting.ofParity(json, index, qubits);
        }
        if (local && json.get("axes").isPresent()) {
            return AxesSetting.of(json, index, qubits);
        }
        BasisSetting setting = BasisSetting.of(json, index, qubits);
        if (ensemble.hasBlocks()) {
            json.get("basis").blamedFor(() -> ensemble.blockOfBit(setting.basis()));
        }
        return setting;
    }
}
