package dev.qfid.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.qfid.testing.ChildJava;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CircuitLimitsTest {
    private static final String STEPS = "steps to expand";
    // What follows a register of two qubits, and the limit that it passes.
    private static final List<Map.Entry<String, String>> CASES = List.of(
            Map.entry("rx(" + "(".repeat(50_000) + "1) q;", "100 levels of nesting in an expression"),
            Map.entry("rx(" + "-".repeat(50_000) + "1) q;", "100 levels of nesting in an expression"),
            Map.entry("box {".repeat(50_000), "100 levels of nested blocks"),
            Map.entry(definitions(200, "g# a;"), "100 levels of nested gate definitions"),
            Map.entry(definitions(20, "pow(1) @ ".repeat(16) + "g# a;"), "100 levels of nested gate definitions"),
            Map.entry(definitions(90, "g# a; g# a;"), "more than 2^63 gates"),
            Map.entry(definitions(40, "g# a; g# a;"), "100,000,000 gates in a state preparation"),
            Map.entry("ctrl @ ".repeat(50_000) + "x q;", "300 modifiers"),
            Map.entry("inv @ ".repeat(17) + "x q;", "16 powers and inverses"),
            Map.entry("ctrl(257) @ x q;", "256 controls"),
            Map.entry("qubit[2000000000] r;", "10,000 qubits"),
            Map.entry("bit[100001] c;", "100,000 bits"),
            Map.entry("qubit[9000] r; let s = r" + " ++ r".repeat(50) + ";", "100,000 members"),
            Map.entry("rx(" + "1".repeat(5000) + ") q;", "4,096 characters"),
            Map.entry("include \"0.inc\";", "16 levels of nested includes"),
            Map.entry("include \"20.inc\";".repeat(1001), "1,000 includes"),
            Map.entry("include \"huge.inc\";", "characters in a file and its includes"),
            Map.entry("gate g(t) a { rx(t) a; } for i in [0:1000000000000] { g(i) q; }", STEPS),
            Map.entry("for i in [0:1000000] { rx(i" + "+1".repeat(50_000) + ") q; }", STEPS),
            Map.entry("pow(0.5) @ pow(1000000000000) @ t q;", STEPS));

    @TempDir
    Path folder;

    /** Runs in the child, and prints the status and the message for each file. */
    public static void main(String[] files) {
        for (String file : files) {
            Console console = new Console(InputStream.nullInputStream(), System.out, System.out, 0);
            System.out.println("status " + Main.run(new String[] {"estimate", file}, console, job -> job));
        }
    }

    @Tag("full")
    @Test
    void pastEachLimitASmallHeapGivesAClearRefusal() throws IOException, InterruptedException {
        for (int i = 0; i <= 20; i++) {
            Files.writeString(folder.resolve(i + ".inc"), i == 20 ? "" : "include \"" + (i + 1) + ".inc\";");
        }
        List<String> files = new ArrayList<>();
        List<String> expected = new ArrayList<>();
        for (Map.Entry<String, String> each : CASES) {
            files.add(Files.writeString(
                            folder.resolve(files.size() + ".qasm"), "OPENQASM 3; qubit[2] q;\n" + each.getKey())
                    .toString());
            expected.add(each.getValue());
        }
        String aliases =
                IntStream.range(0, 1000).mapToObj(i -> "let a" + i + " = c;").collect(Collectors.joining());
        files.addAll(List.of(sparse("huge.inc", "", 257), sparse("within.qasm", "bit[100000] c;" + aliases, 12)));
        expected.addAll(List.of("larger than the limit of 256.0 MiB", "does not fit in Java's"));

        String[] outputs = inSmallHeap(files).split("(?<=status \\d)\\R", 0);
        assertThat(outputs).hasSameSizeAs(files);
        for (int i = 0; i < outputs.length; i++) {
            assertThat(outputs[i]).contains(expected.get(i)).endsWith("status 2");
            assertThat(outputs[i]).containsPattern(i < CASES.size() ? "\\.(qasm|inc):\\d+:\\d+: " : "\\.(qasm|inc): ");
        }
    }

    private static String definitions(int count, String body) {
        IntFunction<String> gate = i -> "gate g" + (i + 1) + " a { " + body.replace("#", Integer.toString(i)) + " }\n";
        return "gate g0 a { t a; }\n" + IntStream.range(0, count).mapToObj(gate).collect(Collectors.joining()) + "g"
                + count + " q[0];";
    }

    /** Ends in one long comment, which takes no room on the disk. */
    private String sparse(String name, String start, long mebibytes) throws IOException {
        Path path = Files.writeString(folder.resolve(name), start + "// ");
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
            file.setLength(mebibytes << 20);
        }
        return path.toString();
    }

    private String inSmallHeap(List<String> files) throws IOException, InterruptedException {
        return ChildJava.output(folder, ChildJava.brief("-Xmx256m"), CircuitLimitsTest.class, files);
    }
}
