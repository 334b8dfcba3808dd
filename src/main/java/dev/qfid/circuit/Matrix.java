package dev.qfid.circuit;

/** An immutable square complex matrix on qubits. Operand i of a gate is bit i of the row and column index. */
public final class Matrix {
    private final int size;
    private final double[] entries;

    private Matrix(int size, double[] entries) {
        this.size = size;
        this.entries = entries;
    }

    /** From real and imaginary parts, interleaved, row by row. */
    public static Matrix of(double... entries) {
        int size = (int) Math.round(Math.sqrt(entries.length / 2.0));
        if (2 * size * size != entries.length) {
            throw new IllegalArgumentException(entries.length + " numbers make no square complex matrix");
        }
        return new Matrix(size, entries.clone());
    }

    public static Matrix identity(int qubits) {
        return phases(new double[1 << qubits]);
    }

    /** The diagonal matrix with entries exp(i·angle). */
    public static Matrix phases(double... angles) {
        int size = angles.length;
        double[] entries = new double[2 * size * size];
        for (int i = 0; i < size; i++) {
            entries[2 * i * (size + 1)] = angles[i] == 0 ? 1 : Math.cos(angles[i]);
            entries[2 * i * (size + 1) + 1] = angles[i] == 0 ? 0 : Math.sin(angles[i]);
        }
        return new Matrix(size, entries);
    }

    public int size() {
        return size;
    }

    public int qubits() {
        return Integer.numberOfTrailingZeros(size);
    }

    public double re(int row, int column) {
        return entries[2 * (row * size + column)];
    }

    public double im(int row, int column) {
        return entries[2 * (row * size + column) + 1];
    }

    public double abs(int row, int column) {
        return Math.sqrt(re(row, column) * re(row, column) + im(row, column) * im(row, column));
    }

    public double arg(int row, int column) {
        return Math.atan2(im(row, column), re(row, column));
    }

    /** The product {@code this · right}, in which {@code right} acts first. Zero entries of this cost nothing. */
    public Matrix times(Matrix right) {
        double[] product = new double[entries.length];
        for (int row = 0; row < size; row++) {
            for (int k = 0; k < size; k++) {
                addRow(re(row, k), im(row, k), right.entries, k, product, row);
            }
        }
        return new Matrix(size, product);
    }

    public Matrix times(double re, double im) {
        double[] product = new double[entries.length];
        for (int row = 0; row < size; row++) {
            addRow(re, im, entries, row, product, row);
        }
        return new Matrix(size, product);
    }

    public Matrix timesPhase(double angle) {
        return times(Math.cos(angle), Math.sin(angle));
    }

    public Matrix plus(Matrix other) {
        double[] sum = entries.clone();
        for (int i = 0; i < sum.length; i++) {
            sum[i] += other.entries[i];
        }
        return new Matrix(size, sum);
    }

    public Matrix adjoint() {
        double[] adjoint = new double[entries.length];
        for (int row = 0; row < size; row++) {
            for (int column = 0; column < size; column++) {
                adjoint[2 * (column * size + row)] = re(row, column);
                adjoint[2 * (column * size + row) + 1] = -im(row, column);
            }
        }
        return new Matrix(size, adjoint);
    }

    /** This matrix followed by {@code gate}, whose operand i acts on bit {@code bits[i]}. */
    public Matrix then(Matrix gate, int... bits) {
        int[] spread = new int[gate.size];
        for (int value = 1; value < gate.size; value++) {
            spread[value] = spread[value & (value - 1)] | (1 << bits[Integer.numberOfTrailingZeros(value)]);
        }
        double[] product = new double[entries.length];
        for (int rest = 0; rest < size; rest++) {
            if ((rest & spread[gate.size - 1]) != 0) {
                continue;
            }
            for (int row = 0; row < gate.size; row++) {
                for (int k = 0; k < gate.size; k++) {
                    addRow(gate.re(row, k), gate.im(row, k), entries, rest | spread[k], product, rest | spread[row]);
                }
            }
        }
        return new Matrix(size, product);
    }

    /** This gate on the first operands, and {@code high} on those after them. */
    public Matrix beside(Matrix high) {
        int wide = size * high.size;
        double[] product = new double[2 * wide * wide];
        for (int row = 0; row < high.size; row++) {
            for (int column = 0; column < high.size; column++) {
                double re = high.re(row, column);
                double im = high.im(row, column);
                for (int i = 0; i < size; i++) {
                    for (int j = 0; j < size; j++) {
                        int at = 2 * ((row * size + i) * wide + column * size + j);
                        product[at] = re * re(i, j) - im * im(i, j);
                        product[at + 1] = re * im(i, j) + im * re(i, j);
                    }
                }
            }
        }
        return new Matrix(wide, product);
    }

    /** This gate with idle operands after its own, up to {@code qubits} in all. */
    public Matrix widened(int qubits) {
        int wide = 1 << qubits;
        if (wide == size) {
            return this;
        }
        double[] wider = new double[2 * wide * wide];
        for (int row = 0; row < wide; row++) {
            System.arraycopy(entries, 2 * (row % size) * size, wider, 2 * (row * wide + (row & -size)), 2 * size);
        }
        return new Matrix(wide, wider);
    }

    /** This gate under a new first operand, acting when that operand is 1. */
    public Matrix controlled() {
        double[] wider = identity(qubits() + 1).entries;
        for (int row = 0; row < size; row++) {
            for (int column = 0; column < size; column++) {
                int at = 2 * ((2 * row + 1) * 2 * size + 2 * column + 1);
                wider[at] = re(row, column);
                wider[at + 1] = im(row, column);
            }
        }
        return new Matrix(2 * size, wider);
    }

    /** With parts no larger than {@code tolerance} set to exactly zero. */
    public Matrix chopped(double tolerance) {
        double[] chopped = entries.clone();
        for (int i = 0; i < chopped.length; i++) {
            if (Math.abs(chopped[i]) <= tolerance) {
                chopped[i] = 0;
            }
        }
        return new Matrix(size, chopped);
    }

    public boolean isZero(int row, int column) {
        return re(row, column) == 0 && im(row, column) == 0;
    }

    /** The largest difference in any real or imaginary part. */
    public double distance(Matrix other) {
        double largest = 0;
        for (int i = 0; i < entries.length; i++) {
            largest = Math.max(largest, Math.abs(entries[i] - other.entries[i]));
        }
        return largest;
    }

    /** The real part of tr(other† · this). */
    public double realOverlap(Matrix other) {
        double re = 0;
        for (int i = 0; i < entries.length; i += 2) {
            re += entries[i] * other.entries[i] + entries[i + 1] * other.entries[i + 1];
        }
        return re;
    }

    /** The angle by which {@code other} must be turned to come closest to this matrix. */
    public double phaseOver(Matrix other) {
        double im = 0;
        for (int i = 0; i < entries.length; i += 2) {
            im += entries[i + 1] * other.entries[i] - entries[i] * other.entries[i + 1];
        }
        return Math.atan2(im, realOverlap(other));
    }

    public double distanceUpToPhase(Matrix other) {
        return distance(other.timesPhase(phaseOver(other)));
    }

    private void addRow(double re, double im, double[] source, int sourceRow, double[] sum, int sumRow) {
        if (re == 0 && im == 0) {
            return;
        }
        int from = 2 * sourceRow * size;
        int to = 2 * sumRow * size;
        for (int i = 0; i < 2 * size; i += 2) {
            sum[to + i] += re * source[from + i] - im * source[from + i + 1];
            sum[to + i + 1] += re * source[from + i + 1] + im * source[from + i];
        }
    }
}
