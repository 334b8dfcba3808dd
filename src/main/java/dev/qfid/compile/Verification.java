package dev.qfid.compile;

import dev.qfid.circuit.Circuit;
import dev.qfid.circuit.Conditional;
import dev.qfid.circuit.Fence;
import dev.qfid.circuit.GateCounts;
import dev.qfid.circuit.Measure;
import dev.qfid.circuit.Operation;
import dev.qfid.circuit.Reset;
import dev.qfid.device.Device;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Text;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** The last pass: the circuit is one that the profile says the device takes. */
final class Verification {
    private Verification() {}

    static Circuit checked(Circuit circuit, Device device) {
        requireFeatures(circuit, device);
        for (Contract contract : List.of(Contract.ROUTED, Contract.NATIVE)) {
            contract.breach(circuit.body(), device).ifPresent(breach -> {
                throw new IllegalStateException("the compiled circuit is wrong: " + breach);
            });
        }
        GateCounts counts = circuit.body().counts();
        requireWithin(counts.twoQubit(), device.limits().mostTwoQubitGates(), "two-qubit gates", device);
        requireWithin((long) counts.total(), device.limits().mostGates(), "gates", device);
        return circuit;
    }

    /** What no amount of compiling would mend. */
    static void requireFeatures(Circuit circuit, Device device) {
        if (circuit.body().isUnitary()) {
            return;
        }
        BitSet measured = new BitSet();
        for (Operation operation : circuit.body().operations()) {
            if (!measured.isEmpty()
                    && !(operation instanceof Fence)
                    && Arrays.stream(operation.qubits()).anyMatch(measured::get)
                    && !device.reset()
                    && !device.feedForward()) {
                throw new InvalidInputException(device.name() + " cannot measure a qubit in the middle of a circuit");
            }
            if (operation instanceof Measure measure) {
                measured.set(measure.qubit());
            } else if (operation instanceof Reset && !device.reset()) {
                throw new InvalidInputException(device.name() + " cannot reset a qubit");
            } else if (operation instanceof Conditional conditional) {
                requireCondition(conditional, circuit.bits(), device);
            } else if (!operation.isUnitary()) {
                operation.parts().forEach(part -> requireFeatures(circuit.with(part), device));
            }
        }
    }

    private static void requireCondition(Conditional conditional, int bits, Device device) {
        if (!device.feedForward()) {
            throw new InvalidInputException(device.name() + " cannot run gates on a classical condition");
        }
        // IBM's rules, as the one vendor here with feed-forward. A device with loops is taken to have no such limits.
        boolean simple = conditional.bits().size() == 1 || (conditional.readsWhole(bits) && bits <= 32);
        if (!device.loops() && !(simple && conditional.body().isUnitary())) {
            throw new InvalidInputException(device.name()
                    + " takes a condition only on one bit or on all of up to 32, and with only gates inside it");
        }
    }

    private static void requireWithin(long count, long limit, String what, Device device) {
        if (count > limit) {
            throw new InvalidInputException("the circuit has " + Text.grouped(count) + " " + what + ", and "
                    + device.name() + " takes " + Text.grouped(limit) + " at most");
        }
    }
}
