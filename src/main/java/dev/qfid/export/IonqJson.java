package dev.qfid.export;

import dev.qfid.circuit.Gate;
import dev.qfid.circuit.GateOp;
import dev.qfid.circuit.Operation;
import dev.qfid.circuit.Repeat;
import dev.qfid.circuit.Sequence;
import dev.qfid.support.RepeatedText;
import dev.qfid.support.Text;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The {@code input} object of a native IonQ job. Angles are in turns, and every qubit is read at the end. */
final class IonqJson {
    private final Map<Sequence, RepeatedText> rendered = new HashMap<>();

    private IonqJson() {}

    static RepeatedText write(Sequence gates, int qubits) {
        RepeatedText.Builder file = new RepeatedText.Builder();
        file.text().append("{\"gateset\":\"native\",\"qubits\":").append(qubits).append(",\"circuit\":[\n");
        if (gates.counts().total() > 0) {
            new IonqJson().renderEnding(gates, file);
        }
        file.text().append("]}\n");
        return file.build();
    }

    /** Like {@link #render}, with no comma after the last gate. */
    private void renderEnding(Sequence sequence, RepeatedText.Builder out) {
        List<Operation> operations = sequence.operations();
        int last = operations.size() - 1;
        while (Sequence.of(operations.get(last)).counts().total() == 0) {
            last--;
        }
        out.add(render(Sequence.of(operations.subList(0, last))));
        if (operations.get(last) instanceof GateOp gate) {
            gate(gate, out.text()).append('\n');
        } else if (operations.get(last) instanceof Repeat repeat) {
            renderEnding(repeat.body(), out.add(render(repeat.body()).times(repeat.count() - 1)));
        } else {
            renderEnding(
                    Sequence.of(operations.get(last).parts().stream()
                            .flatMap(part -> part.operations().stream())
                            .toList()),
                    out);
        }
    }

    private RepeatedText render(Sequence sequence) {
        RepeatedText text = rendered.get(sequence);
        if (text == null) {
            RepeatedText.Builder out = new RepeatedText.Builder();
            for (Operation operation : sequence.operations()) {
                if (operation instanceof GateOp gate) {
                    gate(gate, out.text()).append(",\n");
                }
                operation
                        .parts()
                        .forEach(part ->
                                out.add(render(part).times(operation instanceof Repeat repeat ? repeat.count() : 1)));
            }
            text = out.build();
            rendered.put(sequence, text);
        }
        return text;
    }

    private static StringBuilder gate(GateOp gate, StringBuilder out) {
        if (gate.gate() == Gate.RZZ) {
            out.append("{\"gate\":\"zz\",\"targets\":[")
                    .append(gate.qubit(0))
                    .append(',')
                    .append(gate.qubit(1))
                    .append("],\"angle\":");
        } else {
            out.append("{\"gate\":\"")
                    .append(gate.gate().label())
                    .append("\",\"target\":")
                    .append(gate.qubit(0))
                    .append(",\"phase\":");
        }
        return out.append(Text.plain(gate.angle(0) / (2 * Math.PI))).append('}');
    }
}
