package dev.qfid.spec;

import static dev.qfid.spec.Goal.COMPILE;
import static dev.qfid.spec.Goal.CROSSCHECK;
import static dev.qfid.spec.Goal.ESTIMATE;
import static dev.qfid.spec.Goal.INGEST;
import static dev.qfid.spec.Goal.PLAN;
import static dev.qfid.spec.Goal.SIMULATE;
import static dev.qfid.support.InvalidInputException.inRange;

import dev.qfid.api.BitOrder;
import dev.qfid.api.Cloud;
import dev.qfid.api.Format;
import dev.qfid.api.Listener;
import dev.qfid.api.Method;
import dev.qfid.api.Noise;
import dev.qfid.api.Powers;
import dev.qfid.backend.Backend;
import dev.qfid.qasm.Parameters;
import dev.qfid.state.StateSource;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.JsonValue;
import dev.qfid.support.Workers;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One thing that a run can be told. The table here drives the checks, run.json, the command that repeats a run, and the
 * note on an option that does not apply.
 *
 * @param name its field in run.json
 * @param usual null if there is none, or if it depends on other things
 * @param goals those that it applies to, or none if that is all of them
 */
public record RunOption<T>(
        String name,
        String flag,
        @Nullable T usual,
        Function<JsonValue, T> reader,
        UnaryOperator<T> check,
        List<Goal> goals) {
    private static final int MOST_SHOTS = 10_000_000;

    public static final RunOption<Path> TARGET = unstored("target", "", null);
    public static final RunOption<Path> PREPARED = unstored("prepared", "--prepared", null);
    public static final RunOption<Path> SHADOW = unstored("shadow", "--shadow", null);
    public static final RunOption<Path> DEVICE = unstored("device", "--device", null);

    /** From a kept run, for a machine that is sent the circuits without the shadow. */
    public static final RunOption<Integer> SHADOW_QUBITS = unstored("shadowQubits", "", null);

    /** The same for the qubits that the shadow is of. */
    public static final RunOption<StateSource> SHADOW_SOURCE = unstored("shadowPreparation", "", null);

    /** Whether the first release began the run, and so chose the order of the state's qubits. */
    public static final RunOption<Boolean> FIRST_RELEASE = unstored("firstRelease", "", false);

    /** Where the shadow or the circuits go. */
    public static final RunOption<Path> OUTPUT = unstored("output", "-o", null);

    public static final RunOption<Long> SEED = unstored("seed", "--seed", null);

    public static final RunOption<Method> METHOD =
            stored("method", "--method", Method.QAE, json -> json.constant(Method.class));
    public static final RunOption<Map<String, Double>> PARAMETERS =
            stored("parameters", "--param", Map.of(), RunOption::parameters);
    public static final RunOption<BitOrder> BIT_ORDER =
            stored("bitOrder", "--bit-order", null, json -> json.constant(BitOrder.class));
    public static final RunOption<Noise> NOISE =
            stored("noise", "--noise", null, json -> json.parsed(Noise::parse)).only(ESTIMATE, Goal.SHADOW);
    public static final RunOption<Integer> BASES = count("bases", "-N", "N", null, 1, Integer.MAX_VALUE);
    public static final RunOption<Integer> SHOTS = count("shots", "--shots", "the number of shots", null, 1, MOST_SHOTS)
            .only(ESTIMATE, Goal.SHADOW, COMPILE);
    public static final RunOption<Integer> BLOCK_SIZE = count(
                    "blockSize", "--block-size", "the block size", null, 1, 12)
            .only(ESTIMATE, Goal.SHADOW, COMPILE, PLAN);
    public static final RunOption<Boolean> CONTROL_VARIATE = stored(
                    "controlVariate", "--control-variate", null, JsonValue::isTrue)
            .only(ESTIMATE, PLAN);
    public static final RunOption<BigInteger> ITERATIONS = stored("iterations", "-M", null, JsonValue::whole)
            .checked(
                    m -> m.compareTo(BigInteger.TWO) >= 0 && m.bitLength() <= 1000,
                    "M must be at least 2 and below 2^1000");
    public static final RunOption<Integer> REPEATS = count("repeats", "-K", "K", null, 1, MOST_SHOTS);
    public static final RunOption<Integer> GROUPS =
            count("groups", "-P", "P", 1, 1, MOST_SHOTS).only(ESTIMATE, INGEST);
    public static final RunOption<List<Long>> DEPTHS =
            list("depths", "--depths", json -> json.whole().longValue());
    public static final RunOption<Boolean> DITHER = stored("dither", "--no-dither", true, JsonValue::isTrue);
    public static final RunOption<Powers> POWERS =
            stored("powers", "--powers", Powers.TWO_WAY, json -> json.constant(Powers.class));
    public static final RunOption<Integer> WORK_QUBITS =
            count("workQubits", "--work-qubits", "the number of work qubits", null, 0, Integer.MAX_VALUE);
    public static final RunOption<Boolean> ONE_PHASE_QUBIT = toggle("onePhaseQubit", "--one-phase-qubit");
    public static final RunOption<Double> EPSILON = number("epsilon", "--epsilon", null)
            .checked(error -> error >= 1e-3 && error < 1, "epsilon must be at least 0.001 and below 1");
    public static final RunOption<Double> DELTA = number("delta", "--delta", 0.05)
            .checked(share -> share >= 1e-12 && share <= 0.5, "delta must be from 1e-12 to 0.5");
    public static final RunOption<Double> THRESHOLD = number("threshold", "--threshold", null)
            .checked(fidelity -> fidelity >= 0 && fidelity <= 1, "the threshold must be a fidelity from 0 to 1")
            .only(ESTIMATE, INGEST);
    public static final RunOption<List<Integer>> LAYOUT = list("layout", "--layout", JsonValue::integer);
    public static final RunOption<List<Integer>> STATE_QUBITS = list(
                    "stateQubits", "--state-qubits", JsonValue::integer)
            .only(ESTIMATE, Goal.SHADOW, COMPILE, PLAN, CROSSCHECK);
    public static final RunOption<List<String>> POSTSELECT = list("postselect", "--postselect", JsonValue::text)
            .checked(
                    flags -> flags.stream().allMatch(flag -> flag.matches("[^=\\s]+=[01]")),
                    "--postselect takes bits and their values, as in f=0,c[2]=1")
            .only(ESTIMATE, Goal.SHADOW, COMPILE, PLAN);
    public static final RunOption<Boolean> KEEP_GATES =
            toggle("keepGates", "--keep-gates").only(ESTIMATE, Goal.SHADOW, COMPILE, PLAN);
    public static final RunOption<Boolean> NOISY = toggle("noisy", "--noisy").only(ESTIMATE, Goal.SHADOW, CROSSCHECK);
    public static final RunOption<Boolean> MITIGATE =
            toggle("mitigate", "--mitigate").only(ESTIMATE, Goal.SHADOW, COMPILE, INGEST, PLAN);
    public static final RunOption<Double> INIT_ERROR = number("initError", "--init-error", null)
            .checked(
                    share -> share >= 0 && share < 0.5,
                    "the probability that a qubit starts in 1 must be at least 0 and below 0.5")
            .only(ESTIMATE, Goal.SHADOW, COMPILE);
    public static final RunOption<Boolean> IGNORE_GUARD = toggle("force", "--force");
    public static final RunOption<String> BOB_BACKEND =
            backend("bobBackend", "--bob-backend").only(ESTIMATE, Goal.SHADOW, CROSSCHECK, SIMULATE, PLAN);
    public static final RunOption<String> ALICE_BACKEND = backend("aliceBackend", "--alice-backend");

    /** The files that a run folder has copies of. */
    public static final List<RunOption<Path>> INPUTS = List.of(TARGET, PREPARED, SHADOW, DEVICE);

    /** The options of run.json, in order. */
    public static final List<RunOption<?>> STORED = List.of(
            METHOD,
            PARAMETERS,
            BIT_ORDER,
            NOISE,
            BASES,
            SHOTS,
            BLOCK_SIZE,
            CONTROL_VARIATE,
            ITERATIONS,
            REPEATS,
            GROUPS,
            DEPTHS,
            DITHER,
            POWERS,
            WORK_QUBITS,
            ONE_PHASE_QUBIT,
            EPSILON,
            DELTA,
            THRESHOLD,
            LAYOUT,
            STATE_QUBITS,
            POSTSELECT,
            KEEP_GATES,
            NOISY,
            MITIGATE,
            INIT_ERROR,
            IGNORE_GUARD,
            BOB_BACKEND,
            ALICE_BACKEND);

    // These belong to one call, and never change a result.
    public static final RunOption<Format> FORMAT =
            unstored("format", "--format", Format.QASM2).only(COMPILE);
    public static final RunOption<Boolean> FLAT =
            unstored("flat", "--flat", false).only(COMPILE);
    public static final RunOption<Boolean> OVERWRITE = unstored("overwrite", "--force", false);
    public static final RunOption<Path> FOLDER = unstored("folder", "--out", null);
    public static final RunOption<Cloud> CLOUD = unstored("cloud", "", Cloud.DEFAULT);
    public static final RunOption<Boolean> ON_SPARK = unstored("spark", "", false);
    public static final RunOption<Workers> WORKERS = unstored("workers", "--threads", Workers.allCores());
    public static final RunOption<Listener> LISTENER = unstored("listener", "", Listener.DEFAULT);

    /** Only tests set this, to see that a faulty simulator is caught. */
    public static final RunOption<Backend> OWN_ALICE_BACKEND = unstored("ownAliceBackend", "", null);

    public T read(JsonValue json) {
        T value = reader.apply(json);
        return json.blamedFor(() -> check.apply(value));
    }

    public boolean appliesTo(Goal goal) {
        return goals.isEmpty() || goals.contains(goal);
    }

    private RunOption<T> only(Goal... some) {
        return new RunOption<>(name, flag, usual, reader, check, List.of(some));
    }

    private RunOption<T> checked(Predicate<T> valid, String rule) {
        return checkedBy(value -> {
            if (!valid.test(value)) {
                throw new InvalidInputException(rule + ", but is " + value);
            }
            return value;
        });
    }

    private RunOption<T> checkedBy(UnaryOperator<T> rule) {
        return new RunOption<>(name, flag, usual, reader, rule, goals);
    }

    private static <T> RunOption<T> stored(String name, String flag, @Nullable T usual, Function<JsonValue, T> reader) {
        return new RunOption<>(name, flag, usual, reader, UnaryOperator.identity(), List.of());
    }

    private static <T> RunOption<T> unstored(String name, String flag, @Nullable T usual) {
        return stored(name, flag, usual, json -> {
            throw json.error("is not an option of a kept run");
        });
    }

    private static RunOption<Integer> count(
            String name, String flag, String what, @Nullable Integer usual, int least, int most) {
        return stored(name, flag, usual, JsonValue::integer).checkedBy(count -> inRange(what, count, least, most));
    }

    private static RunOption<Double> number(String name, String flag, @Nullable Double usual) {
        return stored(name, flag, usual, JsonValue::number);
    }

    private static RunOption<Boolean> toggle(String name, String flag) {
        return stored(name, flag, false, JsonValue::isTrue);
    }

    private static RunOption<String> backend(String name, String flag) {
        return stored(name, flag, "statevector", JsonValue::text).checkedBy(Backend::checkedName);
    }

    private static <E> RunOption<List<E>> list(String name, String flag, Function<JsonValue, E> item) {
        return stored(
                        name,
                        flag,
                        List.<E>of(),
                        json -> json.items().stream().map(item).toList())
                .checkedBy(List::copyOf);
    }

    private static Map<String, Double> parameters(JsonValue json) {
        Map<String, Double> values = new TreeMap<>();
        json.names()
                .forEach(name ->
                        values.put(name, Parameters.checked(name, json.get(name).number())));
        return Collections.unmodifiableMap(values);
    }
}
