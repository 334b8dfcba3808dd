package dev.qfid.scheme.pauli;

import dev.qfid.backend.Job;
import dev.qfid.compile.BobLayout;
import dev.qfid.export.Manifest;
import dev.qfid.protocol.Ensemble;
import dev.qfid.protocol.GeneratorCheck;
import dev.qfid.protocol.Meaning;
import dev.qfid.protocol.Task;
import dev.qfid.scheme.BobCircuits;
import dev.qfid.scheme.Scheme;
import dev.qfid.sim.Paulis;
import dev.qfid.sim.PureState;
import dev.qfid.stabilizer.Basis;
import dev.qfid.stabilizer.Pauli;
import dev.qfid.state.LocalGenerators;
import dev.qfid.state.Target;
import dev.qfid.support.Draw;
import dev.qfid.support.JsonValue;
import dev.qfid.support.Text;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/**
 * Direct fidelity estimation (Flammia and Liu, Physical Review Letters 106, 230501, 2011). Each round draws a Pauli with
 * probability in proportion to its squared value in the target, and measures it with one-qubit rotations, for as many
 * shots as it takes to resolve that value.
 */
public final class PauliScheme implements Scheme {
    // Fewer than 1 draw in 200 is cut short by this, for a random target. That adds variance, and no bias.
    private static final double MOST_SHOTS_OVER_DIMENSION = 16;

    @Override
    public String kind() {
        return "pauli";
    }

    @Override
    public String description() {
        return "Write the circuits of direct fidelity estimation for the target in FILE.";
    }

    /** A wrong bit turns a parity over, and at most three quarters of a state's Paulis act on any one qubit. */
    @Override
    public double lossPerError(Ensemble ensemble) {
        return 1.5;
    }

    @Override
    public boolean followsTarget() {
        return true;
    }

    @Override
    public double variance(Supplier<Boolean> stabilizerTarget) {
        return stabilizerTarget.get() ? 1 : 2;
    }

    @Override
    public double worthOfOneShot() {
        return 2;
    }

    /** The mean of 1/⟨P⟩² is d. */
    @Override
    public double genericShots(int qubits) {
        return Math.scalb(1.0, qubits);
    }

    @Override
    public Meaning.Setting setting(Manifest.Entry entry, int round, int qubits) {
        JsonValue expectation = entry.fields().get("expectation");
        Pauli pauli = entry.fields().get("pauli").parsed(Pauli::parse);
        if (expectation.number(-1, 1) == 0) {
            throw expectation.expected("a number other than zero");
        }
        if (pauli.qubits() != qubits) {
            throw entry.fields().get("pauli").expected(Text.count(qubits, "letter"));
        }
        return new PauliSetting(
                round,
                pauli,
                entry.outcome("parityBits"),
                expectation.number(),
                GeneratorCheck.in(entry.fields(), qubits),
                Optional.empty());
    }

    @Override
    public Measurements measurements(
            BobCircuits circuits, Ensemble ensemble, Supplier<Target> ideal, int shots, long mostShots) {
        Target target = ideal.get();
        double most = Math.min(
                (double) Math.min(mostShots, Paulis.MOST_SHOTS),
                Math.scalb(MOST_SHOTS_OVER_DIMENSION, target.qubits()));
        List<Pauli> generators = LocalGenerators.of(target);
        // The closed form has every bit only for a prepared state that is held whole.
        boolean hasWholeShots = circuits.prepared().isPure()
                && PureState.fits(circuits.prepared().circuit(), 1);
        return (round, withGates) -> {
            Pauli letters = target.paulis().drawPauli(circuits.stream(Draw.PAULI, round));
            BobLayout.Entry entry = circuits.layout().measuringEach(letters, circuits.twirl(round));
            BigInteger mask = entry.basis().maskOf(letters);
            Pauli signed = entry.basis().product(mask);
            PauliSetting setting = new PauliSetting(
                    round,
                    signed,
                    mask,
                    target.paulis().expectation(signed),
                    GeneratorCheck.among(withGates || hasWholeShots ? generators : List.of(), entry.basis()),
                    Optional.of(entry.basis()));
            Job job = new Job(entry::circuit, random -> {
                double even = (1 + circuits.prepared().faultlessPaulis().expectation(signed)) / 2;
                if (setting.generators().isEmpty()) {
                    return () -> setting.outcome(random.nextDouble() < even);
                }
                Supplier<BigInteger> whole =
                        shots(circuits.prepared().faultless(), entry.basis(), circuits.stream(Draw.IDEAL_SHOTS, round));
                return () -> withParity(whole, mask, random.nextDouble() < even);
            });
            int needed = (int) Math.max(shots, Math.min(most, shotsToResolve(setting.expectation())));
            Task measurement = new Task(setting, needed, job, circuits.stream(Draw.BOB_SHOTS, round));
            return circuits.calibrates(round)
                    ? List.of(measurement, circuits.calibrationOfEach(round, entry, letters, needed))
                    : List.of(measurement);
        };
    }

    /** The outcomes of a stabilizer state are any one of them, flipped as by a random stabilizer. */
    private static Supplier<BigInteger> shots(PureState state, Basis basis, RandomGenerator random) {
        if (state.amplitudes().isPresent()) {
            return () -> state.measure(basis, random);
        }
        BigInteger first = state.measure(basis, random);
        double ofIdentity = Math.scalb(1.0, -basis.qubits());
        return () -> random.nextDouble() < ofIdentity ? first : first.xor(basis.flippedBy(state.drawPauli(random)));
    }

    /** The parity is drawn first, so that the estimate does not depend on whether the other bits are wanted. */
    private static BigInteger withParity(Supplier<BigInteger> shots, BigInteger mask, boolean even) {
        return Stream.generate(shots)
                .filter(outcome -> (outcome.and(mask).bitCount() % 2 == 0) == even)
                .findFirst()
                .orElseThrow();
    }

    /** Powers of two, because a provider's job has one number of shots for all of its circuits. */
    private static double shotsToResolve(double expectation) {
        return Math.scalb(1.0, (int) Math.ceil(-2 * Math.log(Math.abs(expectation)) / Math.log(2) - 1e-9));
    }
}
