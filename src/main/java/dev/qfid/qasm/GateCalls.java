package dev.qfid.qasm;

import dev.qfid.circuit.Block;
import dev.qfid.circuit.Gate;
import dev.qfid.circuit.GateOp;
import dev.qfid.circuit.Sequence;
import dev.qfid.qasm.Expression.Value;
import dev.qfid.qasm.Statement.Call;
import dev.qfid.support.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Turns calls of gates into operations: broadcasts, modifiers, and definitions down to the gate table. */
final class GateCalls {
    private static final int DEEPEST_DEFINITION = 100;

    /** Runs the body of a definition. */
    interface Bodies {
        Applied run(List<Statement> body, Frame frame);
    }

    private record Instance(String name, boolean builtIn, List<Value> angles, List<Integer> qubits, int depth) {}

    private final GateLibrary library;
    private final Map<String, Value> constants;
    private final Notes notes;
    private final Bodies bodies;
    private final boolean asWritten;
    private final Map<Instance, Applied> instances = new HashMap<>();

    GateCalls(GateLibrary library, Map<String, Value> constants, Notes notes, boolean asWritten, Bodies bodies) {
        this.library = library;
        this.constants = constants;
        this.notes = notes;
        this.asWritten = asWritten;
        this.bodies = bodies;
    }

    /** Whole registers go member by member, and a single qubit joins each round. */
    List<Applied> broadcast(Call call, Frame frame) {
        List<int[]> operands = new ArrayList<>();
        int rounds = 1;
        for (Statement.Operand operand : call.operands()) {
            int[] wires = frame.registers().resolve(operand, true, frame.scope());
            if (wires.length != 1 && rounds != 1 && wires.length != rounds) {
                throw operand.name()
                        .at()
                        .error("expected a register of size " + rounds + " to pair up with, but this has size "
                                + wires.length);
            }
            rounds = wires.length == 1 ? rounds : wires.length;
            operands.add(wires);
        }
        List<Applied> applied = new ArrayList<>(rounds);
        for (int round = 0; round < rounds; round++) {
            int[] qubits = new int[operands.size()];
            BitSet seen = new BitSet();
            for (int i = 0; i < qubits.length; i++) {
                qubits[i] = operands.get(i)[operands.get(i).length == 1 ? 0 : round];
                if (seen.get(qubits[i])) {
                    throw call.operands()
                            .get(i)
                            .name()
                            .at()
                            .error(Text.quoted(call.name()) + " is given the same qubit twice");
                }
                seen.set(qubits[i]);
            }
            Applied gates = modified(call, qubits, frame);
            applied.add(asWritten ? Spelling.of(call, qubits, frame.scope(), gates) : gates);
        }
        return applied;
    }

    /** Controls commute with inverses and powers, so all of them are put on together, last. */
    private Applied modified(Call call, int[] qubits, Frame frame) {
        int controls = 0;
        List<Integer> open = new ArrayList<>();
        for (Statement.Modifier modifier : call.modifiers()) {
            if (modifier.word().text().endsWith("ctrl")) {
                Expression argument = modifier.argument();
                long added = argument == null ? 1 : argument.whole(frame.scope());
                if (added < 1 || controls + added > Math.min(qubits.length, Frame.MOST_CONTROLS)) {
                    throw modifier.word()
                            .at()
                            .error("cannot take " + Text.count(added, "control") + " from "
                                    + Text.count(qubits.length - controls, "operand") + "; a gate can have 1 to "
                                    + Frame.MOST_CONTROLS);
                }
                for (int i = controls; i < controls + added && modifier.word().is("negctrl"); i++) {
                    open.add(qubits[i]);
                }
                controls += (int) added;
            }
        }
        Applied applied = plain(call, Arrays.copyOfRange(qubits, controls, qubits.length), frame);
        if (!call.modifiers().isEmpty() && !applied.gates().isUnitary()) {
            throw call.at().error(Text.quoted(call.name()) + " resets a qubit, so it cannot take a modifier");
        }
        boolean phaseMatters = controls > 0;
        for (int i = call.modifiers().size() - 1; i >= 0; i--) {
            Token word = call.modifiers().get(i).word();
            Expression argument = call.modifiers().get(i).argument();
            if (word.is("inv")) {
                applied = applied.inverse();
            } else if (word.is("pow") && argument != null) {
                Value exponent = argument.evaluate(frame.scope());
                if (exponent.truncated()) {
                    throw argument.at()
                            .error(
                                    "this divides whole numbers, which OpenQASM 3 rounds towards zero though some libraries mean a root; write it with a decimal point");
                }
                phaseMatters |= exponent.number() % 1 != 0;
                applied = applied.power(exponent.number(), word.at());
            }
        }
        if (phaseMatters && applied.phaseDisputed()) {
            notes.once(
                    call.at(),
                    "dialects differ on the global phase of U, u2 and u3, which this modifier exposes; qfid follows Qiskit, where U(pi, 0, pi) is exactly X");
        }
        return controls == 0 ? applied : applied.controlled(Arrays.copyOf(qubits, controls), open);
    }

