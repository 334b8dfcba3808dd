package dev.qfid;

import dev.qfid.api.Cloud;
import dev.qfid.api.Format;
import dev.qfid.api.Listener;
import dev.qfid.api.Method;
import dev.qfid.api.Noise;
import dev.qfid.api.Powers;
import dev.qfid.backend.Backend;
import dev.qfid.protocol.Accuracy;
import dev.qfid.provider.Settings;
import dev.qfid.run.Cluster;
import dev.qfid.run.Providers;
import dev.qfid.support.Workers;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What a {@link Qfid} has been told. A null or an empty value stands for a default that depends on other things. */
final class Options {
    final Path circuit;
    final Map<String, Double> parameters = new TreeMap<>();

    @Nullable
    Path prepared;

    @Nullable
    Path shadow;

    /** From a kept run, for a machine that is sent the circuits without the shadow. */
    OptionalInt shadowQubits = OptionalInt.empty();

    @Nullable
    Noise noise;

    OptionalInt bases = OptionalInt.empty();
    OptionalInt shots = OptionalInt.empty();

    @Nullable
    BigInteger iterations;

    OptionalInt repeats = OptionalInt.empty();
    int groups = 1;
    Method method = Method.QAE;
    List<Long> depths = List.of();
    boolean dither = true;
    Powers powers = Powers.TWO_WAY;
    OptionalInt workQubits = OptionalInt.empty();
    boolean onePhaseQubit;
    OptionalDouble epsilon = OptionalDouble.empty();
    double delta = 0.05;
    OptionalDouble threshold = OptionalDouble.empty();

    @Nullable
    Path device;

    List<Integer> layout = List.of();
    boolean noisy;
    boolean mitigate;
    boolean ignoresGuard;
    String bobBackend = "statevector";
    String aliceBackend = "statevector";

    /** Only tests set this, to see that a faulty simulator is caught. */
    @Nullable
    Backend ownAliceBackend;

    @Nullable
    Path runFolder;

    Cloud cloud = Cloud.DEFAULT;
    Format format = Format.QASM2;
    boolean flat;
    boolean overwrite;
    OptionalLong seed = OptionalLong.empty();
    Workers workers = Workers.allCores();
    Listener listener = Listener.DEFAULT;

    @Nullable
    Cluster cluster;

    Options(Path circuit) {
        this.circuit = circuit;
    }

    Optional<Accuracy> accuracy() {
        return epsilon.isPresent() ? Optional.of(new Accuracy(epsilon.getAsDouble(), delta)) : Optional.empty();
    }

    Settings settings() {
        return new Settings(cloud.options(), cloud.environment());
    }

    boolean isBobRemote() {
        return shadow == null && Providers.isRemote(bobBackend);
    }

    boolean isAliceRemote() {
        return hasProbes() && Providers.isRemote(aliceBackend);
    }

    boolean usesProvider(boolean withAlice) {
        return isBobRemote() || (withAlice && isAliceRemote());
    }

    /** Whether the method has circuits for Alice. */
    boolean hasProbes() {
        return method == Method.QAE || method == Method.GROVER;
    }
}
