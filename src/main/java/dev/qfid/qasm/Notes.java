package dev.qfid.qasm;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What the user should hear about a file that is nevertheless read. Each remark is made at its first place only. */
final class Notes {
    private final Map<String, Position> firstPlaces = new LinkedHashMap<>();

    void once(Position at, String remark) {
        firstPlaces.putIfAbsent(remark, at);
    }

    List<String> toList() {
        return firstPlaces.entrySet().stream()
                .map(note -> note.getValue() + ": " + note.getKey())
                .toList();
    }
}
