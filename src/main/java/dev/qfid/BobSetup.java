package dev.qfid;

import dev.qfid.api.Method;
import dev.qfid.api.Noise;
import dev.qfid.backend.Backend;
import dev.qfid.circuit.Circuit;
import dev.qfid.compile.BobLayout;
import dev.qfid.compile.Compiler;
import dev.qfid.protocol.Analysis;
import dev.qfid.protocol.Bob;
import dev.qfid.protocol.BobCircuits;
import dev.qfid.protocol.BobRounds;
import dev.qfid.protocol.Design;
import dev.qfid.protocol.Measured;
import dev.qfid.protocol.PauliRounds;
import dev.qfid.protocol.Provenance;
import dev.qfid.protocol.ShadowRounds;
import dev.qfid.protocol.TrueFidelity;
import dev.qfid.run.Usage;
import dev.qfid.sim.NoisySimulator;
import dev.qfid.stabilizer.CliffordAction;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Lazy;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Sets Bob up for one run, and fills in his defaults. */
final class BobSetup {
    static final int DEFAULT_BASES = 1000;

    final Site site;
    private final Inputs inputs;
    private final Options options;
    private final Method method;
    private final Supplier<BobCircuits> circuits;
    private final Supplier<Provenance> provenance;

    BobSetup(Inputs inputs, Site site, Method method) {
        this.inputs = inputs;
        this.site = site;
        this.method = method;
        options = inputs.options;
        circuits = new Lazy<>(() -> {
            Circuit prepared = inputs.prepared().circuit();
            Compiler compiler = site.compiler();
            List<Integer> pins = inputs.pins(inputs.prepared(), compiler);
            return new BobCircuits(
                    prepared,
                    compiler == null ? new BobLayout(prepared) : new BobLayout(prepared, compiler, pins),
                    options.mitigate,
                    inputs.seed);
        });
        provenance = new Lazy<>(() -> site.noisyDevice()
                .map(device -> rounds(1, 1).predictedOn(device))
                .orElse(Provenance.IDEAL));
    }

    BobRounds rounds() {
        return rounds(
                InvalidInputException.inRange(
                        "N", (int) Math.min(Integer.MAX_VALUE, bases()), 1, Integer.MAX_VALUE - 1),
                site.shots(options.shots, 1, "--shots"));
    }

    long bases() {
        return options.accuracy()
                .map(accuracy -> accuracy.bases(
                        method,
                        CliffordAction.covers(inputs.target().body()),
                        options.mitigate ? provenance().survival() : 1))
                .orElse((long) options.bases.orElse(DEFAULT_BASES));
    }

    BobRounds rounds(int count, int shots) {
        return method == Method.PAULI
                ? new PauliRounds(
                        circuits.get(),
                        inputs.target(),
                        count,
                        shots,
                        site.limits().mostShots())
                : new ShadowRounds(circuits.get(), count, shots);
    }

    Provenance provenance() {
        return provenance.get();
    }

    /** For the Pauli method, which has no Alice. */
    Analysis analysis() {
        return new Analysis(inputs.target().qubits(), new Design.Plain(method), provenance(), 0, options.mitigate);
    }

    /** What a manifest of his circuits must say, for their results to be read. */
    Map<String, @Nullable Object> manifestFields() {
        return analysis().fields();
    }

    Noise noise() {
        return Objects.requireNonNullElse(options.noise, Noise.NONE);
    }

    /** His shadow, which is taken as it is read. */
    Bob simulated() {
        return new Bob((ShadowRounds) rounds(), site.backend(), noise(), provenance());
    }

    /** Runs a round of the Pauli method on this machine. */
    IntFunction<List<Measured>> paulis() {
        PauliRounds rounds = (PauliRounds) rounds();
        Backend backend = site.backend();
        return round -> rounds.results(round, backend, noise());
    }

    Usage usage() {
        BobRounds all = rounds();
        return Usage.of(
                rounds(Math.min(Usage.SAMPLED_ROUNDS, all.rounds()), all.shots()),
                all.circuits(),
                site.device(),
                options.workers);
    }

    OptionalDouble trueFidelity() {
        if (options.shadow != null || site.isRemote()) {
            return OptionalDouble.empty();
        }
        return site.noisyDevice()
                .map(device -> TrueFidelity.of(
                        circuits.get(),
                        new NoisySimulator(device, options.workers.threads()),
                        noise(),
                        inputs.target()))
                .orElseGet(() -> TrueFidelity.of(inputs.prepared().circuit(), noise(), inputs.target()));
    }
}
