package dev.qfid.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DrawTest {
    private static final String SHADOW = """
            {"format":"qfid-shadow","version":1,"qubits":3}
            {"basis":["+XXI","-ZZI","+IIY"],"outcomes":["010"]}
            """;

    @TempDir
    Path folder;

    private Path compiled(String flags) throws IOException {
        Path shadow = Files.writeString(folder.resolve("shadow.jsonl"), SHADOW);
        Path out = folder.resolve("out");
        Cli run = Cli.run("compile " + flags + " circuits/ghz3.qasm --shadow % --seed 1 -o %", shadow, out);
        assertThat(run.status()).as(run.err()).isZero();
        try (Stream<Path> files = Files.list(out)) {
            return files.filter(file -> file.toString().endsWith(".qasm"))
                    .max(Path::compareTo)
                    .orElseThrow();
        }
    }

    private static List<String> powers(String drawing) {
        return Pattern.compile("Q\\^\\d+(?=[├│])")
                .matcher(drawing)
                .results()
                .map(MatchResult::group)
                .sorted()
                .toList();
    }

    @ParameterizedTest
    @CsvSource({
        "qae -M 32, Q^3 Q^7, QFT†",
        "qae -M 32 --format qasm3 --one-phase-qubit, Q^3 Q^7, if c[0]=1",
        "qae -M 16 --powers textbook, Q^2 Q^4 Q^8, Q ●",
        "qae -M 16 --powers textbook --format qasm3 --device line, Q^2 Q^4 Q^8, $0",
        "qae -M 16 --format braket --device iqm_garnet, Q^3, QFT†",
        "'grover --depths 11', Q^5, B†"
    })
    void alicesCircuitsFoldInEveryForm(String flags, String powers, String sign) throws IOException {
        String drawing = Cli.run("draw % --unicode", compiled(flags)).out();
        assertThat(powers(drawing)).containsExactly(powers.split(" ", -1));
        assertThat(drawing).contains("prepares the target", sign).doesNotContain("Q#");
    }

    @Test
    void eachPowerIsControlledByThePhaseQubitOfItsWeight() throws IOException {
        List<String> lines = Cli.run("draw % --unicode --width 200", compiled("qae -M 16 --powers textbook"))
                .out()
                .lines()
                .toList();
        for (int weight = 1; weight <= 3; weight++) {
            String label = "Q^" + (1 << weight);
            String wire = "q[" + (4 + weight) + "]";
            int centre =
                    lines.stream().mapToInt(line -> line.indexOf(label)).max().orElseThrow() + 1;
            assertThat(lines)
                    .filteredOn(line -> line.startsWith(wire))
                    .singleElement()
                    .matches(line -> line.charAt(centre) == '●');
        }
    }

    @Test
    void jsonHoldsTheDrawing() {
        Cli run = Cli.run("draw circuits/ghz3.qasm --json --ascii");
        assertThat(run.number("idleQubits")).isZero();
        assertThat(run.out()).contains("\"q[0] -H-@", "\"complete\":true").matches("\\p{ASCII}*");
    }

    @Test
    void badInputIsRefusedWithItsPlace() throws IOException {
        Cli run = Cli.run("draw %", Files.writeString(folder.resolve("bad.qasm"), "OPENQASM 3;\nqubit q;\nnope q;\n"));
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("bad.qasm:3:1", "'nope'");
        assertThat(Cli.run("draw circuits/ghz3.qasm --width 3").status()).isEqualTo(2);
        assertThat(Cli.run("draw circuits/ghz3.qasm --unfold -1").status()).isEqualTo(2);
    }
}
