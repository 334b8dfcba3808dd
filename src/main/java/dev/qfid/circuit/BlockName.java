package dev.qfid.circuit;

import java.util.Arrays;
import java.util.Collections;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a block's name says. In {@code grover_step_if1_at4_7}, the block acts where its qubit 4 is 1, counted from its
 * lowest so that the name holds wherever the block is placed, and 7 is the number of its definition in a file.
 *
 * @param controls for each control qubit, whether it acts on 1
 * @param tail the numbers of definitions, and {@code _dg} for each inversion
 */
public record BlockName(String stem, SortedMap<Integer, Boolean> controls, String tail) {
    private static final Pattern CONTROL = Pattern.compile("_if([01])_at(\\d{1,6})");
    private static final Pattern PARTS = Pattern.compile("(.+?)((?:_if[01]_at\\d{1,6})*+)((?:_\\d+|_dg)*+)");

    public static BlockName of(Block block) {
        BlockName plain = new BlockName(block.name(), Collections.emptySortedMap(), "");
        Matcher parts = PARTS.matcher(block.name());
        // A block that was given a further control has a qubit more, so its name no longer counts them.
        if (block.name().startsWith("c_") || !parts.matches()) {
            return plain;
        }
        int[] qubits = block.qubits();
        SortedMap<Integer, Boolean> controls = new TreeMap<>();
        for (Matcher control = CONTROL.matcher(parts.group(2)); control.find(); ) {
            int rank = Integer.parseInt(control.group(2));
            if (rank >= qubits.length) {
                return plain;
            }
            controls.put(qubits[rank], control.group(1).equals("1"));
        }
        return !controls.isEmpty() && controls.size() == qubits.length
                ? plain
                : new BlockName(parts.group(1), Collections.unmodifiableSortedMap(controls), parts.group(3));
    }

    /** What to add to a name for one control; nothing if the body leaves that qubit alone. */
    public static String control(Sequence body, int qubit, boolean onOne) {
        int rank = Arrays.binarySearch(body.qubits(), qubit);
        return rank < 0 ? "" : (onOne ? "_if1_at" : "_if0_at") + rank;
    }

    public Optional<Landmark> landmark() {
        return Landmark.named(stem);
    }

    public boolean isInverted() {
        return tail.split("_dg", -1).length % 2 == 0;
    }
}
