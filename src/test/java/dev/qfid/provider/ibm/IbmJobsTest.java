package dev.qfid.provider.ibm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.qfid.export.Manifest;
import dev.qfid.provider.Batch;
import dev.qfid.provider.Load;
import dev.qfid.provider.Settings;
import dev.qfid.support.Json;
import dev.qfid.testing.Entries;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IbmJobsTest {
    @TempDir
    Path folder;

    @Test
    void executorIsTheUsualProgram() {
        Batch job = new Batch(List.of(circuit("x $0;", 1)), 1);
        assertThat(Json.parse(ibm(Map.of()).request(job, "t", 1), "")
                        .get("program_id")
                        .text())
                .isEqualTo("executor");
        assertThatThrownBy(() -> ibm(Map.of("ibm-program", "estimator")).request(job, "t", 1))
                .hasMessageContaining("it takes sampler or executor");
    }

    /** Short circuits of short lines are where the wrapping and the escapes weigh most. */
    @ParameterizedTest
    @ValueSource(strings = {"executor", "sampler"})
    void noRequestIsLargerThanItsLimit(String program) {
        Ibm ibm = ibm(Map.of("ibm-program", program, "ibm-megabytes", "1"));
        List<Batch> jobs = Batch.pack(Collections.nCopies(6000, circuit("x $0;\n".repeat(10), 1)), 1, ibm::fits);
        assertThat(jobs).hasSize(2);
        assertThat(ibm.request(jobs.get(0), "t", 1).length()).isBetween(500_000, 1_000_000);
    }

    @Test
    void aJobLeavesRoomUnderThreeHours() {
        // With its pause each shot takes 1 ms, and 1.5 times 7,193 s, plus 10 s, is just under 10,800 s.
        assertThat(ibm(Map.of()).fits(new Load(1000, 7191, 1, 0, 0, 0, 0, 0.75)))
                .isTrue();
        assertThat(ibm(Map.of()).fits(new Load(1000, 7192, 1, 0, 0, 0, 0, 0.75)))
                .isFalse();
    }

    @Test
    void thePriceAndTheLeastLimitFollowThePlansRate() {
        List<Batch> job = List.of(new Batch(List.of(circuit("x $0;", 4000)), 1));
        Ibm premium = ibm(Map.of("ibm-dollars-per-minute", "48"));
        assertThat(ibm(Map.of()).price(job).dollars().get(0)).isCloseTo(3 * 1.6, within(1e-9));
        assertThat(premium.price(job).dollars().get(0)).isCloseTo(3 * 0.8, within(1e-9));
        assertThat(premium.leastLimit(2.4, 1)).isCloseTo(3.6 + 8, within(1e-9));
        assertThat(ibm(Map.of("ibm-dollars-per-minute", "0")).leastLimit(0, 1)).isZero();
    }

    private static Ibm ibm(Map<String, String> options) {
        return new Ibm("ibm_kingston", new Settings(options, Map.of()), true);
    }

    private Manifest.Entry circuit(String text, int shots) {
        return Entries.write(folder.resolve("c0.qasm"), 0, text, shots, 0);
    }
}
