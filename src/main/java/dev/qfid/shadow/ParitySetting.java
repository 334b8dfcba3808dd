package dev.qfid.shadow;

import dev.qfid.export.Manifest;
import dev.qfid.protocol.Meaning;
import dev.qfid.protocol.Measured;
import dev.qfid.protocol.Round;
import dev.qfid.stabilizer.Pauli;
import dev.qfid.state.Ghz;
import dev.qfid.support.Bits;
import dev.qfid.support.Json;
import dev.qfid.support.JsonValue;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A circuit of a parity oscillation, whose bits are in the device's order and twirled. It names its target, since results
 * are read by their manifest alone.
 *
 * @param flips the bits that are 1 for +1
 */
public record ParitySetting(AxesSetting along, Ghz target, List<Integer> qubitOfBit, BigInteger flips)
        implements Meaning.Setting, Meaning.Parity {
    public static ParitySetting of(Manifest.Entry entry, int round, int qubits) {
        JsonValue json = entry.fields();
        List<Integer> qubitOfBit = json.get("qubitOfBit").items().stream()
                .map(qubit -> qubit.integer(0, qubits - 1))
                .toList();
        if (qubitOfBit.size() != qubits || Set.copyOf(qubitOfBit).size() != qubits) {
            throw json.get("qubitOfBit").expected("each of the state's qubits once");
        }
        return new ParitySetting(
                AxesSetting.ofParity(json, round, qubits),
                Ghz.of(json.get("ghz"), qubits),
                qubitOfBit,
                entry.outcome("flippedBits"));
    }

    /** The round as a shadow file has it: if it has such a setting, then along its axes and with bit j for qubit j. */
    public static Round plain(Round round) {
        if (!(round.setting() instanceof ParitySetting setting)) {
            return round;
        }
        int[] bitOfQubit = new int[setting.qubitOfBit.size()];
        IntStream.range(0, bitOfQubit.length).forEach(bit -> bitOfQubit[setting.qubitOfBit.get(bit)] = bit);
        List<BigInteger> outcomes = round.outcomes().stream()
                .map(setting.flips::xor)
                .map(read -> Bits.of(bitOfQubit.length, qubit -> read.testBit(bitOfQubit[qubit])))
                .toList();
        return new Round(round.index(), List.of(new Measured(setting.along, outcomes)), round.calibration());
    }

    @Override
    public int round() {
        return along.round();
    }

    @Override
    public Map<String, @Nullable Object> fields(int bits) {
        Map<String, @Nullable Object> fields = along.fields(bits);
        fields.putAll(
                Json.object("qubitOfBit", qubitOfBit, "flippedBits", Bits.format(flips, bits), "ghz", target.fields()));
        return fields;
    }

    /** The simulated noises do not change under turns about Z, so any axis on the equator suffers them as X does. */
    @Override
    public BigInteger flippedBy(Pauli error) {
        int flipping = along.isAlongZ() ? Pauli.X : Pauli.Z;
        return Bits.of(qubitOfBit.size(), bit -> (error.letter(qubitOfBit.get(bit)) & flipping) != 0);
    }

    /** Along Z it has two bits at one end, which shows if they are read from the other. */
    @Override
    public BigInteger mask() {
        return Bits.of(qubitOfBit.size(), bit -> bit < 2 || !along.isAlongZ());
    }

    @Override
    public double expectation() {
        double sign = flips.and(mask()).bitCount() % 2 == 0 ? 1 : -1;
        if (!along.isAlongZ()) {
            return sign * target.parity(along.axes().get(0).azimuth());
        }
        return qubitOfBit.size() < 2 ? 0 : sign * target.sense(qubitOfBit.get(0)) * target.sense(qubitOfBit.get(1));
    }
}
