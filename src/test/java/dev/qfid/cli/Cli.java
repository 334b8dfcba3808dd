package dev.qfid.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.qfid.Qfid;
import dev.qfid.support.Json;
import dev.qfid.support.JsonValue;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.UnaryOperator;

/** One run of the command line, in this process. */
record Cli(int status, String out, String err) {
    static Cli run(String line, Object... paths) {
        return run(job -> job, line, paths);
    }

    /** Each {@code %} in the line stands for the next path. */
    static Cli run(UnaryOperator<Qfid> adjust, String line, Object... paths) {
        Iterator<Object> next = List.of(paths).iterator();
        String[] args = Arrays.stream(line.split(" ", -1))
                .map(word -> word.equals("%") ? next.next().toString() : word)
                .toArray(String[]::new);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int status = Main.run(
                args,
                new Console(
                        InputStream.nullInputStream(),
                        new PrintStream(out, true, StandardCharsets.UTF_8),
                        new PrintStream(err, true, StandardCharsets.UTF_8),
                        0),
                adjust);
        return new Cli(status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
    }

    JsonValue json() {
        assertThat(status).as(err).isZero();
        return Json.parse(out, "output");
    }

    double number(String field) {
        return ((Number) json().get(field).value()).doubleValue();
    }
}
