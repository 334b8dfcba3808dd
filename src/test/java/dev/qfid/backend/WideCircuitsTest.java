package dev.qfid.backend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.qfid.circuit.Block;
import dev.qfid.circuit.Circuit;
import dev.qfid.circuit.Gate;
import dev.qfid.circuit.Measure;
import dev.qfid.circuit.Operation;
import dev.qfid.circuit.Sequence;
import dev.qfid.device.Device;
import dev.qfid.device.NativeGates;
import dev.qfid.device.ProfileFile;
import dev.qfid.sim.mps.Mps;
import dev.qfid.sim.noise.NoisySimulator;
import dev.qfid.support.InvalidInputException;
import dev.qfid.testing.BlockBases;
import dev.qfid.testing.DynamicCircuits;
import dev.qfid.testing.ShallowCircuits;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Circuits that are neither Clifford circuits nor narrow enough for a state vector. */
class WideCircuitsTest {
    private final Backend ideal = Backend.named("statevector", 1);
    private final SplittableRandom random = new SplittableRandom(3);

    private List<BigInteger> run(Backend backend, Circuit circuit, int shots) {
        return backend.run(new Job(() -> circuit, unused -> () -> BigInteger.valueOf(-1)), shots, random);
    }

    private static Circuit ghzByFanOut(int qubits) {
        List<Operation> gates = new ArrayList<>(List.of(Gate.H.on(0)));
        IntStream.range(1, qubits).forEach(qubit -> gates.add(Gate.CX.on((qubit - 1) / 2, qubit)));
        return new Circuit(qubits, 0, Sequence.of(gates));
    }

    /** Each qubit is measured on the equator, at an angle of its own. The parity is the cosine of their sum. */
    private double parity(Backend backend, Circuit ghz, int qubits, double sum, int shots) {
        double[] angles = random.doubles(qubits, -1, 1).toArray();
        angles[0] += sum - Arrays.stream(angles).sum();
        List<Operation> ending = new ArrayList<>();
        for (int qubit = 0; qubit < qubits; qubit++) {
            ending.addAll(List.of(
                    Gate.RZ.by(angles[qubit], qubit), Gate.H.on(qubit), new Measure(qubit, ghz.bits() + qubit)));
        }
        return run(backend, DynamicCircuits.followedBy(ghz, ending), shots).stream()
                .mapToInt(bits -> 1 - 2 * (bits.shiftRight(ghz.bits()).bitCount() & 1))
                .average()
                .orElseThrow();
    }

    @Tag("full")
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theParityOfAHundredQubitsOscillates(boolean dynamic) {
        Circuit ghz = dynamic ? DynamicCircuits.ghz(100) : ghzByFanOut(100);
        assertThat(parity(ideal, ghz, 100, 0, 20)).isEqualTo(1);
        assertThat(parity(ideal, ghz, 100, Math.PI, 20)).isEqualTo(-1);
        assertThat(parity(ideal, ghz, 100, 1.2, 200)).isCloseTo(Math.cos(1.2), within(0.22));
    }

    @Test
    void eachMisreadingTakesItsShareOfTheParity() {
        Device plain = Device.ideal(60, NativeGates.U3_CX);
        SortedMap<Integer, Device.Qubit> qubits = new TreeMap<>(plain.qubits());
        qubits.replaceAll((label, faultless) -> new Device.Qubit(0, 0.005, 0, 0, 0, 0, 0));
        Device device = new Device(
                "misreading",
                "",
                "",
                List.of(),
                plain.gates(),
                true,
                true,
                true,
                plain.limits(),
                qubits,
                plain.links());
        Backend noisy = new NoisyBackend(new NoisySimulator(device, 1), ideal);
        assertThat(parity(noisy, ghzByFanOut(60), 60, 0.5, 4000))
                .isCloseTo(Math.pow(0.99, 60) * Math.cos(0.5), within(0.05));
    }

    @Test
    void shotsOfAPatchInBlockBasesFollowItsStateVector() {
        Circuit circuit = BlockBases.onPatch(ProfileFile.shipped("ibm_kingston"), 71, 21, 4, random)
                .draw(random);
        List<BigInteger> shots = run(ideal, circuit, 20_000);
        // A distribution comes from the state vector while that has room.
        List<Operation> fewer = circuit.body().operations().stream()
                .filter(operation -> !(operation instanceof Measure measure) || measure.bit() < 6)
                .toList();
        ideal.distribution(circuit.with(Sequence.of(fewer))).probabilities().forEach((outcome, probability) -> {
            long seen = shots.stream()
                    .filter(bits -> (bits.intValue() & 63) == outcome.intValue())
                    .count();
            assertThat((double) seen).isCloseTo(20_000 * probability, within(1 + 4 * Math.sqrt(20_000 * probability)));
        });
    }

    @Test
    void aWideCircuitWithFewOutcomesHasADistribution() {
        Circuit tilted = new Circuit(
                70,
                0,
                Sequence.of(
                        Gate.RY.by(1, 0),
                        new Block(
                                "fan",
                                Sequence.of(ghzByFanOut(70).body().operations().subList(1, 70))),
                        Gate.X.on(68)));
        assertThat(ideal.distribution(tilted).probabilities())
                .hasSize(2)
                .hasEntrySatisfying(
                        BigInteger.ONE.shiftLeft(68),
                        probability -> assertThat(probability).isCloseTo(Math.pow(Math.cos(0.5), 2), within(1e-10)));
        assertThatThrownBy(() -> ideal.distribution(ShallowCircuits.on(ShallowCircuits.chain(70), 2, Gate.CX, random)))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("measure fewer qubits");
    }

    @Tag("full")
    @Test
    void aDeepCircuitIsRefusedWithTheLimit() {
        Circuit deep = ShallowCircuits.on(ShallowCircuits.chain(40), 30, Gate.CX, random);
        assertThatThrownBy(() -> run(ideal, deep, 1))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("40 qubits", "matrix product state", "within " + Mps.MOST_BOND);
    }
}
