package dev.qfid.qasm;

import dev.qfid.circuit.Circuit;
import dev.qfid.circuit.Conditional;
import dev.qfid.circuit.Fence;
import dev.qfid.circuit.Measure;
import dev.qfid.circuit.Operation;
import dev.qfid.circuit.Reset;
import dev.qfid.circuit.Sequence;
import dev.qfid.qasm.Expression.Value;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Text;
import dev.qfid.support.TextInput;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Reads OpenQASM 2 and 3 by running through its statements. Every error names a file, a line and a column. */
public final class QasmReader {
    private static final int MOST_STEPS = 10_000_000;

    private final GateLibrary library = new GateLibrary();
    private final Notes notes = new Notes();
    private final Frame top = new Frame(new Registers(), new HashMap<>(), Integer.MAX_VALUE, 0);
    private final GateCalls calls;
    private final Marks marks;
    private final IdentityHashMap<Statement.Call, List<Applied>> echoed = new IdentityHashMap<>();
    private long steps;

    private QasmReader(boolean asWritten, Marks marks) {
        this.marks = marks;
        calls = new GateCalls(
                library,
                top.scope(),
                notes,
                asWritten,
                (body, frame) -> run(body, frame).result());
    }

    public static Program read(Path file) {
        return parse(TextInput.read(file), file);
    }

    /** {@code file} names the text in messages, and is where its includes are looked for. */
    public static Program parse(String text, Path file) {
        return guarded(file, () -> new QasmReader(false, Marks.NONE).program(Parser.parse(text, file), file));
    }

    /** The same circuit as {@link #parse} gives, with the names and the grouping that only a drawing needs. */
    public static Source asWritten(String text, Path file) {
        return guarded(file, () -> {
            List<Statement> statements = Parser.parse(text, file);
            Marks marks = new Marks(text, file.toString());
            QasmReader reader = new QasmReader(true, marks);
            // Blocks name their controls by rank, so physical qubits must have their final numbers from the start.
            if (text.indexOf('$') >= 0) {
                reader.top
                        .registers()
                        .reserve(new QasmReader(false, Marks.NONE)
                                .program(statements, file)
                                .physicalQubits());
            }
            Registers registers = reader.runAll(statements, file);
            return new Source(
                    new Circuit(
                            registers.qubits(),
                            registers.bits(),
                            marks.grouped(reader.top, 0).gates()),
                    registers.names(true),
                    registers.names(false),
                    Stream.concat(reader.notes.toList().stream(), marks.notes().stream())
                            .toList());
        });
    }

    private static <T> T guarded(Path file, Supplier<T> reading) {
        try {
            return reading.get();
        } catch (StackOverflowError e) {
            throw new InvalidInputException(file + ": an expression or a block is nested too deeply", e);
        }
    }

    private Registers runAll(List<Statement> statements, Path file) {
        Registers registers = run(statements, top).registers();
        if (registers.qubits() == 0) {
            throw new InvalidInputException(file + ": expected an OpenQASM circuit, but it has no qubits");
        }
        return registers;
    }

    private Program program(List<Statement> statements, Path file) {
        Registers registers = runAll(statements, file);
        Sequence body = top.result().gates();
        List<Integer> labels = List.copyOf(registers.physical().keySet());
        List<String> remarks = new ArrayList<>(notes.toList());
        if (!labels.isEmpty()) {
            List<Integer> byLabel = List.copyOf(registers.physical().values());
            body = body.onQubits(byLabel::indexOf);
            remarks.add(file + ": qubits 0 and up stand for the physical qubits " + labels + ", in that order");
        }
        return new Program(new Circuit(registers.qubits(), registers.bits(), body), top.positions(), labels, remarks);
    }

    private Frame run(List<Statement> statements, Frame frame) {
        for (Statement statement : statements) {
            int before = frame.positions().size();
            run(statement, frame);
            spend(1L + frame.positions().size() - before, statement);
        }
        return frame;
    }

