package dev.qfid.overlap.factored;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.qfid.protocol.Ensemble;
import dev.qfid.qasm.QasmReader;
import dev.qfid.spec.Goal;
import dev.qfid.state.Target;
import dev.qfid.testing.Pipelines;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OvercorrectionTest {
    private static final int BASES = 40;

    /**
     * Three blocks, joined by two entangled pairs whose halves have the purities a and b. The middle block's λ enters the
     * whole at the power 1 − ab/4, and its windows at 1 − a/4b, 1 − b/4a and 1 − 1/4ab. So the product of the pairs has
     * (1 − a²)(1 − b²)/4ab too much of it, and a triple that falls short of them by just that is in order.
     */
    @Test
    void aTripleMayFallShortOfItsPairsByWhatTheyOvercorrect(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("pairs.qasm"),
                "OPENQASM 2.0; qreg q[6]; ry(1.2) q[1]; cx q[1],q[2]; ry(0.9) q[3]; cx q[3],q[4];");
        FactoredOverlaps overlaps = new FactoredOverlaps(
                Target.of(QasmReader.read(file).circuit(), List.of(), 1),
                Ensemble.ofBlocks(List.of(List.of(0, 1), List.of(2, 3), List.of(4, 5))),
                Pipelines.bob(BASES, 1).build(Goal.ESTIMATE));
        double a = 1 - Math.pow(Math.sin(1.2), 2) / 2;
        double b = 1 - Math.pow(Math.sin(0.9), 2) / 2;
        double shortfall = Math.pow(0.7, (1 - a * a) * (1 - b * b) / (4 * a * b));

        assertThat(disagreement(overlaps, shortfall)).isEmpty();
        assertThat(disagreement(overlaps, 1).orElseThrow()).isCloseTo(1 / shortfall - 1, within(1e-9));
    }

    /** Where every narrower window reads 1. */
    private static Optional<Double> disagreement(FactoredOverlaps overlaps, double ofTriple) {
        return overlaps.ofTriples(
                        window -> IntStream.range(0, BASES)
                                .mapToDouble(basis -> window.size() < 3 ? 1 : ofTriple + (basis % 2 - 0.5) * 1e-4)
                                .toArray(),
                        new double[] {0.9, 0.7, 0.8},
                        BASES)
                .map(FactoredOverlaps.Disagreement::size);
    }
}
