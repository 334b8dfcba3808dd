package dev.qfid.scheme.parity;

import dev.qfid.backend.Backend;
import dev.qfid.backend.Job;
import dev.qfid.circuit.Gate;
import dev.qfid.circuit.Sequence;
import dev.qfid.compile.BobLayout;
import dev.qfid.export.Manifest;
import dev.qfid.protocol.Ensemble;
import dev.qfid.protocol.Meaning;
import dev.qfid.protocol.Task;
import dev.qfid.scheme.BobCircuits;
import dev.qfid.scheme.Scheme;
import dev.qfid.shadow.AxesSetting;
import dev.qfid.shadow.AxesSetting.Axis;
import dev.qfid.shadow.ParitySetting;
import dev.qfid.spec.RunSpec;
import dev.qfid.stabilizer.Pauli;
import dev.qfid.state.Ghz;
import dev.qfid.state.Target;
import dev.qfid.support.Bits;
import dev.qfid.support.Draw;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** The settings for a GHZ state. Every second round is along Z, and the others go through n angles on the equator. */
public final class ParityScheme implements Scheme {
    // For 15 calibrations of each kind, short of which none is used.
    private static final int LEAST_MITIGATED = 60;

    @Override
    public String kind() {
        return "parity";
    }

    @Override
    public String description() {
        return "Write the circuits of a parity oscillation for the GHZ state in FILE.";
    }

    @Override
    public boolean followsTarget() {
        return true;
    }

    @Override
    public boolean makesShadow() {
        return true;
    }

    @Override
    public int leastBases(int qubits, boolean mitigated) {
        return Math.max(2 * qubits, mitigated ? LEAST_MITIGATED : 0);
    }

    /** P/2 has at most 1/16 and C/2 at most 1/4, and each gets half of the rounds. */
    @Override
    public double variance(Supplier<Boolean> stabilizerTarget) {
        return 5.0 / 8;
    }

    @Override
    public Ensemble ensemble(BobCircuits circuits, RunSpec spec) {
        return Ensemble.PARITY;
    }

    @Override
    public Meaning.Setting setting(Manifest.Entry entry, int round, int qubits) {
        return ParitySetting.of(entry, round, qubits);
    }

    @Override
    public Measurements measurements(
            BobCircuits circuits, Ensemble ensemble, Supplier<Target> target, int shots, long mostShots) {
        return new Oscillation(circuits, Ghz.of(target.get()), shots);
    }

    private record Oscillation(BobCircuits circuits, Ghz ghz, int shots) implements Measurements {
        @Override
        public List<Task> tasks(int round, boolean withGates) {
            Task measurement = round % 2 == 0 ? alongZ(round) : onEquator(round, ghz.peak(turn(round / 2)));
            return circuits.calibrates(round) ? List.of(measurement, calibration(round)) : List.of(measurement);
        }

        /** Each sweep has an order of its own, so that a drift cannot pass for an oscillation. */
        private int turn(int index) {
            List<Integer> sweep = new ArrayList<>(
                    IntStream.rangeClosed(1, ghz.qubits()).boxed().toList());
            Collections.shuffle(
                    sweep,
                    new Random(circuits.stream(Draw.BASIS, index / ghz.qubits()).nextLong()));
            return sweep.get(index % ghz.qubits());
        }

        private Task alongZ(int round) {
            return measuring(round, Collections.nCopies(ghz.qubits(), Axis.Z), Sequence.of(), Pauli.Z);
        }

        private Task onEquator(int round, double angle) {
            return measuring(
                    round,
                    IntStream.range(0, ghz.qubits())
                            .mapToObj(qubit -> Axis.onEquator(ghz.sense(qubit) * angle))
                            .toList(),
                    Sequence.of(IntStream.range(0, ghz.qubits())
                            .mapToObj(qubit -> Gate.RZ.by(-ghz.sense(qubit) * angle, qubit))
                            .toList()),
                    Pauli.X);
        }

        private Task measuring(int round, List<Axis> axes, Sequence turns, int letter) {
            BobLayout.Entry entry = circuits.layout()
                    .measuringEach(turns, Pauli.of(ghz.qubits(), qubit -> letter), circuits.twirl(round));
            List<Pauli> read = entry.basis().paulis();
            ParitySetting setting = new ParitySetting(
                    new AxesSetting(round, axes),
                    ghz,
                    read.stream().map(single -> single.support().indexOf('1')).toList(),
                    Bits.of(read.size(), bit -> read.get(bit).isNegative()));
            return new Task(
                    setting,
                    shots,
                    new Job(entry::circuit, random -> faultless(entry, random)),
                    circuits.stream(Draw.BOB_SHOTS, round));
        }

        /** The prepared state may be any, and has no closed form along such axes. */
        private Supplier<BigInteger> faultless(BobLayout.Entry entry, RandomGenerator random) {
            Job gates = new Job(entry::circuit, stream -> faultless(entry, stream));
            return Backend.named("statevector", 1).run(gates, shots, random).iterator()::next;
        }

        /**
         * An eigenstate's gates merge with the measurement's, so the axes make no difference. The coherence feels the errors
         * of all qubits, and the populations those of a random even number of them, so the calibrations take turns.
         */
        private Task calibration(int round) {
            int qubits = ghz.qubits();
            boolean ofAll = qubits <= 2 || round / BobCircuits.ROUNDS_PER_CALIBRATION % 2 == 0;
            RandomGenerator random = circuits.stream(Draw.PAULI, round);
            BigInteger some = BigInteger.ZERO;
            while (!ofAll && (some.signum() == 0 || some.bitCount() % 2 == 1 || some.bitCount() == qubits)) {
                some = Bits.random(qubits, random);
            }
            BigInteger support = some;
            Pauli letters = Pauli.of(qubits, qubit -> ofAll || support.testBit(qubit) ? Pauli.Z : Pauli.I);
            return circuits.calibrationOfEach(
                    round, circuits.layout().measuringEach(letters, circuits.twirl(round)), letters, shots);
        }
    }
}
