package dev.qfid.synth;

import dev.qfid.circuit.Gate;
import dev.qfid.circuit.Operation;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A position in the search for S₀ on a coupling graph. The *live* qubits are all zero exactly if the input was. Every
 * other qubit is known to be zero as long as certain live ones, its *guards*, are; it can take a result that does not
 * consume them. Sets of qubits are bit masks.
 */
final class Pebbles {
    final long live;
    /** The work qubits that have been written to, along with the input. */
    final long touched;

    final long[] guards;
    final int cost;
    final @Nullable Pebbles previous;
    // The move that led here, as written by gates().
    private final Move move;

    private enum Kind {
        START,
        SWAP,
        COPY,
        OR
    }

    private record Move(Kind kind, int target, int input, int once, boolean swapBefore, boolean swapAfter) {}

    Pebbles(long live, int qubits) {
        this(live, live, new long[qubits], 0, null, new Move(Kind.START, 0, 0, 0, false, false));
    }

    private Pebbles(long live, long touched, long[] guards, int cost, @Nullable Pebbles previous, Move move) {
        this.live = live;
        this.touched = touched;
        this.guards = guards;
        this.cost = cost;
        this.previous = previous;
        this.move = move;
    }

    boolean isLive(int qubit) {
        return (live >> qubit & 1) == 1;
    }

    /** Whether a qubit can take a result made from these live ones. */
    boolean takes(int qubit, long inputs) {
        return !isLive(qubit) && (guards[qubit] & inputs) == 0;
    }

    /** Two gates, as the swap need only be right up to signs. */
    Pebbles swap(int a, int b) {
        long[] next = guards.clone();
        return new Pebbles(
                exchange(live, next, a, b),
                touched | 1L << a | 1L << b,
                next,
                cost + 2,
                this,
                new Move(Kind.SWAP, a, b, 0, false, false));
    }

    /** One gate moves a live value, at the price of guards. */
    Pebbles copy(int from, int to) {
        long[] next = guards.clone();
        return new Pebbles(
                consume(live, next, 1L << from, to),
                touched | 1L << to,
                next,
                cost + 1,
                this,
                new Move(Kind.COPY, to, from, 0, false, false));
    }

    /** Three gates, the outer two on the target and {@code twice}. A swap of those two before or after adds one. */
    Pebbles or(int once, int twice, int target, boolean swapBefore, boolean swapAfter) {
        long[] next = guards.clone();
        long nextLive = consume(
                swapBefore ? exchange(live, next, twice, target) : live, next, 1L << once | 1L << twice, target);
        nextLive = swapAfter ? exchange(nextLive, next, twice, target) : nextLive;
        return new Pebbles(
                nextLive,
                touched | 1L << target | 1L << twice,
                next,
                cost + 3 + (swapBefore ? 1 : 0) + (swapAfter ? 1 : 0),
                this,
                new Move(Kind.OR, target, twice, once, swapBefore, swapAfter));
    }

    /** Whether a greedy order of ORs could finish from here, if distance were no object. */
    boolean canFinish() {
        long[] trial = guards.clone();
        for (long left = live; Long.bitCount(left) > 3; ) {
            int target = -1;
            int fewest = Integer.MAX_VALUE;
            for (int qubit = 0; qubit < trial.length; qubit++) {
                int choices = Long.bitCount(left & ~trial[qubit]);
                if ((left >> qubit & 1) == 0 && choices >= 2 && choices < fewest) {
                    target = qubit;
                    fewest = choices;
                }
            }
            if (target < 0) {
                return false;
            }
            long first = leastGuarding(left & ~trial[target], trial);
            left = consume(left, trial, first | leastGuarding(left & ~trial[target] & ~first, trial), target);
        }
        return true;
    }

    /** The moves so far. They permute basis states up to signs, and their swaps are left for resynthesis to merge. */
    List<Operation> gates() {
        List<Operation> gates = previous == null ? new ArrayList<>() : previous.gates();
        if (move.kind() == Kind.SWAP) {
            gates.add(Gate.CZ.on(move.target(), move.input()));
        }
        if (move.kind() == Kind.SWAP || move.swapBefore()) {
            gates.add(Gate.SWAP.on(move.target(), move.input()));
        }
        if (move.kind() == Kind.COPY) {
            gates.add(Gate.CX.on(move.input(), move.target()));
        } else if (move.kind() == Kind.OR) {
            ZeroReflection.or(move.once(), move.input(), move.target(), gates);
        }
        if (move.swapAfter()) {
            gates.add(Gate.SWAP.on(move.target(), move.input()));
        }
        return gates;
    }

    long fingerprint() {
        long hash = live * 31 + touched;
        for (long mask : guards) {
            hash = (hash + mask) * 0x9E3779B97F4A7C15L;
            hash ^= hash >>> 29;
        }
        return hash;
    }

    private static long leastGuarding(long candidates, long[] guards) {
        long best = 0;
        int fewest = Integer.MAX_VALUE;
        for (long left = candidates; left != 0; left &= left - 1) {
            int guarded = 0;
            for (long mask : guards) {
                guarded += (mask & Long.lowestOneBit(left)) == 0 ? 0 : 1;
            }
            if (guarded < fewest) {
                best = Long.lowestOneBit(left);
                fewest = guarded;
            }
        }
        return best;
    }

    /** The inputs are zero if the target and its old guards are, and so is whatever they guarded. */
    private static long consume(long live, long[] guards, long inputs, int target) {
        long inherited = guards[target] | 1L << target;
        guards[target] = 0;
        for (int qubit = 0; qubit < guards.length; qubit++) {
            if ((inputs >> qubit & 1) == 1 || (guards[qubit] & inputs) != 0) {
                guards[qubit] = (guards[qubit] & ~inputs) | inherited;
            }
        }
        return (live & ~inputs) | 1L << target;
    }

    private static long exchange(long live, long[] guards, int a, int b) {
        long ofA = guards[a];
        guards[a] = guards[b];
        guards[b] = ofA;
        for (int qubit = 0; qubit < guards.length; qubit++) {
            guards[qubit] = exchanged(guards[qubit], a, b);
        }
        return exchanged(live, a, b);
    }

    private static long exchanged(long mask, int a, int b) {
        long differ = (mask >> a ^ mask >> b) & 1;
        return mask ^ (differ << a | differ << b);
    }
}
