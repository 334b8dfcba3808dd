package dev.qfid.stabilizer;

import dev.qfid.circuit.GateOp;
import dev.qfid.circuit.Sequence;
import dev.qfid.support.Bits;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Text;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A stabilizer basis: n independent, commuting, signed Paulis on n qubits. Bit j of an outcome is 0 where Pauli j has
 * eigenvalue +1, so the basis also stands for the state with outcome zero.
 */
public final class Basis {
    private final int qubits;
    // The words of each Pauli in turn. The states of one basis share them.
    final long[] words;
    private final long[] signs;
    // Made when first asked for. Threads may race to it, as the list is immutable.
    private @Nullable List<Pauli> listed;

    Basis(int qubits, long[] words, long[] signs) {
        this.qubits = qubits;
        this.words = words;
        this.signs = signs;
    }

    Basis(List<Pauli> paulis) {
        qubits = paulis.size();
        signs = new long[Pauli.wordsFor(qubits)];
        int width = 2 * signs.length;
        words = new long[width * qubits];
        for (int j = 0; j < qubits; j++) {
            System.arraycopy(paulis.get(j).words, 0, words, j * width, width);
            signs[j >> 6] |= paulis.get(j).isNegative() ? 1L << j : 0;
        }
    }

    /** Exactly uniform over the groups and their signs. The generators are in echelon form, not random ones. */
    public static Basis random(int qubits, RandomGenerator random) {
        return UniformBasis.draw(qubits, random);
    }

    /** Checks the width, commutation and independence of Paulis that came from outside. */
    public static Basis of(List<Pauli> paulis) {
        int qubits = InvalidInputException.inRange("the number of Paulis", paulis.size(), 1, Integer.MAX_VALUE);
        for (int j = 0; j < qubits; j++) {
            if (paulis.get(j).qubits() != qubits) {
                throw new InvalidInputException(
                        "Pauli " + j + " has " + Text.count(paulis.get(j).qubits(), "letter") + ", but the basis has "
                                + Text.count(qubits, "qubit"));
            }
            for (int i = 0; i < j; i++) {
                if (!paulis.get(i).commutesWith(paulis.get(j))) {
                    throw new InvalidInputException("Paulis " + i + " and " + j
                            + " do not commute, so they cannot have been measured together");
                }
            }
        }
        int rank = new PauliRows(paulis).reduce();
        if (rank < qubits) {
            throw new InvalidInputException("only " + rank + " of the " + qubits + " Paulis are independent");
        }
        return new Basis(paulis);
    }

    /** What measuring every qubit after the Clifford circuit V measures: Pauli j is V†·Z_j·V. */
    public static Basis measuredBy(Sequence rotation, int qubits) {
        Basis standard = new Basis(PauliRows.identity(qubits).toList().subList(qubits, 2 * qubits));
        return standard.after(rotation.inverse());
    }

    public int qubits() {
        return qubits;
    }

    public List<Pauli> paulis() {
        List<Pauli> list = listed;
        if (list == null) {
            Pauli[] paulis = new Pauli[qubits];
            Arrays.setAll(paulis, this::pauli);
            list = List.of(paulis);
            listed = list;
        }
        return list;
    }

    private Pauli pauli(int j) {
        int width = 2 * signs.length;
        return new Pauli(
                qubits, Arrays.copyOfRange(words, j * width, (j + 1) * width), ((signs[j >> 6] >>> j) & 1) == 1);
    }

    public List<String> labels() {
        return paulis().stream().map(Pauli::toString).toList();
    }

    /** The same basis, signed so that {@code outcome} becomes outcome zero. */
    public Basis stateOf(BigInteger outcome) {
        long[] signed = Bits.words(outcome, qubits);
        for (int word = 0; word < signed.length; word++) {
            signed[word] ^= signs[word];
        }
        return new Basis(qubits, words, signed);
    }

    /** The basis whose bit j is this one's bit {@code order[j]}. */
    public Basis reordered(int[] order) {
        return new Basis(Arrays.stream(order).mapToObj(this::pauli).toList());
    }

    /** The basis that a Clifford circuit turns this one into. */
    public Basis after(Sequence circuit) {
        PauliRows rows = new PauliRows(paulis());
        circuit.unroll(operation -> {
            if (operation instanceof GateOp gate) {
                rows.conjugate(gate);
            }
        });
        return new Basis(rows.toList());
    }

