package dev.qfid.plan;

import dev.qfid.api.Listener;
import dev.qfid.api.Method;
import dev.qfid.api.Plan;
import dev.qfid.backend.Backend;
import dev.qfid.experiment.Inputs;
import dev.qfid.method.Methods;
import dev.qfid.method.Protocol;
import dev.qfid.protocol.Ensemble;
import dev.qfid.protocol.Party;
import dev.qfid.protocol.Provenance;
import dev.qfid.run.Pricing;
import dev.qfid.run.Providers;
import dev.qfid.spec.Conflicts;
import dev.qfid.spec.Goal;
import dev.qfid.spec.RunOption;
import dev.qfid.spec.RunSpec;
import dev.qfid.support.InvalidInputException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Settles what a run leaves to qfid: the method, the block size and the shots. A kept run records the outcome. */
public final class OpenOptions {
    private static final double USUAL_EPSILON = 0.05;

    private OpenOptions() {}

    public static Inputs settled(RunSpec given) {
        RunSpec spec = withImpliedMethod(given);
        List<String> notes = new ArrayList<>();
        if (spec.goal() == Goal.ESTIMATE) {
            spec = spec.has(RunOption.SHADOW) ? forStoredShadow(spec, notes) : forNewShots(spec, notes);
        }
        Inputs inputs = new Inputs(spec);
        notes.forEach(inputs.messages()::note);
        return inputs;
    }

    /** Whether the run will have a folder, as far as that can be told before anything is read. */
    public static boolean isKept(RunSpec spec) {
        RunSpec named = isAuto(spec) ? spec.with(RunOption.METHOD, Method.EXACT) : spec;
        return Methods.of(named).isKept(named);
    }

    private static boolean isAuto(RunSpec spec) {
        return Methods.usual(spec.get(RunOption.METHOD)).isEmpty();
    }

    /** The usual method has no use for these options, and reads only global shadows. */
    private static RunSpec withImpliedMethod(RunSpec spec) {
        if (spec.isGiven(RunOption.METHOD) || spec.goal() == Goal.CROSSCHECK) {
            return spec;
        }
        boolean exact = spec.find(RunOption.BLOCK_SIZE).isPresent()
                || spec.find(RunOption.CONTROL_VARIATE).isPresent();
        return new Inputs(spec)
                .storedEnsemble()
                .filter(ensemble -> !ensemble.isGlobal())
                .flatMap(ensemble -> Methods.reading(ensemble).stream().findFirst())
                .or(() -> Optional.of(Method.EXACT).filter(method -> exact))
                .map(method -> spec.with(RunOption.METHOD, method))
                .orElse(spec);
    }

    private static RunSpec forStoredShadow(RunSpec spec, List<String> notes) {
        if (!isAuto(spec)) {
            return spec;
        }
        Inputs inputs = new Inputs(spec.with(RunOption.METHOD, Method.EXACT).with(RunOption.LISTENER, text -> {}));
        Ensemble ensemble = inputs.storedEnsemble().orElseThrow();
        Method method = ensemble.isGlobal()
                ? (inputs.target().fitsMemory() ? Method.EXACT : Method.GROVER)
                : Methods.reading(ensemble).stream()
                        .min(Comparator.comparingDouble(reader -> weighedVariance(inputs, reader, ensemble)))
                        .orElseThrow();
        notes.add("--method auto chose --method " + method + " for this shadow");
        return spec.with(RunOption.METHOD, method);
    }

    /** If all refuse the target, the first is run and says why. */
    private static double weighedVariance(Inputs inputs, Method method, Ensemble ensemble) {
        try {
            return inputs.with(RunOption.METHOD, method)
                            .pooling(ensemble)
                            .map(pooling -> pooling.variance(Provenance.IDEAL.drawnFrom(ensemble), 1))
                            .orElse(0.0)
                    * Advice.weight(method);
        } catch (InvalidInputException refused) {
            return Double.POSITIVE_INFINITY;
        }
    }

