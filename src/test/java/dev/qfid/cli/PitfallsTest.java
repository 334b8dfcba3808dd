package dev.qfid.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.qfid.circuit.Matrix;
import dev.qfid.qasm.QasmReader;
import dev.qfid.testing.Dense;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Inputs on which similar tools have gone wrong. */
class PitfallsTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            OPENQASM 2.0; include "qelib1.inc"; qreg q[1]; u(pi/3,0,0) q[0];  | qreg q[1];                                  | 0.75     | ''
            OPENQASM 3.0; qubit[2] q; h q[0]; si q[0]; cnot q[0], q[1];       | qreg q[2]; h q[0]; sdg q[0]; cx q[0], q[1]; | 1        | ''
            OPENQASM 2.0; qreg q[1]; ry(1/2) q[0];                            | qreg q[1];                                  | 0.938791 | ''
            OPENQASM 3.0; qubit[2] q; h q[0]; ctrl @ U(pi,0,pi) q[0], q[1];   | qreg q[2]; h q[0]; cx q[0], q[1];           | 1        | follows Qiskit
            OPENQASM 3.0; qubit[2] q; h q[0]; ctrl @ u3(1,2,3) q[0], q[1];    | qreg q[2]; h q[0]; cu3(1,2,3) q[0], q[1];   | 1        | follows Qiskit
            OPENQASM 3.0; h $40; cx $40, $7;                                  | qreg q[2]; h q[0]; cx q[0], q[1];           | 1        | [7, 40]
            qreg q[1]; reset q[0]; h q[0];                                    | qreg q[1]; ry(pi/2) q[0];                   | 1        | still zero
            qreg q[3]; creg c[3]; x q[2]; measure q[2] -> c[0]; measure q[0] -> c[2]; | qreg q[3]; x q[2];                  | 1        | permute the bits
            """)
    void theStateIsTheOneThatWasMeant(String circuit, String reference, double fidelity, String note)
            throws IOException {
        Cli run = compared(file("reference", reference), file("circuit", circuit));
        assertThat(run.number("trueFidelity")).isCloseTo(fidelity, within(1e-6));
        assertThat(run.err()).contains(note);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            OPENQASM 3.0; qubit[1] q; ry(1/2) q[0];      | 1:31: this divides whole numbers
            qreg q[2]; h q[0]; cx q[0],q[1]; reset q[0]; | 1:34: this resets a qubit that gates have acted on
            """)
    void whatHasNoOneStateIsRefusedAtItsPlace(String circuit, String message) throws IOException {
        Cli run = Cli.run("estimate %", file("circuit", circuit));
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(message);
    }

    @Test
    void aCompiledGateWithManyControlsIsRightOnEveryInput() throws IOException {
        Path compiled = compiled("qubit[6] q; ctrl(3) @ x q[0], q[1], q[2], q[3];");
        Matrix found = Dense.unitary(QasmReader.read(compiled).circuit().body(), 6);
        double[] entries = new double[2 * 64 * 64];
        for (int input = 0; input < 64; input++) {
            entries[2 * (64 * ((input & 7) == 7 ? input ^ 8 : input) + input)] = 1;
        }
        assertThat(found.distanceUpToPhase(Matrix.of(entries))).isLessThan(1e-9);
    }

    @Test
    void aCompiledSwapStillMovesTheState() throws IOException {
        Path compiled = compiled("qreg q[2]; u3(1, 2, 3) q[0]; h q[1]; swap q[0], q[1];");
        assertThat(compared(file("reference", "qreg q[2]; u3(1, 2, 3) q[1]; h q[0];"), compiled)
                        .number("trueFidelity"))
                .isCloseTo(1, within(1e-9));
    }

    private Path compiled(String circuit) throws IOException {
        Cli run = Cli.run("compile circuit % --seed 1 -o %", file("circuit", circuit), folder.resolve("out"));
        assertThat(run.status()).as(run.err()).isZero();
        return folder.resolve("out/circuit.qasm");
    }

    private static Cli compared(Path target, Path prepared) {
        return Cli.run("estimate % --prepared % --method exact -N 2 --seed 1 --json", target, prepared);
    }

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }
}
