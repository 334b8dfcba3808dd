package dev.qfid.sim.noise;

import static dev.qfid.circuit.Condition.Connective.AND;
import static dev.qfid.circuit.Condition.Connective.OR;
import static dev.qfid.circuit.Condition.Connective.XOR;
import static dev.qfid.sim.noise.NoisyCases.LABELS;
import static dev.qfid.sim.noise.NoisyCases.circuit;
import static dev.qfid.sim.noise.NoisyCases.upTo;
import static dev.qfid.testing.DynamicCircuits.followedBy;
import static dev.qfid.testing.DynamicCircuits.isSet;
import static dev.qfid.testing.DynamicCircuits.joined;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.qfid.circuit.Block;
import dev.qfid.circuit.Circuit;
import dev.qfid.circuit.Condition;
import dev.qfid.circuit.Conditional;
import dev.qfid.circuit.Delay;
import dev.qfid.circuit.Fence;
import dev.qfid.circuit.Gate;
import dev.qfid.circuit.Measure;
import dev.qfid.circuit.Operation;
import dev.qfid.circuit.Repeat;
import dev.qfid.circuit.Reset;
import dev.qfid.circuit.Sequence;
import dev.qfid.device.Device;
import dev.qfid.device.NativeGates;
import dev.qfid.device.ProfileFile;
import dev.qfid.testing.DynamicCircuits;
import dev.qfid.testing.Randomly;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class DynamicNoiseTest {
    private static final List<Integer> STATE = LABELS.subList(0, 2);

    private final RandomGenerator random = new SplittableRandom(11);

    /** What the gates under conditions are, which decides how the circuit is run. */
    enum Kind {
        PAULI,
        CLIFFORD,
        ANY
    }

    @ParameterizedTest
    @EnumSource(Kind.class)
    void shotsFollowTheTwin(Kind kind) {
        for (int round = 0; round < 3; round++) {
            Device device = NoisyCases.device(LABELS, 0.005, random);
            Sequence body = preparation(kind);
            List<Measure> last = List.of(new Measure(7, 3), new Measure(2, 4));
            Circuit circuit = circuit(body, last);
            if (kind != Kind.ANY) {
                assertThat(PauliFrames.suit(new NoisyCircuit(circuit))).isEqualTo(kind == Kind.PAULI);
            }
            NoisyCases.assertFollows(
                    new NoisySimulator(device, 1).sample(circuit, 10_000, random),
                    new NoisyTwin(device, LABELS)
                            .twirled(kind != Kind.ANY)
                            .run(body)
                            .measureTogether(last)
                            .distribution());
        }
    }

    @ParameterizedTest
    @EnumSource(Kind.class)
    void theFidelityIsExactOnFewQubits(Kind kind) {
        for (int round = 0; round < 6; round++) {
            Device device = round < 3 ? NoisyCases.device(LABELS, 0.005, random) : Device.ideal(12, NativeGates.U3_CX);
            Sequence body = preparation(kind);
            Circuit target = round % 2 == 0
                    ? Randomly.target(2, round)
                    : new Circuit(2, 0, Randomly.cliffordGates(2, 9, random));
            NoisyTwin twin = twinAtFence(device, kind, body);
            Map<Integer, Boolean> flags = round % 3 == 0 ? Map.of() : likeliestFlags(twin);
            assertThat(new NoisySimulator(device, 1).fidelity(circuit(body, List.of()), STATE, target, flags, 1))
                    .hasValueCloseTo(twin.postselect(flags).fidelity(target), within(1e-11));
        }
    }

    /** Bits that a condition reads, though it does nothing, have too many values for density matrices. */
    @ParameterizedTest
    @EnumSource(Kind.class)
    void theSampledFidelityFollowsTheTwin(Kind kind) {
        Device device = NoisyCases.device(upTo(3), 0.002, random);
        Circuit state =
                new Circuit(1, 0, Sequence.of(Gate.H.on(0), kind == Kind.ANY ? Gate.RZ.by(1.9, 0) : Gate.S.on(0)));
        Circuit teleport = DynamicCircuits.teleport(state.body(), true);
        if (kind == Kind.CLIFFORD) {
            teleport = followedBy(teleport, List.of(Conditional.ifSet(0, Gate.SX.on(1))));
        }
        double expected = new NoisyTwin(device, upTo(3))
                .twirled(kind != Kind.ANY)
                .run(teleport.body())
                .run(Sequence.of(new Fence(upTo(3))))
                .postselect(Map.of(1, true))
                .fidelity(state);
        assertThat(expected).isBetween(0.8, 0.99);

        SortedMap<Integer, Device.Qubit> qubits = new TreeMap<>(device.qubits());
        qubits.put(3, Device.Qubit.IDEAL);
        Device wider = new Device(
                "wider", "", "", List.of(), device.gates(), true, true, true, device.limits(), qubits, device.links());
        List<Operation> idle = new ArrayList<>();
        IntStream.range(2, 18).forEach(bit -> idle.add(new Measure(3, bit)));
        idle.add(new Conditional(upTo(18).subList(2, 18), BigInteger.ONE, Sequence.of(Gate.Z.on(3))));
        assertThat(new NoisySimulator(wider, 1)
                        .fidelity(followedBy(teleport, idle), upTo(1), state, Map.of(1, true), 1)
                        .orElseThrow())
                .isCloseTo(expected, within(3e-3))
                .isNotCloseTo(expected, within(1e-9));
    }

    /** Qubit 0 is in 1, and the only noise is its decay during the flag's readout, which takes T1. */
    @ParameterizedTest
    @CsvSource({"0, 0.5", "0.3, 1"})
    void theStateWaitsForAMeasurementOnlyIfThatComesBeforeTheFence(double angle, double shareOfDecay) {
        Device device = NoisyCases.uniform(upTo(2), new Device.Qubit(0, 0, 0, 4, 0, 4, 5));
        NoisySimulator simulator = new NoisySimulator(device, 1);
        Circuit one = new Circuit(1, 0, Sequence.of(Gate.RZ.by(angle, 0), Gate.X.on(0)));
        Circuit late = followedBy(one, List.of(Fence.on(0, 1), new Measure(1, 0)));
        assertThat(simulator.fidelity(late, upTo(1), one, Map.of(0, false), 1)).hasValueCloseTo(1.0, within(1e-12));
        assertThat(simulator.fidelity(late, upTo(1), one, Map.of(0, true), 1)).isEmpty();

        Circuit early = followedBy(one, List.of(new Measure(1, 0)));
        double expected = 1 + shareOfDecay * Math.expm1(-1);
        assertThat(simulator.fidelity(early, upTo(1), one, 1)).hasValueCloseTo(expected, within(1e-12));
        Circuit bob = followedBy(early, List.of(Fence.on(0, 1), new Measure(0, 1)));
        NoisyCases.assertFollows(
                simulator.sample(bob, 10_000, random), Map.of(BigInteger.TWO, expected, BigInteger.ZERO, 1 - expected));
        assertThat(new NoiseModel(device).logProbabilityOfNoError(bob)).isNegative();
        assertThat(new NoiseModel(device).logProbabilityOfNoErrorAfterFence(bob))
                .isZero();
    }

    @Test
    void aFlagAfterTheFenceKeepsTheRunsThatItMisreads() {
        Device device = NoisyCases.uniform(upTo(2), new Device.Qubit(0, 0, 0.1, 0.3, 0, 0, 0, 0, 0));
        Sequence body = Sequence.of(Gate.RY.by(1.2, 0), Gate.CX.on(0, 1), Fence.on(0, 1), new Measure(1, 0));
        double zero = 0.9 * Math.pow(Math.cos(0.6), 2);
        double one = 0.3 * Math.pow(Math.sin(0.6), 2);
        assertThat(new NoisySimulator(device, 1)
                        .fidelity(
                                new Circuit(2, 1, body),
                                upTo(1),
                                new Circuit(1, 0, Sequence.of()),
                                Map.of(0, false),
                                1))
                .hasValueCloseTo(zero / (zero + one), within(1e-12));
    }

    @Test
    void aBellPairDecaysDuringItsDelays() {
        Circuit bell = new Circuit(2, 0, NoisyCases.ghz(upTo(2)));
        Sequence echo = Sequence.of(new Delay(0, 1e-4, false), new Delay(1, 1e-4, false), Gate.X.on(0), Gate.X.on(1));
        Circuit waiting = followedBy(bell, List.of(new Repeat(2, echo)));
        assertThat(new NoisySimulator(ProfileFile.shipped("ibm_kingston"), 1).fidelity(waiting, upTo(2), bell, 1))
                .hasValueCloseTo(0.475, within(0.005));
    }

    @Test
    void theModelCountsDelaysInLoopsAndConditions() {
        Device device = NoisyCases.device(LABELS, 0.005, random);
        Sequence body = Sequence.of(
                new Delay(11, 3, false),
                new Repeat(40, Sequence.of(Gate.X.on(7), new Delay(7, 0.2, false), new Measure(7, 0))),
                Gate.X.on(2),
                new Conditional(new Condition.Not(isSet(0)), Sequence.of(new Delay(2, 2, false), Gate.X.on(11))),
                Gate.X.on(4));
        List<Measure> last = NoisyCases.measures(STATE);
        assertThat(new NoiseModel(device).logProbabilityOfNoError(circuit(body, last)))
                .isCloseTo(
                        new NoisyTwin(device, LABELS)
                                .twirled(true)
                                .run(body)
                                .measureTogether(last)
                                .logProbabilityOfNoError,
                        within(1e-9));
    }

    /** Any misread ancilla turns part of the state over, which leaves it orthogonal. */
    @Tag("full")
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aWideGhzStateNeedsEveryAncillaReadRight(boolean postselected) {
        Device device = NoisyCases.uniform(upTo(149), new Device.Qubit(0, 0, 0.002, 0.02, 0, 0, 0, 0, 0));
        Circuit ghz = new Circuit(100, 0, NoisyCases.ghz(upTo(100)));
        double first = postselected ? 0.98 / (0.98 + 0.002) : 0.989;
        Map<Integer, Boolean> flags = postselected ? Map.of(0, true) : Map.of();
        assertThat(new NoisySimulator(device, 1).fidelity(DynamicCircuits.ghz(100), upTo(100), ghz, flags, 1))
                .hasValueCloseTo(first * Math.pow(0.989, 48), within(3e-3));
    }

    @Test
    void aFaultlessCliffordOverlapIsExactAtAnyWidth() {
        NoisySimulator ideal = new NoisySimulator(Device.ideal(150, NativeGates.U3_CX), 1);
        Circuit ghz = new Circuit(100, 0, NoisyCases.ghz(upTo(100)));
        Circuit dynamic = DynamicCircuits.ghz(100);
        assertThat(ideal.fidelity(dynamic, upTo(100), ghz, 1)).hasValue(1);
        assertThat(ideal.fidelity(followedBy(dynamic, List.of(Gate.CX.on(5, 149))), upTo(100), ghz, 1))
                .hasValue(0.5);
        Circuit spoilt = followedBy(
                dynamic, List.of(new Conditional(joined(XOR, isSet(3), isSet(40)), Sequence.of(Gate.Z.on(0)))));
        assertThat(ideal.fidelity(spoilt, upTo(100), ghz, Map.of(3, true), 1)).hasValue(0.5);
        assertThat(ideal.fidelity(spoilt, upTo(100), ghz, Map.of(3, true, 40, true), 1))
                .hasValue(1);
        assertThat(ideal.fidelity(spoilt, upTo(100), ghz, Map.of(3, true, 40, false), 1))
                .hasValue(0);
        assertThat(ideal.fidelity(
                        followedBy(dynamic, List.of(new Measure(149, 60))), upTo(100), ghz, Map.of(60, true), 1))
                .isEmpty();
    }

    @Test
    void aFaultlessOverlapIsExactOnTwelveQubits() {
        Circuit tilted =
                followedBy(DynamicCircuits.ghz(8), List.of(Gate.RZ.by(0.8, 2), Gate.RY.by(1, 11), new Reset(11)));
        assertThat(new NoisySimulator(Device.ideal(12, NativeGates.U3_CX), 1)
                        .fidelity(tilted, upTo(8), new Circuit(8, 0, NoisyCases.ghz(upTo(8))), 1))
                .hasValueCloseTo(Math.pow(Math.cos(0.4), 2), within(1e-12));
    }

    private static NoisyTwin twinAtFence(Device device, Kind kind, Sequence body) {
        return new NoisyTwin(device, LABELS).twirled(kind != Kind.ANY).run(body).run(Sequence.of(new Fence(LABELS)));
    }

    private static Map<Integer, Boolean> likeliestFlags(NoisyTwin twin) {
        BigInteger bits = Collections.max(twin.distribution().entrySet(), Map.Entry.comparingByValue())
                .getKey();
        return Map.of(0, bits.testBit(0), 2, bits.testBit(2));
    }

    /** Bit 0 is read before it is written, and again before it is overwritten. */
    private Sequence preparation(Kind kind) {
        Condition parity = joined(XOR, isSet(0), new Condition.Not(isSet(1)));
        Condition either =
                joined(OR, new Condition.Equals(List.of(2, 0), BigInteger.ONE), joined(AND, isSet(0), isSet(1)));
        Operation deepest = kind == Kind.PAULI ? Gate.Y.on(2) : new Measure(2, 2);
        return Sequence.of(
                new Block("start", gates(kind, 10)),
                new Conditional(new Condition.Not(isSet(0)), corrections(kind)),
                Gate.H.on(11),
                new Measure(11, 0),
                new Measure(4, 1),
                new Delay(7, 1.5, false),
                new Conditional(parity, corrections(kind)),
                new Reset(11),
                new Repeat(2, Sequence.of(new Block("round", gates(kind, 4)), new Delay(2, 0.7, false))),
                Gate.H.on(4),
                new Measure(4, 0),
                new Measure(11, 2),
                new Conditional(
                        new Condition.Not(either),
                        Sequence.of(
                                new Delay(7, 2, false),
                                Conditional.ifSet(1, deepest),
                                new Block("last", corrections(kind)))),
                new Block("end", gates(kind, 5)),
                new Fence(LABELS));
    }

    private Sequence gates(Kind kind, int count) {
        return NoisyCases.gates(NativeGates.U3_CX, kind != Kind.ANY, LABELS, count, random);
    }

    private Sequence corrections(Kind kind) {
        return kind == Kind.PAULI
                ? Sequence.of(
                        Gate.X.on(LABELS.get(random.nextInt(4))), Gate.RZ.by(Math.PI, 2), Gate.RZZ.by(Math.PI, 7, 4))
                : gates(kind, 3);
    }
}
