package dev.qfid.ingest;

import dev.qfid.export.Manifest;
import dev.qfid.support.JsonValue;
import java.math.BigInteger;
import java.util.List;
import java.util.function.Function;

/**
 * One circuit's results in a file, not yet decoded.
 *
 * @param name how the file names the circuit, or "" if only its position tells
 * @param outcomes decodes them for the circuit that they are paired with; empty if the file says that it failed
 * @param source the text of the circuit without its spaces, if the result echoes it, or else ""
 */
record Found(String name, JsonValue place, Function<Manifest.Entry, List<BigInteger>> outcomes, String source) {
    Found(String name, JsonValue place, Function<Manifest.Entry, List<BigInteger>> outcomes) {
        this(name, place, outcomes, "");
    }
}
