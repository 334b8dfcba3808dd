package dev.qfid.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IngestTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            left   | [{"100": 2}, {"110": 1, "001": 0}]
            qiskit | [["001", "001"], ["011"]]
            right  | {"bob-0001.qasm": {"011": 1}, "bob-0000": {"001": 2}}
            left   | {"1": {"0x3": 1}, "0": {"0x1": 2}}
            left   | circuit,outcome,count/bob-0000,100,2/bob-0001,110,1
            left   | ,circuit,outcome,count,note/0,bob-0000,100,2E+00,rerun/1,bob-0001,110,1
            qiskit | Bitstring; File/'001;bob-0000.qasm/011;bob-0001.qasm/;/001;bob-0000.qasm
            """)
    void plainCountsInAnyShapeGiveTheSameShadow(String order, String text) throws IOException {
        Cli run = Cli.run("ingest % % --json --bit-order " + order, compiled(), results(text));
        List<String> lines = Files.readAllLines(Path.of(run.json().get("file").text()));
        assertThat(lines.get(1)).endsWith("\"outcomes\":[\"100\",\"100\"]}");
        assertThat(lines.get(2)).endsWith("\"outcomes\":[\"110\"]}");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            [{"100": 2}]                                           | has results for 1 circuit, but the manifest lists 2
            [{"100": 2}, {"1100": 1}]                              | [1]: expected 3 bits
            [{"100": 0.5}, {"110": 1}]                             | a whole number
            [{"100": -1}, {"110": 1}]                              | a whole number from 0
            [{"0x8": 1}, {"110": 1}]                               | has more
            {"bob-0000": {"100": 1}, "bob-0007": {"100": 1}}       | one of the manifest's circuits
            {"bob-0000": {"100": 1}, "bob-0000.qasm": {"100": 1}}  | a second result
            {"1": {"100": 1}, "2": {"100": 1}}                     | at most 1
            {"job10": {"100": 1}, "job2": {"100": 1}}              | in the order of the manifest
            circuit,outcome,count/0,100,1/1,10,1                   | results.txt:3: expected 3 bits, but found '10'; a spreadsheet
            circuit,outcome,freq/0,100,5/1,110,5                   | the header circuit,outcome,count
            """)
    void resultsOfTheWrongWidthCountOrPairingAreRefused(String text, String message) throws IOException {
        Cli run = Cli.run("ingest % % --bit-order left", compiled(), results(text));
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(message);
        assertThat(folder.resolve("bob/shadow.jsonl")).doesNotExist();
    }

    @Test
    void theBitOrderIsNeverGuessedAndMissingResultsAreCounted() throws IOException {
        Path results = results("{\"bob-0001\": {\"100\": 1}}");
        assertThat(Cli.run("ingest % %", compiled(), results).err()).contains("--bit-order");
        assertThat(Cli.run("ingest % % --bit-order left --json", folder.resolve("bob"), results)
                        .number("lostSnapshots"))
                .isOne();
        assertThat(Cli.run("estimate circuits/ghz3.qasm --shadow % --json", folder.resolve("bob/shadow.jsonl"))
                        .number("lostSnapshots"))
                .isOne();
    }

    private Path compiled() {
        assertThat(Cli.run("compile shadow circuits/ghz3.qasm -N 2 --seed 1 -o %", folder.resolve("bob"))
                        .status())
                .isZero();
        return folder.resolve("bob");
    }

    private Path results(String text) throws IOException {
        return Files.writeString(folder.resolve("results.txt"), text.replace('/', '\n'));
    }
}
