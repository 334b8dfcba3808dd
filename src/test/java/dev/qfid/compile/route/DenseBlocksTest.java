package dev.qfid.compile.route;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.qfid.circuit.Block;
import dev.qfid.circuit.Gate;
import dev.qfid.circuit.GateOp;
import dev.qfid.circuit.Operation;
import dev.qfid.circuit.Sequence;
import dev.qfid.synth.Lowering;
import dev.qfid.testing.Dense;
import dev.qfid.testing.PhaseCircuits;
import dev.qfid.testing.Randomly;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DenseBlocksTest {
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void rewritingKeepsTheUnitary(boolean onLine) {
        int rewritten = 0;
        for (int seed = 0; seed < 300; seed++) {
            int qubits = 4 + seed % 4;
            Sequence body = PhaseCircuits.random(qubits, false, new SplittableRandom(seed));
            DenseBlocks.Rewritten found =
                    DenseBlocks.rewritten(schedule(body, qubits), onLine).orElse(null);
            if (found != null) {
                rewritten++;
                Operation input = new Block("in", Randomly.target(qubits, seed).body());
                Sequence expected = Sequence.of(input, new Block("c", body)).onQubits(found.end()::get);
                assertThat(Dense.fidelity(Sequence.of(input, new Block("c", found.body())), expected, qubits))
                        .as("seed %d", seed)
                        .isCloseTo(1, within(1e-10));
            }
        }
        assertThat(rewritten).isGreaterThan(100);
    }

    @ParameterizedTest
    @ValueSource(ints = {4, 9, 24})
    void aFourierTransformTakesOneGateForEachPairOrTwoOnALine(int qubits) {
        Schedule schedule = schedule(PhaseCircuits.fourier(qubits), qubits);
        assertThat(DenseBlocks.rewritten(schedule, false)
                        .orElseThrow()
                        .body()
                        .counts()
                        .twoQubit())
                .isEqualTo(qubits * (qubits - 1) / 2 + qubits - 1);
        Sequence onLine = DenseBlocks.rewritten(schedule, true).orElseThrow().body();
        assertThat(onLine.counts().twoQubit()).isEqualTo(qubits * qubits - 1);
        assertThat(onLine.operations())
                .map(Operation::qubits)
                .allMatch(pair -> pair.length == 1 || Math.abs(pair[0] - pair[1]) == 1);
    }

    @Test
    void aBandedTransformPaysOnlyForThePairsThatItHas() {
        int qubits = 20;
        Sequence banded = PhaseCircuits.fourier(qubits)
                .rewrite(gate -> gate.qubits().length == 2 && gate.qubits()[0] - gate.qubits()[1] > 6
                        ? List.of()
                        : List.of(gate));
        Sequence found = DenseBlocks.rewritten(schedule(banded, qubits), false)
                .orElseThrow()
                .body();
        assertThat(found.counts().twoQubit()).isLessThan(6 * qubits - 6 * 7 / 2 + qubits);
    }

    private static Schedule schedule(Sequence body, int qubits) {
        Sequence lowered = Lowering.lower(body)
                .rewrite(operation -> operation instanceof GateOp gate && gate.gate() == Gate.CX
                        ? List.of(Gate.H.on(gate.qubit(1)), Gate.CZ.on(gate.qubits()), Gate.H.on(gate.qubit(1)))
                        : List.of(operation));
        return new Schedule(lowered, qubits, true);
    }
}
