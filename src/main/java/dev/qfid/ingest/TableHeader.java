package dev.qfid.ingest;

import dev.qfid.support.InvalidInputException;
import dev.qfid.support.JsonValue;
import dev.qfid.support.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;

/**
 * The header of a table of counts, which also tells the delimiter. A column that it lacks has the index −1.
 *
 * @param end where the text below it starts
 * @param names in lower case, and empty for a column with no heading
 */
record TableHeader(int line, int end, CSVFormat format, List<String> names, int circuit, int outcome, int count) {
    private static final List<String> CIRCUIT = List.of("circuit", "file", "name");
    private static final List<String> OUTCOME = List.of("outcome", "bitstring", "bits");
    private static final List<String> COUNT = List.of("count", "counts", "shots");
    private static final int LAST_LINE = 100;
    private static final int LONGEST_LINE = 1 << 16;
    private static final Pattern LINE = Pattern.compile("([^\r\n]*+)(\r\n|\r|\n|\\z)");
    private static final Pattern HINT = Pattern.compile("(?i)\"?sep=([^\\w\"])\"?[,;\t]*");

    /** Passes over a {@code sep=} line and titles, but nothing that could be a row of results. */
    static TableHeader find(String text, Path file) {
        String delimiters = "\t;,";
        String first = "";
        Matcher lines = LINE.matcher(text);
        for (int number = 1; number <= LAST_LINE && lines.find(); number++) {
            String line = lines.group(1);
            Matcher hint = HINT.matcher(line);
            if (hint.matches()) {
                delimiters = hint.group(1) + delimiters;
                continue;
            }
            first = first.isBlank() ? line : first;
            if (line.length() > LONGEST_LINE) {
                break;
            }
            boolean hasOutcome = false;
            for (int i = 0; i < delimiters.length(); i++) {
                CSVFormat format = format(delimiters.charAt(i));
                List<String> names = cells(line, format);
                // A lone heading fits every delimiter, and is taken with the last.
                if (indexOf(OUTCOME, names) >= 0 && (names.size() > 1 || i == delimiters.length() - 1)) {
                    return new TableHeader(
                                    number,
                                    lines.end(),
                                    format,
                                    names,
                                    indexOf(CIRCUIT, names),
                                    indexOf(OUTCOME, names),
                                    indexOf(COUNT, names))
                            .checked(line, file);
                }
                hasOutcome |= names.stream().anyMatch(Cells::looksLikeOutcome);
            }
            if (hasOutcome) {
                break;
            }
        }
        throw noHeader(file.toString(), first);
    }

    /** Other columns are passed over only beside a count, as a count under some other heading would read as one shot. */
    private TableHeader checked(String text, Path file) {
        long used = IntStream.of(circuit, outcome, count).filter(i -> i >= 0).count();
        long known = names.stream()
                .filter(name -> Stream.of(CIRCUIT, OUTCOME, COUNT).anyMatch(kind -> kind.contains(name)))
                .count();
        long named = names.stream().filter(name -> !name.isEmpty()).count();
        if (known > used || (named > known && (count < 0 || circuit < 0))) {
            throw noHeader(file + ":" + line, text);
        }
        return this;
    }

    /** Only the first column may have values and no heading, as a data frame's index does. */
    void requireFit(List<String> cells, JsonValue place) {
        int needed = 1 + Math.max(circuit, Math.max(outcome, count));
        if (cells.size() < needed) {
            throw place.error("expected " + Text.count(needed, "cell") + ", but found " + cells.size());
        }
        for (int i = 1; i < cells.size(); i++) {
            if (!cells.get(i).isEmpty() && (i >= names.size() || names.get(i).isEmpty())) {
                throw place.error("cell " + (i + 1) + " has " + Text.quoted(cells.get(i))
                        + " and no heading; a comma inside a number may have split it");
            }
        }
    }

    private static CSVFormat format(char delimiter) {
        return CSVFormat.DEFAULT
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreSurroundingSpaces(true)
                .get();
    }

    private static List<String> cells(String line, CSVFormat format) {
        try (CSVParser parser = CSVParser.parse(line, format)) {
            return parser.stream()
                    .flatMap(record -> record.stream().map(Cells::cleaned))
                    .map(cell -> cell.toLowerCase(Locale.ROOT))
                    .toList();
        } catch (IOException | UncheckedIOException otherDelimiter) {
            return List.of();
        }
    }

    private static int indexOf(List<String> spellings, List<String> names) {
        return IntStream.range(0, names.size())
                .filter(i -> spellings.contains(names.get(i)))
                .findFirst()
                .orElse(-1);
    }

    private static InvalidInputException noHeader(String place, String found) {
        return new InvalidInputException(place
                + ": expected JSON, or CSV with the header circuit,outcome,count, but found " + Text.quoted(found));
    }
}
