package dev.qfid.state;

import dev.qfid.circuit.Circuit;
import dev.qfid.sim.PureState;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Text;
import dev.qfid.synth.state.IdealState;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A target and a preparation on the same qubits, in the order in which Bob measures them. Bob alone has no target, and
 * a stored shadow has no preparation.
 */
public record Matching(
        int qubits,
        Optional<Target> target,
        Optional<Preparation> preparation,
        Certainty certainty,
        List<String> notes) {
    /** What decides the order of the state's qubits, which changes the random draws and not the fidelity. */
    public enum Order {
        TARGET,
        /** As a shadow that is taken with no target has them, so that a seed gives the same number either way. */
        PREPARED,
        /** As the first release had them, for a run that it began. */
        FIRST_RELEASE
    }

    /** For a circuit that comes from no file. */
    public static Matching of(Circuit both, int threads) {
        return new Matching(
                both.qubits(),
                Optional.of(Target.of(both, List.of(), threads)),
                Optional.of(Preparation.of(both, threads)),
                Certainty.STATED,
                List.of());
    }

    public static Matching alone(StateFile prepared, List<Integer> chosen, boolean onDevice, int threads) {
        Pairing pairing =
                Pairing.alone(prepared.qubits(), checked(chosen, prepared.qubits(), prepared.file()), onDevice);
        Preparation preparation = new Preparation(prepared, pairing.prepared(), !chosen.isEmpty(), threads);
        return new Matching(
                preparation.qubits(),
                Optional.empty(),
                Optional.of(preparation),
                pairing.certainty(),
                notes(prepared.file(), pairing, preparation.source()));
    }

    /** With no preparation beside it. It is read as Bob's file would be, except that it must hold a pure state. */
    public static Matching ofTarget(StateFile target, List<Integer> chosen, int threads) {
        FileQubits file = target.qubits();
        List<Integer> state = Stream.of(checked(chosen, file, target.file()), file.inOwnOrder(file.measured()))
                .filter(qubits -> !qubits.isEmpty())
                .findFirst()
                .filter(qubits -> !chosen.isEmpty() || target.stateOf(qubits, 1).isPresent())
                .orElseGet(file::candidates);
        Target ideal = target(target, state, threads);
        return new Matching(
                ideal.qubits(),
                Optional.of(ideal),
                Optional.empty(),
                Certainty.STATED,
                mapping(target.file(), target.pins(state)));
    }

    /** {@code oneFile} if the target is the preparation too. Choosing some of its qubits then chooses the target's. */
    public static Matching of(
            StateFile target, StateFile prepared, boolean oneFile, List<Integer> chosen, Order order, int threads) {
        FileQubits made = prepared.qubits();
        Pairing found = oneFile && !chosen.isEmpty() && (made.isMapped() || chosen.size() < made.width())
                ? new Pairing(checked(chosen, made, prepared.file()), chosen, "")
                : paired(target, made, prepared.file(), chosen);
        if (chosen.isEmpty() && keepsWholeRegister(target.qubits(), made, order)) {
            found = new Pairing(made.declared(), made.declared(), "");
        }
        Pairing pairing = chosen.isEmpty() ? ordered(found, target.qubits(), made, order) : found;
        Target ideal = target(target, pairing.target(), threads);
        Preparation preparation = new Preparation(prepared, pairing.prepared(), !chosen.isEmpty(), threads);
        List<String> notes =
                new ArrayList<>(mapping(target.file(), target.pins((made.isMapped() ? found : pairing).target())));
        notes.addAll(notes(prepared.file(), found, new StateSource(made, found.prepared(), !chosen.isEmpty())));
        if (ideal.hasQuickCircuit() && (!oneFile || !found.target().equals(found.prepared()))) {
            new PairingCheck(target(target, found.target(), 1).circuit(), prepared)
                    .warning(found)
                    .ifPresent(notes::add);
        }
        return new Matching(ideal.qubits(), Optional.of(ideal), Optional.of(preparation), found.certainty(), notes);
    }

    /** A shadow may cover further qubits only if its file left them idle. The target then has them at zero. */
    public static Matching withShadow(
            StateFile target,
            Path shadow,
            int qubits,
            Optional<StateSource> recorded,
            List<Integer> chosen,
            int threads) {
        StateSource source = recorded.orElseGet(() -> new StateSource(
                FileQubits.plain(qubits), FileQubits.plain(qubits).declared(), false));
        Pairing pairing =
                paired(target, source.file(), shadow, chosen.isEmpty() && source.chosen() ? source.covered() : chosen);
        List<Integer> missing = pairing.prepared().stream()
                .filter(qubit -> !source.covered().contains(qubit))
                .toList();
        List<Integer> further = source.covered().stream()
                .filter(qubit -> !pairing.prepared().contains(qubit))
                .toList();
        if (!missing.isEmpty() || further.stream().anyMatch(source.file().actedOn()::contains)) {
            throw new InvalidInputException(shadow + ": is a shadow of the qubits " + source.covered() + ", but "
                    + target.file() + " is a state of "
                    + pairing.prepared() + ", so it "
                    + (missing.isEmpty() ? "has ancillas that cannot be traced out" : "does not cover the target")
                    + ". Take it with " + flag(pairing.prepared())
                    + ", or give --state-qubits here if the qubits are paired wrongly");
        }
        List<Integer> shared =
                source.covered().stream().filter(pairing.prepared()::contains).toList();
        Target narrow = target(target, pairing.inOrderOfPrepared(shared).target(), threads);
        Target ideal = further.isEmpty()
                ? narrow
                : widened(narrow, shared.stream().map(source.covered()::indexOf).toList(), qubits, threads);
        List<String> notes = new ArrayList<>(mapping(target.file(), target.pins(pairing.target())));
        notes.addAll(doubt(shadow, pairing));
        notes.addAll(
                further.isEmpty()
                        ? List.of()
                        : List.of(shadow + ": also covers the idle qubits " + further
                                + ", which are held to be zero; errors on them count against the state"));
        boolean known = recorded.isPresent() || pairing.doubt().isEmpty();
        notes.addAll(
                known
                        ? List.of()
                        : List.of(
                                shadow
                                        + ": does not record which qubits it is of, so no threshold is decided until --state-qubits confirms the pairing"));
        return new Matching(
                qubits, Optional.of(ideal), Optional.empty(), known ? pairing.certainty() : Certainty.UNKNOWN, notes);
    }

    /** Says what a file's qubits stand for, if it has labels for them. */
    public static List<String> mapping(Path file, List<Integer> labels) {
        return labels.isEmpty()
                ? List.of()
                : List.of(file + ": qubits 0 and up stand for the physical qubits " + labels + ", in that order");
    }

    static String flag(List<Integer> qubits) {
        return "--state-qubits " + qubits.stream().map(String::valueOf).collect(Collectors.joining(","));
    }

    private static Pairing paired(StateFile target, FileQubits made, Path other, List<Integer> chosen) {
        FileQubits wanted = target.qubits();
        return Pairing.of(
                        wanted,
                        made,
                        checked(chosen, made, other),
                        qubits -> target.stateOf(qubits, 1).isPresent())
                .orElseThrow(() -> new InvalidInputException((chosen.isEmpty()
                                ? other + ": has " + made.size()
                                : other + ": its state was chosen to have " + Text.count(chosen.size(), "qubit"))
                        + ", but the target " + target.file() + " has " + wanted.size()
                        + ". With ancillas, --state-qubits names the qubit for each of the target's"));
    }

    /** Cutting idle qubits from one plain register would gain nothing, and would pin the rest to their numbers. */
    private static boolean keepsWholeRegister(FileQubits target, FileQubits made, Order order) {
        boolean alike =
                target.measured().equals(made.measured()) && made.measured().containsAll(made.actedOn());
        return target.sharesRegisterWith(made)
                && !made.isMapped()
                && made.measured().size() < made.width()
                && (alike || order == Order.FIRST_RELEASE);
    }

    private static Pairing ordered(Pairing pairing, FileQubits target, FileQubits made, Order order) {
        if (order == Order.FIRST_RELEASE && made.isMapped()) {
            return target.isMapped() && Set.copyOf(pairing.target()).equals(Set.copyOf(pairing.prepared()))
                    ? pairing.inOrderOfPrepared(pairing.target())
                    : pairing;
        }
        return order == Order.TARGET ? pairing : pairing.inOrderOfPrepared(made.inOwnOrder(pairing.prepared()));
    }

    private static Target target(StateFile file, List<Integer> qubits, int threads) {
        return file.stateOf(qubits, threads)
                .orElseThrow(
                        () -> new InvalidInputException(
                                file.file() + ": acts on other qubits than " + qubits
                                        + " and does not leave those at zero, so it is no target; give it as --prepared, beside a circuit for the ideal state"));
    }

    /** With its qubit j at {@code places[j]}, among further ones that are zero. */
    private static Target widened(Target narrow, List<Integer> places, int qubits, int threads) {
        List<Integer> sources = IntStream.range(0, qubits)
                .mapToObj(qubit -> places.contains(qubit) ? places.indexOf(qubit) : IdealState.FRESH)
                .toList();
        InvalidInputException.inRange(
                "the number of the shadow's qubits, beside a vector,",
                qubits,
                1,
                narrow.givenVector().isPresent() ? PureState.vectorCapacity(threads) : Integer.MAX_VALUE);
        return narrow.given()
                .map(state -> Target.of(state.on(sources).orElseThrow()))
                .orElseGet(() -> Target.of(
                        new Circuit(qubits, 0, narrow.circuit().body().onQubits(places::get)), List.of(), threads));
    }

    private static List<Integer> checked(List<Integer> chosen, FileQubits file, Path name) {
        if (Set.copyOf(chosen).size() != chosen.size()
                || !Set.copyOf(file.declared()).containsAll(chosen)) {
            throw new InvalidInputException(name + ": " + flag(chosen) + " must name different qubits, each "
                    + (file.physical() ? "one of " + file.declared() : "from 0 to " + (file.width() - 1)));
        }
        return chosen;
    }

    private static List<String> notes(Path file, Pairing pairing, StateSource source) {
        List<Integer> state = pairing.prepared();
        List<Integer> ancillas = source.file().actedOn().stream()
                .filter(qubit -> !state.contains(qubit))
                .toList();
        List<String> notes = new ArrayList<>(doubt(file, pairing));
        if (pairing.doubt().isEmpty()
                && (source.file().physical()
                        || state.size() + ancillas.size() < source.file().width())) {
            notes.addAll(mapping(file, state));
        }
        notes.addAll(
                ancillas.isEmpty()
                        ? List.of()
                        : List.of(file + ": the state is on the qubits " + state + ", and the ancillas " + ancillas
                                + " are traced out"));
        return notes;
    }

    private static List<String> doubt(Path file, Pairing pairing) {
        return pairing.doubt().isEmpty()
                ? List.of()
                : List.of("warning: " + file + ": " + pairing.doubt()
                        + ", so it is only a guess that the state is on the qubits " + pairing.prepared()
                        + ", in that order. If that is wrong, so is the fidelity; --state-qubits settles it");
    }
}
