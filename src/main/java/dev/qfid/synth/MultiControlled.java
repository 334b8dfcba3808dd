package dev.qfid.synth;

import dev.qfid.circuit.Conjugated;
import dev.qfid.circuit.Gate;
import dev.qfid.circuit.GateOp;
import dev.qfid.circuit.Matrix;
import dev.qfid.circuit.Operation;
import dev.qfid.circuit.Sequence;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Gates with any number of controls, from one-qubit gates, CX and CZ. They are exact, global phase included, touch no
 * other qubit, and grow with the square of the number of controls.
 */
public final class MultiControlled {
    private static final double NEGLIGIBLE = 1e-13;
    // Up to here 2^k gates are no more than the 16k − 24 of two halves.
    private static final int MOST_FOR_GRAY_CODE = 6;

    private MultiControlled() {}

    /** Applies the one-qubit {@code gate} where all controls are 1. */
    public static List<Operation> gate(Matrix gate, int[] controls, int target) {
        Spectrum spectrum = Spectrum.of(gate);
        double gap = spectrum.second() - spectrum.first();
        List<Operation> diagonal = new ArrayList<>();
        if (controls.length == 1 && Math.abs(Math.abs(gap) - Math.PI) < NEGLIGIBLE) {
            diagonal.add(Gate.CZ.on(controls[0], target));
            diagonal.addAll(phase(spectrum.first(), controls));
        } else {
            rotateZ(gap, controls, target, diagonal);
            diagonal.addAll(phase(spectrum.first() + gap / 2, controls));
        }
        return List.of(new Conjugated(spectrum.toDiagonal(target), Sequence.of(diagonal)));
    }

    /** Multiplies by exp(i·angle) where all the qubits are 1. */
    public static List<Operation> phase(double angle, int... qubits) {
        double left = Euler.wrapped(angle);
        if (Math.abs(left) < NEGLIGIBLE) {
            return List.of();
        }
        if (qubits.length == 2 && Math.PI - left < NEGLIGIBLE) {
            return List.of(Gate.CZ.on(qubits));
        }
        List<Operation> gates = new ArrayList<>();
        for (int last = qubits.length - 1; last > 0; last--) {
            rotateZ(left, Arrays.copyOf(qubits, last), qubits[last], gates);
            left /= 2;
        }
        gates.add(Gate.P.by(left, qubits[0]));
        return gates;
    }

    private static void rotateZ(double angle, int[] controls, int target, List<Operation> out) {
        if (angle == 0) {
            return;
        }
        if (controls.length <= MOST_FOR_GRAY_CODE) {
            int parities = 1 << controls.length;
            for (int step = 1; step <= parities; step++) {
                out.add(Gate.RZ.by((step % 2 == 1 ? angle : -angle) / parities, target));
                out.add(Gate.CX.on(
                        controls[Math.min(Integer.numberOfTrailingZeros(step), controls.length - 1)], target));
            }
            return;
        }
        int[] low = Arrays.copyOf(controls, controls.length / 2);
        int[] high = Arrays.copyOfRange(controls, low.length, controls.length);
        for (int round = 0; round < 2; round++) {
            out.add(Gate.RZ.by(angle / 4, target));
            flip(low, high, target, out);
            out.add(Gate.RZ.by(-angle / 4, target));
            flip(high, low, target, out);
        }
    }

    /** X under k ≥ 3 controls in 8k − 6 CX. It borrows k − 2 qubits in any state, and returns them unchanged. */
    private static void flip(int[] controls, int[] borrowed, int target, List<Operation> out) {
        int top = controls.length - 3;
        List<Operation> toffoli = gate(Gate.X.matrix(), new int[] {controls[top + 2], borrowed[top]}, target);
        out.addAll(toffoli);
        out.add(new Conjugated(Sequence.of(toggle(controls, borrowed, top)), Sequence.of(toffoli)));
    }

    /** Flips borrowed qubit {@code level} if the first level + 2 controls are 1, up to phases and the lower ones. */
    private static Operation toggle(int[] controls, int[] borrowed, int level) {
        int target = borrowed[level];
        GateOp tilt = Gate.RY.by(Math.PI / 4, target);
        // Seen through this, an X on the target stays an X where the control is 1, and is a mere phase elsewhere.
        Sequence gated = Sequence.of(tilt, Gate.CX.on(controls[level + 1], target), tilt);
        if (level == 0) {
            return new Conjugated(gated, Sequence.of(Gate.CX.on(controls[0], target)));
        }
        GateOp link = Gate.CX.on(borrowed[level - 1], target);
        return new Conjugated(gated, Sequence.of(link, toggle(controls, borrowed, level - 1), link));
    }
}
