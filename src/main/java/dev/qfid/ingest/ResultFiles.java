package dev.qfid.ingest;

import dev.qfid.api.BitOrder;
import dev.qfid.export.Manifest;
import dev.qfid.export.Recording;
import dev.qfid.provider.braket.BraketResults;
import dev.qfid.provider.ibm.IbmResults;
import dev.qfid.support.Durable;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Json;
import dev.qfid.support.JsonValue;
import dev.qfid.support.Lazy;
import dev.qfid.support.Text;
import dev.qfid.support.TextInput;
import dev.qfid.support.Workers;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads files of results, and pairs them with a manifest's circuits: by name where they give one, by source across tasks, and else by position. */
public final class ResultFiles {
    private static final long MOST_SHOTS_IN_ALL = 100_000_000;
    private static final int NAMES_SHOWN = 3;
    private static final String TASK_RESULTS = "results.json";
    private static final Pattern INDEX = Pattern.compile("\\d{1,9}");
    private static final Pattern JSON_START = Pattern.compile("\\s*+[\\[{]");

    private final Manifest manifest;
    private final PlainCounts plain;
    private final Shares shares;
    private final IonqFiles ionq;
    private final Consumer<String> notes;
    private final Map<String, Manifest.Entry> byName = new HashMap<>();
    private final Supplier<Map<String, List<Manifest.Entry>>> bySource;

    public ResultFiles(Manifest manifest, Optional<BitOrder> order, Consumer<String> notes) {
        this.manifest = manifest;
        Set<String> said = new HashSet<>();
        this.notes = note -> {
            if (said.add(note)) {
                notes.accept(note);
            }
        };
        plain = new PlainCounts(order, this.notes);
        shares = new Shares(this.notes);
        ionq = new IonqFiles(manifest, shares, this.notes);
        for (Manifest.Entry entry : manifest.entries()) {
            byName.put(entry.name(), entry);
            byName.put(entry.file().getFileName().toString(), entry);
        }
        bySource = new Lazy<>(() -> manifest.entries().stream()
                .filter(entry -> Files.exists(entry.file()))
                .collect(Collectors.groupingBy(entry -> BraketResults.plain(entry.text()))));
    }

    public Recording read(List<Path> paths) {
        List<Path> files = paths.stream().flatMap(ResultFiles::filesAt).toList();
        List<Found> found = new ArrayList<>();
        Set<Path> seen = new HashSet<>();
        for (Path file : files) {
            if (!seen.add(file.toAbsolutePath().normalize())) {
                throw new InvalidInputException(file + ": is named twice");
            }
            List<Found> results = in(file);
            if (results.isEmpty()) {
                throw new InvalidInputException(file + ": holds no results");
            }
            found.addAll(results);
        }
        if (found.isEmpty()) {
            throw new InvalidInputException("found no JSON or CSV file in " + paths);
        }
        List<List<BigInteger>> outcomes =
                new ArrayList<>(Collections.nCopies(manifest.entries().size(), List.of()));
        Set<Integer> paired = new HashSet<>();
        List<Manifest.Entry> circuits = circuitsOf(found, files);
        shares.settle(found, circuits);
        long shots = 0;
        for (int i = 0; i < found.size(); i++) {
            Manifest.Entry circuit = circuits.get(i);
            if (!paired.add(circuit.index())) {
                throw found.get(i).place().error("is a second result for " + circuit.name());
            }
            outcomes.set(circuit.index(), found.get(i).outcomes().apply(circuit));
            shots += outcomes.get(circuit.index()).size();
            if (shots > MOST_SHOTS_IN_ALL) {
                throw found.get(i)
                        .place()
                        .error("brings the shots past the limit of " + Text.grouped(MOST_SHOTS_IN_ALL) + " in all");
            }
        }
        ionq.noteLeaks();
        long missing = outcomes.stream().filter(List::isEmpty).count();
        if (missing > 0) {
            notes.accept("there is no result for " + Text.grouped(missing) + " of "
                    + Text.count(outcomes.size(), "circuit"));
        }
        return new Recording(manifest, outcomes);
    }

