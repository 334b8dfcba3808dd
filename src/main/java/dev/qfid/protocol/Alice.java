package dev.qfid.protocol;

import dev.qfid.api.Method;
import dev.qfid.backend.Backend;
import dev.qfid.sim.PureState;
import java.util.List;

/** Finds the overlap of the target with the snapshots of each round, on this machine. */
public sealed interface Alice {
    Design design();

    Sample sample(Round round);

    record Exact(PureState target) implements Alice {
        @Override
        public Design design() {
            return new Design.Plain(Method.EXACT);
        }

        @Override
        public Sample sample(Round round) {
            double sum = 0;
            for (Snapshot snapshot : round.snapshots()) {
                sum += target.overlap(snapshot.state());
            }
            int shots = round.outcomes().size();
            return Sample.ofOverlap(round.basis().qubits(), sum / shots, shots);
        }
    }

    record Quantum(Probes probes, Backend backend, boolean withPurity) implements Alice {
        @Override
        public Design design() {
            return probes.design();
        }

        @Override
        public Sample sample(Round round) {
            List<Measured> results = Task.runAll(probes.tasks(round), backend);
            return Sample.of(round.basis().qubits(), results, withPurity).orElseThrow();
        }
    }
}
