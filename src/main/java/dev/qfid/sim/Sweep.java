package dev.qfid.sim;

import java.util.List;

/** Kernels that all run on one piece of the state before the next is touched. A piece varies the bits of the span. */
record Sweep(List<Kernel> kernels, int span) {
    void run(Amplitudes state, int piece, long rounds) {
        int start = Kernel.firstIndex(piece, span);
        for (long round = 0; round < rounds; round++) {
            for (Kernel kernel : kernels) {
                kernel.apply(state.re(), state.im(), start, span);
            }
        }
    }
}