    private List<Manifest.Entry> circuitsOf(List<Found> found, List<Path> files) {
        if (found.stream().anyMatch(result -> byName.containsKey(baseName(result.name())))) {
            return found.stream()
                    .map(result -> Optional.ofNullable(byName.get(baseName(result.name())))
                            .orElseThrow(() -> result.place()
                                    .error("expected the name of one of the manifest's circuits, but found "
                                            + Text.quoted(result.name()))))
                    .toList();
        }
        // Braket names a task's folder at random, so their order says nothing.
        if (files.size() > 1
                && found.stream().noneMatch(result -> result.source().isEmpty())
                && manifest.entries().stream().allMatch(entry -> Files.exists(entry.file()))
                && found.stream().anyMatch(result -> bySource.get().containsKey(result.source()))) {
            return withSourcesOf(found);
        }
        List<Manifest.Entry> all = manifest.entries();
        if (found.size() != all.size()) {
            throw new InvalidInputException(files.get(0) + (files.size() > 1 ? " and the others have" : " has")
                    + " results for " + Text.count(found.size(), "circuit") + ", but the manifest lists " + all.size()
                    + "; results that are not all there must be named after their circuits, like "
                    + all.get(0).name());
        }
        if (found.stream().map(Found::name).allMatch(INDEX.asMatchPredicate())) {
            return found.stream()
                    .map(result -> all.get(result.place()
                            .blamedFor(() -> InvalidInputException.inRange(
                                    "a circuit's index", Integer.parseInt(result.name()), 0, all.size() - 1))))
                    .toList();
        }
        // A shell puts job10 before job2, and Qiskit numbers circuits as they are loaded.
        requireAscending(files.stream().map(Path::toString).toList());
        if (files.size() == 1) {
            requireAscending(found.stream().map(Found::name).toList());
        }
        noteOrder(
                files.size() > 1
                        ? files.stream()
                                .map(file -> file.getFileName().toString())
                                .toList()
                        : found.stream().map(Found::name).toList());
        return all;
    }

    /** Circuits of the same text have the same distribution, so each result takes the next such circuit. */
    private List<Manifest.Entry> withSourcesOf(List<Found> found) {
        Map<String, Integer> seen = new HashMap<>();
        List<Manifest.Entry> circuits = new ArrayList<>();
        for (Found result : found) {
            List<Manifest.Entry> alike = bySource.get().get(result.source());
            if (alike == null) {
                throw result.place().error("is the result of a program that is none of the manifest's circuits");
            }
            // One too many is then refused as a second result.
            circuits.add(alike.get((seen.merge(result.source(), 1, Integer::sum) - 1) % alike.size()));
        }
        return circuits;
    }

    /** A shell, a folder or a spreadsheet may have sorted names whose order cannot be checked. */
    private void noteOrder(List<String> names) {
        if (firstOutOfOrder(names) > 0 && !names.contains("")) {
            notes.accept("the results are not named after the manifest's circuits, so they are paired in the order "
                    + names.stream().limit(NAMES_SHOWN).map(Text::quoted).collect(Collectors.joining(", "))
                    + (names.size() > NAMES_SHOWN ? " and so on" : ""));
        }
    }

    /** The fields of an object have no order that JSON keeps, so only their names can pair them. */
    private void requirePairable(List<Found> fields) {
        List<String> names = fields.stream().map(Found::name).toList();
        int stray = firstOutOfOrder(names);
        if (stray > 0
                && names.stream().noneMatch(name -> byName.containsKey(baseName(name)))
                && !names.stream().allMatch(INDEX.asMatchPredicate())) {
            throw fields.get(stray)
                    .place()
                    .error("is not a name in the manifest, nor numbered after " + Text.quoted(names.get(stray - 1))
                            + "; name the circuits by file or index, or write a list in the order of the manifest");
        }
    }

