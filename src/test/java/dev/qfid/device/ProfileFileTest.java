package dev.qfid.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.qfid.support.Json;
import dev.qfid.support.JsonValue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProfileFileTest {
    private static final String SMALL =
            "{\"format\":\"qfid-device\",\"version\":1,\"name\":\"n\",\"nativeGates\":[\"prx\",\"cz\"],\"qubits\":3,\"couplings\":[{\"qubits\":[0,1],\"error\":0.01}]}";

    @Test
    void everyShippedProfileIsListedSourcedAndSurvivesWriting() throws IOException {
        try (Stream<Path> files = Files.list(Path.of("backends"))) {
            assertThat(files.map(file -> file.getFileName().toString().replace(".json", "")))
                    .containsExactlyInAnyOrderElementsOf(ProfileFile.SHIPPED);
        }
        for (String name : ProfileFile.SHIPPED) {
            Device device = ProfileFile.shipped(name);
            assertThat(List.of(device.source(), device.date())).doesNotContain("");
            assertThat(ProfileFile.parse(Json.parse(ProfileFile.text(device), name)))
                    .isEqualTo(device);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0.01        | 1.5          | couplings[0].error: expected a number from 0 to 1
            "error"     | "eror"       | couplings[0]: expected only the fields qubits, error, seconds, but found 'eror'
            [0,1]       | [0,3]        | couplings[0].qubits: expected two different qubits of the device
            "n"         | "\uFFFD"          | name: has bytes that are not UTF-8
            "cz"        | "ecr"        | nativeGates: qfid compiles to one of
            "version":1 | "version":2  | version: this qfid reads versions up to 1
            qfid-device | other        | expected a qfid device profile
            """)
    void mistakesAreNamed(String sound, String mistake, String message) {
        assertThatThrownBy(() -> ProfileFile.parse(Json.parse(SMALL.replace(sound, mistake), "p.json")))
                .hasMessageStartingWith("p.json: " + message);
    }

    @Test
    void ionqsDocumentsImportAndSayWhatWasAssumed() {
        JsonValue backend = Json.parse(
                "{\"backend\":\"qpu.x\",\"status\":\"available\",\"qubits\":4,\"supported_native_gates\":[\"gpi\",\"gpi2\",\"zz\"]}",
                "b");
        JsonValue page = Json.parse("""
                {"characterizations":[{"date":"2026-01-02T03:04:05Z","qubits":3,"connectivity":[[1,0],[1,2]],
                "fidelity":{"spam":{"median":0.75},"2q":{"median":0.875}},"timing":{"2q":0.0009}}]}""", "c");
        Device device = VendorImport.from(List.of(page, backend));
        assertThat(device.links())
                .containsOnlyKeys(List.of(0, 1), List.of(1, 2))
                .containsValue(new Device.Link(0.125, 0.0009));
        assertThat(List.of(device.name(), device.date(), device.qubit(2).readoutError()))
                .isEqualTo(List.of("qpu.x", "2026-01-02", 0.25));
        assertThat(device.typical()).contains("the 1q error, taken to be Forte's");
        assertThatThrownBy(() -> VendorImport.from(List.of(backend))).hasMessageContaining("IonQ's characterization");
    }
}
