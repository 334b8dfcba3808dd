package dev.qfid;

import dev.qfid.api.BitOrder;
import dev.qfid.api.Cloud;
import dev.qfid.api.Listener;
import dev.qfid.api.Plan;
import dev.qfid.plan.MethodComparison;
import dev.qfid.protocol.Shadow;
import dev.qfid.provider.Settings;
import dev.qfid.spec.Goal;
import dev.qfid.support.InvalidInputException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Works out what each method would need for a wanted error, and recommends one. */
public final class Planner {
    private final Qfid job;
    private final Optional<Integer> qubits;
    private Cloud cloud = Cloud.DEFAULT;

    private Planner(Path target, Optional<Integer> qubits) {
        job = Qfid.of(target);
        this.qubits = qubits;
    }

    /** For a generic target of this width. */
    public static Planner forQubits(int count) {
        return new Planner(
                Path.of("the target"),
                Optional.of(InvalidInputException.inRange("the number of qubits", count, 1, Shadow.MOST_QUBITS)));
    }

    /** For the state that this file prepares or holds. */
    public static Planner forTarget(Path circuit) {
        return new Planner(circuit, Optional.empty());
    }

    /** Adds feasibility and price, for both parties on this device and with mitigation. */
    public Planner device(Path profile) {
        job.device(profile);
        return this;
    }

    /**
     * As {@link Qfid#backend}, for a provider. The plan takes its limits and list prices, and asks nothing of it. With no
     * {@link #device}, the profile is the one that comes with qfid.
     */
    public Planner backend(String name) {
        return bobBackend(name).aliceBackend(name);
    }

    /** As {@link #backend}, for Bob alone. A party that is at no provider then runs on this computer, for free. */
    public Planner bobBackend(String name) {
        job.bobBackend(name);
        return this;
    }

    /** As {@link #bobBackend}, for Alice. */
    public Planner aliceBackend(String name) {
        job.aliceBackend(name);
        return this;
    }

    /** As {@link Cloud#withOption}, for those that bear on limits and prices. */
    public Planner providerOption(String name, String value) {
        cloud = cloud.withOption(name, Settings.checkedOption(name, value));
        job.cloud(cloud);
        return this;
    }

    /** Sets a parameter that the target leaves open, such as an OpenQASM 3 {@code input}. */
    public Planner parameter(String name, double value) {
        job.parameter(name, value);
        return this;
    }

    /** As {@link Qfid#bitOrder}. */
    public Planner bitOrder(BitOrder side) {
        job.bitOrder(side);
        return this;
    }

    /** As {@link Qfid#prepared}. */
    public Planner prepared(Path circuit) {
        job.prepared(circuit);
        return this;
    }

    /** As {@link Qfid#stateQubits}. */
    public Planner stateQubits(List<Integer> qubits) {
        job.stateQubits(qubits);
        return this;
    }

    /** As {@link Qfid#postselect}. */
    public Planner postselect(List<String> bits) {
        job.postselect(bits);
        return this;
    }

    /** As {@link Qfid#keepGates}. */
    public Planner keepGates(boolean on) {
        job.keepGates(on);
        return this;
    }

    /** The only size to try for the methods on blocks. */
    public Planner blockSize(int qubits) {
        job.blockSize(qubits);
        return this;
    }

    /** Hears notes and progress. */
    public Planner listener(Listener listener) {
        job.listener(listener);
        return this;
    }

    /** For an error of at most {@code epsilon}, in all but a share {@code delta} of runs. */
    public Plan plan(double epsilon, double delta) {
        // A plan belongs to its question, so it has a fixed seed.
        return MethodComparison.plan(
                job.epsilon(epsilon).delta(delta).seed(0).spec.build(Goal.PLAN), qubits);
    }
}
