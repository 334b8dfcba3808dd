package dev.qfid.plan;

import dev.qfid.api.CheckStep;
import dev.qfid.api.Cloud;
import dev.qfid.api.Listener;
import dev.qfid.api.Method;
import dev.qfid.backend.Backend;
import dev.qfid.device.Device;
import dev.qfid.experiment.KeptRun;
import dev.qfid.provider.Provider;
import dev.qfid.provider.Settings;
import dev.qfid.provider.UnreachableException;
import dev.qfid.run.Providers;
import dev.qfid.spec.Conflicts;
import dev.qfid.spec.Goal;
import dev.qfid.spec.RunOption;
import dev.qfid.spec.RunSpec;
import dev.qfid.support.Durable;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.RunFailedException;
import dev.qfid.support.Text;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Supplier;

/** Goes through the steps of a run on a provider, as far as its price. It makes no job, not even a dry one. */
public final class AccountCheck {
    private static final String BELL_PAIR = "OPENQASM 2.0; include \"qelib1.inc\"; qreg q[2]; h q[0]; cx q[0], q[1];";
    private static final int BASES = 20;

    private final String backend;
    private final Cloud cloud;
    private final Listener listener;
    private final Provider provider;
    private final List<CheckStep> steps = new ArrayList<>();

    public AccountCheck(String backend, Cloud given, Listener listener) {
        Conflicts.refuseIf(
                !Backend.isRemote(backend),
                "expected a provider's backend, which is ibm:NAME, braket:NAME or ionq:NAME, but found "
                        + Text.quoted(backend));
        given.options().forEach(Settings::checkedOption);
        // No job is at stake, so an unreachable service need not be waited for as long.
        Map<String, String> environment = new HashMap<>(given.environment());
        environment.putIfAbsent("QFID_WAIT_SCALE", "0.1");
        this.backend = backend;
        this.listener = listener;
        cloud = new Cloud(OptionalDouble.empty(), false, true, false, given.options(), environment);
        provider = Providers.named(backend, new Settings(given.options(), environment), false);
    }

    public List<CheckStep> run() {
        Remedies remedies = Remedies.at(backend);
        boolean signedIn = step("credentials", true, this::signIn, remedies.credentials());
        boolean offered = step("device", signedIn, provider::availability, remedies.device());
        boolean profiled = step("profile", offered, () -> outline(provider.device()), Remedies.PROFILE);
        boolean stored = step("bucket", signedIn, () -> provider.storage().orElse("none is needed"), Remedies.BUCKET);
        step("price", profiled && stored, this::priceOfASmallRun, Remedies.PRICE);
        return List.copyOf(steps);
    }

    private boolean step(String name, boolean possible, Supplier<String> attempt, String remedy) {
        if (!possible) {
            steps.add(new CheckStep(name, CheckStep.Result.SKIPPED, "it needs a step that failed", ""));
            return false;
        }
        try {
            steps.add(new CheckStep(name, CheckStep.Result.PASSED, attempt.get(), ""));
            return true;
        } catch (InvalidInputException | RunFailedException e) {
            String advice = e instanceof UnreachableException ? Remedies.NETWORK : remedy;
            steps.add(new CheckStep(name, CheckStep.Result.FAILED, String.valueOf(e.getMessage()), advice));
            return false;
        }
    }

    private String signIn() {
        provider.requireCredentials();
        provider.cautions().forEach(listener::note);
        return provider.signIn();
    }

    private static String outline(Device device) {
        return device.workingQubits().length + " of "
                + Text.count(device.qubits().size(), "qubit") + " work, with "
                + String.join("/", device.gates().labels())
                + (device.date().isEmpty() ? "" : ", as of " + device.date())
                + (device.typical().isEmpty() ? "" : "; only typical: " + String.join(", ", device.typical()));
    }

    private String priceOfASmallRun() {
        Path scratch = Durable.scratchFolder("qfid-check");
        try {
            Path target = scratch.resolve("bell.qasm");
            Durable.write(target, BELL_PAIR);
            Listener silent = note -> {};
            RunSpec spec = RunSpec.about(target)
                    .set(RunOption.METHOD, Method.EXACT)
                    .set(RunOption.BASES, BASES)
                    .set(RunOption.BOB_BACKEND, backend)
                    .set(RunOption.FOLDER, scratch.resolve("run"))
                    .set(RunOption.CLOUD, cloud)
                    .set(RunOption.LISTENER, silent)
                    .set(RunOption.SEED, 1L)
                    .build(Goal.ESTIMATE);
            return "for a Bell pair in " + BASES + " bases, "
                    + KeptRun.start(OpenOptions.settled(spec)).quotes().get(0).describe();
        } finally {
            Durable.delete(scratch);
        }
    }
}
