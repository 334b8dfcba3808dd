package dev.qfid.protocol;

import dev.qfid.backend.Backend;
import dev.qfid.backend.Job;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;

/** A circuit to be run here or elsewhere. {@code random} is for a simulator's shots. */
public record Task(Role role, int shots, Job job, RandomGenerator random) {
    Measured run(Backend backend) {
        return new Measured(role, backend.run(job, shots, random));
    }

    /** The results in order, in a list that the caller may change. */
    static List<Measured> runAll(List<Task> tasks, Backend backend) {
        List<Measured> results = new ArrayList<>(tasks.size());
        for (int i = 0; i < tasks.size(); i++) {
            results.add(tasks.get(i).run(backend));
        }
        return results;
    }
}
