package dev.qfid.compile;

import dev.qfid.circuit.Gate;
import dev.qfid.circuit.GateOp;
import dev.qfid.circuit.Operation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Shortens stretches of nothing but CX, which are matrices over GF(2), by elimination. A result is kept only if it
 * couples no new pair, so it never makes routing harder.
 */
final class CxNetworks {
    private static final int WIDEST = 256;

    private final List<Operation> out = new ArrayList<>();
    private final List<GateOp> network = new ArrayList<>();
    private final List<Operation> after = new ArrayList<>();
    private final BitSet inNetwork = new BitSet();
    private final BitSet closed = new BitSet();

    private CxNetworks() {}

    static List<Operation> apply(List<Operation> operations) {
        CxNetworks pass = new CxNetworks();
        operations.forEach(pass::add);
        pass.flush();
        return pass.out;
    }

    private void add(Operation operation) {
        if (!(operation instanceof GateOp gate)) {
            flush();
            out.add(operation);
        } else if (gate.gate() == Gate.CX) {
            if (closed.get(gate.qubit(0)) || closed.get(gate.qubit(1))) {
                flush();
            }
            network.add(gate);
            inNetwork.set(gate.qubit(0));
            inNetwork.set(gate.qubit(1));
        } else if (!network.isEmpty()
                && Arrays.stream(gate.qubits()).anyMatch(qubit -> inNetwork.get(qubit) || closed.get(qubit))) {
            after.add(gate);
            Arrays.stream(gate.qubits()).forEach(closed::set);
        } else {
            out.add(gate);
        }
    }

    private void flush() {
        List<GateOp> shortest = network;
        // With fewer gates than qubits, there is nothing to gain but what cancellation finds.
        if (network.size() > 2 && network.size() >= inNetwork.cardinality() && inNetwork.cardinality() <= WIDEST) {
            Set<Set<Integer>> pairs = network.stream().map(CxNetworks::pair).collect(Collectors.toSet());
            for (List<GateOp> candidate : List.of(reversed(undoing(network)), undoing(reversed(network)))) {
                if (candidate.size() < shortest.size()
                        && candidate.stream().map(CxNetworks::pair).allMatch(pairs::contains)) {
                    shortest = candidate;
                }
            }
        }
        out.addAll(shortest);
        out.addAll(after);
        network.clear();
        after.clear();
        inNetwork.clear();
        closed.clear();
    }

    /** Gates that, run after these, give the identity. */
    private List<GateOp> undoing(List<GateOp> gates) {
        int[] qubits = inNetwork.stream().toArray();
        BitSet[] rows = new BitSet[inNetwork.length()];
        for (int qubit : qubits) {
            rows[qubit] = new BitSet();
            rows[qubit].set(qubit);
        }
        gates.forEach(gate -> rows[gate.qubit(1)].xor(rows[gate.qubit(0)]));
        List<GateOp> undoing = new ArrayList<>();
        for (int column : qubits) {
            if (!rows[column].get(column)) {
                int pivot = Arrays.stream(qubits)
                        .filter(row -> row > column && rows[row].get(column))
                        .findFirst()
                        .orElseThrow();
                rows[column].xor(rows[pivot]);
                undoing.add(Gate.CX.on(pivot, column));
            }
            for (int row : qubits) {
                if (row != column && rows[row].get(column)) {
                    rows[row].xor(rows[column]);
                    undoing.add(Gate.CX.on(column, row));
                }
            }
        }
        return undoing;
    }

    private static List<GateOp> reversed(List<GateOp> gates) {
        List<GateOp> reversed = new ArrayList<>(gates);
        Collections.reverse(reversed);
        return reversed;
    }

    private static Set<Integer> pair(GateOp gate) {
        return Set.of(gate.qubit(0), gate.qubit(1));
    }
}