    private Applied plain(Call call, int[] qubits, Frame frame) {
        GateLibrary.Entry entry = library.definitionOf(call.name(), frame.visibleGates());
        // A definition may ignore its arguments, so they are checked where it uses them.
        boolean checkLater = entry != null && !entry.builtIn();
        List<Value> angles = new ArrayList<>();
        for (Expression expression : call.angles()) {
            Value angle = checkLater ? expression.formula().apply(frame.scope()) : expression.evaluate(frame.scope());
            if (angle.truncated()) {
                notes.once(
                        expression.at(),
                        "this angle divides whole numbers, which OpenQASM 3 rounds towards zero; write 1.0/2 for a half");
            }
            angles.add(Value.real(angle.number()));
        }
        if (entry != null) {
            checkArity(
                    call,
                    entry.definition().parameters().size(),
                    entry.definition().qubits().size(),
                    qubits);
            return defined(call, entry, angles, qubits, frame.depth() + 1);
        }
        if (call.name().equals("gphase")) {
            checkArity(call, 1, qubits.length, qubits);
            return new Applied(Sequence.of(), angles.get(0).number(), false);
        }
        Gate gate = GateLibrary.fromTable(call);
        checkArity(call, gate.angles(), gate.qubits(), qubits);
        double[] radians = new double[angles.size()];
        Arrays.setAll(radians, i -> angles.get(i).number());
        return new Applied(
                Sequence.of(new GateOp(gate, radians, qubits)), 0, GateLibrary.hasDisputedPhase(call.name()));
    }

    private Applied defined(Call call, GateLibrary.Entry entry, List<Value> angles, int[] qubits, int depth) {
        Statement.Definition definition = entry.definition();
        List<Statement> body = definition.body();
        if (body == null) {
            if (definition.name().equals("delay")) {
                return new Applied(Sequence.of(), 0, false);
            }
            throw call.at().error(Text.quoted(call.name()) + " is opaque: the file does not say what it does");
        }
        if (depth > DEEPEST_DEFINITION) {
            throw call.at().error("gate definitions are nested more than " + DEEPEST_DEFINITION + " deep");
        }
        Instance instance = new Instance(
                call.name(),
                entry.builtIn(),
                angles,
                Arrays.stream(qubits).boxed().toList(),
                depth);
        Applied known = instances.get(instance);
        if (known == null) {
            Map<String, Value> scope = new HashMap<>(entry.builtIn() ? Map.of() : constants);
            for (int i = 0; i < angles.size(); i++) {
                scope.put(definition.parameters().get(i), angles.get(i));
            }
            known = bodies.run(body, new Frame(new Registers(definition.qubits(), qubits), scope, entry.rank(), depth));
            // A body that resets stays open, so that its leading resets can be told from the others.
            if (!entry.builtIn() && known.gates().isUnitary() && !known.gates().isEmpty()) {
                known = new Applied(
                        Sequence.of(new Block(call.name(), known.gates())), known.phase(), known.phaseDisputed());
            }
            instances.put(instance, known);
        }
        return known;
    }

    private static void checkArity(Call call, int angles, int qubits, int[] given) {
        if (call.angles().size() != angles || given.length != qubits) {
            throw call.at()
                    .error(Text.quoted(call.name()) + " takes " + Text.count(angles, "angle") + " and "
                            + Text.count(qubits, "qubit") + ", but is given "
                            + call.angles().size() + " and " + given.length);
        }
    }
}
