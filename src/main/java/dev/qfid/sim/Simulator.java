package dev.qfid.sim;

import dev.qfid.circuit.Circuit;
import dev.qfid.circuit.Sequence;
import dev.qfid.stabilizer.Tableau;
import dev.qfid.support.InvalidInputException;
import dev.qfid.synth.Lowering;
import java.math.BigInteger;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;

/** Runs a circuit's gates one after another. A circuit that measures nothing has all its qubits measured. */
public abstract sealed class Simulator {
    // Held while a state that may need most of the memory is alive.
    private static final Object LARGE_STATE = new Object();

    public static Simulator stateVector(int threads) {
        return new StateVector(Kernel.fastest(), threads);
    }

    public static Simulator strange() {
        return new Strange();
    }

    /** For Clifford circuits only. */
    public static Simulator stabilizer() {
        return new Stabilizer();
    }

    public final Law law(Circuit circuit) {
        return run(circuit.measured(), register -> Execution.law(circuit, register));
    }

    public final List<BigInteger> sample(Circuit circuit, int shots, RandomGenerator random) {
        return run(circuit.measured(), register -> Execution.sample(circuit, register, shots, random));
    }

    /** The most qubits that fit in the memory which Java was given. */
    public abstract int capacity();

    /** How far rounding may take a law from the exact one, in total variation. */
    public abstract double tolerance();

    abstract <R> R run(Circuit circuit, Function<Register, R> use);

    /** Refuses before anything is allocated. Qubits that no more than a fence touches are free. */
    final int requireRoom(Circuit circuit) {
        int qubits = circuit.body().withoutFences().qubits().length;
        if (qubits > capacity()) {
            throw new InvalidInputException(
                    "the circuit uses " + qubits + " qubits, and this simulator has room for " + capacity()
                            + "; --backend model takes Clifford circuits of any width, and QFID_JAVA_OPTS=-Xmx<size> gives Java more memory");
        }
        return qubits;
    }

    static int qubitsThatFit(double bytesPerAmplitude) {
        return Math.min(30, Math.getExponent(0.9 * (double) Runtime.getRuntime().maxMemory() / bytesPerAmplitude));
    }

    static final class StateVector extends Simulator {
        // The amplitudes, and the law that is summed from them.
        static final int BYTES_PER_AMPLITUDE = 24;

        private final Kernel.Factory kernels;
        private final int threads;

        StateVector(Kernel.Factory kernels, int threads) {
            this.kernels = kernels;
            this.threads = threads;
        }

        @Override
        public int capacity() {
            return qubitsThatFit(BYTES_PER_AMPLITUDE);
        }

        @Override
        public double tolerance() {
            return 1e-9;
        }

        @Override
        <R> R run(Circuit circuit, Function<Register, R> use) {
            return withRegister(circuit.qubits(), requireRoom(circuit), use::apply);
        }

        <R> R withRegister(int qubits, Function<VectorRegister, R> use) {
            return withRegister(qubits, qubits, use);
        }

        /** Small states run side by side, one to a thread. Large ones take turns, and each has all the threads. */
        private <R> R withRegister(int span, int qubits, Function<VectorRegister, R> use) {
            if (qubits <= Math.min(20, qubitsThatFit(2.0 * BYTES_PER_AMPLITUDE * threads))) {
                return use.apply(new VectorRegister(span, qubits, kernels, null));
            }
            synchronized (LARGE_STATE) {
                ForkJoinPool pool = new ForkJoinPool(threads);
                try {
                    return use.apply(new VectorRegister(span, qubits, kernels, pool));
                } finally {
                    pool.shutdown();
                }
            }
        }
    }

    private static final class Strange extends Simulator {
        @Override
        public int capacity() {
            // An object for each amplitude, and several states alive during one gate.
            return qubitsThatFit(160);
        }

        @Override
        public double tolerance() {
            return 1e-3;
        }

        @Override
        <R> R run(Circuit circuit, Function<Register, R> use) {
            Supplier<R> run = () -> use.apply(new Lowered(new StrangeRegister(circuit.qubits())));
            if (requireRoom(circuit) <= 16) {
                return run.get();
            }
            synchronized (LARGE_STATE) {
                return run.get();
            }
        }
    }

    /** Keeps three-qubit gates away from a register. */
    private record Lowered(Register.Dense inner) implements Register.Dense {
        @Override
        public void apply(Sequence unitary) {
            inner.apply(unitary.counts().wider() == 0 ? unitary : Lowering.lower(unitary));
        }

        @Override
        public void collapse(int qubit, boolean one) {
            inner.collapse(qubit, one);
        }

        @Override
        public Register copy() {
            return new Lowered((Register.Dense) inner.copy());
        }

        @Override
        public double[] marginal(int[] qubits) {
            return inner.marginal(qubits);
        }
    }

    private static final class Stabilizer extends Simulator {
        @Override
        public int capacity() {
            return 5000;
        }

        @Override
        public double tolerance() {
            return 0;
        }

        @Override
        <R> R run(Circuit circuit, Function<Register, R> use) {
            InvalidInputException.inRange("the number of qubits", circuit.qubits(), 1, capacity());
            return use.apply(new StabilizerRegister(circuit.qubits(), new Tableau(circuit.qubits())));
        }
    }
}
