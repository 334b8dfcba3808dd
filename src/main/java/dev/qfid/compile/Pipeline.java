package dev.qfid.compile;

import dev.qfid.device.Device;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Passes in order. One whose needs are unmet is refused when assembled, and every promise is checked as it runs. */
final class Pipeline {
    private final Device device;
    private final List<Pass> passes;
    private final List<Set<Contract>> promised = new ArrayList<>();

    Pipeline(Device device, Set<Contract> given, Pass... passes) {
        this.device = device;
        this.passes = List.of(passes);
        Set<Contract> holding = EnumSet.noneOf(Contract.class);
        holding.addAll(given);
        for (Pass pass : passes) {
            if (!holding.containsAll(pass.needs())) {
                throw new IllegalStateException(
                        "pass '" + pass.name() + "' needs " + pass.needs() + ", but only " + holding + " holds");
            }
            holding.retainAll(pass.keeps());
            holding.addAll(pass.establishes());
            promised.add(EnumSet.copyOf(holding));
        }
    }

    Draft run(Draft input) {
        Draft draft = input;
        for (int i = 0; i < passes.size(); i++) {
            draft = passes.get(i).rewrite().apply(draft);
            for (Contract contract : promised.get(i)) {
                Optional<String> breach = contract.breach(draft.circuit().body(), device);
                if (breach.isPresent()) {
                    throw new IllegalStateException(
                            "after pass '" + passes.get(i).name() + "', " + breach.get());
                }
            }
        }
        return draft;
    }
}
