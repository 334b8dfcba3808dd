package dev.qfid.synth;

import dev.qfid.circuit.Gate;
import dev.qfid.circuit.GateOp;
import dev.qfid.circuit.Matrix;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.EigenDecompositionSymmetric;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.RealMatrix;

/**
 * Any two-qubit unitary in the fewest entangling gates, through its Cartan form: local gates around
 * exp(i(a·XX + b·YY + c·ZZ)). Results act on qubits 0 and 1, are right up to a global phase, and are checked.
 */
public final class TwoQubit {
    // Cirq writes angles to ten decimals.
    private static final double TOLERANCE = 1e-9;
    private static final double QUARTER = Math.PI / 4;
    private static final List<Gate> AXES = List.of(Gate.X, Gate.Y, Gate.Z);
    // In this basis local gates are real, and XX, YY and ZZ are diagonal.
    private static final Matrix MAGIC = Matrix.of(
                    1, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 0, 0, 0, 0, 0, 0, 1, -1, 0, 1, 0, 0, -1, 0, 0, 0, 0)
            .times(Math.sqrt(0.5), 0);
    private static final List<Matrix> MAGIC_AXES = AXES.stream()
            .map(axis -> inMagicBasis(product(List.of(axis.on(0), axis.on(1)))))
            .toList();
    private static final List<Template> CLIFFORD_TEMPLATES = cliffordTemplates();

    private record Template(List<GateOp> gates, Matrix inverse) {}

    private TwoQubit() {}

    public static Matrix product(List<GateOp> gates) {
        Matrix product = Matrix.identity(2);
        for (GateOp gate : gates) {
            product = product.then(gate.matrix(), gate.qubits());
        }
        return product;
    }

    /** How many CZ the unitary needs, from a local invariant. Close to a boundary it can be one too few. */
    public static int leastCz(Matrix unitary) {
        Matrix square = symmetricSquare(specialInMagicBasis(unitary));
        double re = square.re(0, 0) + square.re(1, 1) + square.re(2, 2) + square.re(3, 3);
        double im = square.im(0, 0) + square.im(1, 1) + square.im(2, 2) + square.im(3, 3);
        if (Math.abs(im) > 10 * TOLERANCE) {
            return 3;
        }
        if (Math.abs(re) > 4 - 1e-13) {
            return 0;
        }
        return Math.abs(re) < 10 * TOLERANCE
                        && square.times(square).distance(Matrix.identity(2).times(-1, 0)) < 10 * TOLERANCE
                ? 1
                : 2;
    }

    /** One-qubit gates and CZ, or RZZ by any angle if {@code partial}. Empty if rounding spoilt every attempt. */
    public static Optional<List<GateOp>> synthesise(Matrix unitary, boolean partial) {
        // These keep a Clifford block Clifford, which an eigensolver's free choices would not.
        for (Template template : CLIFFORD_TEMPLATES) {
            Optional<List<GateOp>> rest = asLocal(unitary.times(template.inverse()));
            if (rest.isPresent()) {
                return Optional.of(Stream.concat(template.gates().stream(), rest.get().stream())
                        .toList());
            }
        }
        for (int attempt = 0; attempt < 8; attempt++) {
            Optional<List<GateOp>> gates = cartan(unitary, 0.4137 + 0.73 * attempt, partial)
                    .filter(found -> product(found).distanceUpToPhase(unitary) < 10 * TOLERANCE);
            if (gates.isPresent()) {
                return gates;
            }
        }
        return Optional.empty();
    }

