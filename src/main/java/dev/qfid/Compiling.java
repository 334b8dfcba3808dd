package dev.qfid;

import dev.qfid.api.Compilation;
import dev.qfid.api.Format;
import dev.qfid.api.Method;
import dev.qfid.circuit.Circuit;
import dev.qfid.compile.Compiler;
import dev.qfid.compile.Draft;
import dev.qfid.export.CircuitFolder;
import dev.qfid.export.Exporter;
import dev.qfid.export.Manifest;
import dev.qfid.protocol.Experiment;
import dev.qfid.protocol.Party;
import dev.qfid.protocol.Shadow;
import dev.qfid.protocol.Task;
import dev.qfid.qasm.Program;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Json;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The jobs that write circuits. */
record Compiling(Inputs inputs) {
    Compilation bob(Path folder, Method method) {
        BobSetup bob = new BobSetup(inputs, exported(Party.BOB), method);
        return write(bob.rounds(), bob.manifestFields(), exporter(), folder, inputs.options.overwrite);
    }

    Compilation alice(Path folder, Method method) {
        Options options = inputs.options;
        if (options.shadow == null) {
            throw new InvalidInputException("Alice's circuits are made from Bob's shadow; name it with --shadow");
        }
        Shadow shadow = inputs.shadow(options.shadow, options.bases);
        AliceSetup alice = new AliceSetup(inputs, exported(Party.ALICE), method, shadow.rounds(), shadow.copies());
        return write(alice.probes().on(shadow), alice.manifestFields(shadow), exporter(), folder, options.overwrite);
    }

    Compilation write(
            Experiment experiment,
            Map<String, @Nullable Object> fields,
            Exporter exporter,
            Path folder,
            boolean overwrite) {
        Runnable finished = inputs.steps("Compiling", experiment.rounds());
        return write(experiment, fields, exporter, folder, overwrite, finished);
    }

    /** A few circuits, for a forecast. */
    Manifest sample(Experiment experiment, Exporter exporter, Path folder) {
        write(experiment, Json.object(), exporter, folder, true, () -> {});
        return Manifest.read(folder);
    }

    private Compilation write(
            Experiment experiment,
            Map<String, @Nullable Object> fields,
            Exporter exporter,
            Path folder,
            boolean overwrite,
            Runnable finished) {
        Draft placed = experiment.placed();
        try (CircuitFolder out = new CircuitFolder(folder, overwrite, experiment.circuits(), exporter)) {
            Function<Task, CircuitFolder.Written> write = task -> {
                Circuit circuit = task.job().circuit().get();
                Map<String, @Nullable Object> entry = task.role().fields(circuit.bits());
                entry.put("shots", task.shots());
                return out.write(
                        experiment.party().label() + "-"
                                + CircuitFolder.padded(task.role().round(), experiment.rounds())
                                + task.role().suffix(),
                        circuit,
                        entry);
            };
            experiment.mapTasks(
                    inputs.options.workers, tasks -> tasks.stream().map(write).toList(), written -> {
                        written.forEach(out::list);
                        finished.run();
                    });
            return out.commit(experiment.kind(), inputs.seed, placed, fields);
        }
    }

    /** On a device the qubits may end up permuted, so a circuit that measures nothing gets measurements that undo that. */
    Compilation circuit(Path folder) {
        Program program = inputs.program();
        Compiler compiler = inputs.compiler();
        List<Integer> pins = inputs.pins(program, compiler);
        Circuit circuit = program.withoutLeadingResets();
        Draft compiled = compiler == null
                ? Draft.of(Compiler.simplified(inputs.options.format == Format.BRAKET ? circuit.measured() : circuit))
                : compiler.compile(circuit.measured(), pins);
        try (CircuitFolder out = new CircuitFolder(folder, inputs.options.overwrite, 1, exporter())) {
            out.list(out.write("circuit", compiled.circuit(), Json.object()));
            return out.commit("circuit", inputs.seed, compiled, Json.object());
        }
    }

    private Site exported(Party party) {
        return new Site(inputs, party, "", Site.Kind.EXPORT);
    }

    private Exporter exporter() {
        Compiler compiler = inputs.compiler();
        return new Exporter(
                inputs.options.format, inputs.options.flat, compiler == null ? null : compiler.device(), true);
    }
}
