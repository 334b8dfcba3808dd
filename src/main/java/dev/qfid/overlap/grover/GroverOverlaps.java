package dev.qfid.overlap.grover;

import dev.qfid.api.Crosscheck;
import dev.qfid.api.Depth;
import dev.qfid.backend.Backend;
import dev.qfid.backend.Job;
import dev.qfid.compile.Draft;
import dev.qfid.overlap.OverlapCircuits;
import dev.qfid.protocol.Task;
import dev.qfid.shadow.Snapshot;
import dev.qfid.state.Target;
import dev.qfid.support.Bits;
import dev.qfid.support.Draw;
import dev.qfid.support.Lazy;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;

/** A Grover circuit at each depth for each snapshot. */
public final class GroverOverlaps implements OverlapCircuits {
    private final GroverDesign design;
    private final boolean randomHits;
    private final long seed;
    private final Supplier<GroverCircuits> circuits;
    private final Target target;

    /** Real devices misread 1 as 0 more than 0 as 1, which would add hits. {@code randomHits} evens that out. */
    public GroverOverlaps(
            Target target, GroverDesign design, Supplier<GroverCircuits> circuits, boolean randomHits, long seed) {
        this.design = design;
        this.randomHits = randomHits;
        this.seed = seed;
        this.circuits = new Lazy<>(circuits);
        this.target = target;
    }

    @Override
    public GroverDesign design() {
        return design;
    }

    @Override
    public List<Task> tasks(Snapshot snapshot) {
        RandomGenerator hits = snapshot.stream(Draw.HIT, seed);
        RandomGenerator shots = snapshot.stream(Draw.ALICE_SHOTS, seed);
        Supplier<GroverCircuits.OfSnapshot> built =
                new Lazy<>(() -> circuits.get().circuits(snapshot));
        Supplier<Double> overlap = new Lazy<>(() -> target.state().overlap(snapshot.state()));
        List<Task> tasks = new ArrayList<>();
        for (int next = 0; next < design.twirls(); next++) {
            int twirl = next;
            BigInteger hit = randomHits ? Bits.random(snapshot.state().qubits(), hits) : BigInteger.ZERO;
            BigInteger miss = hit.flipBit(0);
            for (Depth depth : design.depths()) {
                Job job = new Job(() -> built.get().circuit(depth.uses(), hit, twirl), random -> {
                    double rate = Hits.rate(depth, overlap.get());
                    return () -> random.nextDouble() < rate ? hit : miss;
                });
                tasks.add(new Task(
                        new Hits(snapshot.round(), snapshot.shot(), depth, hit),
                        depth.shots() / design.twirls(),
                        job,
                        new SplittableRandom(shots.nextLong())));
            }
        }
        return tasks;
    }

    @Override
    public boolean areClifford() {
        return design.isPlain() && target.isStabilizer();
    }

    @Override
    public Draft placedTarget() {
        return circuits.get().placedTarget();
    }

    @Override
    public int qubits() {
        return circuits.get().qubits();
    }

    /** Outcome 0 stands for a hit and 1 for a miss. */
    @Override
    public Crosscheck.Comparison compare(Snapshot snapshot, Backend backend) {
        double overlap = target.state().overlap(snapshot.state());
        return tasks(snapshot).stream()
                .map(task -> {
                    Hits meaning = (Hits) task.meaning();
                    double found =
                            backend.distribution(task.circuit()).probabilities().getOrDefault(meaning.hit(), 0.0);
                    double expected = Hits.rate(meaning.depth(), overlap);
                    return new Crosscheck.Comparison(
                            snapshot.round(),
                            overlap,
                            0,
                            Math.abs(found - expected),
                            List.of(found, 1 - found),
                            List.of(expected, 1 - expected));
                })
                .max(Comparator.comparingDouble(Crosscheck.Comparison::totalVariation))
                .orElseThrow();
    }
}
