package dev.qfid.cli;

import dev.qfid.api.Estimate;
import dev.qfid.api.Quote;
import dev.qfid.api.RunStatus;
import dev.qfid.api.ShadowSummary;
import dev.qfid.api.Verdict;
import dev.qfid.run.ResultJson;
import dev.qfid.support.Json;
import dev.qfid.support.Text;
import java.math.BigDecimal;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Prints the results that several commands share, as text or as JSON. */
record Printer(Console console, boolean json) {
    void estimate(Estimate estimate, Map<String, @Nullable Object> more) {
        if (json) {
            console.json(joined(ResultJson.of(estimate), more));
            return;
        }
        console.field(
                "Fidelity",
                Text.fixed(estimate.fidelity(), 4) + "  (standard error " + Text.fixed(estimate.standardError(), 4)
                        + ")" + (estimate.physical() ? "" : "  NOT PHYSICAL"));
        console.field("95% interval", Text.fixed(estimate.low(), 4) + " to " + Text.fixed(estimate.high(), 4));
        estimate.rawFidelity().ifPresent(raw -> console.field("Unmitigated", Text.fixed(raw, 4)));
        estimate.trueFidelity().ifPresent(truth -> console.field("True fidelity", Text.fixed(truth, 4)));
        estimate.verdict().ifPresent(verdict -> console.field("Verdict", describe(verdict)));
        Estimate.Cost cost = estimate.cost();
        String uses = cost.targetUses().signum() == 0
                ? ""
                : "; " + Text.grouped(cost.targetUses()) + " uses of the target, "
                        + Text.grouped(cost.deepestTargetUses())
                        + (estimate.depths().size() > 1 ? " in the deepest circuit" : " in each circuit");
        console.field("Cost", Text.grouped(cost.copies()) + " copies of the state" + uses);
        if (!estimate.depths().isEmpty()) {
            console.field(
                    "Depths",
                    estimate.depths().stream()
                                    .map(depth -> depth.uses() + " (" + Text.count(depth.shots(), "shot") + ")")
                                    .collect(Collectors.joining(", "))
                            + (ResultJson.biasBound(estimate) == 0
                                    ? "; no bias"
                                    : "; their bias is at most " + Text.scientific(ResultJson.biasBound(estimate))));
        }
        console.field(
                "Run",
                Text.count(estimate.qubits(), "qubit") + ", N = " + estimate.snapshots()
                        + (estimate.lostSnapshots() == 0 ? "" : " (" + estimate.lostSnapshots() + " more lost)")
                        + ", method " + estimate.method()
                        + estimate.iterations().map(m -> ", M = " + m).orElse("") + ", seed " + estimate.seed());
    }

    private static String describe(Verdict verdict) {
        String threshold = Text.plain(verdict.threshold());
        String confidence = " at "
                + BigDecimal.valueOf(verdict.confidence()).movePointRight(2).toPlainString() + "% confidence";
        return switch (verdict.outcome()) {
            case ABOVE -> "certified above " + threshold + confidence;
            case BELOW -> "below " + threshold + confidence;
            case UNDECIDED ->
                "undecided about " + threshold + confidence + "; "
                        + (verdict.moreSnapshots().isPresent()
                                ? "about "
                                        + Text.grouped(verdict.moreSnapshots().getAsLong())
                                        + " more snapshots would settle it"
                                : "more snapshots alone would not settle it");
        };
    }

    void shadow(ShadowSummary shadow, Map<String, @Nullable Object> more) {
        if (json) {
            console.json(joined(ResultJson.of(shadow), more));
        } else {
            console.line("Wrote " + Text.count(shadow.snapshots(), "snapshot") + " of "
                    + Text.count(shadow.qubits(), "qubit") + " to " + shadow.file() + ", seed " + shadow.seed());
        }
    }

    /** The result if there is one. The jobs are listed if there is none, or if {@code withJobs}. */
    void run(RunStatus status, boolean withJobs) {
        Map<String, @Nullable Object> fields = Json.object(
                "runFolder", status.folder().toString(),
                "state", Text.label(status.state()),
                "jobs", status.jobs().stream().map(Printer::fields).toList(),
                "quotes", status.quotes().stream().map(Printer::fields).toList());
        status.estimate().ifPresent(estimate -> estimate(estimate, fields));
        status.shadow().ifPresent(shadow -> shadow(shadow, fields));
        boolean finished = status.state() == RunStatus.State.FINISHED;
        if (json) {
            if (!finished) {
                console.json(fields);
            }
            return;
        }
        console.field("Kept in", status.folder().toString());
        if (withJobs || !finished) {
            console.field(
                    "State",
                    Text.label(status.state()) + (finished ? "" : "; 'qfid resume " + status.folder() + "' goes on"));
            status.jobs()
                    .forEach(job -> console.field(
                            job.party() + " job " + job.number(),
                            job.state() + ", " + job.delivered() + " of " + Text.count(job.circuits(), "circuit")
                                    + " back" + job.id().map(id -> ", " + id).orElse("")
                                    + (job.failure().isEmpty() ? "" : ", " + job.failure())));
        }
    }

    private static Map<String, @Nullable Object> fields(RunStatus.Job job) {
        return Json.object(
                "party",
                job.party(),
                "number",
                job.number(),
                "id",
                job.id(),
                "state",
                job.state(),
                "circuits",
                job.circuits(),
                "delivered",
                job.delivered(),
                "dollars",
                job.dollars(),
                "failure",
                job.failure().isEmpty() ? null : job.failure());
    }

    private static Map<String, @Nullable Object> fields(Quote quote) {
        return Json.object(
                "party",
                quote.party(),
                "backend",
                quote.backend(),
                "jobs",
                quote.jobs(),
                "circuits",
                quote.circuits(),
                "shots",
                quote.shots(),
                "dollars",
                quote.dollars());
    }

    private static Map<String, @Nullable Object> joined(
            Map<String, @Nullable Object> first, Map<String, @Nullable Object> second) {
        first.putAll(second);
        return first;
    }
}
