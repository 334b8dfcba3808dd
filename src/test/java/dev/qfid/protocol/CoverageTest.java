package dev.qfid.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import dev.qfid.api.Noise;
import dev.qfid.api.Powers;
import dev.qfid.backend.Backend;
import dev.qfid.circuit.Circuit;
import dev.qfid.support.Workers;
import dev.qfid.testing.Randomly;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CoverageTest {
    @ParameterizedTest
    @CsvSource({"ghz, 1, 1", "random, 1, 1", "random, 8, 1", "ghz, 1, 5"})
    void theIntervalCoversTheTruthNineteenTimesInTwenty(String kind, int shots, int groups) {
        Circuit target = kind.equals("ghz") ? QaeCircuitsTest.ghz(5) : Randomly.target(4, 1);
        Noise noise = kind.equals("ghz") ? Noise.z(0.1) : Noise.twirl(0.5);
        Backend model = Backend.named("model", 1);
        QaeSettings settings = QaeCircuitsTest.settings(128, true, Powers.TWO_WAY, 1);
        List<Boolean> covered = new ArrayList<>();
        Workers.allCores()
                .map(
                        1000,
                        seed -> {
                            Bob bob =
                                    new Bob(new BobCircuits(target, seed), model, noise, shots == 1 ? 400 : 150, shots);
                            Estimator.Result result = new Estimator(
                                            bob, new Alice.Qae(target, settings, model, seed), groups)
                                    .run(new Workers(1), () -> {});
                            return Math.abs(result.fidelity()
                                            - bob.trueFidelity(target).orElseThrow())
                                    <= result.halfWidth();
                        },
                        covered::add);
        assertThat(Collections.frequency(covered, true)).isBetween(930, 970);
    }
}
