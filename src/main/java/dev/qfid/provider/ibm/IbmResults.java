package dev.qfid.provider.ibm;

import dev.qfid.provider.Outcomes;
import dev.qfid.provider.Shots;
import dev.qfid.support.Bits;
import dev.qfid.support.JsonValue;
import dev.qfid.support.SizeLimit;
import dev.qfid.support.Text;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntBinaryOperator;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.InflaterInputStream;

/** The three forms of IBM's results, which are told apart by their fields. Each lists its circuits in order. */
public final class IbmResults {
    private static final String REGISTER = "c";
    private static final SizeLimit LONGEST_ARRAY = new SizeLimit(256 << 20);
    private static final Pattern NPY_HEADER = Pattern.compile(
            "(?s).*'descr': '[|<>]u1', 'fortran_order': (True|False), 'shape': \\((?:1, )*(\\d{1,15}), (\\d{1,4})\\).*");

    private IbmResults() {}

    /** One result for each circuit, or nothing if the document has none of the forms. */
    public static Optional<JsonValue> perCircuit(JsonValue document) {
        if (document.get("__value__").isPresent()) {
            return Optional.of(document.get("__value__").get("pub_results"));
        }
        JsonValue list = document.get(document.get("schema_version").isPresent() ? "data" : "results");
        return list.isPresent() ? Optional.of(list) : Optional.empty();
    }

    /** With {@code renamed}, a lone register may have any name, as after a user's own transpiling. */
    public static List<BigInteger> outcomes(JsonValue result, int bits, boolean renamed) {
        UnaryOperator<JsonValue> measured =
                all -> all.get(renamed && all.names().size() == 1 ? all.names().get(0) : REGISTER);
        if (result.get("__value__").isPresent()) {
            return ofBitArray(
                    measured.apply(result.get("__value__")
                                    .get("data")
                                    .get("__value__")
                                    .get("fields"))
                            .get("__value__"),
                    bits);
        }
        if (result.get("results").isPresent()) {
            return ofTensor(measured.apply(result.get("results")), bits);
        }
        JsonValue register = measured.apply(result.get("data"));
        requireWidth(register.get("num_bits"), bits);
        return register.get("samples").items().stream()
                .map(sample -> hexadecimal(sample.text(), bits, sample))
                .toList();
    }

    public static BigInteger hexadecimal(String text, int bits, JsonValue place) {
        if (!text.startsWith("0x")) {
            throw place.error("expected a number that starts with 0x, but found " + Text.quoted(text));
        }
        return Outcomes.ofNumber(text, bits, place);
    }

    private static void requireWidth(JsonValue width, int bits) {
        if (width.integer() != bits) {
            throw width.error("has " + Text.count(width.integer(), "bit") + ", but the circuit has " + bits);
        }
    }

    /** A NumPy file with a row of bytes for each shot, which is a big-endian number. */
    private static List<BigInteger> ofBitArray(JsonValue bitArray, int bits) {
        requireWidth(bitArray.get("num_bits"), bits);
        JsonValue array = bitArray.get("array").get("__value__");
        byte[] file = inflated(array);
        int start = file.length < 10 ? 0 : 10 + Byte.toUnsignedInt(file[8]) + 256 * Byte.toUnsignedInt(file[9]);
        Matcher header =
                NPY_HEADER.matcher(new String(file, 0, Math.min(start, file.length), StandardCharsets.ISO_8859_1));
        int width = (bits + 7) / 8;
        boolean described = header.matches();
        if (described) {
            Shots.requireWithinLimit(Long.parseLong(header.group(2)), array);
        }
        if (!described
                || Integer.parseInt(header.group(3)) != width
                || file.length - start != Long.parseLong(header.group(2)) * width) {
            throw array.error("expected a NumPy array with " + Text.count(width, "byte") + " for each shot");
        }
        int shots = Integer.parseInt(header.group(2));
        boolean byColumn = header.group(1).equals("True");
        IntBinaryOperator cell = (shot, column) ->
                Byte.toUnsignedInt(file[start + (byColumn ? column * shots + shot : shot * width + column)]);
        for (int shot = 0; bits % 8 != 0 && shot < shots; shot++) {
            if (cell.applyAsInt(shot, 0) >> (bits % 8) != 0) {
                throw array.error("shot " + shot + " has more than " + Text.count(bits, "bit"));
            }
        }
        return new Shots(
                shots,
                shot -> Bits.of(bits, bit -> ((cell.applyAsInt(shot, width - 1 - bit / 8) >> (bit % 8)) & 1) == 1));
    }

    /** Bits packed from the lowest up, with no padding between shots. */
    private static List<BigInteger> ofTensor(JsonValue tensor, int bits) {
        List<JsonValue> shape = tensor.get("shape").items();
        if (shape.size() != 2 || !tensor.get("dtype").text().equals("bool")) {
            throw tensor.error("expected booleans in the shape [shots, bits]");
        }
        requireWidth(shape.get(1), bits);
        int shots = shape.get(0).integer(0, Math.min(Shots.MOST, Integer.MAX_VALUE / bits));
        byte[] packed = inflated(tensor.get("data"));
        if (packed.length != ((long) shots * bits + 7) / 8) {
            throw tensor.get("data").error("has " + Text.count(packed.length, "byte") + ", which is not its shape");
        }
        BitSet all = BitSet.valueOf(packed);
        return new Shots(shots, shot -> Bits.of(bits, bit -> all.get(shot * bits + bit)));
    }

    private static byte[] inflated(JsonValue text) {
        String encoded = text.text();
        byte[] bytes;
        try (InputStream in = new InflaterInputStream(
                new ByteArrayInputStream(Base64.getMimeDecoder().decode(encoded)))) {
            bytes = in.readNBytes((int) LONGEST_ARRAY.allowed() + 1);
        } catch (IOException | IllegalArgumentException e) {
            throw text.error("expected zlib data in base64: " + e.getMessage());
        }
        if (bytes.length > LONGEST_ARRAY.allowed()) {
            throw text.error("once decompressed, it " + LONGEST_ARRAY.complaint(bytes.length));
        }
        return bytes;
    }
}
