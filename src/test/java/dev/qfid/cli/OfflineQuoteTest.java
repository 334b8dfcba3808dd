package dev.qfid.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.qfid.api.Cloud;
import dev.qfid.support.JsonValue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Plans and dry runs with no account, which ask nothing of any service. */
class OfflineQuoteTest {
    private static final String HEADER = "OPENQASM 3.0; include \"stdgates.inc\"; qubit[2] q; bit c;";
    private static final String STATE = HEADER + " U(2.6, 0.4, 0) q[0]; U(0.9, 1.3, 0) q[1]; cx q[0], q[1];";

    @TempDir
    Path folder;

    /** IBM's price depends on each circuit's length, which a plan takes from a sample. */
    @Tag("full")
    @ParameterizedTest
    @CsvSource({
        "--bob-backend braket:Forte-1, ionq_forte, false, qae, 1e-9",
        "--bob-backend braket:Cepheus --provider-option braket-shot-floor=task, rigetti_cepheus, false, exact, 1e-9",
        "--bob-backend braket:Garnet, iqm_garnet, false, factored, 1e-9",
        "--backend braket:Emerald, iqm_garnet, true, exact, 1e-9",
        "--backend braket:Ibex-Q1, aqt_ibex, false, grover, 1e-9",
        "--backend braket:SV1, iqm_garnet, false, exact, 1e-9",
        "--alice-backend braket:DM1, all_to_all, true, grover, 1e-9",
        "--backend ibm:ibm_kingston --provider-option ibm-dollars-per-minute=48, ibm_kingston, false, exact, 0.1"
    })
    void aPlanHasThePriceOfTheDryRun(String where, String profile, boolean named, String method, double percent)
            throws IOException {
        String question = "% --epsilon 0.6 " + where;
        String device = " --device " + profile;
        JsonValue plan = Cli.run("plan --json " + question + (named ? device : ""), file(STATE))
                .json();
        JsonValue row = plan.get("methods").items().stream()
                .filter(each -> each.get("method").text().equals(method))
                .findFirst()
                .orElseThrow();
        String flags =
                " --seed 0 " + row.get("flags").text() + (plan.get("mitigate").isTrue() ? " --mitigate" : "");
        double quoted = dryRun(question + device + flags, file(STATE)).json().get("quotes").items().stream()
                .mapToDouble(quote -> quote.get("dollars").number())
                .sum();
        assertThat(row.get("dollars").number()).isPositive().isCloseTo(quoted, withinPercentage(percent));
    }

    @Test
    void aPlanSaysWhatItLacksForAPrice() throws IOException {
        assertThat(Cli.run("plan % --epsilon 0.6 --device ionq_forte", file(STATE))
                        .err())
                .contains("no list price for ionq_forte; --bob-backend braket:Forte-1");
        assertThat(Cli.run("plan --qubits 2 --backend braket:Emerald").err())
                .contains("no profile of braket:Emerald; name one with --device");
    }

    @ParameterizedTest
    @CsvSource({
        "braket:SV1, all_to_all, --method parity, 8, 0.03",
        "braket:DM1, all_to_all, --block-size 2, 8, 0.03",
        "braket:Ibex-Q1, aqt_ibex, --method parity, 1, 0.488",
        "braket:Ibex-Q1, aqt_ibex, --block-size 2, 1, 0.488"
    })
    void theOtherSchemesAreQuoted(String backend, String device, String scheme, int jobs, double dollars) {
        JsonValue quote = dryRun(
                        "% -N 8 --bob-backend " + backend + " --device " + device + " " + scheme,
                        Path.of("circuits/ghz3.qasm"))
                .json()
                .get("quotes")
                .items()
                .get(0);
        assertThat(quote.get("jobs").integer()).isEqualTo(jobs);
        assertThat(quote.get("dollars").number()).isCloseTo(dollars, withinPercentage(1e-9));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            delay[1us] q[0];                    | takes no delay
            reset q[0]; h q[0];                 | cannot reset
            c = measure q[0]; if (c) { x q[1]; } | classical condition
            """)
    void whatBraketsDevicesCannotRunIsRefusedByName(String more, String complaint) throws IOException {
        Path prepared = Files.writeString(folder.resolve("prepared.qasm"), STATE + more);
        for (String backend : new String[] {"SV1 --device all_to_all", "Ibex-Q1 --device aqt_ibex"}) {
            Cli refused =
                    dryRun("% --prepared % --method exact --bob-backend braket:" + backend, file(STATE), prepared);
            assertThat(refused.status()).isEqualTo(2);
            assertThat(refused.err()).contains(complaint);
        }
    }

    private Path file(String text) throws IOException {
        return Files.writeString(folder.resolve("target.qasm"), text);
    }

    private Cli dryRun(String line, Object... paths) {
        Cloud offline = Cloud.DEFAULT.withDryRun(true).withEnvironment(Map.of("HOME", folder.toString()));
        Matcher option = Pattern.compile("--provider-option (\\S+)=(\\S+)").matcher(line);
        Cloud cloud = option.find() ? offline.withOption(option.group(1), option.group(2)) : offline;
        return Cli.run(
                job -> job.keepIn(folder.resolve("run")).cloud(cloud), "estimate --dry-run --json " + line, paths);
    }
}
