package dev.qfid.sim;

import dev.qfid.circuit.GateOp;
import dev.qfid.circuit.Operation;
import dev.qfid.circuit.Repeat;
import dev.qfid.circuit.Sequence;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds the loops in a flat list of operations. A rolling hash proposes the distance to the last place where the same
 * few operations stood, and a comparison of the operations themselves decides, so the result unrolls to the input. It may miss a loop that {@link dev.qfid.circuit.Repeats} finds, and takes linear time, as it precedes every run.
 */
final class Repetitions {
    private static final int WINDOW = 16;
    // Each operation's share of the hash is shifted out after a window.
    private static final int SHIFT = Long.SIZE / WINDOW;
    private static final long SCATTER = 0x9E3779B97F4A7C15L;
    private static final int LEAST_SAVED = 64;
    private static final int MOST_TABLE_BITS = 16;
    private static final int DEEPEST_NESTING = 3;
    private static final int MISSES_PER_OPERATION = 16;

    private final Operation[] operations;
    private final Map<List<Operation>, Sequence> bodies;
    private final List<Operation> folded = new ArrayList<>();
    private int copied;

    private Repetitions(List<Operation> operations, Map<List<Operation>, Sequence> bodies) {
        this.operations = operations.toArray(Operation[]::new);
        this.bodies = bodies;
    }

    static Sequence folded(Sequence flat) {
        List<Operation> operations = flat.operations();
        Map<List<Operation>, Sequence> bodies = new HashMap<>();
        for (int depth = 0; depth < DEEPEST_NESTING && operations.size() > LEAST_SAVED; depth++) {
            List<Operation> shorter = new Repetitions(operations, bodies).fold();
            if (shorter.size() == operations.size()) {
                break;
            }
            operations = shorter;
        }
        return operations.size() == flat.operations().size() ? flat : Sequence.of(operations);
    }

    private List<Operation> fold() {
        int tableBits = Math.min(MOST_TABLE_BITS, Integer.SIZE - Integer.numberOfLeadingZeros(operations.length));
        int[] lastEnd = new int[1 << tableBits];
        // Keeps the time linear on lists that are full of near repeats.
        long misses = (long) MISSES_PER_OPERATION * operations.length;
        int triedPeriod = 0;
        int triedUntil = 0;
        long hash = 0;
        for (int end = 1; end <= operations.length && misses > 0; end++) {
            hash = (hash << SHIFT) + SCATTER * fingerprint(operations[end - 1]);
            int slot = (int) ((hash * SCATTER) >>> (Long.SIZE - tableBits));
            int period = end - lastEnd[slot];
            lastEnd[slot] = end;
            if (end - period <= copied || (period == triedPeriod && end <= triedUntil)) {
                continue;
            }
            int from = end;
            while (from - period > copied && repeats(from - 1, period)) {
                from--;
            }
            int to = end;
            while (to < operations.length && repeats(to, period)) {
                to++;
            }
            int further = (to - from) / period;
            if (further * period >= LEAST_SAVED) {
                emit(from - period, period, further + 1);
                end = Math.max(end, copied);
            } else {
                misses -= to - from;
                triedPeriod = period;
                triedUntil = to;
            }
        }
        copyUntil(operations.length);
        return folded;
    }

    private boolean repeats(int index, int period) {
        Operation operation = operations[index];
        return operation.equals(operations[index - period]) && (operation instanceof GateOp || operation.isUnitary());
    }

    private void emit(int start, int period, int count) {
        copyUntil(start);
        List<Operation> body = Arrays.asList(operations).subList(start, start + period);
        folded.add(new Repeat(count, bodies.computeIfAbsent(body, Sequence::of)));
        copied = start + period * count;
    }

    private void copyUntil(int end) {
        folded.addAll(Arrays.asList(operations).subList(copied, end));
    }

    /** The same in every run, which the hash code of a block is not. */
    private static long fingerprint(Operation operation) {
        if (operation instanceof Repeat repeat) {
            return repeat.count();
        }
        return operation instanceof GateOp ? operation.hashCode() : Arrays.hashCode(operation.qubits());
    }
}
