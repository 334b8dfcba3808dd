package dev.qfid.synth;

import dev.qfid.stabilizer.Basis;
import dev.qfid.stabilizer.Pauli;

/** Unsigned generators of a stabilizer group, bit-packed as X words and then Z words, for the basis search. */
final class GroupRows {
    private final int half;
    private final long[][] rows;
    private int count;

    GroupRows(Basis basis) {
        half = Pauli.wordsFor(basis.qubits());
        count = basis.qubits();
        rows = new long[count][2 * half];
        for (int row = 0; row < count; row++) {
            for (int word = 0; word < half; word++) {
                rows[row][word] = basis.paulis().get(row).xWord(word);
                rows[row][half + word] = basis.paulis().get(row).zWord(word);
            }
        }
    }

    GroupRows(GroupRows original) {
        half = original.half;
        count = original.count;
        rows = new long[count][];
        for (int row = 0; row < count; row++) {
            rows[row] = original.rows[row].clone();
        }
    }

    static int letter(long[] element, int qubit) {
        int word = qubit >> 6;
        return (int) ((element[word] >>> qubit & 1) | (element[element.length / 2 + word] >>> qubit & 1) << 1);
    }

    static void apply(PauliControlled gate, long[] element) {
        int onFirst = letter(element, gate.first());
        int onSecond = letter(element, gate.second());
        multiply(element, gate.second(), gate.secondLetter() * anticommutes(onFirst, gate.firstLetter()));
        multiply(element, gate.first(), gate.firstLetter() * anticommutes(onSecond, gate.secondLetter()));
    }

    void apply(PauliControlled gate) {
        for (int row = 0; row < count; row++) {
            apply(gate, rows[row]);
        }
    }

    /** Forgets a qubit that one element holds alone. The next elimination finds the generator that this frees. */
    void drop(int qubit) {
        for (int row = 0; row < count; row++) {
            multiply(rows[row], qubit, letter(rows[row], qubit));
        }
    }

    /** Echelon form from the back of {@code nearestFirst}, so that the last rows lie on the nearest qubits. */
    void eliminate(int[] nearestFirst) {
        int rank = 0;
        for (int column = 2 * nearestFirst.length - 1; column >= 0 && rank < count; column--) {
            int qubit = nearestFirst[column >> 1];
            int word = (column & 1) * half + (qubit >> 6);
            int pivot = rank;
            while (pivot < count && (rows[pivot][word] >>> qubit & 1) == 0) {
                pivot++;
            }
            if (pivot < count) {
                long[] chosen = rows[pivot];
                rows[pivot] = rows[rank];
                rows[rank++] = chosen;
                for (int row = pivot + 1; row < count; row++) {
                    long mask = -(rows[row][word] >>> qubit & 1);
                    for (int i = 0; i < chosen.length; i++) {
                        rows[row][i] ^= chosen[i] & mask;
                    }
                }
            }
        }
        count = rank;
    }

    /** Sees group elements, and answers with the greatest weight that it still wants to see. */
    interface Visitor {
        int visit(long[] element, int weight);
    }

    /** Walks, in Gray code, all products of the last {@code generators} rows. The element array is reused. */
    void enumerate(int generators, int heaviest, Visitor visitor) {
        long[] element = new long[2 * half];
        int end = 1 << Math.min(generators, count);
        int wanted = heaviest;
        for (int code = 1; code < end; code++) {
            long[] row = rows[count - 1 - Integer.numberOfTrailingZeros(code)];
            element[0] ^= row[0];
            element[half] ^= row[half];
            int weight = Long.bitCount(element[0] | element[half]);
            for (int word = 1; word < half; word++) {
                element[word] ^= row[word];
                element[half + word] ^= row[half + word];
                weight += Long.bitCount(element[word] | element[half + word]);
            }
            if (weight <= wanted) {
                wanted = visitor.visit(element, weight);
            }
        }
    }

    private static long anticommutes(int a, int b) {
        return ((a & b >> 1) ^ (a >> 1 & b)) & 1;
    }

    private static void multiply(long[] element, int qubit, long letter) {
        element[qubit >> 6] ^= (letter & 1) << qubit;
        element[element.length / 2 + (qubit >> 6)] ^= (letter >> 1) << qubit;
    }
}
