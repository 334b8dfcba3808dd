package dev.qfid.cli;

import static dev.qfid.cli.Cli.run;
import static dev.qfid.cli.VersionOneTest.STORED;
import static dev.qfid.cli.VersionOneTest.TARGET;
import static org.assertj.core.api.Assertions.assertThat;

import dev.qfid.support.TextInput;
import dev.qfid.testing.Folders;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The same files as other systems save them, and the same commands in other countries. */
@Isolated("changes the default locale")
class SavedFormsTest {
    private static final String NAME = "Gerät à 5 € – Zürich";
    private static final String CSV = "Circuit,Bitstring,Count,Qualité\nbob-0000,100,2,élevée\nbob-0001,110,1,\n";
    private static final String JSON = "{\n\"bob-0000\": {\"100\": 2},\n\"bob-0001\": {\"110\": 1}\n}\n";

    @TempDir
    static Path folder;

    private static List<String> plain = List.of();

    @BeforeAll
    static void readThePlainFiles() throws IOException {
        run("compile shadow % -N 2 --seed 1 --json -o %", TARGET, folder.resolve("bob"))
                .json();
        plain = readings(text -> text.getBytes(Charset.forName("UTF-8")));
        assertThat(plain.get(1)).contains(NAME);
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8, true, LF", "UTF-16LE, true, CRLF", "UTF-16BE, true, CR",
        "UTF-16LE, false, CR", "UTF-16BE, false, LF", "windows-1252, false, CRLF"
    })
    void anEncodingOrALineEndingChangesNothing(String charset, boolean marked, String ending) throws IOException {
        String end = ending.replace("CR", "\r").replace("LF", "\n");
        assertThat(readings(text -> ((marked ? "\uFEFF" : "") + end + text.replace("\n", end + " " + end))
                        .getBytes(Charset.forName(charset))))
                .isEqualTo(plain);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "windows-1252"})
    void aLetterIsReadWhereverItFallsInTheFile(String charset) throws IOException {
        String text = "a€é".repeat(10_000);
        assertThat(TextInput.read(Files.writeString(folder.resolve("long"), text, Charset.forName(charset))))
                .isEqualTo(text);
    }

    @Test
    void theDefaultLocaleChangesNothing() throws IOException {
        Locale usual = Locale.getDefault();
        List<List<String>> outputs = new ArrayList<>();
        try {
            for (String tag : List.of("en-US", "de-DE", "tr-TR")) {
                Locale.setDefault(Locale.forLanguageTag(tag));
                outputs.add(wholeCommands(Files.createDirectory(folder.resolve(tag))));
            }
        } finally {
            Locale.setDefault(usual);
        }
        assertThat(outputs.get(1)).isEqualTo(outputs.get(0));
        assertThat(outputs.get(2)).isEqualTo(outputs.get(0));
    }

    private static List<String> wholeCommands(Path out) throws IOException {
        Path counts = Files.writeString(out.resolve("counts.csv"), "CIRCUIT;BITSTRING;COUNT\n0;100;1200\n1;110;1\n");
        Path device = STORED.resolve("device.json");
        Path stopped = Folders.copy(STORED.resolve("stopped"), out.resolve("stopped"));
        List<String> outputs = new ArrayList<>();
        for (Cli run : List.of(
                run("estimate % --method PAULI --noise depolarizing:0.25 -N 20 --seed 1", TARGET),
                run("estimate % --shadow % --backend model --seed 1", TARGET, STORED.resolve("shadow.jsonl")),
                run("compile shadow % -N 2 --seed 1 --format IONQ --device % -o %", TARGET, device, out.resolve("c")),
                run("ingest % % --bit-order QISKIT", out.resolve("c"), counts),
                run("devices %", device),
                run("plan --qubits 3 --epsilon 0.1 --delta 0.05"),
                run("resume %", stopped),
                run("report %", stopped))) {
            assertThat(run.status()).as(run.err()).isZero();
            outputs.add(run.out().replace(out.toString(), "OUT"));
        }
        outputs.addAll(Folders.contents(out).values());
        return outputs;
    }

    private static List<String> readings(Function<String, byte[]> saved) throws IOException {
        Path file = folder.resolve("my file");
        List<String> readings = new ArrayList<>();
        String shadow = Files.readString(STORED.resolve("shadow.jsonl"));
        Files.write(file, saved.apply(shadow.replace("\"seed\"", "\"by\":\"Zoé\",\"seed\"")));
        readings.add(succeeded(run("estimate % --shadow % --method exact --mitigate --seed 1", TARGET, file)));
        Files.write(
                file,
                saved.apply(Files.readString(STORED.resolve("device.json")).replace("made-up", NAME)));
        readings.add(succeeded(run("devices % --json", file)));
        for (String counts : List.of(CSV, JSON)) {
            Files.write(file, saved.apply(counts));
            succeeded(run("ingest % % --bit-order left --force", folder.resolve("bob"), file));
            readings.add(Files.readString(folder.resolve("bob/shadow.jsonl")));
        }
        return readings;
    }

    private static String succeeded(Cli run) {
        assertThat(run.status()).as(run.err()).isZero();
        return run.out();
    }
}
