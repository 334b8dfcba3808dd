package dev.qfid.draw;

import dev.qfid.support.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The text under a drawing: a table of the boxes, and remarks. */
final class Legend {
    private static final int MOST_ROWS = 24;

    private Legend() {}

    static List<String> lines(List<Picture.Entry> entries, List<String> remarks, int width) {
        List<String> lines = new ArrayList<>();
        if (!entries.isEmpty()) {
            lines.add("");
            table(entries.subList(0, Math.min(entries.size(), MOST_ROWS)), width, lines);
        }
        if (entries.size() > MOST_ROWS) {
            wrap("and " + Text.grouped(entries.size() - MOST_ROWS) + " more, which --json lists", 0, width, lines);
        }
        if (!remarks.isEmpty()) {
            lines.add("");
        }
        remarks.forEach(remark -> wrap(remark, 0, width, lines));
        return lines;
    }

    private static void table(List<Picture.Entry> entries, int width, List<String> lines) {
        List<List<String>> rows = new ArrayList<>(List.of(List.of("Box", "1-qubit", "2-qubit", "3-qubit", "")));
        for (Picture.Entry entry : entries) {
            rows.add(List.of(
                    (entry.name() + " " + entry.controls()).strip(),
                    Text.grouped(entry.oneQubitGates()),
                    Text.grouped(entry.twoQubitGates()),
                    Text.grouped(entry.threeQubitGates()),
                    entry.meaning()));
        }
        int cells = entries.stream().anyMatch(entry -> entry.threeQubitGates() > 0) ? 4 : 3;
        int[] widths = IntStream.range(0, cells)
                .map(cell -> rows.stream()
                        .mapToInt(row -> row.get(cell).length())
                        .max()
                        .orElse(0))
                .toArray();
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder();
            for (int cell = 0; cell < cells; cell++) {
                String padding = " ".repeat(widths[cell] - row.get(cell).length());
                line.append(cell == 0 ? row.get(cell) + padding : padding + row.get(cell))
                        .append("  ");
            }
            wrap((line + row.get(4)).stripTrailing(), Math.min(line.length(), width / 2), width, lines);
        }
    }

    private static void wrap(String text, int indent, int width, List<String> lines) {
        String rest = text;
        while (rest.length() > width && rest.lastIndexOf(' ', width) > indent) {
            int space = rest.lastIndexOf(' ', width);
            lines.add(rest.substring(0, space).stripTrailing());
            rest = " ".repeat(indent) + rest.substring(space).stripLeading();
        }
        lines.add(rest);
    }
}
