package dev.qfid.backend;

import dev.qfid.circuit.Circuit;
import dev.qfid.sim.Law;
import dev.qfid.sim.Simulator;
import dev.qfid.stabilizer.CliffordAction;
import dev.qfid.support.InvalidInputException;
import java.math.BigInteger;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/** Samples the closed form. */
record ModelBackend() implements Backend {
    @Override
    public String name() {
        return "model";
    }

    @Override
    public boolean runsGates() {
        return false;
    }

    @Override
    public int capacity() {
        return Integer.MAX_VALUE;
    }

    @Override
    public List<BigInteger> run(Job job, int shots, RandomGenerator random) {
        return Stream.generate(job.closedForm().apply(random)).limit(shots).toList();
    }

    @Override
    public Law law(Circuit circuit) {
        if (!CliffordAction.covers(circuit.body())) {
            throw new InvalidInputException(
                    "the model backend has a closed form only for Clifford circuits; use --backend statevector");
        }
        return Simulator.stabilizer().law(circuit);
    }

    @Override
    public double tolerance() {
        return 0;
    }
}
