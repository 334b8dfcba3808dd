package dev.qfid.compile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.qfid.circuit.Block;
import dev.qfid.circuit.Circuit;
import dev.qfid.circuit.Conditional;
import dev.qfid.circuit.CriticalPath;
import dev.qfid.circuit.Fence;
import dev.qfid.circuit.Gate;
import dev.qfid.circuit.GateOp;
import dev.qfid.circuit.Measure;
import dev.qfid.circuit.Operation;
import dev.qfid.circuit.Reset;
import dev.qfid.circuit.Sequence;
import dev.qfid.device.Device;
import dev.qfid.device.NativeGates;
import dev.qfid.device.ProfileFile;
import dev.qfid.sim.Simulator;
import dev.qfid.sim.mps.Mps;
import dev.qfid.stabilizer.Basis;
import dev.qfid.stabilizer.Pauli;
import dev.qfid.testing.Dense;
import dev.qfid.testing.PhaseCircuits;
import dev.qfid.testing.RandomDevice;
import dev.qfid.testing.Randomly;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What routing does to circuits the size of a device, and the same moves on circuits that a state vector can hold. */
class WideCompilingTest {
    private static final Device KINGSTON = ProfileFile.shipped("ibm_kingston");

    @Tag("full")
    @ParameterizedTest
    @CsvSource({
        "ibm_kingston, 140, false, false",
        "ibm_kingston, 60, false, false",
        "ibm_kingston, 60, false, true",
        "ibm_kingston, 26, true, false",
        "rigetti_cepheus, 90, false, false",
        "rigetti_cepheus, 24, true, false"
    })
    void aWideCliffordIsTheSameOnTheTableau(String name, int qubits, boolean dense, boolean keepGates) {
        RandomGenerator random = new SplittableRandom(qubits);
        Device device = ProfileFile.shipped(name);
        Sequence body =
                dense ? PhaseCircuits.random(qubits, true, random) : Randomly.cliffordGates(qubits, 6 * qubits, random);
        Circuit circuit = new Circuit(qubits, 0, after(onEach(Gate.H, qubits), body));
        Compiler compiler = new Compiler(device, 1);
        Draft compiled =
                keepGates ? compiler.compileKeepingGates(circuit, List.of()) : compiler.compile(circuit, List.of());
        RandomDevice.assertRunsOn(compiled.circuit(), device);
        // Each qubit starts maximally entangled with one off the chip, so the state fixes the whole operator.
        int span = device.span();
        Sequence found = after(
                pairs(qubits, span, compiled.start()::get), compiled.circuit().body());
        Sequence expected =
                after(pairs(qubits, span, compiled.end()::get), circuit.body().onQubits(compiled.end()::get));
        assertThat(Basis.measuredBy(found.inverse(), span + qubits).canonical())
                .isEqualTo(Basis.measuredBy(expected.inverse(), span + qubits).canonical());
    }

    /** A ring of odd length fits no heavy-hex chip, so this takes swaps, bridges or empty qubits. */
    @Test
    void aWideShallowCircuitIsTheSameMatrixProductState() {
        int qubits = 45;
        RandomGenerator random = new SplittableRandom(2);
        List<Operation> gates = new ArrayList<>();
        for (int qubit = 0; qubit < qubits; qubit++) {
            gates.add(new GateOp(Gate.U3, random.doubles(3, 0.3, 1.2).toArray(), qubit));
        }
        for (int qubit = 0; qubit < qubits; qubit++) {
            gates.add(Gate.CP.by(random.nextDouble(1, 3), qubit, (qubit + 1) % qubits));
            gates.add(Gate.CZ.on(qubit, (qubit + (qubit % 5 == 0 ? 3 : 2)) % qubits));
        }
        Circuit circuit = new Circuit(qubits, 0, Sequence.of(gates));
        assertSameState(circuit, new Compiler(KINGSTON, 1).compile(circuit, List.of()));
    }

