package dev.qfid.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.qfid.Ingestion;
import dev.qfid.Qfid;
import dev.qfid.api.BitOrder;
import dev.qfid.api.Estimate;
import dev.qfid.api.Ingested;
import dev.qfid.api.Method;
import dev.qfid.api.Verdict;
import dev.qfid.export.Manifest;
import dev.qfid.protocol.Calibration;
import dev.qfid.protocol.Ensemble;
import dev.qfid.protocol.Provenance;
import dev.qfid.support.Json;
import dev.qfid.testing.Routes;
import dev.qfid.testing.States;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The safeguards of mitigation on blocks and in a parity oscillation, and what a result says of their price. */
class SafeguardsTest {
    @TempDir
    Path folder;

    /** The parity of all the bits is the same from either end, so blocks of 1 must be looked at one by one. */
    @ParameterizedTest
    @CsvSource({"EXACT, 1", "FACTORED, 2", "PARITY, 0", "PAULI, 0"})
    void slipsAreNamedAndDecideNothing(Method method, int blockSize) throws IOException {
        Path target = States.write(blockSize > 0 ? "random" : "ghz", 4, 1, folder);
        Path out = folder.resolve("out");
        Qfid job = States.quietly(target).mitigate(true).bases(72).shots(40).seed(1);
        if (blockSize > 0) {
            job.blockSize(blockSize).compileShadow(out);
        } else {
            job.compile(method, out);
        }
        List<Manifest.Entry> entries = Manifest.read(out).entries();
        assertThat(entries.stream().map(Manifest.Entry::name)).isSorted();
        assertThat(entries).allMatch(entry -> entry.shots() == 40);
        List<List<String>> shots = new ArrayList<>(Routes.shots(out));

        Estimate right = ingested(target, method, shots, BitOrder.LEFT);
        assertThat(right.warnings()).noneMatch(warning -> warning.contains("--bit-order"));
        assertThat(right.verdict().orElseThrow().outcome()).isEqualTo(Verdict.Outcome.ABOVE);

        Estimate reversed = ingested(target, method, shots, BitOrder.RIGHT);
        assertThat(reversed.warnings()).anyMatch(warning -> warning.contains("bits reversed"));
        assertThat(reversed.verdict().orElseThrow().outcome()).isEqualTo(Verdict.Outcome.UNDECIDED);

        // The widths of the circuits repeat after 24, so only the calibrations can show this.
        Collections.rotate(shots, 24);
        Estimate shifted = ingested(target, method, shots, BitOrder.LEFT);
        assertThat(shifted.warnings()).anyMatch(warning -> warning.contains("manifest's order"));
        assertThat(shifted.warnings()).noneMatch(warning -> warning.contains("bits reversed"));
        assertThat(shifted.high()).isGreaterThanOrEqualTo(1);
    }

    /** Dividing the wrong starts out would read over 0.1 too high. */
    @Test
    void aProductOfWindowsKeepsTheWrongStarts() throws IOException {
        Estimate estimate = warm(States.write("random", 8, 1, folder))
                .method(Method.FACTORED)
                .blockSize(2)
                .bases(160)
                .shots(100)
                .estimate();
        assertThat(estimate.trueFidelity().orElseThrow()).isLessThan(0.89);
        assertThat(estimate.fidelity()).isCloseTo(estimate.trueFidelity().orElseThrow(), within(0.05));
    }

    @Test
    void probesWithFewShotsSayWhatTheyCost() throws IOException {
        Qfid job = warm(States.write("ghz", 4, folder)).method(Method.PAULI).bases(800);
        Estimate probed = job.estimate();
        String warning = probed.warnings().stream()
                .filter(text -> text.contains("probes"))
                .findAny()
                .orElseThrow();
        assertThat(warning).contains("only 100 shots", "--shots", "--init-error");
        assertThat(job.shots(50).estimate().warnings()).noneMatch(text -> text.contains("probes"));

        Estimate told = job.shots(1).initError(0.015).estimate();
        assertThat(Double.parseDouble(warning.replaceAll(".*by about (0\\.\\d+).*", "$1")))
                .isCloseTo(probed.high() - probed.low() - told.high() + told.low(), within(0.03));
    }

    /** 0.95 times 0.9 to the fourth is 0.623, and times 0.85 to the fourth 0.496. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "predictedSurvival": 0.85, "predictedErrorFree": 0.9 | 0.61 | 1
            "predictedSurvival": 0.85, "predictedErrorFree": 0.9 | 0.63 | 0
            "predictedSurvival": 0.85                            | 0.51 | 0
            "predictedSurvival": 0.85                            | 0.49 | 1
            """)
    void aDeviceIsHeldToItsProbabilityOfNoError(String fields, double agreement, int slips) {
        Provenance stored = Provenance.of(Json.parse("{" + fields + "}", "header"), 3);
        assertThat(stored.survival()).isEqualTo(0.85);
        assertThat(Provenance.of(Json.parse(Json.compact(stored.fields()), "header"), 3))
                .isEqualTo(stored);
        assertThat(BobCalibration.of(3, stored, Collections.nCopies(100, new Calibration(agreement)))
                        .slips())
                .hasSize(slips);
    }

    @Test
    void blocksOfOneAreHeldToItToo() throws IOException {
        Path out = folder.resolve("out");
        warm(States.write("ghz", 2, folder)).blockSize(1).bases(2).compileShadow(out);
        Manifest manifest = Manifest.read(out);
        Provenance planned = Provenance.of(manifest.fields(), 2).drawnFrom(Ensemble.of(manifest.fields(), 2));
        assertThat(planned.prediction().errorFree()).isCloseTo(0.98 * 0.98, within(1e-9));
        // Between 0.95 times the fourth power of 0.98, and the sixth.
        Calibration found = new Calibration(
                0.74, "11", List.of(), Optional.of(new Calibration.ByBlock(List.of(0.86, 0.86), 3.5)), List.of());
        assertThat(BobCalibration.of(2, planned, Collections.nCopies(100, found))
                        .slips())
                .hasSize(1);
    }

    private Estimate ingested(Path target, Method method, List<List<String>> shots, BitOrder order) throws IOException {
        Path out = folder.resolve("out");
        Ingested ingested = Ingestion.of(out)
                .bitOrder(order)
                .overwrite(true)
                .threshold(0.5)
                .listener(note -> {})
                .read(List.of(Files.writeString(folder.resolve("r.json"), Json.compact(shots))));
        return ingested instanceof Ingested.OfEstimate direct
                ? direct.estimate()
                : States.quietly(target)
                        .shadow(out.resolve("shadow.jsonl"))
                        .method(method)
                        .mitigate(true)
                        .threshold(0.5)
                        .estimate();
    }

    private Qfid warm(Path target) throws IOException {
        Path profile = Files.writeString(folder.resolve("warm.json"), """
                {"format": "qfid-device", "version": 2, "name": "warm", "nativeGates": ["rz", "sx", "x", "cz"], "qubits": 8,
                 "qubitDefaults": {"readoutError": 0.02, "initError": 0.015}, "couplings": "all"}""");
        return States.quietly(target).device(profile).noisy(true).mitigate(true).seed(1);
    }
}
