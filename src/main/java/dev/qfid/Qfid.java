package dev.qfid;

import dev.qfid.api.Compilation;
import dev.qfid.api.Crosscheck;
import dev.qfid.api.Estimate;
import dev.qfid.api.Format;
import dev.qfid.api.Listener;
import dev.qfid.api.Method;
import dev.qfid.api.Noise;
import dev.qfid.api.Powers;
import dev.qfid.api.ShadowSummary;
import dev.qfid.backend.Backend;
import dev.qfid.protocol.QaeSettings;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Workers;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.SortedMap;
import java.util.function.IntFunction;

/**
 * One job about one OpenQASM file: set options, then call a method that runs it. Each option is the command line's
 * flag of the same meaning, with the same default. Bad input throws {@link IllegalArgumentException}, with a message
 * for the user. An instance belongs to one thread.
 *
 * <pre>{@code
 * Estimate estimate = Qfid.of(Path.of("circuits/ghz5.qasm")).noise(Noise.z(0.1)).seed(7).estimate();
 * }</pre>
 */
public final class Qfid {
    private static final int MOST_SHOTS = 10_000_000;

    private final Options options;

    private Qfid(Path circuit) {
        options = new Options(circuit);
    }

    /** {@code circuit} is the target, and also what Bob prepares unless {@link #prepared} says otherwise. */
    public static Qfid of(Path circuit) {
        return new Qfid(circuit);
    }

    public Qfid prepared(Path circuit) {
        options.prepared = circuit;
        return this;
    }

    /** Bob's finished shadow, in place of running him. */
    public Qfid shadow(Path file) {
        options.shadow = file;
        return this;
    }

    public Qfid noise(Noise noise) {
        options.noise = noise;
        return this;
    }

    /** N. With a shadow file, its first N bases. */
    public Qfid bases(int count) {
        options.bases = OptionalInt.of(InvalidInputException.inRange("N", count, 1, Integer.MAX_VALUE));
        return this;
    }

    /** Bob's shots in each basis. */
    public Qfid shots(int count) {
        options.shots = OptionalInt.of(InvalidInputException.inRange("the number of shots", count, 1, MOST_SHOTS));
        return this;
    }

    /** M. Circuits need a power of two. */
    public Qfid iterations(long count) {
        return iterations(BigInteger.valueOf(count));
    }

    public Qfid iterations(BigInteger count) {
        options.iterations = QaeSettings.checkedIterations(count);
        return this;
    }

    /** K, the shots of each QAE circuit. */
    public Qfid repeats(int count) {
        options.repeats = InvalidInputException.inRange("K", count, 1, MOST_SHOTS);
        return this;
    }

    /** P, the groups of the median of means. */
    public Qfid groups(int count) {
        options.groups = InvalidInputException.inRange("P", count, 1, MOST_SHOTS);
        return this;
    }

    public Qfid method(Method method) {
        options.method = method;
        return this;
    }

    public Qfid dither(boolean on) {
        options.dither = on;
        return this;
    }

    public Qfid powers(Powers powers) {
        options.powers = powers;
        return this;
    }

    /** The most clean qubits that Alice's reflections may use. */
    public Qfid workQubits(int count) {
        options.workQubits =
                OptionalInt.of(InvalidInputException.inRange("the number of work qubits", count, 0, Integer.MAX_VALUE));
        return this;
    }

    /** Has Alice measure, reset and reuse one phase qubit, with the bits fed forward. */
    public Qfid onePhaseQubit(boolean on) {
        options.onePhaseQubit = on;
        return this;
    }

    /** Compiles for a profile: a file, or the name of one of {@link Devices#shipped}. */
    public Qfid device(Path profile) {
        options.device = profile;
        return this;
    }

    /** The device's label for each qubit of the circuit, at its start. In {@link #estimate} it is for Bob. */
    public Qfid layout(List<Integer> labels) {
        options.layout = List.copyOf(labels);
        return this;
    }

    /** "statevector", "strange" or "model", for both parties. */
    public Qfid backend(String name) {
        return bobBackend(name).aliceBackend(name);
    }

    public Qfid bobBackend(String name) {
        options.bobBackend = checked(name);
        return this;
    }

    public Qfid aliceBackend(String name) {
        options.aliceBackend = checked(name);
        return this;
    }

    /** Puts a backend of the caller's own in place of Alice's. Like {@link Backend}, this is not a stable API. */
    public Qfid aliceBackend(Backend backend) {
        options.aliceBackend = threads -> backend;
        return this;
    }

    public Qfid format(Format format) {
        options.format = format;
        return this;
    }

    /** Unrolls loops and gate definitions in compiled circuits. */
    public Qfid flat(boolean on) {
        options.flat = on;
        return this;
    }

    /** Allows output to replace files that exist. */
    public Qfid overwrite(boolean on) {
        options.overwrite = on;
        return this;
    }

    /** Without it, each run draws a seed and reports it. */
    public Qfid seed(long seed) {
        options.seed = OptionalLong.of(seed);
        return this;
    }

    public Qfid threads(int count) {
        options.workers = new Workers(count);
        return this;
    }

    public Qfid listener(Listener listener) {
        options.listener = listener;
        return this;
    }

    public Estimate estimate() {
        return new Running(new Parties(options)).estimate();
    }

    /** Runs Bob alone. */
    public ShadowSummary writeShadow(Path file) {
        return new Running(new Parties(options)).writeShadow(file);
    }

    /** Compares the laws of Alice's circuits with the closed form, for 10 snapshots unless told otherwise. */
    public Crosscheck crosscheck() {
        return new Running(new Parties(options)).crosscheck();
    }

    /** The exact law of the file's measured bits, or of all its qubits if it measures none. Character i is bit i. */
    public SortedMap<String, Double> simulate() {
        return new Running(new Parties(options)).simulate();
    }

    /** Writes Bob's circuits. */
    public Compilation compileShadow(Path folder) {
        return new Compiling(new Parties(options)).shadow(folder);
    }

    /** Writes Alice's circuits, one for each shot of the {@linkplain #shadow shadow}. */
    public Compilation compileQae(Path folder) {
        return new Compiling(new Parties(options)).qae(folder);
    }

    /** Writes the file's own circuit, measurements and all, simplified and fitted to the device. */
    public Compilation compileCircuit(Path folder) {
        return new Compiling(new Parties(options)).circuit(folder);
    }

    private static IntFunction<Backend> checked(String name) {
        Backend.requireKnown(name);
        return threads -> Backend.named(name, threads);
    }
}
