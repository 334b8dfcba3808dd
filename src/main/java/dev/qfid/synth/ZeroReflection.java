package dev.qfid.synth;

import dev.qfid.circuit.Conjugated;
import dev.qfid.circuit.Gate;
import dev.qfid.circuit.GateOp;
import dev.qfid.circuit.Operation;
import dev.qfid.circuit.Sequence;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;

/**
 * S₀ = I − 2|0…0⟩⟨0…0|. With a clean work qubit it costs 6k − 12 two-qubit gates on k ≥ 3 qubits, by the conditionally
 * clean ladder of Khattar and Gidney (arXiv:2407.17966); more work qubits lower the depth. With none it is quadratic.
 */
public final class ZeroReflection {
    private static final int CENTRE = 3;

    private ZeroReflection() {}

    /** The work qubits must be zero, and are returned to zero. */
    public static Operation on(int[] qubits, int[] work) {
        List<Operation> compute = new ArrayList<>();
        Deque<Integer> waiting = new ArrayDeque<>(Arrays.stream(qubits).boxed().toList());
        for (int i = 1; i < work.length && waiting.size() > CENTRE; i++) {
            or(waiting.remove(), waiting.remove(), work[i], compute);
            waiting.add(work[i]);
        }
        List<Integer> live = work.length == 0 ? List.copyOf(waiting) : ladder(waiting, work[0], compute);
        live.forEach(qubit -> compute.add(Gate.X.on(qubit)));
        return new Conjugated(
                Sequence.of(compute),
                Sequence.of(MultiControlled.phase(
                        Math.PI, live.stream().mapToInt(Integer::intValue).toArray())));
    }

    /** How many work qubits a reflection on this many qubits can use. */
    public static int usefulWork(int qubits) {
        return Math.max(0, qubits - CENTRE);
    }

    /**
     * Where an OR reads zero its two inputs are zero, and only then does anything else matter: so they can hold later
     * results. Returns the few qubits that are all zero exactly if the input was.
     */
    private static List<Integer> ladder(Deque<Integer> waiting, int work, List<Operation> compute) {
        List<Integer> live = new ArrayList<>();
        List<Integer> freed = new ArrayList<>();
        for (int target = work; waiting.size() > 1 && live.size() + waiting.size() > CENTRE; ) {
            int first = waiting.remove();
            int second = waiting.remove();
            or(first, second, target, compute);
            live.add(target);
            freed.add(first);
            target = second;
        }
        live.addAll(waiting);
        while (live.size() > CENTRE) {
            int target = freed.get(live.size() - 3);
            or(live.remove(live.size() - 1), live.remove(live.size() - 1), target, compute);
            live.add(target);
        }
        return live;
    }

    /** Flips the target unless both inputs are zero, up to signs that the uncomputation takes back. */
    static void or(int once, int twice, int target, List<Operation> out) {
        GateOp tilt = Gate.RY.by(-Math.PI / 4, target);
        GateOp outer = Gate.CZ.on(twice, target);
        out.addAll(
                List.of(tilt, outer, tilt, Gate.CZ.on(once, target), tilt, outer, Gate.RY.by(3 * Math.PI / 4, target)));
    }
}
