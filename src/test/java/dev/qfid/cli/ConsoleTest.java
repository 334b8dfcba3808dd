package dev.qfid.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ConsoleTest {
    @Test
    void aTerminalGetsABarThatFitsIt() {
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        Console console = new Console(
                InputStream.nullInputStream(),
                new PrintStream(OutputStream.nullOutputStream()),
                new PrintStream(err, true, StandardCharsets.UTF_8),
                70);
        IntStream.rangeClosed(0, 4).forEach(done -> console.progress("Working", done, 4));
        assertThat(err.toString(StandardCharsets.UTF_8).lines())
                .anyMatch(line -> line.matches("Working 100% \\[=+\\] 4/4.*"))
                .allMatch(line -> line.length() < 70);
    }
}
