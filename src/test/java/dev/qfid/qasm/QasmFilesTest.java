package dev.qfid.qasm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.qfid.circuit.Gate;
import dev.qfid.circuit.Measure;
import dev.qfid.qasm.write.QasmWriter;
import dev.qfid.qasm.write.Syntax;
import dev.qfid.support.InvalidInputException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** How files are saved, and where their includes may lie. */
@Isolated("changes the default locale")
class QasmFilesTest {
    private static final String CIRCUIT = """
            OPENQASM 3.0; // Größe, état
            include "my gates.inc";
            qubit[2] q; bit c;
            #pragma braket verbatim
            rx(1.25e-1) q[1]; // one
            i q[0];
            c = measure q[1];
            """;

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"UTF-8, true", "UTF-16LE, true", "UTF-16BE, true", "UTF-16LE, false", "windows-1252, false"})
    void everyWayOfSavingReadsTheSame(String encoding, boolean marked) throws IOException {
        for (String ending : List.of("\r\n", "\r", "\n\n")) {
            Path file = folder.resolve("my circuit.qasm");
            String mark = marked ? "\uFEFF" : "";
            Files.writeString(file, mark + CIRCUIT.replace("\n", ending), Charset.forName(encoding));
            Files.writeString(folder.resolve("my gates.inc"), mark + "// é" + ending, Charset.forName(encoding));
            requireTheCircuit(QasmReader.read(file), ending.equals("\n\n") ? 9 : 5);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"de-DE", "tr-TR"})
    void theLocaleChangesNeitherReadingNorWriting(String tag) {
        Locale before = Locale.getDefault();
        Locale.setDefault(Locale.forLanguageTag(tag));
        try {
            Program program = QasmReaderTest.parse(CIRCUIT.replace("my gates", "stdgates"));
            requireTheCircuit(program, 5);
            assertThat(QasmWriter.write(program.circuit(), new Syntax.Qasm3(), false)
                            .toString())
                    .contains("rx(0.125) q[1];\nid q[0];");
        } finally {
            Locale.setDefault(before);
        }
    }

    @Test
    void aPathMayHaveAccents() throws IOException {
        assumeTrue("UTF-8".equals(System.getProperty("sun.jnu.encoding")));
        Path inside = Files.createDirectory(folder.resolve("états quantiques"));
        Files.writeString(inside.resolve("Größe.inc"), "");
        Path file = Files.writeString(inside.resolve("à é.qasm"), CIRCUIT.replace("my gates", "Größe"));
        requireTheCircuit(QasmReader.read(file), 5);
    }

    @Test
    void anIncludeCannotLeaveTheFolder() throws IOException {
        Path secret = Files.writeString(folder.resolve("secret.inc"), "");
        Path inside = Files.createDirectories(folder.resolve("circuits/sub")).getParent();
        Files.createSymbolicLink(inside.resolve("link.inc"), secret);
        Files.createSymbolicLink(inside.resolve("up"), folder);
        Files.writeString(inside.resolve("sub/nested.inc"), "include \"../../secret.inc\";");
        for (String name : List.of(
                "../secret.inc",
                "../absent.inc",
                secret.toString(),
                "link.inc",
                "up/secret.inc",
                "sub/nested.inc",
                "sub",
                "/dev/null")) {
            Path file = Files.writeString(inside.resolve("f.qasm"), "qreg q[1]; include \"" + name + "\";");
            assertThatThrownBy(() -> QasmReader.read(file))
                    .isInstanceOf(InvalidInputException.class)
                    .hasMessageContaining("cannot include");
            assertThatThrownBy(() -> Includes.inlined(file)).hasMessageContaining("cannot include");
        }
    }

    @Test
    void theInlinedTextNeedsNoOtherFile() throws IOException {
        Files.createDirectory(folder.resolve("sub"));
        Files.writeString(folder.resolve("sub/a.inc"), "OPENQASM 2.0; include \"../b.inc\"; s q; // last");
        Files.writeString(folder.resolve("b.inc"), "t q;");
        Path file = Files.writeString(
                folder.resolve("f.qasm"), "qreg q[1]; // include \"no\";\ninclude /* */ \"sub/a.inc\" ; h q;");
        assertThat(QasmReaderTest.parse(Includes.inlined(file)).circuit().body().operations())
                .containsExactly(Gate.T.on(0), Gate.S.on(0), Gate.H.on(0));
        Files.writeString(folder.resolve("b.inc"), "OPENQASM 3;");
        assertThatThrownBy(() -> QasmReader.read(file)).hasMessageContaining("b.inc:1:1: this is not the version");
    }

    private static void requireTheCircuit(Program program, int firstLine) {
        assertThat(program.circuit().body().operations())
                .containsExactly(Gate.RX.by(0.125, 1), Gate.ID.on(0), new Measure(1, 0));
        assertThat(program.positions().get(0).line()).isEqualTo(firstLine);
    }
}
