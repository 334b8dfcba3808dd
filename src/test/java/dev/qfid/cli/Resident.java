package dev.qfid.cli;

import dev.qfid.support.Json;
import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** For resident.py: takes a command's words on each line of JSON, and answers with its status and its two streams. */
public final class Resident {
    private Resident() {}

    public static void main(String[] unused) throws IOException {
        BufferedReader commands = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        PrintStream answers = new PrintStream(System.out, true, StandardCharsets.UTF_8);
        for (String line = commands.readLine(); line != null; line = commands.readLine()) {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            ByteArrayOutputStream err = new ByteArrayOutputStream();
            Console console = new Console(
                    InputStream.nullInputStream(),
                    new PrintStream(out, true, StandardCharsets.UTF_8),
                    new PrintStream(err, true, StandardCharsets.UTF_8),
                    0);
            int status = Main.run(Json.parse(line, "command").texts().toArray(String[]::new), console, job -> job);
            answers.println(Json.compact(
                    List.of(status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8))));
        }
    }
}
