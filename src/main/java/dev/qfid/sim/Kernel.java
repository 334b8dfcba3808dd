package dev.qfid.sim;

import dev.qfid.circuit.Matrix;

/** One matrix, laid out for sweeping given bits of a state that is stored as real and imaginary parts. */
interface Kernel {
    /** Updates the amplitudes in share {@code part} of {@code parts}. Shares are disjoint, and both counts are powers of two. */
    void apply(double[] re, double[] im, int size, int part, int parts);

    /** Room for one thread to hold the inputs of the widest kernel. */
    ThreadLocal<double[]> SCRATCH = ThreadLocal.withInitial(() -> new double[1024]);

    /** Makes kernels. Operand i of the matrix acts on {@code bits[i]} of the amplitude's index. */
    interface Factory {
        /** The kernel may be given any share of at least 2^{@code shareBits} amplitudes. */
        Kernel create(Matrix matrix, int[] bits, int shareBits);
    }

    /** The vector kernels if this Java was started with them and the processor gains by them, else the scalar ones. */
    static Factory fastest() {
        if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
            return ScalarKernel.FACTORY;
        }
        try {
            // By name, as the class cannot even be linked without the module.
            return (Factory) Class.forName("dev.qfid.sim.VectorKernel")
                    .getDeclaredMethod("factory")
                    .invoke(null);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("the vector kernels are missing from this build", e);
        }
    }

    /** For each value of the operands, its offset in the amplitude's index. */
    static int[] offsets(int[] bits) {
        int[] offsets = new int[1 << bits.length];
        for (int value = 1; value < offsets.length; value++) {
            offsets[value] = offsets[value & (value - 1)] | 1 << bits[Integer.numberOfTrailingZeros(value)];
        }
        return offsets;
    }

    /** The index number {@code ordinal} among those with no bit of {@code mask}. */
    static int firstIndex(int ordinal, int mask) {
        int index = ordinal;
        for (int left = mask; left != 0; left &= left - 1) {
            index += index & -Integer.lowestOneBit(left);
        }
        return index;
    }

    static int nextIndex(int index, int mask) {
        return ((index | mask) + 1) & ~mask;
    }
}
