package dev.qfid;

import dev.qfid.api.Method;
import dev.qfid.protocol.Estimator;
import dev.qfid.protocol.Party;
import dev.qfid.protocol.Shadow;
import dev.qfid.run.RunFolder;
import dev.qfid.support.InvalidInputException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;

/** Checks both parties before either spends a shot: inputs, then credentials, then devices. */
final class Preflight {
    private Preflight() {}

    /** The folder for a new run. It is not made yet. */
    static RunFolder freeFolder(Options options, Optional<Path> output) {
        String stamp = Instant.now().toString().replaceAll("[-:]|\\..*|Z", "").replace('T', '-');
        RunFolder folder = new RunFolder(Objects.requireNonNullElseGet(
                options.runFolder,
                () -> Path.of(
                        "qfid-runs", stamp + "-" + UUID.randomUUID().toString().substring(0, 4))));
        folder.requireFree();
        requireOutside(folder.path(), options, output);
        return folder;
    }

    /** Starting a run empties its folder. */
    private static void requireOutside(Path folder, Options options, Optional<Path> output) {
        Path inside = folder.toAbsolutePath().normalize();
        for (Path file :
                Arrays.asList(options.circuit, options.prepared, options.shadow, options.device, output.orElse(null))) {
            if (file != null && file.toAbsolutePath().normalize().startsWith(inside)) {
                throw new InvalidInputException(
                        file + ": is inside the run's folder " + folder + ", which holds only the run's own files");
            }
        }
    }

    /** Returns Alice as she was checked, if she is to run on a provider. */
    static Optional<AliceSetup> check(Inputs inputs, Running running, boolean withAlice) {
        Options options = inputs.options;
        boolean remoteAlice = withAlice && options.isAliceRemote();
        Shadow given = options.shadow == null ? null : running.shadow();
        inputs.prepared();
        if (options.isBobRemote()) {
            running.bob.site.requireCredentials();
        }
        if (remoteAlice) {
            Site.running(inputs, Party.ALICE).requireCredentials();
        }
        int rounds = given == null ? running.bob.rounds().rounds() : given.rounds();
        Estimator.requireGroups(options.groups, rounds);
        if (!withAlice || options.method == Method.PAULI) {
            return Optional.empty();
        }
        AliceSetup alice = running.alice(
                rounds, given == null ? (long) rounds * running.bob.rounds().shots() : given.copies());
        if (remoteAlice) {
            alice.requireSurvival();
        } else {
            alice.simulated();
        }
        if (given != null) {
            running.requireCalibration(given, alice);
        }
        return remoteAlice ? Optional.of(alice) : Optional.empty();
    }
}
