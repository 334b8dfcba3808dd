package dev.qfid.protocol;

import dev.qfid.api.Method;
import dev.qfid.api.Powers;
import dev.qfid.export.Manifest;
import dev.qfid.support.Json;
import dev.qfid.support.JsonValue;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How a run's values are to be read. A manifest holds it, so results that come back later are read the same way.
 *
 * @param aliceShift how far her device is predicted to move an estimate near 1
 * @param mitigate whether the calibrations are to be applied
 */
public record Analysis(int qubits, Design design, Provenance bob, double aliceShift, boolean mitigate) {
    /** For faultless devices. */
    public Analysis(int qubits, Design design) {
        this(qubits, design, Provenance.IDEAL, 0, false);
    }

    /** {@code repeats} is the shots that each QAE circuit turned out to get. */
    static Analysis of(Manifest manifest, int repeats) {
        JsonValue json = manifest.fields();
        Method method = json.get("kind").constant(Method.class);
        Design design =
                switch (method) {
                    case QAE ->
                        new QaeSettings(
                                json.get("iterations")
                                        .blamedFor(() -> QaeSettings.checkedIterations(
                                                json.get("iterations").whole())),
                                repeats,
                                manifest.entries().stream().anyMatch(entry -> entry.figure("dither") != 0),
                                json.get("powers").constant(Powers.class),
                                0,
                                json.get("onePhaseQubit").isTrue());
                    case GROVER -> GroverDesign.of(json.get("depths"));
                    case PAULI, EXACT -> new Design.Plain(method);
                };
        return new Analysis(
                json.get("stateQubits").integer(1, Shadow.MOST_QUBITS),
                design,
                Provenance.of(json),
                json.get("predictedShift").numberIfPresent().orElseGet(() -> shiftOf(manifest, design)),
                json.get("mitigate").isTrue());
    }

    /** Predicting QAE's shift takes longer than compiling does, so it is left until results come. */
    private static double shiftOf(Manifest manifest, Design design) {
        double errorFree = manifest.entries().stream()
                .mapToDouble(entry -> entry.fields().get("errorFreeChance").numberOr(1))
                .average()
                .orElseThrow();
        return design instanceof QaeSettings qae
                ? new ResolutionBias(manifest.fields().get("stateQubits").integer(), qae).addedByNoise(errorFree)
                : 0;
    }

    public Map<String, @Nullable Object> fields() {
        Map<String, @Nullable Object> fields = design.fields();
        fields.putAll(bob.fields());
        fields.putAll(aliceShift == 0 ? Json.object() : Json.object("predictedShift", aliceShift));
        fields.putAll(mitigate ? Json.object("mitigate", true) : Json.object());
        return fields;
    }

    /** Whether Alice's own outcomes calibrate her device. */
    public boolean calibratesAlice() {
        return mitigate && aliceShift != 0 && design instanceof GroverDesign grover && grover.isPlain();
    }
}
