package dev.qfid.ingest;

import dev.qfid.api.BitOrder;
import dev.qfid.export.Manifest;
import dev.qfid.provider.Outcomes;
import dev.qfid.support.Bits;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.JsonValue;
import dev.qfid.support.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Counts in JSON or CSV, whose kind does not tell which end of a string is bit 0. */
record PlainCounts(Optional<BitOrder> order) {
    private static final List<String> CIRCUIT = List.of("circuit", "file", "name");
    private static final List<String> OUTCOME = List.of("outcome", "bitstring", "bits");
    private static final List<String> COUNT = List.of("count", "counts", "shots");

    /** A list with an item for each circuit, an object with a field for each, or the counts of one circuit. */
    List<Found> ofJson(JsonValue document, String fileName) {
        if (isOneCircuit(document)) {
            return List.of(found(fileName, document));
        }
        return document.value() instanceof List<?>
                ? document.items().stream().map(item -> found("", item)).toList()
                : document.names().stream()
                        .map(name -> found(name, document.get(name)))
                        .toList();
    }

    private static boolean isOneCircuit(JsonValue document) {
        Collection<?> values = document.value() instanceof Map<?, ?> fields
                ? fields.values()
                : document.items().stream().map(JsonValue::value).toList();
        return !values.isEmpty()
                && values.stream()
                        .allMatch(
                                document.value() instanceof Map<?, ?>
                                        ? Number.class::isInstance
                                        : String.class::isInstance);
    }

    /** Counts by outcome, a list of shots, or null for a circuit that failed. */
    private Found found(String name, JsonValue results) {
        return new Found(name, results, circuit -> {
            if (!results.isPresent()) {
                return List.of();
            }
            return results.value() instanceof List<?>
                    ? results.items().stream()
                            .map(shot -> outcome(shot.text(), circuit, shot))
                            .toList()
                    : Outcomes.ofCounts(results, key -> outcome(key, circuit, results));
        });
    }

    /** A header, then a row for each outcome of each circuit. Without a count, a row is one shot. */
    List<Found> ofCsv(String text, Path file, String fileName) {
        Map<String, List<JsonValue>> rows = new LinkedHashMap<>();
        Matcher hint = Pattern.compile("(?i)\\A\"?sep=(.)\"?(?=\\R)").matcher(text);
        String table = hint.find() ? text.substring(hint.end()) : text;
        String header = table.strip().lines().findFirst().orElse("");
        char delimiter = header.contains("\t") ? '\t' : header.contains(";") ? ';' : ',';
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(delimiter)
                .setTrim(true)
                .setIgnoreSurroundingSpaces(true)
                .get();
        try (CSVParser parser = CSVParser.parse(table, format)) {
            List<String> columns = List.of();
            for (CSVRecord record : parser) {
                Map<String, String> cells = new HashMap<>();
                JsonValue row = new JsonValue(cells, file + ":" + parser.getCurrentLineNumber(), "");
                if (record.stream().allMatch(String::isBlank)) {
                    continue;
                }
                if (columns.isEmpty()) {
                    columns = columns(record, row);
                    continue;
                }
                List<String> known = columns;
                if (Stream.of("circuit", "outcome", "count").anyMatch(name -> record.size() <= known.indexOf(name))
                        || record.stream().skip(columns.size()).anyMatch(cell -> !cell.isBlank())) {
                    throw row.error("expected " + Text.count(columns.size(), "cell") + ", but found " + record.size());
                }
                for (int i = 0; i < Math.min(columns.size(), record.size()); i++) {
                    cells.put(
                            columns.get(i), record.get(i).replace('\u00a0', ' ').strip());
                }
                if (cells.getOrDefault("circuit", fileName).isEmpty()) {
                    throw row.error("the circuit is not named");
                }
                rows.computeIfAbsent(cells.getOrDefault("circuit", fileName), name -> new ArrayList<>())
                        .add(row);
            }
        } catch (IOException | UncheckedIOException e) {
            throw new InvalidInputException(file + ": not valid CSV: " + e.getMessage(), e);
        }
        return rows.entrySet().stream()
                .map(group ->
                        new Found(group.getKey(), group.getValue().get(0), circuit -> shots(group.getValue(), circuit)))
                .toList();
    }

    /** Other columns are passed over only beside a count, as a count under some other heading would read as one shot. */
    private static List<String> columns(CSVRecord header, JsonValue place) {
        List<String> columns = new ArrayList<>();
        boolean unknown = false;
        for (String cell : header) {
            String name = cell.replace('\u00a0', ' ').strip().toLowerCase(Locale.ROOT);
            Optional<String> known = Stream.of(CIRCUIT, OUTCOME, COUNT)
                    .filter(names -> names.contains(name))
                    .map(names -> names.get(0))
                    .findFirst();
            unknown |= known.isEmpty() && !name.isEmpty();
            columns.add(known.orElse("column " + columns.size()));
        }
        if (!columns.contains("outcome")
                || (unknown && !(columns.contains("count") && columns.contains("circuit")))
                || Set.copyOf(columns).size() < columns.size()) {
            throw place.error("expected JSON, or CSV with the header circuit,outcome,count, but found "
                    + Text.quoted(String.join(",", header.toList())));
        }
        return columns;
    }

    private List<BigInteger> shots(List<JsonValue> rows, Manifest.Entry circuit) {
        List<BigInteger> outcomes = new ArrayList<>();
        for (JsonValue row : rows) {
            String count = row.get("count").textOr("1");
            // Not "1.000", which may be a thousand.
            if (!count.matches("\\d{1,7}(\\.0)?|\\d(\\.\\d+)?[eE]\\+?0?[0-6]")
                    || Double.parseDouble(count) % 1 != 0
                    || outcomes.size() > Outcomes.MOST_SHOTS) {
                throw row.get("count").expected("a whole number of shots, below ten million in all");
            }
            // Spreadsheets keep a string as text behind a quote, or as a formula.
            String bits = row.get("outcome").text().replaceFirst("^'|^=\"(.*)\"$", "$1");
            if (bits.length() < circuit.bits() && bits.matches("[01]+")) {
                throw row.error("expected " + Text.count(circuit.bits(), "bit") + ", but found " + Text.quoted(bits)
                        + "; a spreadsheet may have dropped leading zeros");
            }
            outcomes.addAll(Collections.nCopies((int) Double.parseDouble(count), outcome(bits, circuit, row)));
        }
        return outcomes;
    }

    private BigInteger outcome(String text, Manifest.Entry circuit, JsonValue place) {
        if (text.startsWith("0x")) {
            return Outcomes.ofNumber(text, circuit.bits(), place);
        }
        BigInteger asWritten = Outcomes.ofString(text, circuit.bits(), place);
        BitOrder side = order.orElseThrow(
                () -> place.error(
                        "plain counts do not say which end is bit 0; pass --bit-order qiskit if it is rightmost, or --bit-order left as for Braket, Cirq and pytket"));
        return side == BitOrder.LEFT
                ? asWritten
                : Bits.parse(new StringBuilder(text).reverse().toString());
    }
}
