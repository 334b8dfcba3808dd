package dev.qfid.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.qfid.testing.ChildJava;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LimitsTest {
    private static List<String> refusals = List.of();

    @BeforeAll
    static void tryEachInputUnderASmallHeap(@TempDir Path folder) throws IOException, InterruptedException {
        refusals = ChildJava.output(
                        Path.of("."),
                        ChildJava.brief("-Xmx256m", "-XX:+ExitOnOutOfMemoryError"),
                        PastTheLimits.class,
                        List.of(folder.toString()))
                .lines()
                .toList();
    }

    /** For the two replies, the number is how many requests have been made. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            line 2     | input:2: the line is larger than the limit
            qubits 2   | input:1: qubits: expected 1 to 1000
            nesting 2  | input:2: is past a limit on JSON: Document nesting depth (101)
            number 2   | input:2: is past a limit on JSON: Number value length
            profile 2  | input: is larger than the limit of 64.0 MiB
            vendor 2   | input: is larger than the limit of 64.0 MiB
            labels 2   | qubits: expected a whole number from 1 to 2000
            pairs 2    | couples every pair of 2,000 qubits, and the limit is 1,000
            results 2  | input: is larger than the limit of 256.0 MiB
            heap 2     | an eighth of Java's memory; QFID_JAVA_OPTS
            count 2    | [0].000: expected a whole number from 0 to 10000000
            counts 2   | [0]: has more shots than the limit of 10,000,000
            total 2    | [10]: brings the shots past the limit of 100,000,000
            name 2     | is past a limit on JSON: Name length
            csv 2      | input:2: has more shots than the limit of 10,000,000
            cell 2     | input:2: expected a whole number, but found '0xfff
            shares 2   | shots: expected a whole number from 0 to 10000000
            zlib 2     | once decompressed, it is larger than the limit
            npy 2      | has more shots than the limit of 10,000,000
            reply 1    | the reply to GET /results is larger than the limit
            creation 2 | the reply to POST /jobs is larger than the limit
            """)
    void theRefusalNamesTheLimit(String nameAndStatus, String message) {
        assertThat(refusals)
                .filteredOn(line -> line.startsWith(nameAndStatus.replaceFirst("\\d+$", "")))
                .singleElement()
                .asString()
                .startsWith(nameAndStatus + " ")
                .contains(message);
    }
}