    /** The real and imaginary parts of UᵀU commute, so a generic mix of them has the eigenvectors of both. */
    private static Optional<List<GateOp>> cartan(Matrix unitary, double mix, boolean partial) {
        Matrix square = symmetricSquare(specialInMagicBasis(unitary));
        Matrix turned = square.timesPhase(mix);
        double[][] real = new double[4][4];
        for (int i = 0; i < 16; i++) {
            real[i / 4][i % 4] = turned.re(i / 4, i % 4) + turned.re(i % 4, i / 4);
        }
        RealMatrix vectors = new EigenDecompositionSymmetric(new Array2DRowRealMatrix(real)).getV();
        double handedness = Math.signum(new LUDecomposition(vectors).getDeterminant());
        double[] entries = new double[32];
        for (int i = 0; i < 16; i++) {
            entries[2 * i] = vectors.getEntry(i % 4, i / 4) * (i < 4 ? handedness : 1);
        }
        Matrix first = Matrix.of(entries);
        Matrix diagonal = first.times(square).times(first.adjoint());
        double[] phases = {diagonal.arg(0, 0) / 2, diagonal.arg(1, 1) / 2, diagonal.arg(2, 2) / 2, 0};
        phases[3] = -phases[0] - phases[1] - phases[2];
        double[] coordinates = new double[3];
        for (int axis = 0; axis < 3; axis++) {
            for (int i = 0; i < 4; i++) {
                coordinates[axis] += MAGIC_AXES.get(axis).re(i, i) * phases[i] / 4;
            }
            // A whole quarter turn is local, and ends up among the last gates.
            coordinates[axis] = Math.IEEEremainder(coordinates[axis], 2 * QUARTER);
        }
        return asLocal(MAGIC.times(first).times(MAGIC.adjoint())).flatMap(before -> {
            List<GateOp> gates = new ArrayList<>(before);
            entangle(coordinates, partial, gates);
            return asLocal(unitary.times(product(gates).adjoint()))
                    .map(after -> Stream.concat(gates.stream(), after.stream()).toList());
        });
    }

    /** Adds exp(i(a·XX + b·YY + c·ZZ)), up to local gates after it. */
    private static void entangle(double[] coordinates, boolean partial, List<GateOp> out) {
        int[] used = IntStream.range(0, 3)
                .filter(axis -> Math.abs(coordinates[axis]) > TOLERANCE)
                .toArray();
        double a = coordinates[0];
        double b = coordinates[1];
        double c = coordinates[2];
        if (partial || used.length == 0 || (used.length == 1 && QUARTER - Math.abs(coordinates[used[0]]) < TOLERANCE)) {
            for (int axis : used) {
                Gate toZ = List.of(Gate.H, Gate.SX, Gate.ID).get(axis);
                out.addAll(List.of(
                        toZ.on(0),
                        toZ.on(1),
                        partial ? Gate.RZZ.by(-2 * coordinates[axis], 0, 1) : Gate.CZ.on(0, 1),
                        toZ.on(0).inverse(),
                        toZ.on(1).inverse()));
            }
        } else if (used.length < 3) {
            // Turns the idle axis onto YY. Between two CX, XX and ZZ are one-qubit rotations.
            boolean noY = Math.abs(b) <= TOLERANCE;
            boolean noX = !noY && Math.abs(a) <= TOLERANCE;
            Gate turn = noY ? Gate.ID : noX ? Gate.S : Gate.SX;
            out.addAll(List.of(turn.on(0), turn.on(1)));
            cx(out);
            out.addAll(List.of(Gate.RX.by(-2 * (noX ? b : a), 0), Gate.RZ.by(-2 * (noY || noX ? c : b), 1)));
            cx(out);
        } else {
            out.addAll(List.of(Gate.S.on(0), Gate.SDG.on(1)));
            cx(out);
            out.addAll(List.of(
                    Gate.S.on(1),
                    Gate.RX.by(2 * b, 0),
                    Gate.CZ.on(0, 1),
                    Gate.RX.by(-2 * a, 0),
                    Gate.RZ.by(-2 * c, 1)));
            cx(out);
        }
    }

    private static void cx(List<GateOp> out) {
        out.addAll(List.of(Gate.H.on(1), Gate.CZ.on(0, 1), Gate.H.on(1)));
    }

