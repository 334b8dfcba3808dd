package dev.qfid.shadow;

import dev.qfid.protocol.Calibration;
import dev.qfid.protocol.Meaning;
import dev.qfid.protocol.Measured;
import dev.qfid.protocol.Round;
import dev.qfid.protocol.Sample;
import dev.qfid.sim.PureState;
import dev.qfid.stabilizer.Basis;
import dev.qfid.stabilizer.Pauli;
import dev.qfid.state.Target;
import dev.qfid.support.Json;
import dev.qfid.support.JsonValue;
import dev.qfid.support.Text;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A measurement in a stabilizer basis, whose own circuit has so many two-qubit gates. */
public record BasisSetting(int round, Basis basis, long twoQubitGates) implements Meaning.Valued {
    /** From a manifest's entry, or a line of a shadow file. */
    public static BasisSetting of(JsonValue json, int round, int qubits) {
        List<Pauli> paulis = json.get("basis").items().stream()
                .map(item -> item.parsed(Pauli::parse))
                .toList();
        if (paulis.size() != qubits) {
            throw json.get("basis").error("expected " + Text.count(qubits, "Pauli") + ", but found " + paulis.size());
        }
        return new BasisSetting(round, json.get("basis").blamedFor(() -> Basis.of(paulis)), 0);
    }

    /** For a round of a classical shadow. */
    public static Basis basisOf(Round round) {
        return ((BasisSetting) round.setting()).basis;
    }

    public Round giving(List<BigInteger> outcomes, Optional<Calibration> calibration) {
        return new Round(round, List.of(new Measured(this, outcomes)), calibration);
    }

    @Override
    public Map<String, @Nullable Object> fields(int bits) {
        return Json.object("basis", basis.labels(), "basisTwoQubitGates", twoQubitGates, "snapshot", round);
    }

    @Override
    public BigInteger flippedBy(Pauli error) {
        return basis.flippedBy(error);
    }

    @Override
    public double value(List<BigInteger> outcomes, Supplier<Target> target) {
        PureState state = target.get().state();
        double sum = 0;
        for (BigInteger outcome : outcomes) {
            sum += state.overlap(basis.stateOf(outcome));
        }
        return Sample.scale(basis.qubits()) * (sum / outcomes.size()) - 1;
    }
}
