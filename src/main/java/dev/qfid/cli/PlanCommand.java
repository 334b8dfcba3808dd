package dev.qfid.cli;

import dev.qfid.Planner;
import dev.qfid.Qfid;
import dev.qfid.api.Plan;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Json;
import dev.qfid.support.Text;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "plan", description = "Work out what each method needs for a wanted error, and recommend one.")
final class PlanCommand extends Action {
    private static final String ROW = "%-22s %11s %6s %11s %13s %13s %9s";
    private static final String ON_DEVICE = " %13s %13s";

    @Parameters(index = "0", arity = "0..1", paramLabel = "TARGET", description = "The target, in place of --qubits.")
    @Nullable
    Path target;

    @Option(names = "--qubits", paramLabel = "n", description = "The width of a generic target.")
    @Nullable
    Integer qubits;

    @Option(names = "--epsilon", paramLabel = "E", description = "The error that is wanted. Default: 0.05.")
    double epsilon = 0.05;

    @Option(names = "--delta", paramLabel = "D", description = "The share of runs that may miss it. Default: 0.05.")
    double delta = 0.05;

    @Option(
            names = "--device",
            paramLabel = "PROFILE",
            description = "Add feasibility and price on this device, with --mitigate.")
    @Nullable
    Path device;

    @Option(
            names = "--backend",
            paramLabel = "NAME",
            description = "Take the limits and list prices of ibm:NAME, braket:NAME or ionq:NAME. It needs no account.")
    @Nullable
    String backend;

    @Option(names = "--bob-backend", paramLabel = "NAME", description = "The backend for Bob alone.")
    @Nullable
    String bobBackend;

    @Option(names = "--alice-backend", paramLabel = "NAME", description = "The backend for Alice alone.")
    @Nullable
    String aliceBackend;

    @Option(
            names = "--provider-option",
            paramLabel = "NAME=VALUE",
            description = "A provider's own setting, such as braket-shot-floor.")
    Map<String, String> providerOptions = new LinkedHashMap<>();

    @Option(names = "--prepared", paramLabel = "FILE", description = "Bob's circuit. Default: the target.")
    @Nullable
    Path prepared;

    @Mixin
    PreparationFlags preparation = new PreparationFlags();

    @Mixin
    BlockSizeFlag blockSize = new BlockSizeFlag();

    @Mixin
    ParameterFlag parameters = new ParameterFlag();

    @Mixin
    BitOrderFlag bitOrder = new BitOrderFlag();

    @Override
    int execute(Console console, UnaryOperator<Qfid> adjust) {
        if ((target == null) == (qubits == null)) {
            throw new InvalidInputException("name either a target or --qubits");
        }
        Planner planner =
                target != null ? Planner.forTarget(target) : Planner.forQubits(Objects.requireNonNull(qubits));
        JobCommand.ifGiven(device, planner.listener(console)::device);
        JobCommand.ifGiven(backend, planner::backend);
        JobCommand.ifGiven(bobBackend, planner::bobBackend);
        JobCommand.ifGiven(aliceBackend, planner::aliceBackend);
        providerOptions.forEach(planner::providerOption);
        JobCommand.ifGiven(prepared, planner::prepared);
        planner.stateQubits(preparation.stateQubits)
                .postselect(preparation.postselect)
                .keepGates(preparation.keepGates);
        JobCommand.ifGiven(blockSize.qubits, planner::blockSize);
        bitOrder.ifGiven(planner::bitOrder);
        parameters.forEach(planner::parameter);
        Plan plan = planner.plan(epsilon, delta);
        Plan.Choice choice = plan.choice().orElseThrow();
        if (json) {
            console.json(
                    "qubits",
                    plan.qubits(),
                    "epsilon",
                    plan.epsilon(),
                    "delta",
                    plan.delta(),
                    "theorem",
                    fields(plan.theorem()),
                    "practical",
                    fields(plan.practical()),
                    "methods",
                    plan.methods().stream().map(PlanCommand::fields).toList(),
                    "recommended",
                    plan.recommended().toString(),
                    "blockSize",
                    choice.blockSize(),
                    "choice",
                    fields(choice),
                    "variants",
                    plan.variants().stream().map(PlanCommand::fields).toList(),
                    "mitigate",
                    plan.mitigate(),
                    "reason",
                    plan.reason(),
                    "warnings",
                    plan.notes());
            return 0;
        }
        console.field("QAE by theorem", describe(plan.theorem()));
        console.field("QAE in practice", describe(plan.practical()));
        console.line("");
        console.line(
                row("Method", "N", "Shots", "Circuits", "Copies", "Uses of A", "Deepest", "Its 2q gates", "Price"));
        List<Plan.Choice> rows = Stream.concat(plan.methods().stream(), plan.variants().stream())
                .sorted(Comparator.comparing(row -> plan.methods().stream()
                        .map(Plan.Choice::method)
                        .toList()
                        .indexOf(row.method())))
                .toList();
        rows.stream().filter(PlanCommand::isSized).map(this::row).forEach(console::line);
        console.line("");
        // An obstacle's further sentences name other methods, which the table has.
        rows.stream()
                .filter(row -> !row.feasible())
                .forEach(row ->
                        console.line("Not " + name(row) + ": " + row.obstacle().replaceFirst("\\. [A-Z].*", "")));
        console.field("Recommended", choice.flags() + (plan.mitigate() ? " --mitigate" : "") + ": " + plan.reason());
        return 0;
    }

