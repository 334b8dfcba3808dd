package dev.qfid;

import dev.qfid.api.Format;
import dev.qfid.api.Listener;
import dev.qfid.api.Method;
import dev.qfid.api.Noise;
import dev.qfid.api.Powers;
import dev.qfid.backend.Backend;
import dev.qfid.support.Workers;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** What a {@link Qfid} has been told. A null stands for a default that depends on other things. */
final class Options {
    final Path circuit;

    @Nullable
    Path prepared;

    @Nullable
    Path shadow;

    @Nullable
    Noise noise;

    OptionalInt bases = OptionalInt.empty();
    OptionalInt shots = OptionalInt.empty();

    @Nullable
    BigInteger iterations;

    int repeats = 10;
    int groups = 1;
    Method method = Method.QAE;
    boolean dither = true;
    Powers powers = Powers.TWO_WAY;
    OptionalInt workQubits = OptionalInt.empty();
    boolean onePhaseQubit;

    @Nullable
    Path device;

    List<Integer> layout = List.of();
    IntFunction<Backend> bobBackend = threads -> Backend.named("statevector", threads);
    IntFunction<Backend> aliceBackend = bobBackend;
    Format format = Format.QASM2;
    boolean flat;
    boolean overwrite;
    OptionalLong seed = OptionalLong.empty();
    Workers workers = Workers.allCores();
    Listener listener = Listener.DEFAULT;

    Options(Path circuit) {
        this.circuit = circuit;
    }
}
