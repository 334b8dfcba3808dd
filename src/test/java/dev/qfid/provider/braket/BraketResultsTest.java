package dev.qfid.provider.braket;

import static dev.qfid.provider.braket.SignatureV4.assertSigned;
import static dev.qfid.testing.Entries.numbers;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.qfid.provider.Batch;
import dev.qfid.provider.Delivery;
import dev.qfid.provider.MissingException;
import dev.qfid.provider.Reply;
import dev.qfid.support.Json;
import dev.qfid.support.JsonValue;
import dev.qfid.support.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BraketResultsTest extends ScriptedBraket {
    // The space shows whether S3's paths are encoded once.
    private static final String GET_FILE = "GET /my-bucket/my%20runs/t1/";

    /** Bits 0, 1 and 2 read qubits 5, 1 and 3, so qubit 1 alone is the number 2, and qubits 1 and 3 are 6. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "\"measuredQubits\": [1, 3, 5], \"measurements\": [[1, 0, 0], [1, 1, 0], [1, 1, 0]]",
                "\"measuredQubits\": [3, 5, 1], \"measurements\": [[0, 0, 1], [1, 0, 1], [1, 0, 1]]",
                "\"measuredQubits\": [1, 3, 5], \"measurementProbabilities\": {\"110\": 0.6667, \"100\": 0.3333}"
            })
    void columnsFollowTheMeasuredQubits(String fields) {
        task("COMPLETED");
        aws.on(GET_FILE + "results.json", "{\"taskMetadata\": {\"shots\": 3}, " + fields + "}");
        assertThat(numbers(collect(batch(1, 3)).get(0).outcomes())).containsExactly(2, 6, 6);
        assertSigned(aws.requests().get(1), ID, SECRET, REGION, "s3");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            [1, 3, 4] | "measurements": [[1, 0, 0], [1, 0, 0]]               | the qubits [5, 1, 3]
            [1, 3, 5] | "measurements": [[1, 0, 0], [1, 0]]                  | expected 3 bits
            [0, 1, 3, 5] | "measurements": [[0, 1, 0, 0], [0, 1, 0, 0]]      | the qubits [5, 1, 3]
            [1, 3, 5] | "measurements": [[1, 0, 0]]                          | has 1 shot, but 2 were asked for
            [1, 3, 5] | "measurementProbabilities": {"100": 0.5, "10": 0.5}  | expected 3 bits
            [1, 3, 5] | "measurementProbabilities": {"100": 0.7, "110": 0.3} | a share of 2 shots
            """)
    void resultsThatDoNotFitTheCircuitAreRefused(String qubits, String data, String complaint) {
        task("COMPLETED");
        aws.on(GET_FILE + "results.json", """
                {"taskMetadata": {"shots": 2}, "measuredQubits": %s, %s}""".formatted(qubits, data));
        assertThatThrownBy(() -> collect(batch(1, 2))).hasMessageContaining(complaint);
    }

    @Test
    void aFailedSetStillGivesWhatItHas() {
        task("FAILED");
        set(0, 1, 2);
        executable(0, "\"measuredQubits\": [1, 3, 5], \"measurementProbabilities\": {\"001\": 0.5, \"010\": 0.5}");
        executable(1, "\"failureMetadata\": {\"failureReason\": \"drift\", \"retryable\": true}");
        executable(2, "\"failureMetadata\": {\"failureReason\": \"too deep\", \"retryable\": false}");
        List<Reply> replies = new CopyOnWriteArrayList<>();
        List<Delivery> deliveries =
                garnet().collect(TASK, batch(3, 2), "{\"outputS3Bucket\": \"my-bucket\"}", replies::add);
        assertThat(numbers(deliveries.get(0).outcomes())).containsExactly(1, 4);
        assertThat(deliveries.subList(1, 3))
                .containsExactly(Delivery.failed("drift", true), Delivery.failed("too deep", false));
        assertThat(replies).map(Reply::call).containsExactlyInAnyOrderElementsOf(aws.calls());
    }

    @Test
    void resultsInAnotherOrderThanTheCircuitsAreRefused() {
        task("COMPLETED");
        set(1, 0);
        executable(0, "\"measuredQubits\": [1, 3, 5], \"measurements\": [[0, 0, 0], [0, 0, 0]]");
        executable(1, "\"measuredQubits\": [1, 3, 5], \"measurements\": [[0, 0, 0], [0, 0, 0]]");
        assertThatThrownBy(() -> collect(batch(2, 2))).hasMessageContaining("the result of another circuit");
        assertThatThrownBy(() -> collect(batch(3, 2))).hasMessageContaining("for 2 circuits, but there are 3");
    }

    @ParameterizedTest
    @ValueSource(ints = {403, 404})
    void aTaskThatFailedBeforeItWroteAnythingGivesItsReason(int status) {
        aws.on("GET " + TASK_PATH, """
                {"status": "FAILED", "failureReason": "no such gate", "numSuccessfulShots": 0,
                 "outputS3Directory": "my runs/t1"}""");
        aws.on(GET_FILE + "results.json", status, "<Error/>");
        assertThat(collect(batch(2, 2))).hasSize(2).containsOnly(Delivery.failed("failed: no such gate", false));
    }

    @Test
    void aCompletedTaskWhoseResultsAreGoneIsMissing() {
        task("COMPLETED");
        aws.on(GET_FILE + "results.json", 404, "<Error><Code>NoSuchKey</Code></Error>");
        assertThatThrownBy(() -> collect(batch(1, 2)))
                .isInstanceOf(MissingException.class)
                .hasMessageContaining("NoSuchKey");
    }

    @Test
    void aBucketInAnotherRegionIsAskedAgainWithThatRegionsSignature() {
        task("COMPLETED");
        aws.on(GET_FILE + "results.json", 301, "", "x-amz-bucket-region", "us-west-2");
        aws.on(GET_FILE + "results.json", """
                {"taskMetadata": {"shots": 1}, "measuredQubits": [1, 3, 5], "measurements": [[0, 0, 1]]}""");
        assertThat(numbers(collect(batch(1, 1)).get(0).outcomes())).containsExactly(1);
        assertSigned(aws.requests().get(2), ID, SECRET, "us-west-2", "s3");
    }

    @Test
    void aReplyCannotLeadToAnotherBucketOrFolder() {
        aws.on("GET " + TASK_PATH, "{\"status\": \"COMPLETED\", \"outputS3Bucket\": \"their-bucket\"}");
        assertThatThrownBy(() -> collect(batch(1, 1))).hasMessageContaining("expected the bucket my-bucket");
        Function<String, JsonValue> unread = path -> {
            throw new AssertionError(path);
        };
        JsonValue document = Json.parse("{\"taskMetadata\": \"../metadata.json\"}", "results.json");
        assertThatThrownBy(() -> BraketResults.of(document, unread, new Workers(1)))
                .hasMessageContaining("a file beside this one");
    }

    private List<Delivery> collect(Batch batch) {
        return garnet().collect(TASK, batch, "{\"outputS3Bucket\": \"my-bucket\"}", reply -> {});
    }

    /** The files of a set with two shots for each of these programs. */
    private void set(int... programs) {
        List<String> paths = new ArrayList<>();
        for (int i = 0; i < programs.length; i++) {
            paths.add("programs/" + i + "/results.json");
            aws.on(
                    GET_FILE + paths.get(i),
                    "{\"source\": \"source.json\", \"executableResults\": [\"executables/0.json\"]}");
            aws.on(GET_FILE + "programs/" + i + "/source.json", program(programs[i]));
        }
        aws.on(
                GET_FILE + "results.json",
                Json.compact(Map.of("taskMetadata", "metadata.json", "programResults", paths)));
        aws.on(GET_FILE + "metadata.json", "{\"requestedShots\": " + 2 * programs.length + "}");
    }

    private void executable(int program, String fields) {
        aws.on(GET_FILE + "programs/" + program + "/executables/0.json", "{" + fields + "}");
    }
}