    private void run(Statement statement, Frame frame) {
        Registers registers = frame.registers();
        Map<String, Value> scope = frame.scope();
        Position at = statement.at();
        if (statement instanceof Statement.Call call) {
            frame.addAll(calls.broadcast(call, frame), at);
        } else if (statement instanceof Statement.Echo echo) {
            frame.addAll(echoed.computeIfAbsent(echo.call(), call -> calls.broadcast(call, frame)), at);
        } else if (statement instanceof Statement.Measurement measurement) {
            measure(measurement, frame);
        } else if (statement instanceof Statement.Zeroing zeroing) {
            Arrays.stream(registers.resolveAll(zeroing.qubits(), true, scope))
                    .forEach(qubit -> frame.add(new Reset(qubit), at));
        } else if (statement instanceof Statement.Barrier barrier) {
            int[] qubits = barrier.qubits().isEmpty()
                    ? registers.allQubits()
                    : registers.resolveAll(barrier.qubits(), true, scope);
            frame.add(Fence.on(Arrays.stream(qubits).distinct().toArray()), at);
        } else if (statement instanceof Statement.Loop loop) {
            loop(loop, frame);
        } else if (statement instanceof Statement.Branch branch) {
            branch(branch, frame);
        } else if (statement instanceof Statement.Constant constant) {
            Value value = constant.value().evaluate(scope);
            scope.put(
                    constant.name(),
                    constant.whole()
                            ? Value.whole((double) constant.value().whole(scope))
                            : new Value(value.number(), false, value.truncated()));
        } else if (frame.depth() > 0) {
            throw at.error("registers and gates must be declared outside gates, loops and branches");
        } else if (statement instanceof Statement.Declaration declaration) {
            registers.declare(declaration, scope);
        } else if (statement instanceof Statement.Alias alias) {
            registers.alias(alias, scope);
        } else {
            library.define((Statement.Definition) statement);
        }
    }

    private static void measure(Statement.Measurement measurement, Frame frame) {
        int[] qubits = frame.registers().resolve(measurement.qubits(), true, frame.scope());
        int[] bits = frame.registers().resolve(measurement.bits(), false, frame.scope());
        if (qubits.length != bits.length) {
            throw measurement
                    .at()
                    .error("cannot measure " + Text.count(qubits.length, "qubit") + " into "
                            + Text.count(bits.length, "bit"));
        }
        for (int i = 0; i < qubits.length; i++) {
            frame.add(new Measure(qubits[i], bits[i]), measurement.at());
        }
    }

    private void loop(Statement.Loop loop, Frame frame) {
        for (Statement.Range range : loop.values()) {
            long count = range.count(frame.scope());
            for (long i = 0; i < count; i++) {
                spend(1, loop);
                Frame round = frame.inner();
                round.scope().put(loop.variable(), Value.whole((double) range.member(i, frame.scope())));
                run(loop.body(), round);
                if (!loop.variableUsed() && round.result().gates().isUnitary()) {
                    frame.add(marks.grouped(round, loop.at().line()).power((double) count, loop.at()), loop.at());
                    break;
                }
                frame.addAll(round);
            }
        }
    }

    private void branch(Statement.Branch branch, Frame frame) {
        List<Integer> bits = Arrays.stream(frame.registers().resolve(branch.bits(), false, frame.scope()))
                .boxed()
                .toList();
        if (bits.isEmpty() || branch.value().bitLength() > bits.size()) {
            throw branch.at().error(Text.count(bits.size(), "bit") + " can never equal " + branch.value());
        }
        Sequence ifEqual = run(branch.ifEqual(), frame.inner()).result().gates();
        Sequence otherwise = run(branch.otherwise(), frame.inner()).result().gates();
        if (!ifEqual.isEmpty()) {
            frame.add(new Conditional(bits, branch.value(), ifEqual), branch.at());
        }
        if (otherwise.isEmpty()) {
            return;
        }
        Consumer<Operation> keepsTheBits = operation -> {
            if (operation instanceof Measure measure && bits.contains(measure.bit())) {
                throw branch.at().error("qfid does not read a two-way branch that overwrites the bits it tests");
            }
        };
        ifEqual.forEachDistinct(keepsTheBits);
        if (bits.size() > 1) {
            otherwise.forEachDistinct(keepsTheBits);
        }
        // The register differs from the value first at exactly one of its bits.
        for (int i = 0; i < bits.size(); i++) {
            spend(i, branch);
            BigInteger prefix = branch.value().flipBit(i).mod(BigInteger.TWO.pow(i + 1));
            frame.add(new Conditional(bits.subList(0, i + 1), prefix, otherwise), branch.at());
        }
    }

    private void spend(long work, Statement statement) {
        steps += work;
        if (steps > MOST_STEPS) {
            throw statement
                    .at()
                    .error("the file takes more than " + Text.grouped(MOST_STEPS)
                            + " steps to expand; write repetition as a loop that does not use its variable");
        }
    }
}