    /** The sizes of a method that pools its rounds mean nothing if it could not be set up. */
    private static boolean isSized(Plan.Choice row) {
        return row.feasible() || row.circuits() > 0;
    }

    private static String name(Plan.Choice choice) {
        return choice.method()
                + (choice.blockSize().isPresent()
                        ? (choice.feasible()
                                ? ", blocks of " + choice.blockSize().getAsInt()
                                : ", on blocks")
                        : choice.controlVariate() ? ", control variate" : "");
    }

    private String row(Plan.Choice choice) {
        return row(
                name(choice),
                brief(BigInteger.valueOf(choice.bases())),
                Text.grouped(choice.shots()),
                brief(BigInteger.valueOf(choice.circuits())),
                brief(choice.copies()),
                choice.targetUses().map(PlanCommand::brief).orElse("-"),
                choice.deepestTargetUses().map(PlanCommand::brief).orElse("-"),
                choice.deepestTwoQubitGates().isPresent()
                        ? brief(BigInteger.valueOf(choice.deepestTwoQubitGates().getAsLong()))
                        : "-",
                choice.dollars().isPresent() ? Text.dollars(choice.dollars().getAsDouble()) : "-");
    }

    private String row(Object... cells) {
        boolean onDevice = Stream.of(device, backend, bobBackend, aliceBackend).anyMatch(Objects::nonNull);
        return String.format(Locale.ROOT, onDevice ? ROW + ON_DEVICE : ROW, cells);
    }

    private static String describe(Plan.Qae sizes) {
        return "N = " + Text.grouped(sizes.bases()) + ", M = " + brief(sizes.iterations()) + ", K = " + sizes.repeats()
                + ", P = " + sizes.groups() + ": " + brief(sizes.copies()) + " copies, " + brief(sizes.targetUses())
                + " uses of A";
    }

    private static String brief(BigInteger count) {
        return count.bitLength() < 30 ? Text.grouped(count) : String.format(Locale.ROOT, "%.1e", new BigDecimal(count));
    }

    private static Object fields(Plan.Qae sizes) {
        return Json.object(
                "N",
                sizes.bases(),
                "M",
                sizes.iterations(),
                "K",
                sizes.repeats(),
                "P",
                sizes.groups(),
                "copies",
                sizes.copies(),
                "targetUses",
                sizes.targetUses());
    }

    private static Object fields(Plan.Choice choice) {
        return Json.object(
                "method",
                choice.method().toString(),
                "N",
                choice.bases(),
                "copies",
                choice.copies(),
                "targetUses",
                choice.targetUses(),
                "deepestTargetUses",
                choice.deepestTargetUses(),
                "deepestTwoQubitGates",
                choice.deepestTwoQubitGates(),
                "feasible",
                choice.feasible(),
                "obstacle",
                choice.feasible() ? null : choice.obstacle(),
                "dollars",
                choice.dollars(),
                "circuits",
                choice.circuits(),
                "shots",
                choice.shots(),
                "blockSize",
                choice.blockSize(),
                "controlVariate",
                choice.controlVariate(),
                "flags",
                choice.flags());
    }
}
