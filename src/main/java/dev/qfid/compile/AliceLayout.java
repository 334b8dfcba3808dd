package dev.qfid.compile;

import dev.qfid.circuit.Circuit;
import dev.qfid.circuit.Sequence;
import dev.qfid.device.Coupling;
import dev.qfid.stabilizer.Basis;
import dev.qfid.support.Draw;
import dev.qfid.synth.BasisSynthesis;
import dev.qfid.synth.ZeroReflection;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The parts of Alice's circuits, each placed and routed once. A and its inverse stay on one set of qubits, B is made
 * for where A leaves them, and S₀ is symmetric in them, so a Grover step ends in the layout in which it began.
 *
 * @param compiler null for no device
 * @param coupling between the state's qubits, where A leaves them
 * @param reflectionIfZero S₀ on the state's qubits together with a given control
 */
public record AliceLayout(
        @Nullable Compiler compiler,
        Draft target,
        Coupling coupling,
        Sequence reflection,
        IntFunction<Sequence> reflectionIfZero,
        PhaseRegister phases,
        int span) {
    private static final long ROUTING_WORK = 10_000_000;

    /** For no device: the state's qubits, then the work qubits, then phase qubit l of weight 2^l. */
    public static AliceLayout unplaced(Circuit target, int phaseQubits, int mostWork) {
        int qubits = target.qubits();
        int end = qubits + Math.min(mostWork, ZeroReflection.usefulWork(qubits + Math.min(1, phaseQubits)));
        return fullyCoupled(
                null,
                Draft.of(target),
                IntStream.range(qubits, end).toArray(),
                IntStream.range(end, end + phaseQubits).toArray(),
                end + phaseQubits);
    }

    /** Uses as many work qubits, up to {@code mostWork}, as fit and help. */
    public static AliceLayout placed(
            Circuit target, int phaseQubits, int mostWork, Compiler compiler, List<Integer> pins) {
        Chip chip = compiler.chip;
        int qubits = target.qubits();
        int wanted = Math.min(mostWork, ZeroReflection.usefulWork(qubits + Math.min(1, phaseQubits)));
        // For each run of A there is one of B and one S₀, of about 6n gates.
        Function<Integer, Optional<Draft>> withWork = least -> compiler.routed(
                target,
                pins,
                new Placement.Goal(
                        BobLayout.basisGates(qubits) + 3.0 * qubits,
                        0,
                        false,
                        labels -> labels.length == qubits
                                && Surroundings.of(chip, labels, phaseQubits, least, true)
                                        .filter(found -> found.work.length == least)
                                        .isPresent(),
                        ROUTING_WORK));
        String advice = phaseQubits == 0
                ? ""
                : "; Alice needs " + qubits + " neighbouring qubits for the state and " + phaseQubits
                        + " beside them for the phase, so try a smaller -M, --one-phase-qubit, or --method exact";
        Draft placed = withWork.apply(Math.min(1, wanted))
                .or(() -> withWork.apply(0))
                .orElseThrow(() -> compiler.tooSmall(qubits + phaseQubits, advice));
        int[] state = placed.end().stream().mapToInt(Integer::intValue).toArray();
        boolean complete = chip.coupling.isComplete();
        // The search picks its work qubits from a few more, unless one of them is all that joins the port to the state.
        Surroundings around = Surroundings.of(
                        chip, state, phaseQubits, complete || wanted == 0 ? wanted : wanted + 4, false)
                .filter(found -> found.work.length >= wanted)
                .or(() -> Surroundings.of(chip, state, phaseQubits, wanted, true))
                .orElseThrow();
        if (complete) {
            return fullyCoupled(compiler, placed, around.work, around.phase, chip.device.span());
        }
        RandomGenerator random = Draw.PLACEMENT.stream(compiler.seed, 1);
        Sequence reflection = RoutedReflection.on(chip, state, around.work, wanted, true, random);
        if (phaseQubits == 0) {
            return unphased(compiler, placed, reflection);
        }
        int[] usable = IntStream.concat(
                        Arrays.stream(around.work)
                                .filter(qubit -> Arrays.binarySearch(reflection.qubits(), qubit) >= 0),
                        Arrays.stream(around.work))
                .distinct()
                .limit(wanted)
                .toArray();
        Sequence controlled = RoutedReflection.on(chip, joined(state, around.phase[0]), usable, wanted, false, random);
        return new AliceLayout(
                compiler,
                placed,
                new Patch(chip, state).coupling,
                reflection,
                port -> controlled,
                PhaseRegister.through(new Patch(chip, around.phase), random),
                chip.device.span());
    }

    /** For circuits with no reflection, which need no qubit beside the state's. */
    public static AliceLayout unreflected(Circuit target, Compiler compiler, List<Integer> pins) {
        int qubits = target.qubits();
        Placement.Goal goal = new Placement.Goal(
                BobLayout.basisGates(qubits), 1, false, labels -> labels.length == qubits, ROUTING_WORK);
        Draft placed = compiler.routed(target, pins, goal).orElseThrow(() -> compiler.tooSmall(qubits, ""));
        return unphased(compiler, placed, Sequence.of());
    }

    private static AliceLayout unphased(Compiler compiler, Draft placed, Sequence reflection) {
        int[] state = placed.end().stream().mapToInt(Integer::intValue).toArray();
        IntFunction<Sequence> noControls = control -> {
            throw new IllegalStateException("this layout has no phase qubit");
        };
        return new AliceLayout(
                compiler,
                placed,
                new Patch(compiler.chip, state).coupling,
                reflection,
                noControls,
                PhaseRegister.inPlace(new int[0]),
                compiler.device().span());
    }

    private static AliceLayout fullyCoupled(
            @Nullable Compiler compiler, Draft target, int[] work, int[] phase, int span) {
        int[] state = target.end().stream().mapToInt(Integer::intValue).toArray();
        return new AliceLayout(
                compiler,
                target,
                Coupling.allToAll(state.length),
                Sequence.of(ZeroReflection.on(state, work)),
                control -> Sequence.of(ZeroReflection.on(joined(state, control), work)),
                PhaseRegister.inPlace(phase),
                span);
    }

    static int[] joined(int[] first, int... second) {
        return IntStream.concat(Arrays.stream(first), Arrays.stream(second)).toArray();
    }

    /** B, which prepares a snapshot on the qubits where A leaves the target. */
    public Sequence preparing(Basis snapshot, RandomGenerator random) {
        return BasisSynthesis.preparation(snapshot, coupling, random).onQubits(target.end()::get);
    }

    /** A part in the device's gates, exact up to a global phase, so that parts can be joined and repeated freely. */
    public Sequence finished(Sequence part) {
        return compiler == null ? part : compiler.finished(part);
    }

    public Circuit verified(Circuit circuit) {
        return compiler == null ? circuit : compiler.verified(circuit);
    }
}
