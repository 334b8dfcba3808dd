package dev.qfid.compile;

import dev.qfid.circuit.Block;
import dev.qfid.circuit.Circuit;
import dev.qfid.circuit.Fence;
import dev.qfid.circuit.Gate;
import dev.qfid.circuit.Measure;
import dev.qfid.circuit.Operation;
import dev.qfid.circuit.Sequence;
import dev.qfid.device.Coupling;
import dev.qfid.stabilizer.Basis;
import dev.qfid.stabilizer.Pauli;
import dev.qfid.synth.BasisSynthesis;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Bob's preparation, compiled and placed once, so that every circuit runs the same gates on the same qubits before its
 * fence. Only the basis rotation differs, and it is made for the qubits where the state then is.
 */
public final class BobLayout {
    private static final long ROUTING_WORK = 3_000_000;

    private final @Nullable Compiler compiler;
    private final Draft prepared;
    private final Coupling coupling;
    private final Fence fence;
    // Where each of the state's qubits is, once they are gathered.
    private final int[] places;
    private final Sequence gathering;

    /** For no device: the preparation stays as it was written. */
    public BobLayout(Circuit preparation) {
        compiler = null;
        prepared = Draft.of(preparation);
        places = Placement.identity(preparation.qubits());

        coupling = Coupling.allToAll(places.length);
        fence = Fence.on(places);
        gathering = Sequence.of();
    }

    public BobLayout(Circuit preparation, Compiler compiler, List<Integer> pins) {
        this.compiler = compiler;
        int qubits = preparation.qubits();
        prepared = compiler.asWritten(preparation, pins).orElseGet(() -> {
            // The preparation is what gets certified, so it takes no swap for the sake of shorter basis circuits.
            Placement.Goal goal = new Placement.Goal(basisGates(qubits), 1, true, labels -> true, ROUTING_WORK);
            Draft routed = compiler.routed(preparation, pins, goal).orElseThrow(() -> compiler.tooSmall(qubits, ""));
            return routed.with(compiler.finished(routed.circuit().body()));
        });
        places = prepared.end().stream().mapToInt(Integer::intValue).toArray();
        gathering = gather(compiler.chip, places);
        fence = Fence.on(Stream.of(prepared.circuit().body().qubits(), gathering.qubits(), places)
                .flatMapToInt(Arrays::stream)
                .distinct()
                .sorted()
                .toArray());
        coupling = new Patch(compiler.chip, places).coupling;
    }

    /** About what a basis circuit takes on a fully coupled device. */
    static double basisGates(int qubits) {
        return qubits * qubits / 8.0;
    }

    /** Bit j of the circuit measures Pauli j of the basis. {@code measurement} is what follows the fence, in any gates. */
    public record Entry(Circuit circuit, Basis basis, long basisTwoQubitGates, List<Operation> measurement) {}

    public Draft prepared() {
        return prepared;
    }

    /** The qubits of {@code flips} are flipped just before they are read. */
    public Entry measuring(Basis group, BigInteger flips, RandomGenerator random) {
        return entry(gathering, places, BasisSynthesis.rotation(group, coupling, random), flips);
    }

    /** Measures each qubit by its own letter, or by Z where it has none. No qubit has to move. */
    public Entry measuringEach(Pauli letters, BigInteger flips) {
        List<Operation> rotation = new ArrayList<>();
        for (int qubit = 0; qubit < places.length; qubit++) {
            int letter = letters.letter(qubit);
            rotation.addAll(letter == Pauli.Y ? List.of(Gate.SDG.on(qubit)) : List.of());
            rotation.addAll(letter == Pauli.X || letter == Pauli.Y ? List.of(Gate.H.on(qubit)) : List.of());
        }
        return entry(
                Sequence.of(),
                prepared.end().stream().mapToInt(Integer::intValue).toArray(),
                Sequence.of(rotation),
                flips);
    }

    /**
     * An entry's measurement of the state that one-qubit gates make. They merge with its own first gates: run apart,
     * their errors would be charged to the measurement, and mitigation would overshoot.
     */
    public Circuit onProductState(Entry entry, Sequence gates) {
        List<Operation> body =
                new ArrayList<>(gates.onQubits(prepared.end()::get).operations());
        body.addAll(entry.measurement());
        return verified(
                entry.circuit().with(Sequence.of(compiler == null ? body : Rebase.apply(body, compiler.device()))));
    }

    /** Bits follow the order of the device's labels, as some providers report them in that order regardless. */
    private Entry entry(Sequence moves, int[] at, Sequence unflipped, BigInteger flips) {
        List<Operation> turns = new ArrayList<>(unflipped.operations());
        IntStream.range(0, flips.bitLength()).filter(flips::testBit).forEach(qubit -> turns.add(Gate.X.on(qubit)));
        Sequence rotation = Sequence.of(turns);
        int[] readOrder = IntStream.range(0, at.length)
                .boxed()
                .sorted(Comparator.comparingInt(qubit -> at[qubit]))
                .mapToInt(Integer::intValue)
                .toArray();
        List<Operation> measures = new ArrayList<>();
        for (int bit = 0; bit < readOrder.length; bit++) {
            measures.add(new Measure(at[readOrder[bit]], bit));
        }
        List<Operation> body =
                new ArrayList<>(List.of(new Block("prepare", prepared.circuit().body()), fence));
        List<Operation> after = new ArrayList<>(moves.operations());
        after.addAll(rotation.onQubits(qubit -> at[qubit]).operations());
        after.addAll(measures);
        if (compiler == null) {
            body.add(new Block("basis", rotation));
            body.addAll(measures);
        } else {
            body.addAll(Rebase.apply(after, compiler.device()));
        }
        return new Entry(
                verified(new Circuit(prepared.circuit().qubits(), at.length, Sequence.of(body))),
                Basis.measuredBy(rotation, at.length).reordered(readOrder),
                moves.counts().twoQubit() + rotation.counts().twoQubit(),
                after);
    }

    private Circuit verified(Circuit circuit) {
        return compiler == null ? circuit : compiler.verified(circuit);
    }

    /** Pinned qubits need not be neighbours. Swaps after the fence bring them together, and update {@code places}. */
    private static Sequence gather(Chip chip, int[] places) {
        List<Operation> swaps = new ArrayList<>();
        while (true) {
            boolean[] occupied = new boolean[chip.coupling.qubits()];
            Arrays.stream(places).forEach(place -> occupied[place] = true);
            int[] joined = chip.around(places[0], occupied);
            if (joined.length == places.length) {
                return Flattening.apply(Sequence.of(swaps));
            }
            Arrays.stream(joined).forEach(place -> occupied[place] = false);
            int[] parents = new int[occupied.length];
            int[] order = chip.coupling.spreadFrom(places[0], chip.outside(), parents);
            int from = Arrays.stream(order)
                    .filter(place -> occupied[place])
                    .findFirst()
                    .orElseThrow();
            swaps.add(Gate.SWAP.on(from, parents[from]));
            Arrays.setAll(places, qubit -> places[qubit] == from ? parents[from] : places[qubit]);
        }
    }
}
