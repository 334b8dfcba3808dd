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
import dev.qfid.protocol.Measured;
import dev.qfid.protocol.PauliRounds;
import dev.qfid.protocol.Provenance;
import dev.qfid.protocol.QaeSettings;
import dev.qfid.protocol.Shadow;
import dev.qfid.protocol.ShadowFile;
import dev.qfid.support.Bits;
import dev.qfid.support.InvalidInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/** The jobs that run circuits on this machine. */
final class Running {
    private static final int DEFAULT_CROSSCHECKS = 10;

    final BobSetup bob;
    private final Inputs inputs;
    private final Options options;

    Running(Inputs inputs) {
        this.inputs = inputs;
        options = inputs.options;
        bob = new BobSetup(inputs, Site.running(inputs, "bob"), options.method);
    }

    Estimate estimate() {
        return options.method == Method.PAULI ? byPaulis(measured -> {}) : estimate(shadow());
    }

    /** The file if there is one, and otherwise Bob himself. */
    Shadow shadow() {
        return options.shadow == null ? bob.simulated() : inputs.shadow(options.shadow, options.bases);
    }

    AliceSetup alice(long rounds, long copies) {
        return new AliceSetup(inputs, Site.running(inputs, "alice"), options.method, rounds, copies);
    }

    Estimate estimate(Shadow shadow) {
        AliceSetup setup = alice(shadow.rounds(), shadow.copies());
        Alice alice = setup.simulated();
        requireCalibration(shadow, setup);
        // Lost snapshots must not make a run fail that has been paid for.
        int groups = shadow.provenance().lost() > 0 ? Math.min(options.groups, shadow.rounds()) : options.groups;
        Estimator estimator = new Estimator(setup.analysis(shadow.provenance()), shadow.rounds(), groups);
        return Conclusion.of(
                estimator
                        .run(shadow, alice, options.workers, inputs.steps("Estimating", shadow.rounds()))
                        .result(),
                inputs,
                bob.trueFidelity());
    }

    void requireCalibration(Shadow shadow, AliceSetup alice) {
        if (options.mitigate
                && options.shadow != null
                && !shadow.isCalibrated()
                && !alice.analysis(Provenance.IDEAL).calibratesAlice()) {
            throw new InvalidInputException(
                    options.shadow + ": has no calibration for --mitigate to apply; take the shadow with --mitigate");
        }
    }

    /** Gives each circuit's result to {@code kept}, in order. */
    Estimate byPaulis(Consumer<Measured> kept) {
        PauliRounds rounds = (PauliRounds) bob.rounds();
        Estimator estimator = new Estimator(bob.analysis(), rounds.rounds(), options.groups);
        Runnable finished = inputs.steps("Estimating", rounds.rounds());
        rounds.run(bob.site.backend(), bob.noise(), estimator, options.workers, results -> {
            results.forEach(kept);
            finished.run();
        });
        return Conclusion.of(estimator.result(), inputs, bob.trueFidelity());
    }

    ShadowSummary write(Shadow shadow, Path file, boolean overwrite) {
        ShadowFile.write(
                shadow,
                inputs.seed,
                file,
                overwrite,
                options.workers,
                shadow instanceof Bob ? inputs.steps("Measuring", shadow.rounds()) : () -> {});
        return new ShadowSummary(file, shadow.qubits(), shadow.rounds(), shadow.copies(), inputs.seed);
    }

    Crosscheck crosscheck() {
        int rounds = options.bases.orElse(DEFAULT_CROSSCHECKS);
        AliceSetup alice = alice(rounds, rounds);
        Backend backend = alice.site.backend();
        if (!backend.runsGates()) {
            throw new InvalidInputException("the " + backend.name()
                    + " backend is the closed form itself; crosscheck needs statevector or strange");
        }
        if (!(alice.simulated() instanceof Alice.Quantum quantum) || !options.hasProbes()) {
            throw new InvalidInputException(
                    "crosscheck is for Alice's circuits, so it takes the methods qae and grover");
        }
        Runnable finished = inputs.steps("Checking", rounds);
        List<Crosscheck.Comparison> worst = new ArrayList<>();
        new Bob(new BobCircuits(inputs.target(), inputs.seed), Backend.named("model", 1), Noise.NONE, rounds, 1)
                .map(
                        options.workers,
                        round -> quantum.probes().compare(round.snapshots().get(0), backend),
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
                rounds * quantum.probes().circuitsPerSnapshot(),
                quantum.design() instanceof QaeSettings qae
                        ? qae.iterations()
                        : quantum.design().targetUses().shiftRight(1),
                inputs.seed,
                backend.tolerance(),
                worst.get(0));
    }

    SortedMap<String, Double> simulate() {
        Circuit circuit = inputs.program().circuit().measured();
        SortedMap<String, Double> law = new TreeMap<>();
        Site.running(inputs, "alice")
                .backend()
                .law(circuit)
                .chances()
                .forEach((outcome, chance) -> law.put(Bits.format(outcome, circuit.bits()), chance));
        return Collections.unmodifiableSortedMap(law);
    }
}
