package dev.qfid.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.qfid.api.Noise;
import dev.qfid.backend.Backend;
import dev.qfid.circuit.Block;
import dev.qfid.circuit.Circuit;
import dev.qfid.circuit.Gate;
import dev.qfid.circuit.Sequence;
import dev.qfid.sim.PureState;
import dev.qfid.support.Workers;
import dev.qfid.testing.Randomly;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BobTest {
    @ParameterizedTest
    @CsvSource({"statevector, z:0.3", "strange, none", "model, twirl:0.9", "model, depolarizing:0.4", "model, z:0.3"})
    void theMeanOfTheSnapshotsIsTheFidelity(String backend, String noise) {
        Circuit target = Randomly.target(3, 1);
        Circuit prepared =
                target.with(Sequence.of(new Block("a", target.body()), Gate.RX.by(0.9, 0), Gate.CP.by(0.7, 1, 2)));
        Bob bob = new Bob(new BobCircuits(prepared, 2), Backend.named(backend, 1), Noise.parse(noise), 6000, 4);
        Alice alice = new Alice.Exact(PureState.preparedBy(target));
        Estimator estimator = new Estimator(new Analysis(target.qubits(), alice.design()), bob.rounds(), 1);
        bob.map(Workers.allCores(), round -> Contribution.of(alice, round), estimator::add);
        Finding result = estimator.result().finding();
        assertThat(result.standardError()).isLessThan(0.015);
        assertThat(result.fidelity())
                .isCloseTo(
                        TrueFidelity.of(prepared, Noise.parse(noise), target).orElseThrow(),
                        within(3.5 * result.standardError()));
    }

    @ParameterizedTest
    @CsvSource({
        "5, z:0.1, 0.9",
        "4, z:0.1, 1",
        "3, depolarizing:0.2, 0.825",
        "3, twirl:1.5707963267948966, 0.1111111111",
        "101, z:0.25, 0.75"
    })
    void theTrueFidelityIsTheTextbookOne(int qubits, String noise, double fidelity) {
        Circuit ghz = QaeCircuitsTest.ghz(qubits);
        assertThat(TrueFidelity.of(ghz, Noise.parse(noise), ghz).orElseThrow()).isCloseTo(fidelity, within(1e-9));
    }
}
