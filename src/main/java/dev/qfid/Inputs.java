package dev.qfid;

import dev.qfid.api.Format;
import dev.qfid.api.Listener;
import dev.qfid.circuit.Circuit;
import dev.qfid.compile.Compiler;
import dev.qfid.device.ProfileFile;
import dev.qfid.protocol.Shadow;
import dev.qfid.protocol.ShadowFile;
import dev.qfid.qasm.Program;
import dev.qfid.qasm.QasmReader;
import dev.qfid.support.Draw;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Text;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** What one run starts from: its seed and its files, each read once, and the notes that arise on the way. */
final class Inputs implements Listener {
    final Options options;
    final long seed;
    private final List<String> notes = new ArrayList<>();
    private final Map<Path, Program> preparations = new HashMap<>();
    private @Nullable Compiler compiler;

    Inputs(Options options) {
        this.options = options;
        seed = options.seed.orElseGet(Draw::freshSeed);
    }

    /** Passes a note on, and keeps it for the result, unless it has been given before. */
    @Override
    public void note(String text) {
        if (!notes.contains(text)) {
            notes.add(text);
            options.listener.note(text);
        }
    }

    List<String> notes() {
        return notes;
    }

    /** Reports the start of a task, and returns what to call after each of its steps. */
    Runnable steps(String task, long total) {
        options.listener.progress(task, 0, total);
        AtomicLong done = new AtomicLong();
        return () -> options.listener.progress(task, done.incrementAndGet(), total);
    }

    /** The file as it stands, measurements and all. */
    Program program() {
        return noted(QasmReader.read(options.circuit));
    }

    /** Takes this for the target, where there is no file. */
    void assumeTarget(Program program) {
        preparations.put(options.circuit, program);
    }

    Program targetProgram() {
        return preparation(options.circuit);
    }

    Circuit target() {
        return targetProgram().circuit();
    }

    Program prepared() {
        Path file = Objects.requireNonNullElse(options.prepared, options.circuit);
        requireTargetWidth(file, preparation(file).circuit().qubits());
        return preparation(file);
    }

    /** After this the files can go. */
    void readCircuitsAndDevice() {
        prepared();
        compiler();
    }

    ShadowFile shadow(Path file, OptionalInt rounds) {
        ShadowFile shadow = ShadowFile.open(file, rounds, options.workers);
        requireTargetWidth(file, shadow.qubits());
        shadow.warnings().forEach(this::note);
        return shadow;
    }

    /** For the profile that was named, or null. IonQ's format has only native gates, so it implies a device that has them. */
    @Nullable
    Compiler compiler() {
        Path profile = options.device == null && options.format == Format.IONQ ? Path.of("ionq_forte") : options.device;
        if (compiler == null && profile != null) {
            compiler = new Compiler(ProfileFile.read(profile), seed);
        }
        return compiler;
    }

    /** Where a program's qubits must start, or nothing if the compiler is free to choose. */
    List<Integer> pins(Program program, @Nullable Compiler device) {
        if (!options.layout.isEmpty() && device == null) {
            throw new InvalidInputException("--layout names a device's qubits, so it needs --device");
        }
        if (!options.layout.isEmpty()
                && !program.physicalQubits().isEmpty()
                && !options.layout.equals(program.physicalQubits())) {
            throw new InvalidInputException("the file is written on the physical qubits " + program.physicalQubits()
                    + ", and --layout cannot move it");
        }
        return options.layout.isEmpty() ? program.physicalQubits() : options.layout;
    }

    private Program preparation(Path file) {
        return preparations.computeIfAbsent(file, unread -> {
            Program program = noted(QasmReader.read(file).preparation());
            InvalidInputException.inRange(
                    file + ": the number of qubits", program.circuit().qubits(), 1, Shadow.MOST_QUBITS);
            return program;
        });
    }

    private Program noted(Program program) {
        program.notes().forEach(this::note);
        return program;
    }

    private void requireTargetWidth(Path file, int qubits) {
        if (qubits != target().qubits()) {
            throw new InvalidInputException(file + ": has " + Text.count(qubits, "qubit") + ", but the target "
                    + options.circuit + " has " + target().qubits());
        }
    }
}