    private static RunSpec forNewShots(RunSpec given, List<String> notes) {
        boolean auto = isAuto(given);
        boolean unsized = Stream.of(RunOption.EPSILON, RunOption.BASES, RunOption.ITERATIONS, RunOption.GROUPS)
                .noneMatch(given::has);
        RunSpec spec = auto && unsized ? given.with(RunOption.EPSILON, USUAL_EPSILON) : given;
        Optional<Plan.Choice> planned = auto ? Optional.of(recommended(spec)) : sized(spec);
        if (planned.isEmpty()) {
            return spec;
        }
        Plan.Choice choice = planned.get();
        spec = spec.with(RunOption.METHOD, choice.method());
        if (choice.blockSize().isPresent()) {
            spec = spec.with(RunOption.BLOCK_SIZE, choice.blockSize().getAsInt());
        } else if (choice.controlVariate()) {
            spec = spec.with(RunOption.CONTROL_VARIATE, true);
        }
        boolean setsShots = leavesShots(spec) && choice.shots() > 1;
        if (auto || (!given.has(RunOption.BLOCK_SIZE) && choice.blockSize().isPresent())) {
            notes.add("the planner chose " + choice.flags() + (setsShots ? " --shots " + choice.shots() : "")
                    + (auto && unsized ? " --epsilon " + USUAL_EPSILON : ""));
        }
        return setsShots ? spec.with(RunOption.SHOTS, choice.shots()) : spec;
    }

    private static boolean leavesShots(RunSpec spec) {
        return spec.has(RunOption.EPSILON) && !spec.has(RunOption.SHOTS);
    }

    private static Plan.Choice recommended(RunSpec spec) {
        Inputs inputs = asked(spec);
        boolean onBlocks = spec.has(RunOption.BLOCK_SIZE);
        List<Plan.Choice> choices = MethodComparison.choices(inputs, false).stream()
                .filter(choice -> !onBlocks || choice.blockSize().isPresent())
                .toList();
        Conflicts.refuseIf(
                choices.stream().noneMatch(Plan.Choice::feasible),
                "--method auto finds no method that is feasible" + (onBlocks ? " on such blocks" : "")
                        + "; 'qfid plan' says what stops each");
        return Advice.among(choices, inputs.target().isStabilizer()).choice();
    }

    /** Empty where the named method leaves nothing open, or the plan finds no way and the run must speak for itself. */
    private static Optional<Plan.Choice> sized(RunSpec spec) {
        Protocol protocol = Methods.of(spec);
        boolean onBlocks = protocol.scheme().options().contains(RunOption.BLOCK_SIZE);
        boolean pools = protocol.estimator().pools(spec);
        if (!(onBlocks && !spec.has(RunOption.BLOCK_SIZE)) && !(pools && leavesShots(spec))) {
            return Optional.empty();
        }
        return Forms.of(asked(spec), protocol, false).stream().findFirst().filter(Plan.Choice::feasible);
    }

    /** The question that {@code qfid plan} would be asked, so that the answer does not depend on the run's seed. */
    private static Inputs asked(RunSpec spec) {
        Listener listener = spec.get(RunOption.LISTENER);
        boolean live = Backend.isRemote(Party.BOB.backendIn(spec)) && !Pricing.isOffline(spec);
        Inputs inputs = new Inputs(Venues.mitigatedOnDevice(spec)
                .without(RunOption.METHOD)
                .without(RunOption.SHOTS)
                .with(RunOption.SEED, 0L)
                .with(RunOption.EPSILON, spec.find(RunOption.EPSILON).orElse(USUAL_EPSILON))
                .with(RunOption.LISTENER, new ProgressOnly(listener)));
        return live ? inputs.on(Providers.asking(Pricing.of(spec, Party.BOB).provider()::device)) : inputs;
    }

    /** Notes on forms that are not run would mislead, and the run gives its own. */
    private record ProgressOnly(Listener listener) implements Listener {
        @Override
        public void note(String text) {}

        @Override
        public void progress(String task, long done, long total) {
            listener.progress(task, done, total);
        }
    }
}
