package dev.qfid.synth;

import dev.qfid.circuit.Gate;
import dev.qfid.circuit.GateOp;
import dev.qfid.circuit.Matrix;
import dev.qfid.circuit.Sequence;

/** A one-qubit unitary as W·diag(exp(i·first), exp(i·second))·W†, where W = U3(polar, azimuth, 0). */
public record Spectrum(double first, double second, double polar, double azimuth) {
    public static Spectrum of(Matrix gate) {
        if (gate.abs(1, 0) < 1e-14) {
            return new Spectrum(Euler.wrapped(gate.arg(0, 0)), Euler.wrapped(gate.arg(1, 1)), 0, 0);
        }
        Euler euler = Euler.of(gate);
        double mean = euler.phase() + (euler.phi() + euler.lambda()) / 2;
        // What is left is cos(t)·I − i·sin(t)·(x·X + y·Y + z·Z).
        Matrix rotation = gate.timesPhase(-mean);
        double x = -rotation.im(1, 0);
        double y = rotation.re(1, 0);
        double z = -rotation.im(0, 0);
        double t = Math.atan2(Math.sqrt(x * x + y * y + z * z), rotation.re(0, 0));
        return new Spectrum(
                Euler.wrapped(mean - t), Euler.wrapped(mean + t), Math.atan2(Math.hypot(x, y), z), Math.atan2(y, x));
    }

    /** The principal power: each eigenphase, taken in (−π, π], is multiplied. */
    public Matrix power(double exponent) {
        Matrix axis = Gate.U3.matrix(polar, azimuth, 0);
        return axis.times(Matrix.phases(first * exponent, second * exponent)).times(axis.adjoint());
    }

    /** W†, after which the gate is diagonal. */
    Sequence toDiagonal(int qubit) {
        return polar == 0 ? Sequence.of() : Sequence.of(new GateOp(Gate.U3, new double[] {-polar, 0, -azimuth}, qubit));
    }
}
