package dev.qfid.provider;

import dev.qfid.export.Manifest;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Text;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** The circuits of one job, which share a number of shots. {@code seed} is the run's. */
public record Batch(List<Manifest.Entry> circuits, long seed) {
    /** Fills each job before it starts the next, and keeps the circuits' order within each number of shots. */
    public static List<Batch> pack(List<Manifest.Entry> circuits, long seed, Predicate<Load> fits) {
        Map<Integer, List<Manifest.Entry>> byShots = new LinkedHashMap<>();
        circuits.forEach(circuit -> byShots.computeIfAbsent(circuit.shots(), shots -> new ArrayList<>())
                .add(circuit));
        List<Batch> batches = new ArrayList<>();
        for (List<Manifest.Entry> alike : byShots.values()) {
            int start = 0;
            while (start < alike.size()) {
                Load load = Load.of(alike.get(start));
                if (!fits.test(load)) {
                    throw new InvalidInputException(alike.get(start).name() + ", at " + Text.count(load.shots(), "shot")
                            + " and " + Text.size((double) load.bytes()) + ", is more than one job can hold");
                }
                int end = start + 1;
                for (; end < alike.size(); end++) {
                    load = load.plus(Load.of(alike.get(end)));
                    if (!fits.test(load)) {
                        break;
                    }
                }
                batches.add(new Batch(List.copyOf(alike.subList(start, end)), seed));
                start = end;
            }
        }
        return batches;
    }

    public Load load() {
        return circuits.stream().map(Load::of).reduce(Load::plus).orElseThrow();
    }

    public int shots() {
        return circuits.get(0).shots();
    }

    /** The same fate for every circuit. */
    public List<Delivery> allFailed(String reason, boolean retryable) {
        return Collections.nCopies(circuits.size(), Delivery.failed(reason, retryable));
    }
}
