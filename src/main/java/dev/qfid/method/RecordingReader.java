package dev.qfid.method;

import dev.qfid.export.Manifest;
import dev.qfid.export.Recording;
import dev.qfid.overlap.CircuitDesign;
import dev.qfid.overlap.OverlapEstimator;
import dev.qfid.protocol.Analysis;
import dev.qfid.protocol.Calibration;
import dev.qfid.protocol.Design;
import dev.qfid.protocol.Eigenstate;
import dev.qfid.protocol.Ensemble;
import dev.qfid.protocol.InitProbe;
import dev.qfid.protocol.Meaning;
import dev.qfid.protocol.Measured;
import dev.qfid.protocol.Provenance;
import dev.qfid.protocol.Results;
import dev.qfid.protocol.Round;
import dev.qfid.protocol.Shadow;
import dev.qfid.protocol.ShotFilter;
import dev.qfid.support.Json;
import dev.qfid.support.JsonValue;
import dev.qfid.support.LazyList;
import dev.qfid.support.Median;
import dev.qfid.support.RunFailedException;
import dev.qfid.support.Text;
import dev.qfid.support.Workers;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Reads outcomes that came from a provider or from files, by their manifest alone. */
public final class RecordingReader {
    private final Recording recording;
    private final Manifest manifest;
    private final Protocol protocol;
    private final int qubits;

    private RecordingReader(Recording recording) {
        this.recording = recording;
        manifest = recording.manifest();
        protocol = Methods.of(manifest);
        qubits = manifest.fields().get("stateQubits").integer(1, Shadow.MOST_QUBITS);
    }

    /** The rounds that came back, numbered anew. */
    public static Results read(Recording recording) {
        RecordingReader reader = new RecordingReader(recording);
        return reader.protocol.quantum().map(reader::ofAlice).orElseGet(reader::ofBob);
    }

    /** How a manifest of Alice's carries Bob's calibrations. */
    public static Map<String, @Nullable Object> calibrationFields(Shadow shadow, Workers workers) {
        List<Double> agreements = new ArrayList<>();
        List<Object> whole = new ArrayList<>();
        shadow.rounds()
                .forEach(
                        workers,
                        round -> round.calibration().ifPresent(found -> {
                            Map<String, @Nullable Object> fields = Json.object("snapshot", round.index());
                            fields.putAll(found.fields());
                            agreements.add(found.agreement());
                            whole.add(fields);
                        }));
        return Json.object("calibration", agreements, "calibrations", whole);
    }

    private Results ofBob() {
        Results all = results(
                protocol.classicalDesign(),
                0,
                (entry, round) -> protocol.scheme().setting(entry, round, qubits),
                results -> results.stream().anyMatch(result -> result.meaning() instanceof Meaning.Setting));
        return ShotFilter.of(manifest, qubits).applied(all, (rounds, sink) -> rounds.forEach(new Workers(1), sink));
    }

    private Results ofAlice(OverlapEstimator.Quantum estimator) {
        double[] shots = recording.outcomes().stream()
                .mapToDouble(List::size)
                .filter(count -> count > 0)
                .toArray();
        CircuitDesign design = estimator.design(manifest, shots.length == 0 ? 1 : (int) Median.of(shots));
        double errorFree = manifest.entries().stream()
                .mapToDouble(entry -> entry.fields().get("errorFreeChance").numberOr(1))
                .average()
                .orElseThrow();
        double shift = manifest.fields()
                .get("predictedShift")
                .numberIfPresent()
                .orElseGet(() -> design.defersShift() ? design.shift(qubits, new double[] {errorFree}) : 0);
        return results(
                design,
                shift,
                design::meaning,
                results -> design.sample(qubits, results, false).isPresent());
    }

    private Results results(
            Design design,
            double shift,
            BiFunction<Manifest.Entry, Integer, Meaning> meanings,
            Predicate<List<Measured>> isUsable) {
        JsonValue json = manifest.fields();
        Map<Integer, Calibration> carried = new HashMap<>();
        json.get("calibrations")
                .optional(JsonValue::items)
                .orElse(List.of())
                .forEach(item -> Calibration.in(item, qubits)
                        .ifPresent(found -> carried.put(item.get("snapshot").integer(), found)));
        Provenance stated = Provenance.of(json, qubits)
                .drawnFrom(json.get("ensemble").isPresent() ? Ensemble.of(json, qubits) : Ensemble.GLOBAL);
        List<Calibration> unpaired = new ArrayList<>(stated.unpaired());
        // The first release's manifests do not say which basis a calibration belongs to.
        if (carried.isEmpty() && json.get("calibration").isPresent()) {
            json.get("calibration").items().forEach(value -> unpaired.add(new Calibration(value.number(-1, 1))));
        }
        Map<Integer, List<Measured>> planned = byRound(meanings);
        List<Round> rounds = new ArrayList<>();
        planned.forEach((index, results) -> {
            Optional<Calibration> calibration =
                    Optional.ofNullable(carried.get(index)).or(() -> Calibration.among(results));
            if (isUsable.test(results)) {
                rounds.add(new Round(rounds.size(), results, calibration));
            } else {
                calibration.ifPresent(unpaired::add);
            }
        });
        if (rounds.isEmpty()) {
            throw new RunFailedException("no snapshot came back, so there is nothing to estimate from");
        }
        Provenance provenance = stated.received(
                planned.size() - rounds.size(),
                unpaired,
                BitOrderCheck.reversedFits(
                        rounds, qubits, manifest.entries().get(0).bits()));
        return new Results(
                protocol.compiledParty(),
                new Analysis(
                        qubits, design, provenance, shift, json.get("mitigate").isTrue()),
                LazyList.of(rounds),
                rounds.stream().mapToLong(round -> round.outcomes().size()).sum());
    }

    private Map<Integer, List<Measured>> byRound(BiFunction<Manifest.Entry, Integer, Meaning> meanings) {
        Map<Integer, List<Measured>> rounds = new TreeMap<>();
        for (Manifest.Entry entry : manifest.entries()) {
            if (entry.bits() < qubits
                    && !entry.isCalibration()
                    && protocol.quantum().isEmpty()) {
                throw entry.fields().get("measuredQubits").expected("a bit for each of " + Text.count(qubits, "qubit"));
            }
            Meaning meaning = entry.isCalibration()
                    ? (entry.fields().get("initProbe").isPresent()
                            ? InitProbe.of(entry, qubits)
                            : Eigenstate.of(entry, qubits))
                    : meanings.apply(
                            entry,
                            entry.fields()
                                    .get("snapshot")
                                    .optional(JsonValue::integer)
                                    .orElse(entry.index()));
            List<Measured> round = rounds.computeIfAbsent(meaning.round(), index -> new ArrayList<>());
            List<BigInteger> outcomes = recording.outcomes().get(entry.index());
            if (!outcomes.isEmpty()) {
                round.add(meaning instanceof Meaning.Setting ? 0 : round.size(), new Measured(meaning, outcomes));
            }
        }
        return rounds;
    }
}
