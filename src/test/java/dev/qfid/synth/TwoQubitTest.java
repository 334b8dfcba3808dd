package dev.qfid.synth;

import static org.assertj.core.api.Assertions.assertThat;

import dev.qfid.circuit.Gate;
import dev.qfid.circuit.GateOp;
import dev.qfid.circuit.Matrix;
import dev.qfid.circuit.Sequence;
import dev.qfid.stabilizer.CliffordAction;
import dev.qfid.testing.Dense;
import dev.qfid.testing.Randomly;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TwoQubitTest {
    @ParameterizedTest
    @CsvSource({
        "0,0,0,0,0",
        "2,0,0,0,0",
        "1,0,0,1,1",
        "0,-1,0,1,1",
        "0,0,3,1,1",
        "0.3,0,0,2,1",
        "0,0.3,0,2,1",
        "0,0,1e-4,2,1",
        "1,1,0,2,2",
        "0,0.2,0.7,2,2",
        "0.2,2,0.2,2,2",
        "1,1,1,3,3",
        "1,1,0.4,3,3",
        "0.1,-0.5,1.7,3,3"
    })
    void everyClassTakesItsLeastNumberOfGates(double xx, double yy, double zz, int cz, int partial) {
        RandomGenerator random = new SplittableRandom(1);
        for (int trial = 0; trial < 40; trial++) {
            Function<Integer, GateOp> local =
                    qubit -> new GateOp(Gate.U3, random.doubles(3, 0, 6).toArray(), qubit);
            Matrix unitary = TwoQubit.product(List.of(
                    local.apply(0),
                    local.apply(1),
                    Gate.RXX.by(xx * Math.PI / 2, 0, 1),
                    Gate.RYY.by(yy * Math.PI / 2, 0, 1),
                    Gate.RZZ.by(zz * Math.PI / 2, 0, 1),
                    local.apply(0),
                    local.apply(1)));
            assertThat(TwoQubit.leastCz(unitary)).isEqualTo(cz);
            for (boolean anyAngle : new boolean[] {false, true}) {
                Sequence gates =
                        Sequence.of(TwoQubit.synthesise(unitary, anyAngle).orElseThrow());
                assertThat(Dense.unitary(gates, 2).distanceUpToPhase(unitary)).isLessThan(1e-10);
                assertThat(gates.counts().twoQubit()).isEqualTo(anyAngle ? partial : cz);
            }
        }
    }

    @Property(tries = 300, seed = "1")
    void cliffordBlocksStayClifford(@ForAll long seed) {
        Matrix unitary = Dense.unitary(Randomly.cliffordGates(2, 30, new SplittableRandom(seed)), 2);
        Sequence gates = Sequence.of(TwoQubit.synthesise(unitary, false).orElseThrow());
        assertThat(CliffordAction.covers(gates)).isTrue();
        assertThat(gates.counts().twoQubit()).isEqualTo(TwoQubit.leastCz(unitary));
    }
}
