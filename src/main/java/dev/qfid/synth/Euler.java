package dev.qfid.synth;

import dev.qfid.circuit.Gate;
import dev.qfid.circuit.GateOp;
import dev.qfid.circuit.Matrix;
import java.util.List;
import java.util.stream.Stream;

/** A one-qubit unitary as exp(i·phase)·U3(θ, φ, λ), with θ in [0, π]. */
public record Euler(double theta, double phi, double lambda, double phase) {
    private static final double NEGLIGIBLE = 1e-14;

    public static Euler of(Matrix gate) {
        double cos = gate.abs(0, 0);
        double sin = gate.abs(1, 0);
        double theta = 2 * Math.atan2(sin, cos);
        if (sin < NEGLIGIBLE) {
            return new Euler(0, 0, wrapped(gate.arg(1, 1) - gate.arg(0, 0)), gate.arg(0, 0));
        }
        double phase = cos < NEGLIGIBLE ? gate.arg(1, 0) : gate.arg(0, 0);
        // Small entries have uncertain angles, so λ comes from the larger pair.
        double lambda = cos > sin ? gate.arg(1, 1) - gate.arg(1, 0) : gate.arg(0, 1) - Math.PI - phase;
        return new Euler(theta, wrapped(gate.arg(1, 0) - phase), wrapped(lambda), phase);
    }

    /** The same angle in (−π, π]. What rounding left just above −π counts as π. */
    public static double wrapped(double angle) {
        double turned = Math.IEEEremainder(angle, 2 * Math.PI);
        return turned < -Math.PI + 1e-12 ? Math.PI : turned;
    }

    /** The gate as Z and Y rotations, up to a global phase. */
    public List<GateOp> asRotations(int qubit) {
        return Stream.of(Gate.RZ.by(lambda, qubit), Gate.RY.by(theta, qubit), Gate.RZ.by(phi, qubit))
                .filter(gate -> gate.angle(0) != 0)
                .toList();
    }

    /** The gate without its global phase. */
    public GateOp on(int qubit) {
        return new GateOp(Gate.U3, new double[] {theta, phi, lambda}, qubit);
    }
}
