package dev.qfid;

import dev.qfid.api.Method;
import dev.qfid.api.Powers;
import dev.qfid.provider.Settings;
import dev.qfid.run.Providers;
import dev.qfid.support.InvalidInputException;
import java.util.ArrayList;
import java.util.List;

/** Refuses options that cannot go together, and notes those that will have no effect. */
final class Conflicts {
    private Conflicts() {}

    /** {@code withAlice} is false where Bob runs alone. */
    static void check(Inputs inputs, boolean withAlice) {
        Options options = inputs.options;
        List<String> backends = new ArrayList<>(options.shadow == null ? List.of(options.bobBackend) : List.of());
        backends.addAll(withAlice && options.hasProbes() ? List.of(options.aliceBackend) : List.of());
        if (options.shadow != null) {
            refuseIf(
                    options.prepared != null || options.noise != null || options.shots.isPresent(),
                    "--shadow holds Bob's finished measurements, so --prepared, --noise and --shots cannot go with it");
            refuseIf(!options.layout.isEmpty(), "--layout places Bob's qubits, and with --shadow he has already run");
            refuseIf(
                    options.method == Method.PAULI,
                    "the pauli method chooses its own measurements, so it cannot use a --shadow");
        }
        refuseIf(!withAlice && options.method == Method.PAULI, "the pauli method takes no shadow");
        refuseIf(
                options.noise != null && Providers.isRemote(options.bobBackend),
                "--noise is simulated, so it cannot go with a real device");
        refuseIf(
                options.epsilon.isPresent()
                        && (options.bases.isPresent() || options.iterations != null || options.groups != 1),
                "--epsilon chooses N, M and P, so -N, -M and -P cannot go with it");
        refuseIf(!options.depths.isEmpty() && options.method != Method.GROVER, "--depths is for --method grover");
        if (options.noisy) {
            refuseIf(options.device == null, "--noisy simulates a profile's errors, so it needs --device");
            refuseIf(
                    backends.contains("strange") || !backends.contains("statevector"),
                    "--noisy needs circuits that run on the statevector backend");
        }

        refuseIf(
                options.cloud.dryRun() && !options.usesProvider(withAlice),
                "--dry-run writes a provider's requests, and no circuit of this run goes to a provider");
        options.cloud.options().forEach(Settings::checkedOption);
        if (options.device != null
                && !options.cloud.dryRun()
                && !backends.isEmpty()
                && backends.stream().allMatch(Providers::isRemote)) {
            inputs.note("a provider's circuits are compiled for its live profile, so --device is not used");
        }
        if (withAlice
                && options.method != Method.QAE
                && (options.iterations != null
                        || options.onePhaseQubit
                        || !options.dither
                        || options.powers != Powers.TWO_WAY)) {
            inputs.note("-M, --no-dither, --powers and --one-phase-qubit are for QAE, and do not affect the "
                    + options.method + " method");
        }
    }

    private static void refuseIf(boolean conflict, String message) {
        if (conflict) {
            throw new InvalidInputException(message);
        }
    }
}
