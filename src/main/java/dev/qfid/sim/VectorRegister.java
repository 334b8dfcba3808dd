package dev.qfid.sim;

import dev.qfid.circuit.Matrix;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The double-precision state vector. Its arithmetic is the same on any number of threads. */
final class VectorRegister extends LazyRegister {
    // 2^13 amplitudes take 128 KiB, and stay in a core's cache from one block to the next.
    private static final int CACHED_BITS = 13;
    private static final int SHARE_BITS = 16;

    final double[] re;
    final double[] im;
    private final Kernel.Factory factory;
    private final @Nullable ForkJoinPool pool;
    private final Map<Fused, Kernel> repeatedKernels;

    /** Holds up to {@code capacity} of the {@code qubits}; works on the calling thread if there is no pool. */
    VectorRegister(int qubits, int capacity, Kernel.Factory factory, @Nullable ForkJoinPool pool) {
        super(qubits, new Stage.Planner(repeats -> widestBlock(capacity + Math.log((double) repeats) / Math.log(2))));
        this.factory = factory;
        this.pool = pool;
        repeatedKernels = new HashMap<>();
        re = new double[1 << capacity];
        im = new double[1 << capacity];
        re[0] = 1;
    }

    private VectorRegister(VectorRegister original) {
        super(original);
        factory = original.factory;
        pool = original.pool;
        repeatedKernels = original.repeatedKernels;
        re = original.re.clone();
        im = original.im.clone();
    }

    private static int widestBlock(double amplitudeBitsSwept) {
        if (amplitudeBitsSwept < 15) {
            return 2;
        }
        return amplitudeBitsSwept < 20 ? 3 : 5;
    }

    /** Brings all qubits in at once, so that qubit i is bit i. */
    void joinInOrder() {
        IntStream.range(0, bits.length).forEach(this::join);
    }

    /** Back to all zeros, once all qubits have joined. */
    void clear() {
        Arrays.fill(re, 0);
        Arrays.fill(im, 0);
        re[0] = 1;
    }

    /** A kernel to keep and apply many times, once all qubits have joined in order. */
    Kernel kernel(Matrix matrix, int... qubits) {
        return factory.create(matrix, qubits, Math.min(joined, SHARE_BITS));
    }

    void apply(Kernel... kernels) {
        for (Kernel kernel : kernels) {
            if (joined <= SHARE_BITS) {
                kernel.apply(re, im, 1 << joined, 0, 1);
            } else {
                sweep(new Kernel[] {kernel}, 1, SHARE_BITS);
            }
        }
    }

    @Override
    public Register copy() {
        return new VectorRegister(this);
    }

    @Override
    protected void grow(Matrix state) {
        int size = 1 << joined;
        for (int index = 0; index < size; index++) {
            double a = re[index];
            double b = im[index];
            re[index] = a * state.re(0, 0) - b * state.im(0, 0);
            im[index] = a * state.im(0, 0) + b * state.re(0, 0);
            re[size + index] = a * state.re(1, 0) - b * state.im(1, 0);
            im[size + index] = a * state.im(1, 0) + b * state.re(1, 0);
        }
    }

    @Override
    protected double chance(int index) {
        return re[index] * re[index] + im[index] * im[index];
    }

    /** Blocks that leave the high bits alone finish one cached piece of the state before the next is touched. */
    @Override
    protected void run(List<Fused> blocks, long count) {
        int pieceBits = Math.min(joined, CACHED_BITS);
        Kernel[] kernels = new Kernel[blocks.size()];
        boolean[] local = new boolean[blocks.size()];
        boolean allLocal = true;
        for (int i = 0; i < kernels.length; i++) {
            int[] operands = Arrays.stream(blocks.get(i).qubits)
                    .map(qubit -> bits[qubit])
                    .toArray();
            Function<Fused, Kernel> create = block -> factory.create(block.matrix, operands, pieceBits);
            kernels[i] = count > 1 && joined >= 9
                    ? repeatedKernels.computeIfAbsent(blocks.get(i), create)
                    : create.apply(blocks.get(i));
            local[i] = Arrays.stream(operands).allMatch(bit -> bit < pieceBits);
            allLocal &= local[i];
        }
        if (allLocal) {
            sweep(kernels, count, pieceBits);
            return;
        }
        for (long round = 0; round < count; round++) {
            for (int from = 0, to = 1; from < kernels.length; from = to++) {
                while (local[from] && to < kernels.length && local[to]) {
                    to++;
                }
                sweep(Arrays.copyOfRange(kernels, from, to), 1, local[from] ? pieceBits : Math.min(joined, SHARE_BITS));
            }
        }
    }

    private void sweep(Kernel[] kernels, long count, int pieceBits) {
        int parts = 1 << (joined - pieceBits);
        IntConsumer piece = part -> {
            for (long round = 0; round < count && kernels.length > 0; round++) {
                for (Kernel kernel : kernels) {
                    kernel.apply(re, im, 1 << joined, part, parts);
                }
            }
        };
        if (pool == null || joined <= SHARE_BITS) {
            IntStream.range(0, parts).forEach(piece);
        } else {
            pool.submit(() -> IntStream.range(0, parts).parallel().forEach(piece))
                    .join();
        }
    }
}
