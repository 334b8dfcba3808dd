package dev.qfid.circuit;

import dev.qfid.support.InvalidInputException;
import java.util.List;

/** How many gates of each width a sequence runs, found by multiplying rather than unrolling. */
public record GateCounts(long oneQubit, long twoQubit, long wider) {
    static GateCounts of(List<Operation> operations) {
        long[] byWidth = new long[3];
        try {
            for (Operation operation : operations) {
                if (operation instanceof GateOp gate) {
                    byWidth[gate.width() - 1]++;
                }
                long times = operation instanceof Repeat repeat ? repeat.count() : 1;
                for (Sequence part : operation.parts()) {
                    GateCounts inner = part.counts();
                    byWidth[0] = Math.addExact(byWidth[0], Math.multiplyExact(times, inner.oneQubit));
                    byWidth[1] = Math.addExact(byWidth[1], Math.multiplyExact(times, inner.twoQubit));
                    byWidth[2] = Math.addExact(byWidth[2], Math.multiplyExact(times, inner.wider));
                }
            }
        } catch (ArithmeticException overflow) {
            throw new InvalidInputException("the circuit has more than 2^63 gates", overflow);
        }
        return new GateCounts(byWidth[0], byWidth[1], byWidth[2]);
    }

    /** All gates. A double, as it serves to judge sizes and cannot overflow. */
    public double total() {
        return (double) oneQubit + (double) twoQubit + (double) wider;
    }
}
