package dev.qfid.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.qfid.Faulty;
import dev.qfid.backend.Backend;
import dev.qfid.circuit.Circuit;
import dev.qfid.circuit.Gate;
import dev.qfid.circuit.GateOp;
import dev.qfid.circuit.Measure;
import dev.qfid.circuit.Operation;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MainTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"statevector", "strange", "model"})
    void oneSeedGivesOneResultOnAnyNumberOfThreads(String backend) {
        String line =
                "estimate circuits/random4.qasm --noise twirl:0.4 -N 60 -M 8 --shots 2 --json --backend " + backend;
        Cli single = Cli.run(line + " --seed 5 --threads 1");
        assertThat(Cli.run(line + " --seed 5 --threads 5").out()).isEqualTo(single.out());
        assertThat(Cli.run(line + " --seed 6").number("fidelity")).isNotEqualTo(single.number("fidelity"));
    }

    @Test
    void estimateReportsTheContractsFields() {
        Cli run = Cli.run("estimate circuits/ghz3.qasm --noise z:0.3 --seed 1 --json");
        assertThat(run.number("trueFidelity")).isEqualTo(0.7);
        assertThat(run.number("fidelity")).isCloseTo(0.7, within(3 * run.number("standardError")));
        assertThat(run.out())
                .contains(
                        "\"qubits\":3,\"snapshots\":1000,",
                        "\"method\":\"qae\"",
                        "\"seed\":1,",
                        "\"cost\":{\"copies\":1000,\"targetUses\":640000,\"deepestTargetUses\":64}");
        assertThat(run.json().get("interval").items()).hasSize(2);
        assertThat(run.err()).contains("100%");
    }

    @Test
    void bobAndAliceApartEqualBobAndAliceTogether() {
        Path shadow = folder.resolve("new folder/shadow.jsonl");
        assertThat(Cli.run("shadow circuits/w4.qasm --noise z:0.2 -N 40 --shots 3 --seed 9 --json -o %", shadow)
                        .number("copies"))
                .isEqualTo(120);
        Cli apart = Cli.run("estimate circuits/qft4.qasm -M 16 --seed 9 --json --shadow %", shadow);
        assertThat(apart.number("fidelity"))
                .isEqualTo(Cli.run(
                                "estimate circuits/qft4.qasm --prepared circuits/w4.qasm --noise z:0.2 -N 40 --shots 3 -M 16 --seed 9 --json")
                        .number("fidelity"));
        assertThat(apart.json().get("trueFidelity").isPresent()).isFalse();
        assertThat(Cli.run("shadow circuits/w4.qasm -o %", shadow).err()).contains("already exists");
        assertThat(Cli.run("estimate circuits/ghz3.qasm --shadow %", shadow).err())
                .contains("has 4 qubits, but the target");
    }

    @Tag("full")
    @ParameterizedTest
    @ValueSource(strings = {"--backend model", "--method exact"})
    void aHundredQubitGhzStateNeedsNothingOfSizeTwoToTheN(String how) {
        Cli run = Cli.run("estimate circuits/ghz100.qasm --noise depolarizing:0.5 -N 200 --seed 2 --json " + how);
        assertThat(run.number("standardError")).isLessThan(0.15);
        assertThat(run.number("fidelity")).isCloseTo(0.5, within(3 * run.number("standardError")));
    }

    @Test
    void aCoarseMWidensTheIntervalAndWarns() {
        Cli run = Cli.run("estimate circuits/ghz9.qasm --backend model --no-dither -M 128 -N 4000 --seed 3 --json");
        assertThat(run.number("fidelity")).isGreaterThan(1.25);
        assertThat((Double) run.json().get("interval").items().get(0).value()).isLessThan(1.02);
        assertThat(run.err()).contains("QAE's resolution");
        assertThat(Cli.run("estimate circuits/ghz9.qasm --backend model --no-dither -M 500 -N 4000 --seed 3 --json")
                        .number("fidelity"))
                .isCloseTo(1, within(0.07));
    }

    @Test
    void simulateWritesQubitZeroLeftmost() throws IOException {
        Path file = Files.writeString(folder.resolve("x.qasm"), "qreg q[3]; x q[0];");
        assertThat(Cli.run("simulate --json %", file).out()).isEqualTo("{\"probabilities\":{\"100\":1.0}}\n");
        Files.writeString(file, "qreg q[3]; creg c[4]; x q[2]; measure q[2] -> c[0]; measure q[0] -> c[2];");
        assertThat(Cli.run("simulate --backend model %", file).out()).isEqualTo("1000  1.000000000\n");
    }

    @Test
    void compiledCircuitsRepeatWithTheirSeedAndNeverOverwrite() throws IOException {
        for (String run : List.of("5 a", "5 b", "6 c")) {
            assertThat(Cli.run(
                                    "compile shadow circuits/w4.qasm -N 200 --json -o % --seed " + run.charAt(0),
                                    folder.resolve(run))
                            .number("circuits"))
                    .isEqualTo(200);
        }
        assertThat(folder.resolve("5 a/bob-0199.qasm")).hasSameBinaryContentAs(folder.resolve("5 b/bob-0199.qasm"));
        assertThat(Files.mismatch(folder.resolve("5 a/bob-0199.qasm"), folder.resolve("6 c/bob-0199.qasm")))
                .isPositive();
        assertThat(Cli.run("compile shadow circuits/w4.qasm -o %", folder.resolve("5 a"))
                        .err())
                .contains("is not empty");
        Files.writeString(folder.resolve("5 a/notes.txt"), "mine");
        Cli.run("compile shadow circuits/w4.qasm -N 1 --force -o %", folder.resolve("5 a"));
        assertThat(folder.resolve("5 a").toFile().list())
                .containsExactlyInAnyOrder("bob-0000.qasm", "manifest.json", "notes.txt");
    }

    @Test
    void aRequestThatWouldFillTheDiskIsRefusedWhileLoopsStaySmall() {
        Path shadow = folder.resolve("s");
        Cli.run("shadow circuits/ghz9.qasm -N 3 -o %", shadow);
        String line = "compile qae circuits/ghz9.qasm -M 1099511627776 --json --shadow % -o %";
        assertThat(Cli.run(line, shadow, folder.resolve("flat")).err()).contains("3 circuits would take about", "PiB");
        assertThat(folder.toFile().list()).containsExactly("s");
        assertThat(Cli.run(line + " --format qasm3", shadow, folder.resolve("loops"))
                        .number("bytes"))
                .isLessThan(1e6);
    }

    @ParameterizedTest
    @ValueSource(strings = {"nothing", "sign", "bit order"})
    void crosscheckFailsIfTheCircuitIsBroken(String broken) {
        Backend sound = Backend.named("statevector", 1);
        // Random gates of the target are u3 and cx, so the only Z is the Grover step's sign.
        Function<Operation, List<? extends Operation>> fault = operation -> {
            if (broken.equals("bit order") && operation instanceof Measure measure) {
                return List.of(new Measure(measure.qubit(), 3 - measure.bit()));
            }
            return broken.equals("sign") && operation instanceof GateOp gate && gate.gate() == Gate.Z
                    ? List.of()
                    : List.of(operation);
        };
        Backend faulty = (Backend) Proxy.newProxyInstance(
                Backend.class.getClassLoader(),
                new Class<?>[] {Backend.class},
                (proxy, method, args) -> method.getName().equals("distribution")
                        ? sound.distribution(((Circuit) args[0])
                                .with(((Circuit) args[0]).body().rewrite(fault)))
                        : method.invoke(sound, args));
        Cli run = Cli.run(job -> Faulty.withAlice(job, faulty), "crosscheck circuits/random4.qasm -N 3 -M 16 --seed 1");
        assertThat(run.status()).isEqualTo(broken.equals("nothing") ? 0 : 1);
        assertThat(run.out()).contains("gate level", "closed form", broken.equals("nothing") ? "Passed" : "FAILED");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            estimate circuits/ghz3.qasm -M 500                        | use 256 or 512
            estimate circuits/ghz3.qasm -N 0                          | N must be at least 1
            estimate circuits/ghz3.qasm -N 5 -P 6                     | P cannot exceed
            estimate circuits/ghz3.qasm --noise z:1.5                 | a probability from 0 to 1
            estimate circuits/ghz3.qasm --noise x:0.1                 | expected z:P
            estimate circuits/ghz3.qasm --backend aer                 | expected the backend
            estimate circuits/ghz3.qasm --shadow s --noise z:0.1      | cannot go with it
            estimate circuits/ghz3.qasm --prepared circuits/ghz5.qasm | has 5 qubits
            estimate circuits/ghz9.qasm -M 1073741824                 | would fit, at a coarser resolution; --backend model or --method exact would work
            estimate circuits/ghz100.qasm                             | --backend model
            estimate missing.qasm                                     | missing.qasm: no such file
            estimate circuits/ghz3.qasm --shoots 2                    | Unknown option
            crosscheck circuits/ghz3.qasm --backend model             | closed form itself
            compile                                                   | expected a command
            """)
    void badInputExitsWithTwoAndNoTrace(String line, String message) {
        Cli run = Cli.run(line);
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.out()).isEmpty();
        assertThat(run.err()).contains(message).doesNotContain("\tat ");
    }
}
