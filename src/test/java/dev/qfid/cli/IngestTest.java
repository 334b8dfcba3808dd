package dev.qfid.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IngestTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            left   | [{"100": 2}, {"110": 1, "001": 0}]
            qiskit | [["001", "001"], ["011"]]
            right  | {"bob-0001.qasm": {"011": 1}, "bob-0000": {"001": 2}}
            left   | {"1": {"0x3": 1}, "0": {"0x1": 2}}
            left   | {"job9": {"100": 2}, "job10": {"110": 1}}
            left   | circuit,outcome,count/bob-0000,100,2/bob-0001,110,1
            left   | ,circuit,outcome,count,note/0,bob-0000,100,2E+00,rerun/1,bob-0001,110,1
            qiskit | Bitstring; File/'001;bob-0000.qasm/011;bob-0001.qasm/;/001;bob-0000.qasm
            left   | sep=;/Counts of run 3, Monday;;;;//Circuit;Outcome;Count;;/0;100;2,00;;/1;110;1,0;;/;;;;
            left   | "sep=:"/circuit:outcome:count/0:100:2/1:110:1
            left   | Results\t\t/circuit\toutcome\tcount/job9\t="100"\t2/job10\t"110"\t1\t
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
            {"job2": {"100": 1}, "job1": {"100": 1}}               | job1: is not a name in the manifest, nor numbered after 'job2'
            {"d3kq": {"100": 1}, "f7ab": {"100": 1}}               | f7ab: is not a name in the manifest
            circuit,outcome,count/0,100,1/1,10,1                   | results.txt:3: expected 3 bits, but found '10'; a spreadsheet
            circuit,outcome,freq/0,100,5/1,110,5                   | the header circuit,outcome,count
            sep=;/Title//circuit;outcome;count/0;1,01E+11;1/1;110;1 | results.txt:5: expected 3 bits, but found '1,01E+11'; a spreadsheet has taken
            circuit,outcome,count/0,1.0,1/1,110,1                  | a spreadsheet has taken the bits for a number
            circuit;outcome;count/0;100;1.000/1;110;1              | :2: expected a whole number of shots, but found '1.000', whose mark
            circuit,outcome,count/0,100,"1,200"/1,110,1            | for thousands or for decimals
            circuit,outcome,count,,/0,100,1,200,/1,110,1,,         | :2: cell 4 has '200' and no heading
            circuit,outcome,/0,100,7/1,110,7                       | cell 3 has '7' and no heading
            circuit;outcome;count/0;100;1,23E+05/1;110;1           | may have been rounded
            circuit;outcome;count/0;100;0,5/1;110;1                | a whole number of shots, but found '0,5'
            0,100,1/circuit,outcome,count/0,100,1/1,110,1          | the header circuit,outcome,count, but found '0,100,1'
            circuit;outcome;count/1,0;100;1/0,0;110;1              | a circuit's name or plain index
            circuit,outcome/b,100/a,101/b,110                      | :4: 'b' is not a name in the manifest
            circuit,outcome/job2,100/job1,101                      | :3: 'job1' is not a name in the manifest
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

    @Test
    void anOrderThatTheNamesDoNotBearOutIsNoted() throws IOException {
        Path bob = compiled();
        Path jobs = Files.createDirectory(folder.resolve("jobs"));
        Files.writeString(jobs.resolve("f7ab.json"), "{\"100\": 1}");
        Files.writeString(jobs.resolve("d3kq.json"), "{\"110\": 1}");
        String line = "ingest % % --bit-order left --force";
        assertThat(Cli.run(line, bob, jobs).err()).contains("paired in the order 'd3kq.json', 'f7ab.json'");
        assertThat(Cli.run(line, bob, results("circuit,outcome/b,100/a,110")).err())
                .contains("paired in the order 'b', 'a'");
        assertThat(Cli.run(line, bob, results("circuit,outcome/job9,100/job10,110"))
                        .err())
                .doesNotContain("paired");
    }

    @ParameterizedTest
    @ValueSource(strings = {"""
                {"braketSchemaHeader": {"name": "braket.task_result.gate_model_task_result", "version": "1"},
                 "measurements": [[1, 0, 0], [1, 1, 0]], "measuredQubits": [2, 0, 1], "taskMetadata": {"shots": 2}}""", """
                {"taskMetadata": {"shots": 2}, "measuredQubits": [2, 0, 1], "measurements": [[1, 0, 0], [1, 1, 0]],
                 "braketSchemaHeader": {"version": "1", "name": "braket.task_result.gate_model_task_result"}}""", """
                {"measurementProbabilities": {"110": 0.5, "100": 0.5}, "taskMetadata": {"shots": 2.0},
                 "measuredQubits": [2.0, 0.0, 1.0]}""", """
                {"measuredQubits": [2, 0, 1], "measurements": [[1.0, 0.0, 0.0], [1.0, 1.0, 0.0]],
                 "taskMetadata": {"shots": 2}}"""})
    void braketsResultsAreKnownWhateverTheOrderOfTheirKeys(String text) throws IOException {
        assertThat(ingestedForWidth(3, text).json().get("counts").fields()).isEqualTo(Map.of("001", 1, "101", 1));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{\"10\": 12.0}",
                "outcome,count/10,12.0",
                "{\"results\": [{\"success\": true, \"data\": {\"counts\": {\"0x1\": 12.0}}}]}"
            })
    void aCountMayBeWrittenWithAPoint(String text) throws IOException {
        assertThat(ingestedForWidth(2, text).json().get("counts").fields()).isEqualTo(Map.of("10", 12));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"outcome,count/10,\"1/2\"", "{\"1\\n2\": 1}", "{\"1\\n2\": 0.5}", "{\"a\\nb\": {\"1\": 1}}"})
    void aNewlineInAFileDoesNotBreakTheLineOfItsError(String text) throws IOException {
        Cli run = ingestedForWidth(2, text);
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).hasLineCount(1).contains("\\n");
    }

    @Test
    void thousandsAreReadWhereTheyCannotBeDecimals() throws IOException {
        Cli run = ingestedForWidth(2, "outcome;count/00;1 200/01;1\u202f000/10;2'500/11;1.000.000");
        assertThat(run.json().get("counts").fields())
                .isEqualTo(Map.of("00", 1200, "01", 1000, "10", 2500, "11", 1_000_000));
    }

    @Test
    void bitsThatASpreadsheetHasCutToFifteenDigitsAreRefused() throws IOException {
        String cut = "101101110010111" + "0".repeat(17);
        String padded = "0" + cut.substring(0, 31);
        assertThat(ingestedForWidth(32, "outcome/" + cut + "/" + padded).err()).contains("15 significant digits");
        assertThat(ingestedForWidth(32, "outcome/'" + cut + "/'" + padded)
                        .json()
                        .get("counts")
                        .names())
                .containsExactly(padded, cut);
        assertThat(ingestedForWidth(32, "outcome/" + cut + "/" + padded + "/" + "1".repeat(32))
                        .json()
                        .get("counts")
                        .names())
                .hasSize(3);
    }

    private Cli ingestedForWidth(int qubits, String text) throws IOException {
        Path circuit = Files.writeString(
                folder.resolve("wide.qasm"),
                "OPENQASM 2.0; qreg q[" + qubits + "]; creg c[" + qubits + "]; measure q -> c;");
        Cli.run("compile circuit % --json --force -o %", circuit, folder.resolve("wide"))
                .json();
        return Cli.run("ingest % % --bit-order left --json", folder.resolve("wide"), results(text));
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
