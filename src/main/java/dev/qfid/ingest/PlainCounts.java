package dev.qfid.ingest;

import dev.qfid.api.BitOrder;
import dev.qfid.export.Manifest;
import dev.qfid.provider.Outcomes;
import dev.qfid.support.Bits;
import dev.qfid.support.JsonValue;
import java.math.BigInteger;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Counts in plain JSON, and strings of bits from any file whose kind does not tell which end of a string is bit 0. */
record PlainCounts(Optional<BitOrder> order) {
    /** A list with an item for each circuit, an object with a field for each, or the counts of one circuit. */
    List<Found> ofJson(JsonValue document, String fileName) {
        if (isOneCircuit(document)) {
            return List.of(found(fileName, document));
        }
        return document.value() instanceof List<?>
                ? document.items().stream().map(item -> found("", item)).toList()
                : document.names().stream()
                        .map(name -> found(name, document.get(name)))
                        .toList();
    }

    private static boolean isOneCircuit(JsonValue document) {
        Collection<?> values = document.value() instanceof Map<?, ?> fields
                ? fields.values()
                : document.items().stream().map(JsonValue::value).toList();
        return !values.isEmpty()
                && values.stream()
                        .allMatch(
                                document.value() instanceof Map<?, ?>
                                        ? Number.class::isInstance
                                        : String.class::isInstance);
    }

    /** Counts by outcome, a list of shots, or null for a circuit that failed. */
    private Found found(String name, JsonValue results) {
        return new Found(name, results, circuit -> {
            if (!results.isPresent()) {
                return List.of();
            }
            return results.value() instanceof List<?>
                    ? results.items().stream()
                            .map(shot -> outcome(shot.text(), circuit, shot))
                            .toList()
                    : Outcomes.ofCounts(results, key -> outcome(key, circuit, results));
        });
    }

    BigInteger outcome(String text, Manifest.Entry circuit, JsonValue place) {
        if (text.startsWith("0x")) {
            return Outcomes.ofNumber(text, circuit.bits(), place);
        }
        BigInteger asWritten = Outcomes.ofString(text, circuit.bits(), place);
        BitOrder side = order.orElseThrow(
                () -> place.error(
                        "plain counts do not say which end is bit 0; pass --bit-order qiskit if it is rightmost, or --bit-order left as for Braket, Cirq and pytket"));
        return side == BitOrder.LEFT
                ? asWritten
                : Bits.parse(new StringBuilder(text).reverse().toString());
    }
}
