package dev.qfid.provider.braket;

import static dev.qfid.testing.ScriptedService.assertJson;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.qfid.provider.MissingException;
import dev.qfid.provider.UnansweredException;
import dev.qfid.support.RunFailedException;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sending, finding, watching and cancelling a task. */
class BraketTasksTest extends ScriptedBraket {
    @Test
    void aRefusalMadeNoTaskAndAServersFaultMayHave() {
        aws.on("POST /quantum-task", 400, "{\"message\": \"over the limit of " + SECRET + "\"}");
        aws.on("POST /quantum-task", 500, "{}");
        assertThatThrownBy(() -> garnet().submit("{}"))
                .isExactlyInstanceOf(RunFailedException.class)
                .hasMessageEndingWith("over the limit of (secret)");
        assertThatThrownBy(() -> garnet().submit("{}")).isInstanceOf(UnansweredException.class);
        assertThat(aws.calls()).hasSize(2);
    }

    @Test
    void aTaskIsFoundByTheTokenInItsFolderOnAnyPage() {
        aws.on("POST /quantum-tasks", """
                {"quantumTasks": [{"quantumTaskArn": "other", "outputS3Directory": "qfid/else/1"}], "nextToken": "p2"}""");
        aws.on("POST /quantum-tasks", """
                {"quantumTasks": [{"quantumTaskArn": "ours", "outputS3Directory": "qfid/tok/2"}], "nextToken": null}""");
        assertThat(garnet().find("tok", Instant.parse("2026-03-01T10:00:00.5Z")))
                .containsExactly("ours");
        String search = """
                "maxResults": 100, "filters": [
                  {"name": "deviceArn", "operator": "EQUAL", "values": ["%s"]},
                  {"name": "createdAt", "operator": "GTE", "values": ["2026-02-28T10:00:00Z"]}]""".formatted(GARNET);
        assertJson(aws.bodies("POST /quantum-tasks").get(0), "{" + search + "}");
        assertJson(aws.bodies("POST /quantum-tasks").get(1), "{" + search + ", \"nextToken\": \"p2\"}");
        assertThat(garnet().ignoresRepeats()).isTrue();
    }

    @Test
    void aListThatGoesRoundIsGivenUp() {
        aws.on("POST /quantum-tasks", "{\"quantumTasks\": [], \"nextToken\": \"again\"}");
        assertThatThrownBy(() -> garnet().find("tok", Instant.EPOCH)).hasMessageContaining("an earlier page");
    }

    @ParameterizedTest
    @CsvSource({
        "CREATED, false",
        "RUNNING, false",
        "CANCELLING, false",
        "COMPLETED, true",
        "FAILED, true",
        "CANCELLED, true"
    })
    void aTaskThatIsUnknownAtFirstIsAskedForAgain(String status, boolean finished) {
        aws.on("GET " + TASK_PATH, 404, "{}");
        task(status);
        assertThat(garnet().progress(TASK).finished()).isEqualTo(finished);
    }

    @Test
    void aTaskThatStaysUnknownIsMissing() {
        aws.on("GET " + TASK_PATH, 404, "{}");
        assertThatThrownBy(() -> garnet().progress(TASK)).isInstanceOf(MissingException.class);
    }

    @Test
    void aRefusedCancelMattersOnlyWhileTheTaskRuns() {
        String cancel = "PUT " + TASK_PATH + "/cancel";
        aws.on(cancel, 409, "{\"message\": \"too late\"}");
        task("RUNNING");
        task("COMPLETED");
        assertThatThrownBy(() -> garnet().cancel(TASK)).hasMessageContaining("too late");
        garnet().cancel(TASK);
        assertThat(aws.bodies(cancel))
                .hasSize(2)
                .allSatisfy(body -> assertThat(body.get("clientToken").text()).hasSizeBetween(1, 64));
    }
}
