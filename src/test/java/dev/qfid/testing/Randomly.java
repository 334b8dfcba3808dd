package dev.qfid.testing;

import dev.qfid.circuit.Circuit;
import dev.qfid.circuit.Gate;
import dev.qfid.circuit.GateOp;
import dev.qfid.circuit.Operation;
import dev.qfid.circuit.Sequence;
import dev.qfid.device.Coupling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Seeded, asymmetric and complex test inputs. */
public final class Randomly {
    private Randomly() {}

    public static int[] qubits(int count, int among, RandomGenerator random) {
        return random.ints(0, among).distinct().limit(count).toArray();
    }

    public static GateOp placed(Gate gate, int qubits, RandomGenerator random) {
        return new GateOp(gate, random.doubles(gate.angles(), -7, 7).toArray(), qubits(gate.qubits(), qubits, random));
    }

    /** Gates from the whole table. */
    public static Sequence gates(int qubits, int count, RandomGenerator random) {
        return from(Arrays.stream(Gate.values()).toList(), qubits, count, random);
    }

    public static Sequence cliffordGates(int qubits, int count, RandomGenerator random) {
        return from(
                List.of(Gate.H, Gate.S, Gate.SX, Gate.Y, Gate.CX, Gate.CY, Gate.CZ, Gate.SWAP), qubits, count, random);
    }

    /** A generic entangled state's preparation. */
    public static Circuit target(int qubits, long seed) {
        RandomGenerator random = new SplittableRandom(seed);
        List<Operation> gates = new ArrayList<>();
        for (int layer = 0; layer < 3; layer++) {
            for (int qubit = 0; qubit < qubits; qubit++) {
                gates.add(new GateOp(Gate.U3, random.doubles(3, 0, 6).toArray(), qubit));
                if (qubit > 0) {
                    gates.add(Gate.CX.on(qubit, random.nextInt(qubit)));
                }
            }
        }
        return new Circuit(qubits, 0, Sequence.of(gates));
    }

    /** A random tree with a few more edges. */
    public static Coupling coupling(int qubits, RandomGenerator random) {
        int[] order = qubits(qubits, qubits, random);
        int[] parent = IntStream.range(0, qubits)
                .map(i -> i == 0 ? -1 : random.nextInt(i))
                .toArray();
        double density = random.nextDouble() / qubits;
        return Coupling.of(
                qubits,
                (a, b) ->
                        parent[order[a]] == order[b] || parent[order[b]] == order[a] || random.nextDouble() < density);
    }

    private static Sequence from(List<Gate> table, int qubits, int count, RandomGenerator random) {
        List<Gate> fitting =
                table.stream().filter(gate -> gate.qubits() <= qubits).toList();
        return Sequence.of(Stream.generate(() -> placed(fitting.get(random.nextInt(fitting.size())), qubits, random))
                .limit(count)
                .toList());
    }
}
