package dev.qfid.provider.braket;

import static dev.qfid.provider.braket.SignatureV4.assertSigned;
import static dev.qfid.testing.ScriptedService.assertJson;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.qfid.device.Device;
import dev.qfid.device.NativeGates;
import dev.qfid.device.ProfileFile;
import dev.qfid.provider.Load;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Json;
import dev.qfid.support.JsonValue;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a device is called, what it takes and what it costs. */
class BraketTermsTest extends ScriptedBraket {
    @Test
    void aSetIsSentWithItsTotalShotsAndSignedOverItsBody() {
        describe("ONLINE", SETS);
        aws.on("POST /quantum-task", 201, "{\"quantumTaskArn\": \"" + TASK + "\", \"status\": \"INITIALIZED\"}");
        environment.put("AWS_SESSION_TOKEN", "made-up-session");
        Braket braket = garnet();
        assertThat(braket.submit(braket.request(batch(2, 5), "tok", 1))).isEqualTo(TASK);

        JsonValue sent = aws.bodies("POST /quantum-task").get(0);
        assertThat(sent.fields())
                .hasSize(6)
                .containsAllEntriesOf(Map.of(
                        "clientToken", "tok",
                        "deviceArn", GARNET,
                        "shots", 10,
                        "outputS3Bucket", "my-bucket",
                        "outputS3KeyPrefix", "qfid/tok"));
        assertJson(Json.parse(sent.get("action").text(), "action"), """
                {"braketSchemaHeader": {"name": "braket.ir.openqasm.program_set", "version": "1"},
                 "programs": [%s, %s]}""".formatted(program(0), program(1)));
        assertThat(aws.requests()).hasSize(2).allSatisfy(request -> {
            assertSigned(request, ID, SECRET, REGION, "braket");
            assertThat(request.getHeaders().get("X-Amz-Security-Token")).isEqualTo("made-up-session");
        });
    }

    @Test
    void aDeviceThatTakesNoSetsIsSentOneBareProgram() {
        describe("ONLINE", "");
        Braket braket = garnet();
        assertThat(braket.fits(load(1, 5, 0))).isTrue();
        assertThat(braket.fits(load(2, 5, 0))).isFalse();
        JsonValue request = Json.parse(braket.request(batch(1, 5), "tok", 1), "request");
        assertJson(Json.parse(request.get("action").text(), "action"), program(0));
    }

    @ParameterizedTest
    @CsvSource({"3, 20, 5000000, true", "4, 1, 0, false", "1, 61, 0, false", "3, 21, 0, false", "1, 1, 5000001, false"})
    void aTaskIsLimitedInCircuitsTotalShotsAndBytes(int circuits, int shots, long bytes, boolean fits) {
        describe("ONLINE", SETS);
        assertThat(garnet().fits(load(circuits, shots, bytes))).isEqualTo(fits);
    }

    @Test
    void eachTaskCostsItsFeeAndItsShotsAtTheLivePrice() {
        // What S3 says of a missing file to keys that may not list the bucket.
        aws.on("GET /my-bucket/qfid/bucket-check", 403, "<Error><Code>AccessDenied</Code></Error>");
        describe("ONLINE", SETS);
        Braket braket = garnet();
        List<Double> dollars = braket.price(List.of(batch(3, 20), batch(2, 2))).dollars();
        assertThat(dollars.get(0)).isCloseTo(0.30 + 60 * 0.002, within(1e-12));
        assertThat(dollars.get(1)).isCloseTo(0.30 + 4 * 0.002, within(1e-12));
        assertThatThrownBy(() -> braket.price(List.of(batch(3, 1))))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("at least 4 shots in a task, and one would have 3");
        assertThat(aws.calls()).containsExactly(GET_DEVICE, "GET /my-bucket/qfid/bucket-check");
    }

