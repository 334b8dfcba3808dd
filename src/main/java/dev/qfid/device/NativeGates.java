package dev.qfid.device;

import dev.qfid.circuit.Gate;
import dev.qfid.circuit.GateOp;
import dev.qfid.support.InvalidInputException;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;

/** The gate sets that qfid can compile to. */
public enum NativeGates {
    /** For ideal devices. */
    U3_CX(Gate.U3, Gate.CX),
    RZ_SX_X_CZ(Gate.RZ, Gate.SX, Gate.X, Gate.CZ),
    PRX_CZ(Gate.PRX, Gate.CZ),
    /** RX only by a quarter or a half turn. */
    RX_RZ_CZ(Gate.RX, Gate.RZ, Gate.CZ),
    /** ZZ only by angles up to a quarter turn. */
    GPI_GPI2_ZZ(Gate.GPI, Gate.GPI2, Gate.RZZ);

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<Gate> gates;

    NativeGates(Gate... gates) {
        this.gates = List.of(gates);
    }

    /** The first set that lies within the named gates, in any case. */
    public static NativeGates among(Collection<String> names) {
        Set<String> offered =
                names.stream().map(name -> name.toLowerCase(Locale.ROOT)).collect(Collectors.toSet());
        return Arrays.stream(values())
                .filter(set -> offered.containsAll(set.labels()))
                .findFirst()
                .orElseThrow(() -> new InvalidInputException("qfid compiles to one of "
                        + Arrays.stream(values()).map(NativeGates::toString).toList() + ", but the device has "
                        + names));
    }

    public List<Gate> gates() {
        return gates;
    }

    public List<String> labels() {
        return gates.stream()
                .map(gate -> gate == Gate.RZZ ? "zz" : gate.label())
                .toList();
    }

    public boolean allows(GateOp gate) {
        return gates.contains(gate.gate())
                && switch (gate.gate()) {
                    case RX -> Math.abs(gate.angle(0)) == Math.PI / 2 || Math.abs(gate.angle(0)) == Math.PI;
                    case RZZ -> gate.angle(0) > 0 && gate.angle(0) <= Math.PI / 2;
                    default -> true;
                };
    }

    @Override
    public String toString() {
        return String.join("/", labels());
    }
}
