package dev.qfid.run;

import dev.qfid.circuit.Circuit;
import dev.qfid.circuit.CriticalPath;
import dev.qfid.device.Device;
import dev.qfid.protocol.Destination;
import dev.qfid.protocol.Meaning;
import dev.qfid.protocol.Party;
import dev.qfid.protocol.Workload;
import dev.qfid.support.JsonValue;
import dev.qfid.support.Records;
import dev.qfid.synth.Lowering;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * What one party's circuits are like, from the first few of them. Counts are means.
 *
 * @param layout where the user's qubits start
 * @param finalLayout where they end, or nothing for a run that did not record it
 * @param qubits all that the sampled circuits touch
 * @param errorFreeChance on the device, if there is one
 */
public record Usage(
        long circuits,
        int sampled,
        List<Integer> layout,
        List<Integer> finalLayout,
        List<Integer> qubits,
        double twoQubitGates,
        double twoQubitDepth,
        double oneQubitGates,
        OptionalDouble errorFreeChance) {
    public static final int SAMPLED_ROUNDS = 16;

    static Usage read(JsonValue json) {
        Map<String, @Nullable Object> fields = new HashMap<>(json.fields());
        fields.putIfAbsent("finalLayout", List.of());
        return Records.read(new JsonValue(fields, json.place(), json.path()), Usage.class);
    }

    /** Calibration circuits are left out of the means. */
    public static Usage of(Workload workload, Destination destination) {
        Optional<Device> device = destination.device();
        List<Circuit> sampled = new ArrayList<>();
        workload.examples()
                .map(trial -> trial.tasks().stream()
                        .filter(task -> workload.party() == Party.ALICE || task.meaning() instanceof Meaning.Setting)
                        .map(task -> device.isPresent() ? task.circuit() : Lowering.lower(task.circuit()))
                        .toList())
                .forEach(destination.spec().workers(), sampled::addAll);
        Function<ToDoubleFunction<Circuit>, Double> mean =
                figure -> sampled.stream().mapToDouble(figure).average().orElseThrow();
        return new Usage(
                workload.circuits(),
                sampled.size(),
                workload.placed().start(),
                workload.placed().end(),
                sampled.stream()
                        .flatMapToInt(circuit -> Arrays.stream(circuit.body().qubits()))
                        .distinct()
                        .sorted()
                        .boxed()
                        .toList(),
                mean.apply(circuit -> circuit.body().counts().twoQubit()),
                mean.apply(CriticalPath::twoQubitDepth),
                mean.apply(circuit -> circuit.body().counts().oneQubit()),
                device.stream()
                        .mapToDouble(
                                used -> mean.apply(circuit -> Math.exp(used.logProbabilityOfNoError(circuit.body()))))
                        .findFirst());
    }
}
