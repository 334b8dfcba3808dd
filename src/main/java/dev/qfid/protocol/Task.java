package dev.qfid.protocol;

import dev.qfid.backend.Backend;
import dev.qfid.backend.Job;
import java.util.random.RandomGenerator;

/** A circuit to be run here or elsewhere. {@code random} is for a simulator's shots. */
public record Task(Role role, int shots, Job job, RandomGenerator random) {
    Measured run(Backend backend) {
        return new Measured(role, backend.run(job, shots, random));
    }
}
