package dev.qfid;

import dev.qfid.api.Listener;
import dev.qfid.api.Method;
import dev.qfid.api.Plan;
import dev.qfid.protocol.Accuracy;
import dev.qfid.protocol.BobRounds;
import dev.qfid.protocol.Design;
import dev.qfid.protocol.Experiment;
import dev.qfid.protocol.GroverDesign;
import dev.qfid.protocol.HeldShadow;
import dev.qfid.protocol.Party;
import dev.qfid.protocol.PauliRounds;
import dev.qfid.protocol.Provenance;
import dev.qfid.protocol.QaeSettings;
import dev.qfid.protocol.Shadow;
import dev.qfid.protocol.Theorem;
import dev.qfid.qasm.QasmReader;
import dev.qfid.stabilizer.CliffordAction;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Text;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Works out what each method would need for a wanted error, and recommends one. */
public final class Planner {
    // A state vector of this many qubits takes 1 GiB, and each overlap some seconds.
    private static final int WIDEST_CLASSICAL = 26;
    private static final int SAMPLE_ROUNDS = 32;

    private final Qfid job;
    private final OptionalInt qubits;

    private Planner(Qfid job, OptionalInt qubits) {
        this.job = job;
        this.qubits = qubits;
    }

    /** For a generic target of this width. */
    public static Planner forQubits(int count) {
        return new Planner(
                Qfid.of(Path.of("the target")),
                OptionalInt.of(InvalidInputException.inRange("the number of qubits", count, 1, Shadow.MOST_QUBITS)));
    }

    /** For the state that this file prepares. */
    public static Planner forTarget(Path circuit) {
        return new Planner(Qfid.of(circuit), OptionalInt.empty());
    }

    /** Adds feasibility and price, for both parties on this device and with mitigation. */
    public Planner device(Path profile) {
        job.device(profile).mitigate(true);
        return this;
    }

    /** Sets a parameter that the target leaves open, such as an OpenQASM 3 {@code input}. */
    public Planner parameter(String name, double value) {
        job.parameter(name, value);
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
        Inputs inputs = new Inputs(job.epsilon(epsilon).delta(delta).seed(0).options);
        qubits.ifPresent(width -> assumeChain(inputs, width));
        int width = inputs.target().qubits();
        if (epsilon > Theorem.GREATEST_EPSILON) {
            inputs.note("the theorem holds only up to an epsilon of " + Theorem.GREATEST_EPSILON
                    + ", so its sizes are for that");
        }
        Accuracy accuracy = new Accuracy(epsilon, delta);
        long bases = accuracy.bases(Method.QAE, false, 1);
        BigInteger iterations = accuracy.iterations(width, AliceSetup.DEFAULT_REPEATS, true);
        Plan.Qae practical = new Plan.Qae(
                bases,
                iterations,
                AliceSetup.DEFAULT_REPEATS,
                1,
                BigInteger.valueOf(bases),
                iterations.multiply(BigInteger.valueOf(bases * AliceSetup.DEFAULT_REPEATS)));
        boolean stabilizer = CliffordAction.covers(inputs.target().body());
        List<Plan.Choice> choices = Stream.of(Method.QAE, Method.GROVER, Method.EXACT, Method.PAULI)
                .map(method -> choice(inputs, method, stabilizer))
                .toList();
        Map.Entry<Method, String> advice = recommend(choices, stabilizer);
        return new Plan(
                width,
                epsilon,
                delta,
                Theorem.sizes(width, epsilon, delta),
                practical,
                choices,
                advice.getKey(),
                advice.getValue(),
                inputs.notes());
    }

    /** About the cheapest circuit that entangles every qubit and is no Clifford circuit. */
    private static void assumeChain(Inputs inputs, int width) {
        String gates = IntStream.range(0, width)
                .mapToObj(qubit -> "u3(1.1, 0.7, 0) q[" + qubit + "];"
                        + (qubit == 0 ? "" : "cx q[" + (qubit - 1) + "], q[" + qubit + "];"))
                .collect(Collectors.joining("\n"));
        inputs.assumeTarget(QasmReader.parse("OPENQASM 2.0; qreg q[" + width + "];\n" + gates, inputs.options.circuit));
        if (inputs.options.device != null) {
            inputs.note("with no target named, the device's figures are for a chain of "
                    + Text.count(width - 1, "two-qubit gate") + "; a deeper one will do worse");
        }
    }

    private Plan.Choice choice(Inputs inputs, Method method, boolean stabilizer) {
        int width = inputs.target().qubits();
        BobSetup bob = new BobSetup(inputs, new Site(inputs, Party.BOB, "", Site.Kind.PLAN), method);
        Tally tally = new Tally(method, inputs.options.accuracy().orElseThrow().bases(method, stabilizer, 1));
        boolean classical = stabilizer || width <= WIDEST_CLASSICAL;
        try {
            if (method == Method.PAULI && !classical) {
                tally.copies = BigInteger.valueOf(tally.bases).shiftLeft(width);
                throw new InvalidInputException("drawing the Paulis takes the target's whole state vector");
            }
            addBob(inputs, bob, tally, stabilizer);
            if (method == Method.EXACT && !classical) {
                throw new InvalidInputException(
                        "each overlap takes a state vector of " + Text.size(Math.scalb(16.0, width)));
            }
            if (method == Method.QAE || method == Method.GROVER) {
                addAlice(
                        inputs,
                        new AliceSetup(
                                inputs,
                                new Site(inputs, Party.ALICE, "", Site.Kind.PLAN),
                                method,
                                tally.bases,
                                tally.copies.longValue()),
                        tally);
            }
            return tally.choice("");
        } catch (InvalidInputException e) {
            return tally.choice(String.valueOf(e.getMessage()));
        }
    }

