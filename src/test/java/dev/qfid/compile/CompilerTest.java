package dev.qfid.compile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.qfid.api.Powers;
import dev.qfid.backend.Backend;
import dev.qfid.circuit.Block;
import dev.qfid.circuit.Circuit;
import dev.qfid.circuit.Conditional;
import dev.qfid.circuit.Conjugated;
import dev.qfid.circuit.Fence;
import dev.qfid.circuit.Gate;
import dev.qfid.circuit.Measure;
import dev.qfid.circuit.Operation;
import dev.qfid.circuit.Repeat;
import dev.qfid.circuit.Reset;
import dev.qfid.circuit.Sequence;
import dev.qfid.device.Coupling;
import dev.qfid.device.Device;
import dev.qfid.device.NativeGates;
import dev.qfid.device.ProfileFile;
import dev.qfid.overlap.OverlapCircuits;
import dev.qfid.overlap.qae.QaeCircuits;
import dev.qfid.overlap.qae.QaeOverlaps;
import dev.qfid.overlap.qae.QaeSettings;
import dev.qfid.qasm.QasmReader;
import dev.qfid.shadow.Snapshot;
import dev.qfid.sim.Distribution;
import dev.qfid.sim.PureState;
import dev.qfid.sim.Simulator;
import dev.qfid.stabilizer.Basis;
import dev.qfid.stabilizer.Clifford;
import dev.qfid.stabilizer.CliffordAction;
import dev.qfid.synth.BasisSynthesis;
import dev.qfid.testing.Dense;
import dev.qfid.testing.Pipelines;
import dev.qfid.testing.RandomDevice;
import dev.qfid.testing.Randomly;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CompilerTest {
    @Property(tries = 200, seed = "1")
    void aCompiledCircuitIsTheSameUnitaryThroughItsLayouts(
            @ForAll @IntRange(min = 1, max = 6) int qubits,
            @ForAll NativeGates gates,
            @ForAll boolean pinned,
            @ForAll long seed) {
        RandomGenerator random = new SplittableRandom(seed);
        Device device = RandomDevice.of(qubits + random.nextInt(3), gates, random);
        Sequence body = Sequence.of(
                new Block("a", Randomly.gates(qubits, 15, random)),
                Fence.on(0),
                new Conjugated(Randomly.cliffordGates(qubits, 12, random), Randomly.gates(qubits, 2, random)));
        int[] working = device.workingQubits();
        List<Integer> pins = pinned
                ? Arrays.stream(Randomly.qubits(qubits, working.length, random))
                        .mapToObj(i -> working[i])
                        .toList()
                : List.of();
        Draft compiled = new Compiler(device, seed).compile(new Circuit(qubits, 0, body), pins);
        RandomDevice.assertRunsOn(compiled.circuit(), device);
        assertThat(compiled.start()).isEqualTo(pinned ? pins : compiled.start());
        // A generic input state, so that no step may assume zeros.
        Sequence input = Randomly.target(qubits, seed).body();
        IntUnaryOperator compact = label -> Arrays.binarySearch(working, label);
        Sequence found = Sequence.of(
                        new Block("in", input.onQubits(compiled.start()::get)),
                        new Block("c", compiled.circuit().body()))
                .onQubits(compact);
        Sequence expected = Sequence.of(new Block("in", input), new Block("c", body))
                .onQubits(compiled.end()::get)
                .onQubits(compact);
        assertThat(Dense.fidelity(found, expected, working.length)).isCloseTo(1, within(1e-10));
    }

    @Property(tries = 60, seed = "2")
    void measurementsConditionsAndLongLoopsKeepTheirDistribution(@ForAll NativeGates gates, @ForAll long seed) {
        RandomGenerator random = new SplittableRandom(seed);
        Device device = RandomDevice.of(5, gates, random);
        Sequence body = Sequence.of(
                new Block("a", Randomly.gates(4, 12, random)),
                new Measure(1, 2),
                new Conditional(List.of(2), BigInteger.ONE, Randomly.gates(4, 4, random)),
                new Reset(3),
                new Repeat(seed % 8 == 0 ? 2001 : 2, Randomly.gates(4, 12, random)),
                Conditional.ifSet(2, new Measure(2, 2)),
                new Measure(3, 0),
                new Measure(0, 1));
        Circuit circuit = new Circuit(4, 3, body);
        Circuit compiled =
                new Compiler(device, seed).compile(circuit, List.of()).circuit();
        RandomDevice.assertRunsOn(compiled, device);
        assertThat(Simulator.stateVector(1)
                        .distribution(compiled)
                        .totalVariation(Simulator.stateVector(1).distribution(circuit)))
                .isLessThan(1e-8);
    }

    @Property(tries = 100, seed = "3")
    void bobMeasuresHisBasisBehindOneUnchangingPreparation(
            @ForAll @IntRange(min = 1, max = 5) int qubits,
            @ForAll NativeGates gates,
            @ForAll boolean pinned,
            @ForAll long seed) {
        RandomGenerator random = new SplittableRandom(seed);
        Device device = RandomDevice.of(qubits + random.nextInt(5), gates, random);
        int[] working = device.workingQubits();
        List<Integer> pins = pinned
                ? Arrays.stream(Randomly.qubits(qubits, working.length, random))
                        .mapToObj(i -> working[i])
                        .toList()
                : List.of();
        Circuit target = Randomly.target(qubits, seed);
        BobLayout layout = new BobLayout(target, qubits, new Compiler(device, seed), pins, false);
        Set<List<Operation>> beforeFence = new HashSet<>();
        for (int round = 0; round < 3; round++) {
            BobLayout.Entry entry = layout.measuring(
                    Clifford.random(qubits, random).basis(),
                    Optional.of(random).filter(RandomGenerator::nextBoolean),
                    random);
            RandomDevice.assertRunsOn(entry.circuit(), device);
            Distribution distribution = Simulator.stateVector(1).distribution(entry.circuit());
            for (int outcome = 0; outcome < 1 << qubits; outcome++) {
                assertThat(distribution.probabilityOf(outcome))
                        .isCloseTo(
                                PureState.preparedBy(target)
                                        .overlap(entry.basis().stateOf(BigInteger.valueOf(outcome))),
                                within(1e-9));
            }
            List<Operation> flat = new ArrayList<>();
            entry.circuit().body().unroll(flat::add);
            beforeFence.add(flat.stream()
                    .takeWhile(operation -> !(operation instanceof Fence))
                    .toList());
        }
        assertThat(beforeFence).hasSize(1);
    }

    @Property(tries = 150, seed = "4")
    void alicesCircuitsGiveTheClosedFormOnAnyDevice(
            @ForAll @IntRange(min = 1, max = 6) int qubits,
            @ForAll @IntRange(min = 1, max = 4) int bits,
            @ForAll NativeGates gates,
            @ForAll Powers powers,
            @ForAll boolean onePhaseQubit,
            @ForAll long seed) {
        RandomGenerator random = new SplittableRandom(seed);
        Device device = RandomDevice.of(2 * (qubits + bits) + 4, gates, random);
        Circuit target = Randomly.target(qubits, seed);
        QaeSettings settings =
                new QaeSettings(BigInteger.TWO.pow(bits), 1, true, powers, random.nextInt(4), onePhaseQubit);
        Snapshot snapshot = new Snapshot(0, 0, Clifford.random(qubits, random).basis());
        Compiler compiler = new Compiler(device, seed);
        Circuit circuit = new QaeCircuits(target, settings, compiler, List.of(), seed).circuit(snapshot);
        RandomDevice.assertRunsOn(circuit, device);
        assertThat(circuit.body().qubits().length)
                .isLessThanOrEqualTo(qubits + settings.workQubits() + (onePhaseQubit ? 1 : bits));
        Distribution distribution = Simulator.stateVector(1).distribution(circuit);
        double overlap = PureState.preparedBy(target).overlap(snapshot.state());
        for (int y = 0; y < 1 << bits; y++) {
            assertThat(distribution.probabilityOf(y))
                    .isCloseTo(settings.distributionOf(snapshot, seed).probability(y, overlap), within(1e-9));
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aPreparationWithNoGatesKeepsItsReflection(boolean ofTheTarget) {
        Circuit target = ofTheTarget ? new Circuit(2, 0, Sequence.of()) : Randomly.target(2, 1);
        Sequence turn = ofTheTarget ? Sequence.of(Gate.H.on(0), Gate.SX.on(1)) : Sequence.of();
        Snapshot snapshot = new Snapshot(0, 0, Basis.measuredBy(turn, 2));
        QaeSettings settings = new QaeSettings(BigInteger.valueOf(16), 1, true, Powers.TWO_WAY, 1, false);
        OverlapCircuits probes = new QaeOverlaps(
                Pipelines.target(target), settings, new Compiler(ProfileFile.shipped("line"), 1), List.of(), 1);
        assertThat(probes.compare(snapshot, Backend.named("statevector", 1)).totalVariation())
                .isLessThan(1e-9);
    }

    @Property(tries = 60, seed = "8")
    void aCliffordPreparationStaysOneAndSoFitsATableau(@ForAll NativeGates gates, @ForAll long seed) {
        RandomGenerator random = new SplittableRandom(seed);
        List<Operation> body = new ArrayList<>();
        for (int i = 0; i < 40; i++) {
            int qubit = random.nextInt(5);
            body.add(List.of(Gate.H, Gate.S, Gate.SX).get(random.nextInt(3)).on(qubit));
            body.add((random.nextBoolean() ? Gate.CX : Gate.CZ).on(qubit, (qubit + random.nextInt(1, 5)) % 5));
        }
        Compiler compiler = new Compiler(RandomDevice.of(14, gates, random), seed);
        BobLayout layout = new BobLayout(new Circuit(5, 0, Sequence.of(body)), 5, compiler, List.of(), false);
        assertThat(CliffordAction.covers(layout.prepared().circuit().body())).isTrue();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            cx q[0],q[1]; cx q[0],q[2]; t q[0]; cx q[3],q[1]; x q[0]; cx q[0],q[1];     | 2
            cx q[0],q[1]; cx q[0],q[2]; h q[1]; x q[0]; cx q[0],q[1];                   | 2
            cx q[0],q[1]; cx q[0],q[2]; cx q[0],q[3]; cx q[1],q[2]; cx q[1],q[3]; cx q[2],q[3]; | 3
            cx q[0],q[1]; cx q[0],q[2]; cx q[1],q[2]; cx q[0],q[3]; h q[0]; cx q[1],q[3]; h q[1]; cx q[0],q[1]; cx q[2],q[3]; | 4
            cx q[0],q[1]; barrier q[0]; cx q[0],q[1];                                   | 2
            cx q[0],q[1]; ry(1) q; cx q[1],q[0]; rx(2) q; cx q[0],q[1]; rz(3) q; ry(1) q; cx q[0],q[1]; ry(2) q; cz q[0],q[1]; | 3
            cx q[0],q[1]; cx q[1],q[2]; cx q[2],q[3]; cx q[2],q[3]; cx q[1],q[2]; cx q[0],q[1]; | 0
            """)
    void simplifyingCommutesCancelsAndResynthesisesButNotAcrossAFence(String body, int gates) {
        Circuit circuit = QasmReader.parse("qreg q[4];" + body, Path.of("f")).circuit();
        Sequence simplified = Compiler.simplified(circuit).body();
        assertThat(simplified.counts().twoQubit()).isEqualTo(gates);
        assertThat(Dense.unitary(simplified, 4).distanceUpToPhase(Dense.unitary(circuit.body(), 4)))
                .isLessThan(1e-10);
    }

    @Property(tries = 2000, seed = "5")
    void simplifyingKeepsTheUnitaryOfCircuitsThatGiveItMuchToDo(
            @ForAll long seed, @ForAll @IntRange(min = 0, max = 7) int variety) {
        RandomGenerator random = new SplittableRandom(seed);
        List<Gate> gates = List.of(Gate.CX, Gate.CX, Gate.CZ, Gate.X, Gate.T, Gate.H, Gate.SX, Gate.RY)
                .subList(0, variety + 1);
        Circuit circuit = new Circuit(
                4,
                0,
                Sequence.of(Stream.generate(() -> Randomly.placed(gates.get(random.nextInt(gates.size())), 4, random))
                        .limit(40)
                        .toList()));
        Sequence simplified = Compiler.simplified(circuit).body();
        assertThat(Dense.unitary(simplified, 4).distanceUpToPhase(Dense.unitary(circuit.body(), 4)))
                .isLessThan(1e-9);
        assertThat(simplified.counts().twoQubit())
                .isLessThanOrEqualTo(circuit.body().counts().twoQubit());
    }

    @Test
    void placementGoesWhereErrorsAreLow() {
        SortedMap<Integer, Device.Qubit> qubits = new TreeMap<>();
        Map<List<Integer>, Device.Link> links = new HashMap<>();
        for (int label = 0; label < 12; label++) {
            qubits.put(label, new Device.Qubit(0, label == 1 ? 0.2 : 0.01, 0, 0, 0, 0, 0));
            links.put(
                    List.of(Math.max(0, label - 1), Math.max(1, label)),
                    new Device.Link(label <= 2 || label == 7 || label == 8 ? 0.001 : 0.02, 0));
        }
        Device line = new Device(
                "line", "", "", List.of(), NativeGates.PRX_CZ, false, false, false, Device.Limits.NONE, qubits, links);
        Circuit ghz = new Circuit(3, 0, Sequence.of(Gate.H.on(0), Gate.CX.on(0, 1), Gate.CX.on(1, 2))).measured();
        assertThat(new Compiler(line, 1).compile(ghz, List.of()).start()).containsExactlyInAnyOrder(6, 7, 8);
    }

    @Test
    void pinnedQubitsThatAreCoupledTakeNoSwapHoweverPoorTheCoupling() {
        SortedMap<Integer, Device.Qubit> qubits = new TreeMap<>();
        Map<List<Integer>, Device.Link> links = new HashMap<>(Map.of(List.of(0, 3), new Device.Link(0.3, 0)));
        List<Operation> ring = new ArrayList<>();
        for (int label = 0; label < 4; label++) {
            qubits.put(label, new Device.Qubit(0, 0.01, 0, 0, 0, 0, 0));
            links.put(List.of(Math.max(0, label - 1), Math.max(1, label)), new Device.Link(0.001, 0));
            ring.addAll(List.of(Gate.H.on(label), Gate.CX.on(label, (label + 1) % 4)));
        }
        Device square = new Device(
                "ring", "", "", List.of(), NativeGates.PRX_CZ, false, false, false, Device.Limits.NONE, qubits, links);
        Draft compiled = new Compiler(square, 1).compile(new Circuit(4, 0, Sequence.of(ring)), List.of(0, 1, 2, 3));
        assertThat(compiled.circuit().body().counts().twoQubit()).isEqualTo(4);
    }

    @Test
    void basesFollowAllOfKingstonsCouplings() {
        Device kingston = ProfileFile.shipped("ibm_kingston");
        Coupling whole = Coupling.of(156, (a, b) -> kingston.links().containsKey(List.of(a, b)));
        Basis basis = Clifford.random(156, new SplittableRandom(1)).basis();
        Sequence rotation = BasisSynthesis.rotation(basis, whole, new SplittableRandom(2));
        assertThat(rotation.operations())
                .map(Operation::qubits)
                .allMatch(pair -> pair.length == 1 || whole.couples(pair[0], pair[1]));
        assertThat(Basis.measuredBy(rotation, 156).paulis())
                .allMatch(pauli -> basis.flippedBy(pauli).signum() == 0);
    }

    @Test
    void contractsAreCheckedWhenAssembledAndWhenRun() {
        Device device = Device.ideal(2, NativeGates.PRX_CZ);
        Pass needy = Pass.onBody("needy", Set.of(Contract.LOWERED), Set.of(), Set.of(), body -> body);
        assertThatThrownBy(() -> new Pipeline(device, Set.of(), needy)).hasMessageContaining("'needy' needs [LOWERED]");
        Pass liar = Pass.onBody("liar", Set.of(), Set.of(Contract.NATIVE), Set.of(), body -> body);
        Circuit circuit = new Circuit(3, 0, Sequence.of(Gate.H.on(0)));
        assertThatThrownBy(() -> new Pipeline(device, Set.of(), liar).run(Draft.of(circuit)))
                .hasMessageContaining("after pass 'liar', h on [0] is not native");
        assertThatThrownBy(() -> Verification.checked(circuit.with(Sequence.of(Gate.CZ.on(0, 2))), device))
                .hasMessageContaining("cz on [0, 2] is not routed");
    }
}