    /** 100 shots at Amazon's list prices. */
    @ParameterizedTest
    @CsvSource({
        "iqm_garnet, 0.445, eu-north-1::device/qpu/iqm/Garnet",
        "Emerald, 0.46, eu-north-1::device/qpu/iqm/Emerald",
        "rigetti_cepheus, 0.3425, us-west-1::device/qpu/rigetti/Cepheus-1-108Q",
        "ionq_forte, 8.3, us-east-1::device/qpu/ionq/Forte-1",
        "forte-enterprise-1, 8.3, us-east-1::device/qpu/ionq/Forte-Enterprise-1",
        "aqt_ibex, 2.65, eu-north-1::device/qpu/aqt/Ibex-Q1",
        "IBEX-Q1, 2.65, eu-north-1::device/qpu/aqt/Ibex-Q1",
        "arn:aws:braket:eu-west-2::device/qpu/new/One, NaN, eu-west-2::device/qpu/new/One"
    })
    void offlineItNeedsNoKeysAndAsksNothing(String name, double dollars, String arn) {
        environment.remove("AWS_ACCESS_KEY_ID");
        Braket braket = new Braket(name, settings(), true);
        assertThat(braket.price(List.of(batch(2, 50))).dollars().get(0)).isCloseTo(dollars, within(1e-12));
        assertThat(braket.request(batch(1, 1), "tok", 1)).contains("\"arn:aws:braket:" + arn + "\"");
        assertThat(aws.calls()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "aspen, 'Garnet, Emerald'",
        "arn:aws:braket:::device/qpu/rigetti/Aspen-8, Aspen-8",
        "TN1, retired",
        "arn:aws:braket:::device/quantum-simulator/amazon/tn1, retired"
    })
    void whatCannotRunIsRefused(String name, String complaint) {
        assertThatThrownBy(() -> new Braket(name, settings(), true))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(complaint);
    }

    @ParameterizedTest
    @CsvSource({
        "ionq_forte, Forte 1, true",
        "ionq_forte, Forte Enterprise 1, true",
        "ionq_forte, ionq_forte, false",
        "ionq_forte, forte-1, false",
        "aqt_ibex, IBEX Q1, true",
        "iqm_garnet, Emerald, true",
        "ibm_kingston, Garnet, false"
    })
    void aProfileHasBraketsPriceOnlyIfItIsOfBraketsDevice(String shipped, String name, boolean sold) {
        assertThat(BraketDevice.sells(ProfileFile.shipped(shipped).named(name))).isEqualTo(sold);
    }

    @Test
    void itSaysHowLongTheQueueIsAndWhenTasksRun() {
        String capabilities = """
                {"action": {}, "service": {"executionWindows": [
                  {"executionDay": "Monday", "windowStartHour": "11:00:00", "windowEndHour": "15:00:00"}]}}""";
        List<Object> queues = List.of(
                Map.of("queue", "JOBS_QUEUE", "queueSize", "7"),
                Map.of("queue", "QUANTUM_TASKS_QUEUE", "queuePriority", "Priority", "queueSize", "0"),
                Map.of("queue", "QUANTUM_TASKS_QUEUE", "queuePriority", "Normal", "queueSize", ">4000"));
        aws.on(GET_DEVICE, Json.compact(Map.of("deviceCapabilities", capabilities, "deviceQueueInfo", queues)));
        assertThat(garnet().availability())
                .isEqualTo(
                        "online, with >4000 tasks in the queue; tasks wait for the device's hours in UTC: Monday 11:00 to 15:00");
    }

    @Test
    void theDeviceHasItsOwnLabelsAndAShotFloorThatCanBeLifted() {
        describe("ONLINE", SETS);
        Device device = garnet().device();
        assertThat(device.qubits()).containsOnlyKeys(1, 2);
        assertThat(device.gates()).isEqualTo(NativeGates.PRX_CZ);
        assertThat(device.limits().leastShots()).isEqualTo(10);
        options.put("braket-shot-floor", "task");
        assertThat(garnet().device().limits().leastShots()).isOne();
        assertThat(garnet().device().limits().mostShots()).isEqualTo(500);
    }

    @Test
    void aRetiredDeviceStillAnswersAndIsRefused() {
        describe("RETIRED", SETS);
        assertThatThrownBy(garnet()::device).hasMessage("Garnet is retired, and takes no tasks");
    }

    private static Load load(int circuits, int shots, long bytes) {
        return new Load(circuits, shots, bytes, 0, 0, 0, 0, 0);
    }
}
