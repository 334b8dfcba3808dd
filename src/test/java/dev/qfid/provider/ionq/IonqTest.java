package dev.qfid.provider.ionq;

import static dev.qfid.testing.Entries.numbers;
import static dev.qfid.testing.ScriptedService.assertJson;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.qfid.device.Device;
import dev.qfid.provider.Batch;
import dev.qfid.provider.Delivery;
import dev.qfid.provider.Load;
import dev.qfid.provider.Provider;
import dev.qfid.provider.Settings;
import dev.qfid.provider.UnansweredException;
import dev.qfid.support.Json;
import dev.qfid.support.JsonValue;
import dev.qfid.support.RunFailedException;
import dev.qfid.testing.Entries;
import dev.qfid.testing.ScriptedService;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IonqTest {
    private static final String KEY = "made-up-ionq-key";
    private static final String POST_JOB = "POST /v0.4/jobs";
    private static final String GET_JOB = "GET /v0.4/jobs/";
    private static final String GET_BACKEND = "GET /v0.4/backends/qpu.forte-1";
    private static final String LIST = "GET /v0.4/jobs?target=qpu.forte-1&limit=25";
    private static final String LIST_CHILDREN = "GET /v0.4/jobs?parent_job_id=j&limit=25";
    private static final Instant SENT = Instant.parse("2026-03-10T12:00:00Z");

    @RegisterExtension
    final ScriptedService service = new ScriptedService();

    @TempDir
    Path folder;

    private final Map<String, String> options = new HashMap<>();
    private final Map<String, String> environment = new HashMap<>();

    @BeforeEach
    void isolate() {
        environment.putAll(Map.of("IONQ_API_URL", service.url("/v0.4"), "QFID_WAIT_SCALE", "0", "IONQ_API_KEY", KEY));
    }

    /** The gates reach only qubit 0, and qubit 2 is read all the same. */
    @Test
    void aJobHasNativeGatesItsTokenShotsForEachCircuitAndNoMitigation() {
        service.on(POST_JOB, 201, "{\"id\": \"j\", \"status\": \"submitted\", \"session_id\": null}");
        Ionq ionq = forte();
        assertThat(ionq.submit(ionq.request(batch(2, 5), "tok", 1))).isEqualTo("j");
        ionq.submit(ionq.request(batch(1, 5), "tok", 1));
        String common = """
                "backend": "qpu.forte-1", "shots": 5, "name": "qfid-tok", "metadata": {"qfid_token": "tok"},
                "settings": {"error_mitigation": {"debiasing": false, "symmetry_verification": false}}""";
        assertJson(service.bodies(POST_JOB).get(0), """
                {"type": "ionq.multi-circuit.v1", %s, "input": {"gateset": "native", "qubits": 3,
                 "circuits": [{"name": "c0", "circuit": %s}, {"name": "c1", "circuit": %s}]}}""".formatted(common, gates(0), gates(1)));
        assertJson(service.bodies(POST_JOB).get(1), """
                {"type": "ionq.circuit.v1", %s, "input": {"gateset": "native", "qubits": 3, "circuit": %s}}""".formatted(common, gates(0)));
        assertThat(service.requests()).allSatisfy(request -> {
            assertThat(request.getHeaders().get("Authorization")).isEqualTo("apiKey " + KEY);
            assertThat(request.getHeaders().get("Content-Type")).isEqualTo("application/json");
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"IONQ_API_KEY", "QISKIT_IONQ_API_TOKEN", "IONQ_API_TOKEN"})
    void theKeyIsTakenFromWhereTheVendorsToolsKeepIt(String variable) {
        environment.remove("IONQ_API_KEY");
        assertThatThrownBy(forte()::requireCredentials).hasMessageContaining("set IONQ_API_KEY");
        environment.put(variable, KEY + "\n");
        service.on("GET /v0.4/whoami", "{\"key_id\": \"1\", \"project_id\": \"ours\"}");
        service.on("GET /v0.4/whoami", "{\"key_id\": \"2\", \"project_id\": \"ours\"}");
        service.on("GET /v0.4/whoami", "{\"key_id\": \"2\", \"project_id\": \"theirs\"}");
        assertThat(forte().account()).isEqualTo(forte().account()).isNotEqualTo(forte().account());
        assertThat(service.requests().get(0).getHeaders().get("Authorization")).isEqualTo("apiKey " + KEY);
    }

    @ParameterizedTest
    @CsvSource({
        "5000, 100000, 50000, 10000000, true",
        "5001, 0, 0, 0, false",
        "1, 100000, 50001, 0, false",
        "1, 0, 0, 10000001, false"
    })
    void aJobIsLimitedInCircuitsGatesAndBytes(int circuits, int single, int paired, long bytes, boolean fits) {
        assertThat(forte().fits(new Load(circuits, 1, bytes, single, paired, 0, 0, 0)))
                .isEqualTo(fits);
    }

    @Test
    void theDeviceIsItsLatestCharacterizationUnlessItNamesOne() {
        String figures = """
                {"qubits": %d, "fidelity": {"spam": {"median": 0.99}, "1q": {"median": 0.999}, "2q": {"median": 0.97}}}""";
        service.on(GET_BACKEND, "{\"status\": \"available\"}");
        service.on(GET_BACKEND, "{\"status\": \"available\", \"characterization_id\": \"k\"}");
        service.on(GET_BACKEND, "{\"status\": \"retired\"}");
        service.on(
                GET_BACKEND + "/characterizations?limit=1", "{\"characterizations\": [" + figures.formatted(3) + "]}");
        service.on(GET_BACKEND + "/characterizations/k", figures.formatted(4));
        Device device = forte().device();
        assertThat(device.qubits()).containsOnlyKeys(0, 1, 2);
        assertThat(device.link(0, 2).error()).isCloseTo(0.03, within(1e-12));
        assertThat(forte().device().qubits()).hasSize(4);
        assertThatThrownBy(forte()::device).hasMessage("qpu.forte-1 is retired");
    }

    @Test
    void thePriceIsIonqsEstimateForTheGatesOfAllCircuitsAndOnlyInDollars() {
        String estimate = GET_JOB + "estimate?backend=qpu.forte-1&type=ionq.%s.v1&qubits=3&shots=%d"
                + "&1q_gates=%d&2q_gates=%d&error_mitigation=false";
        service.on(
                estimate.formatted("multi-circuit", 5, 21, 6),
                "{\"estimated_total_cost\": 25.79, \"estimated_unit\": \"USD\"}");
        service.on(
                estimate.formatted("circuit", 9, 7, 2),
                "{\"estimated_total_cost\": 3, \"estimated_unit\": \"credits\"}");
        assertThat(forte().price(List.of(batch(3, 5), batch(1, 9))).dollars()).containsExactly(25.79, Double.NaN);
    }

    @Test
    void theSimulatorIsFreeAndOfflineNoPriceIsKnown() {
        List<Batch> jobs = List.of(batch(1, 1));
        Ionq simulator = new Ionq("simulator", settings(), false);
        assertThat(simulator.price(jobs).dollars()).containsExactly(0.0);
        assertThat(simulator.confirmedPrice("{}")).isEmpty();
        assertThat(new Ionq("forte", settings(), true).price(jobs).dollars()).containsExactly(Double.NaN);
        assertThat(service.calls()).isEmpty();
    }

    @Test
    void aDryRunConfirmsThePriceAndCannotBeTakenForTheJob() {
        service.on(POST_JOB, 201, "{\"id\": \"dry\"}");
        service.on(GET_JOB + "dry", "{\"status\": \"submitted\"}");
        service.on(GET_JOB + "dry", "{\"status\": \"completed\"}");
        service.on(GET_JOB + "dry", "{\"status\": \"failed\", \"failure\": {\"message\": \"too many gates\"}}");
        service.on(GET_JOB + "dry/cost", "{\"estimated_cost\": {\"value\": 51.58, \"unit\": \"usd\"}}");
        String request = forte().request(batch(2, 5), "tok", 1);
        assertThat(forte().confirmedPrice(request)).hasValue(51.58);
        JsonValue sent = service.bodies(POST_JOB).get(0);
        assertThat(sent.fields())
                .containsEntry("dry_run", true)
                .containsEntry("shots", 5)
                .containsEntry(
                        "input", Json.parse(request, "request").get("input").value());
        assertThat(Json.compact(sent.value())).doesNotContain("tok");
        assertThatThrownBy(() -> forte().confirmedPrice(request)).hasMessageEndingWith("not confirmed: too many gates");
    }

    /** IonQ would bill a second request too. */
    @Test
    void aJobThatMayHaveBeenMadeIsNotSentAgain() {
        service.on(POST_JOB, 413, "{\"message\": \"too large for " + KEY + "\"}");
        service.on(POST_JOB, 502, "<html>");
        assertThatThrownBy(() -> forte().submit("{}"))
                .isExactlyInstanceOf(RunFailedException.class)
                .hasMessageEndingWith("too large for (secret)");
        assertThatThrownBy(() -> forte().submit("{}")).isInstanceOf(UnansweredException.class);
        assertThat(service.calls()).hasSize(2);
        assertThat(forte().ignoresRepeats()).isFalse();
    }

    @Test
    void aJobIsFoundByItsTokenAndItsChildrenAreNot() {
        service.on(LIST, """
                {"next": "p2", "jobs": [{"id": "bare", "metadata": null}, {"id": "other", "metadata": {"qfid_token": "tok2"}},
                 {"id": "child", "parent_job_id": "ours", "metadata": {"qfid_token": "tok"}}]}""");
        service.on(LIST + "&next=p2", """
                {"next": null, "jobs": [{"id": "ours", "parent_job_id": null, "metadata": {"qfid_token": "tok"}}]}""");
        assertThat(forte().find("tok", SENT)).containsExactly("ours");
    }

    /** The job was sent on the 10th. */
    @ParameterizedTest
    @CsvSource({"08, 07, 06, 1", "06, 07, 08, 2", "10, 07, 06, 2", "07, 07, 07, 2"})
    void theSearchEndsEarlyOnlyOnAPageThatRunsBackPastTheJob(String first, String second, String third, int pages) {
        service.on(LIST, """
                {"next": "p2", "jobs": [{"id": "a", "submitted_at": "2026-03-%sT00:00:00Z"},
                 {"id": "b", "submitted_at": "2026-03-%sT00:00:00Z"}, {"id": "c", "submitted_at": "2026-03-%sT00:00:00Z"}]}""".formatted(first, second, third));
        service.on(LIST + "&next=p2", "{\"jobs\": []}");
        assertThat(forte().find("tok", SENT)).isEmpty();
        assertThat(service.calls()).hasSize(pages);
    }

    @Test
    void aListThatGoesRoundIsGivenUp() {
        service.on(LIST, "{\"next\": \"p2\", \"jobs\": []}");
        service.on(LIST + "&next=p2", "{\"next\": \"p2\", \"jobs\": []}");
        assertThatThrownBy(() -> forte().find("tok", SENT)).hasMessageContaining("an earlier page");
    }

    @ParameterizedTest
    @CsvSource({
        "submitted, false",
        "ready, false",
        "started, false",
        "completed, true",
        "failed, true",
        "canceled, true"
    })
    void threeStatesAreFinal(String status, boolean finished) {
        service.on(GET_JOB + "j", 503, "");
        service.on(GET_JOB + "j", "{\"status\": \"" + status + "\"}");
        assertThat(forte().progress("j")).isEqualTo(new Provider.Progress(status, finished));
    }

    @Test
    void cancellingReachesTheChildren() {
        service.on("PUT /v0.4/jobs/j/status/cancel", "{}");
        service.on("PUT /v0.4/jobs/status/cancel", "{}");
        parent("");
        forte().cancel("j");
        assertThat(service.calls()).startsWith("PUT /v0.4/jobs/j/status/cancel");
        assertJson(service.bodies("PUT /v0.4/jobs/status/cancel").get(0), "{\"ids\": [\"a\", \"b\"]}");
    }

    /** Qubit 0 alone reads 1 once, and qubits 1 and 2 twice. Bits 0 and 1 read qubits 2 and 0, which makes 2, 1 and 1. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            shots.json.v2         | {"shots": [{"registers": {"output_all": [1, 0, 0]}}, {"registers": {"output_all": [0, 1, 1]}}, {"registers": {"output_all": [0, 1, 1]}}]}
            histogram.json.v2     | {"histogram": {"registers": {"output_all": {"100": 1, "011": 2}}}}
            probabilities.json.v2 | {"probabilities": {"registers": {"output_all": {"100": 0.3333, "011": 0.6667}}}}
            shots.json.v1         | ["1", "6", "6"]
            histogram.json.v1     | {"1": 1, "6": 2}
            probabilities.json.v1 | {"1": 0.3333, "6": 0.6667}
            """)
    void everyFormOfResultGivesTheSameBits(String form, String payload) {
        single("", form, payload);
        assertThat(numbers(collect(batch(1, 3)).get(0).outcomes())).containsExactlyInAnyOrder(2, 1, 1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            shots.json.v2         | {"shots": [{"registers": {"output_all": [1, 0, 0]}}]}   | has 1 shot, but 2 were asked for
            shots.json.v1         | ["1", "8"]                                              | '8' has more
            histogram.json.v1     | {"1": 4}                                                | has 4 shots, but 2 were asked for
            histogram.json.v2     | {"histogram": {"registers": {"output_all": {"1001": 2}}}} | a 1 for qubit 3
            histogram.json.v2     | {"histogram": {"registers": {"output_all": {"10": 2}}}} | expected 3 bits
            probabilities.json.v1 | {"1": 0.7, "6": 0.3}                                    | a share of 2 shots
            unheard-of.json.v3    | {}                                                      | shots, a histogram or probabilities
            """)
    void resultsThatDoNotFitTheCircuitAreRefused(String form, String payload, String complaint) {
        single("", form, payload);
        assertThatThrownBy(() -> collect(batch(1, 2))).hasMessageContaining(complaint);
    }

    /** Ten shots are asked for. Qubit 0 alone makes 2, and qubits 1 and 2 make 1. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            shots.json.v1         | ["1", "6", "6"]                                                      | 1 | 2
            probabilities.json.v1 | {"1": 0.14285714, "6": 0.85714286}                                   | 1 | 6
            histogram.json.v1     | {"6": 11}                                                            | 0 | 10
            histogram.json.v2     | {"histogram": {"registers": {"output_all": {"10000": 3, "01100": 7}}}} | 3 | 7
            """)
    void missingOrSurplusShotsAndPaddingDoNotLoseTheResult(String form, String payload, int twos, int ones) {
        single("", form, payload);
        assertThat(collect(batch(1, 10)).get(0).outcomes())
                .hasSize(twos + ones)
                .filteredOn(outcome -> outcome.intValue() == 1)
                .hasSize(ones);
    }

    @Test
    void aSurplusIsDroppedWithoutFavouringAnOutcome() {
        Batch one = batch(1, 1);
        JsonValue table = Json.parse("{\"0\": 0.5, \"1\": 0.5}", "table");
        int ones = IntStream.range(0, 400)
                .mapToObj(seed -> new IonqRows(
                        new Batch(one.circuits(), seed), one.circuits().get(0), 3))
                .mapToInt(
                        rows -> rows.read("probabilities", table, false).get(0).intValue())
                .sum();
        assertThat(ones).isBetween(170, 230);
    }

    @Test
    void aRowMayStopAfterTheLastQubitInUse() {
        Batch one = batch(1, 1);
        JsonValue table = Json.parse("{\"registers\": {\"output_all\": {\"011\": 1}}}", "table");
        assertThat(numbers(new IonqRows(one, one.circuits().get(0), 5).read("histogram", table, false)))
                .containsExactly(6);
    }

    @Test
    void aShotThatLeakedIsDroppedAndACircuitWithNoOtherIsNotRunAgain() {
        String leaked = "{\"registers\": {\"output_all\": [0, 0, 1]}, \"leakage_bits\": [0, 1, 0]}";
        String sound = "{\"registers\": {\"output_all\": [1, 0, 0]}, \"leakage_bits\": []}";
        single("", "shots.json.v2", "{\"shots\": [" + leaked + ", " + sound + "]}");
        single("", "shots.json.v2", "{\"shots\": [" + leaked + "]}");
        assertThat(numbers(collect(batch(1, 2)).get(0).outcomes())).containsExactly(2);
        assertThat(collect(batch(1, 1))).containsExactly(Delivery.failed("the device discarded every shot", false));
    }

    /** The other host is this server under another path, so a request there would be seen. */
    @Test
    void aResultsUrlIsReadUnderOurOwnBaseAndWithoutItsQuery() {
        service.on(GET_JOB + "j", """
                {"id": "j", "status": "completed", "results": {"probabilities": {"url": "%s"}}}""".formatted(service.url("/elsewhere/jobs/j/results/probabilities?sharpen=true")));
        service.on(GET_JOB + "j/results/probabilities", "{\"4\": 1}");
        assertThat(numbers(collect(batch(1, 2)).get(0).outcomes())).containsExactly(1, 1);
    }

    @Test
    void theIdealSimulatorsDistributionIsSampledBySeed() {
        single("\"backend\": \"simulator\",", "probabilities.json.v1", "{\"1\": 0.8, \"4\": 0.2}");
        List<Integer> outcomes = numbers(collect(batch(1, 2500)).get(0).outcomes());
        assertThat(outcomes).hasSize(2500).containsOnly(1, 2);
        // The standard deviation is 20.
        assertThat(Collections.frequency(outcomes, 1)).isBetween(400, 600);
        assertThat(numbers(collect(batch(1, 2500)).get(0).outcomes())).isEqualTo(outcomes);
        assertThat(numbers(
                        collect(new Batch(batch(1, 2500).circuits(), 2)).get(0).outcomes()))
                .isNotEqualTo(outcomes);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "\"debiasing\": true",
                "\"debiasing\": {\"aggregation_method\": \"voting\"}",
                "\"aggregations\": {\"dnl\": {}}",
                "\"debiasing\": {\"variants\": [{}]}",
                "\"symmetry_verification\": {\"applied\": true}"
            })
    void mitigatedResultsAreRefused(String applied) {
        single("\"output\": {\"error_mitigation\": {" + applied + "}},", "shots.json.v1", "[\"1\"]");
        assertThatThrownBy(() -> collect(batch(1, 1))).hasMessageContaining("applied error mitigation");
    }

    /** Child b is missing from the list, and is asked for by itself. */
    @Test
    void childrenArePairedByNameWhateverTheirOrder() {
        parent("");
        service.on(LIST_CHILDREN, "{\"jobs\": [" + child("a", "c1", "[\"1\", \"1\"]") + "]}");
        service.on(GET_JOB + "b", child("b", "c0", "[\"4\", \"5\"]"));
        assertThat(collect(batch(2, 2)))
                .map(delivery -> numbers(delivery.outcomes()))
                .containsExactly(List.of(1, 3), List.of(2, 2));
    }

    @Test
    void childrenWithoutNamesArePairedByOrderOnlyOnRequest() {
        parent("");
        service.on(LIST_CHILDREN, "{\"jobs\": [" + child("b", "", "[\"1\"]") + ", " + child("a", "", "[\"4\"]") + "]}");
        assertThatThrownBy(() -> collect(batch(2, 1))).hasMessageContaining("ionq-pairing=order");
        options.put("ionq-pairing", "order");
        assertThat(collect(batch(2, 1)))
                .map(delivery -> numbers(delivery.outcomes()))
                .containsExactly(List.of(1), List.of(2));
    }

    @Test
    void withOneShotTheParentsSummaryIsTheOnlyDownload() {
        parent("\"results\": {\"ionq.result.probabilities-aggregate.json.v1\": {\"id\": \"sum\"}},");
        service.on(LIST_CHILDREN, "{\"jobs\": [" + child("a", "c1", "[]") + ", " + child("b", "c0", "[]") + "]}");
        service.on(GET_JOB + "j/artifacts/sum", "{\"a\": {\"1\": 1}, \"b\": {\"6\": 1}}");
        assertThat(collect(batch(2, 1)))
                .map(delivery -> numbers(delivery.outcomes()))
                .containsExactly(List.of(1), List.of(2));
        assertThat(service.calls()).hasSize(3);
    }

    @ParameterizedTest
    @CsvSource({"QuantumComputerError, true", "SystemCancel, true", "TooManyGates, false", "QuotaExhaustedError, false"
    })
    void aChildThatFailedIsWorthAnotherTryOnlyIfTheServiceWasAtFault(String code, boolean retryable) {
        parent("");
        service.on(LIST_CHILDREN, """
                {"jobs": [%s, {"id": "b", "name": "c1", "status": "failed", "failure": {"code": "%s", "message": "why"}}]}""".formatted(child("a", "c0", "[\"1\"]"), code));
        assertThat(collect(batch(2, 1)))
                .containsExactly(Delivery.of(List.of(BigInteger.TWO)), Delivery.failed(code + ": why", retryable));
    }

    @Test
    void aJobThatEndedBeforeItHadChildrenFailsEveryCircuit() {
        service.on(
                GET_JOB + "j", "{\"id\": \"j\", \"status\": \"canceled\", \"child_job_ids\": null, \"failure\": null}");
        assertThat(collect(batch(3, 1))).hasSize(3).containsOnly(Delivery.failed("canceled", false));
    }

    private Settings settings() {
        return new Settings(Map.copyOf(options), Map.copyOf(environment));
    }

    private Ionq forte() {
        return new Ionq("ionq_forte", settings(), false);
    }

    private List<Delivery> collect(Batch batch) {
        return forte().collect("j", batch, "{\"input\": {\"qubits\": 3}}", reply -> {});
    }

    private Batch batch(int circuits, int shots) {
        return new Batch(
                IntStream.range(0, circuits)
                        .mapToObj(i -> Entries.write(
                                folder.resolve("c" + i + ".json"),
                                i,
                                "{\"gateset\": \"native\", \"qubits\": 1, \"circuit\": " + gates(i) + "}",
                                shots,
                                2,
                                0))
                        .toList(),
                1);
    }

    private static String gates(int circuit) {
        return "[{\"gate\": \"gpi2\", \"target\": 0, \"phase\": 0." + circuit + "5}]";
    }

    private void single(String fields, String form, String payload) {
        service.on(GET_JOB + "j", """
                {%s "id": "j", "status": "completed", "results": {"ionq.result.%s": {"id": "r"}}}""".formatted(fields, form));
        service.on(GET_JOB + "j/artifacts/r", payload);
    }

    private void parent(String fields) {
        service.on(GET_JOB + "j", """
                {%s "id": "j", "status": "completed", "child_job_ids": ["a", "b"]}""".formatted(fields));
    }

    private String child(String id, String name, String shots) {
        service.on(GET_JOB + id + "/artifacts/r", shots);
        return """
                {"id": "%s", "name": "%s", "status": "completed", "results": {"ionq.result.shots.json.v1": {"id": "r"}}}""".formatted(id, name);
    }
}
