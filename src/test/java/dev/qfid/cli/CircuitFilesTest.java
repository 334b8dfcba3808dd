package dev.qfid.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Parameters, and files of different widths. */
class CircuitFilesTest {
    private static final String QUICK = " --method exact -N 4 --seed 1 --json";
    private static final String LOGICAL = "qreg q[2]; u3(1, 2, 3) q[0]; cx q[0], q[1]; rx(0.7) q[1];";
    private static final String CHIP = "qreg q[133]; creg c[2]; u3(1, 2, 3) q[73]; cx q[73], q[72]; rx(0.7) q[72];"
            + " barrier q; measure q[73] -> c[0]; measure q[72] -> c[1];";
    private static final String OPEN = "OPENQASM 3; input float[64] t; qubit q; ry(t) q;";

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "estimate % -N 2 -M 2",
                "shadow % -N 2 -o %",
                "compile circuit % -o %",
                "simulate %",
                "crosscheck % -N 1 -M 2",
                "plan %",
                "draw %"
            })
    void everyCommandNeedsItsParametersAndNoOthers(String line) throws IOException {
        Object[] paths = {file("open", OPEN), folder.resolve("out")};
        requireRefused(Cli.run(line, paths), "open:1:13: 't' has no value", "--param t=VALUE");
        requireRefused(Cli.run(line + " --param t=1 --param u=2", paths), "--param sets 'u'");
        assertThat(Cli.run(line + " --param t=1", paths).status()).isZero();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            t               | takes NAME=VALUE
            t=0,5           | nothing more after a number
            t=1/0           | a finite number
            t=1 --param t=2 | twice
            """)
    void aBadSettingIsRefused(String setting, String message) throws IOException {
        requireRefused(Cli.run("simulate % --param " + setting, file("open", OPEN)), message);
    }

    @Test
    void aKeptRunHasItsParameters() throws IOException {
        Path run = folder.resolve("run");
        Cli first = Cli.run(
                "estimate % --prepared % --param t=1/2 --param a=0.25 --out %" + QUICK,
                file("open", OPEN),
                file("tket", "OPENQASM 2.0; qreg q[1]; ry((a)*pi) q[0];"),
                run);
        assertThat(first.number("trueFidelity"))
                .isCloseTo(Math.pow(Math.cos((Math.PI / 4 - 0.5) / 2), 2), within(1e-12));
        Files.delete(run.resolve("result.json"));
        assertThat(Cli.run("resume % --json", run).number("trueFidelity")).isEqualTo(first.number("trueFidelity"));
        assertThat(Cli.run("report %", run).status()).isZero();
        assertThat(run.resolve("report.html")).content().contains("--param a=0.25 --param t=0.5");
    }

    @Test
    void aMappedFileIsItsFewQubitsInTheOrderOfTheirBits() throws IOException {
        Path logical = file("logical", LOGICAL);
        Path chip = file("chip", CHIP);
        Path physical = file("physical", "u3(1, 2, 3) $73; cx $73, $72; rx(0.7) $72;");
        for (Path[] pair : new Path[][] {{logical, chip}, {chip, logical}, {chip, chip}, {chip, physical}}) {
            Cli run = Cli.run("estimate % --prepared %" + QUICK, pair[0], pair[1]);
            assertThat(run.number("trueFidelity")).isCloseTo(1, within(1e-12));
            assertThat(run.number("qubits")).isEqualTo(2);
            assertThat(run.err()).contains("chip: qubits 0 and up stand for the physical qubits [73, 72]");
        }
        assertThat(Cli.run("compile shadow % -N 1 --device ibm_kingston -o %", chip, folder.resolve("out"))
                        .out())
                .contains("from qubits [73, 72]");
    }

    @Test
    void aMappedFileMeetsAPlainOneAtTheBitsThatBothMeasureInto() throws IOException {
        String gates = "creg c[3]; u3(1, 2, 3) A; cx A, B; rx(0.7) B; ry(2) C; crz(1) C, A;"
                + " measure A -> c[1]; measure B -> c[2]; measure C -> c[0];";
        Path plain = file("plain", "qreg q[3];" + placed(gates, "q[0]", "q[1]", "q[2]"));
        for (Path mapped : new Path[] {
            file("chip", "qreg q[27];" + placed(gates, "q[9]", "q[4]", "q[6]")),
            file("physical", placed(gates, "$9", "$4", "$6"))
        }) {
            for (Path[] pair : new Path[][] {{plain, mapped}, {mapped, plain}}) {
                Cli run = Cli.run("estimate % --prepared %" + QUICK, pair[0], pair[1]);
                assertThat(run.number("trueFidelity")).isCloseTo(1, within(1e-12));
                assertThat(run.err()).contains("physical qubits [9, 4, 6]");
            }
        }
    }

    private static String placed(String gates, String a, String b, String c) {
        return gates.replace("A", a).replace("B", b).replace("C", c);
    }

    @Test
    void aShadowDecidesTheWidth() throws IOException {
        Path shadow = folder.resolve("shadow");
        assertThat(Cli.run("shadow % -N 9 --seed 1 --json -o %", file("chip", CHIP), shadow)
                        .number("qubits"))
                .isEqualTo(2);
        String line = "estimate % --shadow %" + QUICK;
        Path spare = file("spare", "qreg q[5]; u3(1, 2, 3) q[1]; cx q[1], q[4]; rx(0.7) q[4];");
        double expected = Cli.run(line, file("logical", LOGICAL), shadow).number("fidelity");
        Path run = folder.resolve("run");
        assertThat(Cli.run(line + " --out %", spare, shadow, run).number("fidelity"))
                .isEqualTo(expected);
        Files.delete(run.resolve("result.json"));
        assertThat(Cli.run("resume % --json", run).number("fidelity")).isEqualTo(expected);
    }

    @Test
    void filesOfOneWidthAreComparedQubitByQubit() throws IOException {
        Cli run = Cli.run(
                "estimate % --prepared %" + QUICK,
                file("a", "qreg q[133]; ry(1) q[5];"),
                file("b", "qreg q[133]; ry(1) q[9];"));
        assertThat(run.number("trueFidelity")).isCloseTo(Math.pow(Math.cos(0.5), 4), within(1e-12));
        assertThat(run.err()).contains("[5, 9]", "use different qubits");
        assertThat(Cli.run("estimate %" + QUICK, file("c", "qreg q[3]; h q[1];"))
                        .number("qubits"))
                .isEqualTo(3);
    }

    @Test
    void otherWidthsAreRefusedWithBothCounts() throws IOException {
        requireRefused(
                Cli.run("estimate circuits/ghz3.qasm --prepared %", file("chip", CHIP)),
                "has 133 qubits (2 in use), but the target circuits/ghz3.qasm has 3 qubits");
        requireRefused(
                Cli.run("estimate % --prepared %", file("a", "qreg q[2]; h q[0];"), file("b", "qreg q[3]; h q[0];")),
                "has 3 qubits (1 in use)",
                "has 2 qubits (1 in use)");
    }

    private static void requireRefused(Cli run, String... parts) {
        assertThat(run.err()).contains(parts);
        assertThat(run.status()).isEqualTo(2);
    }

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }
}
