package dev.qfid.state;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Which of the prepared file's qubits stands for each of the target's. The rule: {@code --state-qubits} wins; else the
 * final measurements decide; else the qubits go by their numbers. Anything beyond that is a guess.
 *
 * @param doubt why it may be wrong, or nothing
 */
record Pairing(List<Integer> target, List<Integer> prepared, String doubt) {
    // A simulated shadow of a register with fewer idle qubits takes them along, since a later target may act on them.
    private static final int LEAST_IDLE_TO_LEAVE_OUT = 14;

    /** {@code holdsState} says whether the target leaves all its other qubits at zero. Empty if the sizes do not meet. */
    static Optional<Pairing> of(
            FileQubits target, FileQubits prepared, List<Integer> chosen, Predicate<List<Integer>> holdsState) {
        if (!chosen.isEmpty()) {
            return readings(target)
                    .filter(qubits -> qubits.size() == chosen.size())
                    .filter(holdsState)
                    .findFirst()
                    .map(qubits -> new Pairing(qubits, chosen, ""));
        }
        List<Integer> bits = target.measured();
        if (!bits.isEmpty() && bits.size() == prepared.measured().size() && holdsState.test(bits)) {
            return Optional.of(new Pairing(bits, prepared.measured(), "").inOrderOfTarget(target.inOwnOrder(bits)));
        }
        boolean sameLabels =
                target.isMapped() && prepared.isMapped() && target.used().equals(prepared.used());
        return target.sharesRegisterWith(prepared) || sameLabels
                ? Optional.of(byNumber(target, prepared))
                : bySize(target, prepared, holdsState);
    }

    /** For Bob alone, with no target to go by. */
    static Pairing alone(FileQubits file, List<Integer> chosen, boolean onDevice) {
        if (!chosen.isEmpty() || !file.measured().isEmpty()) {
            List<Integer> state = chosen.isEmpty() ? file.inOwnOrder(file.measured()) : chosen;
            boolean dropsSome = chosen.isEmpty() && !state.containsAll(file.unspent(file.actedOn()));
            return new Pairing(state, state, dropsSome ? "it acts on qubits that it does not measure" : "");
        }
        boolean whole = !onDevice && file.width() - file.used().size() < LEAST_IDLE_TO_LEAVE_OUT;
        List<Integer> state = whole ? file.unspent(file.declared()) : file.candidates();
        return new Pairing(state, state, state.size() < file.width() ? "it does not end by measuring its state" : "");
    }

    Certainty certainty() {
        return doubt.isEmpty() ? Certainty.STATED : Certainty.GUESSED;
    }

    Pairing inOrderOfTarget(List<Integer> order) {
        return new Pairing(
                order,
                order.stream().map(qubit -> prepared.get(target.indexOf(qubit))).toList(),
                doubt);
    }

    Pairing inOrderOfPrepared(List<Integer> order) {
        return new Pairing(
                order.stream().map(qubit -> target.get(prepared.indexOf(qubit))).toList(), order, doubt);
    }

    /** Qubits that are idle in both files are zero in both, so leaving them out of a chip keeps the overlap. */
    private static Pairing byNumber(FileQubits target, FileQubits prepared) {
        List<Integer> used = FileQubits.union(target.used(), prepared.used());
        boolean cut = target.isChipFor(used) || !target.sharesRegisterWith(prepared);
        List<Integer> state = target.inOwnOrder(cut ? used : target.declared());
        String doubt = "";
        if (cut && !target.used().equals(prepared.used())) {
            doubt = "the two files use different qubits of one chip, and are compared label by label";
        } else if (!target.measured().equals(prepared.measured())
                && (prepared.permutesBits() || (target.permutesBits() && !target.isMapped()))) {
            doubt = "only one of the files measures the whole state, and its measurements permute the bits"
                    + (target.measured().isEmpty() && prepared.measured().size() == state.size()
                            ? " (if a transpiler laid it out, pass " + Matching.flag(prepared.measured()) + ")"
                            : "");
        } else if (target.isChipFor(used) && !target.measured().containsAll(used)) {
            doubt = "the idle qubits of the register are left out";
        }
        return new Pairing(state, state, doubt);
    }

    /** One file keeps all that could be its state, and the other is read so as to have as many. */
    private static Optional<Pairing> bySize(
            FileQubits target, FileQubits prepared, Predicate<List<Integer>> holdsState) {
        List<Integer> wanted = target.candidates();
        List<Integer> made = prepared.measured().isEmpty() ? prepared.candidates() : prepared.measured();
        Stream<Pairing> tries = Stream.of(
                        Stream.concat(Stream.of(prepared.measured()), readings(prepared))
                                .map(qubits -> new Pairing(wanted, qubits, "")),
                        Stream.of(made, prepared.candidates(), prepared.declared())
                                .flatMap(qubits -> readings(target).map(own -> new Pairing(own, qubits, ""))),
                        Stream.of(new Pairing(wanted, wanted, ""))
                                .filter(same -> target.isMapped()
                                        && prepared.isMapped()
                                        && prepared.used().containsAll(wanted)))
                .flatMap(some -> some);
        return tries.filter(pairing -> !pairing.target.isEmpty()
                        && pairing.target.size() == pairing.prepared.size()
                        && holdsState.test(pairing.target))
                .findFirst()
                .map(pairing -> isStated(target, pairing.target) && isStated(prepared, pairing.prepared)
                        ? pairing
                        : new Pairing(pairing.target, pairing.prepared, "the files do not say which qubit is which"));
    }

    /** Whether the file itself names these as its state, by measuring them or by having just the qubits from 0 up. */
    private static boolean isStated(FileQubits file, List<Integer> qubits) {
        return qubits.equals(file.measured())
                || (qubits.equals(file.declared()) && qubits.get(qubits.size() - 1) == qubits.size() - 1);
    }

    /** The ways to take a file, the likeliest first. */
    private static Stream<List<Integer>> readings(FileQubits file) {
        return Stream.of(
                        file.candidates(),
                        file.declared(),
                        file.measured(),
                        file.unspent(file.used()),
                        file.unspent(file.actedOn()))
                .map(file::inOwnOrder)
                .distinct();
    }
}
