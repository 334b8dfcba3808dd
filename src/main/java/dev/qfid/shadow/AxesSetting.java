package dev.qfid.shadow;

import dev.qfid.protocol.Meaning;
import dev.qfid.spec.Conflicts;
import dev.qfid.stabilizer.Pauli;
import dev.qfid.support.Bits;
import dev.qfid.support.Json;
import dev.qfid.support.JsonValue;
import dev.qfid.support.Text;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A measurement of each qubit j along the Bloch vector {@code axes[j]}, into bit j, with 0 for +1. */
public record AxesSetting(int round, List<Axis> axes) implements Meaning.Setting {
    // Labs print axes to a few decimals.
    private static final double TOLERANCE = 0.01;

    /** A unit vector. */
    public record Axis(double x, double y, double z) {
        public static final Axis Z = new Axis(0, 0, 1);

        /** At this angle from X towards Y. */
        public static Axis onEquator(double angle) {
            return new Axis(Math.cos(angle), Math.sin(angle), 0);
        }

        public double azimuth() {
            return Math.atan2(y, x);
        }

        /** That of a signed Pauli on this qubit alone. */
        public static Axis of(Pauli pauli, int qubit) {
            double sign = pauli.isNegative() ? -1 : 1;
            int letter = pauli.letter(qubit);
            return new Axis(letter == Pauli.X ? sign : 0, letter == Pauli.Y ? sign : 0, letter == Pauli.Z ? sign : 0);
        }

        public double dot(Axis other) {
            return x * other.x + y * other.y + z * other.z;
        }

        private static Axis of(JsonValue json) {
            List<JsonValue> parts = json.items();
            if (parts.size() != 3) {
                throw json.expected("a Bloch vector [x, y, z]");
            }
            Axis given = new Axis(
                    parts.get(0).number(), parts.get(1).number(), parts.get(2).number());
            double length = Math.sqrt(given.dot(given));
            if (!(Math.abs(length - 1) <= TOLERANCE)) {
                throw json.error("expected a Bloch vector of length 1, but its length is " + Text.fixed(length, 3));
            }
            return new Axis(given.x / length, given.y / length, given.z / length);
        }
    }

    /** From a manifest's entry, or a line of a shadow file. */
    public static AxesSetting of(JsonValue json, int round, int qubits) {
        List<JsonValue> axes = json.get("axes").items();
        if (axes.size() != qubits) {
            throw json.get("axes")
                    .error("expected an axis for each of " + Text.count(qubits, "qubit") + ", but found "
                            + axes.size());
        }
        return new AxesSetting(round, axes.stream().map(Axis::of).toList());
    }

    /** The same for a parity oscillation, whose axes are all along Z or all on the equator. */
    static AxesSetting ofParity(JsonValue json, int round, int qubits) {
        AxesSetting setting = of(json, round, qubits);
        if (!setting.isAlongZ() && !setting.axes.stream().allMatch(axis -> Math.abs(axis.z) <= TOLERANCE)) {
            throw json.get("axes")
                    .error("a parity oscillation has all axes along Z or all on the equator;"
                            + " for axes that were drawn at random, the ensemble is \"local\"");
        }
        return setting;
    }

    /** Either way. */
    public boolean isAlongZ() {
        return axes.stream().allMatch(axis -> Math.hypot(axis.x, axis.y) <= TOLERANCE);
    }

    List<List<Double>> vectors() {
        return axes.stream().map(axis -> List.of(axis.x, axis.y, axis.z)).toList();
    }

    @Override
    public Map<String, @Nullable Object> fields(int bits) {
        return Json.object("axes", vectors(), "snapshot", round);
    }

    @Override
    public BigInteger flippedBy(Pauli error) {
        return Bits.of(axes.size(), qubit -> {
            double along = error.letter(qubit) == Pauli.I
                    ? 1
                    : Math.abs(axes.get(qubit).dot(Axis.of(error, qubit)));
            Conflicts.refuseIf(
                    along > 1e-9 && along < 1 - 1e-9,
                    "this --noise is not simulated for measurements along other axes than X, Y and Z");
            return along < 0.5;
        });
    }
}
