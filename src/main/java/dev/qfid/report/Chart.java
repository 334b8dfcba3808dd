package dev.qfid.report;

import java.util.List;

/** What a chart shows. {@code name} is for its files. Only {@code title} and {@code caption} may hold users' text. */
public record Chart(String name, String title, String caption, Axis x, Axis y, List<Series> series) {
    public Chart {
        series = List.copyOf(series);
    }

    /** The points of every series, as a table to save. */
    Table data() {
        return new Table(
                List.of(
                        "series",
                        "label",
                        x.label().isEmpty() ? "x" : x.label(),
                        y.label().isEmpty() ? "y" : y.label(),
                        "from",
                        "to"),
                series.stream()
                        .flatMap(one -> one.points().stream()
                                .map(point -> List.<Object>of(
                                        one.name(), point.label(), point.x(), point.y(), point.from(), point.to())))
                        .toList());
    }
}
