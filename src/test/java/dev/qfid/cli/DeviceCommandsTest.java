package dev.qfid.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DeviceCommandsTest {
    @TempDir
    Path folder;

    private Path file(String text) throws IOException {
        return Files.writeString(folder.resolve("in.qasm"), text);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ibm_kingston --one-phase-qubit",
                "backends/iqm_garnet.json --layout 4,9,20",
                "ionq_forte",
                "rigetti_cepheus"
            })
    void estimatesHoldOnCompiledCircuits(String device) {
        Cli run = Cli.run("estimate circuits/ghz3.qasm --noise z:0.4 -N 300 -M 32 --seed 1 --json --device " + device);
        assertThat(run.number("fidelity")).isCloseTo(0.6, within(3 * run.number("standardError")));
        assertThat(run.number("standardError")).isLessThan(0.1);
    }

    @Tag("full")
    @Test
    void aHundredQubitStateIsCertifiedOnKingston() {
        Cli run = Cli.run("estimate circuits/ghz100.qasm --device ibm_kingston --method exact -N 60 --seed 1 --json");
        assertThat(run.number("fidelity")).isCloseTo(1, within(3 * run.number("standardError")));
        assertThat(run.number("fidelity")).isGreaterThan(0.5);
    }

    @Test
    void aNativeFileOnPhysicalQubitsIsCertifiedGateForGate() throws IOException {
        String gates = "sx $73;\nx $72;\nx $72;\ncz $72, $73;\ncz $72, $73;\n";
        Cli run = Cli.run(
                "compile shadow % -N 2 --device ibm_kingston --format qasm3 -o %",
                file("OPENQASM 3;" + gates), folder.resolve("out"));
        assertThat(run.out()).contains("from qubits [72, 73]", "microseconds", "% probability");
        assertThat(folder.resolve("out/bob-0001.qasm"))
                .content()
                .contains("bit[2] c;\n" + gates + "barrier $72, $73;\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            qreg q[2]; x q[0]; swap q[0], q[1];                                                  | 01
            qreg q[3]; creg c[3]; reset q; x q[2]; measure q[2] -> c[0]; measure q[0] -> c[2];   | 100
            qreg q[133]; creg c[2]; x q[90]; cx q[90], q[7]; barrier q; measure q[7] -> c[1];     | 01
            qubit[6] q; x q[0]; x q[1]; x q[4]; x q[5]; ctrl(3) @ x q[0], q[1], q[2], q[3];      | 110011
            """)
    void compiledCircuitsReadBackWithTheirBitsInPlace(String circuit, String bits) throws IOException {
        for (String flags : List.of(
                "--format qasm2",
                "--device line",
                "--device iqm_garnet --format braket",
                "--device ibm_kingston --format qasm3")) {
            assertThat(Cli.run("compile circuit % --force -o % " + flags, file(circuit), folder.resolve("out"))
                            .status())
                    .isZero();
            assertThat(Cli.run("simulate %", folder.resolve("out/circuit.qasm")).out())
                    .as(flags)
                    .isEqualTo(bits + "  1.000000000\n");
        }
    }

    @Test
    void compilingIsTheSameOnAnyNumberOfThreads() {
        Path shadow = folder.resolve("s");
        Cli.run("shadow circuits/random9.qasm -N 6 --seed 1 -o %", shadow);
        for (String threads : List.of("1", "4")) {
            Cli.run(
                    "compile qae circuits/random9.qasm -M 8 --device iqm_garnet --seed 1 --shadow % -o % --threads "
                            + threads,
                    shadow,
                    folder.resolve(threads));
        }
        assertThat(folder.resolve("1/alice-0005.qasm")).hasSameBinaryContentAs(folder.resolve("4/alice-0005.qasm"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            compile shadow circuits/ghz100.qasm --device iqm_garnet -o %                 | no place for 100 connected qubits on iqm_garnet, which has 20
            compile shadow circuits/ghz3.qasm --device iqm_garnet --layout 0,1,2 -o %    | qubit 0 does not exist on iqm_garnet
            compile shadow circuits/ghz3.qasm --device ibm_kingston --layout 145,146,147 -o % | qubit 146 is out of service
            compile shadow circuits/ghz3.qasm --device line --layout 1,1,2 -o %          | must name 3 different qubits
            compile shadow circuits/ghz3.qasm --layout 0,1,2 -o %                        | needs --device
            compile shadow circuits/ghz3.qasm --device line --format ionq -o %           | such as ionq_forte
            compile shadow circuits/ghz3.qasm --device nowhere.json -o %                 | nowhere.json: no such file
            estimate circuits/ghz3.qasm --device iqm_garnet --one-phase-qubit            | needs reset and feed-forward
            estimate circuits/ghz9.qasm --device iqm_garnet -M 4096                      | try a smaller -M
            estimate circuits/ghz5.qasm --device ionq_forte -M 4096 -N 1                 | ionq_forte takes 150,000 at most
            """)
    void whatADeviceCannotDoIsRefused(String line, String message) {
        Cli run = Cli.run(line, folder.resolve("out"));
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(message);
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void devicesListsWhatWorks() {
        assertThat(Cli.run("devices").out()).containsPattern("ibm_kingston +151 of 156 +rz/sx/x/cz");
        assertThat(Cli.run("devices backends/line.json --json")
                        .json()
                        .get("devices")
                        .items())
                .hasSize(1);
    }
}
