package dev.qfid.draw;

import dev.qfid.circuit.Block;
import dev.qfid.circuit.BlockName;
import dev.qfid.circuit.GateCounts;
import dev.qfid.circuit.Landmark;
import dev.qfid.circuit.Sequence;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Names boxes. Two boxes with one name and like controls hold the same gates; a namesake that differs gets a number. */
final class BoxNames {
    private static final int LONGEST_NAME = 32;
    private static final Pattern ANGLES =
            Pattern.compile("\\((-?\\d+\\.\\d+(?:E-?\\d+)?(?:,-?\\d+\\.\\d+(?:E-?\\d+)?)*+)\\)");

    private record Symbol(String name, String meaning) {}

    private final Folding folding;
    private final Alphabet alphabet;
    private final boolean isAlices;
    private final Map<Block, Picture.Entry> blocks = new HashMap<>();
    private final Map<Sequence, Picture.Entry> runs = new HashMap<>();
    private final Map<String, Map<Sequence, Integer>> namesakes = new HashMap<>();

    BoxNames(Sequence circuit, Folding folding, Alphabet alphabet) {
        this.folding = folding;
        this.alphabet = alphabet;
        Set<Landmark> found = EnumSet.noneOf(Landmark.class);
        circuit.forEachDistinct(operation -> {
            if (operation instanceof Block block) {
                BlockName.of(block).landmark().ifPresent(found::add);
            }
        });
        // Anyone may call a gate "target" or "grover_step", so neither is ground for the protocol's symbols.
        isAlices = found.contains(Landmark.REFLECT_SNAPSHOT) || found.contains(Landmark.SNAPSHOT_READOUT);
    }

    boolean isAlices() {
        return isAlices;
    }

    /** Only two-way powers reflect about the snapshot where a control is 0. */
    boolean isTwoWayReflection(Picture.Entry entry) {
        return isAlices
                && entry.name().equals(symbol(Landmark.REFLECT_SNAPSHOT).name)
                && entry.controls().equals(alphabet.spell("○"));
    }

    Picture.Entry of(Block block) {
        return blocks.computeIfAbsent(block, this::describe);
    }

    /** For a repeated body that the file gives no name. */
    Picture.Entry ofRun(Sequence body) {
        return runs.computeIfAbsent(
                body, run -> entry(new Symbol("G" + (runs.size() + 1), "a run that repeats"), "", run, run));
    }

    private Picture.Entry describe(Block block) {
        BlockName name = BlockName.of(block);
        Optional<Landmark> part = name.landmark().filter(any -> isAlices);
        Symbol symbol = part.map(BoxNames::symbol)
                .map(plain -> name.isInverted() ? new Symbol(plain.name + "†", "undoes " + plain.name) : plain)
                .orElseGet(() -> new Symbol(written(name.stem() + name.tail()), ""));
        String controls = name.controls().values().stream()
                .map(onOne -> onOne ? "●" : "○")
                .collect(Collectors.joining());
        // Placement and the choice of control qubit do not make it another gate.
        List<Integer> order = Stream.concat(
                        Arrays.stream(block.qubits())
                                .boxed()
                                .filter(qubit -> !name.controls().containsKey(qubit)),
                        name.controls().keySet().stream())
                .toList();
        Map<Integer, Integer> places = new HashMap<>();
        order.forEach(qubit -> places.put(qubit, places.size()));
        Sequence shape = folding.fold(block.body().onQubits(qubit -> places.getOrDefault(qubit, qubit)));
        return entry(symbol, controls, block.body(), shape);
    }

    private Picture.Entry entry(Symbol symbol, String controls, Sequence body, Sequence shape) {
        String name = alphabet.spell(symbol.name);
        name = name.length() > LONGEST_NAME ? name.substring(0, LONGEST_NAME - 3) + "..." : name;
        Map<Sequence, Integer> shapes = namesakes.computeIfAbsent(name + " " + controls, key -> new HashMap<>());
        int number = shapes.computeIfAbsent(shape, key -> shapes.size() + 1);
        GateCounts counts = body.counts();
        return new Picture.Entry(
                name + (number == 1 ? "" : "#" + number),
                alphabet.spell(controls),
                alphabet.spell(symbol.meaning),
                counts.oneQubit(),
                counts.twoQubit(),
                counts.wider());
    }

    private static String written(String name) {
        return ANGLES.matcher(name)
                .replaceFirst(list -> Angles.list(Arrays.stream(list.group(1).split(",", -1))
                        .mapToDouble(Double::parseDouble)
                        .toArray()));
    }

    private static Symbol symbol(Landmark part) {
        return switch (part) {
            case TARGET -> new Symbol("A", "prepares the target ψ");
            case SNAPSHOT -> new Symbol("B", "prepares the snapshot s");
            case SNAPSHOT_READOUT -> new Symbol("B†", "undoes the snapshot s, up to bit flips");
            case REFLECT_ZERO -> new Symbol("S₀", "reflects about all zeros");
            case REFLECT_TARGET -> new Symbol("Rψ", "reflects about the target, A·S₀·A†");
            case REFLECT_SNAPSHOT -> new Symbol("Rs", "reflects about the snapshot, B·S₀·B†");
            case GROVER_STEP -> new Symbol("Q", "the Grover step, −Rψ·Rs");
            case PHASE_GATES -> new Symbol("Ph", "starts, moves or compares phase qubits");
            case INVERSE_QFT -> new Symbol("QFT†", "the inverse Fourier transform");
        };
    }
}
