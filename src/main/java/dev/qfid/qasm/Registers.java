package dev.qfid.qasm;

import dev.qfid.qasm.Statement.Operand;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The names of qubits and bits, numbered in the order of their declaration. */
final class Registers {
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
    private record Register(boolean quantum, int[] wires) {}

    private final Map<String, Register> named = new HashMap<>();
    private final SortedMap<Integer, Integer> physical = new TreeMap<>();
    private final List<Statement.Declaration> declared = new ArrayList<>();
    private final boolean insideGate;
    private int qubits;
    private int bits;

    Registers() {
        insideGate = false;
    }

    /** What the body of a gate can see: its arguments alone. */
    Registers(List<String> arguments, int[] wires) {
        insideGate = true;
        for (int i = 0; i < wires.length; i++) {
            named.put(arguments.get(i), new Register(true, new int[] {wires[i]}));
        }
    }

    int qubits() {
        return qubits;
    }

    int bits() {
        return bits;
    }

    /** The number given to each physical qubit that has been used. */
    SortedMap<Integer, Integer> physical() {
        return physical;
    }

    /** Numbers these physical qubits in the order given, ahead of their first use. */
    void reserve(Iterable<Integer> labels) {
        labels.forEach(label -> physical.put(label, qubits++));
    }

    /** What the file calls each qubit or each bit, with physical qubits in the order of their labels. */
    List<String> names(boolean quantum) {
        List<String> names = new ArrayList<>();
        if (quantum) {
            physical.keySet().forEach(label -> names.add("$" + label));
        }
        for (Statement.Declaration declaration : declared) {
            Register register = named.get(declaration.name());
            for (int i = 0; register != null && register.quantum() == quantum && i < register.wires().length; i++) {
                names.add(declaration.name() + (declaration.size() == null ? "" : "[" + i + "]"));
            }
        }
        return names;
    }

    int[] allQubits() {
        return insideGate
                ? named.values().stream()
                        .mapToInt(register -> register.wires()[0])
                        .sorted()
                        .toArray()
                : IntStream.range(0, qubits).toArray();
    }

    void declare(Statement.Declaration declaration, Scope scope) {
        Expression written = declaration.size();
        long size = written == null ? 1 : written.whole(scope);
        int first = declaration.quantum() ? qubits : bits;
        if (size < 0) {
            throw declaration.at().error("a register cannot have size " + size);
        }
        (declaration.quantum() ? Limit.QUBITS : Limit.BITS).check((double) (first + size), declaration.at());
        if (declaration.quantum() && !physical.isEmpty()) {
            throw mixed(declaration.at());
        }
        add(
                declaration.at(),
                declaration.name(),
                new Register(
                        declaration.quantum(),
                        IntStream.range(first, first + (int) size).toArray()));
        declared.add(declaration);
        qubits += declaration.quantum() ? (int) size : 0;
        bits += declaration.quantum() ? 0 : (int) size;
    }

    void alias(Statement.Alias alias, Scope scope) {
        boolean quantum = alias.parts().stream()
                .map(part -> named.get(part.name().text()))
                .allMatch(register -> register == null || register.quantum());
        add(alias.at(), alias.name(), new Register(quantum, resolveAll(alias.parts(), quantum, scope)));
    }

    int[] resolveAll(List<Operand> operands, boolean quantum, Scope scope) {
        IntStream.Builder all = IntStream.builder();
        int members = 0;
        for (Operand operand : operands) {
            int[] wires = resolve(operand, quantum, scope);
            members += wires.length;
            Limit.MEMBERS.check(members, operand.name().at());
            Arrays.stream(wires).forEach(all);
        }
        return all.build().toArray();
    }

    /** The names of the quantum registers, as declared. */
    List<String> quantumNames() {
        return declared.stream()
                .filter(Statement.Declaration::quantum)
                .map(Statement.Declaration::name)
                .toList();
    }

    int[] resolve(Operand operand, boolean quantum, Scope scope) {
        Token name = operand.name();
        if (quantum
                && !insideGate
                && name.text().charAt(0) == '$'
                && name.text().matches("\\$\\d{1,6}")
                && operand.selection().isEmpty()) {
            if (qubits > physical.size()) {
                throw mixed(name.at());
            }
            int wire = physical.computeIfAbsent(Integer.valueOf(name.text().substring(1)), label -> qubits++);
            Limit.QUBITS.check(qubits, name.at());
            return new int[] {wire};
        }
        Register register = named.get(name.text());
        if (register == null || register.quantum() != quantum) {
            throw name.expected(
                    insideGate
                            ? "one of the gate's qubits"
                            : "a declared " + (quantum ? "qubit" : "classical") + " register");
        }
        if (operand.selection().isEmpty()) {
            scope.budget.spend(register.wires().length, name.at());
            return register.wires();
        }
        int size = register.wires().length;
        IntStream.Builder selected = IntStream.builder();
        long members = 0;
        for (Statement.Range range : operand.selection()) {
            Position at = range.first().at();
            Statement.Steps written = range.steps(scope);
            for (long index : new long[] {written.first(), written.last()}) {
                if (index < -size || index >= size) {
                    throw at.error(
                            "index " + index + " is outside " + Text.quoted(name.text()) + ", which has size " + size);
                }
            }
            Statement.Steps steps = written.within(size);
            if (steps.count() == 0) {
                throw at.error("this range is empty");
            }
            members += steps.count();
            Limit.MEMBERS.check((double) members, at);
            scope.budget.spend((double) steps.count(), at);
            for (long i = 0; i < steps.count(); i++) {
                selected.add(register.wires()[(int) steps.member(i)]);
            }
        }
        return selected.build().toArray();
    }

    private void add(Position at, String name, Register register) {
        if (named.putIfAbsent(name, register) != null) {
            throw at.error(Text.quoted(name) + " is declared twice");
        }
    }

    private static InvalidInputException mixed(Position at) {
        return at.error("a file can use physical qubits such as $0 or declared ones, but not both");
    }
}
