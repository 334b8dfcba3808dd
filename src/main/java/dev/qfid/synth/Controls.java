package dev.qfid.synth;

import dev.qfid.circuit.Block;
import dev.qfid.circuit.Conjugated;
import dev.qfid.circuit.Gate;
import dev.qfid.circuit.GateOp;
import dev.qfid.circuit.Operation;
import dev.qfid.circuit.Sequence;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Puts controls on unitary sequences, exactly. Of a conjugation only the action is controlled. */
public final class Controls {
    private final int[] controls;
    private final Map<Sequence, Sequence> done = new HashMap<>();

    private Controls(int[] controls) {
        this.controls = controls;
    }

    /** The sequence acting only where all the controls, which it must not touch, are 1. */
    public static Sequence over(Sequence sequence, int... controls) {
        return new Controls(controls).control(sequence);
    }

    private Sequence control(Sequence sequence) {
        Sequence known = done.get(sequence);
        if (known == null) {
            List<Operation> controlled = new ArrayList<>();
            sequence.operations().forEach(operation -> controlled.addAll(control(operation)));
            known = Sequence.of(controlled);
            done.put(sequence, known);
        }
        return known;
    }

    private List<Operation> control(Operation operation) {
        if (operation instanceof Conjugated conjugated) {
            return List.of(new Conjugated(conjugated.compute(), control(conjugated.action())));
        }
        if (operation instanceof Block block) {
            return List.of(new Block("c_" + block.name(), control(block.body())));
        }
        if (!(operation instanceof GateOp gate)) {
            return List.of(operation.mapParts(this::control));
        }
        int[] operands = IntStream.concat(Arrays.stream(controls), Arrays.stream(gate.qubits()))
                .toArray();
        Optional<Gate> inTable = Optional.of(gate.gate());
        for (int i = 0; i < controls.length; i++) {
            inTable = inTable.flatMap(Gate::controlled);
        }
        if (inTable.isPresent()) {
            return List.of(new GateOp(inTable.get(), gate.angles(), operands));
        }
        Gate core = Lowering.core(gate.gate());
        if (core.qubits() == 2) {
            return control(Lowering.asConjugation(gate));
        }
        return MultiControlled.gate(
                core.matrix(gate.angles()),
                Arrays.copyOf(operands, operands.length - 1),
                operands[operands.length - 1]);
    }
}
