package dev.qfid.compile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.qfid.circuit.Block;
import dev.qfid.circuit.Circuit;
import dev.qfid.circuit.Gate;
import dev.qfid.circuit.GateOp;
import dev.qfid.circuit.Operation;
import dev.qfid.circuit.Repeat;
import dev.qfid.circuit.Sequence;
import dev.qfid.device.Device;
import dev.qfid.device.NativeGates;
import dev.qfid.device.ProfileFile;
import dev.qfid.qasm.QasmReader;
import dev.qfid.testing.Dense;
import dev.qfid.testing.RandomDevice;
import dev.qfid.testing.Randomly;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import java.util.random.RandomGenerator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class KeptGatesTest {
    private static Circuit parsed(String body) {
        return QasmReader.parse("qreg q[4];" + body, Path.of("f")).circuit();
    }

    private static long pulses(Sequence sequence) {
        List<Operation> pulses = new ArrayList<>();
        sequence.unroll(pulses::add);
        return pulses.stream()
                .filter(operation -> operation instanceof GateOp gate && gate.width() == 1 && gate.gate() != Gate.RZ)
                .count();
    }

    @Property(tries = 100, seed = "1")
    void keepingGatesKeepsTheUnitary(@ForAll NativeGates gates, @ForAll boolean pinned, @ForAll long seed) {
        RandomGenerator random = new SplittableRandom(seed);
        Device device = RandomDevice.of(6, gates, random);
        Sequence body = Randomly.gates(4, 25, random);
        int[] working = device.workingQubits();
        List<Integer> pins = Arrays.stream(Randomly.qubits(pinned ? 4 : 0, 6, random))
                .mapToObj(i -> working[i])
                .toList();
        Draft compiled = new Compiler(device, seed).compileKeepingGates(new Circuit(4, 0, body), pins);
        RandomDevice.assertRunsOn(compiled.circuit(), device);
        IntUnaryOperator compact = label -> Arrays.binarySearch(working, label);
        Sequence input = Randomly.target(4, seed).body();
        Sequence found = Sequence.of(
                new Block("in", input.onQubits(compiled.start()::get)),
                new Block("c", compiled.circuit().body()));
        Sequence expected =
                Sequence.of(new Block("in", input), new Block("c", body)).onQubits(compiled.end()::get);
        assertThat(Dense.fidelity(found.onQubits(compact), expected.onQubits(compact), 6))
                .isCloseTo(1, within(1e-10));
        assertThat(Dense.unitary(Compiler.translated(new Circuit(4, 0, body)).body(), 4)
                        .distanceUpToPhase(Dense.unitary(body, 4)))
                .isLessThan(1e-9);
    }

    @ParameterizedTest
    @EnumSource
    void foldedGatesAllRun(NativeGates gates) {
        Compiler compiler = new Compiler(Device.ideal(4, gates), 1);
        Circuit folded = parsed("h q[0];" + "cx q[0],q[1];".repeat(5) + "swap q[2],q[3];");
        Draft kept = compiler.compileKeepingGates(folded, List.of());
        assertThat(kept.circuit().body().counts().twoQubit()).isEqualTo(8);
        assertThat(kept.end()).isEqualTo(kept.start());
        Circuit flips = parsed("x q[0]; x q[0]; h q[0]; h q[0];");
        assertThat(pulses(
                        compiler.compileKeepingGates(flips, List.of()).circuit().body()))
                .isEqualTo(gates == NativeGates.RZ_SX_CX ? 6 : 4);
        assertThat(compiler.losses(folded, List.of(), true)).isEqualTo(CompileLosses.NONE);
    }

    @Test
    void translatingAddsNoGateToThoseThatAreAlreadyRight() {
        Circuit circuit = parsed("u3(1,2,3) q[1]; cx q[0],q[1]; cx q[0],q[1]; u3(1,2,3) q[1]; u3(1,0,0) q[1];");
        assertThat(Compiler.translated(circuit).body().operations())
                .isEqualTo(circuit.body().operations());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ibm_kingston | h q[0]; cx q[0],q[1]; cx q[1],q[2]; cx q[2],q[3];                       | 0 | 0
            iqm_garnet   | cx q[0],q[1]; cx q[0],q[1]; cx q[0],q[1]; cx q[0],q[1]; cx q[0],q[1];   | 4 | 0
            ibm_kingston | h q[1]; cx q[0],q[1]; h q[1]; t q[1]; s q[1]; ccx q[0],q[2],q[3];       | 0 | 0
            ibm_kingston | x q[0]; x q[0]; x q[1]; barrier q; x q[1];                              | 0 | 2
            ibm_kingston | sx q[0]; rz(1) q[0]; sx q[0];                                           | 0 | 0
            iqm_garnet   | sx q[0]; rz(1) q[0]; sx q[0];                                           | 0 | 1
            ibm_kingston | h q[0]; swap q[0],q[1];                                                 | 3 | 0
            ionq_forte   | rzz(1) q[0],q[1]; crz(1) q[2],q[3];                                     | 0 | 0
            ionq_forte   | rzz(1) q[0],q[1]; rzz(0.2) q[0],q[1];                                   | 1 | 0
            """)
    void lossesAreOfTheUsersOwnGates(String device, String body, int twoQubit, int oneQubit) {
        assertThat(new Compiler(ProfileFile.shipped(device), 1).losses(parsed(body), List.of(), false))
                .isEqualTo(new CompileLosses(twoQubit, oneQubit, 0, 0, 0));
    }

    @Test
    void aCircuitThatRunsAsWrittenLosesNothingAndALoopLosesInEveryRound() {
        Compiler compiler = new Compiler(ProfileFile.shipped("ibm_kingston"), 1);
        Sequence twice = Sequence.of(Gate.X.on(0), Gate.X.on(0), Gate.CZ.on(0, 1), Gate.CZ.on(0, 1));
        Circuit loop = new Circuit(2, 0, Sequence.of(new Repeat(1_000_000, twice)));
        assertThat(compiler.losses(loop, List.of(72, 73), false)).isEqualTo(CompileLosses.NONE);
        assertThat(compiler.losses(loop, List.of(), false)).isEqualTo(new CompileLosses(2_000_000, 2_000_000, 0, 0, 0));
    }

    @Property(tries = 150, seed = "2")
    void aSpareQubitThatWasOnlyRoutedThroughComesFree(
            @ForAll NativeGates gates, @ForAll boolean kept, @ForAll long seed) {
        RandomGenerator random = new SplittableRandom(seed);
        Device device = RandomDevice.of(6, gates, random);
        int[] working = device.workingQubits();
        List<Integer> pins = Arrays.stream(Randomly.qubits(3, 6, random))
                .mapToObj(i -> working[i])
                .toList();
        Compiler compiler = new Compiler(device, seed);
        Circuit circuit = new Circuit(3, 0, Randomly.gates(3, 12, random));
        Draft routed = kept ? compiler.compileKeepingGates(circuit, pins) : compiler.compile(circuit, pins);
        Sequence body = routed.circuit().body().onQubits(label -> Arrays.binarySearch(working, label));
        Draft plain = Compiler.withoutSwaps(new Circuit(6, 0, body));
        Sequence moved = plain.circuit().body().onQubits(plain.end()::indexOf);
        assertThat(Dense.fidelity(moved, body, 6)).isCloseTo(1, within(1e-9));
        Set<Integer> entangled = new HashSet<>();
        plain.circuit().body().operations().stream()
                .filter(operation -> operation.qubits().length == 2)
                .forEach(operation -> Arrays.stream(operation.qubits()).forEach(entangled::add));
        assertThat(entangled).hasSizeLessThanOrEqualTo(3);
    }
}
