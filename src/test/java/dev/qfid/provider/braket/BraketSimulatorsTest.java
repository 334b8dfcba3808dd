package dev.qfid.provider.braket;

import static dev.qfid.provider.braket.SignatureV4.assertSigned;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.qfid.api.Format;
import dev.qfid.circuit.Circuit;
import dev.qfid.circuit.Fence;
import dev.qfid.circuit.Gate;
import dev.qfid.circuit.Measure;
import dev.qfid.circuit.Sequence;
import dev.qfid.device.Device;
import dev.qfid.export.Exporter;
import dev.qfid.export.Manifest;
import dev.qfid.provider.Batch;
import dev.qfid.provider.Load;
import dev.qfid.provider.Provider;
import dev.qfid.support.Json;
import dev.qfid.support.JsonValue;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BraketSimulatorsTest extends ScriptedBraket {
    private static final String SV1 = "arn:aws:braket:::device/quantum-simulator/amazon/sv1";
    private static final String GET_SV1 =
            "GET /device/arn%3Aaws%3Abraket%3A%3A%3Adevice%2Fquantum-simulator%2Famazon%2Fsv1";

    @Test
    void theRegionIsChosenAsAmazonsSdkChoosesIt() throws IOException {
        describeSv1();
        assertThatThrownBy(sv1()::requireCredentials).hasMessageContainingAll("names one", "AWS_REGION");
        Files.writeString(
                Files.createDirectory(folder.resolve(".aws")).resolve("config"), "[default]\nregion = eu-west-2\n");
        sv1().device();
        environment.put("AWS_DEFAULT_REGION", "us-west-1");
        sv1().device();
        environment.put("AWS_REGION", "us-west-2");
        sv1().device();
        assertSigned(aws.requests().get(0), ID, SECRET, "eu-west-2", "braket");
        assertSigned(aws.requests().get(1), ID, SECRET, "us-west-1", "braket");
        assertSigned(aws.requests().get(2), ID, SECRET, "us-west-2", "braket");
        environment.put("AWS_REGION", "eu-north-1");
        assertThatThrownBy(sv1()::requireCredentials).hasMessageContaining("'eu-north-1' has none");
    }

    @Test
    void theListedProfileIsTheOneThatTheServiceDescribes() {
        describeSv1();
        environment.put("AWS_REGION", "us-east-1");
        Device live = sv1().device();
        assertThat(live).isEqualTo(BraketDevice.named("sv1").ownProfile().orElseThrow());
        assertThat(live.span()).isEqualTo(34);
        assertThat(live.limits().mostShots()).isEqualTo(50_000);
        assertThat(sv1().fits(new Load(2, 1, 0, 0, 0, 0, 0, 0))).isFalse();
    }

    /** Three seconds at least, and two hours for the 34 layers on 34 qubits of Amazon's guide. */
    @ParameterizedTest
    @CsvSource({
        "SV1, 3, 1156, 0.00375",
        "DM1, 3, 1156, 0.00375",
        "SV1, 34, 1156, 9",
        "SV1, 30, 2312, 1.125",
        "DM1, 17, 1156, 9"
    })
    void aTaskIsBilledForItsTimeWhateverItsShots(String name, int qubits, int gates, double dollars) {
        JsonValue figures = Json.parse("{\"qubits\": " + qubits + ", \"twoQubitGates\": " + gates + "}", "manifest");
        Batch task = new Batch(List.of(new Manifest.Entry(0, folder, 5000, List.of(0), figures)), 1);
        Provider.Price price = new Braket(name, settings(), true).price(List.of(task));
        assertThat(price.dollars().get(0)).isCloseTo(dollars, within(1e-9));
        assertThat(price.remarks().toString().contains("--max-cost cannot stop"))
                .isEqualTo(qubits > 3);
    }

    @Test
    void anEleventhTaskWaitsForTheFirstWhichIsAskedForInItsOwnRegion() {
        environment.put("AWS_REGION", "us-east-1");
        aws.on("POST /quantum-task", 201, "{\"quantumTaskArn\": \"" + TASK + "\"}");
        task("RUNNING");
        task("COMPLETED");
        Braket braket = sv1();
        IntStream.range(0, 11).forEach(sent -> braket.submit("{}"));
        assertThat(aws.calls().subList(9, aws.calls().size()))
                .containsExactly("POST /quantum-task", "GET " + TASK_PATH, "GET " + TASK_PATH, "POST /quantum-task");
        assertSigned(aws.requests().get(10), ID, SECRET, REGION, "braket");
    }

    @Test
    void aProgramHasNoGapsAndAGateAndAMeasurementOnEveryQubit() {
        Circuit circuit = new Circuit(
                34, 2, Sequence.of(Gate.CX.on(30, 7), Fence.on(7, 12, 30), new Measure(12, 1), new Measure(30, 0)));
        Device simulator = BraketDevice.named("SV1").ownProfile().orElseThrow();
        assertThat(new Exporter(Format.BRAKET, true, simulator).text(circuit)).hasToString("""
                OPENQASM 3.0;
                bit[3] b;
                qubit[3] q;
                i q[1];
                cnot q[0], q[2];
                b[0] = measure q[0];
                b[1] = measure q[1];
                b[2] = measure q[2];
                """);
    }

    private Braket sv1() {
        return new Braket(SV1, settings(), false);
    }

    private void describeSv1() {
        String capabilities = """
                {"service": {"shotsRange": [0, 100000], "deviceCost": {"price": 0.075, "unit": "minute"}},
                 "action": {"braket.ir.openqasm.program": {}},
                 "paradigm": {"qubitCount": 34, "braketSchemaHeader":
                   {"name": "braket.device_schema.simulators.gate_model_simulator_paradigm_properties"}}}""";
        aws.on(GET_SV1, Json.compact(Map.of("deviceName", "SV1", "deviceCapabilities", capabilities)));
    }
}
