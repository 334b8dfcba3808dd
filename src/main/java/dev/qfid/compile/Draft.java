package dev.qfid.compile;

import dev.qfid.circuit.Circuit;
import dev.qfid.circuit.Sequence;
import java.util.List;
import java.util.stream.IntStream;

/** A circuit on its way to a device. The input's qubit i starts on {@code start[i]} and ends on {@code end[i]}. */
public record Draft(Circuit circuit, List<Integer> start, List<Integer> end) {
    public static Draft of(Circuit circuit) {
        List<Integer> same = IntStream.range(0, circuit.qubits()).boxed().toList();
        return new Draft(circuit, same, same);
    }

    Draft with(Sequence body) {
        return new Draft(circuit.with(body), start, end);
    }
}
