package dev.qfid.run;

import dev.qfid.api.Crosscheck;
import dev.qfid.api.Estimate;
import dev.qfid.api.Method;
import dev.qfid.api.Outcome;
import dev.qfid.api.Reproduction;
import dev.qfid.api.ShadowSummary;
import dev.qfid.api.Verdict;
import dev.qfid.protocol.GroverDesign;
import dev.qfid.support.Json;
import dev.qfid.support.JsonValue;
import dev.qfid.support.Text;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** A result as the JSON object that is printed, and kept in a run folder. */
public final class ResultJson {
    private ResultJson() {}

    public static Map<String, @Nullable Object> of(Outcome outcome) {
        if (outcome instanceof Estimate estimate) {
            return fields(estimate);
        }
        if (outcome instanceof Crosscheck check) {
            return fields(check);
        }
        return outcome instanceof Reproduction paper ? fields(paper) : fields((ShadowSummary) outcome);
    }

    static Outcome read(Goal goal, JsonValue json) {
        return switch (goal) {
            case ESTIMATE -> estimate(json);
            case SHADOW -> shadow(json);
            case CROSSCHECK -> crosscheck(json);
            case PAPER -> reproduction(json);
        };
    }

    private static Map<String, @Nullable Object> fields(Estimate estimate) {
        Map<String, @Nullable Object> json = Json.object(
                "fidelity", estimate.fidelity(),
                "standardError", estimate.standardError(),
                "interval", List.of(estimate.low(), estimate.high()),
                "biasAllowance", estimate.biasAllowance());
        estimate.rawFidelity().ifPresent(raw -> json.put("rawFidelity", raw));
        estimate.verdict()
                .ifPresent(verdict -> json.put(
                        "threshold",
                        Json.object(
                                "value",
                                verdict.threshold(),
                                "confidence",
                                verdict.confidence(),
                                "verdict",
                                Text.label(verdict.outcome()),
                                "moreSnapshots",
                                verdict.moreSnapshots())));
        Estimate.Cost cost = estimate.cost();
        json.putAll(Json.object(
                "physical", estimate.physical(),
                "trueFidelity", estimate.trueFidelity(),
                "qubits", estimate.qubits(),
                "snapshots", estimate.snapshots(),
                "lostSnapshots", estimate.lostSnapshots(),
                "method", estimate.method().toString(),
                "iterations", estimate.iterations()));
        if (!estimate.depths().isEmpty()) {
            json.putAll(new GroverDesign(estimate.depths()).fields());
            json.put("biasBound", biasBound(estimate));
        }
        json.putAll(Json.object(
                "seed", estimate.seed(),
                "cost",
                        Json.object(
                                "copies",
                                cost.copies(),
                                "targetUses",
                                cost.targetUses(),
                                "deepestTargetUses",
                                cost.deepestTargetUses()),
                "warnings", estimate.warnings()));
        return json;
    }

    /** Of the Grover method's depths alone. */
    public static double biasBound(Estimate estimate) {
        return new GroverDesign(estimate.depths()).bias(estimate.qubits(), 1);
    }

    private static Map<String, @Nullable Object> fields(Crosscheck check) {
        return Json.object(
                "maxTotalVariation", check.maxTotalVariation(),
                "passed", check.passed(),
                "tolerance", check.tolerance(),
                "circuits", check.circuits(),
                "iterations", check.iterations(),
                "seed", check.seed(),
                "worst", of(check.worst()));
    }

    public static Map<String, @Nullable Object> of(Crosscheck.Comparison comparison) {
        return Json.object(
                "snapshot", comparison.snapshot(),
                "overlap", comparison.overlap(),
                "dither", comparison.dither(),
                "totalVariation", comparison.totalVariation(),
                "gateLevel", comparison.gateLevel(),
                "closedForm", comparison.closedForm());
    }

    private static Crosscheck crosscheck(JsonValue json) {
        return new Crosscheck(
                json.get("circuits").integer(),
                json.get("iterations").whole(),
                json.get("seed").whole().longValue(),
                json.get("tolerance").number(),
                comparison(json.get("worst")));
    }

    public static Crosscheck.Comparison comparison(JsonValue json) {
        return new Crosscheck.Comparison(
                json.get("snapshot").integer(),
                json.get("overlap").number(),
                json.get("dither").number(),
                json.get("totalVariation").numberOrNaN(),
                json.get("gateLevel").items().stream()
                        .map(JsonValue::numberOrNaN)
                        .toList(),
                json.get("closedForm").items().stream().map(JsonValue::number).toList());
    }

    private static Map<String, @Nullable Object> fields(Reproduction paper) {
        return Json.object(
                "files", paper.files(),
                "largestDeviation", paper.largestDeviation(),
                "alpha", paper.alpha(),
                "beta", paper.beta(),
                "seed", paper.seed());
    }

    private static Reproduction reproduction(JsonValue json) {
        return new Reproduction(
                json.get("files").texts(),
                json.get("largestDeviation").number(),
                json.get("alpha").number(),
                json.get("beta").number(),
                json.get("seed").whole().longValue());
    }

    private static Map<String, @Nullable Object> fields(ShadowSummary shadow) {
        return Json.object(
                "file",
                shadow.file().toString(),
                "qubits",
                shadow.qubits(),
                "snapshots",
                shadow.snapshots(),
                "copies",
                shadow.copies(),
                "seed",
                shadow.seed());
    }

    private static ShadowSummary shadow(JsonValue json) {
        return new ShadowSummary(
                Path.of(json.get("file").text()),
                json.get("qubits").integer(),
                json.get("snapshots").integer(),
                json.get("copies").whole().longValue(),
                json.get("seed").whole().longValue());
    }

    private static Estimate estimate(JsonValue json) {
        List<JsonValue> interval = json.get("interval").items();
        if (interval.size() != 2) {
            throw json.get("interval").expected("its two ends");
        }
        JsonValue cost = json.get("cost");
        return new Estimate(
                json.get("fidelity").number(),
                json.get("standardError").number(),
                interval.get(0).number(),
                interval.get(1).number(),
                json.get("biasAllowance").number(),
                json.get("rawFidelity").numberIfPresent(),
                json.get("physical").isTrue(),
                json.get("threshold").optional(ResultJson::verdict),
                json.get("trueFidelity").numberIfPresent(),
                json.get("qubits").integer(),
                json.get("snapshots").integer(),
                json.get("lostSnapshots").integer(),
                json.get("method").constant(Method.class),
                json.get("iterations").optional(JsonValue::whole),
                json.get("depths")
                        .optional(depths -> GroverDesign.of(depths).depths())
                        .orElse(List.of()),
                json.get("seed").whole().longValue(),
                new Estimate.Cost(
                        cost.get("copies").whole().longValue(),
                        cost.get("targetUses").whole(),
                        cost.get("deepestTargetUses").whole()),
                json.get("warnings").texts());
    }

    private static Verdict verdict(JsonValue json) {
        JsonValue more = json.get("moreSnapshots");
        return new Verdict(
                json.get("value").number(),
                json.get("confidence").number(),
                json.get("verdict").constant(Verdict.Outcome.class),
                more.isPresent() ? OptionalLong.of(more.whole().longValue()) : OptionalLong.empty());
    }
}
