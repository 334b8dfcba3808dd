package dev.qfid.stabilizer;

import java.util.List;
import java.util.random.RandomGenerator;

/** A Clifford operator up to phase, given by the images of X_0 … X_(n−1) and then Z_0 … Z_(n−1). */
public record Clifford(List<Pauli> images) {
    public Clifford {
        images = List.copyOf(images);
    }

    /**
     * Draws exactly uniformly, after Bravyi and Maslov, "Hadamard-free circuits expose the structure of the Clifford
     * group", IEEE Trans. Inf. Theory 67, 4546 (2021): two uniform Hadamard-free factors around a layer of Hadamards
     * and swaps drawn from the quantum Mallows distribution. Uses fair bits only, so no rounding enters.
     */
    public static Clifford random(int qubits, RandomGenerator random) {
        int half = Pauli.wordsFor(qubits);
        long[][] x = new long[qubits][2 * half];
        long[][] z = new long[qubits][2 * half];
        for (int qubit = 0; qubit < qubits; qubit++) {
            x[qubit][qubit >> 6] = 1L << qubit;
            z[qubit][half + (qubit >> 6)] = 1L << qubit;
        }
        mixWithoutHadamards(x, z, random);
        shuffleByMallows(x, z, random);
        mixWithoutHadamards(x, z, random);
        Pauli[] images = new Pauli[2 * qubits];
        for (int qubit = 0; qubit < qubits; qubit++) {
            images[qubit] = new Pauli(qubits, x[qubit], random.nextBoolean());
            images[qubits + qubit] = new Pauli(qubits, z[qubit], random.nextBoolean());
        }
        return new Clifford(List.of(images));
    }

    /** The images of the Z operators: what is measured after applying the inverse of this operator. */
    public Basis basis() {
        return new Basis(images.subList(images.size() / 2, images.size()));
    }

    /** Each row gains a random set of the rows before it in the order Z_(n−1) … Z_0, X_0 … X_(n−1). */
    private static void mixWithoutHadamards(long[][] x, long[][] z, RandomGenerator random) {
        for (int i = 0; i < x.length; i++) {
            addIf(random.nextLong(), z[i], x[i]);
            for (int j = 0; j < i; j++) {
                long coins = random.nextLong();
                addIf(coins, x[j], x[i]);
                addIf(coins, z[i], z[j]);
                addIf(coins << 1, z[j], x[i]);
                addIf(coins << 1, z[i], x[j]);
            }
        }
    }

    /** Adds {@code row} to {@code sum} if the top bit of {@code coin} is set, without a branch to mispredict. */
    private static void addIf(long coin, long[] row, long[] sum) {
        long mask = coin >> 63;
        for (int word = 0; word < sum.length; word++) {
            sum[word] ^= row[word] & mask;
        }
    }

    /** The lowest free Z row takes the highest row left with the best odds, and each lower row with half as good. */
    private static void shuffleByMallows(long[][] x, long[][] z, RandomGenerator random) {
        for (int left = x.length; left > 0; left--) {
            int rank = 0;
            while (random.nextBoolean()) {
                rank = (rank + 1) % (2 * left);
            }
            boolean hadamard = rank < left;
            int taken = hadamard ? left - 1 - rank : rank - left;
            long[] newZ = hadamard ? x[taken] : z[taken];
            long[] newX = hadamard ? z[taken] : x[taken];
            System.arraycopy(x, taken + 1, x, taken, left - 1 - taken);
            System.arraycopy(z, taken + 1, z, taken, left - 1 - taken);
            x[left - 1] = newX;
            z[left - 1] = newZ;
        }
    }
}
