package dev.qfid.protocol;

import dev.qfid.export.Manifest;
import dev.qfid.support.JsonValue;
import dev.qfid.support.Median;
import dev.qfid.support.RunFailedException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Compiled circuits together with the outcomes that they gave elsewhere.
 *
 * @param outcomes for each of the manifest's circuits, and empty where nothing came back
 */
public record Recording(Manifest manifest, List<List<BigInteger>> outcomes) {
    /** How many shots are missing from the circuits that did come back. */
    public long discardedShots() {
        return manifest.entries().stream()
                .filter(circuit -> !outcomes.get(circuit.index()).isEmpty())
                .mapToLong(circuit ->
                        circuit.shots() - outcomes.get(circuit.index()).size())
                .sum();
    }

    /** The rounds that came back, numbered anew. */
    public Shadow shadow() {
        Collection<List<Measured>> planned = byRound(null);
        List<Round> rounds = new ArrayList<>();
        planned.forEach(results -> Round.of(rounds.size(), results).ifPresent(rounds::add));
        requireSome(rounds);
        return new HeldShadow(rounds, Provenance.of(manifest.fields()).losing(planned.size() - rounds.size()));
    }

    /** For Alice's circuits, or those of the Pauli method. {@code kept} is given each round that came back. */
    public Estimator.Result estimate(int groups, Consumer<Contribution> kept) {
        double[] shots = outcomes.stream()
                .mapToDouble(List::size)
                .filter(count -> count > 0)
                .toArray();
        Analysis planned = Analysis.of(manifest, shots.length == 0 ? 1 : (int) Median.of(shots));
        Collection<List<Measured>> rounds = byRound(planned.design());
        List<Sample> samples = rounds.stream()
                .flatMap(results -> Sample.of(planned.qubits(), results, planned.calibratesAlice()).stream())
                .toList();
        requireSome(samples);
        Analysis analysis = new Analysis(
                planned.qubits(),
                planned.design(),
                planned.bob().losing(rounds.size() - samples.size()),
                planned.aliceShift(),
                planned.mitigate());
        Estimator estimator = new Estimator(analysis, samples.size(), groups);
        samples.forEach(
                sample -> kept.andThen(estimator::add).accept(new Contribution(sample, OptionalDouble.empty())));
        rounds.forEach(results -> Measured.calibration(results).ifPresent(estimator::calibrate));
        manifest.fields()
                .get("calibration")
                .optional(JsonValue::items)
                .orElse(List.of())
                .forEach(value -> estimator.calibrate(value.number(-1, 1)));
        return estimator.result();
    }

    private Collection<List<Measured>> byRound(@Nullable Design design) {
        Map<Integer, List<Measured>> rounds = new TreeMap<>();
        for (Manifest.Entry entry : manifest.entries()) {
            Role role = Role.of(entry, design);
            List<Measured> round = rounds.computeIfAbsent(role.round(), index -> new ArrayList<>());
            if (!outcomes.get(entry.index()).isEmpty()) {
                round.add(new Measured(role, outcomes.get(entry.index())));
            }
        }
        return rounds.values();
    }

    private static void requireSome(List<?> rounds) {
        if (rounds.isEmpty()) {
            throw new RunFailedException("no snapshot came back, so there is nothing to estimate from");
        }
    }
}
