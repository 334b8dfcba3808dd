package dev.qfid;

import dev.qfid.api.Crosscheck;
import dev.qfid.api.Estimate;
import dev.qfid.api.Method;
import dev.qfid.api.Noise;
import dev.qfid.api.ShadowSummary;
import dev.qfid.backend.Backend;
import dev.qfid.circuit.Circuit;
import dev.qfid.protocol.Alice;
import dev.qfid.protocol.Bob;
import dev.qfid.protocol.BobCircuits;
import dev.qfid.protocol.Estimator;
import dev.qfid.protocol.Shadow;
import dev.qfid.protocol.ShadowFile;
import dev.qfid.support.Bits;
import dev.qfid.support.InvalidInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.TreeMap;

/** The jobs that run circuits. */
record Running(Parties parties) {
    private static final int DEFAULT_CROSSCHECKS = 10;

    Estimate estimate() {
        Options options = parties.options;
        if (options.shadow != null && !options.layout.isEmpty()) {
            throw new InvalidInputException("--layout places Bob's qubits, and with --shadow he has already run");
        }
        Alice alice = parties.alice();
        Shadow shadow = parties.shadow();
        Estimator estimator = new Estimator(shadow, alice, options.groups);
        Estimator.Result result = estimator.run(options.workers, parties.progress("Estimating", shadow.rounds()));
        result.warnings().forEach(parties::note);
        return new Estimate(
                result.fidelity(),
                result.standardError(),
                result.fidelity() - result.halfWidth(),
                result.fidelity() + result.halfWidth(),
                result.bias(),
                shadow instanceof Bob bob ? bob.trueFidelity(parties.target()) : OptionalDouble.empty(),
                shadow.qubits(),
                shadow.rounds(),
                options.method,
                options.method == Method.QAE
                        ? Optional.of(parties.qaeSettings(false).iterations())
                        : Optional.empty(),
                parties.seed,
                result.cost(),
                parties.notes());
    }

    ShadowSummary writeShadow(Path file) {
        Bob bob = parties.bob();
        ShadowFile.write(
                bob,
                parties.seed,
                file,
                parties.options.overwrite,
                parties.options.workers,
                parties.progress("Measuring", bob.rounds()));
        return new ShadowSummary(file, bob.qubits(), bob.rounds(), bob.copies(), parties.seed);
    }

    Crosscheck crosscheck() {
        Backend backend = parties.aliceBackend();
        if (!backend.runsGates()) {
            throw new InvalidInputException("the " + backend.name()
                    + " backend is the closed form itself; crosscheck needs statevector or strange");
        }
        Alice.Qae alice = parties.qaeAlice();
        Bob bob = new Bob(
                new BobCircuits(parties.target(), parties.seed),
                Backend.named("model", 1),
                Noise.NONE,
                parties.options.bases.orElse(DEFAULT_CROSSCHECKS),
                1);
        Runnable finished = parties.progress("Checking", bob.rounds());
        List<Crosscheck.Comparison> worst = new ArrayList<>();
        bob.map(
                parties.options.workers,
                round -> alice.compare(round.snapshots().get(0)),
                comparison -> {
                    // Ordered so that a law that is not a number counts as the worst.
                    if (worst.isEmpty()
                            || Double.compare(
                                            comparison.totalVariation(),
                                            worst.get(0).totalVariation())
                                    > 0) {
                        worst.clear();
                        worst.add(comparison);
                    }
                    finished.run();
                });
        return new Crosscheck(
                bob.rounds(), parties.qaeSettings(false).iterations(), parties.seed, backend.tolerance(), worst.get(0));
    }

    SortedMap<String, Double> simulate() {
        Circuit circuit = parties.program().circuit().measured();
        SortedMap<String, Double> law = new TreeMap<>();
        parties.aliceBackend()
                .law(circuit)
                .chances()
                .forEach((outcome, chance) -> law.put(Bits.format(outcome, circuit.bits()), chance));
        return Collections.unmodifiableSortedMap(law);
    }
}
