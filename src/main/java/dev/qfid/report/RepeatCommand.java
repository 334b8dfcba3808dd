package dev.qfid.report;

import dev.qfid.run.Goal;
import dev.qfid.run.RunFolder;
import dev.qfid.support.JsonValue;
import dev.qfid.support.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The shell command that repeats a kept run, from inside its folder. */
final class RepeatCommand {
    // The record's name for each option, its flag, and the value that needs no flag.
    private static final List<List<String>> VALUED = List.of(
            List.of("method", "--method", "qae"),
            List.of("noise", "--noise", ""),
            List.of("bases", "-N", ""),
            List.of("shots", "--shots", ""),
            List.of("iterations", "-M", ""),
            List.of("repeats", "-K", ""),
            List.of("groups", "-P", "1"),
            List.of("depths", "--depths", ""),
            List.of("powers", "--powers", "two-way"),
            List.of("workQubits", "--work-qubits", ""),
            List.of("epsilon", "--epsilon", ""),
            List.of("delta", "--delta", "0.05"),
            List.of("threshold", "--threshold", ""),
            List.of("layout", "--layout", ""),
            List.of("maxCost", "--max-cost", ""));

    private final List<String> words = new ArrayList<>();

    private RepeatCommand() {}

    static String of(RunFolder folder) {
        JsonValue record = folder.record();
        JsonValue options = record.get("options");
        Goal goal = folder.goal();
        RepeatCommand command = new RepeatCommand();
        command.words.addAll(List.of("qfid", Text.label(goal), "inputs/" + RunFolder.TARGET));
        new TreeMap<>(Map.of("prepared", RunFolder.PREPARED, "shadow", RunFolder.SHADOW, "device", RunFolder.DEVICE))
                .forEach((name, file) ->
                        command.add(record.get("inputs").get(name).isPresent(), "--" + name, "inputs/" + file));
        options.get("parameters")
                .orEmpty()
                .fields()
                .forEach((name, value) -> command.add(true, "--param", name + "=" + value));
        VALUED.forEach(option -> command.addUnless(option.get(2), option.get(1), options.get(option.get(0))));
        command.add(!options.get("dither").isTrue(), "--no-dither");
        command.add(options.get("onePhaseQubit").isTrue(), "--one-phase-qubit");
        Stream.of("noisy", "mitigate", "force")
                .forEach(name -> command.add(options.get(name).isTrue(), "--" + name));
        if (goal == Goal.ESTIMATE
                && !options.get("bobBackend")
                        .text()
                        .equals(options.get("aliceBackend").text())) {
            command.addUnless("statevector", "--bob-backend", options.get("bobBackend"));
            command.addUnless("statevector", "--alice-backend", options.get("aliceBackend"));
        } else {
            command.addUnless(
                    "statevector", "--backend", options.get(goal == Goal.SHADOW ? "bobBackend" : "aliceBackend"));
        }
        options.get("providerOptions")
                .fields()
                .forEach((name, value) -> command.add(true, "--provider-option", name + "=" + value));
        command.add(goal == Goal.SHADOW, "-o", "repeated-shadow.jsonl");
        command.addUnless("", "--seed", record.get("seed"));
        return command.words.stream().map(RepeatCommand::quoted).collect(Collectors.joining(" "));
    }

    private void add(boolean wanted, String... more) {
        words.addAll(wanted ? List.of(more) : List.of());
    }

    private void addUnless(String usual, String flag, JsonValue option) {
        String value = option.value() instanceof List<?> items
                ? items.stream().map(String::valueOf).collect(Collectors.joining(","))
                : Objects.toString(option.value(), usual);
        add(!value.equals(usual), flag, value);
    }

    private static String quoted(String word) {
        return word.matches("[-\\w./:,=]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }
}
