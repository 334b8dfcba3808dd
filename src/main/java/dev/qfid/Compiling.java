package dev.qfid;

import dev.qfid.api.Compilation;
import dev.qfid.api.Format;
import dev.qfid.circuit.Circuit;
import dev.qfid.compile.BobLayout;
import dev.qfid.compile.Compiler;
import dev.qfid.compile.Draft;
import dev.qfid.export.CircuitFolder;
import dev.qfid.export.Exporter;
import dev.qfid.protocol.BobCircuits;
import dev.qfid.protocol.QaeCircuits;
import dev.qfid.protocol.QaeSettings;
import dev.qfid.protocol.Shadow;
import dev.qfid.protocol.Snapshot;
import dev.qfid.qasm.Program;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Json;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;

/** The jobs that write circuits. */
record Compiling(Parties parties) {
    Compilation shadow(Path folder) {
        BobCircuits circuits = parties.bobCircuits();
        int rounds = parties.options.bases.orElse(Parties.DEFAULT_BASES);
        try (CircuitFolder out = open(folder, rounds)) {
            Runnable finished = parties.progress("Compiling", rounds);
            parties.options.workers.map(
                    rounds,
                    round -> {
                        BobLayout.Entry entry = circuits.circuit(round);
                        return out.write(
                                "bob-" + CircuitFolder.padded(round, rounds),
                                entry.circuit(),
                                Json.object(
                                        "basis",
                                        entry.basis().labels(),
                                        "basisTwoQubitGates",
                                        entry.basisTwoQubitGates()));
                    },
                    written -> {
                        out.list(written);
                        finished.run();
                    });
            return out.commit("shadow", parties.seed, circuits.layout().prepared(), Json.object());
        }
    }

    Compilation qae(Path folder) {
        if (parties.options.shadow == null) {
            throw new InvalidInputException("Alice's circuits are made from Bob's shadow; name it with --shadow");
        }
        Shadow shadow = parties.shadow();
        QaeSettings settings = parties.qaeSettings(true);
        QaeCircuits circuits = new QaeCircuits(
                parties.target(), settings, parties.compiler(), parties.pins(parties.targetProgram()), parties.seed);
        try (CircuitFolder out = open(folder, shadow.copies())) {
            Runnable finished = parties.progress("Compiling", shadow.rounds());
            Function<Snapshot, CircuitFolder.Written> write = snapshot -> {
                String stem = "alice-" + CircuitFolder.padded(snapshot.round(), shadow.rounds())
                        + (snapshot.shot() == 0 ? "" : "-" + snapshot.shot());
                return out.write(
                        stem,
                        circuits.circuit(snapshot),
                        Json.object(
                                "snapshot",
                                snapshot.round(),
                                "shot",
                                snapshot.shot(),
                                "dither",
                                settings.lawOf(snapshot, parties.seed).dither()));
            };
            shadow.map(
                    parties.options.workers,
                    round -> round.snapshots().stream().map(write).toList(),
                    written -> {
                        written.forEach(out::list);
                        finished.run();
                    });
            return out.commit(
                    "qae",
                    parties.seed,
                    circuits.placedTarget(),
                    Json.object(
                            "iterations",
                            settings.iterations(),
                            "powers",
                            settings.powers().toString(),
                            "onePhaseQubit",
                            settings.onePhaseQubit()));
        }
    }

    /** On a device the qubits may end up permuted, so a circuit that measures nothing gets measurements that undo that. */
    Compilation circuit(Path folder) {
        Program program = parties.program();
        List<Integer> pins = parties.pins(program);
        Compiler compiler = parties.compiler();
        Circuit circuit = program.withoutLeadingResets();
        Draft compiled = compiler == null
                ? Draft.of(Compiler.simplified(parties.options.format == Format.BRAKET ? circuit.measured() : circuit))
                : compiler.compile(circuit.measured(), pins);
        try (CircuitFolder out = open(folder, 1)) {
            out.list(out.write("circuit", compiled.circuit(), Json.object()));
            return out.commit("circuit", parties.seed, compiled, Json.object());
        }
    }

    private CircuitFolder open(Path folder, long circuits) {
        Options options = parties.options;
        Compiler compiler = parties.compiler();
        return new CircuitFolder(
                folder,
                options.overwrite,
                circuits,
                new Exporter(options.format, options.flat, compiler == null ? null : compiler.device()));
    }
}