    private void addBob(Inputs inputs, BobSetup bob, Tally tally, boolean stabilizer) {
        double survival = bob.provenance().survival();
        if (survival < Provenance.LEAST_WORTH_MITIGATING) {
            throw new InvalidInputException(
                    "only " + Text.fixed(100 * survival, 1) + "% of the signal would survive Bob's measurement");
        }
        int shots = bob.site.shots(OptionalInt.empty(), 1, "--shots");
        BobRounds sample = bob.rounds(SAMPLE_ROUNDS, shots);
        // The mean of 1/⟨P⟩² is d for a generic target. The chain is too shallow to show that.
        boolean generic = tally.method == Method.PAULI && qubits.isPresent() && !stabilizer;
        double meanShots = generic
                ? Math.max(shots, Math.scalb(1.0, qubits.getAsInt()))
                : sample instanceof PauliRounds paulis ? paulis.typicalShots() : shots;
        tally.bases = bob.bases();
        tally.copies = new BigDecimal(meanShots * (double) tally.bases).toBigInteger();
        if (inputs.options.device != null) {
            Experiment priced = generic
                    ? bob.rounds(SAMPLE_ROUNDS, (int)
                            Math.min(meanShots, (double) bob.site.limits().mostShots()))
                    : sample;
            tally.add(ListPrice.of(inputs, priced, tally.bases));
        }
    }

    private static void addAlice(Inputs inputs, AliceSetup alice, Tally tally) {
        Design design = alice.probes().design();
        BigInteger perSnapshot = design instanceof GroverDesign grover
                ? grover.usesPerSnapshot()
                : design.targetUses().multiply(BigInteger.valueOf(((QaeSettings) design).repeats()));
        tally.deepest = Optional.of(design.targetUses());
        tally.uses = Optional.of(tally.copies.multiply(perSnapshot));
        if (inputs.options.device != null) {
            Experiment sample =
                    alice.probes().on(HeldShadow.typical(inputs.target().qubits(), 2, inputs.seed));
            tally.gates = Math.max(tally.gates, ListPrice.mostTwoQubitGates(sample));
            alice.swamping().ifPresent(reason -> {
                throw new InvalidInputException(reason);
            });
            tally.add(ListPrice.of(inputs, sample, tally.copies.longValue()));
        }
    }

    /** The first that is feasible, in an order that puts fewer and shorter circuits first. */
    private static Map.Entry<Method, String> recommend(List<Plan.Choice> choices, boolean stabilizer) {
        List<Map.Entry<Method, String>> order = new ArrayList<>(List.of(
                Map.entry(Method.EXACT, "the target's state fits in memory, so the overlaps need no quantum Alice"),
                Map.entry(
                        Method.GROVER,
                        "it has QAE's square-root cost, with far shorter circuits and fewer uses of the target"),
                Map.entry(Method.QAE, "no other method reaches this width")));
        order.add(
                stabilizer ? 0 : order.size(),
                Map.entry(
                        Method.PAULI,
                        stabilizer
                                ? "the target is a stabilizer state, so one-qubit measurements need the fewest copies"
                                : "its measurements alone are short enough for this device"));
        return order.stream()
                .filter(advice ->
                        choices.stream().anyMatch(choice -> choice.method() == advice.getKey() && choice.feasible()))
                .findFirst()
                .orElse(Map.entry(
                        stabilizer ? Method.PAULI : Method.GROVER,
                        "no method is feasible as it stands; this one would be the first on a better device"));
    }

    /** One method's figures, as far as they could be worked out. */
    private static final class Tally {
        final Method method;
        long bases;
        BigInteger copies;
        Optional<BigInteger> uses;
        Optional<BigInteger> deepest;
        long gates = -1;
        double dollars;

        Tally(Method method, long bases) {
            this.method = method;
            this.bases = bases;
            copies = BigInteger.valueOf(bases);
            uses = method == Method.QAE || method == Method.GROVER ? Optional.empty() : Optional.of(BigInteger.ZERO);
            deepest = uses;
        }

        void add(ListPrice price) {
            gates = Math.max(gates, price.twoQubitGates());
            dollars += price.dollars().orElse(Double.NaN);
        }

        Plan.Choice choice(String obstacle) {
            boolean priced = gates >= 0 && obstacle.isEmpty() && !Double.isNaN(dollars);
            return new Plan.Choice(
                    method,
                    bases,
                    copies,
                    uses,
                    deepest,
                    obstacle,
                    gates < 0 ? OptionalLong.empty() : OptionalLong.of(gates),
                    priced ? OptionalDouble.of(dollars) : OptionalDouble.empty());
        }
    }
}
