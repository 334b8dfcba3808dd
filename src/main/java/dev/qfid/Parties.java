package dev.qfid;

import dev.qfid.api.Format;
import dev.qfid.api.Method;
import dev.qfid.api.Noise;
import dev.qfid.backend.Backend;
import dev.qfid.circuit.Circuit;
import dev.qfid.compile.BobLayout;
import dev.qfid.compile.Compiler;
import dev.qfid.device.ProfileFile;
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
import org.jspecify.annotations.Nullable;

/** Sets up Bob and Alice for one run: reads their files, fills in defaults, and refuses options that conflict. */
final class Parties {
    static final int DEFAULT_BASES = 1000;
    // More would save few gates, and each doubles the cost of simulating.
    private static final int WORK_ON_SPARSE_DEVICES = 4;

    final Options options;
    final long seed;
    private final List<String> notes = new ArrayList<>();
    private final Map<Path, Program> preparations = new HashMap<>();

    private @Nullable Compiler compiler;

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

    Program targetProgram() {
        return preparation(options.circuit);
    }

    Circuit target() {
        return targetProgram().circuit();
    }

    /** Null for no device. IonQ's format has only native gates, so it implies a device that has them. */
    @Nullable
    Compiler compiler() {
        Path profile = options.device == null && options.format == Format.IONQ ? Path.of("ionq_forte") : options.device;
        if (compiler == null && profile != null) {
            compiler = new Compiler(ProfileFile.read(profile), seed);
        }
        return compiler;
    }

    /** Where a program's qubits must start, or nothing if the compiler is free to choose. */
    List<Integer> pins(Program program) {
        if (!options.layout.isEmpty() && compiler() == null) {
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

    BobCircuits bobCircuits() {
        Path file = Objects.requireNonNullElse(options.prepared, options.circuit);
        Circuit prepared = preparation(file).circuit();
        requireTargetWidth(file, prepared.qubits());
        List<Integer> pins = pins(preparation(file));
        Compiler device = compiler();
        return device == null
                ? new BobCircuits(prepared, seed)
                : new BobCircuits(prepared, new BobLayout(prepared, device, pins), seed);
    }

    Bob bob() {
        Backend backend = noticed(options.bobBackend.apply(options.workers.threads()));
        int shots = options.shots.orElse(1);
        Compiler device = compiler();
        if (device != null
                && (shots < device.device().limits().leastShots()
                        || shots > device.device().limits().mostShots())) {
            note(device.device().name() + " itself would not take " + Text.count(shots, "shot")
                    + " of a circuit; it takes "
                    + Text.grouped(device.device().limits().leastShots()) + " to "
                    + Text.grouped(device.device().limits().mostShots()));
        }
        return new Bob(
                bobCircuits(),
                backend,
                Objects.requireNonNullElse(options.noise, Noise.NONE),
                options.bases.orElse(DEFAULT_BASES),
                shots);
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

    /** Circuits that are only to be written, not simulated, may use more work qubits. */
    QaeSettings qaeSettings(boolean forExport) {
        Compiler device = compiler();
        int work = options.workQubits.orElse(
                forExport && device != null && !device.isFullyCoupled() ? WORK_ON_SPARSE_DEVICES : 1);
        BigInteger iterations = Objects.requireNonNullElseGet(
                options.iterations, () -> QaeSettings.defaultIterations(target().qubits()));
        return new QaeSettings(
                iterations, options.repeats, options.dither, options.powers, work, options.onePhaseQubit);
    }

    Backend aliceBackend() {
        return options.aliceBackend.apply(options.workers.threads());
    }

    Alice alice() {
        return options.method == Method.EXACT ? new Alice.Exact(PureState.preparedBy(target())) : qaeAlice();
    }

    Alice.Qae qaeAlice() {
        return new Alice.Qae(target(), qaeSettings(false), noticed(aliceBackend()), compiler(), seed);
    }

    private Backend noticed(Backend backend) {
        String remark = "the " + backend.name() + " backend runs no circuits, so --device does not affect it";
        if (!backend.runsGates() && options.device != null && !notes.contains(remark)) {
            note(remark);
        }
        return backend;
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
