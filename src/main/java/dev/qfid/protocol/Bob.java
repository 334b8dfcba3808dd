package dev.qfid.protocol;

import dev.qfid.api.Noise;
import dev.qfid.backend.Backend;
import dev.qfid.backend.Job;
import dev.qfid.circuit.Block;
import dev.qfid.circuit.Circuit;
import dev.qfid.circuit.Gate;
import dev.qfid.circuit.Sequence;
import dev.qfid.compile.BobLayout;
import dev.qfid.sim.PureState;
import dev.qfid.stabilizer.Basis;
import dev.qfid.stabilizer.Pauli;
import dev.qfid.support.Draw;
import dev.qfid.support.Lazy;
import dev.qfid.support.Workers;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** Measures the prepared state in uniformly random Clifford bases. */
public final class Bob implements Shadow {
    private final BobCircuits circuits;
    private final Backend backend;
    private final Noise noise;
    private final int rounds;
    private final int shots;
    private final Supplier<PureState> state;

    public Bob(BobCircuits circuits, Backend backend, Noise noise, int rounds, int shots) {
        this.circuits = circuits;
        this.backend = backend;
        this.noise = noise;
        this.rounds = rounds;
        this.shots = shots;
        state = new Lazy<>(() -> PureState.preparedBy(circuits.prepared()));
    }

    @Override
    public int qubits() {
        return circuits.qubits();
    }

    @Override
    public int rounds() {
        return rounds;
    }

    @Override
    public long copies() {
        return (long) rounds * shots;
    }

    @Override
    public <R> void map(Workers workers, Function<Round, R> work, Consumer<R> sink) {
        workers.map(rounds, index -> work.apply(round(index)), sink);
    }

    Round round(int index) {
        Supplier<BobLayout.Entry> entry = new Lazy<>(() -> circuits.circuit(index));
        Basis basis = backend.runsGates() ? entry.get().basis() : circuits.drawn(index);
        Job job =
                new Job(() -> entry.get().circuit(), random -> () -> state.get().measure(basis, random));
        RandomGenerator errors = Draw.NOISE.stream(circuits.seed(), index);
        List<BigInteger> outcomes = new ArrayList<>();
        for (BigInteger outcome : backend.run(job, shots, Draw.BOB_SHOTS.stream(circuits.seed(), index))) {
            // A Pauli error before a Clifford circuit comes to flipped bits after it.
            outcomes.add(
                    errors.nextDouble() < noise.probability() ? outcome.xor(basis.flippedBy(error(errors))) : outcome);
        }
        return new Round(index, basis, outcomes);
    }

    private Pauli error(RandomGenerator random) {
        Pauli error;
        do {
            error = Pauli.of(qubits(), qubit -> noise.kind() == Noise.Kind.Z ? Pauli.Z : random.nextInt(4));
        } while (noise.kind() == Noise.Kind.TWIRL && error.isIdentity());
        return error;
    }

    /** The fidelity of the noisy prepared state with a target, if there is room to work it out. */
    public OptionalDouble trueFidelity(Circuit target) {
        if (!PureState.fits(target) || !PureState.fits(circuits.prepared())) {
            return OptionalDouble.empty();
        }
        double unharmed = overlap(target, Sequence.of());
        double inverseDimension = Math.scalb(1.0, -qubits());
        double struck =
                switch (noise.kind()) {
                    case Z ->
                        overlap(
                                target,
                                Sequence.of(IntStream.range(0, qubits())
                                        .mapToObj(Gate.Z::on)
                                        .toList()));
                    case DEPOLARIZING -> inverseDimension;
                    // The overlaps after all d² Paulis sum to d.
                    case TWIRL ->
                        inverseDimension
                                * (1 - unharmed * inverseDimension)
                                / (1 - inverseDimension * inverseDimension);
                };
        double fidelity = unharmed + noise.probability() * (struck - unharmed);
        return OptionalDouble.of(
                new BigDecimal(fidelity).round(new MathContext(12)).doubleValue());
    }

    private double overlap(Circuit target, Sequence error) {
        Sequence thereAndBack = Sequence.of(
                new Block("prepare", circuits.prepared().body()),
                new Block("error", error),
                new Block("target", target.body()).inverse());
        return PureState.preparedBy(target.with(thereAndBack)).overlap(Basis.measuredBy(Sequence.of(), qubits()));
    }
}
