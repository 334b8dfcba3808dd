package dev.qfid.sampler;

import dev.qfid.api.Compilation;
import dev.qfid.api.Format;
import dev.qfid.api.Quote;
import dev.qfid.circuit.Circuit;
import dev.qfid.compile.Compiler;
import dev.qfid.compile.Draft;
import dev.qfid.export.CircuitFolder;
import dev.qfid.export.Exporter;
import dev.qfid.export.Manifest;
import dev.qfid.protocol.Destination;
import dev.qfid.protocol.Results;
import dev.qfid.protocol.Task;
import dev.qfid.protocol.Trial;
import dev.qfid.protocol.Workload;
import dev.qfid.qasm.Program;
import dev.qfid.run.Pricing;
import dev.qfid.spec.RunOption;
import dev.qfid.support.Durable;
import dev.qfid.support.Json;
import dev.qfid.support.LazyList;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Writes circuits for someone else to run. Their outcomes come back later, as a {@link Recording}. */
public final class CompiledFolder implements Sampler {
    private final Destination destination;
    private final Exporter exporter;
    private final Path folder;
    private Optional<Compilation> written = Optional.empty();

    public CompiledFolder(Destination destination, Exporter exporter, Path folder) {
        this.destination = destination;
        this.exporter = exporter;
        this.folder = folder;
    }

    /** The folder and the format that the user asked for. */
    public CompiledFolder(Destination destination) {
        this(
                destination,
                new Exporter(
                        destination.spec().get(RunOption.FORMAT),
                        destination.spec().get(RunOption.FLAT),
                        destination.device().orElse(null),
                        true),
                destination.spec().get(RunOption.OUTPUT));
    }

    @Override
    public Destination destination() {
        return destination;
    }

    @Override
    public Optional<Results> sample(Workload workload) {
        written = Optional.of(write(
                workload,
                workload.trials(),
                workload.circuits(),
                workload.manifestFields(),
                sink -> destination
                        .messages()
                        .counting("Compiling", workload.trials().size(), sink)));
        return Optional.empty();
    }

    public Compilation written() {
        return written.orElseThrow();
    }

    /** A few circuits that stand for a workload's, for a forecast of its price. The folder is deleted afterwards. */
    public Quote forecast(Workload workload, LazyList<Trial> few, Pricing pricing) {
        try {
            write(workload, few, few.size(), Json.object(), sink -> sink);
            return pricing.forecast(Manifest.read(folder), workload.circuits());
        } finally {
            Durable.delete(folder);
        }
    }

    /** On a device the qubits may end up permuted, so a circuit that measures nothing gets measurements that undo that. */
    public Compilation write(Program program) {
        Compiler compiler = destination.compiler();
        List<Integer> pins = destination.pins(program.physicalQubits());
        Circuit circuit = program.withoutLeadingResets();
        boolean keepGates = destination.spec().get(RunOption.KEEP_GATES);
        Draft compiled;
        if (compiler == null) {
            Circuit whole = exporter.format() == Format.BRAKET ? circuit.measured() : circuit;
            compiled = Draft.of(keepGates ? Compiler.translated(whole) : Compiler.simplified(whole));
        } else {
            destination.noteLosses(circuit.measured(), pins, "the circuit");
            if (!keepGates && !circuit.measured().equals(circuit)) {
                destination
                        .messages()
                        .note(
                                "the file measures nothing, so measurements are added, and phases that they"
                                        + " cannot see are dropped; for a file to give as --prepared, use 'qfid compile state'");
            }
            compiled = keepGates
                    ? compiler.compileKeepingGates(circuit.measured(), pins)
                    : compiler.compile(circuit.measured(), pins);
        }
        try (CircuitFolder out = open(1)) {
            out.list(out.write(Manifest.PLAIN_KIND, compiled.circuit(), Json.object()));
            return out.commit(Manifest.PLAIN_KIND, destination.spec().seed(), compiled, Json.object());
        }
    }

    private Compilation write(
            Workload workload,
            LazyList<Trial> trials,
            long circuits,
            Map<String, @Nullable Object> fields,
            UnaryOperator<Consumer<List<CircuitFolder.Written>>> watched) {
        Draft placed = workload.placed();
        try (CircuitFolder out = open(circuits)) {
            trials.map(trial -> write(
                            trial,
                            workload.party().label() + "-" + CircuitFolder.padded(trial.index(), trials.size()),
                            out))
                    .forEach(destination.spec().workers(), watched.apply(round -> round.forEach(out::list)));
            return out.commit(workload.kind(), destination.spec().seed(), placed, fields);
        }
    }

    /** A basis's further circuits get an x and their number. That sorts after a dot, a dash and a file's ending, in any locale. */
    private static List<CircuitFolder.Written> write(Trial trial, String stem, CircuitFolder out) {
        List<CircuitFolder.Written> written = new ArrayList<>();
        String further = "x%0" + Integer.toString(trial.tasks().size() - 1).length() + "d";
        for (Task task : trial.tasks()) {
            Circuit circuit = task.circuit();
            Map<String, @Nullable Object> entry = task.meaning().fields(circuit.bits());
            entry.put("shots", task.shots());
            String place = written.isEmpty() ? "" : String.format(Locale.ROOT, further, written.size());
            written.add(out.write(stem + place + task.meaning().suffix(), circuit, entry));
        }
        return written;
    }

    private CircuitFolder open(long circuits) {
        return new CircuitFolder(folder, destination.spec().get(RunOption.OVERWRITE), circuits, exporter);
    }
}