    /** The two factors of a tensor product, read off the row and column of its largest entry. */
    private static Optional<List<GateOp>> asLocal(Matrix matrix) {
        int column = 0;
        for (int i = 1; i < 4; i++) {
            column = matrix.abs(0, i) > matrix.abs(0, column) ? i : column;
        }
        Matrix[] factors = new Matrix[2];
        for (int qubit = 0; qubit < 2; qubit++) {
            double[] entries = new double[8];
            for (int i = 0; i < 4; i++) {
                int at = (column & ~(1 << qubit)) | (i % 2) << qubit;
                entries[2 * i] = matrix.re((i / 2) << qubit, at);
                entries[2 * i + 1] = matrix.im((i / 2) << qubit, at);
            }
            Matrix factor = Matrix.of(entries);
            factors[qubit] = factor.times(1 / Math.hypot(factor.abs(0, 0), factor.abs(0, 1)), 0);
        }
        if (factors[0].widened(2).then(factors[1], 1).distanceUpToPhase(matrix) > 5 * TOLERANCE) {
            return Optional.empty();
        }
        return Optional.of(
                List.of(Euler.of(factors[0]).on(0), Euler.of(factors[1]).on(1)));
    }

    private static Matrix specialInMagicBasis(Matrix unitary) {
        // The determinant, by Laplace's expansion along the first two rows.
        double re = 0;
        double im = 0;
        for (int[] columns :
                new int[][] {{0, 1, 2, 3}, {0, 2, 3, 1}, {0, 3, 1, 2}, {1, 2, 0, 3}, {1, 3, 2, 0}, {2, 3, 0, 1}}) {
            double[] top = minor(unitary, 0, columns[0], columns[1]);
            double[] bottom = minor(unitary, 2, columns[2], columns[3]);
            re += top[0] * bottom[0] - top[1] * bottom[1];
            im += top[0] * bottom[1] + top[1] * bottom[0];
        }
        return inMagicBasis(unitary.timesPhase(-Math.atan2(im, re) / 4));
    }

    private static double[] minor(Matrix m, int row, int i, int j) {
        int next = row + 1;
        return new double[] {
            m.re(row, i) * m.re(next, j)
                    - m.im(row, i) * m.im(next, j)
                    - m.re(row, j) * m.re(next, i)
                    + m.im(row, j) * m.im(next, i),
            m.re(row, i) * m.im(next, j)
                    + m.im(row, i) * m.re(next, j)
                    - m.re(row, j) * m.im(next, i)
                    - m.im(row, j) * m.re(next, i)
        };
    }

    private static Matrix inMagicBasis(Matrix matrix) {
        return MAGIC.adjoint().times(matrix).times(MAGIC);
    }

    private static Matrix symmetricSquare(Matrix matrix) {
        double[] transposed = new double[32];
        for (int i = 0; i < 16; i++) {
            transposed[2 * i] = matrix.re(i % 4, i / 4);
            transposed[2 * i + 1] = matrix.im(i % 4, i / 4);
        }
        return Matrix.of(transposed).times(matrix);
    }

    /** One from each of the 20 classes of Clifford operators that differ by local gates at the end. */
    private static List<Template> cliffordTemplates() {
        List<GateOp> layer = List.of(Gate.H.on(0), Gate.H.on(1), Gate.CZ.on(0, 1));
        List<List<GateOp>> circuits = new ArrayList<>(List.of(
                List.of(),
                Collections.nCopies(3, layer).stream().flatMap(List::stream).toList()));
        for (List<GateOp> more : List.of(List.<GateOp>of(), layer)) {
            // Each axis in turn must meet the one that the gates single out: Z for one CZ, and X for two.
            List<Gate> turns = List.of(Gate.ID, Gate.H, more.isEmpty() ? Gate.SX : Gate.S);
            for (Gate first : turns) {
                for (Gate second : turns) {
                    circuits.add(Stream.concat(Stream.of(first.on(0), second.on(1), Gate.CZ.on(0, 1)), more.stream())
                            .toList());
                }
            }
        }
        return circuits.stream()
                .map(gates -> new Template(gates, product(gates).adjoint()))
                .toList();
    }
}
