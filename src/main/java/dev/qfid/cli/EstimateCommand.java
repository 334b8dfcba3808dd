package dev.qfid.cli;

import dev.qfid.Qfid;
import dev.qfid.api.Estimate;
import dev.qfid.api.Method;
import dev.qfid.support.Json;
import dev.qfid.support.Text;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "estimate", description = "Estimate the fidelity of a prepared state with the target in FILE.")
final class EstimateCommand extends JobCommand {
    @Option(names = "--prepared", paramLabel = "FILE", description = "Bob's circuit. Default: the target.")
    @Nullable
    Path prepared;

    @Option(names = "--shadow", paramLabel = "FILE", description = "Bob's finished shadow, in place of running him.")
    @Nullable
    Path shadow;

    @Option(
            names = "--method",
            paramLabel = "NAME",
            description = "qae (the default), or exact for classical overlaps.")
    @Nullable
    Method method;

    @Option(
            names = "-K",
            paramLabel = "K",
            description = "Shots of each QAE circuit, of which the median is taken. Default: 10.")
    @Nullable
    Integer repeats;

    @Option(names = "-P", paramLabel = "P", description = "Groups for the median of means. Default: 1, the plain mean.")
    @Nullable
    Integer groups;

    @Option(names = "--alice-backend", paramLabel = "NAME", description = "The backend for Alice alone.")
    @Nullable
    String aliceBackend;

    @Mixin
    BobFlags bob = new BobFlags();

    @Mixin
    QaeFlags qae = new QaeFlags();

    @Override
    void configure(Qfid job) {
        bob.configure(job);
        qae.configure(job);
        ifGiven(prepared, job::prepared);
        ifGiven(shadow, job::shadow);
        ifGiven(method, job::method);
        ifGiven(repeats, job::repeats);
        ifGiven(groups, job::groups);
        ifGiven(aliceBackend, job::aliceBackend);
    }

    @Override
    int report(Qfid job, Console console) {
        Estimate estimate = job.estimate();
        Estimate.Cost cost = estimate.cost();
        if (json) {
            console.json(
                    "fidelity",
                    estimate.fidelity(),
                    "standardError",
                    estimate.standardError(),
                    "interval",
                    List.of(estimate.low(), estimate.high()),
                    "biasAllowance",
                    estimate.biasAllowance(),
                    "trueFidelity",
                    estimate.trueFidelity().isPresent()
                            ? estimate.trueFidelity().getAsDouble()
                            : null,
                    "qubits",
                    estimate.qubits(),
                    "snapshots",
                    estimate.snapshots(),
                    "method",
                    estimate.method().toString(),
                    "iterations",
                    estimate.iterations().orElse(null),
                    "seed",
                    estimate.seed(),
                    "cost",
                    Json.object(
                            "copies",
                            cost.copies(),
                            "targetUses",
                            cost.targetUses(),
                            "deepestTargetUses",
                            cost.deepestTargetUses()),
                    "warnings",
                    estimate.warnings());
            return 0;
        }
        console.field(
                "Fidelity",
                Text.fixed(estimate.fidelity(), 4) + "  (standard error " + Text.fixed(estimate.standardError(), 4)
                        + ")");
        console.field("95% interval", Text.fixed(estimate.low(), 4) + " to " + Text.fixed(estimate.high(), 4));
        estimate.trueFidelity().ifPresent(truth -> console.field("True fidelity", Text.fixed(truth, 4)));
        String uses = estimate.method() == Method.EXACT
                ? ""
                : "; " + Text.grouped(cost.targetUses()) + " uses of the target, "
                        + Text.grouped(cost.deepestTargetUses()) + " in each circuit";
        console.field("Cost", Text.grouped(cost.copies()) + " copies of the state" + uses);
        console.field(
                "Run",
                Text.count(estimate.qubits(), "qubit") + ", N = " + estimate.snapshots() + ", method "
                        + estimate.method()
                        + estimate.iterations().map(m -> ", M = " + m).orElse("") + ", seed " + estimate.seed());
        return 0;
    }
}
