package dev.qfid.ingest;

import static dev.qfid.testing.Entries.numbers;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.qfid.export.Manifest;
import dev.qfid.export.Recording;
import dev.qfid.support.Json;
import dev.qfid.testing.Entries;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One folder for each task, in an order that is not the circuits'. */
class BraketFoldersTest {
    private static final List<String> SOURCES = List.of("x q[0];", "h q[0];", "x q[0];", "y q[0];");

    @TempDir
    Path folder;

    private final List<String> notes = new ArrayList<>();

    @Test
    void resultsArePairedByTheirSourceEvenIfOneIsMissing() throws IOException {
        task("a", "y q[0];", "[1, 1]");
        task("b", "x q[0];", "[1, 0]");
        task("c", "x  q[0];", "[0, 1]");
        assertThat(read().outcomes().stream().map(shots -> numbers(shots)))
                .containsExactly(List.of(1), List.of(), List.of(2), List.of(3));
        assertThat(notes).containsExactly("there is no result for 1 of 4 circuits");
    }

    @Test
    void aTaskOfSomeOtherRunIsNamed() throws IOException {
        task("a", "y q[0];", "[1, 1]");
        task("stray", "z q[0];", "[1, 0]");
        assertThatThrownBy(this::read).hasMessageContainingAll("stray", "none of the manifest's circuits");
    }

    @Test
    void aCircuitThatRanTwiceIsRefused() throws IOException {
        task("a", "y q[0];", "[1, 1]");
        task("again", "y q[0];", "[1, 0]");
        assertThatThrownBy(this::read).hasMessageContainingAll("again", "a second result for c3");
    }

    private void task(String name, String source, String shot) throws IOException {
        Files.writeString(
                Files.createDirectories(folder.resolve("tasks/" + name)).resolve("results.json"),
                """
                {"measuredQubits": [0, 1], "measurements": [%s], "taskMetadata": {"shots": 1},
                 "additionalMetadata": {"action": {"source": "%s"}}}""".formatted(shot, source));
    }

    private Recording read() {
        List<Manifest.Entry> circuits = IntStream.range(0, SOURCES.size())
                .mapToObj(i -> Entries.write(folder.resolve("c" + i + ".qasm"), i, SOURCES.get(i), 1, 0, 1))
                .toList();
        return new ResultFiles(new Manifest(Json.parse("{}", "manifest"), circuits), Optional.empty(), notes::add)
                .read(List.of(folder.resolve("tasks")));
    }
}
