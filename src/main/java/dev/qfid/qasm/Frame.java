package dev.qfid.qasm;

import dev.qfid.circuit.Operation;
import dev.qfid.circuit.Sequence;
import java.util.ArrayList;
import java.util.List;

/** One level of a file being run through: the names in sight, and the operations gathered so far. */
final class Frame {
    private final Registers registers;
    private final Scope scope;
    private final int visibleGates;
    private final int depth;
    private final List<Operation> operations = new ArrayList<>();
    private final List<Position> positions = new ArrayList<>();
    private double phase;
    private boolean phaseDisputed;

    Frame(Registers registers, Scope scope, int visibleGates, int depth) {
        this.registers = registers;
        this.scope = scope;
        this.visibleGates = visibleGates;
        this.depth = depth;
    }

    /** For the body of a loop or branch, whose constants end with it. */
    Frame inner() {
        return new Frame(registers, scope.inner(), visibleGates, depth + 1);
    }

    Registers registers() {
        return registers;
    }

    Scope scope() {
        return scope;
    }

    int visibleGates() {
        return visibleGates;
    }

    int depth() {
        return depth;
    }

    List<Position> positions() {
        return positions;
    }

    void add(Operation operation, Position at) {
        operations.add(operation);
        positions.add(at);
    }

    void add(Applied applied, Position at) {
        for (Operation operation : applied.gates().operations()) {
            add(operation, at);
        }
        phase += applied.phase();
        phaseDisputed |= applied.phaseDisputed();
    }

    void addAll(List<Applied> calls, Position at) {
        for (Applied applied : calls) {
            add(applied, at);
        }
    }

    void addAll(Frame inner) {
        operations.addAll(inner.operations);
        positions.addAll(inner.positions);
        phase += inner.phase;
        phaseDisputed |= inner.phaseDisputed;
    }

    Applied result() {
        return new Applied(Sequence.of(operations), phase, phaseDisputed);
    }
}
