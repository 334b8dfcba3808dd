package dev.qfid.plan;

import dev.qfid.api.Method;
import dev.qfid.api.Plan;
import dev.qfid.circuit.Circuit;
import dev.qfid.experiment.Inputs;
import dev.qfid.method.Methods;
import dev.qfid.overlap.qae.QaeEstimator;
import dev.qfid.overlap.qae.Theorem;
import dev.qfid.protocol.Party;
import dev.qfid.protocol.Provenance;
import dev.qfid.qasm.QasmReader;
import dev.qfid.spec.Conflicts;
import dev.qfid.spec.RunOption;
import dev.qfid.spec.RunSpec;
import dev.qfid.state.Target;
import dev.qfid.statistics.Accuracy;
import dev.qfid.support.Text;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Sizes every method for a wanted error, and recommends one. */
public final class MethodComparison {
    private MethodComparison() {}

    /** {@code genericWidth} stands in for the target's file. */
    public static Plan plan(RunSpec asked, Optional<Integer> genericWidth) {
        RunSpec spec = Venues.mitigatedOnDevice(asked);
        Conflicts.refuseIf(
                genericWidth.isPresent()
                        && Stream.of(RunOption.PREPARED, RunOption.STATE_QUBITS, RunOption.POSTSELECT)
                                .anyMatch(spec::has),
                "--prepared, --state-qubits and --postselect are about a circuit, so they need a target in place of --qubits");
        Inputs inputs = Venues.withProfile(
                new Inputs(spec, genericWidth.map(width -> chain(width, spec.get(RunOption.TARGET)))), Party.BOB);
        Target target = inputs.target();
        int width = target.qubits();
        Accuracy accuracy = Accuracy.of(spec).orElseThrow();
        if (genericWidth.isPresent() && inputs.compiler().isPresent()) {
            inputs.messages()
                    .note("with no target named, the device's figures are for a chain of "
                            + Text.count(width - 1, "two-qubit gate") + "; a deeper one will do worse");
        }
        if (spec.has(RunOption.POSTSELECT)) {
            inputs.messages()
                    .note(
                            "the sizes and prices are for the shots that pass the postselection; divide them by the share that does");
        }
        if (accuracy.epsilon() > Theorem.GREATEST_EPSILON) {
            inputs.messages()
                    .note("the theorem holds only up to an epsilon of " + Theorem.GREATEST_EPSILON
                            + ", so its sizes are for that");
        }
        List<Plan.Choice> choices = choices(inputs, genericWidth.isPresent());
        Advice advice = Advice.among(choices, target.isStabilizer());
        Map<Method, Plan.Choice> plainest = new LinkedHashMap<>();
        choices.forEach(choice -> plainest.merge(
                choice.method(), choice, (plain, other) -> plain.feasible() || !other.feasible() ? plain : other));
        return new Plan(
                width,
                accuracy.epsilon(),
                accuracy.delta(),
                Theorem.sizes(width, accuracy.epsilon(), accuracy.delta()),
                QaeEstimator.practicalSizes(
                        accuracy,
                        width,
                        Methods.ALL.get(0).bases(accuracy, width, target::isStabilizer, Provenance.IDEAL)),
                List.copyOf(plainest.values()),
                advice.choice().method(),
                advice.reason(),
                inputs.messages().notes(),
                choices.stream()
                        .filter(choice -> !plainest.containsValue(choice))
                        .toList(),
                Optional.of(advice.choice()),
                spec.get(RunOption.MITIGATE));
    }

    static List<Plan.Choice> choices(Inputs inputs, boolean generic) {
        List<Plan.Choice> choices = new ArrayList<>();
        Methods.ALL.forEach(inputs.messages()
                .counting(
                        "Planning",
                        Methods.ALL.size(),
                        protocol -> choices.addAll(Forms.of(inputs, protocol, generic))));
        return choices;
    }

    /** About the cheapest circuit that entangles every qubit and is no Clifford circuit. */
    private static Circuit chain(int width, Path name) {
        String gates = IntStream.range(0, width)
                .mapToObj(qubit -> "u3(1.1, 0.7, 0) q[" + qubit + "];"
                        + (qubit == 0 ? "" : "cx q[" + (qubit - 1) + "], q[" + qubit + "];"))
                .collect(Collectors.joining("\n"));
        return QasmReader.parse("OPENQASM 2.0; qreg q[" + width + "];\n" + gates, name)
                .circuit();
    }
}
