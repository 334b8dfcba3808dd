package dev.qfid.plan;

import dev.qfid.api.Plan;
import dev.qfid.experiment.Alice;
import dev.qfid.experiment.Bob;
import dev.qfid.experiment.Inputs;
import dev.qfid.method.Protocol;
import dev.qfid.overlap.CircuitDesign;
import dev.qfid.overlap.Pooling;
import dev.qfid.protocol.Destination;
import dev.qfid.protocol.Ensemble;
import dev.qfid.protocol.Party;
import dev.qfid.protocol.Provenance;
import dev.qfid.protocol.Trial;
import dev.qfid.protocol.Workload;
import dev.qfid.spec.Conflicts;
import dev.qfid.spec.RunOption;
import dev.qfid.state.Target;
import dev.qfid.statistics.Accuracy;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.LazyList;
import dev.qfid.support.Text;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One method's row of a plan, as far as it can be worked out before an obstacle. */
final class MethodSizing {
    // A state vector of this many qubits takes 1 GiB, and each overlap some seconds.
    private static final int WIDEST_CLASSICAL = 26;
    // Past this a setting takes so long to draw that a few are tried first.
    private static final int WIDEST_QUICK_DRAW = 18;
    private static final int SAMPLE_ROUNDS = 32;
    private static final int PRICED_ROUNDS = 4;

    // More shots in fewer circuits are preferred, until they cost this much more than the cheapest.
    private static final double PRICE_OF_FEWER_CIRCUITS = 1.1;
    private static final List<Integer> SHOTS = List.of(1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000);
    // Pooled shots are held in memory, and would take a device days.
    static final long MOST_COPIES = 100_000_000;

    private final Inputs inputs;
    private final Protocol protocol;
    private final Target target;
    private final boolean generic;
    private final boolean pooled;
    private long bases;
    private long circuits;
    private int leastShots = 1;
    private BigInteger copies;
    private Optional<BigInteger> uses;
    private Optional<BigInteger> deepest;
    private long gates = -1;
    private double dollars;

    /** {@code generic} if the target only stands for one of its width, and is too shallow to show what that needs. */
    MethodSizing(Inputs inputs, Protocol protocol, boolean generic) {
        this.inputs = inputs;
        this.protocol = protocol;
        this.generic = generic;
        target = inputs.target();
        bases = protocol.bases(
                Accuracy.of(inputs.spec()).orElseThrow(), target.qubits(), target::isStabilizer, Provenance.IDEAL);
        copies = BigInteger.valueOf(bases);
        pooled = protocol.estimator().pools(inputs.spec());
        // A method that pools its rounds has no sizes until it is set up.
        circuits = pooled ? 0 : bases;
        uses = protocol.quantum().isPresent() ? Optional.empty() : Optional.of(BigInteger.ZERO);
        deepest = uses;
    }

    Plan.Choice choice() {
        String obstacle = "";
        boolean classical = isClassical();
        try {
            if (protocol.scheme().followsTarget() && !classical && generic) {
                copies = times(protocol.scheme().genericShots(target.qubits()));
                throw new InvalidInputException("drawing its settings takes the target's whole state vector");
            }
            Conflicts.refuseIf(
                    generic && inputs.spec().has(RunOption.BLOCK_SIZE),
                    "it depends on the target's gates, so name a target");
            Conflicts.refuseIf(!classical && protocol.estimator().reads(Ensemble.GLOBAL) && isControlled(), tooWide());
            addBob();
            if (protocol.quantum().isPresent()) {
                addAlice();
            } else if (!classical && !pooled && !protocol.scheme().followsTarget()) {
                throw new InvalidInputException(tooWide());
            }
        } catch (InvalidInputException e) {
            obstacle = String.valueOf(e.getMessage());
        }
        boolean priced = gates >= 0 && obstacle.isEmpty() && !Double.isNaN(dollars);
        return new Plan.Choice(
                protocol.method(),
                bases,
                copies,
                uses,
                deepest,
                obstacle,
                gates < 0 ? OptionalLong.empty() : OptionalLong.of(gates),
                priced ? OptionalDouble.of(dollars) : OptionalDouble.empty(),
                circuits,
                leastShots,
                inputs.spec().find(RunOption.BLOCK_SIZE).map(OptionalInt::of).orElse(OptionalInt.empty()),
                inputs.spec()
                        .find(RunOption.CONTROL_VARIATE)
                        .orElse(inputs.spec().has(RunOption.BLOCK_SIZE)));
    }

    private boolean isClassical() {
        return target.isStabilizer() || target.qubits() <= WIDEST_CLASSICAL;
    }

    private boolean isControlled() {
        return inputs.spec().find(RunOption.CONTROL_VARIATE).orElse(false)
                && !inputs.spec().has(RunOption.BLOCK_SIZE);
    }

    private String tooWide() {
        return "each overlap takes a state vector of " + Text.size(Math.scalb(16.0, target.qubits()));
    }

