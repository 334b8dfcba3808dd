package dev.qfid.qasm.write;

import dev.qfid.circuit.Circuit;
import dev.qfid.circuit.Delay;
import dev.qfid.circuit.Gate;
import dev.qfid.circuit.GateOp;
import dev.qfid.circuit.Measure;
import dev.qfid.device.Device;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The dialects that devices take. A compiled circuit's qubit numbers are the device's labels. */
public final class DeviceSyntax {
    // Each is exact, phase included, in the gates that every reader has.
    private static final Map<Gate, String> DEFINITIONS = Map.of(
            Gate.SX,
            " a { h a; s a; h a; }\n",
            Gate.PRX,
            "(p0, p1) a { rz(-p1) a; rx(p0) a; rz(p1) a; }\n",
            Gate.GPI,
            "(p0) a { rz(-p0) a; x a; rz(p0) a; }\n",
            Gate.GPI2,
            "(p0) a { rz(-p0) a; rx(pi/2) a; rz(p0) a; }\n",
            Gate.RXX,
            "(p0) a, b { cx a, b; rx(p0) a; cx a, b; }\n",
            Gate.RZZ,
            "(p0) a, b { cx a, b; rz(p0) b; cx a, b; }\n",
            Gate.ECR,
            " a, b { s a; rx(pi/2) b; cx a, b; x a; }\n");

    private DeviceSyntax() {}

    /** A standard version with the device's gates under their own names, defined where the version lacks them. */
    public record Standard(Syntax version, Device device) implements Syntax {
        @Override
        public String header() {
            return version.header()
                    + device.gates().gates().stream()
                            .filter(gate -> version.nameOf(gate) == null)
                            .map(gate -> "gate " + nameOf(gate) + DEFINITIONS.get(gate))
                            .collect(Collectors.joining());
        }

        @Override
        public String declarations(Circuit circuit) {
            return physical()
                    ? "bit[" + circuit.bits() + "] c;\n"
                    : version.declarations(
                            new Circuit(Math.max(1, circuit.body().qubitSpan()), circuit.bits(), circuit.body()));
        }

        @Override
        public String qubit(int qubit) {
            return physical() ? "$" + qubit : version.qubit(qubit);
        }

        @Override
        public String nameOf(Gate gate) {
            return switch (gate) {
                case P -> "u1";
                case PRX -> device.gates().labels().contains("r") ? "r" : gate.label();
                default -> gate.label();
            };
        }

        @Override
        public String call(GateOp gate) {
            return device.gates().isU2(gate)
                    ? Syntax.call("u2", gate.angle(1), gate.angle(2))
                    : Syntax.super.call(gate);
        }

        @Override
        public String measure(Measure measure) {
            return physical()
                    ? "c[" + measure.bit() + "] = measure $" + measure.qubit() + ";\n"
                    : version.measure(measure);
        }

        @Override
        public boolean hasLoops() {
            return version.hasLoops() && device.loops();
        }

        @Override
        public boolean hasBranches() {
            return version.hasBranches();
        }

        @Override
        public String delayDeclaration() {
            return version.delayDeclaration();
        }

        @Override
        public String delay(Delay delay) {
            return version.delay(delay);
        }

        private boolean physical() {
            return version instanceof Syntax.Qasm3;
        }
    }

    /** Amazon Braket's: no include, its own gate names, and for a QPU one verbatim box round all the gates. */
    public record Braket(boolean verbatim) implements Syntax {
        @Override
        public String header() {
            return "OPENQASM 3.0;\n";
        }

        @Override
        public String declarations(Circuit circuit) {
            return "bit[" + circuit.bits() + "] b;\n"
                    + (verbatim ? "#pragma braket verbatim\nbox{\n" : "qubit[" + circuit.qubits() + "] q;\n");
        }

        @Override
        public String qubit(int qubit) {
            return verbatim ? "$" + qubit : "q[" + qubit + "]";
        }

        @Override
        public @Nullable String nameOf(Gate gate) {
            return switch (gate) {
                case X, Y, Z, H, S, T, RX, RY, RZ, CZ -> gate.label();
                case PRX, GPI, GPI2, ECR -> verbatim ? gate.label() : null;
                case RXX -> verbatim ? "xx" : null;
                case ID -> verbatim ? null : "i";
                case SDG -> "si";
                case TDG -> "ti";
                case SX -> "v";
                case SXDG -> "vi";
                case P -> "phaseshift";
                case CX -> "cnot";
                case RZZ -> "zz";
                default -> null;
            };
        }

        @Override
        public String measure(Measure measure) {
            return "b[" + measure.bit() + "] = measure " + qubit(measure.qubit()) + ";\n";
        }
    }
}
