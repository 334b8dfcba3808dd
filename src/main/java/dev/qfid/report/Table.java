package dev.qfid.report;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;

/** Rows under a heading. A cell is a number or a string. */
public record Table(List<String> heading, List<List<Object>> rows) {
    // A spreadsheet would run a cell that starts so as a formula, and an apostrophe makes it text.
    private static final Pattern FORMULA = Pattern.compile("[\\s'\"]*[-=+@].*|[\\t\\r].*", Pattern.DOTALL);

    public Table {
        heading = List.copyOf(heading);
        rows = List.copyOf(rows);
    }

    /** With one more column. */
    public Table with(String name, List<?> cells) {
        return new Table(
                Stream.concat(heading.stream(), Stream.of(name)).toList(),
                IntStream.range(0, rows.size())
                        .mapToObj(i -> Stream.concat(rows.get(i).stream(), Stream.of(cells.get(i)))
                                .toList())
                        .toList());
    }

    public String csv() {
        return Stream.concat(Stream.of(heading), rows.stream())
                .map(row ->
                        CSVFormat.RFC4180.format(row.stream().map(Table::cell).toArray()) + "\r\n")
                .collect(Collectors.joining());
    }

    private static String cell(Object value) {
        // Spreadsheets in some locales split at a semicolon, which starts a new cell.
        String text = value instanceof String words ? words.replaceAll(";(?=[\\s\"]*[-=+@])", ";'") : value.toString();
        return value instanceof String && FORMULA.matcher(text).matches() ? "'" + text : text;
    }
}
