package dev.qfid.experiment;

import dev.qfid.api.Format;
import dev.qfid.circuit.Circuit;
import dev.qfid.compile.BobLayout;
import dev.qfid.compile.Compiler;
import dev.qfid.device.Device;
import dev.qfid.device.ProfileFile;
import dev.qfid.method.Methods;
import dev.qfid.method.Protocol;
import dev.qfid.overlap.Pooling;
import dev.qfid.protocol.Destination;
import dev.qfid.protocol.Ensemble;
import dev.qfid.protocol.Party;
import dev.qfid.protocol.Shadow;
import dev.qfid.qasm.Parameters;
import dev.qfid.qasm.Program;
import dev.qfid.qasm.QasmReader;
import dev.qfid.shadow.ShadowFile;
import dev.qfid.spec.Conflicts;
import dev.qfid.spec.Goal;
import dev.qfid.spec.Messages;
import dev.qfid.spec.RunOption;
import dev.qfid.spec.RunSpec;
import dev.qfid.state.Matching;
import dev.qfid.state.Preparation;
import dev.qfid.state.StateFile;
import dev.qfid.state.StateReader;
import dev.qfid.state.StateSource;
import dev.qfid.state.Target;
import dev.qfid.state.file.TargetFormat;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Lazy;
import dev.qfid.support.Text;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What one run starts from: its files, each read once when first needed, and the notes that arise on the way. */
public final class Inputs {
    private final RunSpec spec;
    private final Messages messages;
    private final Parameters parameters;
    private final Supplier<Matching> matching;
    private final Supplier<Optional<Compiler>> compiler;
    private final Supplier<Optional<Shadow>> shadowHead = new Lazy<>(this::readShadowHead);

    private final Map<Ensemble, Optional<Pooling>> poolings = new HashMap<>();

    private final Map<@Nullable Compiler, BobLayout> layouts;

    public Inputs(RunSpec spec) {
        this(spec, Optional.empty());
    }

    /** {@code assumed} is both target and preparation, where there is no file. */
    public Inputs(RunSpec spec, Optional<Circuit> assumed) {
        this.spec = spec;
        messages = new Messages(spec);
        parameters = new Parameters(spec.get(RunOption.PARAMETERS));
        matching = new Lazy<>(() -> read(files -> assumed.map(
                        circuit -> Matching.of(circuit, spec.workers().threads()))
                .orElseGet(() -> readCircuits(files))));
        compiler = new Lazy<>(this::readProfile);
        layouts = new HashMap<>();
    }

    private Inputs(Inputs same, RunSpec spec, Supplier<Optional<Compiler>> compiler) {
        this.spec = spec;
        this.compiler = compiler;
        messages = same.messages;
        parameters = same.parameters;
        matching = same.matching;
        layouts = same.layouts;
    }

    /** For another way to measure the same states, which are not read or placed again. */
    public <T> Inputs with(RunOption<T> option, T value) {
        return new Inputs(this, spec.with(option, value), compiler);
    }

    public Inputs without(RunOption<?> option) {
        return new Inputs(this, spec.without(option), compiler);
    }

    /** For a device that has no file. */
    public Inputs on(Device device) {
        Optional<Compiler> fixed = Optional.of(new Compiler(device, spec.seed()));
        return new Inputs(this, spec, () -> fixed);
    }

    BobLayout layout(@Nullable Compiler device, Supplier<BobLayout> placing) {
        return layouts.computeIfAbsent(device, unplaced -> placing.get());
    }

    /** That of a stored shadow. */
    public Optional<Ensemble> storedEnsemble() {
        return shadowHead.get().map(head -> head.provenance().ensemble());
    }

    public RunSpec spec() {
        return spec;
    }

    public Messages messages() {
        return messages;
    }

    Matching matching() {
        return matching.get();
    }

    /** For a run that is more than Bob alone. */
    public Target target() {
        return matching().target().orElseThrow();
    }

    /** For a command that has neither a preparation nor a shadow. */
    Target targetAlone() {
        return read(files -> Matching.ofTarget(
                        files.target(spec.get(RunOption.TARGET)),
                        spec.get(RunOption.STATE_QUBITS),
                        spec.workers().threads()))
                .target()
                .orElseThrow();
    }

    /** For a run that has no stored shadow. */
    Preparation preparation() {
        return matching().preparation().orElseThrow();
    }

    /** The run's estimator for such settings, if it takes the rounds all together. Setting it up tests the target. */
    public Optional<Pooling> pooling(Ensemble ensemble) {
        return poolings.computeIfAbsent(
                ensemble, settings -> Methods.of(spec).estimator().pooling(this::target, settings, spec));
    }

    /** For the profile that was named. */
    public Optional<Compiler> compiler() {
        return compiler.get();
    }