    /** The transform of a basis state is a product state, whose every qubit has a phase of its own. */
    @Test
    void aWideFourierTransformRunsOnAPathInLinearDepth() {
        int qubits = 36;
        List<Operation> ones = new SplittableRandom(3)
                .ints(20, 0, qubits)
                .<Operation>mapToObj(Gate.X::on)
                .toList();
        Circuit circuit = new Circuit(qubits, 0, after(Sequence.of(ones), PhaseCircuits.fourier(qubits)));
        Draft compiled = new Compiler(KINGSTON, 1).compile(circuit, List.of());
        assertThat(compiled.circuit().body().counts().twoQubit()).isLessThan((long) qubits * qubits);
        assertThat(CriticalPath.twoQubitDepth(compiled.circuit())).isLessThan(4L * qubits);
        assertSameState(circuit, compiled);
    }

    @Property(tries = 150, seed = "4")
    void commutingGatesKeepTheirUnitary(
            @ForAll @IntRange(min = 3, max = 7) int qubits, @ForAll NativeGates gates, @ForAll long seed) {
        RandomGenerator random = new SplittableRandom(seed);
        Device device = RandomDevice.of(qubits + random.nextInt(3), gates, random);
        Sequence body = PhaseCircuits.random(qubits, false, random);
        Draft compiled = new Compiler(device, seed).compile(new Circuit(qubits, 0, body), List.of());
        RandomDevice.assertRunsOn(compiled.circuit(), device);
        int[] working = device.workingQubits();
        IntUnaryOperator compact = label -> Arrays.binarySearch(working, label);
        Sequence input = Randomly.target(qubits, seed).body();
        Sequence found =
                after(input.onQubits(compiled.start()::get), compiled.circuit().body());
        Sequence expected = after(input, body).onQubits(compiled.end()::get);
        assertThat(Dense.fidelity(found.onQubits(compact), expected.onQubits(compact), working.length))
                .isCloseTo(1, within(1e-10));
    }

    /** All gates are classical, so the one outcome can be followed by hand. */
    @Test
    void aWideDynamicCircuitKeepsItsOutcome() {
        int qubits = 40;
        RandomGenerator random = new SplittableRandom(5);
        boolean[] values = new boolean[qubits];
        List<Operation> body = new ArrayList<>();
        for (int step = 0; step < 200; step++) {
            int[] on = Randomly.qubits(3, qubits, random);
            if (step % 10 == 0) {
                body.addAll(List.of(new Measure(on[2], on[2]), Conditional.ifSet(on[2], Gate.CX.on(on[0], on[1]))));
                values[on[1]] ^= values[on[0]] && values[on[2]];
            } else if (step % 33 == 0) {
                body.addAll(List.of(new Reset(on[0]), Fence.on(on[1], on[2])));
                values[on[0]] = false;
            } else {
                body.addAll(List.of(Gate.X.on(on[0]), Gate.CX.on(on[0], on[1])));
                values[on[0]] ^= true;
                values[on[1]] ^= values[on[0]];
            }
        }
        BigInteger outcome = BigInteger.ZERO;
        for (int qubit = 0; qubit < qubits; qubit++) {
            body.add(new Measure(qubit, qubit));
            outcome = values[qubit] ? outcome.setBit(qubit) : outcome;
        }
        Circuit compiled = new Compiler(KINGSTON, 1)
                .compile(new Circuit(qubits, qubits, Sequence.of(body)), List.of())
                .circuit();
        RandomDevice.assertRunsOn(compiled, KINGSTON);
        assertThat(Simulator.stabilizer().sample(compiled, 3, random)).containsOnly(outcome);
    }

