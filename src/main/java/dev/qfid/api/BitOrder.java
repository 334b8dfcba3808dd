package dev.qfid.api;

import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Text;
import java.util.Locale;

/** Where bit 0 stands in a string of bits. */
public enum BitOrder {
    /** As qfid, Braket, Cirq and pytket write. */
    LEFT,
    /** As Qiskit writes. */
    RIGHT;

    /** Takes "left", "right", or the name of one of those tools. */
    public static BitOrder parse(String text) {
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "left", "qfid", "braket", "cirq", "pytket" -> LEFT;
            case "right", "qiskit" -> RIGHT;
            default ->
                throw new InvalidInputException(
                        "expected the side of bit 0, left (braket, cirq, pytket) or right (qiskit), but found "
                                + Text.quoted(text));
        };
    }
}
