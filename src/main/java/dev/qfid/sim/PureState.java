package dev.qfid.sim;

import dev.qfid.circuit.Circuit;
import dev.qfid.circuit.Sequence;
import dev.qfid.stabilizer.Basis;
import dev.qfid.stabilizer.CliffordAction;
import dev.qfid.stabilizer.Pauli;
import dev.qfid.stabilizer.Tableau;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Lazy;
import dev.qfid.support.Text;
import java.math.BigInteger;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;

/** A prepared state, for the closed form: it is measured by projecting onto Paulis, with no circuit. */
public abstract sealed class PureState {
    /** A Clifford circuit gives a tableau, and any other a vector. */
    public static PureState preparedBy(Circuit circuit) {
        int qubits = circuit.qubits();
        if (CliffordAction.covers(circuit.body())) {
            Tableau tableau = new Tableau(qubits);
            tableau.apply(circuit.body());
            return new OfTableau(
                    tableau,
                    new Lazy<>(() -> Basis.measuredBy(Sequence.of(), qubits).after(circuit.body())));
        }
        if (qubits > vectorCapacity()) {
            throw new InvalidInputException("a state of " + qubits + " qubits that is not made by Clifford gates takes "
                    + Text.size(Math.scalb(16.0, qubits)) + "; there is room for " + vectorCapacity()
                    + " qubits, or for a Clifford circuit of any width");
        }
        VectorRegister register = new VectorRegister(qubits, qubits, ScalarKernel.FACTORY, null);
        register.joinInOrder();
        register.apply(circuit.body());
        return new OfVector(register.re, register.im);
    }

    /** Whether {@link #preparedBy} has room for it. */
    public static boolean fits(Circuit circuit) {
        return circuit.qubits() <= vectorCapacity() || CliffordAction.covers(circuit.body());
    }

    private static int vectorCapacity() {
        // The target, the prepared state, and a copy for each core.
        return Simulator.qubitsThatFit(16.0 * (2 + Runtime.getRuntime().availableProcessors()));
    }

    /** |⟨s|this⟩|², for the state s that {@code stabilizers} describes. */
    public final double overlap(Basis stabilizers) {
        PureState state = copy();
        double overlap = 1;
        for (Pauli pauli : stabilizers.paulis()) {
            double chance = state.chanceOfPlus(pauli);
            // What rounding leaves of an impossible result.
            if (chance < 1e-15) {
                return 0;
            }
            state.project(pauli, chance);
            overlap *= chance;
        }
        return Math.min(1, overlap);
    }

    public final BigInteger measure(Basis basis, RandomGenerator random) {
        PureState state = copy();
        BigInteger outcome = BigInteger.ZERO;
        for (int j = 0; j < basis.qubits(); j++) {
            double chance = state.chanceOfPlus(basis.paulis().get(j));
            boolean minus = random.nextDouble() >= chance;
            state.project(basis.paulis().get(j).negatedIf(minus), minus ? 1 - chance : chance);
            outcome = minus ? outcome.setBit(j) : outcome;
        }
        return outcome;
    }

    public final double expectation(Pauli pauli) {
        // A tableau works in a scratch row, and threads share this state.
        return Math.max(-1, Math.min(1, 2 * copy().chanceOfPlus(pauli) - 1));
    }

    /** Any Pauli but the identity, with chance in proportion to its squared expectation. Its sign means nothing. */
    public abstract Pauli drawPauli(RandomGenerator random);

    abstract PureState copy();

    abstract double chanceOfPlus(Pauli pauli);

    abstract void project(Pauli pauli, double chance);

    private static final class OfTableau extends PureState {
        private final Tableau tableau;

        private final Supplier<Basis> stabilizers;

        OfTableau(Tableau tableau, Supplier<Basis> stabilizers) {
            this.tableau = tableau;
            this.stabilizers = stabilizers;
        }

        @Override
        public Pauli drawPauli(RandomGenerator random) {
            return stabilizers.get().product(stabilizers.get().randomMask(random));
        }

        @Override
        PureState copy() {
            return new OfTableau(tableau.copy(), stabilizers);
        }

        @Override
        double chanceOfPlus(Pauli pauli) {
            return 1 - tableau.chanceOfMinus(pauli);
        }

        @Override
        void project(Pauli pauli, double chance) {
            tableau.project(pauli);
        }
    }

    private static final class OfVector extends PureState {
        private final double[] re;
        private final double[] im;

        OfVector(double[] re, double[] im) {
            this.re = re;
            this.im = im;
        }

        @Override
        public Pauli drawPauli(RandomGenerator random) {
            return PauliSpectrum.draw(re, im, random);
        }

        @Override
        PureState copy() {
            return new OfVector(re.clone(), im.clone());
        }

        @Override
        double chanceOfPlus(Pauli pauli) {
            return addImage(pauli, 0.5, false);
        }

        @Override
        void project(Pauli pauli, double chance) {
            addImage(pauli, 0.5 / Math.sqrt(chance), true);
        }

        /** The squared norm of scale·(1 + P)·state, which replaces the state if {@code store}. */
        private double addImage(Pauli pauli, double scale, boolean store) {
            int x = (int) pauli.xWord(0);
            int z = (int) pauli.zWord(0);
            // P|j⟩ = i^turns·(−1)^(z·j)·|j xor x⟩.
            int turns = Integer.bitCount(x & z) + (pauli.isNegative() ? 2 : 0);
            int cos = (1 - (turns & 1)) * (1 - (turns & 2));
            int sin = (turns & 1) * (1 - (turns & 2));
            int mask = Integer.highestOneBit(x);
            double norm = 0;
            for (int i = 0; i < re.length; i = Kernel.nextIndex(i, mask)) {
                int j = i ^ x;
                double signJ = 1 - 2 * (Integer.bitCount(z & j) & 1);
                double newRe = scale * (re[i] + signJ * (cos * re[j] - sin * im[j]));
                double newIm = scale * (im[i] + signJ * (cos * im[j] + sin * re[j]));
                norm += newRe * newRe + newIm * newIm;
                if (store) {
                    // The result is an eigenvector, so one amplitude of a pair fixes the other.
                    double signI = 1 - 2 * (Integer.bitCount(z & i) & 1);
                    re[j] = signI * (cos * newRe - sin * newIm);
                    im[j] = signI * (cos * newIm + sin * newRe);
                    re[i] = newRe;
                    im[i] = newIm;
                }
            }
            return x == 0 ? norm : 2 * norm;
        }
    }
}