    /** The first name that is not numbered after the one before it, or −1. */
    private static int firstOutOfOrder(List<String> names) {
        return IntStream.range(1, names.size())
                .filter(i -> !Numbering.rises(names.get(i - 1), names.get(i)))
                .findFirst()
                .orElse(-1);
    }

    private static String baseName(String name) {
        return name.substring(Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1);
    }

    private static void requireAscending(List<String> names) {
        for (int i = 1; i < names.size(); i++) {
            String before = names.get(i - 1);
            String after = names.get(i);
            if (Numbering.rises(after, before) && before.compareTo(after) < 0) {
                throw new InvalidInputException(
                        "results are paired with circuits in the order given, and " + Text.quoted(before)
                                + " comes before " + Text.quoted(after) + "; put them in the order of the manifest");
            }
        }
    }

    /** A folder is a Braket task's, or holds result files, or else the folders of tasks. */
    private static Stream<Path> filesAt(Path path) {
        if (!Files.isDirectory(path)) {
            return Stream.of(path);
        }
        if (Files.isDirectory(path.resolve("programs"))) {
            return Stream.of(path.resolve(TASK_RESULTS));
        }
        List<Path> inside = Durable.list(path);
        List<Path> files = inside.stream()
                .filter(file -> file.getFileName().toString().matches("(?i)[^.].*\\.(json|csv|tsv)"))
                .toList();
        return files.isEmpty()
                ? inside.stream().map(task -> task.resolve(TASK_RESULTS)).filter(Files::exists)
                : files.stream();
    }

    private List<Found> in(Path file) {
        String text = TextInput.read(file);
        String stem = file.getFileName().toString().replaceFirst("\\.\\w+$", "");
        String name = byName.containsKey(stem) ? stem : "";
        if (!JSON_START.matcher(text).lookingAt()) {
            return new CountsTable(file, plain, circuit -> byName.containsKey(baseName(circuit))).read(text, name);
        }
        JsonValue document = Json.parse(text, file.toString());
        List<JsonValue> documents = document.value() instanceof List<?> ? document.items() : List.of(document);
        if (documents.isEmpty() || vendors(documents.get(0), file).isEmpty()) {
            List<Part> parts = Part.of(document, name);
            List<Found> found = ionq.of(parts, plain.order().isPresent())
                    .orElseGet(() -> parts.stream().map(plain::found).toList());
            if (document.value() instanceof Map<?, ?>) {
                requirePairable(found);
            }
            return found;
        }
        if (plain.order().isPresent()) {
            notes.accept(PlainCounts.ORDER_NOT_USED);
        }
        List<Found> found = documents.stream()
                .flatMap(one -> vendors(one, file).orElseThrow(() -> one.expected("a result like the first")).stream())
                .toList();
        return found.size() == 1 && !name.isEmpty()
                ? List.of(new Found(name, document, found.get(0).outcomes()))
                : found;
    }

    private Optional<List<Found>> vendors(JsonValue document, Path file) {
        if (!(document.value() instanceof Map<?, ?>)) {
            return Optional.empty();
        }
        IonqFiles.refuseJob(document);
        if (BraketResults.recognises(document)) {
            return Optional.of(
                    BraketResults.of(document, path -> Json.read(file.resolveSibling(path)), new Workers(1)).stream()
                            .map(result -> new Found(
                                    "",
                                    result.data(),
                                    circuit -> result.delivery(
                                                    circuit, bySource.get().keySet())
                                            .outcomes(),
                                    BraketResults.plain(result.source())))
                            .toList());
        }
        return QiskitResults.of(document)
                .or(() -> IbmResults.perCircuit(document, true)
                        .map(items -> items.stream()
                                .map(item -> new Found(
                                        "",
                                        item.place(),
                                        circuit -> item.decoder().apply(circuit.bits())))
                                .toList()));
    }
}
