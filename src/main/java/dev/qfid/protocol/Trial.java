package dev.qfid.protocol;

import dev.qfid.backend.Backend;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** One party's circuits for one basis. For Alice, {@code calibration} is what Bob found beside that basis. */
public record Trial(int index, List<Task> tasks, Optional<Calibration> calibration) {
    public Round run(Backend backend) {
        List<Measured> results = new ArrayList<>(tasks.size());
        for (Task task : tasks) {
            results.add(new Measured(task.meaning(), backend.run(task.job(), task.shots(), task.random())));
        }
        return new Round(index, results, calibration.or(() -> Calibration.among(results)));
    }
}
