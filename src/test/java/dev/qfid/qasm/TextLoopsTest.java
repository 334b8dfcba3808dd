package dev.qfid.qasm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.qfid.circuit.Circuit;
import dev.qfid.circuit.Operation;
import dev.qfid.circuit.Repeat;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Each file is also read statement by statement, and must unroll to the same operations. */
class TextLoopsTest {
    private static final Path FILE = Path.of("f.qasm");
    private static final String HEAD = "OPENQASM 2.0; gate fresh a { reset a; h a; } qreg q[4]; creg c[4];\n";
    private static final String STEP = "// begin\nh q[0];\nrz(0.25) q[1];\nh q[0];\ncx q[0],q[1];\nh q[0];\n// end\n";
    private static final List<String> CALLS = List.of(
            "h q[0];", "t q;", "rz(0.5) q[1];", "rz(0.55) q[1];", "cx q[2],q[3];", "cx q[3],q[2];", "fresh q[2];");
    private static final List<String> GAPS = List.of("", " ", "\n", "\r\n", " // x q[0];\n", "/* h q[0]; */");
    private static final List<String> INTRUDERS =
            List.of("x q[3];", "barrier q;", "measure q[1] -> c[1];", "if (c == 2) ", "// ", ";");

    @Test
    void allRoundsThatRepeatKnownCallsAreOneLoop() {
        List<Operation> found = agreeing(HEAD + STEP + "x q[3];\n" + STEP.repeat(5000) + "h q[0];")
                .body()
                .operations();
        assertThat(found).hasSize(8);
        assertThat(((Repeat) found.get(6)).count()).isEqualTo(5000);
    }

    @Test
    void equalLoopsAreEqualSoThatALoopRoundThemCanBeFound() {
        List<Operation> found = agreeing(HEAD + (STEP.repeat(2000) + "x q[3];\n").repeat(3))
                .body()
                .operations();
        assertThat(found.get(found.size() - 2)).isInstanceOf(Repeat.class).isEqualTo(found.get(found.size() - 4));
    }

    @Test
    void anErrorAfterALoopHasItsOwnLine() {
        assertThatThrownBy(() -> QasmReader.withLoops(HEAD + STEP.repeat(5000) + "  h q[9];", FILE, Parameters.none()))
                .hasMessageStartingWith("f.qasm:35002:");
    }

    @Property(tries = 30, seed = "1")
    void aStatementThatBreaksALoopIsKept(@ForAll long seed) {
        RandomGenerator random = new SplittableRandom(seed);
        StringBuilder text = new StringBuilder(HEAD);
        for (int loop = 0; loop < 3; loop++) {
            List<String> round = new ArrayList<>();
            random.ints(random.nextInt(1, 9), 0, CALLS.size())
                    .forEach(call -> round.add(CALLS.get(call) + GAPS.get(random.nextInt(GAPS.size()))));
            int statements = random.nextInt(8000, 12_000);
            int broken = random.nextInt(statements);
            for (int i = 0; i < statements; i++) {
                text.append(i == broken ? INTRUDERS.get(random.nextInt(INTRUDERS.size())) : "");
                text.append(round.get(i % round.size()));
            }
            text.append('\n');
        }
        agreeing(text.toString());
    }

    private static Circuit agreeing(String text) {
        Circuit folded = QasmReader.withLoops(text, FILE, Parameters.none()).circuit();
        assertThat(unrolled(folded))
                .isEqualTo(unrolled(QasmReader.parse(text, FILE).circuit()));
        return folded;
    }

    private static List<String> unrolled(Circuit circuit) {
        List<String> operations = new ArrayList<>();
        circuit.body()
                .unroll(operation -> operations.add(
                        operation.parts().isEmpty()
                                ? operation.toString()
                                : operation.parts().get(0).operations().toString()));
        return operations;
    }
}
