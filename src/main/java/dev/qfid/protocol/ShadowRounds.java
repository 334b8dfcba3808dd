package dev.qfid.protocol;

import dev.qfid.backend.Job;
import dev.qfid.compile.BobLayout;
import dev.qfid.stabilizer.Basis;
import dev.qfid.stabilizer.CliffordAction;
import dev.qfid.stabilizer.Pauli;
import dev.qfid.support.Draw;
import dev.qfid.support.Lazy;
import java.math.BigInteger;
import java.util.List;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;

/** Measurements in uniformly random Clifford bases. */
public final class ShadowRounds extends BobRounds {
    // A draw takes n·2^n steps.
    private static final int WIDEST_KNOWN_STATE = 20;

    private final boolean knowsTheState;

    public ShadowRounds(BobCircuits circuits, int rounds, int shots) {
        super(circuits, rounds, shots);
        knowsTheState = circuits.qubits() <= WIDEST_KNOWN_STATE
                || CliffordAction.covers(circuits.prepared().body());
    }

    @Override
    public String kind() {
        return "shadow";
    }

    @Override
    List<Task> tasks(int round, boolean withGates) {
        Supplier<BobLayout.Entry> entry = new Lazy<>(() -> circuits.circuit(round));
        Basis basis = withGates ? entry.get().basis() : circuits.drawn(round);
        Task measurement = new Task(
                new Role.InBasis(round, basis, withGates ? entry.get().basisTwoQubitGates() : 0),
                shots,
                new Job(() -> entry.get().circuit(), random -> () -> state.get().measure(basis, random)),
                Draw.BOB_SHOTS.stream(circuits.seed(), round));
        if (!circuits.calibrates(round)) {
            return List.of(measurement);
        }
        Pauli pauli = calibrationPauli(round);
        BobLayout.Entry holding = circuits.circuit(round, circuits.drawn(round).holding(pauli));
        return List.of(measurement, circuits.calibration(round, holding, pauli, shots));
    }

    /**
     * Noise spares Paulis of low weight, so the calibration draws them as they make up the prepared state. For a state
     * that is too wide to simulate it draws them uniformly, as they make up a generic one.
     */
    private Pauli calibrationPauli(int round) {
        RandomGenerator random = Draw.PAULI.stream(circuits.seed(), round);
        if (knowsTheState) {
            return state.get().drawPauli(random);
        }
        Basis basis = circuits.drawn(round);
        return basis.product(basis.randomMask(random));
    }

    @Override
    BigInteger flippedBy(Pauli error, Role role) {
        return ((Role.InBasis) role).basis().flippedBy(error);
    }
}
