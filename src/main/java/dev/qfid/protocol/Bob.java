package dev.qfid.protocol;

import dev.qfid.api.Noise;
import dev.qfid.backend.Backend;
import dev.qfid.support.Workers;
import java.util.function.Consumer;
import java.util.function.Function;

/** The shadow that Bob takes on this machine, with a simulated error on his state. */
public record Bob(ShadowRounds plan, Backend backend, Noise noise, Provenance provenance) implements Shadow {
    /** On a faultless device. */
    public Bob(BobCircuits circuits, Backend backend, Noise noise, int rounds, int shots) {
        this(new ShadowRounds(circuits, rounds, shots), backend, noise, Provenance.IDEAL);
    }

    @Override
    public int qubits() {
        return plan.circuits.qubits();
    }

    @Override
    public int rounds() {
        return plan.rounds;
    }

    @Override
    public long copies() {
        return (long) plan.rounds * plan.shots;
    }

    @Override
    public boolean isCalibrated() {
        return plan.circuits.calibrated();
    }

    public Round round(int index) {
        return Round.of(index, plan.run(index, backend, noise)).orElseThrow();
    }

    @Override
    public <R> void map(Workers workers, Function<Round, R> work, Consumer<R> sink) {
        workers.map(rounds(), index -> work.apply(round(index)), sink);
    }
}
