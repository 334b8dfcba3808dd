package dev.qfid.protocol;

import dev.qfid.backend.Job;
import dev.qfid.circuit.Circuit;
import java.util.random.RandomGenerator;

/** A circuit to be run here or elsewhere. {@code random} is for a simulator's shots. */
public record Task(Meaning meaning, int shots, Job job, RandomGenerator random) {
    public Circuit circuit() {
        return job.circuit().get();
    }
}
