package dev.qfid.stabilizer;

import dev.qfid.circuit.GateOp;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A mutable, bit-packed tableau of signed Paulis: the workspace of all stabilizer arithmetic. */
final class PauliRows {
    private final int qubits;
    private final long[][] rows;
    private final boolean[] negative;

    PauliRows(List<Pauli> paulis) {
        qubits = paulis.get(0).qubits();
        rows = new long[paulis.size()][];
        negative = new boolean[paulis.size()];
        for (int row = 0; row < rows.length; row++) {
            set(row, paulis.get(row));
        }
    }

    /** Row i is X on qubit i, and row n + i is Z on qubit i. */
    static PauliRows identity(int qubits) {
        int half = Pauli.wordsFor(qubits);
        List<Pauli> paulis = new ArrayList<>(2 * qubits);
        for (int row = 0; row < 2 * qubits; row++) {
            long[] words = new long[2 * half];
            int qubit = row % qubits;
            words[row / qubits * half + (qubit >> 6)] = 1L << qubit;
            paulis.add(new Pauli(qubits, words, false));
        }
        return new PauliRows(paulis);
    }

    Pauli get(int row) {
        return new Pauli(qubits, rows[row].clone(), negative[row]);
    }

    void set(int row, Pauli pauli) {
        rows[row] = pauli.words.clone();
        negative[row] = pauli.isNegative();
    }

    List<Pauli> toList() {
        Pauli[] paulis = new Pauli[rows.length];
        Arrays.setAll(paulis, this::get);
        return List.of(paulis);
    }

    boolean isNegative(int row) {
        return negative[row];
    }

    boolean anticommutes(int row, Pauli pauli) {
        return anticommute(rows[row], pauli.words);
    }

    static boolean anticommute(long[] a, long[] b) {
        int half = a.length / 2;
        long odd = 0;
        for (int i = 0; i < half; i++) {
            odd ^= (a[i] & b[half + i]) ^ (a[half + i] & b[i]);
        }
        return (Long.bitCount(odd) & 1) == 1;
    }

    /** Multiplies a row by another. The sign is right if the two commute. */
    void multiply(int row, int by) {
        long[] a = rows[row];
        long[] b = rows[by];
        int half = a.length / 2;
        // Each letter is i^(xz)·X^x·Z^z, and moving the second X past the first Z gives a minus sign.
        int quarterTurns = 0;
        for (int i = 0; i < half; i++) {
            quarterTurns += Long.bitCount(a[i] & a[half + i])
                    + Long.bitCount(b[i] & b[half + i])
                    + 2 * Long.bitCount(a[half + i] & b[i]);
            a[i] ^= b[i];
            a[half + i] ^= b[half + i];
            quarterTurns -= Long.bitCount(a[i] & a[half + i]);
        }
        negative[row] ^= negative[by] ^ ((quarterTurns & 2) != 0);
    }

    /** Replaces every row P by G·P·G†, for a Clifford gate G. */
    void conjugate(GateOp gate) {
        CliffordAction action =
                CliffordAction.of(gate).orElseThrow(() -> new IllegalArgumentException(gate + " is no Clifford gate"));
        int half = Pauli.wordsFor(qubits);
        int width = gate.width();
        for (int row = 0; row < rows.length; row++) {
            long[] words = rows[row];
            int before = 0;
            for (int i = 0; i < width; i++) {
                int qubit = gate.qubit(i);
                before |= (int) ((words[qubit >> 6] >>> qubit & 1) | (words[half + (qubit >> 6)] >>> qubit & 1) << 1)
                        << (2 * i);
            }
            long change = before ^ action.image(before);
            for (int i = 0; i < width; i++) {
                int qubit = gate.qubit(i);
                words[qubit >> 6] ^= (change >> (2 * i) & 1) << qubit;
                words[half + (qubit >> 6)] ^= (change >> (2 * i + 1) & 1) << qubit;
            }
            negative[row] ^= action.negates(before);
        }
    }

    /** Brings commuting rows to reduced echelon form, which the group they generate fixes. Returns the rank. */
    int reduce() {
        int rank = 0;
        int half = Pauli.wordsFor(qubits);
        for (int column = 0; column < 2 * qubits && rank < rows.length; column++) {
            int qubit = column % qubits;
            int word = column / qubits * half + (qubit >> 6);
            long bit = 1L << qubit;
            int pivot = rank;
            while (pivot < rows.length && (rows[pivot][word] & bit) == 0) {
                pivot++;
            }
            if (pivot == rows.length) {
                continue;
            }
            if ((rows[rank][word] & bit) == 0) {
                multiply(rank, pivot);
            }
            for (int row = 0; row < rows.length; row++) {
                if (row != rank && (rows[row][word] & bit) != 0) {
                    multiply(row, rank);
                }
            }
            rank++;
        }
        return rank;
    }
}
