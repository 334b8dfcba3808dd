package dev.qfid;

import static org.assertj.core.api.Assertions.assertThat;

import dev.qfid.api.Estimate;
import dev.qfid.api.Noise;
import dev.qfid.cli.Main;
import dev.qfid.testing.ChildJava;
import dev.qfid.testing.States;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StreamingTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"random, 4", "ghz, 67"})
    void neitherThreadsNorAFileChangeTheEstimate(String kind, int qubits) {
        Path target = States.write(kind, qubits, folder);
        Qfid job = States.quietly(target).backend("model").seed(5);
        Path file = folder.resolve("shadow.jsonl");
        Estimate streamed = bob(target).threads(1).estimate();
        assertThat(bob(target).threads(3).estimate()).isEqualTo(streamed);
        bob(target).threads(2).writeShadow(file);
        Estimate read = job.shadow(file).estimate();
        assertThat(read.fidelity()).isEqualTo(streamed.fidelity());
        assertThat(read.standardError()).isEqualTo(streamed.standardError());
    }

    /** The heap has no room for a boxed number from each streamed snapshot. */
    @Test
    @Tag("full")
    void aLongRunFitsASmallHeap() throws IOException, InterruptedException {
        String target = States.write("ghz", 3, folder).toString();
        assertThat(inSmallHeap("estimate", target, "-N", "600000")).contains("600,000 copies");
    }

    /** The heap has no room for each line of the file. */
    @Tag("full")
    @Test
    void aLongShadowFitsASmallHeap() throws IOException, InterruptedException {
        String target = States.write("ghz", 3, folder).toString();
        inSmallHeap("shadow", target, "-N", "150000", "-o", "shadow.jsonl");
        assertThat(inSmallHeap("estimate", target, "--shadow", "shadow.jsonl")).contains("150,000 copies");
    }

    private static Qfid bob(Path target) {
        return States.quietly(target)
                .backend("model")
                .noise(Noise.twirl(0.5))
                .bases(100)
                .shots(2)
                .seed(5);
    }

    private String inSmallHeap(String... arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(arguments));
        command.addAll(List.of("--backend", "model", "--seed", "1", "--threads", "2"));
        return ChildJava.output(folder, ChildJava.brief("-Xmx12m"), Main.class, command);
    }
}
