package dev.qfid;

import dev.qfid.api.Cloud;
import dev.qfid.api.Method;
import dev.qfid.api.Noise;
import dev.qfid.api.Powers;
import dev.qfid.device.ProfileFile;
import dev.qfid.qasm.Includes;
import dev.qfid.run.Goal;
import dev.qfid.run.RunFolder;
import dev.qfid.support.Durable;
import dev.qfid.support.Json;
import dev.qfid.support.JsonValue;
import dev.qfid.support.Text;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A run's options and input files as its folder keeps them, which is all that resuming needs. */
final class RunRecord {

    private RunRecord() {}

    /** {@code shadowOutput} is present for a run of Bob alone. */
    static void write(RunFolder folder, Inputs inputs, Goal goal, Optional<Path> shadowOutput) {
        Options options = inputs.options;
        Durable.write(folder.input(RunFolder.TARGET), Includes.inlined(options.circuit));
        if (options.prepared != null) {
            Durable.write(folder.input(RunFolder.PREPARED), Includes.inlined(options.prepared));
        }
        if (options.shadow != null) {
            Durable.copy(options.shadow, folder.input(RunFolder.SHADOW));
        }
        if (options.device != null && Files.exists(options.device)) {
            Durable.copy(options.device, folder.input(RunFolder.DEVICE));
        } else if (options.device != null) {
            Durable.write(folder.input(RunFolder.DEVICE), ProfileFile.text(ProfileFile.read(options.device)));
        }
        if (options.cluster != null || options.usesProvider(goal != Goal.SHADOW)) {
            options.listener.note("the run is kept in " + folder.path());
        }
        folder.begin(
                goal,
                inputs.seed,
                Json.object(
                        "output",
                        shadowOutput.map(file -> file.toAbsolutePath().toString()),
                        "inputs",
                        Json.object(
                                "target",
                                options.circuit.toString(),
                                "prepared",
                                name(options.prepared),
                                "shadow",
                                name(options.shadow),
                                "shadowQubits",
                                Optional.ofNullable(options.shadow)
                                        .map(given -> inputs.target().qubits()),
                                "device",
                                name(options.device)),
                        "options",
                        Json.object(
                                "method", options.method.toString(),
                                "parameters", options.parameters,
                                "noise",
                                        Optional.ofNullable(options.noise)
                                                .map(noise -> Text.label(noise.kind()) + ":" + noise.strength()),
                                "bases", options.bases,
                                "shots", options.shots,
                                "iterations", options.iterations,
                                "repeats", options.repeats,
                                "groups", options.groups,
                                "depths", options.depths,
                                "dither", options.dither,
                                "powers", options.powers.toString(),
                                "workQubits", options.workQubits,
                                "onePhaseQubit", options.onePhaseQubit,
                                "epsilon", options.epsilon,
                                "delta", options.delta,
                                "threshold", options.threshold,
                                "layout", options.layout,
                                "noisy", options.noisy,
                                "mitigate", options.mitigate,
                                "force", options.ignoresGuard,
                                "bobBackend", options.bobBackend,
                                "aliceBackend", options.aliceBackend,
                                "maxCost", options.cloud.maxCost(),
                                "providerOptions", new TreeMap<>(options.cloud.options()))));
    }

    private static Optional<String> name(@Nullable Path file) {
        return Optional.ofNullable(file).map(Path::toString);
    }

    static Optional<Path> shadowOutput(RunFolder folder) {
        return folder.record().get("output").optional(path -> Path.of(path.text()));
    }

    /** The job as it was started. What {@code cloud} sets takes the place of what was kept. */
    static Qfid read(RunFolder folder, Cloud cloud) {
        JsonValue record = folder.record();
        JsonValue inputs = record.get("inputs");
        JsonValue json = record.get("options");
        Qfid job = Qfid.of(folder.input(RunFolder.TARGET))
                .seed(record.get("seed").whole().longValue());
        inputs.get("prepared")
                .optional(JsonValue::text)
                .ifPresent(given -> job.prepared(folder.input(RunFolder.PREPARED)));
        inputs.get("shadow").optional(JsonValue::text).ifPresent(given -> job.shadow(folder.input(RunFolder.SHADOW)));
        inputs.get("device").optional(JsonValue::text).ifPresent(given -> job.device(folder.input(RunFolder.DEVICE)));
        inputs.get("shadowQubits")
                .optional(JsonValue::integer)
                .ifPresent(qubits -> job.options.shadowQubits = OptionalInt.of(qubits));
        JsonValue parameters = json.get("parameters").orEmpty();
        parameters
                .names()
                .forEach(name -> job.parameter(name, parameters.get(name).number()));
        set(json.get("noise"), noise -> Noise.parse(noise.text()), job::noise);
        set(json.get("bases"), JsonValue::integer, job::bases);
        set(json.get("shots"), JsonValue::integer, job::shots);
        set(json.get("iterations"), JsonValue::whole, job::iterations);
        set(json.get("repeats"), JsonValue::integer, job::repeats);
        set(json.get("groups"), JsonValue::integer, job::groups);
        set(json.get("workQubits"), JsonValue::integer, job::workQubits);
        set(json.get("epsilon"), JsonValue::number, job::epsilon);
        set(json.get("delta"), JsonValue::number, job::delta);
        set(json.get("threshold"), JsonValue::number, job::threshold);
        Map<String, String> options = new HashMap<>(cloud.options());
        json.get("providerOptions")
                .names()
                .forEach(name -> options.putIfAbsent(
                        name, json.get("providerOptions").get(name).text()));
        OptionalDouble maxCost = cloud.maxCost().isPresent()
                ? cloud.maxCost()
                : json.get("maxCost").numberIfPresent();
        return job.method(json.get("method").constant(Method.class))
                .depths(json.get("depths").items().stream()
                        .map(depth -> depth.whole().longValue())
                        .toList())
                .dither(json.get("dither").isTrue())
                .powers(json.get("powers").constant(Powers.class))
                .onePhaseQubit(json.get("onePhaseQubit").isTrue())
                .layout(json.get("layout").items().stream()
                        .map(JsonValue::integer)
                        .toList())
                .noisy(json.get("noisy").isTrue())
                .mitigate(json.get("mitigate").isTrue())
                .ignoreGuard(json.get("force").isTrue())
                .bobBackend(json.get("bobBackend").text())
                .aliceBackend(json.get("aliceBackend").text())
                .cloud(new Cloud(
                        maxCost, cloud.approved(), cloud.dryRun(), cloud.waits(), options, cloud.environment()));
    }

    private static <T> void set(JsonValue field, Function<JsonValue, T> reader, Function<T, Qfid> option) {
        field.optional(reader).ifPresent(value -> field.blamedFor(() -> option.apply(value)));
    }

    /** A limit or an option that is given on resuming holds from then on. */
    static void update(RunFolder folder, Cloud cloud) {
        JsonValue record = folder.record();
        Map<String, @Nullable Object> fields = record.fields();
        Map<String, @Nullable Object> options = record.get("options").fields();
        options.putAll(Json.object("maxCost", cloud.maxCost(), "providerOptions", new TreeMap<>(cloud.options())));
        if (!Json.compact(options).equals(Json.compact(record.get("options").fields()))) {
            fields.put("options", options);
            folder.writeRecord(fields);
        }
    }
}
