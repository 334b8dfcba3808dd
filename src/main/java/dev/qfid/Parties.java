package dev.qfid;

import dev.qfid.api.Method;
import dev.qfid.api.Noise;
import dev.qfid.backend.Backend;
import dev.qfid.circuit.Circuit;
import dev.qfid.protocol.Alice;
import dev.qfid.protocol.Bob;
import dev.qfid.protocol.BobCircuits;
import dev.qfid.protocol.QaeSettings;
import dev.qfid.protocol.Shadow;
import dev.qfid.protocol.ShadowFile;
import dev.qfid.qasm.Program;
import dev.qfid.qasm.QasmReader;
import dev.qfid.sim.PureState;
import dev.qfid.support.Draw;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Text;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;

/** Sets up Bob and Alice for one run: reads their files, fills in defaults, and refuses options that conflict. */
final class Parties {
    static final int DEFAULT_BASES = 1000;

    final Options options;
    final long seed;
    private final List<String> notes = new ArrayList<>();
    private final Map<Path, Program> preparations = new HashMap<>();

    Parties(Options options) {
        this.options = options;
        seed = options.seed.orElseGet(Draw::freshSeed);
    }

    void note(String text) {
        notes.add(text);
        options.listener.note(text);
    }

    List<String> notes() {
        return notes;
    }

    /** Reports the start of a task, and returns what to call after each of its steps. */
    Runnable progress(String task, long total) {
        options.listener.progress(task, 0, total);
        AtomicLong done = new AtomicLong();
        return () -> options.listener.progress(task, done.incrementAndGet(), total);
    }

    /** The file as it stands, measurements and all. */
    Program program() {
        return noted(QasmReader.read(options.circuit));
    }

    Circuit target() {
        return preparation(options.circuit).circuit();
    }

    BobCircuits bobCircuits() {
        Path file = Objects.requireNonNullElse(options.prepared, options.circuit);
        Circuit prepared = preparation(file).circuit();
        requireTargetWidth(file, prepared.qubits());
        return new BobCircuits(prepared, seed);
    }

    Bob bob() {
        return new Bob(
                bobCircuits(),
                options.bobBackend.apply(options.workers.threads()),
                Objects.requireNonNullElse(options.noise, Noise.NONE),
                options.bases.orElse(DEFAULT_BASES),
                options.shots.orElse(1));
    }

    /** The file if there is one, and otherwise Bob himself. */
    Shadow shadow() {
        Path file = options.shadow;
        if (file == null) {
            return bob();
        }
        if (options.prepared != null || options.noise != null || options.shots.isPresent()) {
            throw new InvalidInputException(
                    "--shadow holds Bob's finished measurements, so --prepared, --noise and --shots cannot go with it");
        }
        ShadowFile shadow = ShadowFile.open(file, options.bases, options.workers);
        requireTargetWidth(file, shadow.qubits());
        shadow.warnings().forEach(this::note);
        return shadow;
    }

    QaeSettings qaeSettings() {
        BigInteger iterations = Objects.requireNonNullElseGet(
                options.iterations, () -> QaeSettings.defaultIterations(target().qubits()));
        return new QaeSettings(
                iterations, options.repeats, options.dither, options.powers, options.workQubits.orElse(1));
    }

    Backend aliceBackend() {
        return options.aliceBackend.apply(options.workers.threads());
    }

    Alice alice() {
        return options.method == Method.EXACT ? new Alice.Exact(PureState.preparedBy(target())) : qaeAlice();
    }

    Alice.Qae qaeAlice() {
        return new Alice.Qae(target(), qaeSettings(), aliceBackend(), seed);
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