    private void addBob() {
        Destination destination = Venues.of(inputs, Party.BOB);
        Bob bob = new Bob(inputs, protocol, destination);
        if (!generic
                && protocol.scheme().followsTarget()
                && target.qubits() > WIDEST_QUICK_DRAW
                && !target.isStabilizer()) {
            copies = times(meanShots(bob, PRICED_ROUNDS));
            refuseIfTooMany(copies.doubleValue() > 10.0 * MOST_COPIES);
        }
        Optional<Pooling> pooling = bob.pooling();
        double survival = bob.provenance().survivalOfBlock();
        Conflicts.refuseIf(
                survival < Provenance.LEAST_WORTH_MITIGATING,
                "only " + Text.fixed(100 * survival, 1) + "% of the signal would survive Bob's measurement");
        if (pooling.isPresent()) {
            double bias = pooling.get().bias();
            Conflicts.refuseIf(
                    !Accuracy.of(inputs.spec()).orElseThrow().allows(bias),
                    "its bias may be " + Text.fixed(bias, 3) + ", which leaves too little of epsilon");
            bob = withBestShots(bob, destination);
        }
        leastShots = bob.shots();
        double shots = Math.max(bob.shots(), generic ? protocol.scheme().genericShots(target.qubits()) : 1);
        LazyList<Trial> few = bob.trials(
                SAMPLE_ROUNDS,
                (int) Math.min(shots, (double) destination.limits().mostShots()),
                true);
        if (!generic && !pooled && protocol.scheme().followsTarget()) {
            shots = meanShots(bob, 2 * SAMPLE_ROUNDS);
        }
        bases = bob.bases();
        copies = times(shots);
        circuits = bob.circuits();
        refuseIfTooMany(pooled && copies.doubleValue() > MOST_COPIES);
        if (isOnDevice(destination)) {
            countGates(few);
            dollars += ListPrice.dollars(bob, few, destination);
        }
    }

    private double meanShots(Bob bob, int rounds) {
        IntStream.Builder drawn = IntStream.builder();
        bob.trials(rounds, bob.shots(), false)
                .forEach(
                        inputs.spec().workers(),
                        trial -> drawn.add(trial.tasks().get(0).shots()));
        return drawn.build().average().orElseThrow();
    }

    private static void refuseIfTooMany(boolean tooMany) {
        Conflicts.refuseIf(tooMany, "it needs more than " + Text.grouped(MOST_COPIES) + " shots");
    }

    /** The price of a basis is a straight line in its shots, so two quotes give it all. */
    private static Bob withBestShots(Bob least, Destination destination) {
        List<Bob> sizes = Stream.concat(
                        Stream.of(least),
                        SHOTS.stream()
                                .filter(shots -> shots > least.shots()
                                        && shots <= destination.limits().mostShots())
                                .map(least::withShots))
                .toList();
        Bob most = sizes.get(sizes.size() - 1);
        double first = priceOfBasis(least, destination);
        double slope = (priceOfBasis(most, destination) - first) / Math.max(1, most.shots() - least.shots());
        ToDoubleFunction<Bob> price = bob -> (double) bob.bases() * (first + slope * (bob.shots() - least.shots()));
        double lowest = sizes.stream().mapToDouble(price).min().orElseThrow();
        return sizes.stream()
                .filter(bob -> price.applyAsDouble(bob) <= PRICE_OF_FEWER_CIRCUITS * lowest)
                .reduce((fewer, more) -> more.bases() < fewer.bases() ? more : fewer)
                .orElseThrow();
    }

    private static double priceOfBasis(Bob bob, Destination destination) {
        if (!isOnDevice(destination)) {
            return bob.shots();
        }
        double listed = ListPrice.dollars(bob, bob.trials(PRICED_ROUNDS, bob.shots(), true), destination);
        return Double.isNaN(listed) ? Advice.SHOTS_FOR_CIRCUIT + bob.shots() : listed / (double) bob.bases();
    }

    private static boolean isOnDevice(Destination destination) {
        return destination.kind() == Destination.Kind.PLAN
                && destination.device().isPresent();
    }

    private void addAlice() {
        Destination destination = Venues.of(Venues.withProfile(inputs, Party.ALICE), Party.ALICE);
        Alice alice = new Alice(target, protocol, destination, bases, copies.longValue());
        CircuitDesign design = alice.circuits().design();
        deepest = Optional.of(design.targetUses());
        uses = Optional.of(copies.multiply(design.usesPerSnapshot()));
        if (destination.kind() == Destination.Kind.SIMULATOR) {
            Conflicts.refuseIf(
                    !isClassical(), tooWide() + " while Alice is simulated; --alice-backend names her device");
        } else if (destination.device().isPresent()) {
            Workload typical = alice.onTypical(2, copies.longValue());
            countGates(typical.examples());
            alice.swamping().ifPresent(reason -> Conflicts.refuseIf(true, reason));
            dollars += ListPrice.dollars(typical, typical.examples(), destination);
        }
    }

    private void countGates(LazyList<Trial> few) {
        few.map(trial -> trial.tasks().stream()
                        .mapToLong(task -> task.circuit().body().counts().twoQubit())
                        .max()
                        .orElseThrow())
                .forEach(inputs.spec().workers(), most -> gates = Math.max(gates, most));
    }

    private BigInteger times(double shots) {
        return new BigDecimal(shots).multiply(BigDecimal.valueOf(bases)).toBigInteger();
    }
}
