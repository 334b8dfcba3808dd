package dev.qfid.protocol;

import dev.qfid.api.Crosscheck;
import dev.qfid.backend.Backend;
import dev.qfid.backend.Job;
import dev.qfid.circuit.Circuit;
import dev.qfid.compile.Compiler;
import dev.qfid.sim.Law;
import dev.qfid.sim.PureState;
import dev.qfid.support.Draw;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Lazy;
import dev.qfid.support.Text;
import java.math.BigInteger;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Finds the overlap of the target with each snapshot. */
public sealed interface Alice {
    double overlap(Snapshot snapshot);

    /** Runs of the target's circuit or its inverse in one circuit. */
    BigInteger deepestTargetUses();

    int shotsPerSnapshot();

    /** The predicted size of the estimate's bias, if the fidelity is about as given. */
    double bias(double fidelity);

    record Exact(PureState target) implements Alice {
        @Override
        public double overlap(Snapshot snapshot) {
            return target.overlap(snapshot.state());
        }

        @Override
        public BigInteger deepestTargetUses() {
            return BigInteger.ZERO;
        }

        @Override
        public int shotsPerSnapshot() {
            return 0;
        }

        @Override
        public double bias(double fidelity) {
            return 0;
        }
    }

    final class Qae implements Alice {
        private final QaeSettings settings;
        private final Backend backend;
        private final long seed;
        private final int qubits;
        private final Supplier<QaeCircuits> circuits;
        private final Supplier<PureState> state;

        /** For no device. */
        public Qae(Circuit target, QaeSettings settings, Backend backend, long seed) {
            this(target, settings, backend, null, seed);
        }

        /** Refuses circuits that the backend has no room for, before Bob has spent a shot. */
        public Qae(Circuit target, QaeSettings settings, Backend backend, @Nullable Compiler compiler, long seed) {
            this.settings = settings;
            this.backend = backend;
            this.seed = seed;
            qubits = target.qubits();
            circuits = new Lazy<>(() -> new QaeCircuits(target, settings, compiler, List.of(), seed));
            state = new Lazy<>(() -> PureState.preparedBy(target));
            if (backend.runsGates()) {
                requireRoom(target);
            }
        }

        private void requireRoom(Circuit target) {
            int needed = circuits.get().qubits();
            int phaseQubitsThatFit = settings.phaseBits() - (needed - backend.capacity());
            if (needed > backend.capacity()) {
                String smaller = phaseQubitsThatFit < 1 || settings.onePhaseQubit()
                        ? ""
                        : "-M " + (1L << phaseQubitsThatFit) + " would fit, at a coarser resolution; ";
                String classical = PureState.fits(target)
                        ? "--backend model or --method exact would work"
                        : "only a Clifford target this wide would work, with --backend model";
                throw new InvalidInputException("Alice's circuits have " + needed + " qubits, whose state takes "
                        + Text.size(Math.scalb(16.0, needed)) + ", and " + backend.name() + " has memory for "
                        + backend.capacity() + " qubits; " + smaller + classical);
            }
        }

        @Override
        public double overlap(Snapshot snapshot) {
            QaeLaw law = settings.lawOf(snapshot, seed);
            Job job = new Job(() -> circuits.get().circuit(snapshot), random -> {
                double overlap = state.get().overlap(snapshot.state());
                return () -> law.sample(overlap, random);
            });
            return law.medianReading(backend.run(job, settings.repeats(), snapshot.stream(Draw.ALICE_SHOTS, seed)));
        }

        /** Runs one snapshot's circuit for its exact law, and sets that beside the closed form. */
        public Crosscheck.Comparison compare(Snapshot snapshot) {
            QaeLaw law = settings.lawOf(snapshot, seed);
            double overlap = state.get().overlap(snapshot.state());
            Law gateLevel = backend.law(circuits.get().circuit(snapshot));
            long outcomes = settings.iterations().longValueExact();
            List<Double> found =
                    LongStream.range(0, outcomes).mapToObj(gateLevel::chanceOf).toList();
            List<Double> expected = LongStream.range(0, outcomes)
                    .mapToObj(y -> law.chance(y, overlap))
                    .toList();
            double distance = IntStream.range(0, found.size())
                            .mapToDouble(y -> Math.abs(found.get(y) - expected.get(y)))
                            .sum()
                    / 2;
            return new Crosscheck.Comparison(snapshot.round(), overlap, law.dither(), distance, found, expected);
        }

        @Override
        public BigInteger deepestTargetUses() {
            return settings.targetUses();
        }

        @Override
        public int shotsPerSnapshot() {
            return settings.repeats();
        }

        @Override
        public double bias(double fidelity) {
            return new ResolutionBias(qubits, settings).predicted(fidelity);
        }
    }
}
