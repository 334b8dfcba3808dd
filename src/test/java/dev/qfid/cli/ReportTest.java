package dev.qfid.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReportTest {
    @TempDir
    Path folder;

    private static Cli run(String line, Object... paths) {
        return Cli.run(line + " --json", paths);
    }

    private String page(Path run) throws IOException {
        return Files.readString(Path.of(run("report %", run).json().get("file").text()));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "-N 40 -M 8 -K 3 -P 4 --no-dither --powers textbook --work-qubits 0 --noise twirl:0.4 --bob-backend model",
                "-N 40 --method grover --depths 3,5 --shots 2 --threshold 0.5 --delta 0.2 --backend model",
                "--epsilon 0.4 --method pauli --device line --layout 3,4,5,6 --mitigate --prepared circuits/w4.qasm",
                "-N 1 -M 8 --one-phase-qubit --alice-backend model"
            })
    void aKeptEstimateIsTheUnkeptOneAndItsPageRepeatsIt(String flags) throws IOException {
        String line = "estimate circuits/random4.qasm --seed -7 " + flags;
        Map<String, Object> unkept = run(line).json().fields();
        Path run = folder.resolve("run");
        assertThat(run(line + " --out %", run).json().fields()).containsAllEntriesOf(unkept);
        assertThat(run.resolve("parts")).doesNotExist();
        Matcher command = Pattern.compile("<pre>qfid (.*)</pre>").matcher(page(run));
        assertThat(command.find()).isTrue();
        Object[] inputs = Pattern.compile("inputs/\\S+")
                .matcher(command.group(1))
                .results()
                .map(input -> run.resolve(input.group()))
                .toArray();
        assertThat(run(command.group(1).replaceAll("inputs/\\S+", "%"), inputs)
                        .json()
                        .fields())
                .isEqualTo(unkept);
    }

    @Test
    void aRunOnAProviderFromBeforeValuesWereKeptHasAPage() throws IOException {
        Path file = folder.resolve("page.html");
        run("report src/test/resources/run-v1 -o %", file).json();
        assertThat(Files.readString(file))
                .contains("no values.jsonl", "Jobs at a provider", "--bob-backend ionq:qpu.forte-1", "paid for");
        Cli again = run("report src/test/resources/run-v1 -o %", file);
        assertThat(again.status()).isEqualTo(2);
        assertThat(again.err()).contains("--force");
    }

    @Test
    void valuesThatAreNotTheRunsAreRefused() throws IOException {
        run("estimate circuits/ghz3.qasm -N 40 --backend model --seed 1 --out %", folder)
                .json();
        Path values = folder.resolve("values.jsonl");
        Files.write(values, Files.readAllLines(values).subList(0, 39));
        assertThat(run("report %", folder).err()).contains("holds 39 values, but the run has 40");
    }

    @Test
    void anUnfinishedCrosscheckShowsSoAndResumes() throws IOException {
        Map<String, Object> done = run("crosscheck circuits/random4.qasm -N 3 -M 8 --seed 1 --out %", folder)
                .json()
                .fields();
        Files.delete(folder.resolve("result.json"));
        assertThat(page(folder)).contains("No result yet");
        assertThat(run("resume %", folder).json().fields()).isEqualTo(done);
        assertThat(page(folder)).contains("Passed").doesNotContain("No result yet");
    }

    @Test
    void thePaperReplacesNoOtherRun() {
        run("shadow circuits/ghz3.qasm -N 5 --seed 1 -o % --out %", folder.resolve("s.jsonl"), folder.resolve("run"))
                .json();
        assertThat(run("paper --quick --force -o %", folder.resolve("run")).err())
                .contains("already holds a run");
        assertThat(run("paper --quick --force -o %", folder).err()).contains("is not empty");
        assertThat(run("report %", folder.resolve("run")).status()).isZero();
    }
}
