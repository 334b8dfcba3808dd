package dev.qfid.sim;

import dev.qfid.circuit.GateOp;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Merges neighbouring gates into blocks, so that the state is swept fewer times. */
final class Fusion {
    // What a sweep costs before any arithmetic, in terms per row.
    private static final double SWEEP = 3;

    private Fusion() {}

    /** Pairs always merge. Blocks of up to {@code widest} qubits merge where the product stays sparse enough to pay. */
    static List<Fused> fuse(List<GateOp> gates, int widest) {
        List<Fused> blocks = new ArrayList<>(gates.size());
        int span = 0;
        for (GateOp gate : gates) {
            blocks.add(new Fused(gate.matrix(), gate.qubits()));
            for (int i = 0; i < gate.width(); i++) {
                span = Math.max(span, gate.qubit(i) + 1);
            }
        }
        for (int width = 2; width <= widest; width++) {
            blocks = merge(blocks, width, span);
        }
        return blocks;
    }

    /** Each block draws in those before it that nothing else has followed. */
    private static List<Fused> merge(List<Fused> blocks, int widest, int span) {
        @Nullable Fused[] placed = new Fused[blocks.size()];
        int[] latest = new int[span];
        Arrays.fill(latest, -1);
        for (int index = 0; index < placed.length; index++) {
            Fused block = blocks.get(index);
            int at = index;
            for (int qubit : blocks.get(index).qubits) {
                int before = latest[qubit];
                Fused earlier = before < 0 ? null : placed[before];
                if (earlier == null || !worthTrying(earlier, block, widest)) {
                    continue;
                }
                // Either the earlier block moves forward, or this one moves back to it.
                boolean forward = allLatest(earlier.qubits, before, latest);
                if (forward || allLatest(block.qubits, before, latest)) {
                    Fused merged = earlier.then(block);
                    if (widest == 2 || merged.termsPerRow() <= earlier.termsPerRow() + block.termsPerRow() + SWEEP) {
                        placed[before] = null;
                        block = merged;
                        if (!forward) {
                            at = before;
                            break;
                        }
                    }
                }
            }
            placed[at] = block;
            for (int qubit : at == index ? block.qubits : new int[0]) {
                latest[qubit] = index;
            }
        }
        return Arrays.stream(placed).filter(Objects::nonNull).toList();
    }

    private static boolean allLatest(int[] qubits, int index, int[] latest) {
        for (int qubit : qubits) {
            if (latest[qubit] != index) {
                return false;
            }
        }
        return true;
    }

    private static boolean worthTrying(Fused a, Fused b, int widest) {
        int union = a.qubits.length + b.qubits.length;
        for (int qubit : a.qubits) {
            for (int other : b.qubits) {
                union -= qubit == other ? 1 : 0;
            }
        }
        return union <= Math.max(widest, Math.max(a.qubits.length, b.qubits.length));
    }
}
