package dev.qfid.protocol;

import dev.qfid.backend.Job;
import dev.qfid.compile.BobLayout;
import dev.qfid.stabilizer.Basis;
import dev.qfid.stabilizer.Pauli;
import dev.qfid.support.Draw;
import dev.qfid.support.Lazy;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Measurements in uniformly random Clifford bases. */
public final class ShadowRounds extends BobRounds {
    public ShadowRounds(BobCircuits circuits, int rounds, int shots) {
        super(circuits, rounds, shots);
    }

    @Override
    public String kind() {
        return "shadow";
    }

    @Override
    List<Task> tasks(int round, boolean withGates) {
        Supplier<BobLayout.Entry> entry = new Lazy<>(() -> circuits.circuit(round));
        Basis basis = withGates ? entry.get().basis() : circuits.drawn(round);
        List<Task> tasks = new ArrayList<>(List.of(new Task(
                new Role.InBasis(round, basis, withGates ? entry.get().basisTwoQubitGates() : 0),
                shots,
                new Job(() -> entry.get().circuit(), random -> () -> state.get().measure(basis, random)),
                Draw.BOB_SHOTS.stream(circuits.seed(), round))));
        tasks.addAll(circuits.calibration(round, entry, basis, random -> basis.randomMask(random), shots));
        return tasks;
    }

    @Override
    BigInteger flippedBy(Pauli error, Role role) {
        return ((Role.InBasis) role).basis().flippedBy(error);
    }
}
