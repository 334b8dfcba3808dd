package dev.qfid.qasm;

import static dev.qfid.qasm.QasmReaderTest.parse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.qfid.Qfid;
import dev.qfid.circuit.Circuit;
import dev.qfid.circuit.Conditional;
import dev.qfid.circuit.Gate;
import dev.qfid.circuit.GateOp;
import dev.qfid.circuit.Measure;
import dev.qfid.circuit.Reset;
import dev.qfid.circuit.Sequence;
import dev.qfid.device.ProfileFile;
import dev.qfid.qasm.write.DeviceSyntax;
import dev.qfid.qasm.write.QasmWriter;
import dev.qfid.qasm.write.Syntax;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntBinaryOperator;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FeedForwardTest {
    private static final String START = "OPENQASM 3; qubit[5] q; qubit t; bit[3] c; bit[2] d;"
            + " barrier q, t; c = measure q[0:2]; d = measure q[3:];\n";
    private static final int TARGET = 5;
    private static final Syntax IBM =
            new DeviceSyntax.Standard(new Syntax.Qasm3(), ProfileFile.shipped("ibm_kingston"));

    private record Term(String text, IntBinaryOperator value) {}

    /** The qubits at the end of a circuit that keeps basis states, with qubit i at weight 2^i. */
    private static int run(Circuit circuit, int start) {
        int[] qubits = {start};
        run(circuit.body(), qubits, new BigInteger[] {BigInteger.ZERO});
        return qubits[0];
    }

    private static void run(Sequence body, int[] qubits, BigInteger[] bits) {
        body.unroll(operation -> {
            if (operation instanceof Conditional conditional && conditional.holds(bits[0])) {
                run(conditional.body(), qubits, bits);
            } else if (operation instanceof Measure measure) {
                boolean one = ((qubits[0] >> measure.qubit()) & 1) == 1;
                bits[0] = one ? bits[0].setBit(measure.bit()) : bits[0].clearBit(measure.bit());
            } else if (operation instanceof Reset reset) {
                qubits[0] &= ~(1 << reset.qubit());
            } else if (operation instanceof GateOp gate) {
                assertThat(gate.gate()).isIn(Gate.X, Gate.CX);
                int flip = gate.width() == 1 ? 1 : (qubits[0] >> gate.qubit(0)) & 1;
                qubits[0] ^= flip << gate.qubit(gate.width() - 1);
            }
        });
    }

    /** As read, as read for a drawing, and as read back from both ways of writing. */
    private static void assertFlipsWhen(String statements, IntBinaryOperator wanted) {
        Circuit read = parse(START + statements).circuit();
        Circuit drawn =
                QasmReader.asWritten(START + statements, Path.of("f.qasm")).circuit();
        List<Circuit> all = new ArrayList<>(List.of(read, drawn));
        for (Syntax syntax : List.of(new Syntax.Qasm3(), IBM)) {
            all.add(parse(QasmWriter.write(drawn, syntax, true).toString()).circuit());
        }
        for (int start = 0; start < 32; start++) {
            for (Circuit circuit : all) {
                assertThat(run(circuit, start) >> TARGET)
                        .as("%s from %d", statements, start)
                        .isEqualTo(wanted.applyAsInt(start & 7, start >> 3));
            }
        }
    }

    @Test
    void randomConditionsMeanWhatJavaComputes() {
        RandomGenerator random = new SplittableRandom(7);
        for (int round = 0; round < 100; round++) {
            Term term = truth(random, 3);
            assertFlipsWhen("if (" + term.text + ") x t;", term.value);
            assertFlipsWhen("x t; if (" + term.text + ") {} else { reset t; }", term.value);
        }
    }

    private static Term truth(RandomGenerator random, int depth) {
        int index = random.nextInt(3);
        if (depth == 0) {
            return random.nextBoolean()
                    ? new Term("c[" + index + "]", (c, d) -> (c >> index) & 1)
                    : new Term("d[" + index % 2 + "]", (c, d) -> (d >> (index % 2)) & 1);
        }
        Term a = truth(random, random.nextInt(depth));
        Term b = truth(random, depth - 1);
        return switch (random.nextInt(9)) {
            case 0 -> new Term((index == 0 ? "~" : "!") + b.text, (c, d) -> 1 - b.value.applyAsInt(c, d));
            case 1, 2 -> joined(a, "^", b, (x, y) -> x ^ y);
            case 3 -> joined(a, index == 0 ? "&" : "&&", b, (x, y) -> x & y);
            case 4 -> joined(a, index == 0 ? "|" : "||", b, (x, y) -> x | y);
            case 5 -> joined(a, "==", b, (x, y) -> x == y ? 1 : 0);
            case 6 -> joined(word(random), "<", word(random), (x, y) -> x < y ? 1 : 0);
            case 7 -> joined(word(random), ">=", word(random), (x, y) -> x >= y ? 1 : 0);
            default -> joined(word(random), "!=", new Term("" + index, (c, d) -> index), (x, y) -> x != y ? 1 : 0);
        };
    }

    private static Term word(RandomGenerator random) {
        int number = random.nextInt(8);
        List<Term> words = List.of(
                new Term("c", (c, d) -> c),
                new Term("int(d)", (c, d) -> d),
                new Term("int[3](c)", (c, d) -> c > 3 ? c - 8 : c),
                new Term("~c", (c, d) -> 7 - c),
                new Term("(c << 1)", (c, d) -> (c << 1) & 7),
                new Term("(c >> 1)", (c, d) -> c >> 1),
                new Term("c[{2, 0}]", (c, d) -> (c >> 2) + 2 * (c & 1)),
                new Term("(c ^ uint[3](d))", (c, d) -> c ^ d),
                new Term("(c & " + number + ")", (c, d) -> c & number),
                new Term("0x" + number, (c, d) -> number));
        return words.get(random.nextInt(words.size()));
    }

    private static Term joined(Term a, String operator, Term b, IntBinaryOperator meaning) {
        return new Term(
                "(" + a.text + " " + operator + " " + b.text + ")",
                (c, d) -> meaning.applyAsInt(a.value.applyAsInt(c, d), b.value.applyAsInt(c, d)));
    }

    /** The second column lists the values of c for which the target flips. */
    @ParameterizedTest
    @CsvSource(delimiter = '#', textBlock = """
            if (c[0] | c[1] ^ c[2] & c[0]) x t;                                    # 123567
            if (c[0] || c[1] && !c[2]) x t;                                        # 12357
            if (c << 1 == 2) x t;                                                  # 15
            if ((c ^ 3)[1] == true) x t;                                           # 0145
            if (c == "110" || c == 0b001) x t;                                     # 16
            if (bool(c) && c <= 2 || c > 6) x t;                                   # 127
            if (int[3](c) == 5 || int[3](c) == -1) x t;                            # 57
            if (c[0]) { if (c[1]) x t; } else if (c[2]) x t;                       # 3467
            switch (c) { case 1, 4 { x t; } case 2 {} default { if (c[2]) x t; } } # 14567
            bool v; v = c[0]; for i in [1:2] v ^= c[i]; if (v) x t;                # 1247
            uint[3] w = 5; w = ~w; if (c == w) x t;                                # 2
            bit f = c[0] & c[2]; if (f) x t;                                       # 57
            int n = 0; for i in [1:3] n += 2; if (c == n) x t;                     # 6
            bool v = d[0] && false; if (v) x t; else if (1 < 2.5) cx q[1], t;      # 2367
            if (c[0]) { reset q[0]; c[0] = measure q[0]; } else x t;               # 0246
            if (c[0]) x t; else { x q[0]; c[0] = measure q[0]; }                   # 1357
            if (c[0] ^ c[1]) { reset q[0]; c[0] = measure q[0]; if (!c[2]) x t; }  # 12
            def m(qubit a) -> bit { return measure a; } d[0] = m(q[2]); if (d[0]) x t; # 4567
            def p(qubit[2] a) -> bit { bit[2] b = measure a; return b[0] ^ b[1]; } if (p(q[1:2])) x t; # 2345
            def f(bit[3] b, int n, qubit a) { if (n > 1) { if (b == n) x a; return; } x a; } f(c, 3, t); # 3
            def m(qubit a, bit go) -> bit { bit b; if (go) b = measure a; return b; } bit e = m(q[0], c[1]); if (e) x t; # 37
            for i in [0:1] { bit b = measure q[i]; if (b) x t; }                   # 1256
            """)
    void statementsFlipTheTargetForTheseValues(String statements, String values) {
        assertFlipsWhen(statements, (c, d) -> values.contains("" + c) ? 1 : 0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', quoteCharacter = '`', textBlock = """
            if (c[0]) c[0] = measure t; else c[0] = measure q[1];  # an if and an else that both measure
            bool v = c[0]; c[0] = measure t; if (v) x t;           # a value that was assigned from a bit which has since
            bool v = true; if (c[0]) v = false;                    # classical assignments under a condition
            c[0] = c[1];                                           # classical assignments to a bit that holds a measurement
            if (c + 1 == 2) x t;                                   # measured bits in arithmetic
            rx(c[0] * pi) t;                                       # measured bits in arithmetic, angles
            def f(bit b) { if (b) return; } f(c[0]);               # 'return' under a condition
            def m(qubit a) -> bit { return measure a; } if (c[0] && m(t)) x t; # acting on qubits from inside
            """)
    void whatNoConditionCanSayIsRefusedByName(String statements, String feature) {
        assertThatThrownBy(() -> parse(START + statements))
                .hasMessageStartingWith("f.qasm:2:")
                .hasMessageContaining("qfid does not support " + feature);
    }

    @Tag("full")
    @Test
    void whatExplodesMeetsALimit() {
        assertThatThrownBy(() -> parse(START + "bool v = c[0]; for i in [1:99] v = (v | c[1]) ^ (v & d[0]);"))
                .hasMessageContaining("passes the limit");
        assertThatThrownBy(() -> parse(START + "def f(qubit a) { f(a); } f(t);"))
                .hasMessageContaining("limit of 16 levels of nested calls");
    }

    @Test
    void aSubroutineMeasuresStraightIntoTheBitsThatItReturnsTo() {
        Program program = parse("""
                OPENQASM 3; qubit[3] q;
                def look(qubit[2] a) -> bit[2] { bit[2] b; measure a[0]; b[1] = measure a[0]; b[0] = measure a[1]; return b; }
                bit[2] c = look(q[1:]);
                bit last = measure q[0];""");
        assertThat(program.bitNames()).containsExactly("c[0]", "c[1]", "last", "");
        assertThat(program.circuit().body().operations())
                .containsExactly(new Measure(1, 3), new Measure(1, 1), new Measure(2, 0), new Measure(0, 2));
    }

    @Test
    void anAssignedBitIsNotReportedAsZero() {
        Program program = parse(START + "bit f = !c[0]; bit[2] z = \"00\";");
        assertThat(program.bitNames()).doesNotContain("f").contains("z[1]");
        assertThat(program.notes()).anyMatch(note -> note.contains("is in no result"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', textBlock = """
            h q[0]; measure q[0]; h q[0]; bit[2] c; c[1] = measure q[0]; # 00 # 01
            x q[1]; h q[0]; measure q[0]; h q[0];                        # 01 # 11
            x q[1]; h q[0]; measure q;                                   # 01 # 11
            """)
    void aBareMeasurementCollapsesButIsNotPrinted(String statements, String one, String other, @TempDir Path folder)
            throws IOException {
        Path file = Files.writeString(folder.resolve("f.qasm"), "qubit[2] q; " + statements);
        assertThat(Qfid.of(file).simulate())
                .containsOnlyKeys(one, other)
                .allSatisfy((bits, chance) -> assertThat(chance).isBetween(0.4999, 0.5001));
    }
}
