package dev.qfid;

import dev.qfid.api.Compilation;
import dev.qfid.export.CircuitFolder;
import dev.qfid.export.Exporter;
import dev.qfid.protocol.BobCircuits;
import dev.qfid.protocol.QaeCircuits;
import dev.qfid.protocol.QaeSettings;
import dev.qfid.protocol.Shadow;
import dev.qfid.protocol.Snapshot;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Json;
import java.nio.file.Path;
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
                        BobCircuits.Entry entry = circuits.circuit(round);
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
            return out.commit("shadow", parties.seed, Json.object("stateQubits", circuits.qubits()));
        }
    }

    Compilation qae(Path folder) {
        if (parties.options.shadow == null) {
            throw new InvalidInputException("Alice's circuits are made from Bob's shadow; name it with --shadow");
        }
        QaeSettings settings = parties.qaeSettings();
        QaeCircuits circuits = new QaeCircuits(parties.target(), settings, parties.seed);
        Shadow shadow = parties.shadow();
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
                    Json.object(
                            "stateQubits",
                            shadow.qubits(),
                            "iterations",
                            settings.iterations(),
                            "powers",
                            settings.powers().toString()));
        }
    }

    private CircuitFolder open(Path folder, long circuits) {
        Options options = parties.options;
        return new CircuitFolder(folder, options.overwrite, circuits, new Exporter(options.format, options.flat));
    }
}