    public Destination destination(Party party, Destination.Kind kind) {
        return new Destination(spec, messages, party, kind, compiler);
    }

    /** The target's file as it stands, measurements and all, by one of {@link QasmReader}'s ways of reading. */
    public Program program(BiFunction<Path, Parameters, Program> reader) {
        Program program = reader.apply(TargetFormat.requireQasm(spec.get(RunOption.TARGET)), parameters);
        stateReader().noteUnusedOrder();
        parameters.requireAllUsed();
        program.notes().forEach(messages::note);
        Matching.mapping(spec.get(RunOption.TARGET), program.physicalQubits()).forEach(messages::note);
        return program;
    }

    Shadow shadow(Path file, Optional<Integer> rounds) {
        int qubits = matching().qubits();
        Shadow shadow = ShadowFile.open(file, rounds, spec.workers(), messages::note);
        if (spec.goal() != Goal.SHADOW) {
            Methods.of(spec).requireReads(shadow.provenance().ensemble(), file);
        }
        Conflicts.refuseIf(
                shadow.qubits() != qubits,
                file + ": has " + Text.count(shadow.qubits(), "qubit") + ", but the run's state has " + qubits);
        return new Shadow(
                qubits,
                shadow.rounds(),
                shadow.copies(),
                shadow.isCalibrated(),
                shadow.provenance()
                        .told(spec.find(RunOption.INIT_ERROR))
                        .paired(matching().certainty()));
    }

    /** The qubits that a stored shadow is of, if it says. */
    Optional<StateSource> shadowSource() {
        return spec.find(RunOption.SHADOW_SOURCE)
                .or(() -> shadowHead.get().flatMap(head -> head.provenance().source()));
    }

    /** A kept run has on record what is needed of it. */
    private Optional<Shadow> readShadowHead() {
        return spec.find(RunOption.SHADOW)
                .filter(file -> !spec.has(RunOption.SHADOW_QUBITS))
                .map(file -> ShadowFile.open(file, Optional.of(1), spec.workers(), warning -> {}));
    }

    /** IonQ's format has only native gates, so it implies a device that has them. */
    private Optional<Compiler> readProfile() {
        return spec.find(RunOption.DEVICE)
                .or(() ->
                        Optional.of(Path.of("ionq_forte")).filter(implied -> spec.get(RunOption.FORMAT) == Format.IONQ))
                .map(profile -> new Compiler(ProfileFile.read(profile), spec.seed()));
    }

    private StateReader stateReader() {
        return new StateReader(
                parameters, spec.find(RunOption.BIT_ORDER), spec.workers().threads(), messages::note);
    }

    private Matching read(Function<StateReader, Matching> match) {
        StateReader files = stateReader();
        Matching matched = match.apply(files);
        parameters.requireAllUsed();
        files.noteUnusedOrder();
        InvalidInputException.inRange(
                spec.get(RunOption.TARGET) + ": the number of qubits", matched.qubits(), 1, Shadow.MOST_QUBITS);
        matched.notes().forEach(messages::note);
        return matched;
    }

    private Matching readCircuits(StateReader files) {
        Protocol protocol = Methods.of(spec);
        Path file = spec.get(RunOption.TARGET);
        List<Integer> chosen = spec.get(RunOption.STATE_QUBITS);
        int threads = spec.workers().threads();
        boolean compilesBob = spec.goal() == Goal.COMPILE && protocol.compiledParty() == Party.BOB;
        boolean bobAlone =
                spec.goal() == Goal.SHADOW || (compilesBob && !protocol.scheme().followsTarget());
        if (spec.has(RunOption.SHADOW) && !compilesBob) {
            StateFile target = files.target(file);
            int qubits = spec.find(RunOption.SHADOW_QUBITS)
                    .orElseGet(() -> shadowHead.get().orElseThrow().qubits());
            return Matching.withShadow(target, spec.get(RunOption.SHADOW), qubits, shadowSource(), chosen, threads);
        }
        List<String> postselect = spec.get(RunOption.POSTSELECT);
        // The first release took Bob's file for a target too.
        if (bobAlone && !spec.has(RunOption.PREPARED) && !spec.get(RunOption.FIRST_RELEASE)) {
            boolean onDevice = spec.has(RunOption.DEVICE) || protocol.usesProvider(spec);
            return Matching.alone(files.prepared(file, postselect), chosen, onDevice, threads);
        }
        StateFile target = files.target(file);
        StateFile prepared = files.prepared(spec.find(RunOption.PREPARED).orElse(file), postselect);
        Matching.Order order = spec.get(RunOption.FIRST_RELEASE)
                ? Matching.Order.FIRST_RELEASE
                : protocol.scheme().followsTarget() ? Matching.Order.TARGET : Matching.Order.PREPARED;
        return Matching.of(target, prepared, !spec.has(RunOption.PREPARED), chosen, order, threads);
    }
}