    @Test
    void commutingGatesStayOnTheirSideOfAFence() {
        int qubits = 22;
        Sequence half = PhaseCircuits.fourier(qubits);
        Sequence body = Sequence.of(
                new Block("there", half), Fence.on(Placement.identity(qubits)), new Block("back", half.inverse()));
        List<Operation> compiled = new Compiler(KINGSTON, 1)
                .compile(new Circuit(qubits, 0, body), List.of())
                .circuit()
                .body()
                .operations();
        Sequence before = Sequence.of(compiled.stream()
                .takeWhile(operation -> !(operation instanceof Fence))
                .toList());
        assertThat(before.counts().twoQubit()).isEqualTo(qubits * qubits - 1);
        assertThat(Sequence.of(compiled).counts().twoQubit()).isEqualTo(2L * (qubits * qubits - 1));
    }

    /** His preparation passes through empty qubits, so the state's must be gathered after the fence. */
    @Test
    void bobFindsAWideStateInItsOwnBasis() {
        int qubits = 40;
        RandomGenerator random = new SplittableRandom(6);
        Sequence body = after(onEach(Gate.H, qubits), Randomly.cliffordGates(qubits, 8 * qubits, random));
        Basis state = Basis.measuredBy(body.inverse(), qubits);
        BobLayout layout =
                new BobLayout(new Circuit(qubits, 0, body), qubits, new Compiler(KINGSTON, 1), List.of(), false);
        assertThat(layout.prepared().circuit().body().qubits().length).isGreaterThan(qubits);
        BobLayout.Entry entry = layout.measuring(state, Optional.of(random), random);
        assertThat(Simulator.stabilizer().sample(entry.circuit(), 3, random))
                .map(outcome -> entry.basis().stateOf(outcome).canonical())
                .containsOnly(state.canonical());
    }

    @Test
    void aLongChainTakesNoSwapAndNoPoorCoupling() {
        int qubits = 96;
        List<Operation> gates = new ArrayList<>();
        for (int layer = 0; layer < 4; layer++) {
            gates.addAll(onEach(Gate.SX, qubits).operations());
            gates.addAll(onEach(Gate.T, qubits).operations());
            for (int qubit = layer % 2; qubit + 1 < qubits; qubit += 2) {
                gates.add(Gate.CX.on(qubit, qubit + 1));
            }
        }
        Circuit chain = new Circuit(qubits, 0, Sequence.of(gates));
        Draft prepared = new BobLayout(chain, qubits, new Compiler(KINGSTON, 1), List.of(), false).prepared();
        assertThat(prepared.circuit().body().counts().twoQubit()).isEqualTo(2L * (qubits - 1));
        assertThat(prepared.end()).isEqualTo(prepared.start());
        for (int qubit = 1; qubit < qubits; qubit++) {
            List<Integer> pair = prepared.start().subList(qubit - 1, qubit + 1).stream()
                    .sorted()
                    .toList();
            assertThat(KINGSTON.links().get(pair).error()).isLessThan(0.03);
        }
    }

    /** Undoing the circuit where its qubits ended must leave every qubit of the chip in |0⟩. */
    private static void assertSameState(Circuit circuit, Draft compiled) {
        RandomDevice.assertRunsOn(compiled.circuit(), KINGSTON);
        Sequence undone =
                after(compiled.circuit().body(), circuit.body().inverse().onQubits(compiled.end()::get));
        Mps state = Mps.of(compiled.circuit().with(undone));
        for (int label : undone.qubits()) {
            assertThat(state.expectation(Pauli.single(KINGSTON.span(), label, Pauli.Z)))
                    .isCloseTo(1, within(1e-8));
        }
    }

    private static Sequence pairs(int qubits, int span, IntUnaryOperator label) {
        List<Operation> gates = new ArrayList<>();
        for (int qubit = 0; qubit < qubits; qubit++) {
            gates.addAll(List.of(Gate.H.on(span + qubit), Gate.CX.on(span + qubit, label.applyAsInt(qubit))));
        }
        return Sequence.of(gates);
    }

    private static Sequence onEach(Gate gate, int qubits) {
        return Sequence.of(IntStream.range(0, qubits).mapToObj(gate::on).toList());
    }

    private static Sequence after(Sequence first, Sequence second) {
        return Sequence.of(new Block("first", first), new Block("second", second));
    }
}
