package dev.qfid.provider.braket;

import dev.qfid.provider.Batch;
import dev.qfid.provider.Settings;
import dev.qfid.support.Json;
import dev.qfid.testing.Entries;
import dev.qfid.testing.ScriptedService;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** A scripted service on loopback, and an account with made-up keys there. */
abstract class ScriptedBraket {
    static final String ID = "MADEUPKEYID";
    static final String SECRET = "made/up+secret";
    static final String REGION = "eu-north-1";
    static final String GARNET = "arn:aws:braket:eu-north-1::device/qpu/iqm/Garnet";
    static final String GET_DEVICE = "GET /device/arn%3Aaws%3Abraket%3Aeu-north-1%3A%3Adevice%2Fqpu%2Fiqm%2FGarnet";
    static final String TASK = "arn:aws:braket:eu-north-1:123456789012:quantum-task/t1";
    static final String TASK_PATH = "/quantum-task/arn%3Aaws%3Abraket%3Aeu-north-1%3A123456789012%3Aquantum-task%2Ft1";
    static final String SETS = """
            "braket.ir.openqasm.program_set": {"maximumExecutables": 3, "minimumTotalShots": 4, "maximumTotalShots": 60}""";

    @RegisterExtension
    final ScriptedService aws = new ScriptedService();

    @TempDir
    Path folder;

    final Map<String, String> options = new HashMap<>(Map.of("s3-bucket", "my-bucket"));
    final Map<String, String> environment = new HashMap<>();

    /** One variable sends every service's calls to the server, and the home folder is the test's own. */
    @BeforeEach
    void isolate() {
        environment.putAll(Map.of(
                "AWS_ENDPOINT_URL",
                aws.url("/"),
                "HOME",
                folder.toString(),
                "QFID_WAIT_SCALE",
                "0",
                "AWS_ACCESS_KEY_ID",
                ID,
                "AWS_SECRET_ACCESS_KEY",
                SECRET));
    }

    Settings settings() {
        return new Settings(Map.copyOf(options), Map.copyOf(environment));
    }

    Braket garnet() {
        return new Braket("garnet", settings(), false);
    }

    Batch batch(int circuits, int shots) {
        return new Batch(
                IntStream.range(0, circuits)
                        .mapToObj(i -> Entries.write(
                                folder.resolve("c" + i + ".qasm"), i, "prx(" + i + ", 0) $1;\n", shots, 5, 1, 3))
                        .toList(),
                1);
    }

    static String program(int index) {
        return """
                {"braketSchemaHeader": {"name": "braket.ir.openqasm.program", "version": "1"},
                 "source": "prx(%d, 0) $1;\\n", "inputs": {}}""".formatted(index);
    }

    void describe(String status, String actions) {
        String capabilities = """
                {"service": {"shotsRange": [10, 500], "deviceCost": {"price": 0.002, "unit": "shot"}},
                 "action": {%s},
                 "paradigm": {"nativeGateSet": ["cz", "prx"], "connectivity": {"connectivityGraph": {"1": ["2"]}}},
                 "standardized": {"twoQubitProperties": {}, "oneQubitProperties": {"1": {"oneQubitFidelity": [
                   {"fidelityType": {"name": "RANDOMIZED_BENCHMARKING"}, "fidelity": 0.999},
                   {"fidelityType": {"name": "READOUT"}, "fidelity": 0.98}]}}}}""".formatted(actions);
        aws.on(GET_DEVICE, Json.compact(Map.of("deviceStatus", status, "deviceCapabilities", capabilities)));
    }

    void task(String status) {
        aws.on("GET " + TASK_PATH, """
                {"status": "%s", "outputS3Bucket": "my-bucket", "outputS3Directory": "my runs/t1"}""".formatted(status));
    }
}
