package dev.qfid.state;

import static org.assertj.core.api.Assertions.assertThat;

import dev.qfid.Ingestion;
import dev.qfid.Qfid;
import dev.qfid.api.BitOrder;
import dev.qfid.api.Estimate;
import dev.qfid.api.Ingested;
import dev.qfid.api.Method;
import dev.qfid.api.Verdict;
import dev.qfid.support.Json;
import dev.qfid.testing.Routes;
import dev.qfid.testing.States;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What qfid guessed about a preparation, or left out of it, is said. */
class GuessesTest {
    private static final String STATE =
            "OPENQASM 2.0; qreg q[3]; u3(1,2,3) q[0]; cx q[0],q[1]; x q[1]; h q[2]; t q[2];";

    @TempDir
    Path folder;

    /** The preparation is tilted, so that no order of its qubits reaches the 0.9 that the faultless check asks for. */
    @Test
    void aFileThatWasLaidOutOnItsOwnWidthIsOfferedItsBitsAndIngestRecallsTheGuess() throws IOException {
        Path prepared = written(
                "prepared",
                "OPENQASM 2.0; qreg q[3]; creg c[3]; u3(1,2,3) q[2]; cx q[2],q[0]; x q[0]; h q[1]; rz(1.6) q[1];"
                        + " measure q[2] -> c[0]; measure q[0] -> c[1]; measure q[1] -> c[2];");
        Qfid job = States.quietly(written("target", STATE))
                .prepared(prepared)
                .method(Method.PAULI)
                .bases(40)
                .overwrite(true)
                .seed(1);
        assertThat(job.estimate().warnings()).anyMatch(text -> text.contains("pass --state-qubits 2,0,1"));

        job.compilePauli(folder.resolve("out"));
        assertThat(ingested().warnings()).singleElement().asString().contains("warning", "guess", "--state-qubits");
        job.stateQubits(List.of(2, 0, 1)).compilePauli(folder.resolve("out"));
        assertThat(ingested().warnings()).isEmpty();
    }

    @Test
    void aShadowThatCannotTellItsQubitsDecidesNothingThroughAlicesFilesEither() throws IOException {
        Path shadow = folder.resolve("shadow.jsonl");
        States.quietly(written("prepared", STATE)).bases(60).seed(1).writeShadow(shadow);
        Files.writeString(shadow, Files.readString(shadow).replaceFirst(",\"preparation\":\\{[^}]*}", ""));
        String onChip = STATE.replace("q[3]", "q[40]").replace("q[2]", "q[7]");
        Qfid alice = States.quietly(written("target", onChip))
                .shadow(shadow)
                .overwrite(true)
                .seed(1);

        alice.compileGrover(folder.resolve("out"));
        Estimate unknown = ingested();
        assertThat(unknown.low()).isGreaterThan(0.2);
        assertThat(unknown.verdict().orElseThrow().outcome()).isEqualTo(Verdict.Outcome.UNDECIDED);
        assertThat(unknown.warnings()).anyMatch(text -> text.contains("no threshold is decided"));

        alice.stateQubits(List.of(0, 1, 2)).compileGrover(folder.resolve("out"));
        assertThat(ingested().verdict().orElseThrow().outcome()).isEqualTo(Verdict.Outcome.ABOVE);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void idGatesThatStandForAPauseAreCounted(boolean keepGates) throws IOException {
        List<String> notes = new ArrayList<>();
        Qfid.of(written("pause", "OPENQASM 3.0; x $0; for int i in [1:50] { id $0; } id $0;"))
                .listener(notes::add)
                .device(Path.of("ibm_kingston"))
                .keepGates(keepGates)
                .bases(1)
                .compileShadow(folder.resolve("out"));
        assertThat(notes).anyMatch(text -> text.contains("dropped 51 id gates") && text.contains("delay"));
    }

    private Estimate ingested() throws IOException {
        Path out = folder.resolve("out");
        Path results = Files.writeString(folder.resolve("r.json"), Json.compact(Routes.shots(out)));
        Ingested found = Ingestion.of(out)
                .bitOrder(BitOrder.LEFT)
                .threshold(0.2)
                .listener(note -> {})
                .read(List.of(results));
        return ((Ingested.OfEstimate) found).estimate();
    }

    private Path written(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name + ".qasm"), text);
    }
}
