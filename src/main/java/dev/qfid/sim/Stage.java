package dev.qfid.sim;

import dev.qfid.circuit.GateOp;
import dev.qfid.circuit.Operation;
import dev.qfid.circuit.Repeat;
import dev.qfid.circuit.Sequence;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongToIntFunction;

/** A run of fused blocks, or of further stages, with a repeat count. Building one never unrolls a repeat. */
record Stage(long count, List<Fused> blocks, List<Stage> stages) {
    private static final int LONGEST_RUN = 20_000;

    /** Remembers the stages of each sequence, so a step that recurs is fused once. */
    static final class Planner {
        private final Map<Sequence, List<Stage>> planned = new HashMap<>();
        private final LongToIntFunction widestForRepeats;

        /** Wide blocks take time to build, which pays only if they are used enough. */
        Planner(LongToIntFunction widestForRepeats) {
            this.widestForRepeats = widestForRepeats;
        }

        Stage plan(Sequence sequence, long count) {
            List<Stage> stages = planned.get(sequence);
            if (stages == null) {
                stages = new ArrayList<>();
                List<GateOp> run = new ArrayList<>();
                collect(sequence, count, run, stages);
                flush(run, count, stages);
                planned.put(sequence, stages);
            }
            return stages.size() == 1 && stages.get(0).count == 1
                    ? new Stage(count, stages.get(0).blocks, stages.get(0).stages)
                    : new Stage(count, List.of(), stages);
        }

        private void collect(Sequence sequence, long count, List<GateOp> run, List<Stage> stages) {
            for (Operation operation : sequence.operations()) {
                if (operation instanceof GateOp gate) {
                    run.add(gate);
                    if (run.size() == LONGEST_RUN) {
                        flush(run, count, stages);
                    }
                }
                for (Sequence part : operation.parts()) {
                    if (operation instanceof Repeat || part.counts().total() > LONGEST_RUN) {
                        flush(run, count, stages);
                        stages.add(plan(part, operation instanceof Repeat repeat ? repeat.count() : 1));
                    } else {
                        collect(part, count, run, stages);
                    }
                }
            }
        }

        private void flush(List<GateOp> run, long count, List<Stage> stages) {
            if (!run.isEmpty()) {
                stages.add(new Stage(1, Fusion.fuse(run, widestForRepeats.applyAsInt(count)), List.of()));
                run.clear();
            }
        }
    }
}
