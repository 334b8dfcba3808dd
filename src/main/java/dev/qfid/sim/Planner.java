package dev.qfid.sim;

import dev.qfid.circuit.GateOp;
import dev.qfid.circuit.Operation;
import dev.qfid.circuit.Repeat;
import dev.qfid.circuit.Sequence;
import dev.qfid.support.InvalidInputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Turns sequences into stages without unrolling a repeat. It remembers them, so a step that recurs is fused once. */
final class Planner {
    private static final int LONGEST_INLINED = 20_000;
    private static final double MOST_BLOCKS = 1e12;

    private final Map<Sequence, List<Stage>> planned = new HashMap<>();
    private final UnrolledSizes sizes = new UnrolledSizes();
    private final PairFusion fusion;

    Planner(int qubits) {
        fusion = new PairFusion(qubits);
    }

    List<Stage> plan(Sequence sequence) {
        List<Stage> stages = planned.get(sequence);
        if (stages == null) {
            stages = new ArrayList<>();
            collect(sequence, stages);
            fusion.drainTo(stages);
            planned.put(sequence, stages);
        }
        return stages;
    }

    private static Stage loop(long count, List<Stage> body) {
        Stage loop = new Stage.Loop(count, body);
        if (loop.work() > MOST_BLOCKS) {
            throw new InvalidInputException(
                    "a loop unrolls to more than 10^12 gates, and their rounding would swamp the answer");
        }
        return loop;
    }

    private void collect(Sequence sequence, List<Stage> stages) {
        for (Operation operation : sequence.operations()) {
            if (operation instanceof GateOp gate) {
                fusion.add(gate);
                continue;
            }
            long count = operation instanceof Repeat repeat ? repeat.count() : 1;
            for (Sequence part : operation.parts()) {
                if (count == 1 && sizes.of(part) <= LONGEST_INLINED) {
                    collect(part, stages);
                    continue;
                }
                fusion.drainTo(stages);
                List<Stage> body = plan(part);
                if (!body.isEmpty()) {
                    stages.add(loop(count, body));
                }
            }
        }
    }
}
