package dev.qfid.sim.noise;

import static dev.qfid.sim.noise.NoisyCases.LABELS;
import static dev.qfid.sim.noise.NoisyCases.circuit;
import static dev.qfid.sim.noise.NoisyCases.gates;
import static dev.qfid.sim.noise.NoisyCases.ghz;
import static dev.qfid.sim.noise.NoisyCases.upTo;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.qfid.circuit.Block;
import dev.qfid.circuit.Circuit;
import dev.qfid.circuit.CriticalPath;
import dev.qfid.circuit.Fence;
import dev.qfid.circuit.Gate;
import dev.qfid.circuit.Operation;
import dev.qfid.circuit.Repeat;
import dev.qfid.circuit.Sequence;
import dev.qfid.device.Device;
import dev.qfid.device.NativeGates;
import dev.qfid.support.InvalidInputException;
import dev.qfid.testing.Randomly;
import dev.qfid.testing.ShallowCircuits;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class NoisyFidelityTest {
    private final RandomGenerator random = new SplittableRandom(8);

    @ParameterizedTest
    @EnumSource(NativeGates.class)
    void isExactOnFewQubitsWithTheRestTracedOut(NativeGates set) {
        Device device = NoisyCases.device(LABELS, 0.01, random);
        for (boolean clifford : new boolean[] {true, false}) {
            Sequence body = Sequence.of(
                    new Block("first", gates(set, clifford, LABELS, 14, random)),
                    Fence.on(2, 4),
                    new Repeat(2, gates(set, clifford, LABELS, 5, random)));
            // The preparation alone decides on the twirl, and this target is no stabilizer state.
            Circuit target = Randomly.target(3, 1);
            double expected = new NoisyTwin(device, LABELS)
                    .twirled(clifford)
                    .run(body)
                    .run(Sequence.of(new Fence(LABELS)))
                    .fidelity(target);
            assertThat(new NoisySimulator(device, 1)
                            .fidelity(circuit(body, List.of()), LABELS.subList(0, 3), target, 1))
                    .hasValueCloseTo(expected, within(1e-12));
        }
    }

    /** One qubit of the state has a gate. The narrow state is exact, and the wide ones are sampled. */
    @ParameterizedTest
    @CsvSource({"3, 0.3", "12, 0.3", "40, 0"})
    void qubitsThatNoGateTouchesMayStartInOne(int qubits, double angle) {
        Device warm = Device.ideal(qubits, NativeGates.U3_CX).withInitError(0.01);
        Circuit state = new Circuit(qubits, 0, Sequence.of(Gate.RY.by(angle, 1)));
        assertThat(new NoisySimulator(warm, 1).fidelity(state, upTo(qubits), state, 1))
                .hasValueCloseTo(Math.pow(0.99, qubits), within(2e-3));
    }

    /** Qubit 0 waits in 1 for the fence, and then both qubits are measured at once. */
    @ParameterizedTest
    @CsvSource({"0, 0, 0.5", "0, 0.3, 0.5", "0.3, 0, 1"})
    void theShotsSufferTheSameNoiseWhateverFollowsTheFence(double before, double after, double shareOfDecay) {
        Device device = NoisyCases.uniform(upTo(2), new Device.Qubit(0, 0, 1, 0, 0, 4, 5));
        NoisySimulator simulator = new NoisySimulator(device, 1);
        Sequence prepare = Sequence.of(Gate.RZ.by(before, 0), Gate.X.on(0), Gate.X.on(1), Gate.X.on(1), Gate.X.on(1));
        Circuit state = new Circuit(2, 0, prepare);
        double expected = 1 + shareOfDecay * Math.expm1(-2.0 / 4);
        assertThat(simulator.fidelity(state, upTo(2), state, 1)).hasValueCloseTo(expected, within(1e-12));

        Sequence body = Sequence.of(new Block("prepare", prepare), Fence.on(0, 1), Gate.RZ.by(after, 1));
        List<BigInteger> shots = simulator.sample(circuit(body, NoisyCases.measures(upTo(2))), 10_000, random);
        assertThat(Collections.frequency(shots, BigInteger.valueOf(3)) / 10_000.0)
                .isCloseTo(expected, within(0.02));
    }

    @Test
    void isSampledByFramesOnMoreQubits() {
        assertSampledOnMoreQubits(true);
    }

    @Test
    @Tag("full")
    void isSampledByTrajectoriesOnMoreQubits() {
        assertSampledOnMoreQubits(false);
    }

    /** Three groups of qubits that share nothing but the fence have the product of their fidelities. */
    private void assertSampledOnMoreQubits(boolean clifford) {
        Device device = NoisyCases.device(upTo(12), 0.002, random);
        List<Sequence> groups = new ArrayList<>();
        List<Operation> all = new ArrayList<>();
        List<Operation> wanted = new ArrayList<>();
        List<Integer> labels = new ArrayList<>();
        List<Circuit> targets = new ArrayList<>();
        for (int first = 0; first < 12; first += 4) {
            int offset = labels.size();
            Sequence target = gates(NativeGates.U3_CX, clifford, upTo(3), 8, random);
            List<Integer> own = upTo(12).subList(first, first + 4);
            // The fourth qubit learns of the first group's state, and spoils it even without a fault.
            Gate leak = first == 0 ? Gate.CX : Gate.CZ;
            groups.add(Sequence.of(new Block("state", target.onQubits(own::get)), leak.on(first + 1, first + 3)));
            all.addAll(groups.get(first / 4).operations());
            targets.add(new Circuit(3, 0, target));
            wanted.addAll(target.onQubits(qubit -> qubit + offset).operations());
            labels.addAll(own.subList(0, 3));
        }
        Circuit preparation = circuit(Sequence.of(all), List.of());
        double end = CriticalPath.length(preparation, device::seconds);
        double expected = 1;
        for (int group = 0; group < 3; group++) {
            expected *= new NoisyTwin(device, upTo(12).subList(4 * group, 4 * group + 4))
                    .twirled(clifford)
                    .run(groups.get(group))
                    .allWaitUntil(end)
                    .fidelity(targets.get(group));
        }
        assertThat(expected).isBetween(0.2, 0.9);
        assertThat(new NoisySimulator(device, 1)
                        .fidelity(preparation, labels, new Circuit(9, 0, Sequence.of(wanted)), 1))
                .hasValueCloseTo(expected, within(2e-3));
    }

    @Test
    void aWideGhzStateSurvivesLittleButTheAbsenceOfFaults() {
        Device device = NoisyCases.device(upTo(100), 2e-5, random);
        Circuit ghz = new Circuit(100, 0, ghz(upTo(100)));
        Circuit fenced = ghz.with(Sequence.of(new Block("prepare", ghz.body()), new Fence(upTo(100))));
        double faultless = Math.exp(new NoiseModel(device).logProbabilityOfNoError(fenced));
        // Two phase errors cancel, and one in 15 of a gate's errors is harmless.
        assertThat(new NoisySimulator(device, 1)
                        .fidelity(ghz, upTo(100), ghz, 1)
                        .orElseThrow())
                .isBetween(faultless, faultless + 0.2 * (1 - faultless));
    }

    @Test
    void aLastPhaseOnAWideStateMayBeAnyThatErrsAlike() {
        NoisySimulator simulator = new NoisySimulator(NoisyCases.device(upTo(24), 1e-3, random), 1);
        Circuit generic = new Circuit(24, 0, Sequence.of(new Block("ghz", ghz(upTo(24))), Gate.T.on(0)));
        Circuit stabilizer = new Circuit(24, 0, Sequence.of(new Block("ghz", ghz(upTo(24))), Gate.S.on(0)));
        assertThat(simulator.fidelity(generic, upTo(24), generic, 1).orElseThrow())
                .isCloseTo(
                        simulator.fidelity(stabilizer, upTo(24), stabilizer, 1).orElseThrow(), within(4e-3));
    }

    @Test
    void isUnknownForAWideAndDeepState() {
        Device device = NoisyCases.device(upTo(40), 1e-3, random);
        Circuit state = ShallowCircuits.on(ShallowCircuits.chain(40), 30, Gate.CX, random);
        assertThat(new NoisySimulator(device, 1).fidelity(state, upTo(40), state, 1))
                .isEmpty();
    }

    @Test
    void refusesLabelsThatDoNotMatchTheTarget() {
        NoisySimulator simulator = new NoisySimulator(NoisyCases.device(upTo(3), 1e-3, random), 1);
        Circuit state = Randomly.target(2, 1);
        for (List<Integer> labels : List.of(List.of(0), List.of(1, 1), List.of(0, 5))) {
            assertThatThrownBy(() -> simulator.fidelity(state, labels, state, 1))
                    .isInstanceOf(InvalidInputException.class);
        }
    }
}