    /** The same state with generators that depend on the state alone. For a state |b⟩ they are ±Z_j, in order. */
    public Basis canonical() {
        PauliRows rows = new PauliRows(paulis());
        rows.reduce();
        return new Basis(rows.toList());
    }

    /** The Pauli that the bits of a mask, which is not zero, measure together. */
    public Pauli product(BigInteger mask) {
        return product(Bits.words(mask, qubits));
    }

    Pauli product(long[] mask) {
        int half = signs.length;
        long[] product = new long[2 * half];
        int quarterTurns = 0;
        for (int word = 0; word < half; word++) {
            long x = 0;
            long z = 0;
            for (int maskWord = 0; maskWord < half; maskWord++) {
                for (long left = mask[maskWord]; left != 0; left &= left - 1) {
                    int at = 2 * half * ((maskWord << 6) | Long.numberOfTrailingZeros(left)) + word;
                    // Each letter is i^(xz)·X^x·Z^z, and moving an X past an earlier Z gives a minus sign.
                    quarterTurns += Long.bitCount(words[at] & words[at + half]) + 2 * Long.bitCount(z & words[at]);
                    x ^= words[at];
                    z ^= words[at + half];
                }
            }
            quarterTurns += 2 * Long.bitCount(mask[word] & signs[word]) - Long.bitCount(x & z);
            product[word] = x;
            product[half + word] = z;
        }
        return new Pauli(qubits, product, (quarterTurns & 2) != 0);
    }

    /** The inverse of {@link #product}, for a Pauli that is in the group up to its sign. */
    public BigInteger maskOf(Pauli element) {
        // Each row has a Pauli's bits above the mask that makes it, and is kept under its highest bit.
        Map<Integer, BigInteger> rows = new HashMap<>();
        UnaryOperator<BigInteger> reduced = start -> {
            BigInteger row = start;
            for (BigInteger pivot = rows.get(row.bitLength()); pivot != null; pivot = rows.get(row.bitLength())) {
                row = row.xor(pivot);
            }
            return row;
        };
        for (int j = 0; j < qubits(); j++) {
            BigInteger row = reduced.apply(bitsOf(pauli(j)).setBit(j));
            rows.put(row.bitLength(), row);
        }
        return reduced.apply(bitsOf(element));
    }

    private BigInteger bitsOf(Pauli pauli) {
        return Bits.of(2 * qubits(), bit -> (pauli.letter(bit / 2) >> bit % 2 & 1) == 1)
                .shiftLeft(qubits());
    }

    /** The basis after measuring a Pauli. From a uniform basis it gives a uniform one of those that hold the Pauli. */
    public Basis holding(Pauli element) {
        BigInteger clashing = flippedBy(element);
        if (clashing.signum() == 0) {
            return this;
        }
        PauliRows rows = new PauliRows(paulis());
        int first = clashing.getLowestSetBit();
        IntStream.range(first + 1, qubits()).filter(clashing::testBit).forEach(j -> rows.multiply(j, first));
        rows.set(first, element);
        return new Basis(rows.toList());
    }

    /** The mask of a uniform element of the group, other than the identity. */
    public BigInteger randomMask(RandomGenerator random) {
        BigInteger mask;
        do {
            mask = Bits.random(qubits(), random);
        } while (mask.signum() == 0);
        return mask;
    }

    /** The outcome bits that flip if {@code error} strikes just before the measurement. */
    public BigInteger flippedBy(Pauli error) {
        return Bits.ofWords(flips(error));
    }

    long[] flips(Pauli error) {
        int half = signs.length;
        long[] flips = new long[half];
        for (int word = 0; word < half; word++) {
            long x = error.words[word];
            long z = error.words[half + word];
            for (int j = 0, at = word; j < qubits && (x | z) != 0; j++, at += 2 * half) {
                flips[j >> 6] ^= (Long.bitCount((words[at] & z) ^ (words[at + half] & x)) & 1L) << j;
            }
        }
        return flips;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Basis basis && Arrays.equals(words, basis.words) && Arrays.equals(signs, basis.signs);
    }

    @Override
    public int hashCode() {
        return 31 * Arrays.hashCode(words) + Arrays.hashCode(signs);
    }

    @Override
    public String toString() {
        return paulis().toString();
    }
}
