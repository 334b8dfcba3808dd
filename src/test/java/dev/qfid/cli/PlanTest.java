package dev.qfid.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.qfid.device.ProfileFile;
import dev.qfid.support.JsonValue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlanTest {
    @Test
    void theTheoremsSizesAreThoseWorkedOutFromThePaper() {
        JsonValue theorem = Cli.run("plan --qubits 9 --epsilon 0.05 --delta 0.05 --json")
                .json()
                .get("theorem");
        assertThat(Stream.of("M", "N", "K", "P").map(name -> theorem.get(name).integer()))
                .containsExactly(462_854, 28_800, 67, 54);
        Cli loose = Cli.run("plan --qubits 9 --epsilon 0.3 --json");
        assertThat(loose.json().get("theorem").get("N").integer()).isEqualTo(8470);
        assertThat(loose.err()).contains("0.0922");
    }

    @Tag("full")
    @ParameterizedTest
    @CsvSource({
        "--qubits 9, exact",
        "--qubits 40, grover",
        "--qubits 1000, qae",
        "circuits/ghz100.qasm, parity",
        "circuits/ghz5.qasm --device iqm_garnet, parity"
    })
    void itRecommendsWhatIsCheapestAndFeasible(String question, String method) {
        assertThat(Cli.run("plan --json " + question).json().get("recommended").text())
                .isEqualTo(method);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    void anEstimateWithAnEpsilonCostsWhatThePlanSays(int index) {
        String sizes = " circuits/random9.qasm --epsilon 0.2 --delta 0.1 --json";
        JsonValue planned =
                Cli.run("plan" + sizes).json().get("methods").items().get(index);
        JsonValue cost = Cli.run("estimate" + sizes + " --seed 1 --backend model --method "
                        + planned.get("method").text())
                .json()
                .get("cost");
        assertThat(planned.fields()).containsAllEntriesOf(cost.fields());
    }

    @Test
    void aDeviceThatOnlyHasIbmsGatesHasNoListPrice(@TempDir Path folder) throws IOException {
        Path profile = Files.writeString(
                folder.resolve("lab.json"),
                ProfileFile.text(ProfileFile.shipped("ibm_kingston").named("our_chip")));
        Cli plan = Cli.run("plan circuits/ghz3.qasm --json --device %", profile);
        assertThat(plan.json().get("methods").items())
                .noneMatch(method -> method.get("dollars").isPresent());
        assertThat(plan.err()).contains("no list price for our_chip");
    }

    @Test
    void aDeviceRulesOutQaeAndPricesTheRest() {
        List<JsonValue> methods = Cli.run("plan circuits/random4.qasm --device iqm_garnet --json")
                .json()
                .get("methods")
                .items();
        assertThat(methods.get(0).get("obstacle").text()).contains("errors in Alice's circuits");
        JsonValue exact = methods.get(2);
        // A calibration after every second basis, and two probes after every fourth.
        double bases = exact.get("N").number();
        double circuits = bases + Math.ceil(bases / 2) + 2 * Math.ceil(bases / 4);
        assertThat(exact.get("dollars").number())
                .isCloseTo(circuits * 0.00145 + Math.ceil(circuits / 100) * 0.3, within(0.01));
    }

    @Test
    void anUndecidedThresholdSaysHowManySnapshotsWouldSettleIt() {
        String command =
                "estimate circuits/ghz5.qasm --method exact --backend model --noise z:0.1 --seed 1 --json --threshold ";
        assertThat(verdict(command + "0.5").get("verdict").text()).isEqualTo("above");
        assertThat(verdict(command + "1 -N 10000").get("verdict").text()).isEqualTo("below");
        JsonValue first = Cli.run(command + "0.85").json();
        assertThat(first.get("threshold").get("verdict").text()).isEqualTo("undecided");
        int more = first.get("threshold").get("moreSnapshots").integer();
        // Four times in five at 95% takes 1.96 + 0.84 standard errors.
        assertThat(first.get("standardError").number() * Math.sqrt(1000.0 / (1000 + more)) * 2.80)
                .isCloseTo(first.get("fidelity").number() - 0.85, within(1e-3));
    }

    /** A fidelity F passes 1,000 stabilizer checks in a row with probability ((1 + F)/2)^1000. */
    @ParameterizedTest
    @ValueSource(doubles = {0.05, 1e-3, 1e-9})
    void aFlawlessRunCertifiesNoMoreThanTheBinomialDistributionAllows(double delta) {
        double provable = 2 * Math.pow(delta / 2, 1e-3) - 1;
        String command = "estimate circuits/ghz5.qasm --method pauli --backend model --seed 1 --json --delta " + delta
                + " --threshold ";
        assertThat(verdict(command + provable).get("verdict").text()).isEqualTo("undecided");
        assertThat(verdict(command + (2 * provable - 1)).get("verdict").text()).isEqualTo("above");
    }

    private static JsonValue verdict(String command) {
        return Cli.run(command).json().get("threshold");
    }
}
